// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CELL_SCHEDULER_H
#define MCPTT_CELL_SCHEDULER_H

#include "ns3/mcptt-link-budget.h"

#include <bitset>
#include <deque>
#include <utility>

namespace ns3::mcptt
{

/// What the schedulers of all cells share.
struct SchedulerContext
{
    LinkBudget& links;
    uint32_t blocks;
    Ptr<UniformRandomVariable> random;
    std::vector<RadioPacket> finished = {}; ///< Served, or lost with their cause
    std::vector<RadioPacket> strayed = {};  ///< Their users have changed cell
};

/// The resource blocks of one cell in one direction: by bearer, and within a bearer oldest first.
class CellScheduler
{
  public:
    /// The RLC and MAC headers of a packet or a segment.
    static constexpr uint32_t HEADER_BYTES = 4;

    CellScheduler(uint32_t cell, LinkDirection direction);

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
    void Serve(SchedulerContext& context, Subframe now, uint32_t blocks, int& controlElements);

    /// How many it has granted since the last call, with their retransmissions.
    uint64_t TakeUsedBlocks()
    {
        return std::exchange(m_usedBlocks, 0);
    }

  private:
    /// What is left of one subframe.
    struct Room
    {
        Subframe now;
        uint32_t blocks;
        int& controlElements;
        std::bitset<256> granted = {}; ///< By a user's number, which several may share
    };

    struct Booking
    {
        Subframe subframe = LONG_AGO;
        uint32_t blocks = 0;
    };

    void ServeQueue(SchedulerContext& context, std::deque<RadioPacket>& queue, Room& room);
    /// Adds younger packets to the blocks that their users already have in this subframe.
    void TopUp(SchedulerContext& context, std::deque<RadioPacket>& queue, Room& room);
    /// Begins the user's transport block of this subframe. False if there is no room for it.
    static bool Grant(const SchedulerContext& context,
                      RadioFlow& flow,
                      bool persistent,
                      Room& room);
    /// Puts as much of the packet into that block as fits. Returns true if that is the rest.
    bool Fill(SchedulerContext& context, RadioPacket& packet, RadioFlow& flow, Room& room);
    void Book(SchedulerContext& context,
              const RadioPacket& packet,
              const RadioFlow& flow,
              uint32_t blocks,
              Subframe now);

    uint32_t m_cell;
    LinkDirection m_direction;
    size_t m_waiting = 0;
    uint64_t m_usedBlocks = 0;
    std::array<std::deque<RadioPacket>, RADIO_BEARERS> m_queues;
    std::array<Booking, 32> m_retransmissions;
};

} // namespace ns3::mcptt

#endif // MCPTT_CELL_SCHEDULER_H
