// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SCENARIO_READER_H
#define MCPTT_SCENARIO_READER_H

#include "ns3/mcptt-helper.h"
#include "ns3/mcptt-results-helper.h"
#include "ns3/mcptt-scenario-keys.h"

#include <map>

namespace ns3::mcptt
{

/// Turns the tables of a scenario into calls of an McpttHelper. Each Read function has a file of
/// its own, with one row for each key. Scripts use Scenario.
struct ScenarioReader
{
    /// Reads the whole scenario, and fills its defaults in.
    void Read(Setting& root);

    void ReadNetwork(Setting& table);
    void ReadSidelink(Setting& table);
    void ReadSecurity(Setting& table);
    /// Each of these reads one entry, such as [users.crew] or one of [[actions]].
    void ReadUsers(Setting& table);
    void ReadAlias(Setting& table);
    void ReadGroups(Setting& table);
    void ReadCalls(Setting& table);
    void ReadEmergencies(Setting& table);
    void ReadAction(Setting& table);
    void ReadFault(Setting& table);

    /// The key `home`, which names a system.
    Key Home(std::string& system);
    /// Reads a copy of the setting once all users, aliases and groups exist.
    void Later(const Setting& setting, Key::Apply read);
    void Warn(const Setting& setting, const std::string& text);
    /// Notes a file from which settings come. Their `line` is the number returned plus their own.
    int AddFile(const std::string& path);
    /// Puts file, line and key before a message.
    std::string Locate(int line, const std::string& path, const std::string& text) const;

    std::string file;
    McpttHelper mcptt;
    Time duration = Seconds(60);
    Time warmUp = mcptt.GetWarmUp();
    ResultsOptions results;
    std::vector<std::string> warnings;

  private:
    Keys SimulationKeys();
    Keys ResultsKeys();
    Keys KpiKeys();
    void ReadVoiceLoss(Setting& table);
    /// Call it last: "auto" depends on the traffic, the actions and the faults.
    void ReadMeasureFrom(Setting& setting);
    /// Also takes the keys that only `others` has, so that one override can change a scenario's
    /// model. Their values are checked, and they draw a warning.
    void ReadModelKeys(Setting& table, const char* model, Keys keys, const Keys& others);
    /// Warns if off-network users make voice faster than the sidelink carries it.
    void CheckSidelinkCapacity(Setting& root);
    /// Warns of the keys of [network] or [sidelink] if no user is on that radio.
    void WarnOfUnusedRadio(Setting& root);
    void ReadSystems(Setting& table);
    void ReadDelays(const std::string& system, Setting& table);
    /// A table of named tables, or a list of tables, each of which `read` reads.
    Key Entries(const char* name, Setting::Kind kind, void (ScenarioReader::*read)(Setting&));
    void WarnOfNewNames(Setting& table);
    void ReadPostponed();

    std::vector<std::pair<Setting, Key::Apply>> m_postponed;
    std::vector<std::string> m_addedFiles;
    /// For "network" and "sidelink", the settings that the model uses and that are not defaults.
    std::map<std::string, std::vector<Setting>> m_changedModelKeys;
};

} // namespace ns3::mcptt

#endif // MCPTT_SCENARIO_READER_H
