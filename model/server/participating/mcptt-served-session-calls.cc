// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-participating-core.h"
#include "ns3/mcptt-served-session.h"
#include "ns3/mcptt-session-translation.h"

// Calls over the session: what the CallBridge says and expects becomes REFER, Connect, Disconnect
// and re-INVITE.

namespace ns3::mcptt
{

namespace
{

SipMessage
ReferralAccepted()
{
    return SipMessage::Response(200).Add("Supported", "norefersub").Add("Refer-Sub", "false");
}

} // namespace

std::unique_ptr<SipSession>
ServedSession::Take(SipResponder refer, SipSessionCallbacks callbacks)
{
    const SipMessage& invite = refer.GetRequest();
    m_scope.SetCall(invite.GetCall());
    m_machine.Fire(R_REFER);
    m_callIdentity.clear();
    Host& host = *this;
    auto call = std::make_unique<SipHostedCall>(host, invite, std::move(callbacks));
    m_call = call.get();
    m_referral = std::move(refer);
    // Clause 11.1.1.3.1.2, step 15: the 300 for an alias is the REFER's response.
    if (InfoOf(call->GetInvite()).value().callToAlias != true)
    {
        AcceptReferral();
    }
    return call;
}

std::unique_ptr<SipSession>
ServedSession::Call(CallId label, SipMessage invite, bool byConnect, SipSessionCallbacks callbacks)
{
    m_scope.SetCall(label);
    Host& host = *this;
    auto call = std::make_unique<SipHostedCall>(host, SipMessage(), std::move(callbacks));
    m_call = call.get();
    SessionControl connect = ConnectForInvite(invite);
    if (byConnect)
    {
        m_machine.Fire(R_INVITE, connect);
        m_answerDue.Start(Time());
        return call;
    }
    m_alerting = true;
    m_callIdentity = connect.sessionIdentity;
    connect.keyMessage.clear();
    SipMessage request = SipMessage::Request("INVITE");
    request.Include(std::move(invite.Remove("From").Remove("Answer-Mode")));
    m_dialog->SendAlertingInvite(std::move(request), [this, connect](const SipMessage& response) {
        OnAlertingResponse(connect, response);
    });
    return call;
}

void
ServedSession::OnLeaving(SipResponder& refer, std::string_view token)
{
    refer.Respond(ReferralAccepted());
    // The session's own identity stands for the call that the client has asked for.
    const bool named =
        m_call && !token.empty() &&
        (token == SessionTokenOf(m_identity) ? !m_call->IsCaller()
                                             : token == SessionTokenOf(m_callIdentity));
    // While alerting, the client's 200 (OK) is still to come, and will get Disconnect.
    if (named && (m_alerting || m_machine.Fire(CLIENT_RELEASES)))
    {
        ForgetCall()->PassEnd(SipEndReason::BYE, refer.GetRequest());
    }
}

/// The response itself is discarded (clause 10.1.1.3.1.2).
void
ServedSession::OnProgress(SipMessage /* response */)
{
    AcceptReferral();
    m_scope.Report(ParticipantRecord{m_scope.GetCall(), m_user.name, ParticipantRecord::RINGING});
}

/// Clauses 10.1.1.3.1.2 and 11.1.1.3.1.2.
void
ServedSession::OnAccept(SipMessage response)
{
    AcceptReferral();
    m_scope.SetCall(response.GetCall());
    const SessionControl connect = ConnectForAnswer(response);
    const auto info = InfoOf(response);
    const SipMessage& invite = m_call->GetInvite();
    m_awaitsInfo = HasWarning(response, warning::INFO_PENDING);
    m_answer = std::move(response.CopyFrom(invite, "Resource-Priority"));
    // Connect can neither bring the callee's key nor refuse an implicit floor request.
    const MediaDescription answer = MediaOf(m_answer).value();
    const auto asked = MediaOf(invite).value().floor;
    if (!answer.keyManagement.empty() ||
        (asked && asked->implicitRequest && answer.floor && !answer.floor->implicitRequest))
    {
        m_callIdentity = connect.sessionIdentity;
        Confirm(info && !HasIndication(*info) ? &*info : nullptr,
                [this, connect](const SipMessage&) { m_machine.Fire(R_200, connect); });
        return;
    }
    m_machine.Fire(R_200, connect);
    if (m_answer.Has("Resource-Priority") && !m_awaitsInfo)
    {
        Confirm(nullptr, {});
    }
    if (info && InfoOf(invite).value().sessionType == FIRST_TO_ANSWER_SESSION)
    {
        m_dialog->SendRequest(InfoRequest(*info)); // Connect cannot say who has answered.
    }
}

void
ServedSession::OnSend(SipMessage request, SipResponseHandler onResponse, bool /* relayed */)
{
    const auto info = request.GetMethod() == "INFO" ? InfoOf(request) : std::nullopt;
    if (info && HasIndication(*info) && std::exchange(m_awaitsInfo, false))
    {
        Confirm(&*info, [handler = std::move(onResponse)](const SipMessage& response) {
            handler(SipMessage::Response(response.GetStatus()));
        });
    }
    else
    {
        m_dialog->RelayRequest(std::move(request), std::move(onResponse));
    }
}

void
ServedSession::OnEnd(SipMessage content, bool answered)
{
    const bool refusesReferral = m_referral.IsPending();
    m_referral.Respond(content);
    const bool invited = m_call->IsCaller();
    ForgetCall();
    if (!m_core.GetAccessAgent().IsRunning())
    {
        return;
    }
    if (m_alerting)
    {
        m_alerting = m_dialog->CancelAlertingInvite(std::move(content));
    }
    else if (refusesReferral)
    {
        m_machine.Fire(CLIENT_RELEASES);
    }
    else
    {
        m_machine.Fire(SERVER_RELEASES,
                       DisconnectFor(content, answered || invited ? m_callIdentity : m_identity));
    }
}

/// Clause 6.3.2.2.6.3.
void
ServedSession::OnAlertingResponse(const SessionControl& connect, const SipMessage& response)
{
    m_alerting = response.GetStatus() < 200;
    if (response.IsSuccess())
    {
        m_machine.Fire(R_200_REINVITE, connect);
        if (!m_call) // The answer has crossed our CANCEL.
        {
            m_machine.Fire(SERVER_RELEASES, DisconnectFor({}, m_callIdentity));
        }
    }
    if (SipHostedCall* call = response.GetStatus() >= 300 ? ForgetCall() : m_call)
    {
        call->PassResponse(response);
    }
}

/// Clause 6.3.2.2.5.3.
void
ServedSession::AnswerForClient()
{
    SipMessage response = SipMessage::Response(200);
    response.Add("P-Answer-State", "Unconfirmed").Include(m_privacy);
    SdpWriter(0).AddTo(response, m_channel.DescribePeer(m_repeated.floorControl));
    m_call->PassResponse(response);
}

void
ServedSession::AcceptReferral()
{
    m_referral.Respond(ReferralAccepted());
}

/// Clauses 6.3.2.1.8.5 to 6.3.2.1.8.7.
void
ServedSession::Confirm(const McpttInfo* info, SipResponseHandler onResponse)
{
    SipMessage request = SipMessage::Request("INVITE");
    for (const char* name : {"Contact", "Resource-Priority", "P-Answer-State", "Warning"})
    {
        request.CopyFrom(m_answer, name);
    }
    if (info)
    {
        AddInfo(request, *info);
    }
    MediaDescription offer = MediaOf(m_answer).value();
    if (offer.floor)
    {
        offer.floor->implicitRequest = false;
        offer.floor->ssrc.reset();
    }
    m_sdp.AddTo(request, offer);
    m_dialog->SendRequest(std::move(request), std::move(onResponse));
}

SipHostedCall*
ServedSession::ForgetCall()
{
    m_answerDue.Stop();
    m_awaitsInfo = false;
    std::exchange(m_referral, {}).Respond(487);
    m_dialog->WithdrawRequests();
    return std::exchange(m_call, nullptr);
}

} // namespace ns3::mcptt
