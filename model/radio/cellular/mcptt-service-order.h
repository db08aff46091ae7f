// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SERVICE_ORDER_H
#define MCPTT_SERVICE_ORDER_H

#include "ns3/mcptt-link-budget.h"
#include "ns3/mcptt-scheduling-policy.h"

#include <deque>

namespace ns3::mcptt
{

/// Puts a cell's queues into the order that a SchedulingPolicy asks for, and checks its answers.
class ServiceOrder
{
  public:
    /// `air` and `links` must outlive it.
    ServiceOrder(Ptr<SchedulingPolicy> policy,
                 const AirInterface& air,
                 LinkBudget& links,
                 size_t users);

    /// Sorts the queue of one bearer. Throws RunError if the policy's ranks make no sense.
    void Sort(std::deque<RadioPacket>& queue, uint32_t cell, LinkDirection direction, Slot now);
    /// Tells the policy what the users of the queues that were sorted in this slot have been sent.
    void FinishSlot(uint32_t cell, LinkDirection direction, Slot now);

  private:
    CellSlot Describe(uint32_t cell, LinkDirection direction, Slot now) const;

    Ptr<SchedulingPolicy> m_policy;
    const AirInterface& m_air;
    LinkBudget& m_links;
    std::vector<uint32_t> m_candidates; ///< The users whom the policy has ranked in this slot

    // These are members only so that their memory is used again.
    std::vector<WaitingPacket> m_waiting;
    std::vector<double> m_ranks;
    std::vector<double> m_lowestRanks; ///< By user
    std::vector<RadioPacket> m_ranked;
    std::vector<uint32_t> m_order;
    std::vector<ServedUser> m_served;
};

} // namespace ns3::mcptt

#endif // MCPTT_SERVICE_ORDER_H
