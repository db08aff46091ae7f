// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-ringing-policy.h"

#include "ns3/mcptt-setting-row.h"

#include <algorithm>
#include <limits>
#include <numeric>

namespace ns3::mcptt
{

NS_OBJECT_ENSURE_REGISTERED(RingingPolicy);
NS_OBJECT_ENSURE_REGISTERED(SimultaneousRinging);
NS_OBJECT_ENSURE_REGISTERED(StagedRinging);
NS_OBJECT_ENSURE_REGISTERED(NearestRinging);

namespace
{

std::vector<size_t>
InListOrder(const RingingCall& call)
{
    std::vector<size_t> indices(call.waiting.size());
    std::iota(indices.begin(), indices.end(), 0);
    return indices;
}

} // namespace

TypeId
RingingPolicy::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::mcptt::RingingPolicy").SetParent<Object>().SetGroupName("Mcptt");
    return tid;
}

TypeId
SimultaneousRinging::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::mcptt::SimultaneousRinging")
                                  .SetParent<RingingPolicy>()
                                  .SetGroupName("Mcptt")
                                  .AddConstructor<SimultaneousRinging>();
    return tid;
}

RingingStage
SimultaneousRinging::ChooseStage(const RingingCall& call)
{
    return {InListOrder(call), std::nullopt};
}

TypeId
StagedRinging::GetTypeId()
{
    // clang-format off
    static const TypeId tid = AddSettings(
        TypeId("ns3::mcptt::StagedRinging").SetParent<RingingPolicy>().SetGroupName("Mcptt").AddConstructor<StagedRinging>(), {
        // attribute member                      default least  most       meaning
        {"Users",    &StagedRinging::m_users,    1,      1,     1'000'000, "How many more targets each stage rings"},
        {"Interval", &StagedRinging::m_interval, "5s",   "1ms", "1h",      "The time from one stage to the next"},
    });
    // clang-format on
    return tid;
}

RingingStage
StagedRinging::ChooseStage(const RingingCall& call)
{
    std::vector<size_t> targets = Rank(call);
    targets.resize(std::min<size_t>(targets.size(), m_users));
    return {std::move(targets), m_interval};
}

std::vector<size_t>
StagedRinging::Rank(const RingingCall& call)
{
    return InListOrder(call);
}

TypeId
NearestRinging::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::mcptt::NearestRinging")
                                  .SetParent<StagedRinging>()
                                  .SetGroupName("Mcptt")
                                  .AddConstructor<NearestRinging>();
    return tid;
}

std::vector<size_t>
NearestRinging::Rank(const RingingCall& call)
{
    const std::optional<Vector> caller = call.locate(call.caller);
    std::vector<double> distances;
    distances.reserve(call.waiting.size());
    for (const std::string& user : call.waiting)
    {
        const std::optional<Vector> target = call.locate(user);
        const double distance = caller && target ? CalculateDistance(*caller, *target) : -1;
        distances.push_back(distance >= 0 ? distance : std::numeric_limits<double>::infinity());
    }
    std::vector<size_t> order = InListOrder(call);
    std::stable_sort(order.begin(), order.end(), [&distances](size_t one, size_t other) {
        return distances[one] < distances[other];
    });
    return order;
}

} // namespace ns3::mcptt
