// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_BRIEFINGS_H
#define MCPTT_BRIEFINGS_H

#include "ns3/mcptt-group-emergency.h"
#include "ns3/mcptt-session-leg.h"

#include <map>

namespace ns3::mcptt
{

/// Keeps each participant's view of a group's priority right, during one call.
class Briefings
{
  public:
    using Change = GroupEmergency::Change;

    Briefings(const LegOwner& session, const GroupDocument& group, GroupEmergency& emergency);

    /// Applies a user's acceptable INVITE or re-INVITE to the group. Follow with Spread().
    Change TakeRequest(const UserProfile& user, const SipMessage& request, const McpttInfo& info);
    /// Applies, answers and spreads an acceptable re-INVITE.
    void AcceptChange(SessionLeg& leg, SipResponder& request, const McpttInfo& info);
    void WarnOfVerdict(const UserProfile& user, SipMessage& response) const;
    /// Sends what is due once the leg is established or its request has been answered.
    void FollowUp(SessionLeg& leg);
    /// Sends a re-INVITE; or returns false, and sends it when the leg can take it.
    bool Inform(SessionLeg& leg, const Change& change);
    /// Call it as a user's leg goes.
    void Debrief(const UserProfile& user);
    void DebriefAll();

  private:
    /// What is due to one participant.
    struct Briefing
    {
        bool reinviting = false;
        bool stale = false;    ///< It has changed since the last INVITE or re-INVITE
        bool corrects = false; ///< The user's Resource-Priority was wrong
        std::optional<McpttInfo> verdict;
        Time unsureUntil; ///< When the answer to the user's own request has surely arrived
    };

    void Reinvite(SessionLeg& leg, const PriorityNews& news);

    const LegOwner& m_session;
    const GroupDocument& m_group;
    GroupEmergency& m_emergency;
    std::map<std::string, Briefing> m_briefings; ///< Only of those with whom there was an exchange
};

} // namespace ns3::mcptt

#endif // MCPTT_BRIEFINGS_H
