// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_BRIEFINGS_H
#define MCPTT_BRIEFINGS_H

#include "ns3/mcptt-group-emergency.h"
#include "ns3/mcptt-session-leg.h"

#include <map>

namespace ns3::mcptt
{

/// Tells the members who are in one call of the group's priority, by re-INVITE, UPDATE or INFO. A
/// leg takes one exchange at a time, so it remembers what each member has yet to be told.
class Briefings
{
  public:
    Briefings(const FocusSession& session, GroupEmergency& emergency);

    /// Applies a user's acceptable INVITE or re-INVITE to the group. The caller spreads the change.
    PriorityChange TakeRequest(const UserProfile& user,
                               const SipMessage& request,
                               const McpttInfo& info);
    /// Applies, answers and spreads an acceptable re-INVITE.
    void AcceptChange(SessionLeg& leg, SipResponder& request, const McpttInfo& info);
    /// Accepts the INVITE that TakeRequest() has applied. Call FollowUp() next.
    void Accept(SessionLeg& leg, LegMedia::Role role, SipMessage content) const;
    /// Sends what is due once the leg is established or its request has been answered.
    void FollowUp(SessionLeg& leg);
    /// Sends a re-INVITE; or returns false, and sends it when the leg can take it.
    bool Inform(SessionLeg& leg, const PriorityChange& change);
    /// Call it as a user's leg goes. A user who leaves in the middle of an exchange may not have
    /// learnt how it ended, and gets a MESSAGE.
    void Debrief(const UserProfile& user);
    void DebriefAll();

  private:
    /// What is due to one participant.
    struct Briefing
    {
        bool reinviting = false;
        bool stale = false;    ///< The priority has changed since the last INVITE or re-INVITE
        bool corrects = false; ///< The user's Resource-Priority was wrong
        std::optional<McpttInfo> verdict; ///< For an INFO that says what was refused
        Time unsureUntil; ///< When the answer to the user's own request has surely arrived
    };

    void WarnOfVerdict(const UserProfile& user, SipMessage& response) const;
    void Reinvite(SessionLeg& leg, const PriorityNews& news);

    const FocusSession& m_session;
    GroupEmergency& m_emergency;
    std::map<std::string, Briefing> m_briefings; ///< By user, from the first exchange on
};

} // namespace ns3::mcptt

#endif // MCPTT_BRIEFINGS_H
