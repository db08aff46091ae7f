// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-floor-policy.h"

#include "ns3/mcptt-setting-row.h"

#include "ns3/simulator.h"

#include <tuple>

namespace ns3::mcptt
{

NS_OBJECT_ENSURE_REGISTERED(FloorPolicy);
NS_OBJECT_ENSURE_REGISTERED(PriorityFloor);
NS_OBJECT_ENSURE_REGISTERED(FairFloor);

TypeId
FloorPolicy::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::mcptt::FloorPolicy").SetParent<Object>().SetGroupName("Mcptt");
    return tid;
}

TypeId
PriorityFloor::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::mcptt::PriorityFloor")
                                  .SetParent<FloorPolicy>()
                                  .SetGroupName("Mcptt")
                                  .AddConstructor<PriorityFloor>();
    return tid;
}

/// TS 24.380 clause 6.3.5.4.4, step 5.
FloorDecision
PriorityFloor::Decide(const FloorContest& contest)
{
    const FloorRank rank = contest.request.rank;
    return rank > contest.talker.rank && (!contest.next || rank > contest.next->rank)
               ? FloorDecision::PREEMPT
               : FloorDecision::QUEUE;
}

bool
PriorityFloor::GoesBefore(const FloorContender& request, const FloorContender& waiting)
{
    return std::tie(request.rank, request.priority) > std::tie(waiting.rank, waiting.priority);
}

TypeId
FairFloor::GetTypeId()
{
    // clang-format off
    static const std::vector<SettingRow> settings{
        // attribute member                  default least    most  meaning
        {"LongTalk", &FairFloor::m_longTalk, "10s",  "100ms", "1h", "How long a burst lasts before a user who has talked less may pre-empt it"},
    };
    // clang-format on
    static const TypeId tid = AddSettings(TypeId("ns3::mcptt::FairFloor")
                                              .SetParent<PriorityFloor>()
                                              .SetGroupName("Mcptt")
                                              .AddConstructor<FairFloor>(),
                                          settings);
    return tid;
}

FloorDecision
FairFloor::Decide(const FloorContest& contest)
{
    const FloorContender& request = contest.request;
    const FloorContender& talker = contest.talker;
    // If others wait, the request queues with them, and the review serves the first.
    const bool hasTurn =
        !contest.next && request.rank == talker.rank && talker.rank < FloorRank::IMMINENT_PERIL &&
        Simulator::Now() - talker.since >= m_longTalk && request.talked < talker.talked;
    return hasTurn ? FloorDecision::PREEMPT : PriorityFloor::Decide(contest);
}

bool
FairFloor::GoesBefore(const FloorContender& request, const FloorContender& waiting)
{
    return request.rank != waiting.rank ? request.rank > waiting.rank
                                        : request.talked < waiting.talked;
}

bool
FairFloor::ReviewsQueue() const
{
    return true;
}

} // namespace ns3::mcptt
