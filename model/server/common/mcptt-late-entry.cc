// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-late-entry.h"

#include "ns3/mcptt-sip-conventions.h"
#include "ns3/mcptt-sip-invite-session.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttLateEntry");

Absence
Absence::Of(const SipMessage& cause)
{
    const uint16_t status = cause.GetStatus();
    if (status == 408 || status / 100 == 5 || cause.Has("Retry-After") ||
        HasWarning(cause, warning::NO_SERVICE_SETTINGS) ||
        SipEndedByFailure(SipEndReason::BYE, cause))
    {
        return {FAILURE, Seconds(cause.GetNumber("Retry-After").value_or(0))};
    }
    // A client that may hide why it refuses sends a bare 480 (clause 10.1.1.2.1.2, step 2).
    const bool busy = status == 486 || (status == 480 && !cause.Has("Warning")) ||
                      cause.GetParameter("Reason", "cause") == "486";
    return {busy ? BUSY : CHOICE};
}

LateEntry::LateEntry(const Scope& scope, Call& call)
    : m_scope(scope),
      m_call(call),
      m_timer(scope, TimerId::LateEntry, [this] { InviteNext(); })
{
}

void
LateEntry::NoteAbsence(const std::string& name, const Absence& absence)
{
    const Time& first = m_scope.Get(TimerId::LateEntry);
    if (absence.kind == Absence::CHOICE || first.IsZero())
    {
        Forget(name);
        return;
    }
    m_inviting.erase(name);
    Time& backOff = m_absentees[name].backOff;
    if (absence.kind == Absence::BUSY)
    {
        Schedule(name, std::nullopt);
        return;
    }
    backOff = Max(first, Min(backOff + backOff, m_scope.Get(TimerId::LongestRetry)));
    const Time wait = Seconds(backOff.GetSeconds() * (1 + m_scope.RandomFraction()) / 2);
    m_absentees[name].earliest = Simulator::Now() + absence.retryAfter;
    Schedule(name, m_absentees[name].earliest + wait);
}

void
LateEntry::AwaitRoom(const std::string& name)
{
    if (!m_scope.Get(TimerId::LateEntry).IsZero() && !m_absentees[name].due)
    {
        Schedule(name, Simulator::Now());
    }
}

void
LateEntry::Forget(const std::string& name)
{
    if (m_absentees.count(name) != 0)
    {
        Schedule(name, std::nullopt);
        m_absentees.erase(name);
        m_inviting.erase(name);
    }
}

void
LateEntry::OnRoom()
{
    if (m_queue.empty() || !m_call.TakesLateEntry())
    {
        m_timer.Stop();
        return;
    }
    m_timer.Start(Max(Max(m_queue.begin()->first, m_notBefore) - Simulator::Now(), Time()));
}

void
LateEntry::Hurry(const std::string& name)
{
    const auto found = m_absentees.find(name);
    if (found != m_absentees.end() && !IsInviting(name))
    {
        const Time soonest = Max(found->second.earliest, Simulator::Now());
        Schedule(name, Min(found->second.due.value_or(Time::Max()), soonest));
    }
}

void
LateEntry::HurryFailed(const std::function<bool(const std::string& name)>& condition)
{
    for (const auto& [name, absentee] : m_absentees)
    {
        if (absentee.due && condition(name))
        {
            Hurry(name);
        }
    }
}

void
LateEntry::Schedule(const std::string& name, std::optional<Time> due)
{
    if (const auto former = std::exchange(m_absentees.at(name).due, due))
    {
        m_queue.erase({*former, name});
    }
    if (due)
    {
        m_queue.emplace(*due, name);
    }
    OnRoom();
}

void
LateEntry::InviteNext()
{
    if (!m_call.TakesLateEntry())
    {
        return;
    }
    NS_ASSERT(!m_queue.empty());
    const std::string name = m_queue.begin()->second;
    if (!m_call.InviteLate(name))
    {
        Forget(name);
        return;
    }
    NS_LOG_INFO("Has invited " << name << " into an ongoing call");
    m_notBefore = Simulator::Now() + m_scope.Get(TimerId::LateEntrySpacing);
    m_inviting.insert(name);
    Schedule(name, std::nullopt);
}

} // namespace ns3::mcptt
