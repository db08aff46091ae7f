// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CELL_SCHEDULER_H
#define MCPTT_CELL_SCHEDULER_H

#include "ns3/mcptt-harq-entity.h"
#include "ns3/mcptt-service-order.h"

#include <bitset>
#include <deque>
#include <utility>

namespace ns3::mcptt
{

/// What the schedulers of all cells share.
struct SchedulerContext
{
    const AirInterface& air;
    LinkBudget& links;
    Ptr<UniformRandomVariable> random;
    /// Empty for first come, first served, which is the order that the queues have anyway.
    std::optional<ServiceOrder> order = {};
    std::vector<RadioPacket> finished = {}; ///< Packets that were served, or lost with a cause
    std::vector<RadioPacket> strayed = {};  ///< Packets whose users have changed cell
};

/// Shares out the resource blocks of one cell in one direction. It serves the bearers in their
/// order, and the queue of each bearer from the front.
class CellScheduler
{
  public:
    /// `context` must outlive it.
    CellScheduler(SchedulerContext& context, uint32_t cell, LinkDirection direction);

    void Enqueue(RadioPacket&& packet)
    {
        ++m_waiting;
        m_queues[packet.bearer].push_back(std::move(packet));
    }

    bool IsEmpty() const
    {
        return m_waiting == 0;
    }

    /// Grants at most `blocks`, and takes what the grants need from `controlElements`.
    void Serve(Slot now, uint32_t blocks, int& controlElements);

    /// The resource blocks that it has granted since the last call, with their retransmissions.
    uint64_t TakeUsedBlocks()
    {
        return std::exchange(m_usedBlocks, 0);
    }

  private:
    /// What is left of one slot.
    struct Room
    {
        Slot now;
        uint32_t blocks;
        int& controlElements;
        /// The users whose transport blocks may have space left. Several users share each bit.
        std::bitset<256> granted = {};
    };

    void ServeQueue(std::deque<RadioPacket>& queue, Room& room);
    /// Adds later packets to the transport blocks that their users already have in this slot.
    void TopUp(std::deque<RadioPacket>& queue, Room& room);
    /// Begins the user's transport block of this slot. Returns false if the control channel is
    /// full.
    bool Grant(RadioFlow& flow, bool persistent, Room& room) const;
    /// Puts as much of the packet into that block as fits. Returns true if nothing is left of it.
    bool Fill(RadioPacket& packet, RadioFlow& flow, Room& room);

    SchedulerContext& m_context;
    const SharedChannel& m_channel;
    uint32_t m_headerBytes;
    uint32_t m_cell;
    LinkDirection m_direction;
    size_t m_waiting = 0;
    uint64_t m_usedBlocks = 0;
    HarqEntity m_harq;
    std::array<std::deque<RadioPacket>, RADIO_BEARERS> m_queues;
};

} // namespace ns3::mcptt

#endif // MCPTT_CELL_SCHEDULER_H
