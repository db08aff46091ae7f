// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-service-order.h"

#include "ns3/mcptt-error.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::mcptt
{

ServiceOrder::ServiceOrder(Ptr<SchedulingPolicy> policy,
                           const AirInterface& air,
                           LinkBudget& links,
                           size_t users)
    : m_policy(policy),
      m_air(air),
      m_links(links),
      m_lowestRanks(users)
{
}

void
ServiceOrder::Sort(std::deque<RadioPacket>& queue, uint32_t cell, LinkDirection direction, Slot now)
{
    // Packets that cannot be sent go to the front, unranked. The scheduler removes them there,
    // even those of a user whom the policy would never serve.
    const BlockSizes& sizes = m_air.GetCarrier().channels[direction].sizes;
    m_waiting.clear();
    m_ranked.clear();
    auto place = queue.begin();
    for (RadioPacket& packet : queue)
    {
        const RadioUser& user = m_links.Adapt(packet.user);
        const RadioLink& link = user.flows[direction].link;
        if (packet.HasExpired(now) || user.cell != cell || link.mostBlocks == 0)
        {
            std::swap(*place++, packet);
            continue;
        }
        m_waiting.push_back({packet.user,
                             packet.bytesLeft,
                             sizes.GetBytes(link.sizeIndex, link.mostBlocks),
                             packet.voice,
                             m_air.ToTime(packet.due)});
        m_lowestRanks[packet.user] = HUGE_VAL;
        m_candidates.push_back(packet.user);
        m_ranked.push_back(std::move(packet));
    }
    if (m_waiting.empty())
    {
        return;
    }

    m_ranks.assign(m_waiting.size(), 0);
    m_policy->Rank(Describe(cell, direction, now), m_waiting, m_ranks);
    if (m_ranks.size() != m_waiting.size() ||
        !std::all_of(m_ranks.begin(), m_ranks.end(), [](double r) { return std::isfinite(r); }))
    {
        throw RunError("the scheduling policy " + m_policy->GetInstanceTypeId().GetName() +
                       " did not give each packet one finite rank");
    }
    // RLC sends a bearer's packets in order, so none ranks above an earlier one of its user.
    for (size_t i = 0; i < m_ranks.size(); ++i)
    {
        double& lowest = m_lowestRanks[m_waiting[i].user];
        m_ranks[i] = lowest = std::min(lowest, m_ranks[i]);
    }
    m_order.resize(m_ranks.size());
    std::iota(m_order.begin(), m_order.end(), 0);
    std::sort(m_order.begin(), m_order.end(), [this](uint32_t a, uint32_t b) {
        return m_ranks[a] != m_ranks[b] ? m_ranks[a] > m_ranks[b] : a < b;
    });
    for (const uint32_t index : m_order)
    {
        *place++ = std::move(m_ranked[index]);
    }
    NS_ASSERT(place == queue.end());
}

void
ServiceOrder::FinishSlot(uint32_t cell, LinkDirection direction, Slot now)
{
    std::sort(m_candidates.begin(), m_candidates.end());
    m_served.clear();
    for (const uint32_t user : m_candidates)
    {
        const RadioFlow& flow = m_links.GetUser(user).flows[direction];
        if (flow.served == now && (m_served.empty() || m_served.back().user != user))
        {
            m_served.push_back({user, flow.bytes});
        }
    }
    m_candidates.clear();
    m_policy->NoteServed(Describe(cell, direction, now), m_served);
}

CellSlot
ServiceOrder::Describe(uint32_t cell, LinkDirection direction, Slot now) const
{
    return {m_air.ToTime(now), cell + 1, direction == UPLINK};
}

} // namespace ns3::mcptt
