// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_PRIORITY_H
#define MCPTT_PRIORITY_H

#include <cstdint>

namespace ns3::mcptt
{

/// The priority of a call, in rising order.
enum class Priority : uint8_t
{
    NORMAL,
    IMMINENT_PERIL,
    EMERGENCY,
};

} // namespace ns3::mcptt

#endif // MCPTT_PRIORITY_H
