// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIM_SCENARIO_H
#define MCPTT_SIM_SCENARIO_H

#include "ns3/mcptt-scenario.h"
#include "ns3/mcptt-sim.h"

namespace ns3::mcptt::sim
{

/// The scenario of a command's operand and --set options, read and installed, so that everything
/// that is wrong with it has shown. It prints the warnings, and destroys the simulator in the end.
class InstalledScenario : public Scenario
{
  public:
    /// Adds to the scenario before it is installed.
    using Preparation = void (*)(McpttHelper&);

    explicit InstalledScenario(const Arguments& arguments, Preparation prepare = nullptr);
    InstalledScenario(const Text& text,
                      const std::vector<std::string>& overrides,
                      const std::function<void(const std::string&)>& warn,
                      Preparation prepare = nullptr);
    ~InstalledScenario();
};

void PrintWarning(const std::string& text);

/// These warnings follow from a finished run's figures, so the helper's handler has not seen them.
void PassOnStartWarnings(const ResultsHelper& results,
                         const std::function<void(const std::string&)>& warn);

} // namespace ns3::mcptt::sim

#endif // MCPTT_SIM_SCENARIO_H
