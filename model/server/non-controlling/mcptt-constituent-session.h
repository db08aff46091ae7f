// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CONSTITUENT_SESSION_H
#define MCPTT_CONSTITUENT_SESSION_H

#include "ns3/mcptt-floor-relay.h"
#include "ns3/mcptt-member-legs.h"

#include <list>

namespace ns3::mcptt
{

/// One constituent's part in a call of its temporary group, at the non-controlling function
/// (TS 24.379 clause 10.1.1.5): a session with the controlling function, and one with each member.
class ConstituentSession : public MemberLegs::Owner, private GroupEmergency::Call
{
  public:
    /// What outlasts a session, since the call of the temporary group may go on without it.
    struct Memory
    {
        std::string call;     ///< The controlling function's session identity
        Names leavers;        ///< Who stays away from that call by choice
        bool outside = false; ///< The constituent has left it, or refused it, for lack of members
    };

    ConstituentSession(FocusCore& core,
                       const GroupDocument& temporary,
                       const GroupDocument& constituent,
                       GroupEmergency& emergency,
                       Memory& memory,
                       const CallRequest& request,
                       std::function<void()> onReleased);

    void Close() override;

    /// Takes the controlling function's INVITE (clause 10.1.1.5.2.2).
    void Receive(CallRequest request);
    /// Takes a member's INVITE that has passed its checks (clauses 10.1.1.5.5 and 10.1.1.5.3.1).
    void Admit(const UserProfile& user, CallRequest request, const Warning& warning);
    /// Invites a new member (late call entry, clause 10.1.1.5.3.2), or removes one who has gone.
    void OnAffiliation(const UserProfile& user, bool affiliated);
    /// Releases the session, because the controlling function has gone on to another call.
    void Abandon();

    /// Whether it is, or is about to be, a part of this session of the controlling function.
    bool BelongsTo(std::string_view session) const;
    /// Refuses the member's INVITE if there is no room. The member is invited when there is.
    bool RefusesAsFull(SipResponder& invite, const UserProfile& user);

    MemberLegs& GetMembers()
    {
        return m_members;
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
    using Engine = Machine<ConstituentSession, State, Event, SipMessage>;
    static const Engine::Table TABLE;

    std::unique_ptr<LegMedia> NewMedia(const UserProfile& user) override;
    bool IsOpenToLateEntry() const override;
    void Invite(const UserProfile& user, const PriorityNews& news) override;
    void OnLegProgress(SessionLeg& leg, const SipMessage& response) override;
    void OnLegAnswered(SessionLeg& leg, const SipMessage& response) override;
    void OnLegFailed(SessionLeg& leg, const SipMessage& response) override;
    void OnLegGone(SessionLeg& leg, const SipMessage& cause) override;
    void OnLegChange(SessionLeg& leg, SipResponder request) override;

    void OnPriorityChanged() override;
    bool Inform(const UserProfile& user, const PriorityChange& change) override;
    bool IsTalking(const std::string& user) const override;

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
    /// Answers the member, if it is still there. The caller spreads the change.
    PriorityChange Accept(const Entry& entry, LegMedia::Role role, SipMessage content);
    void InviteMembers(const PriorityNews& news);
    void RemoveLeg(const UserProfile& user);

    const GroupDocument& m_temporary;
    const GroupDocument& m_constituent;
    GroupEmergency& m_emergency;
    Memory& m_memory;
    McpttInfo m_info; ///< What invitations say of the call
    Engine m_machine;
    FloorRelay m_floor;
    SdpWriter m_sdp;
    MediaDescription m_focusOffer;
    std::unique_ptr<SipInviteSession> m_focus;
    MemberLegs m_members{*this, m_constituent, m_emergency};
    std::map<std::string, EntryPtr> m_entries; ///< By user
    std::list<EntryPtr> m_waiting;             ///< Those of them that wait for the call itself
    const UserProfile* m_initiator = nullptr;  ///< Null unless the call began here
    bool m_alerted = false;                ///< The controlling function has been sent its one 183
    std::optional<uint16_t> m_bestFailure; ///< The status to pass on if no member answers
};

} // namespace ns3::mcptt

#endif // MCPTT_CONSTITUENT_SESSION_H
