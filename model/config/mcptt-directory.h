// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_DIRECTORY_H
#define MCPTT_DIRECTORY_H

#include "ns3/mcptt-documents.h"
#include "ns3/mcptt-ids.h"

#include "ns3/ptr.h"
#include "ns3/simple-ref-count.h"

#include <deque>
#include <unordered_map>

namespace ns3::mcptt
{

/// The public service identities of the functions of one MCPTT system.
struct System
{
    std::string name;
    std::string participatingId;  ///< Identifies "pf:NAME"
    std::string controllingId;    ///< Identifies "cf:NAME"
    std::string nonControllingId; ///< Identifies "ncf:NAME"
};

/// What configuration management and group management have told every entity before the run.
/// It holds no state of any entity, and entities only read it.
class Directory : public SimpleRefCount<Directory>
{
  public:
    /// These throw InputError if the name is empty or taken. The references stay valid.
    System& AddSystem(const std::string& name);
    UserProfile& AddUser(const std::string& name);
    GroupDocument& AddGroup(const std::string& name);
    /// Lets the user activate an alias, which it adds if it is new.
    AliasDocument& GrantAlias(const std::string& name, UserProfile& user);
    /// Does nothing if the user is a member already.
    static void AddMember(GroupDocument& group, UserProfile& user);
    /// Makes a group a constituent of a temporary group, and adds its members to that group's.
    static void Regroup(GroupDocument& temporary, GroupDocument& constituent);

    /// The identity of the function that keeps the group's affiliations and serves its members:
    /// the controlling function of its home, or the non-controlling one if the group is a
    /// constituent.
    const std::string& FocusOf(const GroupDocument& group) const;
    /// The group through which a user takes part in a temporary group: the first constituent that
    /// lists the user. Null if there is none, as for any other kind of group.
    const GroupDocument* FindConstituent(const GroupDocument& group, const std::string& user) const;

    /// These return null if there is none.
    const System* FindSystem(const std::string& name) const;
    const UserProfile* FindUser(const std::string& mcpttId) const;
    const GroupDocument* FindGroup(const std::string& mcpttGroupId) const;
    const AliasDocument* FindAlias(const std::string& aliasId) const;
    AliasDocument* FindAlias(const std::string& aliasId);
    UserProfile* FindUser(const std::string& mcpttId);
    GroupDocument* FindGroup(const std::string& mcpttGroupId);

    const std::deque<System>& GetSystems() const
    {
        return m_systems;
    }

    const std::deque<UserProfile>& GetUsers() const
    {
        return m_users;
    }

    const std::deque<GroupDocument>& GetGroups() const
    {
        return m_groups;
    }

    ServiceConfiguration service;

  private:
    std::deque<System> m_systems;
    std::deque<UserProfile> m_users;
    std::deque<GroupDocument> m_groups;
    std::unordered_map<std::string, UserProfile*> m_usersById;
    std::unordered_map<std::string, GroupDocument*> m_groupsById;
    std::unordered_map<std::string, AliasDocument> m_aliasesById;
};

} // namespace ns3::mcptt

#endif // MCPTT_DIRECTORY_H
