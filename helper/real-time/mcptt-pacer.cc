// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-pacer.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <thread>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttPacer");

Pacer::Pacer(std::function<void()> onStep)
    : m_onStep(std::move(onStep)),
      m_next(Simulator::ScheduleNow(&Pacer::Start, this))
{
}

Pacer::~Pacer()
{
    m_next.Cancel();
}

void
Pacer::Start()
{
    m_due = Clock::now();
    Step();
}

void
Pacer::Step()
{
    std::this_thread::sleep_until(m_due);
    if (const Clock::duration lag = Clock::now() - m_due; lag > TOLERANCE)
    {
        NS_LOG_WARN("fell behind the wall clock by " << std::chrono::duration<double>(lag).count()
                                                     << " s");
        m_lost += lag;
        m_due += lag;
    }
    m_due += STEP;
    m_next = Simulator::Schedule(MilliSeconds(STEP.count()), &Pacer::Step, this);
    m_onStep();
}

} // namespace ns3::mcptt
