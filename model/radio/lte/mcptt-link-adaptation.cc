// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-link-adaptation.h"

#include "ns3/mcptt-transport-block.h"

#include <algorithm>
#include <cmath>

namespace ns3::mcptt
{

namespace
{

/// Turbo codes need 1.3 dB more than Shannon's bound for one error in ten.
constexpr double TURBO_GAP = 1.349;
/// A grant's convolutional code needs 3.3 dB more for one error in a hundred.
constexpr double CONVOLUTIONAL_GAP = 2.138;
constexpr double GRANT_BITS = 43;
constexpr double SYMBOLS_PER_CONTROL_ELEMENT = 36;
constexpr uint32_t REFERENCE_BLOCKS = 10;

double
ShannonSinr(double bitsPerSymbol)
{
    return std::exp2(bitsPerSymbol) - 1;
}

} // namespace

double
BlockErrorRate(double headroom, uint32_t transmissions)
{
    // The 16th power: errors fall tenfold for every 0.6 dB.
    double steep = std::min(headroom * transmissions, 1e6);
    for (int squaring = 0; squaring < 4; ++squaring)
    {
        steep *= steep;
    }
    return 1 / (1 + 9 * steep);
}

LinkAdaptation::LinkAdaptation(uint32_t blocks, uint32_t elements)
    : m_stride(blocks + 1),
      m_bytes(SIZE_INDICES * m_stride)
{
    for (uint32_t index = 0; index < SIZE_INDICES; ++index)
    {
        const double bits = GetTransportBlockBits(index, REFERENCE_BLOCKS);
        m_thresholds[index] = TURBO_GAP * ShannonSinr(bits / (REFERENCE_BLOCKS * elements));
        for (uint32_t count = 1; count <= blocks; ++count)
        {
            m_bytes[index * m_stride + count] = GetTransportBlockBits(index, count) / 8;
        }
        // The table's entry for one block at index 6 is larger than that for two.
        m_bytes[index * m_stride + 1] = std::min(GetBytes(index, 1), GetBytes(index, 2));
    }
}

RadioLink
LinkAdaptation::Choose(double sinr, uint32_t mostBlocks, uint32_t controlCost) const
{
    const auto above = std::upper_bound(m_thresholds.begin() + 1, m_thresholds.end(), sinr);
    const double headroom = sinr / *(above - 1);
    return {static_cast<float>(headroom),
            static_cast<float>(BlockErrorRate(headroom)),
            static_cast<uint8_t>(above - 1 - m_thresholds.begin()),
            static_cast<uint8_t>(mostBlocks),
            static_cast<uint8_t>(controlCost)};
}

uint32_t
ControlElementsFor(double sinr)
{
    static const std::array<double, 3> thresholds = [] {
        std::array<double, 3> least{};
        for (size_t level = 0; level < least.size(); ++level)
        {
            least[level] = CONVOLUTIONAL_GAP *
                           ShannonSinr(GRANT_BITS / SYMBOLS_PER_CONTROL_ELEMENT / (1 << level));
        }
        return least;
    }();
    return 1 << std::count_if(thresholds.begin(), thresholds.end(), [sinr](double least) {
               return sinr < least;
           });
}

uint32_t
ControlElementsIn(uint32_t blocks)
{
    // In groups of four resource elements, of which PCFICH takes 4 and each PHICH group 3.
    const uint32_t groupsPerBlock = blocks <= 10 ? 11 : 8;
    return (blocks * groupsPerBlock - 4 - 3 * ((blocks + 7) / 8)) / 9;
}

uint32_t
BlockGroupSize(uint32_t blocks)
{
    return 1 + (blocks > 10) + (blocks > 26) + (blocks > 63);
}

} // namespace ns3::mcptt
