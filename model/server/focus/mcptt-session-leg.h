// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SESSION_LEG_H
#define MCPTT_SESSION_LEG_H

#include "ns3/mcptt-floor-server.h"
#include "ns3/mcptt-focus-session.h"
#include "ns3/mcptt-late-entry.h"
#include "ns3/mcptt-protocol-timer.h"
#include "ns3/mcptt-sip-invite-session.h"

namespace ns3::mcptt
{

class SessionLeg;

/// A call that has legs to users. Each of its handlers may close the leg.
class LegOwner : public FocusSession
{
  public:
    using FocusSession::FocusSession;

    virtual void OnLegProgress(SessionLeg& leg, const SipMessage& response) = 0;
    virtual void OnLegAnswered(SessionLeg& leg, const SipMessage& response) = 0;
    /// The user refused the invitation, could not be reached, or did not answer (408).
    virtual void OnLegFailed(SessionLeg& leg, const SipMessage& response) = 0;

    /// The user has acknowledged our 200 (OK).
    virtual void OnLegConfirmed(SessionLeg& /* leg */)
    {
    }

    /// The user cancelled, left or was lost. `cause` is the CANCEL or BYE, if there was one.
    virtual void OnLegGone(SessionLeg& leg, const SipMessage& cause) = 0;
    /// A re-INVITE or UPDATE with a usable offer. Refuse it, or answer with AcceptChange().
    virtual void OnLegChange(SessionLeg& leg, SipResponder request) = 0;
};

/// One user's SIP session and media in a call, at the call's focus (TS 24.379 clause 6.3.3).
class SessionLeg
{
  public:
    SessionLeg(LegOwner& owner, const UserProfile& user, std::unique_ptr<LegMedia> media);

    /// Cancels, refuses or releases the SIP session, as its state requires, and closes the media.
    void Close();

    /// Invites the user (clause 6.3.3.1.2). `content` has the bodies and header fields of the call.
    /// The leg fails unless the user answers within `patience`.
    void Invite(SipMessage content, const Time& patience);
    /// Takes the user's own INVITE. Follow with Accept() or End().
    void Take(CallRequest request);
    /// Sends a provisional response (clause 6.3.3.2.3.1).
    void Progress(uint16_t status);
    /// Sends the 200 (OK) of clause 6.3.3.2.3.2, with `content`.
    void Accept(FloorServer::Role role, SipMessage content);
    /// As SipInviteSession::End().
    void End(SipMessage content);
    void Send(SipMessage request);
    /// Sends a re-INVITE or UPDATE with `content` and an offer (clause 6.3.3.1.9).
    void Modify(const char* method, SipMessage content, SipResponseHandler onResponse);
    /// Answers a re-INVITE or UPDATE. `upgrade` is the user's new priority if the request raises
    /// it. Only then may the offer ask for the floor.
    void AcceptChange(SipResponder& request,
                      SipMessage content,
                      std::optional<Priority> upgrade = {});

    /// Our next offer or answer has the direction of the other party's.
    void PassOnDirection(const MediaDescription& other)
    {
        m_sends = other.sends;
        m_receives = other.receives;
    }

    /// Tells floor control of the user's own emergency or imminent peril.
    void SetPriority(Priority priority)
    {
        m_media->SetPriority(priority);
    }

    bool HoldsFloor() const
    {
        return m_media->HoldsFloor();
    }

    std::string keyFromUser; ///< The MIKEY message in the user's last offer or answer
    std::string keyForUser;  ///< The MIKEY message for our next offer or answer

    const UserProfile& GetUser() const
    {
        return m_user;
    }

    /// The functional alias in the user's own INVITE, if there was one.
    const std::string& GetAlias() const
    {
        return m_alias;
    }

    bool AsksForPrivacy() const
    {
        return m_privacy;
    }

    bool IsEstablished() const
    {
        return m_session->IsEstablished();
    }

    /// The invited user's client rings.
    bool IsRinging() const
    {
        return m_ringing && m_session->IsEarly();
    }

    /// Why the leg has failed or gone. It is CHOICE if the session itself has not ended.
    const Absence& GetAbsence() const
    {
        return m_absence;
    }

  private:
    SipSessionCallbacks Callbacks();
    void OnProvisional(const SipMessage& response);
    void OnAnswered(const SipMessage& response);
    void OnFailed(const SipMessage& response);
    void OnEnded(SipEndReason reason, const SipMessage& cause);
    void Describe(SipMessage& message, MediaDescription media);
    void NotePrivacy(const SipMessage& message);
    void Report(ParticipantRecord::Step step) const;

    LegOwner& m_owner;
    const UserProfile& m_user;
    std::unique_ptr<LegMedia> m_media;
    SdpWriter m_sdp;
    ProtocolTimer m_noAnswer;
    MediaDescription m_offer; ///< The offer in the user's own INVITE
    std::string m_alias;
    Absence m_absence;
    bool m_privacy = false;
    bool m_broadcasts = false; ///< The user's own INVITE is for a broadcast
    bool m_ringing = false;
    bool m_sends = true;
    bool m_receives = true;
    std::unique_ptr<SipInviteSession> m_session;
};

} // namespace ns3::mcptt

#endif // MCPTT_SESSION_LEG_H
