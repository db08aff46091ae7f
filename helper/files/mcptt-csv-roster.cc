// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-csv-roster.h"

#include "ns3/mcptt-deployment-helper.h"
#include "ns3/mcptt-wording.h"

#include <set>

namespace ns3::mcptt
{

namespace
{

/// "Fire" on one row and "fire" on the next would split a group in two, unnoticed.
void
WarnOfLookalikes(const CsvFile& file, const Roster& roster, std::vector<std::string>& warnings)
{
    std::map<std::pair<std::string, std::string>, std::set<std::string>> spellings;
    for (const Person& person : roster)
    {
        for (const auto& [kind, names] : {std::pair{"set", std::vector{person.set}},
                                          {"group", person.groups},
                                          {"alias", person.aliases}})
        {
            for (const std::string& name : names)
            {
                std::set<std::string>& seen = spellings[{kind, CsvTable::Fold(name)}];
                if (!seen.empty() && seen.count(name) == 0)
                {
                    warnings.push_back(file.path + ":" + std::to_string(person.line) + ": " +
                                       Quote(name) + " is another " + kind + " than " +
                                       Quote(*seen.begin()) + "; for one, spell them alike");
                }
                seen.insert(name);
            }
        }
    }
}

} // namespace

Roster
ReadRoster(const CsvFile& file, CsvMap& map, std::vector<std::string>& warnings)
{
    std::vector<CsvColumn> columns{
        {"name", CsvType::TEXT, {"user", "username", "callsign"}},
        {"groups", CsvType::TEXT, {"group", "talkgroups", "talkgroup"}},
        {"set", CsvType::TEXT, {"role"}},
        {"height", CsvType::METRES},
        {"floor_priority", CsvType::COUNT, {"priority"}},
        {"aliases", CsvType::TEXT, {"alias"}},
    };
    const std::vector<CsvColumn> coordinates = CsvMap::GetColumns();
    columns.insert(columns.end(), coordinates.begin(), coordinates.end());
    const CsvTable table(file, columns, warnings);
    table.Require("name");
    if (table.GetRows().size() > McpttHelper::MAX_USERS)
    {
        table.Fail(table.GetRows()[McpttHelper::MAX_USERS],
                   "a roster can have at most " + std::to_string(McpttHelper::MAX_USERS) +
                       " users");
    }

    Roster roster;
    std::map<std::string, int> lineOf;
    for (const CsvRow& row : table.GetRows())
    {
        Person& person = roster.emplace_back();
        person.line = row.line;
        person.name = table.Name(row, "name");
        if (const auto [first, isNew] = lineOf.try_emplace(person.name, row.line); !isNew)
        {
            table.Fail(row, "name", "is on line " + std::to_string(first->second) + " too");
        }
        person.set = table.Cell(row, "set").empty() ? "roster" : table.Name(row, "set");
        person.position = map.ReadPosition(table, row);
        if (const auto height = table.Number(row, "height", 0, 1000))
        {
            if (!person.position)
            {
                table.Fail(row, "height", "needs a position");
            }
            person.position->z = *height;
        }
        if (const auto priority = table.Number(row, "floor_priority", 0, UINT8_MAX))
        {
            person.floorPriority = static_cast<uint8_t>(*priority);
        }
        person.groups = table.Names(row, "groups");
        person.aliases = table.Names(row, "aliases");
    }
    WarnOfLookalikes(file, roster, warnings);
    return roster;
}

std::vector<std::pair<std::string, std::vector<const Person*>>>
GetGroups(const Roster& roster)
{
    std::vector<std::pair<std::string, std::vector<const Person*>>> groups;
    std::map<std::string, size_t> indexOf;
    for (const Person& person : roster)
    {
        for (const std::string& group : person.groups)
        {
            const auto [index, isNew] = indexOf.try_emplace(group, groups.size());
            if (isNew)
            {
                groups.push_back({group, {}});
            }
            groups[index->second].second.push_back(&person);
        }
    }
    return groups;
}

void
AddRoster(McpttHelper& mcptt, const Roster& roster)
{
    for (const Person& person : roster)
    {
        mcptt.AddUser(person.name, Placement{person.position});
        mcptt.AddToSet(person.set, person.name);
        UserProfile& profile = mcptt.GetProfile(person.name);
        profile.floorPriority = person.floorPriority.value_or(profile.floorPriority);
        for (const std::string& alias : person.aliases)
        {
            mcptt.GrantAlias(person.name, alias);
        }
    }
    for (const auto& [group, people] : GetGroups(roster))
    {
        std::vector<std::string> members;
        for (const Person* person : people)
        {
            members.push_back(person->name);
        }
        mcptt.AddGroup(group, members);
    }
}

} // namespace ns3::mcptt
