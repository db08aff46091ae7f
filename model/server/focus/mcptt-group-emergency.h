// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_GROUP_EMERGENCY_H
#define MCPTT_GROUP_EMERGENCY_H

#include "ns3/mcptt-machine.h"
#include "ns3/mcptt-priority-news.h"
#include "ns3/mcptt-protocol-timer.h"

namespace ns3::mcptt
{

class FocusCore;
struct Focus;

/// The in-progress emergency and imminent peril states of one group, and its alerts, at the
/// controlling function (TS 24.379 clauses 10.1.1.4.7, 10.1.1.4.8 and 12.1.3). They outlast calls.
class GroupEmergency
{
  public:
    struct Change : PriorityNews
    {
        enum Kind : uint8_t
        {
            NOTHING,
            NOTICE, ///< The priority stays, so all are told by MESSAGE
            RAISED,
            LOWERED,
        };

        Kind kind = NOTHING;
    };

    /// The group's ongoing call.
    class Call
    {
      public:
        virtual ~Call() = default;
        /// The priority of the group, or of one of its users, has changed.
        virtual void OnPriorityChanged() = 0;
        /// Tells a member by INVITE or re-INVITE. False if the member needs a MESSAGE.
        virtual bool Inform(const UserProfile& user, const Change& change) = 0;

        /// The same for a constituent of a temporary group.
        virtual bool InformConstituent(const GroupDocument& /* constituent */,
                                       const Change& /* change */)
        {
            return false;
        }

        virtual bool IsTalking(const std::string& user) const = 0;

        /// Whether someone in emergency talks who cannot be named here, and is not this user.
        virtual bool HasAnonymousEmergencyTalker(const UserProfile& /* except */) const
        {
            return false;
        }
    };

    /// With `constituent`, it is a non-controlling function's copy of a temporary group's states,
    /// for the members of that constituent.
    GroupEmergency(FocusCore& core,
                   const GroupDocument& group,
                   const GroupDocument* constituent = nullptr);

    /// Null when the call ends.
    void SetCall(Call* call, CallId label);

    Priority GetPriority() const;
    /// The user's own emergency or imminent peril.
    Priority GetPriorityOf(const UserProfile& user) const;
    /// The state as it stands, with all its indications.
    PriorityNews Describe() const;

    /// Adds what an invitation says of the state (clause 10.1.1.4.1.1, steps 6 and 7).
    void AddInProgress(PriorityNews& news) const;
    /// Stops a call's TNG3 in an emergency, and otherwise has it run (clause 6.3.3.5.2).
    void SuperviseDuration(ProtocolTimer& tng3) const;
    /// Whether the user is affiliated here, and is not served through another constituent.
    bool Serves(const UserProfile& user) const;

    /// Whether an INVITE is an authorised request for an emergency or imminent peril call.
    bool Authorises(const UserProfile& user, const McpttInfo& info) const;
    /// Answers an INVITE or re-INVITE whose indications or Resource-Priority are not acceptable.
    bool Refuses(SipResponder& responder, const UserProfile& user, const McpttInfo& info) const;
    /// For one that is acceptable. Follow with Spread().
    Change Apply(const UserProfile& user, const SipMessage& request, const McpttInfo& info);
    /// Tells all affiliated members but one.
    void Spread(const Change& change, const UserProfile* except);
    /// A MESSAGE to one member (clause 6.3.3.1.11).
    void Tell(const UserProfile& user, const PriorityNews& news, McpttInfo body = {}) const;
    /// Tells a member who has just become affiliated of what is in progress.
    void Greet(const UserProfile& user) const;

    // A temporary group at its controlling function
    void SpreadToConstituents(const Change& change, const GroupDocument* except);
    void Tell(const GroupDocument& constituent, const PriorityNews& news) const;

    // A copy
    /// Follows what a message of the controlling function says.
    Change Adopt(const SipMessage& message, const McpttInfo& info);
    /// Adopt(), and tells the members.
    void Relay(const SipMessage& message, const McpttInfo& info);

    /// A member's MESSAGE.
    void OnMessage(SipResponder message, const UserProfile& user, const McpttInfo& info);

  private:
    enum State : uint8_t
    {
        OFF,
        IN_PROGRESS,
    };

    enum Event : uint8_t
    {
        ACCEPTED,
        CANCELLED,
        OVERRIDDEN_OR_EXPIRED,
    };

    using Engine = Machine<GroupEmergency, State, Event>;
    static const Engine::Table EMERGENCY_TABLE;
    static const Engine::Table PERIL_TABLE;

    void SendNews(const Focus& to, const PriorityNews& news, McpttInfo body) const;
    void StartTng2();
    void ForgetEmergency();
    void ForgetPeril();

    bool MayAlert(const UserProfile& user) const;
    Change BeginEmergency(const UserProfile& user,
                          const SipMessage& request,
                          const McpttInfo& info);
    Change ChangePeril(const UserProfile& user, const McpttInfo& info);
    Change Cancel(const UserProfile& user, const McpttInfo& info, bool emergency);
    void OnAlert(SipResponder& message, const UserProfile& user, const McpttInfo& info);
    void OnCancellation(SipResponder& message, const UserProfile& user, const McpttInfo& info);
    void Expire();
    void NoteChange() const;

    FocusCore& m_core;
    const GroupDocument& m_group;
    const GroupDocument* m_constituent;
    Scope m_scope;
    Call* m_call = nullptr;
    Engine m_emergency;
    Engine m_peril;
    ProtocolTimer m_tng2;
    Names m_inEmergency;
    Names m_inPeril;
    Names m_alerts; ///< Whose are outstanding
};

} // namespace ns3::mcptt

#endif // MCPTT_GROUP_EMERGENCY_H
