// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-outside-calls.h"

#include "ns3/mcptt-resource-lists.h"
#include "ns3/mcptt-sip-conventions.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::mcptt
{
namespace
{

constexpr uint16_t RINGING = 180;
constexpr uint16_t REQUEST_TERMINATED = 487;

/// As in the `messages` view.
std::string
NameOfMessage(const SipMessage& message, bool again)
{
    return (message.IsRequest() ? "" : std::to_string(message.GetStatus()) + " ") +
           (again ? "re-" : "") + message.GetMethod();
}

/// The group, the called user, or those who are to ring.
std::string
TargetOf(const SipMessage& invite, const McpttInfo& info)
{
    std::string names;
    for (const std::string& uri : RecipientsOf(invite))
    {
        names.append(names.empty() ? "" : ",").append(NameOf(uri));
    }
    return names.empty() ? NameOf(info.requestUri) : names;
}

CallRecord
DescribeAttempt(const SipMessage& invite)
{
    const McpttInfo info = InfoOf(invite).value_or(McpttInfo());
    CallRecord attempt;
    if (IsPrivateSession(info))
    {
        attempt.type = info.sessionType == FIRST_TO_ANSWER_SESSION ? CallType::FIRST_TO_ANSWER
                                                                   : CallType::PRIVATE;
    }
    else if (info.sessionType == CHAT_SESSION)
    {
        attempt.type = CallType::CHAT;
    }
    if (info.emergency == true || info.imminentPeril == true)
    {
        attempt.priority = info.emergency == true ? Priority::EMERGENCY : Priority::IMMINENT_PERIL;
    }
    attempt.target = TargetOf(invite, info);
    attempt.requested = Simulator::Now();
    return attempt;
}

} // namespace

bool
OutsideCalls::Call::Includes(const SipMessage& message) const
{
    const SipKeys& keys = message.GetKeys();
    return message.Get("Call-ID") == callId &&
           (keys.fromTag == callerTag || keys.toTag == callerTag);
}

OutsideCalls::OutsideCalls(Entity& user, RealHost& host, Ptr<Transport> transport)
    : m_scope(user),
      m_media(host, transport)
{
}

bool
OutsideCalls::Has(const SipMessage& message) const
{
    return std::any_of(m_calls.begin(), m_calls.end(), [&](const Call& call) {
        return call.Includes(message);
    });
}

Labels
OutsideCalls::PassInward(SipMessage& message)
{
    Call* call = Follow(message, true);
    if (!call)
    {
        return {Protocol::SIP, NameOfMessage(message, false)};
    }
    MediaGateway::Lease none;
    m_media.TranslateInward(message, call->stage == Stage::OVER ? none : call->media);
    const SipKeys& keys = message.GetKeys();
    const bool first = keys.fromTag == call->callerTag && keys.sequence == call->sequence;
    return {Protocol::SIP,
            NameOfMessage(message, message.GetMethod() == "INVITE" && !first),
            call->label};
}

void
OutsideCalls::PassOutward(SipMessage& message)
{
    if (Call* call = Follow(message, false))
    {
        MediaGateway::Lease none;
        m_media.TranslateOutward(message,
                                 call->stage == Stage::OVER ? none : call->media,
                                 call->label);
    }
}

OutsideCalls::Call*
OutsideCalls::Follow(const SipMessage& message, bool fromClient)
{
    const SipKeys& keys = message.GetKeys();
    const bool invite = message.GetMethod() == "INVITE";
    const auto call = std::find_if(m_calls.begin(), m_calls.end(), [&](const Call& known) {
        return known.Includes(message);
    });
    // After a refusal, a client may try again with the same Call-ID and tag (RFC 3261
    // clause 8.1.3.5).
    if (invite && message.IsRequest() && keys.toTag.empty() &&
        (call == m_calls.end() || (call->stage == Stage::OVER && call->sequence != keys.sequence)))
    {
        return &Begin(message, fromClient);
    }
    if (call == m_calls.end())
    {
        return nullptr;
    }
    if (call->stage == Stage::SETUP && invite && !message.IsRequest() &&
        fromClient != call->outgoing && keys.sequence == call->sequence)
    {
        message.GetStatus() < 200 ? OnProgress(*call, message) : OnOutcome(*call, message);
    }
    else if (call->stage == Stage::ESTABLISHED && message.GetMethod() == "BYE")
    {
        End(*call);
    }
    return &*call;
}

OutsideCalls::Call&
OutsideCalls::Begin(const SipMessage& invite, bool fromClient)
{
    if (m_calls.size() == MAX_CALLS)
    {
        // Forget the oldest call that is over, or else the oldest that is not established.
        const auto weight = [](const Call& call) {
            return std::pair(call.stage != Stage::OVER, call.stage == Stage::ESTABLISHED);
        };
        const auto least =
            std::min_element(m_calls.rbegin(), m_calls.rend(), [&](const Call& a, const Call& b) {
                return weight(a) < weight(b);
            });
        End(*least);
        m_calls.erase(std::next(least).base());
    }
    CallRecord attempt = DescribeAttempt(invite);
    attempt.call = fromClient ? NewCallId() : invite.GetCall();
    if (fromClient)
    {
        attempt.caller = m_scope.GetEntity().GetName();
        m_scope.Report(attempt);
    }
    const SipKeys& keys = invite.GetKeys();
    return m_calls.emplace_front(Call{std::string(invite.Get("Call-ID")),
                                      keys.fromTag,
                                      keys.sequence,
                                      fromClient,
                                      attempt,
                                      attempt.call});
}

void
OutsideCalls::OnProgress(Call& call, const SipMessage& response)
{
    if (response.GetStatus() == RINGING && !call.attempt.alerted)
    {
        call.attempt.alerted = Simulator::Now();
        if (!call.outgoing)
        {
            Report(call, ParticipantRecord::RINGING);
        }
    }
}

void
OutsideCalls::OnOutcome(Call& call, const SipMessage& response)
{
    CallRecord& attempt = call.attempt;
    if (call.outgoing)
    {
        attempt.sipStatus = response.GetStatus();
        attempt.warning = WarningCodeOf(response);
        attempt.outcome = attempt.sipStatus == REQUEST_TERMINATED ? CallOutcome::CANCELLED
                                                                  : CallOutcome::REJECTED;
        if (response.IsSuccess())
        {
            attempt.outcome = CallOutcome::ESTABLISHED;
            call.label = attempt.joined = response.GetCall();
        }
        m_scope.Report(attempt);
    }
    if (!response.IsSuccess())
    {
        End(call);
        return;
    }
    call.stage = Stage::ESTABLISHED;
    // The controlling function says who was first to answer.
    if (call.outgoing || attempt.type != CallType::FIRST_TO_ANSWER)
    {
        Report(call, ParticipantRecord::JOINED);
    }
}

void
OutsideCalls::End(Call& call)
{
    if (call.stage == Stage::ESTABLISHED)
    {
        Report(call, ParticipantRecord::LEFT);
    }
    call.stage = Stage::OVER;
    call.media = {};
}

void
OutsideCalls::Report(const Call& call, ParticipantRecord::Step step) const
{
    m_scope.Report(ParticipantRecord{call.label, m_scope.GetEntity().GetName(), step});
}

} // namespace ns3::mcptt
