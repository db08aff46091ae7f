// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_USER_HABITS_H
#define MCPTT_USER_HABITS_H

#include "ns3/mcptt-call-options.h"
#include "ns3/mcptt-scope.h"

namespace ns3::mcptt
{

/// The attributes of a Client, which a script may change at any time.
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

/// A pending attempt that begins now, with a new label.
CallRecord NewCallRecord(CallType type, const std::string& caller, const std::string& target);

} // namespace ns3::mcptt

#endif // MCPTT_USER_HABITS_H
