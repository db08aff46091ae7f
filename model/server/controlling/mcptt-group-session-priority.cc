// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-focus-core.h"
#include "ns3/mcptt-group-session.h"

// How a group session follows its group's priority.

namespace ns3::mcptt
{

/// Clause 6.3.3.5.2.
void
GroupSession::OnPriorityChanged()
{
    m_floor.SetPriority(m_emergency.GetPriority());
    for (auto& [name, leg] : m_legs)
    {
        leg.SetPriority(m_emergency.GetPriorityOf(leg.GetUser()));
    }
    m_emergency.SuperviseDuration(m_tng3);
}

bool
GroupSession::Inform(const UserProfile& user, const Change& change)
{
    const auto leg = m_legs.find(user.name);
    if (leg == m_legs.end())
    {
        const bool invites = m_group.chat && change.kind == Change::RAISED && HasRoomFor(user);
        if (invites) // Clause 6.3.3.1.7
        {
            Invite(user, change);
        }
        return invites;
    }
    if (m_machine.In(State::IDLE) || change.kind == Change::NOTICE)
    {
        return m_machine.In(State::IDLE); // The invitation has just said it all.
    }
    return m_briefings.Inform(leg->second, change);
}

bool
GroupSession::IsTalking(const std::string& user) const
{
    const auto leg = m_legs.find(user);
    return leg != m_legs.end() && leg->second.HoldsFloor();
}

/// Clauses 10.1.1.4.7 and 10.1.2.4.1.2.
void
GroupSession::OnLegChange(SessionLeg& leg, SipResponder request)
{
    const UserProfile& user = leg.GetUser();
    const McpttInfo info = InfoOf(request.GetRequest()).value_or(McpttInfo());
    if (!m_emergency.Refuses(request, user, info))
    {
        m_briefings.AcceptChange(leg, request, info);
    }
}

} // namespace ns3::mcptt
