// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sim-scenario.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-scenario-file.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <iostream>

namespace ns3::mcptt::sim
{

constexpr size_t MOST_SCENARIO_WARNINGS = 100;

InstalledScenario::InstalledScenario(const Arguments& arguments, Preparation prepare)
    : InstalledScenario({ReadScenarioFile(arguments.operand), arguments.operand},
                        arguments.GetAll(SET_OPTION.name),
                        &PrintWarning,
                        prepare)
{
}

InstalledScenario::InstalledScenario(const Text& text,
                                     const std::vector<std::string>& overrides,
                                     const std::function<void(const std::string&)>& warn,
                                     Preparation prepare)
    : Scenario(text, overrides)
{
    const std::vector<std::string>& warnings = GetWarnings();
    std::for_each_n(warnings.begin(), std::min(warnings.size(), MOST_SCENARIO_WARNINGS), warn);
    if (warnings.size() > MOST_SCENARIO_WARNINGS)
    {
        warn(std::to_string(warnings.size() - MOST_SCENARIO_WARNINGS) +
             " more warnings are not shown");
    }
    try
    {
        if (prepare)
        {
            prepare(GetHelper());
        }
        GetHelper().SetWarningHandler(warn);
        GetHelper().Install();
    }
    catch (const InputError& error)
    {
        Simulator::Destroy();
        throw InputError(text.name + ": " + error.what());
    }
}

InstalledScenario::~InstalledScenario()
{
    Simulator::Destroy();
}

void
PrintWarning(const std::string& text)
{
    std::cerr << "warning: " + text + '\n';
}

void
PassOnStartWarnings(const ResultsHelper& results,
                    const std::function<void(const std::string&)>& warn)
{
    for (const RunWarning& warning : results.GetWarnings())
    {
        if (warning.kind == "start")
        {
            warn(warning.text);
        }
    }
}

} // namespace ns3::mcptt::sim
