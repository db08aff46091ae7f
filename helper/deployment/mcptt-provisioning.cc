// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-provisioning.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-wording.h"

#include "ns3/mobility-model.h"
#include "ns3/pointer.h"

#include <algorithm>

namespace ns3::mcptt
{

template <typename Kind>
Ptr<Kind>
Provisioning::AddEntity(const std::string& name, const Ptr<Node>& node) const
{
    const Ptr<Node> host = node ? node : CreateObject<Node>();
    auto entity = CreateObject<Kind>();
    entity->SetName(name);
    entity->SetAttribute("Timers", PointerValue(timers));
    host->AddApplication(entity);
    return entity;
}

void
Provisioning::AddSystem(const std::string& name, const FunctionNodes& nodes)
{
    // A session identity holds the name, and Connect has 254 bytes for one (TS 24.380 8.3.3.3).
    if (PercentEncode(name).size() > 180)
    {
        throw InputError("a system's name is too long: it may take 180 bytes in a URI");
    }
    m_systemNames.Add(name);
    m_systems.push_back({&directory->AddSystem(name),
                         AddEntity<ParticipatingFunction>("pf:" + name, nodes.participating),
                         AddEntity<ControllingFunction>("cf:" + name, nodes.controlling),
                         AddEntity<NonControllingFunction>("ncf:" + name, nodes.nonControlling)});
    m_systems.back().controlling->SetLocator([this](const std::string& user) {
        const Ptr<Node> node = GetUser(user).client->GetNode();
        return std::optional(node->GetObject<MobilityModel>()->GetPosition());
    });
}

Ptr<Client>
Provisioning::AddUser(const std::string& name, const Ptr<Node>& node, const Placement& placement)
{
    CheckPlacement(placement);
    CheckNewUsers(name, 1);
    m_userNames.Add(name);
    return AddClient(name, node, placement);
}

std::vector<std::string>
Provisioning::AddUsers(const std::string& name,
                       uint32_t count,
                       const NodeContainer& nodes,
                       const Placement& placement)
{
    CheckPlacement(placement);
    CheckNewUsers(name, count);
    std::vector<std::string> names = m_userNames.AddSet(name, count);
    for (uint32_t i = 0; i < count; ++i)
    {
        AddClient(names[i], i < nodes.GetN() ? nodes.Get(i) : Ptr<Node>(), placement);
    }
    return names;
}

void
Provisioning::AddToSet(const std::string& set, const std::string& user)
{
    CheckNewUsers(set, 0);
    m_userNames.AddToSet(set, user);
}

GroupDocument&
Provisioning::AddGroup(const std::string& name, const std::vector<std::string>& users)
{
    const std::vector<UserProfile*> members = FindMembers(users);
    m_groupNames.Add(name);
    GroupDocument& document = directory->AddGroup(name);
    for (UserProfile* member : members)
    {
        Directory::AddMember(document, *member);
    }
    return document;
}

std::vector<std::string>
Provisioning::AddGroups(const std::string& name,
                        const std::vector<std::string>& users,
                        uint32_t size)
{
    if (size == 0)
    {
        throw InputError("a group needs members");
    }
    const std::vector<UserProfile*> members = FindMembers(users);
    std::vector<std::string> names = m_groupNames.AddSet(name, (members.size() + size - 1) / size);
    for (size_t i = 0; i < members.size(); ++i)
    {
        const std::string& group = names[i / size];
        Directory::AddMember(i % size == 0 ? directory->AddGroup(group) : GetGroup(group),
                             *members[i]);
    }
    return names;
}

GroupDocument&
Provisioning::AddTemporaryGroup(const std::string& name,
                                const std::vector<std::string>& constituents)
{
    std::vector<GroupDocument*> parts;
    for (const std::string& constituent : m_groupNames.ExpandAll(constituents))
    {
        const GroupDocument& part = *parts.emplace_back(&GetGroup(constituent));
        if (!part.constituents.empty())
        {
            throw InputError("the temporary group " + Quote(constituent) +
                             " cannot be a constituent");
        }
        if (!part.regroupedInto.empty())
        {
            throw InputError("the group " + Quote(constituent) + " is already a constituent of " +
                             Quote(part.regroupedInto));
        }
    }
    if (parts.size() < 2)
    {
        throw InputError("a temporary group needs at least two constituents");
    }
    m_groupNames.Add(name);
    GroupDocument& document = directory->AddGroup(name);
    for (GroupDocument* part : parts)
    {
        Directory::Regroup(document, *part);
    }
    return document;
}

AliasDocument&
Provisioning::GrantAlias(const std::string& users, const std::string& alias)
{
    const std::vector<UserProfile*> holders = FindMembers({users});
    if (!m_aliasNames.Has(alias))
    {
        m_aliasNames.Add(alias);
    }
    for (UserProfile* user : holders)
    {
        directory->GrantAlias(alias, *user);
    }
    return GetAlias(alias);
}

const Provisioning::Functions&
Provisioning::GetSystem(const std::string& name) const
{
    return m_systems[m_systemNames.IndexOf(name)];
}

Provisioning::User&
Provisioning::GetUser(const std::string& name)
{
    return m_users[m_userNames.IndexOf(name)];
}

const Provisioning::User&
Provisioning::GetUser(const std::string& name) const
{
    return m_users[m_userNames.IndexOf(name)];
}

const Provisioning::User&
Provisioning::GetSimulatedUser(const std::string& name) const
{
    const User& user = GetUser(name);
    if (user.outside)
    {
        throw InputError(Quote(name) +
                         " is played by an outside client, so the simulation cannot act for it");
    }
    return user;
}

GroupDocument&
Provisioning::GetGroup(const std::string& name) const
{
    m_groupNames.IndexOf(name); // Throws if there is no such group
    return *directory->FindGroup(GroupId(name));
}

AliasDocument&
Provisioning::GetAlias(const std::string& name) const
{
    m_aliasNames.IndexOf(name); // Throws if there is no such alias
    return *directory->FindAlias(AliasId(name));
}

std::vector<std::string>
Provisioning::FindEntities(const std::string& name) const
{
    if (m_userNames.Has(name))
    {
        return m_userNames.Expand(name);
    }
    std::vector<std::string> names;
    for (const Ptr<Entity>& function : ListFunctions())
    {
        names.push_back(function->GetName());
    }
    if (std::find(names.begin(), names.end(), name) != names.end())
    {
        return {name};
    }
    const std::vector<std::string> users = m_userNames.GetNames();
    names.insert(names.end(), users.begin(), users.end());
    throw InputError(DescribeUnknown("user or function", name, names));
}

std::vector<Ptr<Entity>>
Provisioning::ListFunctions() const
{
    std::vector<Ptr<Entity>> functions;
    for (const Functions& system : m_systems)
    {
        functions.emplace_back(system.participating);
        functions.emplace_back(system.controlling);
        functions.emplace_back(system.nonControlling);
    }
    return functions;
}

void
Provisioning::CheckNewUsers(const std::string& name, size_t count) const
{
    if (m_users.size() + count > MAX_USERS)
    {
        throw InputError("a run can have at most " + std::to_string(MAX_USERS) + " users");
    }
    for (const std::string prefix : {"pf:", "cf:", "ncf:"})
    {
        if (name.compare(0, prefix.size(), prefix) == 0)
        {
            throw InputError("a user's name cannot begin with " + Quote(prefix) +
                             ", which marks a function");
        }
    }
}

Ptr<Client>
Provisioning::AddClient(const std::string& name, const Ptr<Node>& node, const Placement& placement)
{
    const auto client = AddEntity<Client>(name, node);
    client->DeferStart();
    client->SetAttribute("MediaSettings", PointerValue(media));
    client->SetAttribute("KeyManagementServer", PointerValue(keyServer));
    m_users.push_back({&directory->AddUser(name), client, placement});
    return client;
}

std::vector<UserProfile*>
Provisioning::FindMembers(const std::vector<std::string>& names) const
{
    std::vector<UserProfile*> members;
    for (const std::string& user : m_userNames.ExpandAll(names))
    {
        members.push_back(GetUser(user).profile);
    }
    if (members.empty())
    {
        throw InputError("a group needs members");
    }
    return members;
}

} // namespace ns3::mcptt
