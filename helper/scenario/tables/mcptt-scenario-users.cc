// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-scenario-users.h"

namespace ns3::mcptt
{
namespace
{

constexpr double MOST_METRES_PER_SECOND = 1000;

Key
AliasListKey(Meaning meaning)
{
    return {"aliases", {ValueType::NAMES}, NO_DEFAULT, meaning, [](Setting& s) { s.AsTexts(); }};
}

// clang-format off
Keys
PersonKeys(PersonDescription& person)
{
    return {
        Point("position", person.position, "In place of the table's position"),
        Whole("floor_priority", person.floorPriority, 0, UINT8_MAX, "In place of the table's floor priority"),
        AliasListKey("Functional aliases, in addition to the table's"),
    };
}

Keys
UserKeys(UsersDescription& u)
{
    static const Fields<UserProfile> habits{
        {"security", &UserProfile::security, {}, 0, 0, "Private and first-to-answer calls from and to the user use MIKEY-SAKKE"},
        {"privacy", &UserProfile::privacy, {}, 0, 0, "The user sends ``Privacy: id``"},
    };
    const auto checkSession = [&u](Setting&) {
        if (u.preEstablished && u.mode == UsersDescription::OFF_NETWORK)
        {
            throw InputError("an off-network user has no server with which to keep a session");
        }
    };
    const auto notePeople = [&u](Setting&) {
        if (u.count)
        {
            throw InputError(R"(a table has either a "count", or "people" as from a roster)");
        }
        u.listsPeople = true;
    };
    const Key forward = Section("forward", R"(Forwards the user's private calls: ``{ when = "no-answer", to = "chief" }``)",
        Keys{Required(Choice("when", u.forward.when, {"off", "immediate", "no-answer"}, "When a call is forwarded"))} +
        u.forward.call.TargetKeys(u.forward));
    return Keys{
        Whole("count", u.count, 1, McpttHelper::MAX_USERS, "Makes the set NAME-1, NAME-2 and so on. Without it, the table is one user"),
        u.NameKey("home", u.home, NameKind::SYSTEM, "The system whose participating function serves the user"),
        Choice("mode", u.mode, {"on-network", "off-network", "outside"}, "An :doc:`off-network <off-network>` user is on the sidelink for the whole run. With ``outside``, a :doc:`real client <serve>` plays the user"),
        After(Choice("session", u.preEstablished, {"on-demand", "pre-established"}, "Whether each call has a SIP session of its own, or uses a :doc:`pre-established <pre-established>` one"), checkSession),
        Point("position", u.placement.position, "Where the users are. The height is that of the floor. Without it, users are spread over the cells"),
        Quantity("radius", u.placement.radius, Dimension::LENGTH, 0, MOST_METRES, "Users are uniform in this disc around ``position``, and around ``destination``"),
        Quantity("speed", u.placement.speed, Dimension::SPEED, 0, MOST_METRES_PER_SECOND, "Above 0, users go to ``destination`` or, without one, from point to point of their area"),
        Point("destination", u.placement.destination, "Where moving users stop"),
        Whole("floor_priority", u.floorPriority, 0, UINT8_MAX, "The user's floor priority in each of its groups"),
        Choice("answer", u.answering, {"auto", "manual", "decline", "never"}, "How the user answers a call. With ``never``, it rings and is not answered"),
        Before(Entries("people", ValueType::NAMED_TABLES, u.people, R"(In place of ``count``, users with names of their own, as from a :doc:`roster <csv>`: ``people."Zoë M" = {}``)", PersonKeys), notePeople),
    } + AttributeKeys({Client::GetTypeId()}, u.client) + u.profile.KeysFor(habits) + Keys{
        WithDefault(Setting::List(), AliasListKey("The :doc:`functional aliases <aliases>` that the user may activate, and does at the start")),
        WithDefault(NO_DEFAULT, After(forward, [&u](Setting& s) { u.forward.table = &s; })),
        Section("profile", "The user profile of TS 24.484. :doc:`group-calls`, :doc:`private-calls` and :doc:`emergency` list the refusals that its keys cause", u.profile.KeysFor(UserProfile::GetFields())),
    };
}

Keys
AliasKeys(AliasDescription& alias)
{
    return Keys{alias.NameKey("home", alias.home, NameKind::SYSTEM, "The system whose controlling function owns the alias")} +
           alias.document.KeysFor(AliasDocument::GetFields());
}

// clang-format on

void
GrantAliases(McpttHelper& mcptt,
             const TableDescription& entry,
             const std::vector<std::string>& users)
{
    if (Setting* aliases = entry.table->Find("aliases"))
    {
        aliases->Read([&](Setting& list) {
            list.ReadTexts([&](const std::string& alias) {
                for (const std::string& user : users)
                {
                    mcptt.GrantAlias(user, alias);
                }
            });
        });
    }
}

void
Configure(McpttHelper& mcptt,
          const UsersDescription& users,
          const std::string& name,
          uint8_t priority)
{
    const Ptr<Client> client = mcptt.GetClient(name);
    UserProfile& profile = mcptt.GetProfile(name);
    profile.home = users.home;
    profile.offNetwork = users.mode == UsersDescription::OFF_NETWORK;
    profile.floorPriority = priority;
    users.profile.SetValues(profile);
    client->SetAnswering(users.answering);
    client->SetPreEstablished(users.preEstablished);
    if (users.mode == UsersDescription::OUTSIDE)
    {
        mcptt.SetOutside(name);
    }
}

void
AddPerson(McpttHelper& mcptt, const UsersDescription& users, const PersonDescription& person)
{
    const std::string& name = person.table->key;
    Placement placement = users.placement;
    placement.position = person.position ? person.position : placement.position;
    mcptt.AddUser(name, placement);
    GrantAliases(mcptt, person, {name});
    mcptt.AddToSet(users.table->key, name);
    Configure(mcptt, users, name, person.floorPriority.value_or(users.floorPriority));
}

void
AddAlike(McpttHelper& mcptt, const UsersDescription& users)
{
    const std::string& name = users.table->key;
    if (users.count)
    {
        mcptt.AddUsers(name, *users.count, users.placement);
    }
    else
    {
        mcptt.AddUser(name, users.placement);
    }
    for (const std::string& user : mcptt.GetUserNames(name))
    {
        Configure(mcptt, users, user, users.floorPriority);
    }
}

std::vector<std::string>
ListUsers(const McpttHelper& mcptt, const UsersDescription& users)
{
    if (!users.listsPeople)
    {
        return mcptt.GetUserNames(users.table->key);
    }
    std::vector<std::string> names;
    names.reserve(users.people.size());
    for (const PersonDescription& person : users.people)
    {
        names.push_back(person.table->key);
    }
    return names;
}

} // namespace

Key
UsersKey(std::vector<UsersDescription>& list)
{
    return Entries("users",
                   ValueType::NAMED_TABLES,
                   list,
                   "Each table is a user or a set of users",
                   UserKeys);
}

Key
AliasesKey(std::vector<AliasDescription>& list)
{
    return Entries(
        "aliases",
        ValueType::NAMED_TABLES,
        list,
        "An alias exists once a user has it in ``aliases``. This table changes its defaults",
        AliasKeys);
}

void
BuildUsers(McpttHelper& mcptt, const UsersDescription& users)
{
    users.Build(mcptt, [&] {
        for (const PersonDescription& person : users.people)
        {
            person.Build(mcptt, [&] { AddPerson(mcptt, users, person); });
        }
        if (!users.listsPeople)
        {
            AddAlike(mcptt, users);
        }
        const std::vector<std::string> names = ListUsers(mcptt, users);
        std::vector<Ptr<Object>> clients;
        clients.reserve(names.size());
        for (const std::string& name : names)
        {
            clients.emplace_back(mcptt.GetClient(name));
        }
        SetAttributes(users.client, clients);
        GrantAliases(mcptt, users, names);
    });
}

void
BuildAlias(McpttHelper& mcptt, const AliasDescription& alias)
{
    alias.Build(mcptt, [&] {
        try
        {
            AliasDocument& document = mcptt.GetAlias(alias.table->key);
            document.home = alias.home;
            alias.document.SetValues(document);
        }
        catch (const InputError& error)
        {
            throw InputError(std::string("no user has this in \"aliases\": ") + error.what());
        }
    });
}

void
LinkUsers(McpttHelper& mcptt, const UsersDescription& users)
{
    std::vector<UserProfile*> profiles;
    for (const std::string& name : ListUsers(mcptt, users))
    {
        profiles.push_back(&mcptt.GetProfile(name));
    }
    if (const ForwardDescription& forward = users.forward; forward.table)
    {
        forward.Build(mcptt, [&] {
            for (UserProfile* profile : profiles)
            {
                profile->forwarding = {forward.when,
                                       forward.call.target,
                                       forward.call.options.toAlias};
            }
        });
    }
    users.profile.SetLists(mcptt, profiles);
}

} // namespace ns3::mcptt
