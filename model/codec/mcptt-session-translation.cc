// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-session-translation.h"

#include "ns3/mcptt-sip-conventions.h"
#include "ns3/mcptt-sip-invite-session.h"

namespace ns3::mcptt
{

namespace
{

constexpr std::pair<SessionControl::SessionType, std::string_view> SESSION_TYPES[] = {
    {SessionControl::PRIVATE, PRIVATE_SESSION},
    {SessionControl::PREARRANGED, PREARRANGED_SESSION},
    {SessionControl::CHAT, CHAT_SESSION}};

constexpr std::pair<SessionControl::Cause, std::string_view> RELEASE_CAUSES[] = {
    {SessionControl::SIGNATURE_FAILED, SIGNATURE_FAILED},
    {SessionControl::PRIVATE_CALL_EXPIRED, PRIVATE_CALL_EXPIRY}};

/// Leaves out an identity that is too long for its field.
std::string
IfItFits(std::string_view identity, size_t otherBytes = 0)
{
    return std::string(identity.size() + otherBytes <= UINT8_MAX ? identity : "");
}

SessionControl
NewConnect(const SipMessage& message, const McpttInfo& info)
{
    SessionControl connect;
    connect.wantsAck = true;
    connect.sessionIdentity = IfItFits(message.GetUriOf("Contact"), sizeof connect.sessionType);
    for (const auto& [type, name] : SESSION_TYPES)
    {
        connect.sessionType = info.sessionType == name ? type : connect.sessionType;
    }
    return connect;
}

/// The field holds one warning. Warning 149 is preferred, since it changes what the client does.
std::string
WarningTextOf(const SipMessage& response)
{
    std::string_view chosen;
    for (std::string_view value : response.GetAll("Warning"))
    {
        value.remove_prefix(std::min(value.find('"') + 1, value.size()));
        if (chosen.empty() || value.substr(0, 3) == std::to_string(warning::INFO_PENDING.code))
        {
            chosen = value.substr(0, std::min<size_t>(value.find('"'), 200));
        }
    }
    return std::string(chosen);
}

void
AddWarningText(SipMessage& response, std::string_view text)
{
    if (!text.empty())
    {
        response.Add("Warning", "399 mcptt.example " + SipQuote(text));
    }
}

} // namespace

SessionControl
ConnectForInvite(const SipMessage& invite)
{
    const McpttInfo info = InfoOf(invite).value();
    const MediaDescription offer = MediaOf(invite).value();
    SessionControl connect = NewConnect(invite, info);
    connect.groupId = IfItFits(info.callingGroupId);
    const std::string caller = IfItFits(info.callingUserId);
    const bool anonymous = caller.empty() || invite.HasToken("Privacy", "id");
    connect.invitingUserId = anonymous ? ANONYMOUS_USER : caller;
    connect.floorControl = offer.floor.has_value();
    connect.keyMessage = offer.keyManagement;
    return connect;
}

SipMessage
InviteOfConnect(const SessionControl& connect)
{
    McpttInfo info;
    for (const auto& [type, name] : SESSION_TYPES)
    {
        info.sessionType = connect.sessionType == type ? name : info.sessionType;
    }
    info.callingGroupId = connect.groupId;
    info.callingUserId = connect.invitingUserId;
    SipMessage invite = SipMessage::Request("INVITE");
    invite.Add("Contact", SipNameAddr(connect.sessionIdentity)).Add("Answer-Mode", "Auto");
    AddInfo(invite, info);
    return invite;
}

SessionControl
ConnectForAnswer(const SipMessage& response)
{
    SessionControl connect = NewConnect(response, InfoOf(response).value_or(McpttInfo()));
    connect.warning = WarningTextOf(response);
    connect.floorControl = MediaOf(response).value().floor.has_value();
    if (response.Has("P-Answer-State"))
    {
        connect.confirmed = !response.HasToken("P-Answer-State", "Unconfirmed");
    }
    return connect;
}

SipMessage
AnswerOfConnect(const SessionControl& connect)
{
    SipMessage response = SipMessage::Response(200);
    response.Add("Contact", SipNameAddr(connect.sessionIdentity));
    AddWarningText(response, connect.warning);
    if (connect.confirmed == false)
    {
        response.Add("P-Answer-State", "Unconfirmed");
    }
    return response;
}

SessionControl
DisconnectFor(const SipMessage& content, const std::string& sessionIdentity)
{
    SessionControl disconnect;
    disconnect.type = SessionControl::DISCONNECT;
    disconnect.wantsAck = true;
    disconnect.sessionIdentity = sessionIdentity;
    if (content.GetStatus() >= 300)
    {
        disconnect.warning =
            SipTrim(std::to_string(content.GetStatus()) + " " + WarningTextOf(content));
    }
    const std::string reason = InfoOf(content).value_or(McpttInfo()).releaseReason;
    for (const auto& [cause, name] : RELEASE_CAUSES)
    {
        disconnect.cause = reason == name ? cause : disconnect.cause;
    }
    if (content.GetStatus() == 486)
    {
        disconnect.cause = SessionControl::WAS_BUSY;
    }
    else if (SipEndedByFailure(SipEndReason::BYE, content))
    {
        disconnect.cause = SessionControl::BEARER_FAILED;
    }
    return disconnect;
}

SipMessage
ContentOfDisconnect(const SessionControl& disconnect)
{
    std::string_view text = disconnect.warning;
    if (const uint32_t status = SipNumber(SipTakeItem(text, ' ')).value_or(0);
        status >= 300 && status < 700)
    {
        SipMessage failure = SipMessage::Response(status);
        AddWarningText(failure, text);
        return failure;
    }
    for (const auto& [cause, name] : RELEASE_CAUSES)
    {
        if (disconnect.cause == cause)
        {
            return ReleaseFor(name);
        }
    }
    return disconnect.cause == SessionControl::BEARER_FAILED ? SipFailureRelease() : SipMessage();
}

SessionControl::Reason
ReasonForResponse(const SipMessage& response)
{
    if (response.IsSuccess())
    {
        return SessionControl::ACCEPTED;
    }
    if (HasWarning(response, warning::BAD_SIGNATURE))
    {
        return SessionControl::BAD_SIGNATURE;
    }
    return response.GetStatus() == 486 ? SessionControl::BUSY : SessionControl::NOT_ACCEPTED;
}

} // namespace ns3::mcptt
