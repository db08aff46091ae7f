// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CALL_OPTIONS_H
#define MCPTT_CALL_OPTIONS_H

#include "ns3/mcptt-priority.h"

namespace ns3::mcptt
{

/// The two ways in which a client can call.
enum class Mode : uint8_t
{
    ON_NETWORK,  ///< Through the participating function, over an access attachment
    OFF_NETWORK, ///< Directly to the other users, over a sidelink attachment
};

/// What a user does when called.
enum class Answering : uint8_t
{
    AUTO,    ///< The client answers by itself. If the caller makes it ring, it acts as MANUAL
    MANUAL,  ///< It rings, and the user answers after "AnswerDelay"
    DECLINE, ///< It rings, and the user declines after "AnswerDelay"
    NEVER,   ///< It rings, and nobody answers
};

/// How the caller of a private call wants it answered (RFC 5373).
enum class Commencement : uint8_t
{
    AUTO, ///< It rings all the same if the called user's setting is not automatic
    MANUAL,
    FORCE_AUTO,
};

/// How a private or first-to-answer call is made.
struct CallOptions
{
    Commencement commencement = Commencement::AUTO; ///< A first-to-answer call always rings
    bool floorControl = true;
    bool toAlias = false;                 ///< The one target is a functional alias
    Priority priority = Priority::NORMAL; ///< NORMAL or EMERGENCY
    bool alert = false;                   ///< An emergency also raises an alert
};

/// How a group call is started or joined.
struct GroupCallOptions
{
    Priority priority = Priority::NORMAL; ///< It upgrades a call that the user is already in
    bool alert = false;                   ///< An emergency also raises an alert
    bool broadcast = false;               ///< A new prearranged call is a broadcast
};

} // namespace ns3::mcptt

#endif // MCPTT_CALL_OPTIONS_H
