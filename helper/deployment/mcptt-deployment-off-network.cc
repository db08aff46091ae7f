// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-deployment.h"
#include "ns3/mcptt-wording.h"

// The off-network part of a deployment.

namespace ns3::mcptt
{

void
Deployment::CheckModes() const
{
    for (const User& user : users)
    {
        const UserProfile& profile = *user.profile;
        if (profile.offNetwork && user.outside)
        {
            throw InputError(Quote(profile.name) +
                             " is off-network, where no outside client can be");
        }
        if (profile.offNetwork &&
            (!profile.aliases.empty() || profile.forwarding.when != Forwarding::OFF))
        {
            throw InputError(
                Quote(profile.name) +
                " is off-network, where there are no functional aliases and no forwarding");
        }
    }
    for (const Group& group : groups)
    {
        const GroupDocument& document = *group.document;
        const auto isOff = [this](const std::string& user) {
            return users[userNames.IndexOf(user)].profile->offNetwork;
        };
        const auto off = std::find_if(document.members.begin(), document.members.end(), isOff);
        const auto on = std::find_if_not(document.members.begin(), document.members.end(), isOff);
        if (off == document.members.end())
        {
            continue;
        }
        if (on != document.members.end())
        {
            throw InputError("the group " + Quote(document.name) + " has the off-network member " +
                             Quote(*off) + " and the on-network member " + Quote(*on) +
                             ", who could never hear each other");
        }
        if (document.chat || !document.regroupedInto.empty())
        {
            throw InputError(
                "the group " + Quote(document.name) +
                " is off-network, so it can be neither a chat group nor a constituent");
        }
    }
}

void
Deployment::ConnectSidelink()
{
    std::vector<AccessNetwork::User> members;
    for (const User& user : users)
    {
        if (user.profile->offNetwork)
        {
            members.push_back({user.profile->name, user.client->GetNode()});
        }
    }
    if (!members.empty())
    {
        ConfigureClients(true, sidelink->Install(members), Create<Resolver>());
    }
}

} // namespace ns3::mcptt
