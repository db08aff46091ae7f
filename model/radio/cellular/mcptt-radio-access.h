// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_RADIO_ACCESS_H
#define MCPTT_RADIO_ACCESS_H

#include "ns3/mcptt-cellular-features.h"
#include "ns3/mcptt-radio-user.h"

namespace ns3::mcptt
{

/// Works out when the scheduler learns of a packet, after paging, DRX and scheduling requests, and
/// how large the packet is on the air.
class RadioAccess
{
  public:
    RadioAccess(const AirInterface& air, const CellularFeatures& features);

    /// Sets the packet's size and `persistent`, and returns the first slot in which it can be
    /// scheduled. `next` is the slot after its arrival at the user or the cell.
    Slot Admit(RadioPacket& packet, RadioUser& user, Slot next) const;

    /// The datagram's size with its IP, UDP and PDCP headers.
    static uint32_t BytesOnAir(const Datagram& datagram, bool compressed);

  private:
    Slot WakeUp(const RadioPacket& packet, RadioUser& user, Slot next) const;
    Slot AskForGrant(const RadioPacket& packet, const RadioFlow& flow, Slot next) const;

    const Carrier& m_carrier;
    Slot m_voicePeriod;
    // A period of 0 switches its procedure off.
    Slot m_requestPeriod;
    Slot m_pagingCycle;
    Slot m_inactivityTime;
    Slot m_connectionTime;
    Slot m_drxCycle;
    Slot m_drxInactivityTime;
    bool m_semiPersistent;
    bool m_compression;
};

} // namespace ns3::mcptt

#endif // MCPTT_RADIO_ACCESS_H
