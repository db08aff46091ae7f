// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-harq-entity.h"

#include "ns3/assert.h"

namespace ns3::mcptt
{

HarqEntity::HarqEntity(const AirInterface& air, LinkDirection direction)
    : m_air(air),
      m_direction(direction)
{
    const Carrier& carrier = air.GetCarrier();
    const SharedChannel& channel = carrier.channels[direction];
    // With TDD, a retransmission may have to wait for a slot of its direction.
    const Slot wait = air.GetShare(direction) < 1 ? static_cast<Slot>(carrier.pattern.size()) : 0;
    while (m_mask < (channel.mostTransmissions - 1) * (channel.harqRound + wait))
    {
        m_mask = 2 * m_mask + 1;
    }
    m_bookings.resize(m_mask + 1);
}

Slot
HarqEntity::Book(Slot now, uint32_t transmissions, uint32_t blocks)
{
    Slot slot = now;
    for (uint32_t retry = 1; retry < transmissions; ++retry)
    {
        slot = m_air.GetRetransmission(m_direction, slot);
        NS_ASSERT(slot - now <= m_mask);
        m_bookings[slot & m_mask] = {slot, GetBooked(slot) + blocks};
    }
    return slot;
}

/// One draw serves for all transmissions, since the curve gives the error that remains after each.
uint8_t
HarqEntity::CountTransmissions(const RadioLink& link, double luck) const
{
    const uint32_t most = m_air.GetCarrier().channels[m_direction].mostTransmissions;
    uint8_t transmissions = 1;
    while (luck < link.firstError && transmissions <= most &&
           luck < m_air.GetErrorRate(link.headroom, transmissions))
    {
        ++transmissions;
    }
    return transmissions;
}

} // namespace ns3::mcptt
