// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIDELINK_POOL_H
#define MCPTT_SIDELINK_POOL_H

#include <array>
#include <cstdint>
#include <vector>

namespace ns3::mcptt
{

/// The resources of one sidelink control period in mode 2, for FDD (TS 36.213 clause 14).
/// Subframes count from the start of the period, and blocks from the carrier's lower edge.
class SidelinkPool
{
  public:
    struct Settings
    {
        uint32_t carrierBlocks = 50;
        uint32_t period = 40;          ///< sc-Period, in subframes
        uint32_t controlSubframes = 8; ///< They begin the period; the others carry data
        uint32_t controlBlocks = 22;   ///< prb-Num of the control pool: at each band edge
        uint32_t dataBlocks = 0;       ///< prb-Num of the data pool; 0 for the whole carrier
        uint32_t grantBlocks = 6;      ///< The resource blocks of a usual grant
        uint32_t mcs = 10;
        uint32_t ktrp = 2;               ///< A sender uses so many of every eight data subframes
        uint32_t widestGrantBlocks = 48; ///< The most blocks for a backlog to one receiver
    };

    /// One size of grant.
    struct Width
    {
        uint32_t blocks;
        uint32_t transportBlockBytes;
        std::vector<uint32_t> firstBlocks; ///< Where it may begin (clause 14.1.1.4)
    };

    struct Place
    {
        uint32_t subframe;
        uint32_t block;
    };

    /// Throws InputError if the standard does not allow the settings.
    explicit SidelinkPool(const Settings& settings);

    const Settings& GetSettings() const
    {
        return m_settings;
    }

    uint32_t CountControlResources() const;
    /// The two transmissions of a control resource (clause 14.2.1.1).
    std::array<Place, 2> LocateControl(uint32_t resource) const;

    /// The data subframes of each allowed time resource pattern, in the order of table
    /// 14.1.1.1.1-1. Each four in a row carry one transport block (clause 14.1.1.3).
    const std::vector<std::vector<uint32_t>>& GetPatterns() const
    {
        return m_patterns;
    }

    /// The usual width of a grant, and then the wider ones in rising order.
    const std::vector<Width>& GetWidths() const
    {
        return m_widths;
    }

    /// This function and the next describe a grant of the usual width.
    const std::vector<uint32_t>& GetFirstBlocks() const
    {
        return m_widths.front().firstBlocks;
    }

    uint32_t GetTransportBlockBytes() const
    {
        return m_widths.front().transportBlockBytes;
    }

  private:
    void ListPatterns();
    Width Describe(uint32_t blocks) const;

    Settings m_settings;

    std::vector<std::vector<uint32_t>> m_patterns;
    std::vector<Width> m_widths;
};

} // namespace ns3::mcptt

#endif // MCPTT_SIDELINK_POOL_H
