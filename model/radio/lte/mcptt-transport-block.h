// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_TRANSPORT_BLOCK_H
#define MCPTT_TRANSPORT_BLOCK_H

#include <cstdint>
#include <string_view>

// The sizes of LTE's transport blocks (TS 36.213). Each function throws InputError for an argument
// that its table lacks.

namespace ns3::mcptt
{

/// The higher indices stand for retransmissions.
inline constexpr uint32_t HIGHEST_MCS = 28;

/// What a modulation and coding scheme stands for.
struct Modulation
{
    uint32_t order; ///< Bits in a symbol
    uint32_t tbsIndex;
};

/// Table 7.1.7.1-1.
Modulation GetDownlinkModulation(uint32_t mcs);
/// Table 8.6.1-1, which the sidelink uses too.
Modulation GetUplinkModulation(uint32_t mcs);

/// Table 7.1.7.2.1-1: one layer, on 1 to 110 resource blocks.
uint32_t GetTransportBlockBits(uint32_t tbsIndex, uint32_t resourceBlocks);
/// The same by the name of a row, which may have a letter: "26A".
uint32_t GetTransportBlockBits(std::string_view tbsIndex, uint32_t resourceBlocks);

/// Table 7.1.6.1-1: the downlink of a carrier is granted in groups of so many resource blocks.
uint32_t GetBlockGroupSize(uint32_t carrierBlocks);
/// The resource blocks of a carrier of 1.4, 3, 5, 10, 15 or 20 MHz.
uint32_t CountResourceBlocks(double hertz);

} // namespace ns3::mcptt

#endif // MCPTT_TRANSPORT_BLOCK_H
