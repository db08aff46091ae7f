// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SCENARIO_DESCRIPTION_H
#define MCPTT_SCENARIO_DESCRIPTION_H

#include "ns3/mcptt-scenario-actions.h"
#include "ns3/mcptt-scenario-faults.h"
#include "ns3/mcptt-scenario-groups.h"
#include "ns3/mcptt-scenario-radio.h"
#include "ns3/mcptt-scenario-service.h"
#include "ns3/mcptt-scenario-traffic.h"
#include "ns3/mcptt-scenario-users.h"

namespace ns3::mcptt
{

/// All that a scenario says, as plain values. It points into the settings that it was read from,
/// so they must outlive it.
struct ScenarioDescription
{
    RunDescription run;
    NetworkDescription network;
    SidelinkDescription sidelink;
    ServiceDescription service;
    std::vector<UsersDescription> users;
    std::vector<AliasDescription> aliases;
    std::vector<GroupsDescription> groups;
    std::vector<CallsDescription> calls;
    std::vector<EmergenciesDescription> emergencies;
    std::vector<ActionDescription> actions;
    std::vector<FaultDescription> faults;
};

/// The keys of a scenario's top level. ReadKeys() with them fills the description, and creates no
/// node and no event.
Keys ScenarioKeys(ScenarioDescription& scenario, Diagnostics& diagnostics);

/// Sets ns-3's RngSeed and RngRun, and makes the helper's calls. Throws SettingError.
void BuildScenario(McpttHelper& mcptt,
                   const ScenarioDescription& scenario,
                   Diagnostics& diagnostics);

} // namespace ns3::mcptt

#endif // MCPTT_SCENARIO_DESCRIPTION_H
