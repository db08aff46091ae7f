// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SCENARIO_TRAFFIC_H
#define MCPTT_SCENARIO_TRAFFIC_H

#include "ns3/mcptt-scenario-call-keys.h"

namespace ns3::mcptt
{

/// One table under [calls].
struct CallsDescription : TableDescription
{
    bool firstToAnswer = false;
    std::vector<std::string> callers;
    CallDescription call;
    std::optional<uint32_t> ring;
    AttributeSettings traffic;
};

/// One table under [emergencies].
struct EmergenciesDescription : TableDescription
{
    std::vector<std::string> users;
    std::vector<std::string> groups;
    AttributeSettings traffic;
};

Key CallsKey(std::vector<CallsDescription>& list, Diagnostics& diagnostics);
Key EmergenciesKey(std::vector<EmergenciesDescription>& list);

void BuildCalls(McpttHelper& mcptt, const CallsDescription& calls);
void BuildEmergencies(McpttHelper& mcptt, const EmergenciesDescription& emergencies);

} // namespace ns3::mcptt

#endif // MCPTT_SCENARIO_TRAFFIC_H
