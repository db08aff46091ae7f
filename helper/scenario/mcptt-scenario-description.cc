// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-scenario-description.h"

#include "ns3/rng-seed-manager.h"

namespace ns3::mcptt
{
namespace
{

/// A misspelt name in an override would otherwise leave the intended table as it is, unnoticed.
/// The table `implied` exists even if the file lacks it.
void
WarnOfNewNames(Setting& table, Diagnostics& diagnostics, const std::string& implied)
{
    std::vector<std::string> inFile(implied.empty() ? 0 : 1, implied);
    for (Setting& entry : table.children)
    {
        if (entry.key == implied)
        {
            continue;
        }
        if (entry.line != Setting::OVERRIDE)
        {
            inFile.push_back(entry.key);
        }
        else if (!inFile.empty())
        {
            table.Adopt(entry);
            diagnostics.Warn(entry,
                             "this makes a new table, and does not change the file's " +
                                 ListSome(inFile));
        }
    }
}

} // namespace

Keys
ScenarioKeys(ScenarioDescription& scenario, Diagnostics& diagnostics)
{
    const auto named = [&diagnostics](Key key, const std::string& implied = "") {
        return Before(std::move(key), [&diagnostics, implied](Setting& s) {
            WarnOfNewNames(s, diagnostics, implied);
        });
    };
    Keys service = ServiceKeys(scenario.service);
    for (Key& key : service)
    {
        key = key.name == "systems" ? named(key, "main") : key;
    }
    return Keys{SimulationKey(scenario.run, diagnostics),
                NetworkKey(scenario.network, diagnostics),
                SidelinkKey(scenario.sidelink, diagnostics)} +
           service + ResultsKeys(scenario.run.results) +
           Keys{named(UsersKey(scenario.users)),
                named(AliasesKey(scenario.aliases)),
                named(GroupsKey(scenario.groups)),
                named(CallsKey(scenario.calls, diagnostics)),
                named(EmergenciesKey(scenario.emergencies)),
                ActionsKey(scenario.actions, scenario.run),
                FaultsKey(scenario.faults)};
}

void
BuildScenario(McpttHelper& mcptt, const ScenarioDescription& scenario, Diagnostics& diagnostics)
{
    const auto buildEach = [&mcptt](const auto& list, auto build) {
        for (const auto& entry : list)
        {
            build(mcptt, entry);
        }
    };
    mcptt.SetWarmUp(scenario.run.warmUp);
    RngSeedManager::SetSeed(scenario.run.seed);
    RngSeedManager::SetRun(scenario.run.run);
    BuildNetwork(mcptt, scenario.network);
    BuildSidelink(mcptt, scenario.sidelink);
    BuildService(mcptt, scenario.service);
    buildEach(scenario.users, BuildUsers);
    buildEach(scenario.aliases, BuildAlias);
    buildEach(scenario.groups, BuildGroups);
    buildEach(scenario.users, LinkUsers);
    buildEach(scenario.calls, BuildCalls);
    buildEach(scenario.emergencies, BuildEmergencies);
    for (const ActionDescription& action : scenario.actions)
    {
        BuildAction(mcptt, action, scenario.run, diagnostics);
    }
    buildEach(scenario.faults, BuildFault);
}

} // namespace ns3::mcptt
