// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-user-habits.h"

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

} // namespace ns3::mcptt
