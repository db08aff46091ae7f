// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-deployment.h"
#include "ns3/mcptt-wording.h"

// The users of a deployment whom outside clients play.

namespace ns3::mcptt
{

void
McpttHelper::SetOutside(const std::string& users)
{
    Deployment& deployment = m_deployment->Unbuilt();
    for (const std::string& name : GetUserNames(users))
    {
        deployment.users[deployment.userNames.IndexOf(name)].outside = true;
    }
}

std::vector<std::string>
McpttHelper::GetOutsideUsers() const
{
    std::vector<std::string> names;
    for (const Deployment::User& user : m_deployment->users)
    {
        if (user.outside)
        {
            names.push_back(user.profile->name);
        }
    }
    return names;
}

Deployment::User&
Deployment::SimulatedUser(const std::string& name)
{
    User& user = users[userNames.IndexOf(name)];
    if (user.outside)
    {
        throw InputError(Quote(name) +
                         " is played by an outside client, so the simulation cannot act for it");
    }
    return user;
}

} // namespace ns3::mcptt
