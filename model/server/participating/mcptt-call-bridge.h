// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CALL_BRIDGE_H
#define MCPTT_CALL_BRIDGE_H

#include "ns3/mcptt-conference-relay.h"
#include "ns3/mcptt-mbms-subchannel.h"
#include "ns3/mcptt-protocol-timer.h"
#include "ns3/mcptt-sip-conventions.h"
#include "ns3/mcptt-sip-invite-session.h"

namespace ns3::mcptt
{

class ParticipatingCore;
class ServedSession;
struct UserProfile;

/// One user's part in one call, as the participating function carries it: a session with the
/// client, a session with the controlling function, and the media between them (TS 24.379 clause
/// 6.3.2). When it ends, it has the ParticipatingCore destroy it.
class CallBridge
{
  public:
    enum class Direction : uint8_t
    {
        ORIGINATING, ///< The served user calls
        TERMINATING,
    };

    /// `group` is the MCPTT group ID, if it is a group call.
    CallBridge(ParticipatingCore& core,
               const UserProfile& user,
               std::string group,
               Direction direction,
               SipResponder invite);

    /// Sends the INVITE on. `onward` has its Request-URI and what is particular to the procedure;
    /// this adds what clause 6.3.2.1.3 or 6.3.2.2.3 lists, and the SDP offer.
    void Forward(SipMessage onward, const MediaDescription& offer, const Endpoint& nextHop);

    /// Before Forward(): the client will answer by itself (clause 6.3.2.2.5).
    void ExpectAutomaticAnswer()
    {
        m_automatic = true;
    }

    /// Runs TNP1 (clause 6.3.2.5). At its expiry, `onExpiry` gives the refusal of the call.
    void LimitRinging(const Time& limit, std::function<Rejection()> onExpiry);

    const UserProfile& GetUser() const
    {
        return m_user;
    }

    const std::string& GetGroup() const
    {
        return m_group;
    }

    /// Of the MCPTT session identity; empty until the controlling function has named it.
    const std::string& GetSessionToken() const
    {
        return m_sessionToken;
    }

    /// Null unless it is an answered group call that may be broadcast.
    MbmsSubchannel::Participant* GetMbmsParticipant() const
    {
        return m_mbms.get();
    }

    /// Told once whether the call was accepted.
    std::function<void(bool accepted)> onOutcome;
    /// The user's subscription to the call's conference events.
    std::optional<ConferenceRelay> conference;

  private:
    struct Side
    {
        SipAgent& agent;
        SdpWriter sdp;
        std::unique_ptr<SipSession> session;
    };

    Side& Caller()
    {
        return m_direction == Direction::ORIGINATING ? m_client : m_focus;
    }

    Side& Callee()
    {
        return Opposite(Caller());
    }

    Side& Opposite(const Side& side)
    {
        return &side == &m_client ? m_focus : m_client;
    }

    SipSessionCallbacks CallbacksFor(Side& side);
    /// The invited user's pre-established session, if the call is to use or replace it.
    ServedSession* BorrowSession(const SipMessage& invite);
    void OnProvisional(const SipMessage& response);
    void OnAnswered(const SipMessage& response);
    void PassOnRequest(Side& from, const SipMessage& request, SipResponder responder);
    void Conclude(bool accepted);
    /// Ends both sessions with `content` as the BYE, CANCEL or final response.
    void End(const SipMessage& content);

    /// What passes through of a message: some header fields, and all bodies but SDP.
    SipMessage Relayed(const SipMessage& received, SipMessage onward) const;
    /// Puts our version of a description that came from one side first in the message to the other.
    void RelayMedia(Side& from, const MediaDescription& media, SipMessage& onward);
    /// Adds the Contact and Supported fields for a message that sets up the dialog with `side`.
    void Introduce(const Side& side, SipMessage& message, bool final) const;

    ParticipatingCore& m_core;
    const UserProfile& m_user;
    std::string m_group;
    Direction m_direction;
    Scope m_scope;
    MediaRelay m_relay;
    std::unique_ptr<MbmsSubchannel::Participant> m_mbms;
    ProtocolTimer m_setupGuard;
    std::optional<ProtocolTimer> m_tnp1;
    std::function<Rejection()> m_onNoAnswer;
    bool m_rang = false;
    std::string m_sessionToken;
    bool m_automatic = false;
    bool m_referred = false;
    bool m_unconfirmed = false;
    bool m_negotiating = false; ///< An offer is being passed on
    Side m_client;
    Side m_focus; ///< Towards the controlling function
};

} // namespace ns3::mcptt

#endif // MCPTT_CALL_BRIDGE_H
