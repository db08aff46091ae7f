// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_EMERGENCY_STATES_H
#define MCPTT_EMERGENCY_STATES_H

#include "ns3/mcptt-info.h"
#include "ns3/mcptt-protocol-timer.h"
#include "ns3/mcptt-sip-message.h"
#include "ns3/mcptt-user-emergency.h"

// This folder has what an on-network client remembers of emergencies. It sends nothing.
//
// EmergencyStates runs the state machines of TS 24.379 annex G for one group or one other user. The
// calls and ClientEmergency, one folder up, tell it what the user asks for and what the server
// answers. UnansweredRequests counts the calls for help that got no answer. The user's own
// emergency state is the terminal's.

namespace ns3::mcptt
{

/**
 * A client's emergency states for one group (MEG, MEGC, MEA, MIG and MIGC) or for one other user
 * (MEPP, MEPC and MPEA), and what messages do to them (clauses 6.2.8.1 and 6.2.8.3).
 */
class EmergencyStates
{
  public:
    EmergencyStates(Entity& entity, UserEmergency& user, const std::string& ownId, bool ofGroup);

    /// Labels the transitions that follow.
    void SetCall(CallId call)
    {
        m_scope.SetCall(call);
    }

    /// The priority that is in progress, or has been asked for.
    Priority GetPriority() const;
    /// The priority that a request must now name in its Resource-Priority field.
    Priority GetPriorityToAsk() const;
    /// Whether the user has an emergency or imminent peril here that the server has granted.
    bool IsGranted() const;

    /// Whether the user has an emergency or imminent peril here that is granted or asked for.
    bool IsRaised() const
    {
        return !m_emergencyCall.In(NONE) || !m_perilCall.In(NONE);
    }

    bool HasOwnAlert() const;
    /// Whether it holds nothing that a new object would not.
    bool IsIdle() const;

    // These write the indications of an authorised request into `info`.
    void RequestEmergency(bool alert, McpttInfo& info);
    void RequestImminentPeril(McpttInfo& info);
    /// In a call, the cancellation is pending until its response. Otherwise a MESSAGE confirms it.
    void RequestCancellation(bool alert, bool inCall, McpttInfo& info);
    void RequestAlert(McpttInfo& info);
    /// False if there is no alert to cancel.
    bool RequestAlertCancellation(McpttInfo& info);

    /// The final response to an INVITE or re-INVITE with these indications.
    void TakeResponse(const McpttInfo& sent, const SipMessage& response);
    void TakeMessageResponse(const McpttInfo& sent, const SipMessage& response);
    /// The INFO that follows warning 149, or the MESSAGE that confirms one of ours.
    void TakeVerdict(const McpttInfo& info);
    /// The indications of an INVITE, re-INVITE or MESSAGE from the server.
    void TakeNews(const McpttInfo& info);
    /// The server knows of nothing in progress.
    void Forget();
    /// The call has ended, and with it all that was pending in it (clauses 6.2.8.1.17 and 18).
    void Release();
    /// Goes back from MEPP 2, because the user has not joined the call that caused it
    /// (clause 11.1.1.2.1.2).
    void RestoreNoEmergency();

  private:
    /// There are three kinds of machine, and each kind has its own names for the same numbers.
    enum State : uint8_t
    {
        NONE = 0,
        IN_PROGRESS = 1, // MEG, MIG, MEPP
        CANCEL_PENDING = 2,
        CONFIRM_PENDING = 3,
        REQUESTED = 1, // MEGC, MIGC, MEPC
        GRANTED = 2,
        ALERT_PENDING = 1, // MEA, MPEA
        ALERTED = 2,
        ALERT_CANCEL_PENDING = 3,
    };

    enum Event : uint8_t
    {
        REQUEST,
        GRANT,
        REFUSAL,
        CANCEL,
        CANCEL_GRANT,
        CANCEL_REFUSAL,
        BEGUN_BY_OTHER,
        ENDED_BY_OTHER,
        RELEASE,
        RESTORE,
    };

    using Engine = Machine<EmergencyStates, State, Event>;
    static const std::initializer_list<const char*> EVENTS;
    static const Engine::Table MEG, MEGC, MEA, MIG, MIGC, MEPP, MEPC, MPEA;

    void GiveUpInfo();
    void ClearUsersEmergency();
    void EndEmergency(Event event);
    void EndImminentPeril(Event event);

    Scope m_scope;
    UserEmergency& m_user;
    const std::string& m_ownId;
    Engine m_emergency;
    Engine m_emergencyCall;
    Engine m_alert;
    Engine m_peril; ///< These two stay idle for a private call
    Engine m_perilCall;
    ProtocolTimer m_verdictGuard; ///< In case the MESSAGE that confirms a cancellation is lost
    ProtocolTimer m_infoGuard;    ///< In case the INFO that follows warning 149 is lost
    bool m_initiated = false;   ///< The user has asked for an emergency here, and not cancelled it
    bool m_alertInCall = false; ///< The pending alert or cancellation was sent in an INVITE
    std::string m_othersAlert;  ///< The last other user who sent an alert, until it is cancelled
};

} // namespace ns3::mcptt

#endif // MCPTT_EMERGENCY_STATES_H
