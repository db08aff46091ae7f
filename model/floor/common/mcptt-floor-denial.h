// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_FLOOR_DENIAL_H
#define MCPTT_FLOOR_DENIAL_H

#include <cstdint>

// These functions turn the cause in a Floor Deny into the fields of a FloorRequestRecord.

namespace ns3::mcptt
{

/// The cause in words. The text is static.
const char* DenyText(uint16_t cause);
/// Whether the cause is that others use the floor.
bool IsContention(uint16_t cause);

} // namespace ns3::mcptt

#endif // MCPTT_FLOOR_DENIAL_H
