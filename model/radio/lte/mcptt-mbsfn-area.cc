// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-mbsfn-area.h"

#include "ns3/mcptt-cell-scheduler.h"
#include "ns3/mcptt-transport-block.h"

#include <algorithm>

namespace ns3::mcptt
{

namespace
{

/// Those that may be MBSFN subframes with FDD (TS 36.331, MBSFN-SubframeConfig).
constexpr std::array<uint32_t, 6> ALLOWED_SUBFRAMES{1, 2, 3, 6, 7, 8};
/// With the extended cyclic prefix, two control symbols and the denser reference signals.
constexpr uint32_t MBSFN_ELEMENTS = 102;
constexpr Subframe DECODING_TIME = 2;
constexpr float USABLE_ERROR_RATE = 0.01F;

} // namespace

MbsfnArea::MbsfnArea(const LinkBudget& links,
                     uint32_t cells,
                     uint32_t blocks,
                     const FastLteFeatures& features)
    : m_links(links),
      m_cells(features.mbmsCells == 0 ? cells : features.mbmsCells),

      m_period(features.mbmsPeriod.GetMilliSeconds()),
      m_longestWait(m_period + features.delayBudget.GetMilliSeconds())
{
    for (uint32_t index = 0; index < features.mbsfnSubframes; ++index)
    {
        m_subframeMask |= 1U << ALLOWED_SUBFRAMES.at(index);
    }
    const LinkAdaptation sizes(blocks, MBSFN_ELEMENTS);
    const uint32_t sizeIndex = GetDownlinkModulation(features.mbmsMcs).tbsIndex;
    m_blockBytes = sizes.GetBytes(sizeIndex, blocks);
    m_threshold = sizes.GetThreshold(sizeIndex);
}

/// The scheduling information at the start of a period announces all that the period holds
/// (TS 36.321 clause 6.1.3.7), so a packet waits for the next one.
std::optional<Subframe>
MbsfnArea::Schedule(uint32_t bytes, Subframe next)
{
    const Subframe periodStart = (next + m_period - 1) / m_period * m_period;
    Subframe filling = std::max(m_filling, periodStart - 1);
    uint32_t room = filling == m_filling && filling >= periodStart ? m_roomLeft : 0;
    for (bytes += CellScheduler::HEADER_BYTES; bytes > room; room = m_blockBytes)
    {
        bytes -= room;
        filling = NextOwnSubframe(filling + 1);
    }
    if (filling - periodStart >= m_longestWait)
    {
        return std::nullopt;
    }
    m_filling = filling;
    m_roomLeft = room - bytes;
    return filling + DECODING_TIME;
}

bool
MbsfnArea::Measure(uint32_t user)
{
    m_errorRates.resize(std::max<size_t>(m_errorRates.size(), user + 1), 1);
    const bool before = Reaches(user);
    m_errorRates[user] =
        static_cast<float>(BlockErrorRate(m_links.GetBroadcastSinr(user, m_cells) / m_threshold));
    return Reaches(user) != before;
}

bool
MbsfnArea::Reaches(uint32_t user) const
{
    return m_errorRates[user] <= USABLE_ERROR_RATE;
}

void
MbsfnArea::Join(const Endpoint& group, uint32_t user)
{
    m_listeners[{group.address, group.port}].push_back(user);
}

void
MbsfnArea::Leave(const Endpoint& group, uint32_t user)
{
    std::vector<uint32_t>& users = m_listeners[{group.address, group.port}];
    users.erase(std::find(users.begin(), users.end(), user));
}

const std::vector<uint32_t>&
MbsfnArea::GetListeners(const Endpoint& group)
{
    return m_listeners[{group.address, group.port}];
}

Subframe
MbsfnArea::NextOwnSubframe(Subframe earliest) const
{
    while (!Reserves(0, earliest))
    {
        ++earliest;
    }
    return earliest;
}

} // namespace ns3::mcptt
