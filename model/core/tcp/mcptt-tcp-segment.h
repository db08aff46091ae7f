// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_TCP_SEGMENT_H
#define MCPTT_TCP_SEGMENT_H

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace ns3::mcptt
{

/// The IPv4 and TCP headers of a segment without options.
inline constexpr uint32_t IP_TCP_HEADER_BYTES = 20 + 20;
/// What a path MTU of 1500 bytes leaves for data.
inline constexpr uint32_t TCP_MSS = 1500 - IP_TCP_HEADER_BYTES;
/// Each receiver offers all that the header can say with this scale (RFC 7323).
inline constexpr uint8_t TCP_WINDOW_SCALE = 7;
inline constexpr uint32_t TCP_WINDOW = 65535 << TCP_WINDOW_SCALE;

/// A TCP segment as it crosses a Transport: in one datagram between two TCP_CARRIER_PORTs. Its
/// fields take the 12 bytes by which TCP's header is longer than UDP's, so on every network the
/// datagram is as large as the real segment.
struct TcpSegment
{
    /// The bits of TCP's header.
    enum Flag : uint8_t
    {
        SYN = 0x02,
        RST = 0x04,
        PSH = 0x08,
        ACK = 0x10,
    };

    uint32_t sequence = 0;
    uint32_t acknowledged = 0;
    uint8_t flags = 0;
    bool fromOpener = false;
    uint16_t openerPort = 0;  ///< The other end is at SIP_PORT
    std::string_view payload; ///< Of a SYN, its options

    /// The payload is a view of `bytes`.
    static std::optional<TcpSegment> Decode(std::string_view bytes);
    std::string Encode() const;

    bool Has(Flag flag) const
    {
        return (flags & flag) != 0;
    }
};

} // namespace ns3::mcptt

#endif // MCPTT_TCP_SEGMENT_H
