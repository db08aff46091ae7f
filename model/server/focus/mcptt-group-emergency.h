// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_GROUP_EMERGENCY_H
#define MCPTT_GROUP_EMERGENCY_H

#include "ns3/mcptt-machine.h"
#include "ns3/mcptt-priority-announcer.h"
#include "ns3/mcptt-protocol-timer.h"

namespace ns3::mcptt
{

/// The in-progress emergency and imminent peril states of one group, and its alerts (TS 24.379
/// clauses 10.1.1.4.7, 10.1.1.4.8 and 12.1.3). They outlast calls. The methods that change them
/// return the change, which the caller then gives to the announcer.
class GroupEmergency
{
  public:
    /// The group's ongoing call.
    class Call : public PriorityAnnouncer::Call
    {
      public:
        /// The priority of the group, or of one of its users, has changed.
        virtual void OnPriorityChanged() = 0;
        virtual bool IsTalking(const std::string& user) const = 0;

        /// Whether a user in emergency talks who has asked for privacy, and is not this user.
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

    void SetCall(Call& call, CallId label);
    void ForgetCall(const Call& call);

    const PriorityAnnouncer& GetAnnouncer() const
    {
        return m_announcer;
    }

    Priority GetPriority() const;
    /// The priority that the user has through an emergency or imminent peril of the user's own.
    Priority GetPriorityOf(const UserProfile& user) const;
    /// The state as it stands, with all its indications.
    PriorityNews Describe() const;
    /// The content of an invitation, with what is in progress (clause 10.1.1.4.1.1, steps 6 and 7).
    SipMessage InvitationWith(PriorityNews news, McpttInfo body) const;
    /// The content of a re-INVITE (clauses 6.3.3.1.6, 6.3.3.1.10 and 6.3.3.1.15).
    SipMessage ReinviteWith(const PriorityNews& news) const;
    /// Tells a member who has just become affiliated of what is in progress.
    void Greet(const UserProfile& user) const;
    /// Stops a call's TNG3 in an emergency, and otherwise has it run (clause 6.3.3.5.2).
    void SuperviseDuration(ProtocolTimer& tng3) const;

    /// Whether an INVITE is an authorised request for an emergency or imminent peril call.
    bool Authorises(const UserProfile& user, const McpttInfo& info) const;
    bool MayAlert(const UserProfile& user) const;
    /// Answers an INVITE or re-INVITE whose indications or Resource-Priority are not acceptable.
    bool Refuses(SipResponder& responder, const UserProfile& user, const McpttInfo& info) const;
    /// Acts on an INVITE or re-INVITE that is acceptable.
    PriorityChange Apply(const UserProfile& user, const SipMessage& request, const McpttInfo& info);
    /// These two act on an authorised MESSAGE. With `emergency`, it ends the group's emergency.
    PriorityChange ApplyAlert(const UserProfile& user,
                              const SipMessage& request,
                              const McpttInfo& info);
    PriorityChange ApplyCancellation(const UserProfile& user,
                                     const McpttInfo& info,
                                     bool emergency);

    /// Makes a copy follow what a message of the controlling function says.
    PriorityChange Adopt(const SipMessage& message, const McpttInfo& info);
    /// Calls Adopt(), and tells the members.
    void Relay(const SipMessage& message, const McpttInfo& info);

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

    void StartTng2();
    void ForgetEmergency();
    void ForgetPeril();

    PriorityChange BeginEmergency(const UserProfile& user,
                                  const SipMessage& request,
                                  const McpttInfo& info);
    PriorityChange ChangePeril(const UserProfile& user, const McpttInfo& info);
    PriorityChange Cancel(const UserProfile& user, const McpttInfo& info, bool emergency);
    void Expire();
    void NoteChange() const;

    FocusCore& m_core;
    const GroupDocument& m_group;
    Scope m_scope;
    PriorityAnnouncer m_announcer;
    const bool m_isCopy; ///< TNG2 then runs at the controlling function
    Call* m_call = nullptr;
    Engine m_emergency;
    Engine m_peril;
    ProtocolTimer m_tng2;
    Names m_inEmergency;
    Names m_inPeril;
    Names m_alerts; ///< The users whose alerts are outstanding
};

} // namespace ns3::mcptt

#endif // MCPTT_GROUP_EMERGENCY_H
