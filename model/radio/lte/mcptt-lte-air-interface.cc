// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-lte-air-interface.h"

#include "ns3/mcptt-lte-settings.h"
#include "ns3/mcptt-transport-block.h"

#include <algorithm>
#include <cmath>

namespace ns3::mcptt
{

namespace
{

/// The values of I_TBS that need no more than 64QAM (TS 36.213 clause 7.1.7.2).
constexpr uint32_t SIZE_INDICES = 27;
/// The threshold of a size is that of a transport block on this many resource blocks.
constexpr uint32_t REFERENCE_BLOCKS = 10;
/// Turbo codes need 1.3 dB more than Shannon's bound for one error in ten.
constexpr double TURBO_GAP = 1.349;
/// A grant's convolutional code needs 3.3 dB more for one error in a hundred.
constexpr double CONVOLUTIONAL_GAP = 2.138;
constexpr double GRANT_BITS = 43;
constexpr double SYMBOLS_PER_CONTROL_ELEMENT = 36;

/// Of the 168 elements in a resource block, three control symbols and the reference signals leave
/// this many for data.
constexpr uint32_t DOWNLINK_ELEMENTS = 120;
constexpr uint32_t UPLINK_ELEMENTS = 144;
/// MBSFN has the extended cyclic prefix, two control symbols and denser reference signals.
constexpr uint32_t MBSFN_ELEMENTS = 102;
/// Two antennas at each end of the downlink give 4.2 dB, as in ns-3 (LteUePhy::TxMode2Gain).
constexpr double DIVERSITY_GAIN = 2.63;

constexpr Slot DECODING_TIME = 2;
/// An uplink grant comes four subframes before its use (TS 36.213 clause 8.0).
constexpr Slot GRANT_LEAD = 4;
constexpr Slot HARQ_ROUND = 8;
constexpr uint32_t MOST_TRANSMISSIONS = 4;

constexpr size_t SUBFRAMES_PER_FRAME = 10;
/// The subframes that may be MBSFN subframes with FDD (TS 36.331, MBSFN-SubframeConfig).
constexpr std::array<uint32_t, 6> MBSFN_SUBFRAMES{1, 2, 3, 6, 7, 8};

double
ShannonSinr(double bitsPerSymbol)
{
    return std::exp2(bitsPerSymbol) - 1;
}

/// For a subframe with the longest control region, two antenna ports and Ng = 1.
uint32_t
CountControlElements(uint32_t blocks)
{
    // We count groups of four resource elements. PCFICH takes 4 of them, and each PHICH group 3.
    const uint32_t groupsPerBlock = blocks <= 10 ? 11 : 8;
    return (blocks * groupsPerBlock - 4 - 3 * ((blocks + 7) / 8)) / 9;
}

Carrier
DescribeCarrier(uint32_t blocks, const FastLteFeatures& features)
{
    Carrier carrier{};
    carrier.slot = MilliSeconds(1);
    carrier.pattern.assign(SUBFRAMES_PER_FRAME, {{true, true}, false});
    carrier.frequency = LTE_DOWNLINK_HZ;
    carrier.blocks = blocks;
    carrier.blockWidth = LTE_BLOCK_HZ;
    carrier.channels[DOWNLINK] = {LteAirInterface::ListSizes(blocks, DOWNLINK_ELEMENTS),
                                  DIVERSITY_GAIN,
                                  GetBlockGroupSize(blocks),
                                  DECODING_TIME,
                                  HARQ_ROUND,
                                  MOST_TRANSMISSIONS};
    carrier.channels[UPLINK] = {LteAirInterface::ListSizes(blocks, UPLINK_ELEMENTS),
                                1,
                                1,
                                GRANT_LEAD + DECODING_TIME,
                                HARQ_ROUND,
                                MOST_TRANSMISSIONS};
    carrier.headerBytes = 4;
    carrier.controlElements = CountControlElements(blocks);

    carrier.leastSinr = LTE_MIN_DOWNLINK_SINR;
    carrier.idleActivity = 0.1; // The reference signals
    carrier.uplinkTarget = -96;
    carrier.leastUplinkBlocks = 3; // Fewer hold little but headers

    carrier.reportTime = 5;
    carrier.firstGrantBytes = 128; // Enough for a voice frame
    carrier.secondGrantTime = HARQ_ROUND;

    if (features.mbms)
    {
        for (uint32_t index = 0; index < features.mbsfnSubframes; ++index)
        {
            carrier.pattern[MBSFN_SUBFRAMES.at(index)].broadcast = true;
        }
        const BlockSizes sizes = LteAirInterface::ListSizes(blocks, MBSFN_ELEMENTS);
        const uint32_t sizeIndex = GetDownlinkModulation(features.mbmsMcs).tbsIndex;
        carrier.broadcast = {sizes.GetBytes(sizeIndex, blocks),
                             sizes.thresholds.at(sizeIndex),
                             DECODING_TIME};
    }
    return carrier;
}

} // namespace

LteAirInterface::LteAirInterface(uint32_t blocks, const FastLteFeatures& features)
    : AirInterface(DescribeCarrier(blocks, features))
{
    for (size_t level = 0; level < m_controlThresholds.size(); ++level)
    {
        m_controlThresholds[level] =
            CONVOLUTIONAL_GAP *
            ShannonSinr(GRANT_BITS / SYMBOLS_PER_CONTROL_ELEMENT / (1 << level));
    }
}

BlockSizes
LteAirInterface::ListSizes(uint32_t blocks, uint32_t elements)
{
    BlockSizes sizes{blocks + 1, {}, {}};
    for (uint32_t index = 0; index < SIZE_INDICES; ++index)
    {
        const double bits = GetTransportBlockBits(index, REFERENCE_BLOCKS);
        sizes.thresholds.push_back(TURBO_GAP * ShannonSinr(bits / (REFERENCE_BLOCKS * elements)));
        sizes.bytes.push_back(0);
        // The table's entry for one block at index 6 is larger than that for two.
        sizes.bytes.push_back(
            std::min(GetTransportBlockBits(index, 1), GetTransportBlockBits(index, 2)) / 8);
        for (uint32_t count = 2; count <= blocks; ++count)
        {
            sizes.bytes.push_back(GetTransportBlockBits(index, count) / 8);
        }
    }
    return sizes;
}

double
LteAirInterface::GetErrorRate(double headroom, uint32_t transmissions) const
{
    // With the 16th power, errors fall tenfold for every 0.6 dB.
    double steep = std::min(headroom * transmissions, 1e6);
    for (int squaring = 0; squaring < 4; ++squaring)
    {
        steep *= steep;
    }
    return 1 / (1 + 9 * steep);
}

uint32_t
LteAirInterface::GetControlCost(double sinr) const
{
    const auto level = std::count_if(m_controlThresholds.begin(),
                                     m_controlThresholds.end(),
                                     [sinr](double least) { return sinr < least; });
    // The smallest carriers have fewer elements than the largest grant takes.
    return std::min(1U << level, GetCarrier().blocks < 10 ? 4U : 8U);
}

} // namespace ns3::mcptt
