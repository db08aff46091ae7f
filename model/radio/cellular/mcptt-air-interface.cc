// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-air-interface.h"

#include "ns3/assert.h"

#include <algorithm>

namespace ns3::mcptt
{

AirInterface::AirInterface(Carrier carrier)
    : m_carrier(std::move(carrier))
{
    NS_ASSERT_MSG(GetShare(DOWNLINK) > 0 && GetShare(UPLINK) > 0, "Each direction needs a slot");
    for ([[maybe_unused]] const SharedChannel& channel : m_carrier.channels)
    {
        NS_ASSERT(channel.sizes.columns == m_carrier.blocks + 1 && !channel.sizes.bytes.empty());
        NS_ASSERT(channel.sizes.bytes.size() ==
                  channel.sizes.columns * channel.sizes.thresholds.size());
        NS_ASSERT(channel.blockStep > 0 && channel.harqRound > 0 && channel.mostTransmissions > 0);
    }
}

double
AirInterface::GetSlotsPerSecond() const
{
    return static_cast<double>(Seconds(1).GetTimeStep()) /
           static_cast<double>(m_carrier.slot.GetTimeStep());
}

double
AirInterface::GetShare(LinkDirection direction) const
{
    double slots = 0;
    for (const SlotFormat& format : m_carrier.pattern)
    {
        slots += format.carries[direction] ? 1 : 0;
    }
    return slots / static_cast<double>(m_carrier.pattern.size());
}

double
AirInterface::GetBroadcastShare() const
{
    double slots = 0;
    for (const SlotFormat& format : m_carrier.pattern)
    {
        slots += format.broadcast ? 1 : 0;
    }
    return slots / static_cast<double>(m_carrier.pattern.size()) / GetShare(DOWNLINK);
}

Slot
AirInterface::GetRetransmission(LinkDirection direction, Slot last) const
{
    Slot slot = last + m_carrier.channels[direction].harqRound;
    while (!GetFormat(slot).carries[direction])
    {
        ++slot;
    }
    return slot;
}

std::array<RadioLink, 2>
AirInterface::Adapt(const std::array<double, 2>& sinrs,
                    const std::array<uint32_t, 2>& mostBlocks) const
{
    // The grants for both directions are sent in the downlink.
    const uint32_t controlCost =
        GetControlCost(m_carrier.channels[DOWNLINK].gain * sinrs[DOWNLINK]);
    std::array<RadioLink, 2> links;
    for (const LinkDirection direction : {DOWNLINK, UPLINK})
    {
        const std::vector<double>& thresholds = m_carrier.channels[direction].sizes.thresholds;
        const double sinr = m_carrier.channels[direction].gain * sinrs[direction];
        const auto chosen = std::upper_bound(thresholds.begin() + 1, thresholds.end(), sinr) - 1;
        const double headroom = sinr / *chosen;
        links[direction] = {static_cast<float>(headroom),
                            static_cast<float>(GetErrorRate(headroom, 1)),
                            static_cast<uint8_t>(chosen - thresholds.begin()),
                            static_cast<uint8_t>(controlCost),
                            static_cast<uint16_t>(mostBlocks[direction])};
    }
    return links;
}

} // namespace ns3::mcptt
