// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-deployment.h"
#include "ns3/mcptt-helper.h"
#include "ns3/mcptt-wording.h"

#include "ns3/simulator.h"

#include <algorithm>

// What happens during a run: the users' actions, and faults.

namespace ns3::mcptt
{
namespace
{

/// The users or the function that a name stands for.
std::vector<std::string>
FindEntities(const Deployment& deployment, const std::string& name)
{
    if (deployment.userNames.Has(name))
    {
        return deployment.userNames.Expand(name);
    }
    std::vector<std::string> names;
    for (const Deployment::Functions& functions : deployment.systems)
    {
        names.push_back(functions.participating->GetName());
        names.push_back(functions.controlling->GetName());
        names.push_back(functions.nonControlling->GetName());
    }
    if (std::find(names.begin(), names.end(), name) != names.end())
    {
        return {name};
    }
    const std::vector<std::string> users = deployment.userNames.GetNames();
    names.insert(names.end(), users.begin(), users.end());
    throw InputError(DescribeUnknown("user or function", name, names));
}

/// A fault that outlasts the warm-up and then ends must be measured from the warm-up's end on.
template <typename Fault>
void
NoteScripted(Deployment& deployment, const Fault& fault)
{
    const bool endsLater = fault.end > deployment.warmUp;
    deployment.faultTimes.insert(endsLater ? Max(fault.start, deployment.warmUp) : fault.start);
}

template <typename Fault>
void
AddFault(Deployment& deployment, const Fault& fault)
{
    NoteScripted(deployment, fault);
    deployment.faults.Add(fault,
                          [&](const std::string& name) { return FindEntities(deployment, name); });
    deployment.faults.Install(deployment.transports);
}

/// Joins a press with those that it overlaps, which must be for the same group.
void
BookButton(Deployment::User& user, Deployment::Press press)
{
    auto next = user.presses.upper_bound(press.start);
    for (; next != user.presses.end() && next->second.start < press.end;
         next = user.presses.erase(next))
    {
        const Deployment::Press& other = next->second;
        if (other.group != press.group)
        {
            throw InputError(Quote(user.profile->name) +
                             " has one PTT button, but would hold it for " + Quote(other.group) +
                             " and " + Quote(press.group) + " at once");
        }
        press.start = Min(press.start, other.start);
        press.end = Max(press.end, other.end);
    }
    user.presses.emplace(press.end, press);
}

} // namespace

std::vector<std::string>
McpttHelper::GetEntityNames(const std::string& name) const
{
    return FindEntities(*m_deployment, name);
}

void
McpttHelper::Press(Time at,
                   const std::string& users,
                   const std::string& group,
                   Time hold,
                   const GroupCallOptions& options)
{
    if (!hold.IsStrictlyPositive())
    {
        throw InputError("a press must be held for longer than 0s");
    }
    if (!group.empty())
    {
        GetGroup(group);
    }
    for (const std::string& name : GetUserNames(users))
    {
        Deployment::User& user = m_deployment->users[m_deployment->userNames.IndexOf(name)];
        if (!group.empty())
        {
            BookButton(user, {at, at + hold, group});
        }
        Schedule(at, name, [=, &user](Client&) {
            user.client->PressByScript(group, hold, options);
        });
    }
}

void
McpttHelper::Schedule(Time at, const std::string& users, std::function<void(Client&)> action)
{
    if (at < Simulator::Now())
    {
        throw InputError("an action cannot lie in the past");
    }
    m_deployment->actionTimes.insert(at);
    for (const std::string& name : GetUserNames(users))
    {
        const Ptr<Client> client = m_deployment->SimulatedUser(name).client;
        Simulator::ScheduleWithContext(client->GetNode()->GetId(),
                                       at - Simulator::Now(),
                                       [client, action] { action(*client); });
    }
}

void
McpttHelper::AddDrop(const Drop& drop)
{
    AddFault(*m_deployment, drop);
}

void
McpttHelper::AddOutage(const Outage& outage)
{
    if (const auto cell = CellNamed(outage.entity))
    {
        m_deployment->network->AddCellOutage(*cell, outage.start, outage.end);
        NoteScripted(*m_deployment, outage);
        return;
    }
    AddFault(*m_deployment, outage);
}

void
McpttHelper::AddBadSignature(const BadSignature& fault)
{
    m_deployment->faults.Add(fault, GetUserNames(fault.entity));
    NoteScripted(*m_deployment, fault);
}

StartUp
McpttHelper::GetStartUp() const
{
    StartUp startUp{m_deployment->warmUp};
    for (const Deployment::Group& group : m_deployment->groups)
    {
        if (TimeValue spread; group.traffic)
        {
            group.traffic->GetAttribute("StartSpread", spread);
            startUp.spread = Max(startUp.spread.value_or(Time()), spread.Get());
        }
    }
    const auto firstOf = [&](const std::set<Time>& times) {
        const auto first = times.lower_bound(startUp.warmUp);
        return first == times.end() ? Time::Max() : *first;
    };
    // A fault spoils the bursts that are under way, and those began up to T2 before it.
    const Time spoilt = firstOf(m_deployment->faultTimes) - GetTimers()->Get(TimerId::T2);
    startUp.firstScripted = Min(firstOf(m_deployment->actionTimes), Max(spoilt, startUp.warmUp));
    return startUp;
}

} // namespace ns3::mcptt
