// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_DATAGRAM_H
#define MCPTT_DATAGRAM_H

#include "ns3/mcptt-ids.h"

#include "ns3/nstime.h"
#include "ns3/ptr.h"
#include "ns3/simple-ref-count.h"

#include <string>

// This folder is the seam between entities and networks. An entity opens a Port on a Transport, and
// sends a Datagram from it to an Endpoint. Each network model derives its own Transport. Two
// general ones are here: SocketTransport uses the UDP sockets of an ns-3 node, and the transports
// of a DirectNetwork deliver after a fixed delay without an IP stack.

namespace ns3::mcptt
{

/// The IPv4 and UDP headers that every datagram carries on the wire.
inline constexpr uint32_t IP_UDP_HEADER_BYTES = 20 + 8;
/// The most that one UDP datagram can carry.
inline constexpr uint32_t MAX_DATAGRAM_BYTES = 65535 - IP_UDP_HEADER_BYTES;

/// An IPv4 address, in host byte order, and a UDP port.
struct Endpoint
{
    uint32_t address = 0;
    uint16_t port = 0;

    bool operator==(const Endpoint& other) const
    {
        return address == other.address && port == other.port;
    }

    bool operator!=(const Endpoint& other) const
    {
        return !(*this == other);
    }
};

inline bool
IsMulticast(uint32_t address)
{
    return address >> 28 == 0xE;
}

/// Writes an address in dotted decimal.
std::string FormatAddress(uint32_t address);
/// Reads an address in dotted decimal. Returns 0 for any other text.
uint32_t ParseAddress(std::string_view text);

enum class Protocol : uint8_t
{
    SIP,
    FLOOR,
    MCPC,
    MBMS,
    MONP,
    RTP,
    TCP, ///< A segment, named as the message that it completes
};

/// What rides beside a datagram, for measurement. Protocol logic never reads it.
struct Labels
{
    Protocol protocol = Protocol::SIP;
    std::string name; ///< "INVITE", "200 INVITE", "Floor Granted", "RTP"
    CallId call = CallId::NONE;
    BurstId burst = BurstId::NONE; ///< RTP only
    Time sent{};                   ///< RTP only: when the talker's client sent the frame
    Time spoken{};                 ///< RTP only: when its first sound reached the microphone
};

/// A UDP payload. It never changes, so all of a frame's listeners share one.
struct Datagram : SimpleRefCount<Datagram>
{
    Datagram(std::string payload, Labels itsLabels)
        : bytes(std::move(payload)),
          labels(std::move(itsLabels))
    {
    }

    const std::string bytes;
    const Labels labels;
};

using DatagramPtr = Ptr<const Datagram>;

inline DatagramPtr
MakeDatagram(std::string bytes, Labels labels)
{
    return {new Datagram(std::move(bytes), std::move(labels)), false};
}

} // namespace ns3::mcptt

#endif // MCPTT_DATAGRAM_H
