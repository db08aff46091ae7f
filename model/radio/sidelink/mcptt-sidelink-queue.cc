// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sidelink-queue.h"

#include <algorithm>

namespace ns3::mcptt
{
namespace
{

/// The PDCP header has the SDU type and key index, key identity, and a 16-bit sequence number.
constexpr uint32_t PDCP_HEADER_BYTES = 1 + 2 + 2;
/// The RLC header has a 5-bit sequence number.
constexpr uint32_t RLC_HEADER_BYTES = 1;
/// The MAC header has the fields V, SRC and DST (TS 36.321 clause 6.2.4).
constexpr uint32_t SL_SCH_SUBHEADER_BYTES = 1 + 3 + 2;
/// A MAC subheader without its length field, which all but the last have (TS 36.321 clause 6.1.6).
constexpr uint32_t MAC_SUBHEADER_BYTES = 1;
constexpr uint32_t LEAST_BLOCK_OVERHEAD =
    SL_SCH_SUBHEADER_BYTES + MAC_SUBHEADER_BYTES + RLC_HEADER_BYTES;

uint32_t
MacLengthBytes(uint32_t pduBytes)
{
    return pduBytes < 128 ? 1 : 2;
}

/// Each SDU but the last has a length indicator of 12 bits.
uint32_t
RlcHeaderBytes(uint32_t sdus)
{
    return RLC_HEADER_BYTES + (3 * (sdus - 1) + 1) / 2;
}

} // namespace

bool
SidelinkQueue::Push(const Ptr<SidelinkPacket>& packet, uint32_t limit)
{
    auto channel = std::find_if(m_channels.begin(), m_channels.end(), [&](const auto& other) {
        return other.priority > packet->priority ||
               (other.priority == packet->priority && other.destination == packet->destination);
    });
    const uint32_t bytes = PDCP_HEADER_BYTES + packet->bytes;
    if (channel == m_channels.end() || channel->priority != packet->priority)
    {
        channel = m_channels.insert(channel, {packet->destination, packet->priority});
    }
    else if (channel->bytes + bytes > limit)
    {
        return false;
    }
    channel->packets.push_back(packet);
    channel->bytes += bytes;
    return true;
}

bool
SidelinkQueue::Exceeds(const Mac48Address& destination, uint32_t blocks, uint32_t blockBytes) const
{
    const auto isForOther = [&](const LogicalChannel& channel) {
        return channel.destination != destination;
    };
    return std::any_of(m_channels.begin(), m_channels.end(), isForOther) ||
           !Fits(destination, blocks, blockBytes);
}

bool
SidelinkQueue::Fits(const Mac48Address& destination, uint32_t blocks, uint32_t blockBytes) const
{
    uint32_t bytes = 0;
    for (const LogicalChannel& channel : m_channels)
    {
        bytes += channel.destination == destination ? channel.bytes : 0;
    }
    return bytes <= blocks * (blockBytes - LEAST_BLOCK_OVERHEAD);
}

Mac48Address
SidelinkQueue::SelectDestination() const
{
    const auto precedes = [](const LogicalChannel& one, const LogicalChannel& other) {
        return std::tie(one.priority, one.packets.front()->queued) <
               std::tie(other.priority, other.packets.front()->queued);
    };
    return std::min_element(m_channels.begin(), m_channels.end(), precedes)->destination;
}

std::vector<SidelinkSegment>
SidelinkQueue::Fill(const Mac48Address& destination, uint32_t blockBytes, const Time& latest)
{
    std::vector<SidelinkSegment> segments;
    uint32_t used = SL_SCH_SUBHEADER_BYTES;
    for (LogicalChannel& channel : m_channels)
    {
        if (channel.destination == destination && used + MAC_SUBHEADER_BYTES < blockBytes)
        {
            const uint32_t room = blockBytes - used - MAC_SUBHEADER_BYTES;
            const uint32_t pdu = channel.Pull(room, latest, segments);
            used += pdu == 0 ? 0 : MAC_SUBHEADER_BYTES + MacLengthBytes(pdu) + pdu;
        }
    }
    m_channels.erase(std::remove_if(m_channels.begin(),
                                    m_channels.end(),
                                    [](const auto& channel) { return channel.packets.empty(); }),
                     m_channels.end());
    return segments;
}

double
SidelinkQueue::GetPayloadBytes(uint32_t blockBytes, uint32_t packetBytes)
{
    // Each packet's end costs a length indicator, rounded up to 2 bytes.
    return (blockBytes - LEAST_BLOCK_OVERHEAD) * static_cast<double>(packetBytes) /
           (packetBytes + PDCP_HEADER_BYTES + RlcHeaderBytes(2) - RLC_HEADER_BYTES);
}

uint32_t
SidelinkQueue::LogicalChannel::Pull(uint32_t room,
                                    const Time& latest,
                                    std::vector<SidelinkSegment>& segments)
{
    uint32_t sdus = 0;
    uint32_t data = 0;
    while (!packets.empty() && packets.front()->queued <= latest &&
           RlcHeaderBytes(sdus + 1) + data < room)
    {
        const uint32_t left = PDCP_HEADER_BYTES + packets.front()->bytes - sentBytes;
        const uint32_t taken = std::min(left, room - RlcHeaderBytes(++sdus) - data);
        segments.push_back({packets.front(), sentSegments++, taken == left});
        data += taken;
        sentBytes += taken;
        if (taken == left)
        {
            packets.pop_front();
            sentBytes = sentSegments = 0;
        }
    }
    bytes -= data;
    return sdus == 0 ? 0 : RlcHeaderBytes(sdus) + data;
}

} // namespace ns3::mcptt
