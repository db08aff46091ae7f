// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sidelink-pool.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-sidelink-errors.h"
#include "ns3/mcptt-transport-block.h"

#include <bitset>
#include <string>

namespace ns3::mcptt
{
namespace
{

constexpr uint32_t PATTERN_LENGTH = 8;
/// The longest subframeBitmap for FDD (TS 36.331 clause 6.3.8).
constexpr uint32_t MOST_CONTROL_SUBFRAMES = 40;
/// A smaller grant need not carry data (TS 36.321 clause 5.14.1.3.1).
constexpr uint32_t LEAST_TRANSPORT_BLOCK_BYTES = 10;

void
Require(bool holds, const std::string& rule, uint32_t value)
{
    if (!holds)
    {
        throw InputError(rule + ", not " + std::to_string(value));
    }
}

/// The sizes of SC-FDMA's Fourier transform.
bool
IsProductOf235(uint32_t number)
{
    for (const uint32_t factor : {2, 3, 5})
    {
        while (number > 1 && number % factor == 0)
        {
            number /= factor;
        }
    }
    return number == 1;
}

} // namespace

SidelinkPool::SidelinkPool(const Settings& settings)
    : m_settings(settings),
      m_widths{Describe(settings.grantBlocks)}
{
    const auto [carrier, period, subframes, control, data, grant, mcs, ktrp, widest] = settings;
    const std::string half = std::to_string(carrier / 2) + " blocks at each edge of this carrier";
    Require(period == 40 || period == 80 || period == 160 || period == 320,
            "a sidelink period is 40, 80, 160 or 320 ms",
            period);
    Require(subframes >= 2 && subframes <= MOST_CONTROL_SUBFRAMES,
            "a sidelink has 2 to 40 control subframes",
            subframes);
    Require(control >= 1 && control <= carrier / 2, "the control pool has 1 to " + half, control);
    Require(data <= carrier / 2, "the data pool has at most " + half, data);
    Require(ktrp == 1 || ktrp == 2 || ktrp == 4, "kTRP is 1, 2 or 4 in mode 2", ktrp);
    Require(IsProductOf235(grant), "a grant's blocks number a product of 2, 3 and 5", grant);
    Require(GetTransportBlockBytes() >= LEAST_TRANSPORT_BLOCK_BYTES,
            "the MCS and a grant's blocks must give a transport block of 10 bytes or more",
            GetTransportBlockBytes());
    ListPatterns();
    if (GetFirstBlocks().empty())
    {
        throw InputError("the data pool has no " + std::to_string(grant) +
                         " adjacent blocks for a grant");
    }
    for (uint32_t blocks = grant + 1; blocks <= std::min(widest, carrier); ++blocks)
    {
        if (Width width = Describe(blocks); IsProductOf235(blocks) && !width.firstBlocks.empty())
        {
            m_widths.push_back(std::move(width));
        }
    }
}

uint32_t
SidelinkPool::CountControlResources() const
{
    return m_settings.controlSubframes * m_settings.controlBlocks;
}

std::array<SidelinkPool::Place, 2>
SidelinkPool::LocateControl(uint32_t resource) const
{
    const uint32_t subframes = m_settings.controlSubframes;
    const uint32_t block = resource / subframes;
    // The second half of the pool's blocks lies at the upper band edge.
    return {{{resource % subframes, block},
             {(resource + 1 + block % (subframes - 1)) % subframes,
              m_settings.carrierBlocks - m_settings.controlBlocks + block}}};
}

/// The table lists the bitmaps of each kTRP in rising order, with b0 as the lowest bit.
void
SidelinkPool::ListPatterns()
{
    for (uint32_t value = 0; value < 1U << PATTERN_LENGTH; ++value)
    {
        const std::bitset<PATTERN_LENGTH> bitmap(value);
        if (bitmap.count() != m_settings.ktrp)
        {
            continue;
        }
        std::vector<uint32_t>& subframes = m_patterns.emplace_back();
        for (uint32_t j = 0; m_settings.controlSubframes + j < m_settings.period; ++j)
        {
            if (bitmap[j % PATTERN_LENGTH])
            {
                subframes.push_back(m_settings.controlSubframes + j);
            }
        }
        subframes.resize(subframes.size() - subframes.size() % SIDELINK_TRANSMISSIONS);
        if (subframes.empty())
        {
            throw InputError("the sidelink period has too few data subframes for the four "
                             "transmissions of a block; lengthen it, or raise kTRP");
        }
    }
}

SidelinkPool::Width
SidelinkPool::Describe(uint32_t blocks) const
{
    Width width{blocks,
                GetTransportBlockBits(GetUplinkModulation(m_settings.mcs).tbsIndex, blocks) / 8,
                {}};
    const uint32_t edge = m_settings.dataBlocks;
    uint32_t adjacent = 0;
    for (uint32_t block = 0; block < m_settings.carrierBlocks; ++block)
    {
        const bool inPool = edge == 0 || block < edge || block >= m_settings.carrierBlocks - edge;
        adjacent = inPool ? adjacent + 1 : 0;
        if (adjacent >= blocks)
        {
            width.firstBlocks.push_back(block + 1 - blocks);
        }
    }
    return width;
}

} // namespace ns3::mcptt
