// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-switched-client.h"

#include "ns3/simulator.h"

#include <utility>

namespace ns3::mcptt
{

/// Application schedules the start here. That event waits for SwitchOn(), which takes its place.
void
SwitchedClient::DoInitialize()
{
    const Time wanted = std::exchange(m_startTime, Time::Max() / 2);
    Client::DoInitialize();
    m_startTime = wanted;
}

void
SwitchedClient::SwitchOn(Time usual)
{
    Initialize();
    const Time wait = (m_startTime.IsZero() ? usual : m_startTime) - Simulator::Now();
    if (wait.IsStrictlyPositive())
    {
        Simulator::Schedule(wait, &SwitchedClient::SwitchOn, this, usual);
        return;
    }
    if (!HasStopped())
    {
        m_startEvent.PeekEventImpl()->Invoke();
    }
    Simulator::Remove(m_startEvent);
}

bool
SwitchedClient::HasStopped() const
{
    return !m_stopTime.IsZero() && m_stopTime <= Simulator::Now();
}

bool
SwitchedClient::IsMeantToBeOff(const Time& settling) const
{
    return HasStopped() || (!m_startTime.IsZero() && Simulator::Now() - settling < m_startTime);
}

void
SwitchedClient::PressByScript(const std::string& group,
                              const Time& hold,
                              const GroupCallOptions& options)
{
    if (m_scriptedUntil <= Simulator::Now())
    {
        m_heldUntil.reset(); // Only a generated emergency can still be holding the button.
    }
    m_scriptedUntil = Max(m_scriptedUntil, Simulator::Now() + hold);
    HoldPtt(group, hold, options);
}

void
SwitchedClient::HoldPtt(const std::string& group, const Time& hold, const GroupCallOptions& options)
{
    EndHoldIfDue();
    ReleasePtt();
    m_heldUntil = Max(m_heldUntil.value_or(Time()), Simulator::Now() + hold);
    if (!IsPttPressed() || (!group.empty() && group != m_heldFor))
    {
        m_heldFor = group;
        PressPtt(group, options);
    }
    else if (options.priority != Priority::NORMAL)
    {
        PressPtt(m_heldFor, options);
    }
    Simulator::Schedule(hold, &SwitchedClient::EndHoldIfDue, this);
}

void
SwitchedClient::ReleasePtt()
{
    if (!m_heldUntil)
    {
        Client::ReleasePtt();
    }
}

void
SwitchedClient::EndHoldIfDue()
{
    if (m_heldUntil == Simulator::Now())
    {
        m_heldUntil.reset();
        ReleasePtt();
    }
}

} // namespace ns3::mcptt
