// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_RADIO_USER_H
#define MCPTT_RADIO_USER_H

#include "ns3/mcptt-datagram.h"
#include "ns3/mcptt-fast-lte-features.h"
#include "ns3/mcptt-link-adaptation.h"

#include <array>

// What the parts of the fast LTE model pass to each other.

namespace ns3::mcptt
{

enum LinkDirection : uint8_t
{
    DOWNLINK,
    UPLINK,
};

/// In the order of service: QCI 69, then QCI 65 by the call's priority (TS 23.203 table 6.1.7).
enum RadioBearer : uint8_t
{
    SIGNALLING_BEARER,
    PRIORITY_MEDIA_BEARER,
    MEDIA_BEARER,
    RADIO_BEARERS,
};

inline constexpr Subframe LONG_AGO = -1'000'000'000;

/// One user's traffic in one direction.
struct RadioFlow
{
    RadioLink link;
    uint8_t transmissions = 0; ///< These three describe the block of the subframe `served`
    uint8_t blocks = 0;
    uint16_t bytes = 0;
    Subframe served = LONG_AGO;
    Subframe lastEligible = LONG_AGO;
    Subframe lastArrival = LONG_AGO; ///< RLC delivers in order
    Subframe lastVoice = LONG_AGO;
    uint32_t voiceRun = 0;   ///< Frames so far in this talk spurt
    uint32_t voicePhase = 0; ///< Of its semi-persistent grant
};

/// What the downlink needs of each listener comes first.
struct RadioUser
{
    uint32_t cell = 0;
    uint32_t epoch = UINT32_MAX;   ///< For which the links were chosen
    Subframe interruptedUntil = 0; ///< By a change of cell
    Subframe lastActive = 0;
    std::array<RadioFlow, 2> flows;
    Subframe connectedFrom = 0;
    float uplinkPower = 0; ///< In each resource block (mW)
};

struct RadioPacket
{
    DatagramPtr datagram;
    Endpoint from;
    Endpoint to;
    Subframe due; ///< In a queue, when it is discarded; once served, when it arrives
    uint32_t user;
    uint32_t bytesLeft;
    LinkDirection direction;
    RadioBearer bearer;
    bool voice;
    bool persistent = false; ///< Its grant needs no control channel
    bool started = false;    ///< A segment has gone, so it is no longer discarded
    bool damaged = false;    ///< HARQ has given up on one of its segments
    const char* lossCause = nullptr;
};

} // namespace ns3::mcptt

#endif // MCPTT_RADIO_USER_H
