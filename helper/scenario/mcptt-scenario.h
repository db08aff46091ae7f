// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SCENARIO_H
#define MCPTT_SCENARIO_H

#include "ns3/mcptt-deployment-helper.h"
#include "ns3/mcptt-results-helper.h"

#include <memory>
#include <string>
#include <vector>

// This folder turns a scenario file into an McpttHelper that is ready to install. Scripts need only
// the class Scenario, whose constructor takes these steps:
//
// 1. The TOML text and the overrides become a tree of settings (the folder keys).
// 2. The CSV files that the scenario names add to that tree (mcptt-scenario-csv.h).
// 3. A scenario that is too large to simulate is refused (mcptt-scenario-limits.h).
// 4. The rows of each table (the folder tables) check the tree, add its defaults and fill a plain
//    ScenarioDescription (mcptt-scenario-description.h).
// 5. The description is built into the helper, which is when its names are looked up.
// 6. Tables that do not fit together draw warnings (mcptt-scenario-advice.h).
//
// mcptt-scenario-reference.h prints the manual's list of keys from the same rows.

namespace ns3::mcptt
{

/**
 * A scenario file, read into an McpttHelper. A script can add to it before it runs:
 *
 *     Scenario scenario("incident.toml", {"users.crew.count=200"});
 *     ResultsHelper results("results.db", scenario.GetResultsOptions());
 *     scenario.GetHelper().Install();
 *     results.Watch(scenario.GetHelper());
 *     scenario.GetHelper().Run(scenario.GetDuration());
 *
 * Reading a scenario sets ns-3's RngSeed and RngRun, and creates nodes and events.
 */
class Scenario
{
  public:
    /// TOML that is not in a file.
    struct Text
    {
        std::string toml;
        std::string name =
            "scenario"; ///< For messages, and the path from which CSV files are found
    };

    /// Each override is "KEY=VALUE". These throw InputError, which gives file, line and key.
    explicit Scenario(const std::string& path, const std::vector<std::string>& overrides = {});
    explicit Scenario(const Text& text, const std::vector<std::string>& overrides = {});
    ~Scenario();
    Scenario(const Scenario&) = delete;
    Scenario& operator=(const Scenario&) = delete;

    /// Not yet installed.
    McpttHelper& GetHelper();
    Time GetDuration() const;
    /// With the overrides as `parameters`, and as `scenario` the TOML with every default filled in.
    const ResultsOptions& GetResultsOptions() const;
    /// What is valid but probably not meant, each with file, line and key.
    const std::vector<std::string>& GetWarnings() const;

  private:
    struct Built;
    std::unique_ptr<Built> m_built;
};

} // namespace ns3::mcptt

#endif // MCPTT_SCENARIO_H
