// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_GROUP_SESSION_H
#define MCPTT_GROUP_SESSION_H

#include "ns3/mcptt-briefings.h"
#include "ns3/mcptt-conference-roster.h"
#include "ns3/mcptt-group-emergency.h"
#include "ns3/mcptt-machine.h"
#include "ns3/mcptt-session-leg.h"

#include <list>
#include <map>

namespace ns3::mcptt
{

/// One group call at its controlling function (TS 24.379 clauses 10.1.1.4 and 10.1.2.4): whom to
/// invite, when to answer the initiator, and when to release.
class GroupSession : private LegOwner, private GroupEmergency::Call, private LateEntry::Call
{
  public:
    /// `onReleased` must destroy the session.
    GroupSession(FocusCore& core,
                 const GroupDocument& group,
                 GroupEmergency& emergency,
                 const CallRequest& request,
                 std::function<void()> onReleased);
    ~GroupSession() override;

    /// For requests that have passed their checks.
    void Start(const UserProfile& initiator, CallRequest request);
    void Join(const UserProfile& user, CallRequest request, const Warning& warning);
    /// Late call entry (clause 10.1.1.4.6).
    void OnAffiliated(const UserProfile& user);
    /// Clause 10.1.1.4.4.3.
    void OnDeaffiliated(const UserProfile& user);

    const std::string& GetIdentity() const override
    {
        return m_identity;
    }

    /// Whether <on-network-max-participant-count> lets this user in.
    bool HasRoomFor(const UserProfile& user) const;

    /// Refuses the user's INVITE if there is no room. The user is invited when there is.
    bool RefusesAsFull(SipResponder& invite, const UserProfile& user);

    /// Whether the user is in the call, or is being invited to it.
    bool HasLeg(const UserProfile& user) const
    {
        return m_legs.count(user.name) != 0;
    }

    bool IsBroadcast() const
    {
        return m_info.broadcast == true && !m_group.chat;
    }

    LateEntry& GetLateEntry()
    {
        return m_lateEntry;
    }

    ConferenceRoster& GetRoster()
    {
        return m_roster;
    }

  private:
    enum class State : uint8_t
    {
        IDLE,
        AWAITING_REQUIRED,
        AWAITING_ANSWERS,
        ACTIVE,
        RELEASED,
    };

    enum class Event : uint8_t
    {
        INVITE,
        UNCONFIRMED,
        RINGING,
        MEMBER_IN,
        MEMBER_OUT,
        INITIATOR_OUT,
        TNG1_EXPIRY,
        TNG3_EXPIRY,
        T4_EXPIRY,
    };

    using Change = GroupEmergency::Change;

    using Engine = Machine<GroupSession, State, Event>;
    static const Engine::Table TABLE;

    FocusCore& GetCore() const override
    {
        return m_core;
    }

    const Scope& GetScope() const override
    {
        return m_scope;
    }

    void OnLegProgress(SessionLeg& leg, const SipMessage& response) override;
    void OnLegAnswered(SessionLeg& leg, const SipMessage& response) override;
    void OnLegFailed(SessionLeg& leg, const SipMessage& response) override;
    void OnLegConfirmed(SessionLeg& leg) override;
    void OnLegGone(SessionLeg& leg, const SipMessage& cause) override;

    void OnLegChange(SessionLeg& leg, SipResponder request) override;

    // The group's priority
    void OnPriorityChanged() override;
    bool Inform(const UserProfile& user, const Change& change) override;
    bool IsTalking(const std::string& user) const override;

    bool TakesLateEntry() const override;
    bool InviteLate(const std::string& name) override;
    /// Those who are in the call, or are being invited for the first time.
    size_t CountParticipants() const;

    // Guards
    bool IsChat() const;
    bool EndsWhenIdle() const;
    bool AwaitsRequired() const;
    bool NeedsNoAnswer() const;
    bool MayAnswerUnconfirmed() const;
    bool HasEnoughAnswers() const;
    bool HasAllRequired() const;
    bool HasAllRequiredAndEnough() const;
    bool CannotStart() const;
    bool MustAbandon() const;
    bool AbandonsAtTimeout() const;
    bool HasHeardFromAll() const;
    bool MustRelease() const;
    bool EndsWithInitiator() const;

    // Actions
    void StartTng1();
    void StopTng1();
    void AlertIfOnlyPeopleAreAwaited();
    void AnswerInitiator();
    void AnswerUnconfirmed();
    void RefuseInitiator();
    void AbandonWithLastResponse();
    void Abandon();
    void Release();

    void EndReprieve();
    void ChooseMembers();
    void InviteWaitingMembers(const PriorityNews& news = {});
    void Invite(const UserProfile& user, PriorityNews news);
    SessionLeg& AddLeg(const UserProfile& user);
    void RemoveLeg(const UserProfile& user);
    void CountIn(const UserProfile& user);
    void Accept(SipMessage content);

    FocusCore& m_core;
    const GroupDocument& m_group;
    GroupEmergency& m_emergency;
    Scope m_scope;
    std::function<void()> m_onReleased;
    std::string m_identity;
    Engine m_machine;
    ProtocolTimer m_tng1;
    ProtocolTimer m_tng3;
    FloorServer m_floor;
    std::map<std::string, SessionLeg> m_legs; ///< By user
    SessionLeg* m_initiator = nullptr;        ///< Null once the initiator has left
    Briefings m_briefings{*this, m_group, m_emergency};
    McpttInfo m_info;                        ///< Of the initiator's INVITE
    std::list<const UserProfile*> m_waiting; ///< Affiliated, but not invited for lack of room
    LateEntry m_lateEntry{m_scope, *this};
    /// Runs while a call that a failure has left with one member waits for another.
    ProtocolTimer m_reprieve{m_scope, "Reprieve", [this] { EndReprieve(); }};

    /// After the legs, so that its last NOTIFYs go before their BYEs.
    ConferenceRoster m_roster{*this, m_group};

    // The set-up
    Names m_unanswered;      ///< Invited, and not in the call
    Names m_missingRequired; ///< Those of them who are required
    Names m_automatic;       ///< Invited, and not yet known to ring or to have failed
    Names m_answered;
    SipMessage m_warnings; ///< Of the members' answers
    bool m_startedTng1 = false;
    bool m_unconfirmedAnswer = false; ///< A participating function has answered for its client
    bool m_requiredFailed = false;
    bool m_alerted = false;
    bool m_informInitiator = false; ///< The INFO of clause 6.3.3.3 is due after the ACK
    Rejection m_lastFailure{480};
};

} // namespace ns3::mcptt

#endif // MCPTT_GROUP_SESSION_H
