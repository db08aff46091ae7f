// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-deployment.h"
#include "ns3/mcptt-helper.h"
#include "ns3/mcptt-wording.h"

#include <algorithm>

// What joins systems: the delays between them, and temporary groups.

namespace ns3::mcptt
{

void
McpttHelper::SetSystemDelay(const std::string& system, const std::string& other, Time delay)
{
    Deployment& deployment = m_deployment->Unbuilt();
    const size_t first = deployment.systemNames.IndexOf(system);
    const size_t second = deployment.systemNames.IndexOf(other);
    if (first == second || delay.IsStrictlyNegative())
    {
        throw InputError(first == second ? "within one system, the core delay applies"
                                         : "the delay between two systems cannot be negative");
    }
    if (deployment.systemDelays.emplace(std::minmax(first, second), delay).first->second != delay)
    {
        throw InputError("the systems " + Quote(system) + " and " + Quote(other) +
                         " already have another delay, which holds in both directions");
    }
}

GroupDocument&
McpttHelper::AddTemporaryGroup(const std::string& name,
                               const std::vector<std::string>& constituents)
{
    return m_deployment->Unbuilt().AddTemporaryGroup(name, constituents);
}

Ptr<NonControllingFunction>
McpttHelper::GetNonControllingFunction(const std::string& system) const
{
    return m_deployment->systems[m_deployment->systemNames.IndexOf(system)].nonControlling;
}

GroupDocument&
Deployment::AddTemporaryGroup(const std::string& name, const std::vector<std::string>& constituents)
{
    std::vector<GroupDocument*> parts;
    for (const std::string& constituent : groupNames.ExpandAll(constituents))
    {
        const GroupDocument& part =
            *parts.emplace_back(groups[groupNames.IndexOf(constituent)].document);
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
    groupNames.Add(name);
    GroupDocument& document = directory->AddGroup(name);
    groups.push_back({&document});
    for (GroupDocument* part : parts)
    {
        Directory::Regroup(document, *part);
    }
    return document;
}

std::vector<std::string>
Deployment::CallableGroups(const UserProfile& user) const
{
    std::vector<std::string> callable;
    for (const std::string& name : user.groups)
    {
        const std::string& temporary = groups[groupNames.IndexOf(name)].document->regroupedInto;
        if (std::find(callable.begin(), callable.end(), temporary) == callable.end())
        {
            callable.push_back(temporary.empty() ? name : temporary);
        }
    }
    return callable;
}

/// A setting that the calls of a temporary group cannot honour must not pass unnoticed.
void
Deployment::CheckRegrouping(const Group& group) const
{
    const GroupDocument& document = *group.document;
    const bool temporary = !document.constituents.empty();
    if (!temporary && document.regroupedInto.empty())
    {
        return;
    }
    const GroupDocument usual;
    const std::pair<bool, const char*> settings[]{
        {document.chat, "be a chat group"},
        {!document.required.empty() || !document.affiliationRequired.empty(),
         "have required members"},
        {document.minimumToStart != usual.minimumToStart ||
             document.minimumAffiliated != usual.minimumAffiliated,
         "have a minimum number of members"},
        {temporary && document.maxParticipants != usual.maxParticipants,
         "limit its participants; its constituents can"},
        {!document.confirmedSetup, "have an unconfirmed set-up"},

    };
    for (const auto& [present, what] : settings)
    {
        if (present)
        {
            throw InputError((temporary ? "the temporary group " : "the constituent group ") +
                             Quote(document.name) + " cannot " + what);
        }
    }
}

void
McpttHelper::SetSidelink(Ptr<Sidelink> sidelink)
{
    if (!sidelink)
    {
        throw InputError("the sidelink must not be null");
    }
    m_deployment->Unbuilt().sidelink = sidelink;
}

Ptr<Sidelink>
McpttHelper::GetSidelink() const
{
    return m_deployment->sidelink;
}

std::map<uint32_t, std::string>
McpttHelper::GetMulticastGroups() const
{
    std::map<uint32_t, std::string> names;
    const Directory& directory = *m_deployment->directory;
    for (const GroupDocument& group : directory.GetGroups())
    {
        if (!group.members.empty() && directory.FindUser(UserId(group.members.front()))->offNetwork)
        {
            names[group.multicastAddress] = group.name;
        }
    }
    return names;
}

} // namespace ns3::mcptt
