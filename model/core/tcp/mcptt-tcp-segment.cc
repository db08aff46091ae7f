// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-tcp-segment.h"

#include "ns3/mcptt-bytes.h"

namespace ns3::mcptt
{

std::optional<TcpSegment>
TcpSegment::Decode(std::string_view bytes)
{
    ByteReader in(bytes);
    TcpSegment segment;
    segment.sequence = in.U32();
    segment.acknowledged = in.U32();
    segment.flags = in.U8();
    segment.fromOpener = in.U8() != 0;
    segment.openerPort = in.U16();
    segment.payload = in.Bytes(in.Remaining());
    return in.Ok() ? std::optional(segment) : std::nullopt;
}

std::string
TcpSegment::Encode() const
{
    ByteWriter out;
    out.U32(sequence);
    out.U32(acknowledged);
    out.U8(flags);
    out.U8(fromOpener);
    out.U16(openerPort);
    out.Bytes(payload);
    return out.Take();
}

} // namespace ns3::mcptt
