// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_TIMED_CALL_H
#define MCPTT_TIMED_CALL_H

#include "ns3/mcptt-deployment-helper.h"

namespace ns3::mcptt
{

/// A private or first-to-answer call of a known length.
struct TimedCall
{
    CallType type = CallType::PRIVATE;
    std::vector<std::string> targets = {};
    CallOptions options = {};
    Time holding = {}; ///< From the answer until the caller hangs up
};

/// Has each of `callers` make the call at `at`, and wait up to 30 s for an answer. The two parties
/// then talk in turn, for 4 s after each pause of 1 s.
void ScheduleTimedCall(McpttHelper& mcptt,
                       const Time& at,
                       const std::string& callers,
                       const TimedCall& call);

} // namespace ns3::mcptt

#endif // MCPTT_TIMED_CALL_H
