// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CONSTITUENT_SESSION_H
#define MCPTT_CONSTITUENT_SESSION_H

#include "ns3/mcptt-briefings.h"
#include "ns3/mcptt-floor-relay.h"

#include <list>

namespace ns3::mcptt
{

/// One constituent's part in a call of its temporary group, at the non-controlling function
/// (TS 24.379 clause 10.1.1.5): a session with the controlling function, and one with each member.
class ConstituentSession : private LegOwner, private GroupEmergency::Call, private LateEntry::Call
{
  public:
    /// What outlasts a session, since the call of the temporary group may go on without it.
    struct Memory
    {
        std::string call;     ///< The controlling function's session identity
        Names leavers;        ///< Who stays away from that call by choice
        bool outside = false; ///< The constituent has left it, or refused it, for lack of members
    };

    /// `onReleased` must destroy the session.
    ConstituentSession(FocusCore& core,
                       const GroupDocument& temporary,
                       const GroupDocument& constituent,
                       GroupEmergency& emergency,
                       Memory& memory,
                       const CallRequest& request,
                       std::function<void()> onReleased);
    ~ConstituentSession() override;

    /// The controlling function's INVITE (clause 10.1.1.5.2.2).
    void Receive(CallRequest request);
    /// A member's INVITE that has passed its checks (clauses 10.1.1.5.5 and 10.1.1.5.3.1).
    void Admit(const UserProfile& user, CallRequest request, const Warning& warning);
    /// Late call entry (clause 10.1.1.5.3.2), or removal.
    void OnAffiliation(const UserProfile& user, bool affiliated);
    /// Its controlling function has gone on to another call.
    void Abandon();

    const std::string& GetIdentity() const override
    {
        return m_identity;
    }

    /// Whether it is, or is about to be, a part of this session of the controlling function.
    bool BelongsTo(std::string_view session) const;
    bool HasRoomFor(const UserProfile& user) const;
    /// Refuses the member's INVITE if there is no room. The member is invited when there is.
    bool RefusesAsFull(SipResponder& invite, const UserProfile& user);

    LateEntry& GetLateEntry()
    {
        return m_lateEntry;
    }

  private:
    enum class State : uint8_t
    {
        IDLE,
        CALLING,
        INVITING,
        ACTIVE,
        RELEASED,
    };

    enum class Event : uint8_t
    {
        MEMBER_INVITE,
        FOCUS_INVITE,
        FOCUS_ANSWERED,
        FOCUS_GONE,
        RINGING,
        MEMBER_IN,
        MEMBER_OUT,
    };

    /// A member's INVITE that has not been answered.
    struct Entry
    {
        const UserProfile* user;
        SipMessage request;
        McpttInfo info;
        Warning warning;
        bool wanted = true; ///< Its leg is still there
    };

    using EntryPtr = std::shared_ptr<Entry>;
    using Change = GroupEmergency::Change;
    using Engine = Machine<ConstituentSession, State, Event, SipMessage>;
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

    void OnPriorityChanged() override;
    bool Inform(const UserProfile& user, const Change& change) override;
    bool IsTalking(const std::string& user) const override;

    bool TakesLateEntry() const override;
    bool InviteLate(const std::string& name) override;

    // The session with the controlling function
    bool MustRelease() const;
    bool AwaitsOnlyPeople() const;
    void CallFocus();
    void AlertFocus();
    void AnswerFocus();
    void AnswerFocusAndEnter();
    void TakeAnswer(const SipMessage& response);
    void RefuseFocus();
    void LeaveFocus();
    void PassOnEnd(const SipMessage& cause);
    void Release();
    SipSessionCallbacks FocusCallbacks();
    SipMessage NewResponse(uint16_t status) const;
    /// What the controlling function is told of a member's request.
    SipMessage Forwarded(const SipMessage& request, McpttInfo info);
    void AskFocus(const SipMessage& request, const McpttInfo& info, SipResponseHandler onResponse);
    void OnFocusChange(SipResponder request);

    // The members
    void EnterWaiting();
    void Enter(const EntryPtr& entry);
    /// Answers the member, if it is still there. Follow with Spread().
    Change Accept(const Entry& entry, LegMedia::Role role, SipMessage content);
    void InviteMembers(const PriorityNews& news);
    void Invite(const UserProfile& user, PriorityNews news);
    SessionLeg& AddLeg(const UserProfile& user);
    void RemoveLeg(const UserProfile& user);

    FocusCore& m_core;
    const GroupDocument& m_temporary;
    const GroupDocument& m_constituent;
    GroupEmergency& m_emergency;
    Memory& m_memory;
    Scope m_scope;
    std::function<void()> m_onReleased;
    std::string m_identity;
    McpttInfo m_info; ///< What invitations say of the call
    Engine m_machine;
    FloorRelay m_floor;
    SdpWriter m_sdp;
    MediaDescription m_focusOffer;
    std::unique_ptr<SipInviteSession> m_focus;
    std::map<std::string, SessionLeg> m_legs; ///< By user
    Briefings m_briefings{*this, m_temporary, m_emergency};
    LateEntry m_lateEntry{m_scope, *this};
    std::map<std::string, EntryPtr> m_entries; ///< By user
    std::list<EntryPtr> m_waiting;             ///< Those of them that wait for the call itself
    const UserProfile* m_initiator = nullptr;  ///< If the call began here
    bool m_alerted = false;
    std::optional<uint16_t> m_bestFailure; ///< Of the members' final responses
};

} // namespace ns3::mcptt

#endif // MCPTT_CONSTITUENT_SESSION_H
