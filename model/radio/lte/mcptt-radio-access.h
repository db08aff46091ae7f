// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_RADIO_ACCESS_H
#define MCPTT_RADIO_ACCESS_H

#include "ns3/mcptt-radio-user.h"

namespace ns3::mcptt
{

/// What must happen before a scheduler knows of a packet, and how large the packet is on the air.
class RadioAccess
{
  public:
    explicit RadioAccess(const FastLteFeatures& features);

    /// Sets the packet's size and `persistent`, and returns the first subframe in which it can be
    /// scheduled. `next` is the one after its arrival at the user or the cell.
    Subframe Admit(RadioPacket& packet, RadioUser& user, Subframe next) const;

    /// With IP, UDP and PDCP headers.
    static uint32_t BytesOnAir(const Datagram& datagram, bool compressed);

  private:
    Subframe WakeUp(const RadioPacket& packet, RadioUser& user, Subframe next) const;
    Subframe AskForGrant(const RadioPacket& packet, const RadioFlow& flow, Subframe next) const;

    // A period of 0 switches its procedure off.
    Subframe m_requestPeriod;
    Subframe m_pagingCycle;
    Subframe m_inactivityTime;
    Subframe m_connectionTime;
    Subframe m_drxCycle;
    Subframe m_drxInactivityTime;
    bool m_semiPersistent;
    bool m_compression;
};

} // namespace ns3::mcptt

#endif // MCPTT_RADIO_ACCESS_H
