// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_USER_HABITS_H
#define MCPTT_USER_HABITS_H

#include "ns3/mcptt-call-options.h"
#include "ns3/mcptt-scope.h"

namespace ns3::mcptt
{

class KeyManagementServer;
class MediaSettings;

/// References to the attributes of a Client, which a script may change at any time.
struct UserHabits
{
    /// How long a call that has begun to ring waits for the user; empty if the user will not react.
    std::optional<Time> DrawReactionTime(const Scope& scope) const;

    const Answering& answering;
    const Ptr<RandomVariableStream>& answerDelay;
    const double& answerProbability;
    const Ptr<MediaSettings>& media;
    const Ptr<KeyManagementServer>& keyServer;
};

} // namespace ns3::mcptt

#endif // MCPTT_USER_HABITS_H
