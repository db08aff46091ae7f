// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-broadcast-area.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttBroadcastArea");

namespace
{

constexpr float USABLE_ERROR_RATE = 0.01F;

} // namespace

BroadcastArea::BroadcastArea(const AirInterface& air,
                             const LinkBudget& links,
                             uint32_t cells,
                             const CellularFeatures& features)
    : m_air(air),
      m_links(links),
      m_cells(features.mbmsCells == 0 ? cells : features.mbmsCells),
      m_period(air.ToSlots(features.mbmsPeriod)),
      m_longestWait(m_period + air.ToSlots(features.delayBudget))
{
    NS_ASSERT_MSG(air.GetBroadcastShare() > 0 && air.GetCarrier().broadcast.blockBytes > 0,
                  "The air interface has no room for a broadcast");
}

/// The scheduling information at the start of a period announces all that the period holds
/// (TS 36.321 clause 6.1.3.7), so a packet waits for the next one.
std::optional<Slot>
BroadcastArea::Schedule(uint32_t bytes, Slot next)
{
    const Carrier& carrier = m_air.GetCarrier();
    const Slot periodStart = (next + m_period - 1) / m_period * m_period;
    Slot filling = std::max(m_filling, periodStart - 1);
    uint32_t room = filling == m_filling && filling >= periodStart ? m_roomLeft : 0;
    for (bytes += carrier.headerBytes; bytes > room; room = carrier.broadcast.blockBytes)
    {
        bytes -= room;
        filling = NextOwnSlot(filling + 1);
    }
    if (filling - periodStart >= m_longestWait)
    {
        NS_LOG_INFO("The broadcast is full up to slot " << m_filling << ", so a packet is dropped");
        return std::nullopt;
    }
    m_filling = filling;
    m_roomLeft = room - bytes;
    return filling + carrier.broadcast.pipeline;
}

bool
BroadcastArea::Measure(uint32_t user)
{
    m_errorRates.resize(std::max<size_t>(m_errorRates.size(), user + 1), 1);
    const bool before = Reaches(user);
    const double headroom =
        m_links.GetBroadcastSinr(user, m_cells) / m_air.GetCarrier().broadcast.threshold;
    m_errorRates[user] = static_cast<float>(m_air.GetErrorRate(headroom, 1));
    NS_LOG_DEBUG("User " << user << " misses a share of " << m_errorRates[user]
                         << " of the broadcast");
    return Reaches(user) != before;
}

bool
BroadcastArea::Reaches(uint32_t user) const
{
    return m_errorRates[user] <= USABLE_ERROR_RATE;
}

void
BroadcastArea::Join(const Endpoint& group, uint32_t user)
{
    m_listeners[{group.address, group.port}].push_back(user);
}

void
BroadcastArea::Leave(const Endpoint& group, uint32_t user)
{
    std::vector<uint32_t>& users = m_listeners[{group.address, group.port}];
    users.erase(std::find(users.begin(), users.end(), user));
}

const std::vector<uint32_t>&
BroadcastArea::GetListeners(const Endpoint& group)
{
    return m_listeners[{group.address, group.port}];
}

Slot
BroadcastArea::NextOwnSlot(Slot earliest) const
{
    while (!m_air.GetFormat(earliest).broadcast)
    {
        ++earliest;
    }
    return earliest;
}

} // namespace ns3::mcptt
