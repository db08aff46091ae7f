// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIM_SCENARIO_H
#define MCPTT_SIM_SCENARIO_H

#include "ns3/mcptt-scenario.h"
#include "ns3/mcptt-sim.h"

namespace ns3::mcptt::sim
{

/// A scenario that is read and installed, so that all its errors have shown. It calls the program's
/// hooks, passes on the warnings, and destroys the simulator in the end.
class InstalledScenario : public Scenario
{
  public:
    using Warn = std::function<void(const std::string&)>;
    /// What a command adds to the scenario before it is installed.
    using Preparation = void (*)(McpttHelper&);

    /// The scenario of a command's operand and --set options. Warnings go to standard error.
    explicit InstalledScenario(const Arguments& arguments, Preparation prepare = nullptr);
    InstalledScenario(const Text& text,
                      const std::vector<std::string>& overrides,
                      ProgramHooks hooks,
                      Warn warn,
                      Preparation prepare = nullptr);
    ~InstalledScenario();

    /// Lets the program add its metrics, finishes the results, and passes on the warnings that
    /// follow from their figures.
    void Finish(ResultsHelper& results, RunStatus status);

  private:
    const ProgramHooks m_hooks;
    const Warn m_warn;
};

void PrintWarning(const std::string& text);

} // namespace ns3::mcptt::sim

#endif // MCPTT_SIM_SCENARIO_H
