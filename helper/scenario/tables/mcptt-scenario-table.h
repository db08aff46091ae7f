// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SCENARIO_TABLE_H
#define MCPTT_SCENARIO_TABLE_H

#include "ns3/mcptt-attribute-keys.h"
#include "ns3/mcptt-deployment-helper.h"
#include "ns3/mcptt-diagnostics.h"

// This folder has the tables of a scenario, a few related ones to a file. For each table there is
//
// - a plain struct that describes it, such as UsersDescription;
// - a function, such as UsersKey(), with one row for each key. The rows check types and ranges and
//   fill the struct, and build nothing;
// - a function, such as BuildUsers(), that turns the struct into calls of an McpttHelper.
//
// Whether a name stands for anything is known only while building. So a description keeps pointers
// to the settings that it was read from, and an error of the helper still names file, line and key.
// This header has what the tables share for that.

namespace ns3::mcptt
{

/// What a name in a scenario must stand for.
enum class NameKind : uint8_t
{
    USER,
    USERS, ///< A user or a set of users
    GROUP,
    GROUPS, ///< A group, or all parts of a split one
    ALIAS,
    SYSTEM,
    ENTITIES, ///< A user, a set of users or a function
    ENTITIES_OR_CELL,
};

/// The users, groups or other things that a name stands for. Throws InputError if there are none.
std::vector<std::string> Resolve(McpttHelper& mcptt, NameKind kind, const std::string& name);

/// The base of the description of one table, such as [users.crew] or one of [[actions]].
struct TableDescription
{
    /// A key that holds one name.
    Key NameKey(const char* key, std::string& name, NameKind kind, Meaning meaning);
    /// A key that holds a list of names. A list of users must not be empty.
    Key NamesKey(const char* key, std::vector<std::string>& names, NameKind kind, Meaning meaning);

    /// Checks the names that those keys have read, and calls `build`. An InputError of `build`
    /// names this table.
    void Build(McpttHelper& mcptt, const std::function<void()>& build) const;
    /// The setting of a key that was given or has a default.
    Setting& At(const char* key) const;

    Setting* table = nullptr;
    std::vector<std::pair<NameKind, Setting*>> mentions = {};
};

} // namespace ns3::mcptt

#endif // MCPTT_SCENARIO_TABLE_H
