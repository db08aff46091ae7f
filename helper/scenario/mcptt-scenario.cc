// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-scenario.h"

#include "ns3/mcptt-scenario-csv.h"
#include "ns3/mcptt-scenario-file.h"
#include "ns3/mcptt-scenario-limits.h"
#include "ns3/mcptt-scenario-reader.h"

#include <boost/algorithm/string/trim.hpp>
#include <sstream>

namespace ns3::mcptt
{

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
            ApplyOverride(root, change);
        }
    }
}

} // namespace

Scenario::Scenario(const std::string& path, const std::vector<std::string>& overrides)
    : Scenario(Text{ReadScenarioFile(path), path}, overrides)
{
}

Scenario::Scenario(const Text& text, const std::vector<std::string>& overrides)
    : m_reader(std::make_unique<ScenarioReader>())
{
    m_reader->file = text.name;
    Setting root = ParseToml(text.toml, text.name);
    root.line = Setting::DEFAULT;
    for (const std::string& argument : overrides)
    {
        m_reader->results.parameters.emplace_back(ParseOverride(argument));
    }
    std::optional<size_t> csvWarnings;
    try
    {
        ApplyOverrides(root, m_reader->results.parameters, true);
        ExpandCsv(*m_reader, root);
        csvWarnings = m_reader->warnings.size();
        ApplyOverrides(root, m_reader->results.parameters, false);
        CheckLimits(root);

        m_reader->Read(root);
    }
    catch (const SettingError& error)
    {
        // What was noticed in a CSV file, such as its code page, may be why a name is unknown.
        std::string message = m_reader->Locate(error.line, error.path, error.what());
        for (size_t i = 0; i < csvWarnings.value_or(m_reader->warnings.size()); ++i)
        {
            message += "\nwarning: " + m_reader->warnings[i];
        }
        throw InputError(message);
    }
    for (const std::string& warning : m_reader->warnings)
    {
        m_reader->results.warnings.push_back({"scenario", warning});
    }
    std::ostringstream complete;
    WriteToml(root, complete);
    m_reader->results.scenario = complete.str().substr(complete.str().find_first_not_of('\n'));
}

Scenario::~Scenario() = default;

McpttHelper&
Scenario::GetHelper()
{
    return m_reader->mcptt;
}

Time
Scenario::GetDuration() const
{
    return m_reader->duration;
}

const ResultsOptions&
Scenario::GetResultsOptions() const
{
    return m_reader->results;
}

const std::vector<std::string>&
Scenario::GetWarnings() const
{
    return m_reader->warnings;
}

} // namespace ns3::mcptt
