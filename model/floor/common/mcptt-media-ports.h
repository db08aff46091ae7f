// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_MEDIA_PORTS_H
#define MCPTT_MEDIA_PORTS_H

#include "ns3/mcptt-floor-message.h"
#include "ns3/mcptt-media-description.h"
#include "ns3/mcptt-rtp.h"
#include "ns3/mcptt-scope.h"
#include "ns3/mcptt-transport.h"

namespace ns3::mcptt
{

/// The RTP port and the floor control port of one call at a client, on or off the network.
class MediaPorts
{
  public:
    explicit MediaPorts(const Scope& scope)
        : m_scope(scope)
    {
    }

    /// Gives up both ports.
    void Close();
    /// Gives the call's priority to the ports that are open.
    void SetPriority(Priority priority) const;
    /// The part of an offer or answer that names the ports.
    MediaDescription Describe(uint8_t payloadType) const;
    void SendFloor(const FloorMessage& message) const;

    /// Decodes a voice packet. A malformed one is counted, and gives nothing.
    std::optional<RtpHeader> ReadVoice(const Datagram& packet, uint8_t payloadType) const
    {
        const auto header = DecodeRtpHeader(packet.bytes);
        if (!header || header->payloadType != payloadType)
        {
            CountMalformed();
            return std::nullopt;
        }
        return header;
    }

    /// Decodes floor control messages. A malformed datagram is counted, and gives none.
    std::vector<FloorMessage> ReadFloor(const Datagram& datagram) const;

    std::unique_ptr<Port> voice;
    std::unique_ptr<Port> floor; ///< Null in a call without floor control
    Endpoint peerFloor;          ///< Where floor control messages go

  private:
    void CountMalformed() const;

    const Scope& m_scope;
};

} // namespace ns3::mcptt

#endif // MCPTT_MEDIA_PORTS_H
