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
                        arguments.hooks,
                        &PrintWarning,
                        prepare)
{
}

InstalledScenario::InstalledScenario(const Text& text,
                                     const std::vector<std::string>& overrides,
                                     ProgramHooks hooks,
                                     Warn warn,
                                     Preparation prepare)
    : Scenario(text, overrides),
      m_hooks(std::move(hooks)),
      m_warn(std::move(warn))
{
    const std::vector<std::string>& warnings = GetWarnings();
    std::for_each_n(warnings.begin(), std::min(warnings.size(), MOST_SCENARIO_WARNINGS), m_warn);
    if (warnings.size() > MOST_SCENARIO_WARNINGS)
    {
        m_warn(std::to_string(warnings.size() - MOST_SCENARIO_WARNINGS) +
               " more warnings are not shown");
    }
    try
    {
        if (prepare)
        {
            prepare(GetHelper());
        }
        GetHelper().SetWarningHandler(m_warn);
        if (m_hooks.beforeInstall)
        {
            m_hooks.beforeInstall(*this);
        }
        GetHelper().Install();
        if (m_hooks.afterInstall)
        {
            m_hooks.afterInstall(*this);
        }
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
InstalledScenario::Finish(ResultsHelper& results, RunStatus status)
{
    if (m_hooks.afterRun)
    {
        m_hooks.afterRun(*this, results);
    }
    results.Finish(status);
    for (const RunWarning& warning : results.GetWarnings())
    {
        if (warning.kind == "start")
        {
            m_warn(warning.text);
        }
    }
}

void
PrintWarning(const std::string& text)
{
    std::cerr << "warning: " + text + '\n';
}

} // namespace ns3::mcptt::sim
