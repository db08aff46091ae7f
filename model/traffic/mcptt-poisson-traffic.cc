// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-poisson-traffic.h"

#include "ns3/mcptt-setting-row.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttPoissonTraffic");

namespace
{

constexpr double FRAME_SECONDS = 0.02;
/// Longer than any run, and short enough for a Time.
constexpr double NEVER_SECONDS = 1e9;

} // namespace

Time
DrawLength(const Ptr<RandomVariableStream>& variable)
{
    return Seconds(std::clamp(variable->GetValue(), FRAME_SECONDS, NEVER_SECONDS));
}

NS_OBJECT_ENSURE_REGISTERED(PoissonTraffic);

TypeId
PoissonTraffic::GetTypeId()
{
    using Self = PoissonTraffic;
    // clang-format off
    static const std::vector<SettingRow> settings{
        // attribute member         default  least  most       meaning
        {"Rate",     &Self::m_rate, "1/min", "0/s", "10000/s", "The rate of arrivals, of all users together"},
    };
    // clang-format on
    static const TypeId tid =
        AddSettings(TypeId("ns3::mcptt::PoissonTraffic").SetParent<Object>().SetGroupName("Mcptt"),
                    settings);
    return tid;
}

PoissonTraffic::PoissonTraffic(std::string name)
    : m_name(std::move(name)),
      m_arrivalRandom(CreateObject<UniformRandomVariable>()),
      m_choiceRandom(CreateObject<UniformRandomVariable>())
{
}

void
PoissonTraffic::Start(const Time& delay)
{
    m_arrivalEvent.Cancel();
    m_arrivalEvent = Simulator::Schedule(delay, &PoissonTraffic::ScheduleArrival, this);
}

int64_t
PoissonTraffic::AssignStreams(int64_t stream)
{
    m_arrivalRandom->SetStream(stream);
    m_choiceRandom->SetStream(stream + 1);
    return 2;
}

void
PoissonTraffic::DoDispose()
{
    m_arrivalEvent.Cancel();
    Object::DoDispose();
}

/// Fisher and Yates's shuffle, for only as long as it is needed.
PoissonTraffic::Pool
PoissonTraffic::Draw(Pool& pool,
                     size_t count,
                     const std::function<bool(const std::string&)>& suits) const
{
    Pool drawn;
    for (size_t i = 0; i < pool.size() && drawn.size() < count; ++i)
    {
        pool[i].swap(pool[m_choiceRandom->GetInteger(i, pool.size() - 1)]);
        if (suits(pool[i]))
        {
            drawn.push_back(pool[i]);
        }
    }
    return drawn;
}

Time
PoissonTraffic::DrawDuration(const Ptr<RandomVariableStream>& variable)
{
    return Seconds(std::clamp(variable->GetValue(), 0.0, NEVER_SECONDS));
}

void
PoissonTraffic::ScheduleArrival()
{
    if (m_rate > 0)
    {
        const double gap = -std::log(m_arrivalRandom->GetValue(0, 1)) / m_rate;
        m_arrivalEvent = Simulator::Schedule(Seconds(std::min(gap, NEVER_SECONDS)),
                                             &PoissonTraffic::Arrive,
                                             this);
    }
}

void
PoissonTraffic::Arrive()
{
    ScheduleArrival();
    ++m_offered;
    if (!Serve())
    {
        NS_LOG_INFO("an arrival of " << m_name << " finds no user free");
        ++m_blocked;
    }
}

} // namespace ns3::mcptt
