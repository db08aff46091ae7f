// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_LINK_ADAPTATION_H
#define MCPTT_LINK_ADAPTATION_H

#include <array>
#include <cstdint>
#include <vector>

namespace ns3::mcptt
{

/// How one user is served in one direction, for the time being.
struct RadioLink
{
    float headroom = 0;      ///< The SINR over that at which a block fails one time in ten
    float firstError = 1;    ///< The chance that a block's first transmission fails
    uint8_t sizeIndex = 0;   ///< I_TBS (TS 36.213 clause 7.1.7.2)
    uint8_t mostBlocks = 0;  ///< In one subframe; 0 without coverage
    uint8_t controlCost = 0; ///< The control channel elements of a grant
};

/// Rarer errors are not worth a random number.
inline constexpr float NEGLIGIBLE_ERROR = 1e-6F;

/// The chance that a block is still wrong after this many transmissions, with Chase combining.
double BlockErrorRate(double headroom, uint32_t transmissions = 1);

/// From SINR to transport block sizes, for one kind of channel.
class LinkAdaptation
{
  public:
    static constexpr size_t SIZE_INDICES = 27;

    /// `elements` is the number of resource elements for data in a resource block.
    LinkAdaptation(uint32_t blocks, uint32_t elements);

    /// The linear SINR at which a block of this size fails one time in ten.
    double GetThreshold(uint32_t sizeIndex) const
    {
        return m_thresholds[sizeIndex];
    }

    uint32_t GetBytes(uint32_t sizeIndex, uint32_t blocks) const
    {
        return m_bytes[sizeIndex * m_stride + blocks];
    }

    /// The largest size that fails at most one time in ten, or else the smallest.
    RadioLink Choose(double sinr, uint32_t mostBlocks, uint32_t controlCost) const;

  private:
    uint32_t m_stride;
    std::array<double, SIZE_INDICES> m_thresholds{};
    std::vector<uint16_t> m_bytes;
};

/// The aggregation level, 1 to 8, that a grant needs at this downlink SINR.
uint32_t ControlElementsFor(double sinr);
/// Of a subframe with the longest control region, two antenna ports and Ng = 1.
uint32_t ControlElementsIn(uint32_t blocks);
/// TS 36.213 table 7.1.6.1-1.
uint32_t BlockGroupSize(uint32_t blocks);

} // namespace ns3::mcptt

#endif // MCPTT_LINK_ADAPTATION_H
