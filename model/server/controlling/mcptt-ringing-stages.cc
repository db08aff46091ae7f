// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-ringing-stages.h"

#include "ns3/mcptt-error.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttRingingStages");

RingingStages::RingingStages(const Scope& scope,
                             RingingPolicy& policy,
                             RingingCall call,
                             Users targets,
                             std::function<void()> onDue)
    : m_scope(scope),
      m_policy(policy),
      m_call(std::move(call)),
      m_waiting(std::move(targets)),
      m_start(Simulator::Now()),
      m_next(scope, "RingingStage", std::move(onDue))
{
}

void
RingingStages::Close()
{
    m_next.Stop();
    m_waiting.clear();
}

RingingStages::Users
RingingStages::TakeStage(size_t invited)
{
    m_next.Stop();
    if (m_waiting.empty())
    {
        return {};
    }
    if (!GetTimeLeft().IsStrictlyPositive())
    {
        NS_LOG_WARN("NoAnswer ends the call of " << m_call.caller << " before " << m_waiting.size()
                                                 << " targets are rung");
        return {};
    }
    m_call.waiting.clear();
    for (const UserProfile* user : m_waiting)
    {
        m_call.waiting.push_back(user->name);
    }
    m_call.invited = static_cast<uint32_t>(invited);
    m_call.elapsed = Simulator::Now() - m_start;
    const RingingStage stage = m_policy.ChooseStage(m_call);
    ++m_call.stage;

    Users chosen;
    for (const size_t index : stage.targets)
    {
        if (index >= m_waiting.size())
        {
            Reject("target " + std::to_string(index) + ", but only " +
                   std::to_string(m_waiting.size()) + " are waiting");
        }
        if (!m_waiting[index])
        {
            Reject("target " + std::to_string(index) + " twice");
        }
        chosen.push_back(std::exchange(m_waiting[index], nullptr));
    }
    m_waiting.erase(std::remove(m_waiting.begin(), m_waiting.end(), nullptr), m_waiting.end());
    NS_LOG_INFO("stage " << m_call.stage << " of the call of " << m_call.caller << " rings "
                         << chosen.size() << " and leaves " << m_waiting.size());
    if (stage.next && !m_waiting.empty())
    {
        if (*stage.next < MilliSeconds(1))
        {
            Reject("to wait less than 1 ms for the next stage");
        }
        if (*stage.next < GetTimeLeft())
        {
            m_next.Start(*stage.next);
        }
    }
    return chosen;
}

Time
RingingStages::GetTimeLeft() const
{
    return m_start + m_scope.Get(TimerId::NoAnswer) - Simulator::Now();
}

void
RingingStages::Reject(const std::string& mistake) const
{
    throw RunError("the ringing policy " + m_policy.GetInstanceTypeId().GetName() + " of " +
                   m_scope.GetEntity().GetName() + " chose " + mistake);
}

} // namespace ns3::mcptt
