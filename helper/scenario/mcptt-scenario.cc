// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-scenario.h"

#include "ns3/mcptt-scenario-advice.h"
#include "ns3/mcptt-scenario-csv.h"
#include "ns3/mcptt-scenario-file.h"
#include "ns3/mcptt-scenario-limits.h"

#include "ns3/log.h"

#include <algorithm>
#include <boost/algorithm/string/trim.hpp>
#include <sstream>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttScenario");

namespace
{

/// Applies either the overrides that decide what the CSV files add, or the others, which can then
/// change what they have added.
void
ApplyOverrides(Setting& root, const std::vector<Override>& overrides, bool beforeCsv)
{
    for (const Override& change : overrides)
    {
        const std::string table =
            boost::trim_copy_if(change.first.substr(0, change.first.find('.')),
                                [](char c) { return c == '"' || c == ' '; });
        if (beforeCsv == (table == "csv" || table == "simulation"))
        {
            NS_LOG_INFO("Setting " << change.first << " to " << change.second);
            ApplyOverride(root, change);
        }
    }
}

} // namespace

struct Scenario::Built
{
    McpttHelper mcptt;
    Time duration;
    ResultsOptions results;
    std::vector<std::string> warnings;
};

Scenario::Scenario(const std::string& path, const std::vector<std::string>& overrides)
    : Scenario(Text{ReadScenarioFile(path), path}, overrides)
{
}

Scenario::Scenario(const Text& text, const std::vector<std::string>& overrides)
    : m_built(std::make_unique<Built>())
{
    Setting root = ParseToml(text.toml, text.name);
    root.line = Setting::DEFAULT;
    ScenarioDescription scenario;
    std::vector<Override>& changes = scenario.run.results.parameters;
    std::transform(overrides.begin(), overrides.end(), std::back_inserter(changes), ParseOverride);
    Diagnostics diagnostics(text.name);
    std::optional<size_t> csvWarnings;
    try
    {
        ApplyOverrides(root, changes, true);
        ExpandCsv(root, diagnostics);
        csvWarnings = diagnostics.warnings.size();
        ApplyOverrides(root, changes, false);
        CheckLimits(root);
        // The table [csv] has gone by now, but its key is the nearest choice for a misspelling.
        const Keys keys = Keys{CsvKey(root, diagnostics)} + ScenarioKeys(scenario, diagnostics);
        root.Read([&](Setting& table) { ReadKeys(table, keys); });
        NS_LOG_INFO("Read " << text.name << ", with " << scenario.users.size()
                            << " tables of users and " << scenario.actions.size() << " actions");
        root.Read([&](Setting&) { BuildScenario(m_built->mcptt, scenario, diagnostics); });
        WarnOfMisfits(m_built->mcptt, scenario, diagnostics);
    }
    catch (const SettingError& error)
    {
        // What was noticed in a CSV file, such as its code page, may be why a name is unknown.
        std::string message = diagnostics.Locate(error.line, error.path, error.what());
        for (size_t i = 0; i < csvWarnings.value_or(diagnostics.warnings.size()); ++i)
        {
            message += "\nwarning: " + diagnostics.warnings[i];
        }
        throw InputError(message);
    }
    m_built->duration = scenario.run.duration;
    m_built->warnings = diagnostics.warnings;
    ResultsOptions& results = m_built->results = scenario.run.results;
    if (scenario.run.measuresAfterStartUp)
    {
        results.measureFrom = m_built->mcptt.GetStartUp().GetEnd(m_built->duration);
    }
    for (const std::string& warning : diagnostics.warnings)
    {
        results.warnings.push_back({"scenario", warning});
    }
    std::ostringstream complete;
    WriteToml(root, complete);
    results.scenario = complete.str().substr(complete.str().find_first_not_of('\n'));
}

Scenario::~Scenario() = default;

McpttHelper&
Scenario::GetHelper()
{
    return m_built->mcptt;
}

Time
Scenario::GetDuration() const
{
    return m_built->duration;
}

const ResultsOptions&
Scenario::GetResultsOptions() const
{
    return m_built->results;
}

const std::vector<std::string>&
Scenario::GetWarnings() const
{
    return m_built->warnings;
}

} // namespace ns3::mcptt
