// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-session-leg.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttSessionLeg");

SessionLeg::SessionLeg(LegOwner& owner, const UserProfile& user, std::unique_ptr<LegMedia> media)
    : m_owner(owner),
      m_user(user),
      m_media(std::move(media)),
      m_sdp(owner.GetScope().RandomBits()),
      m_noAnswer(owner.GetScope(), TimerId::NoAnswer, [this] {
          OnFailed(SipMessage::Response(m_ringing ? 480 : 408));
      })
{
}

void
SessionLeg::Close()
{
    if (m_session)
    {
        m_session->Close();
    }
    m_noAnswer.Stop();
    m_media->Close();
}

void
SessionLeg::Invite(SipMessage content, const Time& patience)
{
    NS_ASSERT_MSG(!m_session, "a leg has only one SIP session");
    NS_LOG_INFO(m_owner.GetIdentity() << " invites " << m_user.name);
    FocusCore& core = m_owner.GetCore();
    const System& home = *core.GetDirectory().FindSystem(m_user.home);
    SipMessage invite = m_owner.NewInvite(home.participatingId);
    invite.Include(std::move(content));
    Describe(invite, m_media->Offer());
    m_session = std::make_unique<SipInviteSession>(core.GetAgent(),
                                                   m_owner.GetScope(),
                                                   core.GetResolver().First(home.participatingId),
                                                   std::move(invite),
                                                   Callbacks());
    m_noAnswer.Start(patience);
    Report(ParticipantRecord::INVITED);
}

void
SessionLeg::Take(CallRequest request)
{
    m_offer = std::move(request.offer);
    m_broadcasts = request.info.broadcast == true;
    m_alias = std::move(request.info.functionalAlias);
    keyFromUser = m_offer.keyManagement;
    NotePrivacy(request.invite.GetRequest());
    m_session = std::make_unique<SipInviteSession>(m_owner.GetCore().GetAgent(),
                                                   m_owner.GetScope(),
                                                   std::move(request.invite),
                                                   Callbacks());
}

void
SessionLeg::Progress(uint16_t status)
{
    m_session->Progress(m_owner.Introduced(SipMessage::Response(status)));
}

void
SessionLeg::Accept(FloorServer::Role role, SipMessage content)
{
    SipMessage response = m_owner.NewAcceptance();
    response.Include(std::move(content));
    // An INVITE that an outage has held up may come from a press that is long over, and would take
    // the floor from a new one. A client whose button is still down asks again (TS 24.380 clause
    // 14.3.5). A broadcast keeps its request, because the call ends only with its talk burst.
    if (m_offer.floor && !m_broadcasts && m_owner.GetCore().GetNotices().IsJustAfterOutage())
    {
        m_offer.floor->implicitRequest = false;
    }
    Describe(response, m_media->Answer(m_offer, role));
    m_session->Accept(std::move(response), SipRefresher::UAC);
}

void
SessionLeg::End(SipMessage content)
{
    m_session->End(std::move(content));
}

void
SessionLeg::Send(SipMessage request)
{
    m_session->SendRequest(std::move(request));
}

SipSessionCallbacks
SessionLeg::Callbacks()
{
    SipSessionCallbacks on;
    on.onProvisional = [this](const SipMessage& response) { OnProvisional(response); };
    on.onAnswered = [this](const SipMessage& response) { OnAnswered(response); };
    on.onFailed = [this](const SipMessage& response) { OnFailed(response); };
    on.onConfirmed = [this](const SipMessage&) { m_owner.OnLegConfirmed(*this); };
    on.onCancelled = [this](const SipMessage& cancel) {
        m_absence = Absence::Of(cancel);
        m_owner.OnLegGone(*this, cancel);
    };
    on.onModify = [this](const SipMessage& request, SipResponder responder) {
        if (MediaOf(request))
        {
            m_owner.OnLegChange(*this, std::move(responder));
        }
        else
        {
            responder.Respond(488);
        }
    };
    on.onEnded = [this](SipEndReason reason, const SipMessage& cause) { OnEnded(reason, cause); };
    return on;
}

void
SessionLeg::OnProvisional(const SipMessage& response)
{
    m_ringing = !response.HasToken("P-Answer-State", "Unconfirmed");
    m_owner.OnLegProgress(*this, response);
}

void
SessionLeg::OnAnswered(const SipMessage& response)
{
    m_noAnswer.Stop();
    const auto answer = MediaOf(response);
    if (!answer)
    {
        m_owner.GetScope().CountMalformed();
        OnFailed(SipMessage::Response(488));
        return;
    }
    keyFromUser = answer->keyManagement;
    NotePrivacy(response);
    m_media->Accept(*answer);
    m_owner.OnLegAnswered(*this, response);
}

void
SessionLeg::OnFailed(const SipMessage& response)
{
    NS_LOG_INFO(m_owner.GetIdentity()
                << ": the invitation of " << m_user.name << " fails with " << response.GetStatus());
    // A 480 without a warning is an invitation that rang unanswered.
    const bool refused =
        IsRefusal(response) || (response.GetStatus() == 480 && !response.Has("Warning"));
    m_absence = Absence::Of(response);
    if (m_ringing && refused)
    {
        m_absence = {};
    }
    Report(refused ? ParticipantRecord::REFUSED : ParticipantRecord::LOST);
    m_owner.OnLegFailed(*this, response);
}

void
SessionLeg::OnEnded(SipEndReason reason, const SipMessage& cause)
{
    m_absence = Absence::Of(cause);
    if (SipEndedByFailure(reason, cause))
    {
        NS_LOG_INFO(m_owner.GetIdentity() << " has lost " << m_user.name);
        m_absence = {Absence::FAILURE};
        Report(ParticipantRecord::LOST);
    }
    m_owner.OnLegGone(*this, reason == SipEndReason::BYE ? cause : SipMessage());
}

void
SessionLeg::Modify(const char* method, SipMessage content, SipResponseHandler onResponse)
{
    SipMessage request = m_owner.Introduced(SipMessage::Request(method));
    request.Include(std::move(content));
    Describe(request, m_media->Offer());
    m_session->SendRequest(std::move(request),
                           [this, handler = std::move(onResponse)](const SipMessage& response) {
                               if (const auto answer = MediaOf(response))
                               {
                                   m_media->Accept(*answer);
                               }
                               if (handler)
                               {
                                   handler(response);
                               }
                           });
}

void
SessionLeg::AcceptChange(SipResponder& request, SipMessage content, std::optional<Priority> upgrade)
{
    SipMessage response = m_owner.Introduced(SipMessage::Response(200));
    response.Include(std::move(content));
    const MediaDescription offer = MediaOf(request.GetRequest()).value();
    Describe(response, upgrade ? m_media->Upgrade(offer, *upgrade) : m_media->Renegotiate(offer));
    request.Respond(std::move(response));
}

void
SessionLeg::Describe(SipMessage& message, MediaDescription media)
{
    media.keyManagement = std::exchange(keyForUser, {});
    media.sends = std::exchange(m_sends, true);
    media.receives = std::exchange(m_receives, true);
    m_sdp.AddTo(message, media);
}

void
SessionLeg::NotePrivacy(const SipMessage& message)
{
    if (message.HasToken("Privacy", "id"))
    {
        m_privacy = true;
        m_media->RequestPrivacy();
    }
}

void
SessionLeg::Report(ParticipantRecord::Step step) const
{
    const Scope& scope = m_owner.GetScope();
    scope.Report(ParticipantRecord{scope.GetCall(), m_user.name, step});
}

} // namespace ns3::mcptt
