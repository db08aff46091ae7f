// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-deployment-helper.h"

#include "ns3/mcptt-call-list-check.h"
#include "ns3/mcptt-deployment.h"
#include "ns3/mcptt-error.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::mcptt
{
namespace
{

static_assert(McpttHelper::MAX_USERS == Provisioning::MAX_USERS);

void
Require(bool condition, const char* rule)
{
    if (!condition)
    {
        throw InputError(rule);
    }
}

} // namespace

McpttHelper::McpttHelper()
    : McpttHelper(FunctionNodes())
{
}

McpttHelper::McpttHelper(const FunctionNodes& nodes)
    : m_deployment(std::make_unique<Deployment>())
{
    AddSystem("main", nodes);
}

McpttHelper::~McpttHelper() = default;

void
McpttHelper::SetNetwork(Ptr<AccessNetwork> network)
{
    Require(PeekPointer(network) != nullptr, "the network cannot be null");
    m_deployment->Unbuilt().wiring.network = network;
}

void
McpttHelper::SetSidelink(Ptr<Sidelink> sidelink)
{
    Require(PeekPointer(sidelink) != nullptr, "the sidelink must not be null");
    m_deployment->Unbuilt().wiring.sidelink = sidelink;
}

void
McpttHelper::SetCoreNetwork(Ptr<CoreNetwork> core)
{
    Require(PeekPointer(core) != nullptr, "the core network cannot be null");
    m_deployment->Unbuilt().wiring.core = core;
}

void
McpttHelper::SetCoreDelay(Time delay)
{
    Require(delay.IsPositive(), "the core delay cannot be negative");
    m_deployment->Unbuilt().wiring.coreDelay = delay;
}

void
McpttHelper::SetWarmUp(Time warmUp)
{
    Require(warmUp.IsStrictlyPositive(), "the warm-up must be longer than 0s");
    m_deployment->Unbuilt().warmUp = warmUp;
}

void
McpttHelper::AddSystem(const std::string& name)
{
    AddSystem(name, {});
}

void
McpttHelper::AddSystem(const std::string& name, const FunctionNodes& nodes)
{
    m_deployment->Unbuilt().provisioning.AddSystem(name, nodes);
}

void
McpttHelper::SetSystemDelay(const std::string& system, const std::string& other, Time delay)
{
    m_deployment->Unbuilt().wiring.SetSystemDelay(system, other, delay);
}

Ptr<Client>
McpttHelper::AddUser(const std::string& name, const Placement& placement)
{
    return m_deployment->Unbuilt().provisioning.AddUser(name, nullptr, placement);
}

Ptr<Client>
McpttHelper::AddUser(const std::string& name, Ptr<Node> node)
{
    Require(PeekPointer(node) != nullptr, "a user's node cannot be null");
    return m_deployment->Unbuilt().provisioning.AddUser(name, node, {});
}

std::vector<std::string>
McpttHelper::AddUsers(const std::string& name, uint32_t count, const Placement& placement)
{
    return m_deployment->Unbuilt().provisioning.AddUsers(name, count, NodeContainer(), placement);
}

std::vector<std::string>
McpttHelper::AddUsers(const std::string& name, const NodeContainer& nodes)
{
    return m_deployment->Unbuilt().provisioning.AddUsers(name, nodes.GetN(), nodes, {});
}

void
McpttHelper::AddToSet(const std::string& set, const std::string& user)
{
    m_deployment->Unbuilt().provisioning.AddToSet(set, user);
}

void
McpttHelper::SetOutside(const std::string& users)
{
    for (const std::string& name : GetUserNames(users))
    {
        m_deployment->Unbuilt().provisioning.GetUser(name).outside = true;
    }
}

void
McpttHelper::AttachToSidelink(const std::string& users)
{
    for (const std::string& name : GetUserNames(users))
    {
        m_deployment->Unbuilt().provisioning.GetUser(name).alsoOnSidelink = true;
    }
}

GroupDocument&
McpttHelper::AddGroup(const std::string& name, const std::vector<std::string>& users)
{
    return m_deployment->Unbuilt().provisioning.AddGroup(name, users);
}

std::vector<std::string>
McpttHelper::AddGroups(const std::string& name,
                       const std::vector<std::string>& users,
                       uint32_t size)
{
    return m_deployment->Unbuilt().provisioning.AddGroups(name, users, size);
}

GroupDocument&
McpttHelper::AddTemporaryGroup(const std::string& name,
                               const std::vector<std::string>& constituents)
{
    return m_deployment->Unbuilt().provisioning.AddTemporaryGroup(name, constituents);
}

AliasDocument&
McpttHelper::GrantAlias(const std::string& users, const std::string& alias)
{
    return m_deployment->Unbuilt().provisioning.GrantAlias(users, alias);
}

Ptr<TalkTraffic>
McpttHelper::AddTalkTraffic(const std::string& group, double activity)
{
    return m_deployment->Unbuilt().traffic.AddTalk(group, activity);
}

Ptr<CallTraffic>
McpttHelper::AddCallTraffic(const std::string& name, CallPattern pattern, double rate)
{
    return m_deployment->Unbuilt().traffic.AddCalls(name, std::move(pattern), rate);
}

Ptr<EmergencyTraffic>
McpttHelper::AddEmergencyTraffic(const std::string& name,
                                 const std::vector<std::string>& users,
                                 double rate,
                                 const std::vector<std::string>& groups)
{
    return m_deployment->Unbuilt().traffic.AddEmergencies(name, users, rate, groups);
}

Ptr<AccessNetwork>
McpttHelper::GetNetwork() const
{
    return m_deployment->wiring.network;
}

Ptr<Sidelink>
McpttHelper::GetSidelink() const
{
    return m_deployment->wiring.sidelink;
}

Time
McpttHelper::GetCoreDelay() const
{
    return m_deployment->wiring.coreDelay;
}

Time
McpttHelper::GetWarmUp() const
{
    return m_deployment->warmUp;
}

Ptr<Marking>
McpttHelper::GetMarking() const
{
    return m_deployment->wiring.marking;
}

Ptr<Timers>
McpttHelper::GetTimers() const
{
    return m_deployment->provisioning.timers;
}

Ptr<MediaSettings>
McpttHelper::GetMediaSettings() const
{
    return m_deployment->provisioning.media;
}

Ptr<KeyManagementServer>
McpttHelper::GetKeyManagementServer() const
{
    return m_deployment->provisioning.keyServer;
}

ServiceConfiguration&
McpttHelper::GetServiceConfiguration()
{
    return m_deployment->provisioning.directory->service;
}

UserProfile&
McpttHelper::GetProfile(const std::string& user)
{
    return *m_deployment->provisioning.GetUser(user).profile;
}

GroupDocument&
McpttHelper::GetGroup(const std::string& group)
{
    return m_deployment->provisioning.GetGroup(group);
}

AliasDocument&
McpttHelper::GetAlias(const std::string& alias)
{
    return m_deployment->provisioning.GetAlias(alias);
}

const std::vector<Ptr<CallTraffic>>&
McpttHelper::GetCallTraffic() const
{
    return m_deployment->traffic.GetCalls();
}

std::vector<std::pair<std::string, Ptr<Object>>>
McpttHelper::GetTraffic() const
{
    std::vector<std::pair<std::string, Ptr<Object>>> all;
    for (const auto& [place, talk] : m_deployment->traffic.GetTalk())
    {
        all.emplace_back("talk:" + talk.group->name, talk.traffic);
    }
    for (const Ptr<CallTraffic>& traffic : GetCallTraffic())
    {
        all.emplace_back("calls:" + traffic->GetName(), traffic);
    }
    for (const Ptr<EmergencyTraffic>& traffic : m_deployment->traffic.GetEmergencies())
    {
        all.emplace_back("emergencies:" + traffic->GetName(), traffic);
    }
    return all;
}

Ptr<Client>
McpttHelper::GetClient(const std::string& user) const
{
    return m_deployment->provisioning.GetUser(user).client;
}

bool
McpttHelper::IsOnSidelink(const std::string& user) const
{
    return m_deployment->provisioning.GetUser(user).HasSidelink();
}

std::vector<std::string>
McpttHelper::GetOutsideUsers() const
{
    std::vector<std::string> names;
    for (const Provisioning::User& user : m_deployment->provisioning.GetUsers())
    {
        if (user.outside)
        {
            names.push_back(user.profile->name);
        }
    }
    return names;
}

Ptr<ParticipatingFunction>
McpttHelper::GetParticipatingFunction(const std::string& system) const
{
    return m_deployment->provisioning.GetSystem(system).participating;
}

Ptr<ControllingFunction>
McpttHelper::GetControllingFunction(const std::string& system) const
{
    return m_deployment->provisioning.GetSystem(system).controlling;
}

Ptr<NonControllingFunction>
McpttHelper::GetNonControllingFunction(const std::string& system) const
{
    return m_deployment->provisioning.GetSystem(system).nonControlling;
}

std::vector<std::string>
McpttHelper::GetUserNames(const std::string& users) const
{
    return m_deployment->provisioning.GetUserNames().Expand(users);
}

std::vector<std::string>
McpttHelper::GetCallList(const std::vector<std::string>& users) const
{
    std::vector<std::string> list = m_deployment->provisioning.GetUserNames().ExpandAll(users);
    CheckCallList(list, list.size());
    return list;
}

std::vector<std::string>
McpttHelper::GetGroupNames(const std::string& groups) const
{
    return m_deployment->provisioning.GetGroupNames().Expand(groups);
}

std::vector<std::string>
McpttHelper::GetEntityNames(const std::string& name) const
{
    return m_deployment->provisioning.FindEntities(name);
}

std::map<uint32_t, std::string>
McpttHelper::GetMulticastGroups() const
{
    std::map<uint32_t, std::string> names;
    const auto isOnSidelink = [this](const std::string& user) { return IsOnSidelink(user); };
    for (const GroupDocument& group : m_deployment->provisioning.directory->GetGroups())
    {
        if (std::any_of(group.members.begin(), group.members.end(), isOnSidelink))
        {
            names[group.multicastAddress] = group.name;
        }
    }
    return names;
}

std::vector<Ptr<Entity>>
McpttHelper::GetEntities() const
{
    std::vector<Ptr<Entity>> entities = m_deployment->provisioning.ListFunctions();
    for (const Provisioning::User& user : m_deployment->provisioning.GetUsers())
    {
        entities.emplace_back(user.client);
    }
    return entities;
}

const std::vector<NamedTransport>&
McpttHelper::GetTransports() const
{
    Require(m_deployment->IsInstalled(), "there are no transports before Install()");
    return m_deployment->wiring.GetTransports();
}

void
McpttHelper::Press(Time at,
                   const std::string& users,
                   const std::string& group,
                   Time hold,
                   const GroupCallOptions& options)
{
    m_deployment->timetable.Press(at, users, group, hold, options);
}

void
McpttHelper::Schedule(Time at, const std::string& users, std::function<void(Client&)> action)
{
    m_deployment->timetable.Schedule(at, users, action);
}

void
McpttHelper::AddDrop(const Drop& drop)
{
    m_deployment->timetable.AddDrop(drop);
}

void
McpttHelper::AddOutage(const Outage& outage)
{
    m_deployment->timetable.AddOutage(outage);
}

void
McpttHelper::AddBadSignature(const BadSignature& fault)
{
    m_deployment->timetable.AddBadSignature(fault);
}

StartUp
McpttHelper::GetStartUp() const
{
    StartUp startUp = m_deployment->timetable.GetStartUp();
    for (const auto& [place, talk] : m_deployment->traffic.GetTalk())
    {
        TimeValue spread;
        talk.traffic->GetAttribute("StartSpread", spread);
        startUp.spread = Max(startUp.spread.value_or(Time()), spread.Get());
    }
    return startUp;
}

int64_t
McpttHelper::AssignStreams(int64_t stream)
{
    Require(stream >= 0 && stream <= INT64_MAX - StreamPlan::STREAMS,
            "the stream number is out of range");
    m_deployment->streams.first = stream;
    if (m_deployment->IsInstalled())
    {
        m_deployment->AssignStreams();
    }
    return StreamPlan::STREAMS;
}

void
McpttHelper::SetWarningHandler(std::function<void(const std::string&)> handler)
{
    m_deployment->monitor.onWarning = std::move(handler);
}

std::shared_ptr<const std::vector<RunWarning>>
McpttHelper::GetWarnings() const
{
    return m_deployment->monitor.warnings;
}

void
McpttHelper::Install()
{
    Require(!m_deployment->IsInstalled(), "Install() can be called only once");
    Require(Simulator::Now().IsZero(), "Install() must be called before the simulation starts");
    m_deployment->Install();
}

bool
McpttHelper::Run(Time duration)
{
    Require(duration.IsPositive(), "a duration cannot be negative");
    if (!m_deployment->IsInstalled())
    {
        Install();
    }
    EventId end = Simulator::Schedule(duration, [] { Simulator::Stop(); });
    Simulator::Run();
    if (!end.IsExpired())
    {
        end.Cancel();
        return false;
    }
    CheckRun();
    return true;
}

void
McpttHelper::CheckRun()
{
    m_deployment->monitor.CheckRun(m_deployment->traffic, m_deployment->timetable.GetFaults());
}

} // namespace ns3::mcptt
