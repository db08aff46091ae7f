// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_GROUP_SESSION_H
#define MCPTT_GROUP_SESSION_H

#include "ns3/mcptt-conference-roster.h"
#include "ns3/mcptt-member-legs.h"

#include <list>

namespace ns3::mcptt
{

/// One group call at its controlling function (TS 24.379 clauses 10.1.1.4 and 10.1.2.4): whom to
/// invite, when to answer the initiator, and when to release.
class GroupSession : public MemberLegs::Owner, private GroupEmergency::Call
{
  public:
    GroupSession(FocusCore& core,
                 const GroupDocument& group,
                 GroupEmergency& emergency,
                 const CallRequest& request,
                 std::function<void()> onReleased);

    void Close() override;

    /// These two take an INVITE that has passed its checks. `warning` goes into the 200 (OK).
    void Start(const UserProfile& initiator, CallRequest request);
    void Join(const UserProfile& user, CallRequest request, const Warning& warning);
    /// Invites the new member (late call entry, clause 10.1.1.4.6).
    void OnAffiliated(const UserProfile& user);
    /// Removes the member from the call (clause 10.1.1.4.4.3).
    void OnDeaffiliated(const UserProfile& user);

    bool IsBroadcast() const
    {
        return m_info.broadcast == true && !m_group.chat;
    }

    MemberLegs& GetMembers()
    {
        return m_members;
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

    using Engine = Machine<GroupSession, State, Event>;
    static const Engine::Table TABLE;

    std::unique_ptr<LegMedia> NewMedia(const UserProfile& user) override;
    bool IsOpenToLateEntry() const override;
    void Invite(const UserProfile& user, const PriorityNews& news) override;
    void OnLegProgress(SessionLeg& leg, const SipMessage& response) override;
    void OnLegAnswered(SessionLeg& leg, const SipMessage& response) override;
    void OnLegFailed(SessionLeg& leg, const SipMessage& response) override;
    void OnLegConfirmed(SessionLeg& leg) override;
    void OnLegGone(SessionLeg& leg, const SipMessage& cause) override;
    void OnLegChange(SessionLeg& leg, SipResponder request) override;

    // The group's priority
    void OnPriorityChanged() override;
    bool Inform(const UserProfile& user, const PriorityChange& change) override;
    bool IsTalking(const std::string& user) const override;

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
    void RemoveLeg(const UserProfile& user);
    void CountIn(const SessionLeg& leg);
    void Accept(SipMessage content);

    const GroupDocument& m_group;
    GroupEmergency& m_emergency;
    Engine m_machine;
    ProtocolTimer m_tng1;
    ProtocolTimer m_tng3;
    FloorServer m_floor;
    MemberLegs m_members{*this, m_group, m_emergency};
    ConferenceRoster m_roster{*this, m_group};
    SessionLeg* m_initiator = nullptr;       ///< Null once the initiator has left
    McpttInfo m_info;                        ///< The body of the initiator's INVITE
    std::list<const UserProfile*> m_waiting; ///< Affiliated, but not invited for lack of room
    /// Runs while a call that a failure has left with one member waits for another.
    ProtocolTimer m_reprieve{m_scope, "Reprieve", [this] { EndReprieve(); }};

    // What the members have answered so far. The guards decide on it.
    Names m_unanswered;      ///< Invited, and not in the call
    Names m_missingRequired; ///< Those of them who are required
    Names m_automatic;       ///< Invited, and not yet known to ring or to have failed
    Names m_answered;        ///< In the call before the initiator was answered
    SipMessage m_warnings;   ///< The Warning fields of their answers
    bool m_startedTng1 = false;
    bool m_unconfirmedAnswer = false; ///< A participating function has answered for its client
    bool m_requiredFailed = false;
    bool m_alerted = false;         ///< The initiator has been sent its one 183
    bool m_informInitiator = false; ///< The INFO of clause 6.3.3.3 is due after the ACK
    Rejection m_lastFailure{480};
};

} // namespace ns3::mcptt

#endif // MCPTT_GROUP_SESSION_H
