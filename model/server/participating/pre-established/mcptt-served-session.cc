// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-served-session.h"

#include "ns3/mcptt-referral.h"
#include "ns3/mcptt-session-translation.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttServedSession");

namespace
{

SipMessage
ReferralAccepted()
{
    return SipMessage::Response(200).Add("Supported", "norefersub").Add("Refer-Sub", "false");
}

} // namespace

using Control = ServedCallControl;

/// TS 24.379 clause 8.2.2.
ServedSession::ServedSession(const Context& context,
                             const UserProfile& user,
                             SipResponder invite,
                             const std::function<void()>& onEnded)
    : m_agent(context.agent),
      m_user(user),
      m_scope(context.entity),
      m_identity(SessionIdentity(PreEstablishedServiceId(context.system.name), m_agent.NewToken())),
      // If Connect or Disconnect is never acknowledged, the client may still believe that it is in
      // the call. Only the end of the whole session is sure to reach it.
      m_control(m_scope,
                context.transport,
                {[this](const SipMessage& cause) { OnRefused(cause); }, onEnded}),
      m_sdp(m_scope.RandomBits()),
      m_answerDue(m_scope, "SessionAnswer", [this] { AnswerForClient(); })
{
    const auto offer = MediaOf(invite.GetRequest());
    GetChannel().SetPeer(offer);
    m_privacy.CopyFrom(invite.GetRequest(), "Privacy");
    m_sdp.KeepControlChannel(GetChannel().GetControlPort().GetLocal());
    SipSessionCallbacks on;
    on.onModify = [this](const SipMessage& request, SipResponder responder) {
        OnRequest(request, std::move(responder));
    };
    on.onRequest = on.onModify;
    on.onConfirmed = [this](const SipMessage&) { m_confirmed = true; };
    on.onEnded = [onEnded](SipEndReason, const SipMessage&) { onEnded(); };
    m_dialog =
        std::make_unique<SipInviteSession>(m_agent, m_scope, std::move(invite), std::move(on));
    SipMessage response = SipMessage::Response(200);
    response.Add("Contact", FocusContact(m_identity)).Add("Supported", "tdialog, norefersub");
    AssertIdentity(response, context.system.participatingId);
    MediaDescription answer = GetChannel().Describe();
    answer.payloadType = offer->payloadType;
    answer.floor->queueing = offer->floor->queueing;
    answer.floor->priority =
        std::min<std::optional<uint8_t>>(offer->floor->priority, user.floorPriority);
    m_sdp.AddTo(response, answer);
    m_dialog->Accept(std::move(response), SipRefresher::UAC);
    m_dialog->FixTargets();
    m_control.Fire(Control::STARTED);
}

void
ServedSession::Close()
{
    if (!m_control.Fire(Control::STOPPED))
    {
        return;
    }
    NS_LOG_INFO("Releases the pre-established session of " << m_user.name);
    SipHostedCall* call = ForgetCall();
    m_dialog->Close();
    m_control.Close();
    if (call)
    {
        call->PassEnd(SipEndReason::FAILED, SipFailureRelease());
    }
}

void
ServedSession::Modify()
{
    if (IsFree())
    {
        SipMessage update = SipMessage::Request("UPDATE");
        MediaDescription offer = GetChannel().Describe();
        offer.floor->priority = GetChannel().DescribePeer(true).floor->priority;
        m_sdp.AddTo(update, offer);
        m_dialog->SendRequest(std::move(update));
    }
}

bool
ServedSession::IsTargetOf(const SipMessage& refer) const
{
    // RFC 4538 names the tags as the sender sees them.
    return RefersToDialog(refer.Get("Target-Dialog"),
                          m_dialog->GetDialogId(),
                          "remote-tag",
                          "local-tag");
}

bool
ServedSession::IsFree() const
{
    return m_control.IsIdle() && TakesReferral() && m_confirmed;
}

bool
ServedSession::TakesReferral() const
{
    return !m_control.IsInUse() && !m_alerting && !m_control.IsLent();
}

std::string
ServedSession::GetReplacesValue() const
{
    return DialogReference(m_dialog->GetDialogId(), "from-tag", "to-tag");
}

void
ServedSession::OnRequest(const SipMessage& request, SipResponder responder)
{
    const bool aboutCall = request.FindBody(MCPTT_INFO_TYPE) != nullptr;
    if (aboutCall && m_call && m_call->IsEstablished())
    {
        m_call->PassRequest(request, std::move(responder));
        return;
    }
    // Clause 8.3.2.1. A request about a call that has just ended must not seem to have succeeded.
    if (aboutCall || m_call || !GetChannel().SetPeer(MediaOf(request)))
    {
        responder.Respond(488);
        return;
    }
    SipMessage response = SipMessage::Response(200);
    response.Add("Contact", FocusContact(m_identity));
    MediaDescription answer = GetChannel().Describe();
    answer.floor->priority = GetChannel().DescribePeer(true).floor->priority;
    m_sdp.AddTo(response, answer);
    responder.Respond(std::move(response));
}

void
ServedSession::OnRefused(const SipMessage& cause)
{
    NS_LOG_INFO(m_user.name << " refuses a call that was accepted in its name");
    m_scope.Report(ParticipantRecord{m_scope.GetCall(), m_user.name, ParticipantRecord::REFUSED});
    if (SipHostedCall* call = ForgetCall())
    {
        call->PassEnd(SipEndReason::BYE, cause);
    }
}

std::unique_ptr<SipSession>
ServedSession::Take(SipResponder refer, SipSessionCallbacks callbacks)
{
    NS_ASSERT_MSG(!m_call && !m_control.IsInUse(), "a session carries one call at a time");
    const SipMessage& invite = refer.GetRequest();
    m_scope.SetCall(invite.GetCall());
    m_control.Fire(Control::R_REFER);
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
    NS_ASSERT_MSG(!m_call && m_control.IsIdle(), "a session carries one call at a time");
    m_scope.SetCall(label);
    Host& host = *this;
    auto call = std::make_unique<SipHostedCall>(host, SipMessage(), std::move(callbacks));
    m_call = call.get();
    SessionControl connect = ConnectForInvite(invite);
    m_callIdentity = connect.sessionIdentity;
    if (byConnect)
    {
        m_control.Fire(Control::R_INVITE, connect);
        m_answerDue.Start(Time());
        return call;
    }
    m_alerting = true;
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
    // A client that has not yet been told its own call's identity names the session instead.
    const bool named =
        m_call && !token.empty() &&
        (token == SessionTokenOf(m_identity) ? !m_call->IsCaller()
                                             : token == SessionTokenOf(m_callIdentity));
    // While alerting, the client's 200 (OK) is still to come, and will get Disconnect.
    if (named && (m_alerting || m_control.Fire(Control::CLIENT_RELEASES)))
    {
        ForgetCall()->PassEnd(SipEndReason::BYE, refer.GetRequest());
    }
}

/// The provisional response is not passed on to the client (clause 10.1.1.3.1.2).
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
    m_callIdentity = connect.sessionIdentity;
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
        Confirm(info && !HasIndication(*info) ? &*info : nullptr,
                [this, connect](const SipMessage&) { m_control.Fire(Control::R_200, connect); });
        return;
    }
    m_control.Fire(Control::R_200, connect);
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
    if (!m_agent.IsRunning())
    {
        return;
    }
    if (m_alerting)
    {
        m_alerting = m_dialog->CancelAlertingInvite(std::move(content));
    }
    else if (refusesReferral)
    {
        m_control.Fire(Control::CLIENT_RELEASES);
    }
    else
    {
        m_control.Fire(Control::SERVER_RELEASES,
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
        m_control.Fire(Control::R_200_REINVITE, connect);
        if (!m_call) // The answer has crossed our CANCEL.
        {
            m_control.Fire(Control::SERVER_RELEASES, DisconnectFor({}, m_callIdentity));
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
    SdpWriter(0).AddTo(response, GetChannel().DescribePeer(m_control.GetLastSent().floorControl));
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
