// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-pre-established-calls.h"

#include "ns3/mcptt-on-network-service.h"
#include "ns3/mcptt-referral.h"
#include "ns3/mcptt-session-translation.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttPreEstablishedCalls");

namespace
{

/// What the agent still adds to a request.
constexpr size_t ROOM_FOR_FIELDS = 1000;

void
AddDescription(SipMessage& message, const MediaDescription& media)
{
    SdpWriter(0).AddTo(message, media);
}

} // namespace

PreEstablishedCalls::PreEstablishedCalls(OnNetworkService& service)
    : m_service(service),
      m_scope(service.GetEntity()),
      m_session(service, m_scope, *this)
{
}

SessionChannel*
PreEstablishedCalls::GetFreeChannel() const
{
    const bool free =
        m_session.IsFree() && !m_call && m_openReleases == 0 && !m_session.GetChannel()->IsLent();
    return free ? m_session.GetChannel() : nullptr;
}

SessionChannel*
PreEstablishedCalls::GetChannelFor(const SipResponder& invite) const
{
    const bool ours = invite.IsSubstituted() || IsReplacedBy(invite.GetRequest());
    return ours && m_session.GetChannel() && !m_session.GetChannel()->IsLent()
               ? m_session.GetChannel()
               : nullptr;
}

bool
PreEstablishedCalls::IsReplacedBy(const SipMessage& invite) const
{
    // While a call uses the dialog, it is that call that a transfer replaces.
    return m_session.GetDialog() && !m_call &&
           RefersToDialog(invite.Get("Replaces"),
                          m_session.GetDialog()->GetDialogId(),
                          "to-tag",
                          "from-tag");
}

std::unique_ptr<SipSession>
PreEstablishedCalls::Place(const Scope& scope,
                           const SipMessage& invite,
                           SipSessionCallbacks callbacks)
{
    // Clause 6.4: only what differs from the session needs an offer.
    const MediaDescription offer = MediaOf(invite).value();
    m_asksForFloor = offer.floor && offer.floor->implicitRequest;
    m_groupId = InfoOf(invite).value().requestUri;

    SipMessage folded = invite;
    if (offer.floor && !m_asksForFloor && offer.keyManagement.empty())
    {
        folded.GetBodies().erase(folded.GetBodies().begin());
    }
    SipMessage refer = NewReferral();
    FoldInvite(refer, folded, m_service.GetAgent().NewToken() + "@mcptt.example");
    if (refer.Encode().size() + ROOM_FOR_FIELDS > MAX_DATAGRAM_BYTES)
    {
        return nullptr;
    }
    NS_ASSERT_MSG(!m_call, "the session carries one call at a time");
    m_scope.SetCall(scope.GetCall());
    m_callIdentity.clear();
    m_referral = m_service.GetAgent().SendRequest(
        m_scope,
        m_service.GetServer(),
        std::move(refer),
        [this](const SipMessage& response) { OnReferResponse(response); });
    Host& host = *this;
    auto call = std::make_unique<SipHostedCall>(host, SipMessage(), std::move(callbacks));
    m_call = call.get();
    return call;
}

std::unique_ptr<SipSession>
PreEstablishedCalls::Take(SipResponder invite, SipSessionCallbacks callbacks)
{
    Host& host = *this;
    auto call = std::make_unique<SipHostedCall>(host, invite.GetRequest(), std::move(callbacks));
    m_call = call.get();
    m_invitation = std::move(invite);
    m_invitation.SetCancelHandler(
        [this](const SipMessage& cancel) { ForgetCall()->PassEnd(SipEndReason::BYE, cancel); });
    return call;
}

void
PreEstablishedCalls::OnProgress(SipMessage response)
{
    m_invitation.Respond(std::move(response));
}

void
PreEstablishedCalls::OnAccept(SipMessage response)
{
    m_invitation.Respond(std::move(response));
    m_session.Fire(PreEstablishedSession::S_200_REINVITE);
}

void
PreEstablishedCalls::OnSend(SipMessage request, SipResponseHandler onResponse, bool /* relayed */)
{
    m_session.GetDialog()->SendRequest(std::move(request), std::move(onResponse));
}

void
PreEstablishedCalls::OnEnd(SipMessage content, bool answered)
{

    const bool caller = m_call->IsCaller();
    if (!caller && !answered)
    {
        m_invitation.Respond(content);
    }
    ForgetCall();
    if (caller || answered)
    {
        Release(m_callIdentity.empty() ? m_session.GetIdentity() : m_callIdentity,
                std::move(content));
    }
}

SipMessage
PreEstablishedCalls::NewReferral() const
{
    SipMessage refer = m_service.NewRequest("REFER", m_session.GetIdentity());
    AddressReferral(refer.Remove("Accept-Contact"), m_session.GetDialog()->GetDialogId());
    return refer;
}

void
PreEstablishedCalls::OnReferResponse(const SipMessage& response)
{
    if (response.IsSuccess())
    {
        m_session.Fire(PreEstablishedSession::R_REFER_2XX);
    }
    else if (m_call->IsEarly())
    {
        // The server no longer knows the session. The 491 makes the call try again on demand.
        const bool unknown = response.GetStatus() == 481;
        SipHostedCall* call = ForgetCall();
        if (unknown || response.IsTimeout())
        {
            m_session.Stop();
        }
        call->PassResponse(unknown ? SipMessage::Response(491) : response);
    }
}

/// Clauses 6.2.4.2 and 6.2.5.2. The session's own identity stands for a call that has none yet.
void
PreEstablishedCalls::Release(const std::string& identity, SipMessage content)
{
    SipMessage refer = NewReferral();
    refer.Add("Contact", m_service.GetContact())
        .Add("Refer-To", SipNameAddr(identity + ";method=BYE"));
    refer.Include(std::move(content));
    ++m_openReleases;
    m_service.GetAgent().SendDetached(
        m_scope,
        m_service.GetServer(),
        std::move(refer),
        [this, session = m_session.GetIdentity()](const SipMessage& response) {
            --m_openReleases;
            if (session != m_session.GetIdentity() || !m_session.IsStarted())
            {
                return;
            }
            if (!response.IsSuccess())
            {
                m_session.Stop();
            }
            else if (!m_call || !m_call->IsEstablished())
            {
                m_session.Fire(PreEstablishedSession::R_RELEASE_2XX);
            }
        });
}

void
PreEstablishedCalls::OnControl(const SessionControl& message, CallId call)
{
    if (message.type == SessionControl::DISCONNECT)
    {
        OnDisconnect(message);
    }
    else if (message.type == SessionControl::CONNECT && !message.invitingUserId.empty())
    {
        OnInvitingConnect(message, call);
    }
    else if (message.type == SessionControl::CONNECT)
    {
        m_scope.SetCall(call);
        const bool awaited = m_call && m_call->IsCaller();
        Acknowledge(awaited || m_openReleases > 0 ? SessionControl::ACCEPTED
                                                  : SessionControl::NOT_ACCEPTED);
        if (awaited)
        {
            m_session.Fire(PreEstablishedSession::R_CONNECT);
            m_callIdentity = message.sessionIdentity;
            MediaDescription answer = m_session.GetChannel()->DescribePeer(message.floorControl);
            if (answer.floor)
            {
                answer.floor->implicitRequest = true;
            }
            PassAnswer(AnswerOfConnect(message), answer, call);
        }
    }
}

void
PreEstablishedCalls::OnInvitingConnect(const SessionControl& connect, CallId call)
{
    // A repetition, or the Connect that follows our 200 (OK) to a re-INVITE.
    if (connect.sessionIdentity == m_callIdentity &&
        (m_call ? !m_call->IsCaller() : m_refused || m_openReleases))
    {
        if (m_call && m_call->IsEstablished())
        {
            m_session.Fire(PreEstablishedSession::R_CONNECT);
        }
        if (!m_invitation.IsPending())
        {
            Acknowledge(m_refused ? SessionControl::NOT_ACCEPTED : SessionControl::ACCEPTED);
        }
        return;
    }
    MakeWay(call, connect.sessionIdentity);
    SipMessage invite = InviteOfConnect(connect);
    MediaDescription offer = m_session.GetChannel()->DescribePeer(connect.floorControl);
    offer.keyManagement = connect.keyMessage;
    if (offer.floor)
    {
        offer.floor->queueing = Queues(connect.groupId);
    }
    AddDescription(invite.SetCall(call), offer);
    const auto answer =
        [this, session = m_session.GetIdentity(), identity = m_callIdentity](const auto& response) {
            if (!m_session.IsStarted() || session != m_session.GetIdentity() ||
                identity != m_callIdentity)
            {
                return;
            }
            m_refused = !response.IsSuccess();
            Acknowledge(ReasonForResponse(response));
            if (!m_refused)
            {
                m_session.Fire(PreEstablishedSession::R_CONNECT);
            }
        };
    m_service.OnRequest(invite, SipResponder(invite, answer));
}

void
PreEstablishedCalls::OnDisconnect(const SessionControl& disconnect)
{
    const bool ofAttempt = disconnect.sessionIdentity == m_session.GetIdentity();
    if (ofAttempt && m_referral.IsPending())
    {
        return; // It may concern the previous attempt. If not, the server repeats it.
    }
    Acknowledge(SessionControl::ACCEPTED);
    // A call whose Connect was lost has no identity yet.
    const bool unnamed = m_call && m_callIdentity.empty() && !m_referral.IsPending();
    if (m_call && !unnamed && disconnect.sessionIdentity != m_callIdentity)
    {
        return;
    }
    m_session.Fire(PreEstablishedSession::R_DISCONNECT);
    m_refused = false;
    SipHostedCall* call = ForgetCall();
    m_callIdentity.clear();
    if (call)
    {
        call->PassEnd(SipEndReason::BYE, ContentOfDisconnect(disconnect));
    }
}

void
PreEstablishedCalls::Acknowledge(SessionControl::Reason reason) const
{
    SessionControl acknowledge;
    acknowledge.type = SessionControl::ACKNOWLEDGE;
    acknowledge.reason = reason;
    if (m_service.GetAgent().IsRunning())
    {
        m_session.GetChannel()->Send(acknowledge);
    }
}

void
PreEstablishedCalls::PassAnswer(SipMessage response, MediaDescription media, CallId call)
{
    if (m_call->IsEarly())
    {
        m_callIdentity = response.GetUriOf("Contact");
        if (media.floor)
        {
            media.floor->implicitRequest &= m_asksForFloor;
            media.floor->queueing = Queues(m_groupId);
        }
        AddDescription(response.SetCall(call), media);
        m_call->PassResponse(response);
    }
}

/// Connect has no SDP, so the group document must tell whether floor requests are queued.
bool
PreEstablishedCalls::Queues(const std::string& groupId) const
{
    const GroupDocument* group = m_service.GetDirectory().FindGroup(groupId);
    return group && group->queueing && !group->audioCutIn;
}

void
PreEstablishedCalls::OnModify(const SipMessage& request, SipResponder responder)
{
    const auto offer = MediaOf(request);
    if (!offer)
    {
        responder.Respond(488);
    }
    else if (request.Has("Accept-Contact") && InfoOf(request)) // A new call (clause 6.3.2.2.6.3)
    {
        MakeWay(request.GetCall(), std::string(request.GetUriOf("Contact")));
        SipMessage invite = request;
        responder.Substitute(invite.Set("Answer-Mode", "Manual"));
        m_service.OnRequest(invite, std::move(responder));
    }
    else if (!m_call || m_referral.IsPending()) // Any call that it concerns is over.
    {
        m_session.GetChannel()->SetPeer(request.GetBodies().size() == 1 ? offer : std::nullopt);
        m_session.AnswerItself(responder, offer->floor.has_value());
    }
    else if (m_call->IsEarly() && m_call->IsCaller()) // Clauses 6.3.2.1.8.5 to 6.3.2.1.8.7
    {
        m_session.AnswerItself(responder, offer->floor.has_value());
        const McpttInfo info = InfoOf(request).value_or(McpttInfo());
        SipMessage response = SipMessage::Response(200);
        response.CopyFrom(request, "Contact")
            .CopyFrom(request, "P-Answer-State")
            .CopyFrom(request, "Warning");
        AddWarning(response, HasIndication(info) ? warning::INFO_PENDING : Warning());
        AddInfo(response, info);
        PassAnswer(std::move(response), *offer, request.GetCall());
        if (m_call && HasIndication(info))
        {
            const SipMessage verdict = InfoRequest(info);
            m_call->PassRequest(verdict, SipResponder(verdict, [](const SipMessage&) {}));
        }
    }
    else if (const auto info = InfoOf(request); info && HasIndication(*info) &&
                                                info->callingGroupId.empty() &&
                                                info->requestUri.empty())
    {
        // It stands for the INFO that follows warning 149.
        m_session.AnswerItself(responder, offer->floor.has_value());
        const SipMessage verdict = InfoRequest(*info);
        m_call->PassRequest(verdict, SipResponder(verdict, [](const SipMessage&) {}));
    }
    else
    {
        OnRequest(request, std::move(responder));
    }
}

void
PreEstablishedCalls::OnRequest(const SipMessage& request, SipResponder responder)
{
    if (m_call)
    {
        m_call->PassRequest(request, std::move(responder));
    }
    else
    {
        responder.Respond(200); // Its call has just ended.
    }
}

void
PreEstablishedCalls::MakeWay(CallId call, const std::string& identity)
{
    SipHostedCall* old = ForgetCall();
    m_scope.SetCall(call);
    m_callIdentity = identity;
    m_refused = false;
    if (old)
    {
        NS_LOG_INFO(m_service.GetProfile().name << " loses a call to another on its session");
        // If the user's own attempt has crossed the new call, 491 makes it try again on demand.
        old->PassEnd(SipEndReason::BYE, old->IsEarly() ? SipMessage::Response(491) : SipMessage());
    }
}

SipHostedCall*
PreEstablishedCalls::OnStopping()
{
    SipHostedCall* call = ForgetCall();
    m_callIdentity.clear();
    return call;
}

SipHostedCall*
PreEstablishedCalls::ForgetCall()
{
    m_referral.GiveUp(); // A REFER that arrived late would displace the user's next call.
    std::exchange(m_invitation, {}).Respond(487);
    m_session.GetDialog()->WithdrawRequests();
    return std::exchange(m_call, nullptr);
}

} // namespace ns3::mcptt
