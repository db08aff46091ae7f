// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-radio-access.h"

#include <algorithm>

namespace ns3::mcptt
{

namespace
{

constexpr uint32_t PDCP_BYTES = 2;
constexpr uint32_t IP_BYTES = 20;
constexpr uint32_t FRAGMENT_BYTES = 1480;
constexpr uint32_t RTP_BYTES = 12;
/// ROHC's smallest header and the UDP checksum, once three full headers have set up the context.
constexpr uint32_t COMPRESSED_BYTES = 3;
constexpr uint32_t FULL_HEADERS = 3;

constexpr Subframe FRAME_PERIOD = 20;
/// A flow that pauses for longer begins a new talk spurt.
constexpr Subframe LONGEST_GAP = 3 * FRAME_PERIOD;
/// A request or a buffer report is sent, decoded and passed to the scheduler.
constexpr Subframe REPORT_TIME = 5;
/// The grant that answers a scheduling request holds a voice frame. More takes a second round.
constexpr uint32_t FIRST_GRANT_BYTES = 128;
constexpr Subframe GRANT_ROUND = 8;

/// The first subframe from `earliest` on that is `phase` into a period.
Subframe
NextOccasion(Subframe earliest, Subframe period, Subframe phase)
{
    return earliest + (phase % period + period - earliest % period) % period;
}

/// Spreads users evenly over any period.
Subframe
PhaseOf(uint32_t user)
{
    return static_cast<Subframe>(user) * 7919;
}

} // namespace

RadioAccess::RadioAccess(const FastLteFeatures& features)
    : m_requestPeriod(
          features.schedulingRequests ? features.schedulingRequestPeriod.GetMilliSeconds() : 0),
      m_pagingCycle(features.idleMode ? features.pagingCycle.GetMilliSeconds() : 0),
      m_inactivityTime(features.inactivityTime.GetMilliSeconds()),
      m_connectionTime(features.connectionTime.GetMilliSeconds()),
      m_drxCycle(features.drx ? features.drxCycle.GetMilliSeconds() : 0),
      m_drxInactivityTime(features.drxInactivityTime.GetMilliSeconds()),
      m_semiPersistent(features.semiPersistentScheduling),
      m_compression(features.headerCompression)
{
}

Subframe
RadioAccess::Admit(RadioPacket& packet, RadioUser& user, Subframe next) const
{
    RadioFlow& flow = user.flows[packet.direction];
    const bool voice = packet.voice;
    if (voice)
    {
        flow.voiceRun = next - flow.lastVoice <= LONGEST_GAP ? flow.voiceRun + 1 : 0;
        flow.lastVoice = next;
    }
    packet.bytesLeft =
        BytesOnAir(*packet.datagram, voice && m_compression && flow.voiceRun >= FULL_HEADERS);
    packet.persistent = voice && m_semiPersistent && flow.voiceRun > 0;

    Subframe eligible = m_pagingCycle + m_drxCycle > 0 ? WakeUp(packet, user, next) : next;
    if (packet.persistent)
    {
        eligible = NextOccasion(eligible, FRAME_PERIOD, flow.voicePhase);
    }
    else if (packet.direction == UPLINK)
    {
        eligible = AskForGrant(packet, flow, eligible);
    }
    if (voice && flow.voiceRun == 0 && m_semiPersistent)
    {
        flow.voicePhase = eligible % FRAME_PERIOD;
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
Subframe
RadioAccess::WakeUp(const RadioPacket& packet, RadioUser& user, Subframe next) const
{
    const bool called = packet.direction == DOWNLINK;
    const Subframe silence = next - user.lastActive;
    if (m_pagingCycle > 0 && silence > m_inactivityTime)
    {
        user.connectedFrom =
            (called ? NextOccasion(next, m_pagingCycle, PhaseOf(packet.user)) : next) +
            m_connectionTime;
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

/// TS 36.321 clauses 5.4.4 and 5.4.5. While grants still come, a report rides in one of them.
Subframe
RadioAccess::AskForGrant(const RadioPacket& packet, const RadioFlow& flow, Subframe next) const
{
    if (m_requestPeriod == 0 || std::max(flow.lastEligible, flow.served) >= next)
    {
        return next + REPORT_TIME;
    }
    return NextOccasion(next, m_requestPeriod, PhaseOf(packet.user)) + REPORT_TIME +
           (packet.bytesLeft > FIRST_GRANT_BYTES ? GRANT_ROUND : 0);
}

} // namespace ns3::mcptt
