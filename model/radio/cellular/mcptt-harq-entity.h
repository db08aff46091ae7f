// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_HARQ_ENTITY_H
#define MCPTT_HARQ_ENTITY_H

#include "ns3/mcptt-radio-user.h"

#include "ns3/random-variable-stream.h"

namespace ns3::mcptt
{

/// The retransmissions of one cell in one direction. A transport block's fate is drawn when it is
/// first sent, so its retransmissions can book their resource blocks at once and need no event.
class HarqEntity
{
  public:
    /// `air` must outlive it.
    HarqEntity(const AirInterface& air, LinkDirection direction);

    /// Draws how many transmissions a new block needs. That may be one more than are allowed.
    uint8_t Draw(const RadioLink& link, UniformRandomVariable& random) const
    {
        return link.firstError > NEGLIGIBLE_ERROR ? CountTransmissions(link, random.GetValue()) : 1;
    }

    /// Books resource blocks for the retransmissions of a block that is first sent in the slot
    /// `now`. Returns the slot of its last transmission.
    Slot Book(Slot now, uint32_t transmissions, uint32_t blocks);

    /// The resource blocks that retransmissions take in this slot.
    uint32_t GetBooked(Slot slot) const
    {
        const Booking& booking = m_bookings[slot & m_mask];
        return booking.slot == slot ? booking.blocks : 0;
    }

  private:
    struct Booking
    {
        Slot slot = LONG_AGO;
        uint32_t blocks = 0;
    };

    uint8_t CountTransmissions(const RadioLink& link, double luck) const;

    const AirInterface& m_air;
    LinkDirection m_direction;
    Slot m_mask = 1;
    std::vector<Booking> m_bookings; ///< A ring that reaches beyond the latest retransmission
};

} // namespace ns3::mcptt

#endif // MCPTT_HARQ_ENTITY_H
