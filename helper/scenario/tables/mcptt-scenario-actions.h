// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SCENARIO_ACTIONS_H
#define MCPTT_SCENARIO_ACTIONS_H

#include "ns3/mcptt-scenario-call-keys.h"
#include "ns3/mcptt-scenario-run.h"

namespace ns3::mcptt
{

/// One of [[actions]]. Each kind of action uses some of the members.
struct ActionDescription : TableDescription
{
    size_t kind = 0;
    Time at;
    std::string users;
    std::string group;
    GroupCallOptions options;
    Time hold = Seconds(3);
    CallDescription call;
    std::optional<Time> holding;
    std::string alias;
};

Key ActionsKey(std::vector<ActionDescription>& list, const RunDescription& run);
void BuildAction(McpttHelper& mcptt,
                 const ActionDescription& action,
                 const RunDescription& run,
                 Diagnostics& diagnostics);

} // namespace ns3::mcptt

#endif // MCPTT_SCENARIO_ACTIONS_H
