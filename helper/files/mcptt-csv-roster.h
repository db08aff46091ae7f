// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CSV_ROSTER_H
#define MCPTT_CSV_ROSTER_H

#include "ns3/mcptt-csv-map.h"

namespace ns3::mcptt
{

class McpttHelper;

/// One row of a roster.
struct Person
{
    int line = 0;
    std::string name;
    std::string set; ///< The people of one set share their other settings
    std::optional<Vector> position;
    std::optional<uint8_t> floorPriority;
    std::vector<std::string> groups;
    std::vector<std::string> aliases;
};

using Roster = std::vector<Person>;

/// Throws InputError.
Roster ReadRoster(const CsvFile& file, CsvMap& map, std::vector<std::string>& warnings);

/// Each group with its members, in the order in which the roster first names them.
std::vector<std::pair<std::string, std::vector<const Person*>>> GetGroups(const Roster& roster);

/// Adds the users, their sets, their aliases and their groups.
void AddRoster(McpttHelper& mcptt, const Roster& roster);

} // namespace ns3::mcptt

#endif // MCPTT_CSV_ROSTER_H
