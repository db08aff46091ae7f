// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-directory.h"

#include "ns3/mcptt-error.h"

#include <utility>

namespace ns3::mcptt
{
namespace
{

void
RequireFreeName(const char* kind, const std::string& name, bool taken)
{
    if (name.empty())
    {
        throw InputError(std::string("a ") + kind + " needs a name");
    }
    if (taken)
    {
        throw InputError(std::string("there are two ") + kind + "s named \"" + name + "\"");
    }
}

template <typename Document>
Document*
Find(const std::unordered_map<std::string, Document*>& byId, const std::string& id)
{
    const auto found = byId.find(id);
    return found == byId.end() ? nullptr : found->second;
}

template <typename Document>
Document&
Add(std::deque<Document>& all,
    std::unordered_map<std::string, Document*>& byId,
    const char* kind,
    const std::string& name,
    const std::string& id)
{
    RequireFreeName(kind, name, byId.count(id) != 0);
    Document& document = all.emplace_back();
    document.name = name;
    document.id = id;
    byId[id] = &document;
    return document;
}

} // namespace

System&
Directory::AddSystem(const std::string& name)
{
    RequireFreeName("system", name, FindSystem(name) != nullptr);
    System& system = m_systems.emplace_back();
    system.name = name;
    system.participatingId = ServiceId("pf:" + name);
    system.controllingId = ServiceId("cf:" + name);
    system.nonControllingId = ServiceId("ncf:" + name);
    return system;
}

UserProfile&
Directory::AddUser(const std::string& name)
{
    return Add(m_users, m_usersById, "user", name, UserId(name));
}

GroupDocument&
Directory::AddGroup(const std::string& name)
{
    GroupDocument& group = Add(m_groups, m_groupsById, "group", name, GroupId(name));
    group.multicastAddress =
        0xEF000000 + static_cast<uint32_t>(m_groups.size()); // 239.0.0.1 and up
    return group;
}

AliasDocument&
Directory::GrantAlias(const std::string& name, UserProfile& user)
{
    if (name.empty())
    {
        throw InputError("a functional alias needs a name");
    }
    const auto [place, isNew] = m_aliasesById.try_emplace(AliasId(name));
    AliasDocument& alias = place->second;
    if (isNew)
    {
        alias.name = name;
        alias.id = place->first;
    }
    if (alias.users.insert(user.name).second)
    {
        user.aliases.push_back(name);
    }
    return alias;
}

const AliasDocument*
Directory::FindAlias(const std::string& aliasId) const
{
    const auto found = m_aliasesById.find(aliasId);
    return found == m_aliasesById.end() ? nullptr : &found->second;
}

AliasDocument*
Directory::FindAlias(const std::string& aliasId)
{
    return const_cast<AliasDocument*>(std::as_const(*this).FindAlias(aliasId));
}

void
Directory::AddMember(GroupDocument& group, UserProfile& user)
{
    if (group.memberSet.insert(user.name).second)
    {
        group.members.push_back(user.name);
        user.groups.push_back(group.name);
    }
}

void
Directory::Regroup(GroupDocument& temporary, GroupDocument& constituent)
{
    temporary.constituents.push_back(constituent.name);
    constituent.regroupedInto = temporary.name;
    for (const std::string& user : constituent.members)
    {
        if (temporary.memberSet.insert(user).second)
        {
            temporary.members.push_back(user);
        }
    }
}

const std::string&
Directory::FocusOf(const GroupDocument& group) const
{
    const System& home = *FindSystem(group.home);
    return group.regroupedInto.empty() ? home.controllingId : home.nonControllingId;
}

const GroupDocument*
Directory::FindConstituent(const GroupDocument& group, const std::string& user) const
{
    for (const std::string& name : group.constituents)
    {
        if (const GroupDocument* constituent = FindGroup(GroupId(name));
            constituent->HasMember(user))
        {
            return constituent;
        }
    }
    return nullptr;
}

const System*
Directory::FindSystem(const std::string& name) const
{
    for (const System& system : m_systems)
    {
        if (system.name == name)
        {
            return &system;
        }
    }
    return nullptr;
}

const UserProfile*
Directory::FindUser(const std::string& mcpttId) const
{
    return Find(m_usersById, mcpttId);
}

const GroupDocument*
Directory::FindGroup(const std::string& mcpttGroupId) const
{
    return Find(m_groupsById, mcpttGroupId);
}

UserProfile*
Directory::FindUser(const std::string& mcpttId)
{
    return Find(m_usersById, mcpttId);
}

GroupDocument*
Directory::FindGroup(const std::string& mcpttGroupId)
{
    return Find(m_groupsById, mcpttGroupId);
}

} // namespace ns3::mcptt
