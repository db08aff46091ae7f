// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_PROVISIONING_H
#define MCPTT_PROVISIONING_H

#include "ns3/mcptt-client.h"
#include "ns3/mcptt-controlling-function.h"
#include "ns3/mcptt-core-network.h"
#include "ns3/mcptt-directory.h"
#include "ns3/mcptt-key-management.h"
#include "ns3/mcptt-media-settings.h"
#include "ns3/mcptt-name-table.h"
#include "ns3/mcptt-non-controlling-function.h"
#include "ns3/mcptt-participating-function.h"
#include "ns3/mcptt-placement.h"

#include "ns3/node-container.h"

#include <deque>

namespace ns3::mcptt
{

/// Who takes part in a deployment: its systems, users, groups and functional aliases, each with
/// its name, its document and its entities. All methods throw InputError for a bad request.
class Provisioning
{
  public:
    static constexpr uint32_t MAX_USERS = 200'000;

    struct Functions
    {
        const System* system;
        Ptr<ParticipatingFunction> participating;
        Ptr<ControllingFunction> controlling;
        Ptr<NonControllingFunction> nonControlling;
    };

    struct User
    {
        bool HasAccess() const
        {
            return !profile->offNetwork;
        }

        bool HasSidelink() const
        {
            return profile->offNetwork || alsoOnSidelink;
        }

        UserProfile* profile;
        Ptr<Client> client;
        Placement placement;
        bool alsoOnSidelink = false;
        bool outside = false; ///< A client outside the simulation plays the user
    };

    void AddSystem(const std::string& name, const FunctionNodes& nodes);
    /// A null node stands for a new one.
    Ptr<Client> AddUser(const std::string& name, const Ptr<Node>& node, const Placement& placement);
    /// Adds the set `name` of `count` users, on these nodes or, if there are none, on new ones.
    std::vector<std::string> AddUsers(const std::string& name,
                                      uint32_t count,
                                      const NodeContainer& nodes,
                                      const Placement& placement);
    // These are as in McpttHelper.
    void AddToSet(const std::string& set, const std::string& user);
    GroupDocument& AddGroup(const std::string& name, const std::vector<std::string>& users);
    std::vector<std::string> AddGroups(const std::string& name,
                                       const std::vector<std::string>& users,
                                       uint32_t size);
    GroupDocument& AddTemporaryGroup(const std::string& name,
                                     const std::vector<std::string>& constituents);
    AliasDocument& GrantAlias(const std::string& users, const std::string& alias);

    const Functions& GetSystem(const std::string& name) const;
    User& GetUser(const std::string& name);
    const User& GetUser(const std::string& name) const;
    /// The same, but it refuses a user whom an outside client plays.
    const User& GetSimulatedUser(const std::string& name) const;
    GroupDocument& GetGroup(const std::string& name) const;
    AliasDocument& GetAlias(const std::string& name) const;
    /// The users of a set, or the one user or function of this name.
    std::vector<std::string> FindEntities(const std::string& name) const;
    /// The participating, controlling and non-controlling function of each system in turn.
    std::vector<Ptr<Entity>> ListFunctions() const;

    /// In the order in which they were added, as are the users.
    const std::vector<Functions>& GetSystems() const
    {
        return m_systems;
    }

    const std::deque<User>& GetUsers() const
    {
        return m_users;
    }

    const NameTable& GetSystemNames() const
    {
        return m_systemNames;
    }

    const NameTable& GetUserNames() const
    {
        return m_userNames;
    }

    const NameTable& GetGroupNames() const
    {
        return m_groupNames;
    }

    const NameTable& GetAliasNames() const
    {
        return m_aliasNames;
    }

    // What all entities share.
    const Ptr<Directory> directory = Create<Directory>();
    const Ptr<Timers> timers = CreateObject<Timers>();
    const Ptr<MediaSettings> media = CreateObject<MediaSettings>();
    const Ptr<KeyManagementServer> keyServer = CreateObject<KeyManagementServer>();

  private:
    template <typename Kind>
    Ptr<Kind> AddEntity(const std::string& name, const Ptr<Node>& node) const;
    void CheckNewUsers(const std::string& name, size_t count) const;
    Ptr<Client> AddClient(const std::string& name,
                          const Ptr<Node>& node,
                          const Placement& placement);
    /// The users that these names stand for, each once.
    std::vector<UserProfile*> FindMembers(const std::vector<std::string>& names) const;

    NameTable m_systemNames{"system"};
    NameTable m_userNames{"user"};
    NameTable m_groupNames{"group"};
    NameTable m_aliasNames{"functional alias"};
    std::vector<Functions> m_systems;
    std::deque<User> m_users;
};

} // namespace ns3::mcptt

#endif // MCPTT_PROVISIONING_H
