// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CALL_OPTIONS_H
#define MCPTT_CALL_OPTIONS_H

#include "ns3/mcptt-priority.h"

namespace ns3::mcptt
{

/// What a user does when called.
enum class Answering : uint8_t
{
    AUTO,    ///< Automatic commencement; where the caller makes it ring, as MANUAL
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
    Priority priority = Priority::NORMAL; ///< Or EMERGENCY
    bool alert = false;                   ///< With an emergency
};

/// How a group call is started or joined.
struct GroupCallOptions
{
    Priority priority = Priority::NORMAL; ///< In a call that the user is in, an upgrade
    bool alert = false;                   ///< With an emergency
    bool broadcast = false;               ///< Of a new prearranged call
};

} // namespace ns3::mcptt

#endif // MCPTT_CALL_OPTIONS_H
