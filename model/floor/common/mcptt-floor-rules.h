// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_FLOOR_RULES_H
#define MCPTT_FLOOR_RULES_H

#include "ns3/mcptt-floor-policy.h"

#include <optional>
#include <string>

// This folder holds what the roles of TS 24.380 share:
//
// - FloorRules and FloorUser configure the floor of one call, and FloorPolicy arbitrates it.
// - mcptt-floor-terms.h negotiates SDP between a function and a participant.
// - LegMedia is what call control sees of one user's media at a function.
// - MediaDistributor and MediaBuffer copy a talker's voice to the listeners.
// - MediaPorts are the two ports of a client's call. They can be borrowed from a SessionChannel,
//   which belongs to a pre-established session.
// - PttButton follows each press of a client's button to its outcome, and reports it.

namespace ns3::mcptt
{

/// How the floor of one call is run. The values come from the group document and the service
/// configuration.
struct FloorRules
{
    bool floorControl = true; ///< Without it, RTP is only forwarded, in every direction
    bool queueing = false;
    bool audioCutIn = false; ///< Every request takes the floor. It overrules queueing and dualFloor
    bool dualFloor = false;  ///< A pre-emptive request overrides the talker without revoking
    bool broadcast = false;  ///< Only the initiator may talk
    bool temporary = false;  ///< The call is that of a temporary group
    bool buffering = true;   ///< The initiator may talk before the first invited member is there
    uint8_t queueLimit = 253;         ///< The last position that Queue Info can express
    uint8_t preemptivePriority = 255; ///< The least floor priority that pre-empts
    uint8_t priorityLevels = 255;     ///< <num-levels-priority-hierarchy>: caps mc_priority
    uint32_t bufferLimit = 500;       ///< In RTP packets; beyond it the oldest are lost
    std::optional<Time> hangTime;     ///< Replaces the length of T4
    Ptr<FloorPolicy> policy;          ///< Null stands for a PriorityFloor.
};

/// Whom a listener hears while two users hold the floor (TS 24.380 clause 6.3.6).
enum class DualListening : uint8_t
{
    BOTH,
    OVERRIDING,
    OVERRIDDEN,
};

/// What the floor control server knows of one user.
struct FloorUser
{
    std::string mcpttId;
    uint8_t userPriority = 0; ///< <user-priority>
    bool receiveOnly = false; ///< <on-network-recvonly>
    bool dispatcher = false;  ///< May cancel the queued requests of others
    bool privacy = false;     ///< Floor Taken does not name this user
    DualListening dualListening = DualListening::BOTH;
};

} // namespace ns3::mcptt

#endif // MCPTT_FLOOR_RULES_H
