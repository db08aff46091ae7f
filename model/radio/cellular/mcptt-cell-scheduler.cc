// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-cell-scheduler.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttCellScheduler");

namespace
{

/// The scheduler looks past this many users who are short of power or of control channel elements.
constexpr size_t MOST_PASSED = 64;

} // namespace

CellScheduler::CellScheduler(SchedulerContext& context, uint32_t cell, LinkDirection direction)
    : m_context(context),
      m_channel(context.air.GetCarrier().channels[direction]),
      m_headerBytes(context.air.GetCarrier().headerBytes),
      m_cell(cell),
      m_direction(direction),
      m_harq(context.air, direction)
{
}

void
CellScheduler::Serve(Slot now, uint32_t blocks, int& controlElements)
{
    Room room{now, blocks - std::min(blocks, m_harq.GetBooked(now)), controlElements};
    for (std::deque<RadioPacket>& queue : m_queues)
    {
        if (queue.empty())
        {
            continue;
        }
        if (m_context.order)
        {
            m_context.order->Sort(queue, m_cell, m_direction, now);
        }
        ServeQueue(queue, room);
        TopUp(queue, room);
    }
    if (m_context.order)
    {
        m_context.order->FinishSlot(m_cell, m_direction, now);
    }
    NS_LOG_LOGIC("Cell " << m_cell + 1 << (m_direction == UPLINK ? " up" : " down") << ", slot "
                         << now << ": " << room.blocks << " blocks are unused, and " << m_waiting
                         << " packets wait");
}

void
CellScheduler::ServeQueue(std::deque<RadioPacket>& queue, Room& room)
{
    std::vector<RadioPacket> passed;
    for (size_t passedUsers = 0; !queue.empty() && passedUsers < MOST_PASSED; queue.pop_front())
    {
        RadioPacket& packet = queue.front();
        RadioUser& user = m_context.links.Adapt(packet.user);
        RadioFlow& flow = user.flows[m_direction];
        const bool strayed = user.cell != m_cell;
        if (packet.HasExpired(room.now))
        {
            packet.lossCause = packet.due < user.interruptedUntil ? "handover" : "delay budget";
        }
        else if (!strayed && flow.link.mostBlocks == 0)
        {
            packet.lossCause = m_context.links.IsOn(m_cell) ? "no coverage" : "cell outage";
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
            if ((isNew && !Grant(flow, packet.persistent, room)) || !Fill(packet, flow, room))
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
        (strayed && !packet.lossCause ? m_context.strayed : m_context.finished)
            .push_back(std::move(packet));
    }
    std::move(passed.rbegin(), passed.rend(), std::front_inserter(queue));
}

/// RLC concatenates what a user has waiting (TS 36.300 clause 6.2.1), so a backlog fills the room
/// that one frame leaves in a group of resource blocks. Only whole packets are added, since
/// a cell of ns-3's LTE gains no more than that.
void
CellScheduler::TopUp(std::deque<RadioPacket>& queue, Room& room)
{
    const auto isTaken = [&](RadioPacket& packet) {
        auto hasRoom = room.granted[packet.user % room.granted.size()];
        if (!hasRoom || packet.HasExpired(room.now))
        {
            return false;
        }
        RadioUser& user = m_context.links.Adapt(packet.user);
        RadioFlow& flow = user.flows[m_direction];
        if (user.cell != m_cell || flow.served != room.now)
        {
            return false;
        }
        const uint32_t most = std::min<uint32_t>(flow.blocks + room.blocks, flow.link.mostBlocks);
        hasRoom = flow.bytes + m_headerBytes + packet.bytesLeft <=
                  m_channel.sizes.GetBytes(flow.link.sizeIndex, most);
        return hasRoom && Fill(packet, flow, room);
    };
    auto kept = queue.begin();
    auto next = queue.begin();
    for (; next != queue.end() && room.granted.any(); ++next)
    {
        if (isTaken(*next))
        {
            --m_waiting;
            m_context.finished.push_back(std::move(*next));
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
CellScheduler::Grant(RadioFlow& flow, bool persistent, Room& room) const
{
    const int cost = persistent ? 0 : flow.link.controlCost;
    if (cost > room.controlElements)
    {
        return false;
    }
    room.controlElements -= cost;
    flow.served = room.now;
    flow.blocks = 0;
    flow.bytes = 0;
    flow.transmissions = m_harq.Draw(flow.link, *m_context.random);
    return true;
}

bool
CellScheduler::Fill(RadioPacket& packet, RadioFlow& flow, Room& room)
{
    const BlockSizes& sizes = m_channel.sizes;
    const uint32_t most = std::min<uint32_t>(flow.blocks + room.blocks, flow.link.mostBlocks);
    const uint32_t before = flow.bytes + m_headerBytes;
    uint32_t blocks = flow.blocks;
    while (blocks < most && sizes.GetBytes(flow.link.sizeIndex, blocks) < before + packet.bytesLeft)
    {
        blocks = std::min(blocks + m_channel.blockStep, most);
    }
    const uint32_t size = sizes.GetBytes(flow.link.sizeIndex, blocks);
    if (size <= before)
    {
        return false;
    }
    const uint32_t sent = std::min(size - before, packet.bytesLeft);
    const uint32_t added = blocks - flow.blocks;
    NS_ASSERT(added <= room.blocks);
    const uint32_t transmissions =
        std::min<uint32_t>(flow.transmissions, m_channel.mostTransmissions);
    const Slot last = transmissions > 1 ? m_harq.Book(room.now, transmissions, added) : room.now;
    const uint32_t used = added * transmissions;
    m_usedBlocks += used;
    m_direction == DOWNLINK ? m_context.links.NoteDownlink(m_cell, used)
                            : m_context.links.NoteUplink(packet.user, used);
    room.blocks -= added;
    flow.blocks = blocks;
    flow.bytes = before + sent;
    packet.bytesLeft -= sent;
    packet.started = true;
    packet.damaged |= flow.transmissions > transmissions;
    flow.lastArrival = std::max(flow.lastArrival, last + m_channel.pipeline);
    if (packet.bytesLeft == 0)
    {
        packet.due = flow.lastArrival;
        packet.lossCause = packet.damaged ? "weak signal" : nullptr;
    }
    return packet.bytesLeft == 0;
}

} // namespace ns3::mcptt
