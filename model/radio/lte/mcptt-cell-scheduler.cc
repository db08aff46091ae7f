// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-cell-scheduler.h"

#include <algorithm>

namespace ns3::mcptt
{

namespace
{

constexpr uint32_t MOST_TRANSMISSIONS = 4;
constexpr Subframe HARQ_ROUND = 8;
/// From the decision to the decoded block. An uplink grant comes four subframes before its use
/// (TS 36.213 clause 8.0).
constexpr std::array<Subframe, 2> PIPELINE{2, 6};

/// How far it looks past users who are short of power or of control channel elements.
constexpr size_t MOST_PASSED = 64;

} // namespace

CellScheduler::CellScheduler(uint32_t cell, LinkDirection direction)
    : m_cell(cell),
      m_direction(direction)
{
}

void
CellScheduler::Serve(SchedulerContext& context, Subframe now, uint32_t blocks, int& controlElements)
{
    const Booking& booked = m_retransmissions[now % m_retransmissions.size()];
    Room room{now,
              blocks - std::min(blocks, booked.subframe == now ? booked.blocks : 0),
              controlElements};
    for (std::deque<RadioPacket>& queue : m_queues)
    {
        if (!queue.empty())
        {
            ServeQueue(context, queue, room);
            TopUp(context, queue, room);
        }
    }
}

void
CellScheduler::ServeQueue(SchedulerContext& context, std::deque<RadioPacket>& queue, Room& room)
{
    std::vector<RadioPacket> passed;
    for (size_t passedUsers = 0; !queue.empty() && passedUsers < MOST_PASSED; queue.pop_front())
    {
        RadioPacket& packet = queue.front();
        RadioUser& user = context.links.Adapt(packet.user);
        RadioFlow& flow = user.flows[m_direction];
        const bool strayed = user.cell != m_cell;
        if (packet.due < room.now && !packet.started)
        {
            packet.lossCause = packet.due < user.interruptedUntil ? "handover" : "delay budget";
        }
        else if (!strayed && flow.link.mostBlocks == 0)
        {
            packet.lossCause = context.links.IsOn(m_cell) ? "no coverage" : "cell outage";
        }
        else if (!strayed)
        {
            const bool isNew = flow.served != room.now;
            if (isNew && room.blocks == 0)
            {
                break;
            }
            room.granted.set(packet.user % room.granted.size());
            const int elements = room.controlElements;
            if ((isNew && !Grant(context, flow, packet.persistent, room)) ||
                !Fill(context, packet, flow, room))
            {
                if (flow.served == room.now && flow.blocks == 0) // An empty grant is never sent.
                {
                    flow.served = LONG_AGO;
                    room.controlElements = elements;
                }
                passedUsers += isNew;
                passed.push_back(std::move(packet));
                continue;
            }
        }
        --m_waiting;
        (strayed && !packet.lossCause ? context.strayed : context.finished)
            .push_back(std::move(packet));
    }
    std::move(passed.rbegin(), passed.rend(), std::front_inserter(queue));
}

/// RLC concatenates what a user has waiting (TS 36.300 clause 6.2.1), so a backlog fills the room
/// that one frame leaves in a group of resource blocks. Only whole packets: "lte" gains no more.
void
CellScheduler::TopUp(SchedulerContext& context, std::deque<RadioPacket>& queue, Room& room)
{
    const auto isTaken = [&](RadioPacket& packet) {
        auto hasRoom = room.granted[packet.user % room.granted.size()];
        if (!hasRoom || (packet.due < room.now && !packet.started))
        {
            return false;
        }
        RadioUser& user = context.links.Adapt(packet.user);
        RadioFlow& flow = user.flows[m_direction];
        if (user.cell != m_cell || flow.served != room.now)
        {
            return false;
        }
        const uint32_t most = std::min<uint32_t>(flow.blocks + room.blocks, flow.link.mostBlocks);
        hasRoom = flow.bytes + HEADER_BYTES + packet.bytesLeft <=
                  context.links.GetAdaptation(m_direction).GetBytes(flow.link.sizeIndex, most);
        return hasRoom && Fill(context, packet, flow, room);
    };
    auto kept = queue.begin();
    auto next = queue.begin();
    for (; next != queue.end() && room.granted.any(); ++next)
    {
        if (isTaken(*next))
        {
            --m_waiting;
            context.finished.push_back(std::move(*next));
            continue;
        }
        if (kept != next)
        {
            *kept = std::move(*next);
        }
        ++kept;
    }
    queue.erase(kept, next);
}

bool
CellScheduler::Grant(const SchedulerContext& context, RadioFlow& flow, bool persistent, Room& room)
{
    // The smallest carriers have fewer elements than the largest grant takes.
    const int cost =
        persistent ? 0 : std::min<int>(flow.link.controlCost, context.blocks < 10 ? 4 : 8);
    if (cost > room.controlElements)
    {
        return false;
    }
    room.controlElements -= cost;
    flow.served = room.now;
    flow.blocks = 0;
    flow.bytes = 0;
    flow.transmissions = 1;
    if (flow.link.firstError > NEGLIGIBLE_ERROR)
    {
        const double luck = context.random->GetValue();
        while (luck < flow.link.firstError && flow.transmissions <= MOST_TRANSMISSIONS &&
               luck < BlockErrorRate(flow.link.headroom, flow.transmissions))
        {
            ++flow.transmissions;
        }
    }
    return true;
}

bool
CellScheduler::Fill(SchedulerContext& context, RadioPacket& packet, RadioFlow& flow, Room& room)
{
    const LinkAdaptation& sizes = context.links.GetAdaptation(m_direction);
    const uint32_t step = m_direction == DOWNLINK ? BlockGroupSize(context.blocks) : 1;
    const uint32_t most = std::min<uint32_t>(flow.blocks + room.blocks, flow.link.mostBlocks);
    const uint32_t before = flow.bytes + HEADER_BYTES;
    uint32_t blocks = flow.blocks;
    while (blocks < most && sizes.GetBytes(flow.link.sizeIndex, blocks) < before + packet.bytesLeft)
    {
        blocks = std::min(blocks + step, most);
    }
    const uint32_t size = sizes.GetBytes(flow.link.sizeIndex, blocks);
    if (size <= before)
    {
        return false;
    }
    const uint32_t sent = std::min(size - before, packet.bytesLeft);
    Book(context, packet, flow, blocks - flow.blocks, room.now);
    room.blocks -= blocks - flow.blocks;
    flow.blocks = blocks;
    flow.bytes = before + sent;
    packet.bytesLeft -= sent;
    packet.started = true;
    packet.damaged |= flow.transmissions > MOST_TRANSMISSIONS;
    const Subframe retries = std::min<Subframe>(flow.transmissions, MOST_TRANSMISSIONS) - 1;
    flow.lastArrival =
        std::max(flow.lastArrival, room.now + PIPELINE[m_direction] + retries * HARQ_ROUND);
    if (packet.bytesLeft == 0)
    {
        packet.due = flow.lastArrival;
        packet.lossCause = packet.damaged ? "weak signal" : nullptr;
    }
    return packet.bytesLeft == 0;
}

/// A block's fate is drawn at once, so its retransmissions can book their resources.
void
CellScheduler::Book(SchedulerContext& context,
                    const RadioPacket& packet,
                    const RadioFlow& flow,
                    uint32_t blocks,
                    Subframe now)
{
    const uint32_t transmissions = std::min<uint32_t>(flow.transmissions, MOST_TRANSMISSIONS);
    for (uint32_t retry = 1; retry < transmissions; ++retry)
    {
        const Subframe subframe = now + retry * HARQ_ROUND;
        Booking& booking = m_retransmissions[subframe % m_retransmissions.size()];
        booking = {subframe, blocks + (booking.subframe == subframe ? booking.blocks : 0)};
    }
    const uint32_t total = blocks * transmissions;
    m_usedBlocks += total;
    m_direction == DOWNLINK ? context.links.NoteDownlink(m_cell, total)
                            : context.links.NoteUplink(packet.user, total);
}

} // namespace ns3::mcptt
