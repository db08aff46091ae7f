// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_LTE_SETTINGS_H
#define MCPTT_LTE_SETTINGS_H

#include "ns3/mcptt-cellular-settings.h"

namespace ns3::mcptt
{

/// The middle of band 14: 763 MHz down and 793 MHz up.
inline constexpr uint32_t LTE_DOWNLINK_EARFCN = 5330;
inline constexpr uint32_t LTE_UPLINK_EARFCN = 23330;
inline constexpr double LTE_DOWNLINK_HZ = 763e6;
inline constexpr double LTE_UPLINK_HZ = 793e6;
/// The width of a resource block.
inline constexpr double LTE_BLOCK_HZ = 180e3;

/// ns-3 gives each user a subframe of its own for sounding, and the longest period has this many.
inline constexpr uint32_t LTE_MAX_USERS_PER_CELL = 320;

/// A downlink whose SINR stays below this has failed (dB).
inline constexpr double LTE_MIN_DOWNLINK_SINR = -8;

using LteSettings = CellularSettings;

} // namespace ns3::mcptt

#endif // MCPTT_LTE_SETTINGS_H
