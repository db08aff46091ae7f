// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-user-habits.h"

#include "ns3/simulator.h"

namespace ns3::mcptt
{

std::optional<Time>
UserHabits::DrawReactionTime(const Scope& scope) const
{
    if (answering == Answering::NEVER ||
        (answerProbability < 1 && scope.RandomFraction() >= answerProbability))
    {
        return std::nullopt;
    }
    return Seconds(std::max(0.0, answerDelay->GetValue()));
}

CallRecord
NewCallRecord(CallType type, const std::string& caller, const std::string& target)
{
    CallRecord attempt;
    attempt.call = NewCallId();
    attempt.type = type;
    attempt.caller = caller;
    attempt.target = target;
    attempt.requested = Simulator::Now();
    return attempt;
}

} // namespace ns3::mcptt
