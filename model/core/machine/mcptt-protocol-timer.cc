// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-protocol-timer.h"

#include "ns3/mcptt-turn.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttTimer");

ProtocolTimer::ProtocolTimer(const Scope& scope, TimerId id, std::function<void()> onExpiry)
    : ProtocolTimer(scope,
                    Timers::GetTimerSpecs()[static_cast<size_t>(id)].name,
                    std::move(onExpiry))
{
    m_id = id;
}

ProtocolTimer::ProtocolTimer(const Scope& scope, const char* name, std::function<void()> onExpiry)
    : m_scope(scope),
      m_name(name),
      m_onExpiry(std::move(onExpiry))
{
}

ProtocolTimer::~ProtocolTimer()
{
    Stop();
}

void
ProtocolTimer::Start()
{
    Arm(m_id ? m_scope.Get(*m_id).GetTimeStep() : m_length);
}

void
ProtocolTimer::Start(const Time& length)
{
    Arm(length.GetTimeStep());
}

void
ProtocolTimer::Extend()
{
    if (m_running)
    {
        m_deadline = Simulator::Now().GetTimeStep() + m_length;
    }
    else
    {
        Start();
    }
}

void
ProtocolTimer::Stop()
{
    if (m_running)
    {
        // Cancel() would keep the event in memory until its time, which can be hours away.
        Simulator::Remove(m_event);
        SetRunning(false);
        m_scope.Report(TimerRecord{m_scope.GetCall(), m_name, TimerRecord::STOP});
    }
}

Time
ProtocolTimer::GetElapsed() const
{
    return Simulator::Now() - TimeStep(m_deadline - m_length);
}

void
ProtocolTimer::Arm(int64_t length)
{
    if (m_running)
    {
        Simulator::Remove(m_event);
    }
    else
    {
        SetRunning(true);
    }
    m_length = length;
    m_deadline = Simulator::Now().GetTimeStep() + length;
    m_event = Simulator::Schedule(TimeStep(length), &ProtocolTimer::Wake, this);
    m_scope.Report(TimerRecord{m_scope.GetCall(), m_name, TimerRecord::START});
}

void
ProtocolTimer::Wake()
{
    const int64_t extension = m_deadline - Simulator::Now().GetTimeStep();
    if (extension > 0)
    {
        m_event = Simulator::Schedule(TimeStep(extension), &ProtocolTimer::Wake, this);
        return;
    }
    NS_LOG_LOGIC(m_scope.GetEntity().GetName() << ": " << m_name << " expires");
    const Turn turn;
    SetRunning(false);
    m_scope.Report(TimerRecord{m_scope.GetCall(), m_name, TimerRecord::EXPIRE});
    const auto handler = m_onExpiry; // A copy, since the handler may replace this timer
    handler();
}

void
ProtocolTimer::SetRunning(bool running)
{
    m_running = running;
    uint32_t& count = m_scope.GetHoldings().runningTimers;
    NS_ASSERT(running || count > 0);
    count = running ? count + 1 : count - 1;
}

} // namespace ns3::mcptt
