// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-helper.h"

#include "ns3/mcptt-call-list.h"
#include "ns3/mcptt-deployment.h"
#include "ns3/mcptt-error.h"
#include "ns3/mcptt-wording.h"

#include "ns3/double.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"

namespace ns3::mcptt
{
namespace
{

void
Require(bool condition, const char* rule)
{
    if (!condition)
    {
        throw InputError(rule);
    }
}

template <typename Kind>
Ptr<Kind>
AddEntity(const Deployment& deployment, const std::string& name, const Ptr<Node>& node)
{
    auto entity = CreateObject<Kind>();
    entity->SetName(name);
    entity->SetAttribute("Timers", PointerValue(deployment.timers));
    node->AddApplication(entity);
    return entity;
}

void
CheckNewUsers(const Deployment& deployment, const std::string& name, size_t count)
{
    if (deployment.users.size() + count > McpttHelper::MAX_USERS)
    {
        throw InputError("a run can have at most " + std::to_string(McpttHelper::MAX_USERS) +
                         " users");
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
AddClient(Deployment& deployment,
          const std::string& name,
          const Ptr<Node>& node,
          const Placement& placement)
{
    const auto client = AddEntity<SwitchedClient>(deployment, name, node);
    client->SetAttribute("MediaSettings", PointerValue(deployment.media));
    client->SetAttribute("KeyManagementServer", PointerValue(deployment.keyServer));
    deployment.users.push_back({&deployment.directory->AddUser(name), client, placement});
    return client;
}

/// The users that these names stand for, each once.
std::vector<UserProfile*>
FindMembers(Deployment& deployment, const std::vector<std::string>& names)
{
    std::vector<UserProfile*> members;
    for (const std::string& user : deployment.userNames.ExpandAll(names))
    {
        members.push_back(deployment.users[deployment.userNames.IndexOf(user)].profile);
    }
    Require(!members.empty(), "a group needs members");
    return members;
}

} // namespace

McpttHelper::McpttHelper()
    : m_deployment(std::make_unique<Deployment>())
{
    AddSystem("main");
}

McpttHelper::~McpttHelper() = default;

void
McpttHelper::SetNetwork(Ptr<AccessNetwork> network)
{
    Require(PeekPointer(network) != nullptr, "the network cannot be null");
    m_deployment->Unbuilt().network = network;
}

void
McpttHelper::SetCoreDelay(Time delay)
{
    Require(delay.IsPositive(), "the core delay cannot be negative");
    m_deployment->Unbuilt().coreDelay = delay;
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
    Deployment& deployment = m_deployment->Unbuilt();
    // A session identity holds the name, and Connect has 254 bytes for one (TS 24.380 8.3.3.3).
    Require(PercentEncode(name).size() <= 180,
            "a system's name is too long: it may take 180 bytes in a URI");
    deployment.systemNames.Add(name);
    deployment.systems.push_back(
        {&deployment.directory->AddSystem(name),
         AddEntity<ParticipatingFunction>(deployment, "pf:" + name, CreateObject<Node>()),
         AddEntity<ControllingFunction>(deployment, "cf:" + name, CreateObject<Node>()),
         AddEntity<NonControllingFunction>(deployment, "ncf:" + name, CreateObject<Node>())});
}

Ptr<Client>
McpttHelper::AddUser(const std::string& name, const Placement& placement)
{
    CheckPlacement(placement);
    CheckNewUsers(m_deployment->Unbuilt(), name, 1);
    m_deployment->userNames.Add(name);
    return AddClient(*m_deployment, name, CreateObject<Node>(), placement);
}

Ptr<Client>
McpttHelper::AddUser(const std::string& name, Ptr<Node> node)
{
    Require(PeekPointer(node) != nullptr, "a user's node cannot be null");
    CheckNewUsers(m_deployment->Unbuilt(), name, 1);
    m_deployment->userNames.Add(name);
    return AddClient(*m_deployment, name, node, {});
}

std::vector<std::string>
McpttHelper::AddUsers(const std::string& name, uint32_t count, const Placement& placement)
{
    CheckPlacement(placement);
    CheckNewUsers(m_deployment->Unbuilt(), name, count);
    std::vector<std::string> names = m_deployment->userNames.AddSet(name, count);
    for (const std::string& user : names)
    {
        AddClient(*m_deployment, user, CreateObject<Node>(), placement);
    }
    return names;
}

std::vector<std::string>
McpttHelper::AddUsers(const std::string& name, const NodeContainer& nodes)
{
    CheckNewUsers(m_deployment->Unbuilt(), name, nodes.GetN());
    std::vector<std::string> names = m_deployment->userNames.AddSet(name, nodes.GetN());
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        AddClient(*m_deployment, names[i], nodes.Get(i), {});
    }
    return names;
}

void
McpttHelper::AddToSet(const std::string& set, const std::string& user)
{
    CheckNewUsers(m_deployment->Unbuilt(), set, 0);
    m_deployment->userNames.AddToSet(set, user);
}

AliasDocument&
McpttHelper::GrantAlias(const std::string& users, const std::string& alias)
{
    Deployment& deployment = m_deployment->Unbuilt();
    const std::vector<UserProfile*> holders = FindMembers(deployment, {users});
    if (!deployment.aliasNames.Has(alias))
    {
        deployment.aliasNames.Add(alias);
    }
    for (UserProfile* user : holders)
    {
        deployment.directory->GrantAlias(alias, *user);
    }
    return GetAlias(alias);
}

GroupDocument&
McpttHelper::AddGroup(const std::string& name, const std::vector<std::string>& users)
{
    Deployment& deployment = m_deployment->Unbuilt();
    const std::vector<UserProfile*> members = FindMembers(deployment, users);
    deployment.groupNames.Add(name);
    GroupDocument& document = deployment.directory->AddGroup(name);
    deployment.groups.push_back({&document});
    for (UserProfile* member : members)
    {
        Directory::AddMember(document, *member);
    }
    return document;
}

std::vector<std::string>
McpttHelper::AddGroups(const std::string& name,
                       const std::vector<std::string>& users,
                       uint32_t size)
{
    Require(size > 0, "a group needs members");
    Deployment& deployment = m_deployment->Unbuilt();
    const std::vector<UserProfile*> members = FindMembers(deployment, users);
    std::vector<std::string> names =
        deployment.groupNames.AddSet(name, (members.size() + size - 1) / size);
    for (size_t i = 0; i < members.size(); ++i)
    {
        if (i % size == 0)
        {
            deployment.groups.push_back({&deployment.directory->AddGroup(names[i / size])});
        }
        Directory::AddMember(*deployment.groups.back().document, *members[i]);
    }
    return names;
}

Ptr<TalkTraffic>
McpttHelper::AddTalkTraffic(const std::string& group, double activity)
{
    Deployment& deployment = m_deployment->Unbuilt();
    Ptr<TalkTraffic>& slot = deployment.groups[deployment.groupNames.IndexOf(group)].traffic;
    Require(!slot, "a group can have only one source of talk traffic");
    auto traffic = CreateObject<TalkTraffic>();
    Require(activity > 0 && traffic->SetAttributeFailSafe("Activity", DoubleValue(activity)),
            "activity is a share of the time, between 0 and 1");
    traffic->SetGroup(group);
    return slot = traffic;
}

Ptr<CallTraffic>
McpttHelper::AddCallTraffic(const std::string& name, CallPattern pattern, double rate)
{
    return m_deployment->Unbuilt().AddCallTraffic(name, std::move(pattern), rate);
}

Ptr<EmergencyTraffic>
McpttHelper::AddEmergencyTraffic(const std::string& name,
                                 const std::vector<std::string>& users,
                                 double rate,
                                 const std::vector<std::string>& groups)
{
    return m_deployment->Unbuilt().AddEmergencyTraffic(name, users, rate, groups);
}

Ptr<AccessNetwork>
McpttHelper::GetNetwork() const
{
    return m_deployment->network;
}

Time
McpttHelper::GetCoreDelay() const
{
    return m_deployment->coreDelay;
}

Time
McpttHelper::GetWarmUp() const
{
    return m_deployment->warmUp;
}

Ptr<Timers>
McpttHelper::GetTimers() const
{
    return m_deployment->timers;
}

Ptr<MediaSettings>
McpttHelper::GetMediaSettings() const
{
    return m_deployment->media;
}

Ptr<KeyManagementServer>
McpttHelper::GetKeyManagementServer() const
{
    return m_deployment->keyServer;
}

ServiceConfiguration&
McpttHelper::GetServiceConfiguration()
{
    return m_deployment->directory->service;
}

UserProfile&
McpttHelper::GetProfile(const std::string& user)
{
    return *m_deployment->users[m_deployment->userNames.IndexOf(user)].profile;
}

GroupDocument&
McpttHelper::GetGroup(const std::string& group)
{
    return *m_deployment->groups[m_deployment->groupNames.IndexOf(group)].document;
}

AliasDocument&
McpttHelper::GetAlias(const std::string& alias)
{
    m_deployment->aliasNames.IndexOf(alias);
    return *m_deployment->directory->FindAlias(AliasId(alias));
}

const std::vector<Ptr<CallTraffic>>&
McpttHelper::GetCallTraffic() const
{
    return m_deployment->callTraffic;
}

Ptr<Client>
McpttHelper::GetClient(const std::string& user) const
{
    return m_deployment->users[m_deployment->userNames.IndexOf(user)].client;
}

Ptr<ParticipatingFunction>
McpttHelper::GetParticipatingFunction(const std::string& system) const
{
    return m_deployment->systems[m_deployment->systemNames.IndexOf(system)].participating;
}

Ptr<ControllingFunction>
McpttHelper::GetControllingFunction(const std::string& system) const
{
    return m_deployment->systems[m_deployment->systemNames.IndexOf(system)].controlling;
}

std::vector<std::string>
McpttHelper::GetUserNames(const std::string& users) const
{
    return m_deployment->userNames.Expand(users);
}

std::vector<std::string>
McpttHelper::GetCallList(const std::vector<std::string>& users) const
{
    std::vector<std::string> list = m_deployment->userNames.ExpandAll(users);
    CheckCallList(list, list.size());
    return list;
}

std::vector<std::string>
McpttHelper::GetGroupNames(const std::string& groups) const
{
    return m_deployment->groupNames.Expand(groups);
}

std::vector<Ptr<Entity>>
McpttHelper::GetEntities() const
{
    std::vector<Ptr<Entity>> entities;
    for (const Deployment::Functions& functions : m_deployment->systems)
    {
        entities.emplace_back(functions.participating);
        entities.emplace_back(functions.controlling);
        entities.emplace_back(functions.nonControlling);
    }
    for (const Deployment::User& user : m_deployment->users)
    {
        entities.emplace_back(user.client);
    }
    return entities;
}

const std::vector<NamedTransport>&
McpttHelper::GetTransports() const
{
    Require(m_deployment->installed, "there are no transports before Install()");
    return m_deployment->transports;
}

int64_t
McpttHelper::AssignStreams(int64_t stream)
{
    Require(stream >= 0 && stream <= INT64_MAX - Deployment::STREAMS,
            "the stream number is out of range");
    m_deployment->firstStream = stream;
    if (m_deployment->installed)
    {
        m_deployment->AssignStreams();
    }
    return Deployment::STREAMS;
}

void
McpttHelper::SetWarningHandler(std::function<void(const std::string&)> handler)
{
    m_deployment->warn = std::move(handler);
}

std::shared_ptr<const std::vector<RunWarning>>
McpttHelper::GetWarnings() const
{
    return m_deployment->warnings;
}

void
McpttHelper::Install()
{
    Require(!m_deployment->installed, "Install() can be called only once");
    Require(Simulator::Now().IsZero(), "Install() must be called before the simulation starts");
    m_deployment->Install();
}

bool
McpttHelper::Run(Time duration)
{
    Require(duration.IsPositive(), "a duration cannot be negative");
    if (!m_deployment->installed)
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
    m_deployment->CheckRun();
}

} // namespace ns3::mcptt
