// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-radio-access.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttRadioAccess");

namespace
{

constexpr uint32_t PDCP_BYTES = 2;
constexpr uint32_t IP_BYTES = 20;
constexpr uint32_t FRAGMENT_BYTES = 1480;
constexpr uint32_t RTP_BYTES = 12;
/// ROHC's smallest header and the UDP checksum, once three full headers have set up the context.
constexpr uint32_t COMPRESSED_BYTES = 3;
constexpr uint32_t FULL_HEADERS = 3;

/// A flow that pauses for more voice periods than this begins a new talk spurt.
constexpr Slot LONGEST_GAP = 3;

/// The first slot from `earliest` on that is `phase` into a period.
Slot
NextOccasion(Slot earliest, Slot period, Slot phase)
{
    return earliest + (phase % period + period - earliest % period) % period;
}

/// Spreads users evenly over any period.
Slot
PhaseOf(uint32_t user)
{
    return static_cast<Slot>(user) * 7919;
}

} // namespace

RadioAccess::RadioAccess(const AirInterface& air, const CellularFeatures& features)
    : m_carrier(air.GetCarrier()),
      m_voicePeriod(air.ToSlots(MilliSeconds(VOICE_PERIOD_MS))),
      m_requestPeriod(features.schedulingRequests ? air.ToSlots(features.schedulingRequestPeriod)
                                                  : 0),
      m_pagingCycle(features.idleMode ? air.ToSlots(features.pagingCycle) : 0),
      m_inactivityTime(air.ToSlots(features.inactivityTime)),
      m_connectionTime(air.ToSlots(features.connectionTime)),
      m_drxCycle(features.drx ? air.ToSlots(features.drxCycle) : 0),
      m_drxInactivityTime(air.ToSlots(features.drxInactivityTime)),
      m_semiPersistent(features.semiPersistentScheduling),
      m_compression(features.headerCompression)
{
}

Slot
RadioAccess::Admit(RadioPacket& packet, RadioUser& user, Slot next) const
{
    RadioFlow& flow = user.flows[packet.direction];
    const bool voice = packet.voice;
    if (voice)
    {
        flow.voiceRun =
            next - flow.lastVoice <= LONGEST_GAP * m_voicePeriod ? flow.voiceRun + 1 : 0;
        flow.lastVoice = next;
    }
    packet.bytesLeft =
        BytesOnAir(*packet.datagram, voice && m_compression && flow.voiceRun >= FULL_HEADERS);
    packet.persistent = voice && m_semiPersistent && flow.voiceRun > 0;

    Slot eligible = m_pagingCycle + m_drxCycle > 0 ? WakeUp(packet, user, next) : next;
    if (packet.persistent)
    {
        eligible = NextOccasion(eligible, m_voicePeriod, flow.voicePhase);
    }
    else if (packet.direction == UPLINK)
    {
        eligible = AskForGrant(packet, flow, eligible);
    }
    if (voice && flow.voiceRun == 0 && m_semiPersistent)
    {
        flow.voicePhase = eligible % m_voicePeriod;
    }
    flow.lastEligible = std::max(flow.lastEligible, eligible);
    user.lastActive = std::max(user.lastActive, flow.lastEligible);
    return flow.lastEligible;
}

uint32_t
RadioAccess::BytesOnAir(const Datagram& datagram, bool compressed)
{
    const auto payload = static_cast<uint32_t>(datagram.bytes.size());
    if (compressed && payload >= RTP_BYTES)
    {
        return payload - RTP_BYTES + COMPRESSED_BYTES + PDCP_BYTES;
    }
    const uint32_t udp = payload + IP_UDP_HEADER_BYTES - IP_BYTES;
    return udp + (udp + FRAGMENT_BYTES - 1) / FRAGMENT_BYTES * (IP_BYTES + PDCP_BYTES);
}

/// Paging (TS 36.300 clause 10.1.4) and DRX (TS 36.321 clause 5.7).
Slot
RadioAccess::WakeUp(const RadioPacket& packet, RadioUser& user, Slot next) const
{
    const bool called = packet.direction == DOWNLINK;
    const Slot silence = next - user.lastActive;
    if (m_pagingCycle > 0 && silence > m_inactivityTime)
    {
        user.connectedFrom =
            (called ? NextOccasion(next, m_pagingCycle, PhaseOf(packet.user)) : next) +
            m_connectionTime;
        NS_LOG_DEBUG("User " << packet.user << (called ? " is paged" : " leaves idle mode")
                             << ", and is connected from slot " << user.connectedFrom);
    }
    else if (!called)
    {
        user.connectedFrom = std::min(user.connectedFrom, next + m_connectionTime);
    }
    else if (m_drxCycle > 0 && silence > m_drxInactivityTime)
    {
        return NextOccasion(next, m_drxCycle, PhaseOf(packet.user));
    }
    return std::max(next, user.connectedFrom);
}

/// TS 36.321 clauses 5.4.4 and 5.4.5. A user who still gets grants needs no scheduling request,
/// since it sends its buffer report in one of them.
Slot
RadioAccess::AskForGrant(const RadioPacket& packet, const RadioFlow& flow, Slot next) const
{
    if (m_requestPeriod == 0 || std::max(flow.lastEligible, flow.served) >= next)
    {
        return next + m_carrier.reportTime;
    }
    return NextOccasion(next, m_requestPeriod, PhaseOf(packet.user)) + m_carrier.reportTime +
           (packet.bytesLeft > m_carrier.firstGrantBytes ? m_carrier.secondGrantTime : 0);
}

} // namespace ns3::mcptt
