// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIDELINK_QUEUE_H
#define MCPTT_SIDELINK_QUEUE_H

#include "ns3/mcptt-datagram.h"

#include "ns3/mac48-address.h"
#include "ns3/packet.h"

#include <deque>
#include <vector>

namespace ns3::mcptt
{

/// ProSe per-packet priorities run from 1, the highest, to this (SL-Priority in TS 36.331).
inline constexpr uint8_t LOWEST_SIDELINK_PRIORITY = 8;

/// What a sidelink device sends as a whole. All receivers share it.
struct SidelinkPacket : SimpleRefCount<SidelinkPacket>
{
    Mac48Address source;
    Mac48Address destination;
    uint32_t bytes = 0; ///< Without the headers of PDCP, RLC and MAC
    uint8_t priority = LOWEST_SIDELINK_PRIORITY;
    Time queued;

    /// The content is either a packet that NetDevice::Send() was given, or a datagram.
    Ptr<const Packet> packet;
    uint16_t protocol = 0;
    /// A datagram bypasses the IP stack.
    DatagramPtr datagram;
    Endpoint from;
    Endpoint to;

    /// For a packet in several segments, each receiver and how many it has had without a gap.
    std::vector<std::pair<uint32_t, uint32_t>> reassembly;
};

/// A packet, or a part of one, in a transport block.
struct SidelinkSegment
{
    Ptr<SidelinkPacket> packet;
    uint32_t index; ///< From 0
    bool isLast;
};

/// The logical channels of one sender, one for each destination and priority, with unacknowledged
/// RLC (TS 36.331 clause 9.1.1.6) and MAC multiplexing (TS 36.321 clause 5.14.1.3).
class SidelinkQueue
{
  public:
    /// Returns false, and keeps nothing, if the packet would take its logical channel beyond
    /// `limit` bytes. An empty channel takes any packet.
    bool Push(const Ptr<SidelinkPacket>& packet, uint32_t limit);

    bool IsEmpty() const
    {
        return m_channels.empty();
    }

    /// Whether more waits than so many transport blocks to this destination can take.
    bool Exceeds(const Mac48Address& destination, uint32_t blocks, uint32_t blockBytes) const;
    /// Whether they can take all that waits for this destination.
    bool Fits(const Mac48Address& destination, uint32_t blocks, uint32_t blockBytes) const;
    /// The destination of the packet with the highest priority, and among equals of the oldest.
    /// The queue must not be empty.
    Mac48Address SelectDestination() const;
    /// Takes one transport block's worth of what was queued by the time `latest`.
    std::vector<SidelinkSegment> Fill(const Mac48Address& destination,
                                      uint32_t blockBytes,
                                      const Time& latest);

    /// The most that a transport block holds of packets of this size, without their headers.
    static double GetPayloadBytes(uint32_t blockBytes, uint32_t packetBytes);

  private:
    struct LogicalChannel
    {
        /// Makes an RLC PDU of at most `room` bytes, and returns its size.
        uint32_t Pull(uint32_t room, const Time& latest, std::vector<SidelinkSegment>& segments);

        Mac48Address destination;
        uint8_t priority;
        std::deque<Ptr<SidelinkPacket>> packets = {};
        uint32_t bytes = 0;        ///< Not yet sent, with PDCP's headers
        uint32_t sentBytes = 0;    ///< Of the first packet
        uint32_t sentSegments = 0; ///< Of the first packet
    };

    std::vector<LogicalChannel> m_channels; ///< Those with data, the highest priority first
};

} // namespace ns3::mcptt

#endif // MCPTT_SIDELINK_QUEUE_H
