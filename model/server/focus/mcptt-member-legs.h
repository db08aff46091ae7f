// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_MEMBER_LEGS_H
#define MCPTT_MEMBER_LEGS_H

#include "ns3/mcptt-briefings.h"

namespace ns3::mcptt
{

/**
 * The legs from one call to the members of one group. It invites members, takes their own INVITEs,
 * keeps their number within the group's limit, tells them of the priority, and brings back those
 * whom a failure or the limit has kept out.
 *
 * It does not know whether its function is controlling or non-controlling. All that differs between
 * the two is behind Owner.
 */
class MemberLegs : private LateEntry::Call
{
  public:
    /// The call that the legs belong to.
    class Owner : public LegOwner
    {
      public:
        using LegOwner::LegOwner;

        /// Opens the member's ports at the floor control server, or at the relay to it.
        virtual std::unique_ptr<LegMedia> NewMedia(const UserProfile& user) = 0;
        /// Whether the call's set-up has gone far enough for late entry.
        virtual bool IsOpenToLateEntry() const = 0;
        /// Calls MemberLegs::Invite() with what an invitation says of the call.
        virtual void Invite(const UserProfile& user, const PriorityNews& news) = 0;
    };

    /// `group` is the one whose members these are: in a temporary group's call, the constituent.
    MemberLegs(Owner& owner, const GroupDocument& group, GroupEmergency& emergency);

    /// Stops late entry, and closes every leg.
    void Close();

    /// These two add a leg for a member who has none.
    void Invite(const UserProfile& user, const PriorityNews& news, McpttInfo body);
    SessionLeg& Take(const UserProfile& user, CallRequest request);
    /// Closes and retires the member's leg, if there is one.
    void Remove(const UserProfile& user);
    /// Ends every leg's SIP session with this content.
    void EndAll(const SipMessage& content);
    /// Reports that the member no longer belongs in the call. Returns the member's leg, or null.
    SessionLeg* NoteDeaffiliation(const UserProfile& user);

    SessionLeg* Find(const UserProfile& user);

    /// Whether the member is in the call, or is being invited to it.
    bool Has(const UserProfile& user) const
    {
        return m_legs.count(user.name) != 0;
    }

    size_t Count() const
    {
        return m_legs.size();
    }

    /// Leaves out the invitations of late entry, which must not keep a call alive.
    size_t CountParticipants() const;
    bool AllRing() const;
    bool IsTalking(const std::string& user) const;

    /// Whether <on-network-max-participant-count> allows one more leg.
    bool HasRoom() const;
    /// Refuses the member's INVITE if there is no room. The member is invited when there is.
    bool RefusesAsFull(SipResponder& invite, const UserProfile& user);
    /// Invites those at once who wait after a failure, and are reached through a function that a
    /// ReturnNotices has named.
    void OnFunctionBack(std::optional<uint32_t> function);

    /// Gives floor control each member's own priority.
    void UpdatePriorities();
    /// Tells a member by re-INVITE. Returns false if the member needs a MESSAGE.
    bool Inform(const UserProfile& user, const PriorityChange& change);

    Briefings& GetBriefings()
    {
        return m_briefings;
    }

    LateEntry& GetLateEntry()
    {
        return m_lateEntry;
    }

  private:
    bool TakesLateEntry() const override;
    bool InviteLate(const std::string& name) override;
    SessionLeg& Add(const UserProfile& user);

    Owner& m_owner;
    const GroupDocument& m_group;
    GroupEmergency& m_emergency;
    std::map<std::string, SessionLeg> m_legs; ///< By user
    Briefings m_briefings;
    LateEntry m_lateEntry;
};

} // namespace ns3::mcptt

#endif // MCPTT_MEMBER_LEGS_H
