// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-member-legs.h"

#include "ns3/mcptt-admission.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttMemberLegs");

MemberLegs::MemberLegs(Owner& owner, const GroupDocument& group, GroupEmergency& emergency)
    : m_owner(owner),
      m_group(group),
      m_emergency(emergency),
      m_briefings(owner, emergency),
      m_lateEntry(owner.GetScope(), *this)
{
}

void
MemberLegs::Close()
{
    m_lateEntry.Close();
    CloseAll(m_legs);
}

/// TS 24.379 clauses 10.1.1.4.1.1, 6.3.3.1.7 and 6.3.4.1.2.
void
MemberLegs::Invite(const UserProfile& user, const PriorityNews& news, McpttInfo body)
{
    body.requestUri = user.id;
    Add(user).Invite(m_emergency.InvitationWith(news, std::move(body)),
                     m_owner.GetScope().Get(TimerId::NoAnswer));
}

SessionLeg&
MemberLegs::Take(const UserProfile& user, CallRequest request)
{
    SessionLeg& leg = Add(user);
    leg.Take(std::move(request));
    return leg;
}

void
MemberLegs::Remove(const UserProfile& user)
{
    CloseAndRetire(m_legs, user.name);
    m_briefings.Debrief(user);
}

void
MemberLegs::EndAll(const SipMessage& content)
{
    for (auto& [name, leg] : m_legs)
    {
        leg.End(content);
    }
}

SessionLeg*
MemberLegs::NoteDeaffiliation(const UserProfile& user)
{
    const Scope& scope = m_owner.GetScope();
    m_lateEntry.Forget(user.name);
    scope.Report(ParticipantRecord{scope.GetCall(), user.name, ParticipantRecord::LEFT});
    return Find(user);
}

SessionLeg*
MemberLegs::Find(const UserProfile& user)
{
    const auto found = m_legs.find(user.name);
    return found == m_legs.end() ? nullptr : &found->second;
}

size_t
MemberLegs::CountParticipants() const
{
    NS_ASSERT_MSG(m_lateEntry.CountInviting() <= m_legs.size(), "each invitation has a leg");
    return m_legs.size() - m_lateEntry.CountInviting();
}

bool
MemberLegs::AllRing() const
{
    return std::all_of(m_legs.begin(), m_legs.end(), [](const auto& leg) {
        return leg.second.IsRinging();
    });
}

bool
MemberLegs::IsTalking(const std::string& user) const
{
    const auto leg = m_legs.find(user);
    return leg != m_legs.end() && leg->second.HoldsFloor();
}

bool
MemberLegs::HasRoom() const
{
    return m_legs.size() < m_group.maxParticipants;
}

bool
MemberLegs::RefusesAsFull(SipResponder& invite, const UserProfile& user)
{
    const bool full = !HasRoom() && !Has(user);
    if (Refuses(invite, {{full, {486, warning::TOO_MANY_PARTICIPANTS}}}))
    {
        NS_LOG_INFO("the call of " << m_group.name << " has no room for " << user.name);
        m_lateEntry.AwaitRoom(user.name);
    }
    return full;
}

void
MemberLegs::OnFunctionBack(std::optional<uint32_t> function)
{
    const Directory& directory = m_owner.GetCore().GetDirectory();
    m_lateEntry.HurryFailed([&](const std::string& member) {
        const System& home = *directory.FindSystem(directory.FindUser(UserId(member))->home);
        return !function || m_owner.GetCore().GetResolver().IsAt(home.participatingId, *function);
    });
}

void
MemberLegs::UpdatePriorities()
{
    for (auto& [name, leg] : m_legs)
    {
        leg.SetPriority(m_emergency.GetPriorityOf(leg.GetUser()));
    }
}

bool
MemberLegs::Inform(const UserProfile& user, const PriorityChange& change)
{
    SessionLeg* leg = Find(user);
    return leg && change.kind != PriorityChange::NOTICE && m_briefings.Inform(*leg, change);
}

bool
MemberLegs::TakesLateEntry() const
{
    return m_owner.IsOpenToLateEntry() && HasRoom();
}

bool
MemberLegs::InviteLate(const std::string& name)
{
    const UserProfile& user = *m_owner.GetCore().GetDirectory().FindUser(UserId(name));
    const bool wanted = !Has(user) && m_emergency.GetAnnouncer().Serves(user);
    if (wanted)
    {
        NS_LOG_INFO("late entry of " << name << " into the call of " << m_group.name);
        m_owner.Invite(user, {});
    }
    return wanted;
}

SessionLeg&
MemberLegs::Add(const UserProfile& user)
{
    NS_ASSERT_MSG(!Has(user), "a member has only one leg");
    SessionLeg& leg =
        m_legs.try_emplace(user.name, m_owner, user, m_owner.NewMedia(user)).first->second;
    leg.SetPriority(m_emergency.GetPriorityOf(user));
    return leg;
}

} // namespace ns3::mcptt
