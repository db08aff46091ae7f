// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_RADIO_USER_H
#define MCPTT_RADIO_USER_H

#include "ns3/mcptt-air-interface.h"
#include "ns3/mcptt-datagram.h"

// The records that the parts of the fast radio pass to each other.

namespace ns3::mcptt
{

/// The bearers, in the order of service: QCI 69, and then QCI 65 by the call's priority (TS 23.203
/// table 6.1.7).
enum RadioBearer : uint8_t
{
    SIGNALLING_BEARER,
    PRIORITY_MEDIA_BEARER,
    MEDIA_BEARER,
    RADIO_BEARERS,
};

inline constexpr Slot LONG_AGO = -1'000'000'000;
/// Semi-persistent grants and voice bearers are made for one voice packet in this time.
inline constexpr int64_t VOICE_PERIOD_MS = 20;

/// One user's traffic in one direction.
struct RadioFlow
{
    RadioLink link;
    uint16_t blocks = 0;          ///< The resource blocks of the latest transport block
    uint16_t bytes = 0;           ///< The bytes that it holds so far
    Slot served = LONG_AGO;       ///< Its slot
    Slot lastEligible = LONG_AGO; ///< When the latest packet reaches the scheduler
    Slot lastArrival = LONG_AGO;  ///< RLC delivers in order, so nothing arrives before this
    Slot lastVoice = LONG_AGO;
    uint32_t voiceRun = 0;     ///< The frames so far in this talk spurt
    uint16_t voicePhase = 0;   ///< The slot of the semi-persistent grant within its period
    uint8_t transmissions = 0; ///< How many the latest transport block needs
};

/// The members that the downlink reads for each listener come first, to share a cache line.
struct RadioUser
{
    uint32_t cell = 0;
    uint32_t epoch = UINT32_MAX; ///< The epoch for which the links were chosen
    Slot interruptedUntil = 0;   ///< The end of the latest change of cell
    Slot lastActive = 0;
    std::array<RadioFlow, 2> flows;
    Slot connectedFrom = 0;
    float uplinkPower = 0; ///< In each resource block (mW)
};

struct RadioPacket
{
    DatagramPtr datagram;
    Endpoint from;
    Endpoint to;
    Slot due; ///< While it is queued, when it is discarded. Once it is served, when it arrives
    uint32_t user;
    uint32_t bytesLeft;
    LinkDirection direction;
    RadioBearer bearer;
    bool voice;
    bool persistent = false; ///< Its grant needs no control channel
    bool started = false;    ///< A segment has been sent, so the packet is no longer discarded
    bool damaged = false;    ///< HARQ has given up on one of its segments
    const char* lossCause = nullptr;

    bool HasExpired(Slot now) const
    {
        return due < now && !started;
    }
};

} // namespace ns3::mcptt

#endif // MCPTT_RADIO_USER_H
