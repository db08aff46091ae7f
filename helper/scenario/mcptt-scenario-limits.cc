// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-scenario-limits.h"

#include "ns3/mcptt-deployment-helper.h"

#include <algorithm>
#include <unordered_map>

namespace ns3::mcptt
{
namespace
{

/// A total with a limit. doc/source/limits.rst lists them.
struct Total
{
    void Add(uint64_t more)
    {
        if ((sum += more) > most)
        {
            throw InputError("a scenario can have at most " + std::to_string(most) + " " + what);
        }
    }

    uint64_t most;
    const char* what;
    uint64_t sum = 0;
};

/// The value of a key that counts users; 0 if it is missing or is one that the reader refuses.
uint64_t
CountIn(Setting& table, const char* key)
{
    const Setting* count = table.Find(key);
    const bool valid = count && count->kind == Setting::INTEGER && count->integer > 0 &&
                       count->integer <= McpttHelper::MAX_USERS;
    return valid ? count->integer : 0;
}

std::string
TextIn(Setting* table, const char* key, const char* fallback)
{
    const Setting* found = table ? table->Find(key) : nullptr;
    return found ? found->text : fallback;
}

bool
HasLteModel(Setting* table, const char* typeName)
{
    const std::string model = TextIn(table, "model", "lte");
    return model == "lte" || model == typeName;
}

/// Counts the things that a scenario's tables stand for.
class Census
{
  public:
    explicit Census(Setting& root)
        : m_root(root),
          m_lteNetwork(HasLteModel(root.Find("network"), "ns3::mcptt::LteNetwork")),
          m_lteSidelink(HasLteModel(root.Find("sidelink"), "ns3::mcptt::LteSidelink"))
    {
    }

    void Take()
    {
        ForEach("network", [this](Setting& key) { CountCells(key); });
        ForEach("systems", [this](Setting&) { m_systems.Add(1); });
        ForEach("users", [this](Setting& table) { CountUsers(table); });
        ForEach("users", [this](Setting& table) { CountUserLists(table); });
        ForEach("groups", [this](Setting& table) { CountGroups(table); });
        for (const char* traffic : {"calls", "emergencies"})
        {
            ForEach(traffic, [this](Setting& table) {
                m_traffic.Add(1);
                m_listed.Add(NamesIn(table, {"callers", "to", "users"}));
            });
        }
        ForEach("actions", [this](Setting& table) {
            const uint64_t users = NamesIn(table, {"user"});
            m_actions.Add(users);
            m_listed.Add(users * NamesIn(table, {"to"}));
        });
        ForEach("faults", [this](Setting& table) {
            m_faults.Add(1);
            m_listed.Add(NamesIn(table, {"entity", "from", "to"}));
        });
    }

  private:
    void ForEach(const char* section, const std::function<void(Setting&)>& count)
    {
        if (Setting* tables = m_root.Find(section))
        {
            m_root.Adopt(*tables);
            tables->ReadEach(tables->kind, count);
        }
    }

    /// How many things a name or a list of names stands for.
    uint64_t Weigh(const Setting& names) const
    {
        if (names.kind != Setting::LIST && names.kind != Setting::TABLE)
        {
            const auto set = m_sizes.find(names.text);
            return set == m_sizes.end() ? 1 : set->second;
        }
        uint64_t count = 0;
        for (const Setting& name : names.children)
        {
            count += Weigh(name);
        }
        return count;
    }

    uint64_t NamesIn(Setting& table, std::initializer_list<const char*> keys) const
    {
        uint64_t count = 0;
        for (const char* key : keys)
        {
            const Setting* names = table.Find(key);
            count += names ? Weigh(*names) : 0;
        }
        return count;
    }

    void CountCells(Setting& key)
    {
        for (size_t i = 0; key.key == "sites" && i < key.children.size(); ++i)
        {
            const uint64_t sectors = CountIn(key.children[i], "sectors");
            m_cells.Add(sectors > 0 ? sectors : Site().sectors);
        }
    }

    void CountUsers(Setting& table)
    {
        const Setting* people = table.Find("people");
        const uint64_t count = m_sizes[table.key] =
            std::max<uint64_t>(1, people ? people->children.size() : CountIn(table, "count"));
        m_users.Add(count);
        const std::string mode = TextIn(&table, "mode", "on-network");
        m_lteUsers.Add(m_lteNetwork && mode == "on-network" ? count : 0);
        m_sidelinkUsers.Add(m_lteSidelink && mode == "off-network" ? count : 0);
    }

    /// Each user of a set has a copy of its lists.
    void CountUserLists(Setting& table)
    {
        uint64_t names = NamesIn(table, {"aliases"});
        Setting* profile = table.Find("profile");
        for (const Field<UserProfile>& field : UserProfile::GetFields())
        {
            // Of a list of groups, a user keeps only those that are counted as memberships.
            if (profile && std::holds_alternative<Names UserProfile::*>(field.member) &&
                std::string_view(field.choices.at(0)) != "groups")
            {
                names += NamesIn(*profile, {field.name});
            }
        }
        m_listed.Add(m_sizes.at(table.key) * names);
    }

    void CountGroups(Setting& table)
    {
        const uint64_t members = NamesIn(table, {"members"});
        const uint64_t split = CountIn(table, "split");
        m_members.Add(members);
        m_groups.Add(split > 0 ? (members + split - 1) / split : 1);
    }

    Setting& m_root;
    const bool m_lteNetwork;
    const bool m_lteSidelink;
    std::unordered_map<std::string, uint64_t> m_sizes; ///< Of the tables under [users]

    Total m_cells{65'535, "cells"};
    Total m_systems{1'000, "systems"};
    Total m_users{McpttHelper::MAX_USERS, "users"};
    Total m_lteUsers{5'000, R"(users on the network model "lte"; for more, choose "lte-fast")"};
    /// That model keeps a path for each pair of users.
    Total m_sidelinkUsers{10'000, R"(users on the sidelink model "lte")"};
    Total m_groups{200'000, "groups"};
    /// Each costs the run some 15 kB, for its affiliation.
    Total m_members{1'000'000, "group members, counting a user once for each group"};
    Total m_traffic{10'000, "tables under [calls] and [emergencies]"};
    Total m_actions{1'000'000, "actions, counting that of a set once for each user"};
    Total m_faults{10'000, "faults"};
    Total m_listed{20'000'000,
                   "names in lists, where a set counts as all its users, and the list of a set "
                   "once for each user"};
};

} // namespace

void
CheckLimits(Setting& root)
{
    Census(root).Take();
}

} // namespace ns3::mcptt
