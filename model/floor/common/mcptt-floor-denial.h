// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_FLOOR_DENIAL_H
#define MCPTT_FLOOR_DENIAL_H

#include <cstdint>

// What a FloorRequestRecord says of a DenyCause.

namespace ns3::mcptt
{

/// Static text.
const char* DenyText(uint16_t cause);
/// Whether the cause is that others use the floor.
bool IsContention(uint16_t cause);

} // namespace ns3::mcptt

#endif // MCPTT_FLOOR_DENIAL_H
