// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sim-commands.h"
#include "ns3/mcptt-sim-scenario.h"

#include <iostream>

namespace ns3::mcptt::sim
{
namespace
{

ExitStatus
Check(const Arguments& arguments)
{
    std::cout << InstalledScenario(arguments).GetResultsOptions().scenario;
    return DONE;
}

} // namespace

Command
CheckCommand()
{
    return {"check",
            "SCENARIO",
            "validate a scenario, and print it with every default",
            {SET_OPTION},
            &Check};
}

} // namespace ns3::mcptt::sim
