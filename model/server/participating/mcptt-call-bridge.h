// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CALL_BRIDGE_H
#define MCPTT_CALL_BRIDGE_H

#include "ns3/mcptt-conference-relay.h"
#include "ns3/mcptt-machine.h"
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
/// 6.3.2). The ParticipatingCore owns it, and closes it when either session has ended.
class CallBridge
{
  public:
    enum class Direction : uint8_t
    {
        ORIGINATING, ///< The served user calls
        TERMINATING, ///< The served user is called
    };

    /// `group` is the MCPTT group ID, if it is a group call.
    CallBridge(ParticipatingCore& core,
               const UserProfile& user,
               std::string group,
               Direction direction,
               SipResponder invite);

    /// Sends the INVITE on. `onward` has its Request-URI and what is particular to the procedure;
    /// this adds what clause 6.3.2.1.3 or 6.3.2.2.3 lists, and the SDP offer. `automatic` says that
    /// the invited client will answer by itself (clause 6.3.2.2.5).
    void Forward(SipMessage onward,
                 const MediaDescription& offer,
                 const Endpoint& nextHop,
                 bool automatic = false);

    /// Ends both sessions and the subscription to conference events, and closes the media ports.
    void Close();

    /// Closes the user's subscription to the call's conference events, if there is one.
    void EndConference();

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

    /// The token in the MCPTT session identity. It is empty until the controlling function names
    /// it.
    const std::string& GetSessionToken() const
    {
        return m_sessionToken;
    }

    /// Null unless this is an answered group call that may be broadcast.
    MbmsSubchannel::Participant* GetMbmsParticipant() const
    {
        return m_mbms.get();
    }

    /// This handler is told once whether the call was accepted.
    std::function<void(bool accepted)> onOutcome;
    /// The user's subscription to the call's conference events, if there is one.
    std::unique_ptr<ConferenceRelay> conference;

  private:
    enum State : uint8_t
    {
        INVITING,
        RINGING,
        ESTABLISHED,
        NEGOTIATING, ///< An offer in the established call has been passed on and is unanswered
        CLOSED,
    };

    enum Event : uint8_t
    {
        R_180,
        R_PROVISIONAL,
        R_ANSWER,
        R_BAD_ANSWER,
        R_FAILURE,
        R_CANCEL,
        TNP1_EXPIRY,
        GUARD_EXPIRY,
        R_OFFER,
        R_REQUEST,
        OFFER_SETTLED,
        SESSION_ENDED,
        CLOSE,
    };

    struct Side
    {
        SipAgent& agent;
        SdpWriter sdp;
        std::unique_ptr<SipSession> session;
    };

    struct Input
    {
        const SipMessage* message = nullptr;
        const MediaDescription* answer = nullptr; ///< With R_ANSWER
        Side* from = nullptr;                     ///< With R_OFFER and R_REQUEST
        SipResponder* responder = nullptr;        ///< With R_OFFER and R_REQUEST
    };

    using Engine = Machine<CallBridge, State, Event, Input>;
    static const Engine::Table TABLE;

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

    bool TimesOutBeforeTnp1(const Input& input) const;
    bool GivesUpBeforeTnp1(const Input& input) const;

    void PassProvisional(const Input& input);
    void PassAnswer(const Input& input);
    void RefuseBadAnswer();
    void PassFailure(const Input& input);
    void PassCancel(const Input& input);
    void EndUnanswered();
    void EndTimedOut();
    void PassRequest(const Input& input);
    void RefuseGlare(const Input& input);
    void PassRelease(const Input& input);
    void ReleaseResources();

    void StopSetupTimers();
    void Conclude(bool accepted);
    /// Ends both sessions with `content` as the BYE, CANCEL or final response.
    void End(const SipMessage& content);

    /// Adds to `onward` what passes through the bridge: some header fields, and all bodies but SDP.
    SipMessage Relayed(const SipMessage& received, SipMessage onward) const;
    /// Gives the media relay a description that came from one side, and adds the relay's version
    /// of it to the message for the other side.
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
    std::string m_sessionToken;
    const bool m_referred; ///< The client has called by REFER, over its pre-established session
    bool m_answersEarly =
        false; ///< Forward() has told the caller "Unconfirmed" in the client's name
    Engine m_machine;
    Side m_client;
    Side m_focus; ///< The side towards the controlling function
};

} // namespace ns3::mcptt

#endif // MCPTT_CALL_BRIDGE_H
