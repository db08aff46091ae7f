// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-deployment.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-ideal-network.h"
#include "ns3/mcptt-lte-sidelink.h"

#include "ns3/hash.h"
#include "ns3/mobility-model.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <iostream>

namespace ns3::mcptt
{
namespace
{

constexpr uint32_t FIRST_CORE_ADDRESS = 0xAC100001; // 172.16.0.1
/// More than any entity or traffic model takes.
constexpr int64_t STREAMS_PER_NAME = 16;

} // namespace

Deployment::Deployment()
    : network(CreateObject<IdealNetwork>()),
      sidelink(CreateObject<LteSidelink>()),
      warn([](const std::string& text) { std::cerr << "warning: " << text << '\n'; })
{
}

Deployment&
Deployment::Unbuilt()
{
    if (installed)
    {
        throw InputError("the deployment cannot change after Install()");
    }
    return *this;
}

void
Deployment::Install()
{
    CheckDocuments();
    CheckModes();
    for (const Group& group : groups)
    {
        AddTalkers(group);
    }
    installed = true;
    const std::vector<Time> starts = PlaceUsers();
    if (std::all_of(users.begin(),
                    users.end(),
                    [](const User& user) { return user.profile->offNetwork; }) &&
        !users.empty())
    {
        network = CreateObject<IdealNetwork>(); // Empty cells would only cost time.
    }
    network->AssignStreams(firstStream);
    Connect();
    ConnectSidelink();
    CheckCoverage();
    faults.Install(transports);
    AssignStreams();
    StartClients(starts);
    // Ahead of the actions at that very time, which may change an affiliation.
    Simulator::Schedule(warmUp - TimeStep(1), &Deployment::EndWarmUp, this);
    StartTraffic();
}

void
Deployment::AssignStreams() const
{
    network->AssignStreams(firstStream);
    sidelink->AssignStreams(firstStream + STREAMS / 4);
    keyServer->AssignStreams(StreamOf("kms", ""));
    for (const Functions& functions : systems)
    {
        functions.participating->AssignStreams(StreamOf("pf", functions.system->name));
        functions.controlling->AssignStreams(StreamOf("cf", functions.system->name));
        functions.nonControlling->AssignStreams(StreamOf("ncf", functions.system->name));
    }
    for (const User& user : users)
    {
        user.client->AssignStreams(StreamOf("client", user.profile->name));
    }
    for (const Group& group : groups)
    {
        if (group.traffic)
        {
            group.traffic->AssignStreams(StreamOf("talk", group.document->name));
        }
    }
    for (const Ptr<CallTraffic>& traffic : callTraffic)
    {
        traffic->AssignStreams(StreamOf("calls", traffic->GetName()));
    }
    for (const Ptr<EmergencyTraffic>& traffic : emergencyTraffic)
    {
        traffic->AssignStreams(StreamOf("emergencies", traffic->GetName()));
    }
}

std::vector<Time>
Deployment::PlaceUsers()
{
    std::vector<Time> starts;
    for (const User& user : users)
    {
        const int64_t stream = StreamOf("place", user.profile->name);
        auto random = CreateObject<UniformRandomVariable>();
        random->SetStream(stream);
        starts.push_back(Seconds(random->GetValue(0, warmUp.GetSeconds() / 2)));
        const Ptr<Node> node = user.client->GetNode();
        if (!node->GetObject<MobilityModel>())
        {
            // The network, too, draws this user's position from a stream of the user's own.
            network->AssignStreams(stream + 1);
            node->AggregateObject(CreateMobility(user.placement, network, random));
        }
    }
    return starts;
}

void
Deployment::Connect()
{
    std::vector<AccessNetwork::User> attaching;
    for (const User& user : users)
    {
        if (!user.profile->offNetwork)
        {
            attaching.push_back({user.profile->name, user.client->GetNode()});
        }
    }
    NodeContainer edges;
    for (const Functions& functions : systems)
    {
        edges.Add(functions.participating->GetNode());
    }
    const AccessNetwork::Transports access = network->Install(attaching, edges);

    auto core = CreateObject<DirectNetwork>(FIRST_CORE_ADDRESS);
    core->SetAttribute("Delay", TimeValue(coreDelay));
    const auto accessResolver = Create<Resolver>();
    const auto attach = [resolver = Create<Resolver>()](const std::string& id,
                                                        const Ptr<Transport>& transport) {
        resolver->Add(id, {transport->GetAddress(), SIP_PORT});
        return Create<Attachment>(Attachment::Kind::CORE, transport, resolver);
    };
    for (size_t i = 0; i < systems.size(); ++i)
    {
        const auto& [system, participating, controlling, nonControlling] = systems[i];
        const Ptr<Transport> participatingCore = core->CreateTransport(i);
        const Ptr<Transport> controllingCore = core->CreateTransport(i);
        const Ptr<Transport> nonControllingCore = core->CreateTransport(i);
        accessResolver->Add(system->participatingId, {access.functions[i]->GetAddress(), SIP_PORT});
        participating->Configure(
            directory,
            *system,
            Create<Attachment>(Attachment::Kind::ACCESS, access.functions[i], accessResolver),
            attach(system->participatingId, participatingCore));
        controlling->Configure(directory, *system, attach(system->controllingId, controllingCore));
        nonControlling->Configure(directory,
                                  *system,
                                  attach(system->nonControllingId, nonControllingCore));
        transports.push_back({participating->GetName(), access.functions[i]});
        transports.push_back({participating->GetName(), participatingCore});
        transports.push_back({controlling->GetName(), controllingCore});
        transports.push_back({nonControlling->GetName(), nonControllingCore});
    }
    for (const auto& [pair, delay] : systemDelays)
    {
        core->SetDelay(pair.first, pair.second, delay);
    }
    ConfigureClients(false, access.users, accessResolver);
}

void
Deployment::ConfigureClients(bool offNetwork,
                             const std::vector<Ptr<Transport>>& theirTransports,
                             Ptr<Resolver> resolver)
{
    auto transport = theirTransports.begin();
    for (const User& user : users)
    {
        if (user.profile->offNetwork == offNetwork)
        {
            if (offNetwork)
            {
                user.profile->sidelinkAddress = (*transport)->GetAddress();
                resolver->Add(user.profile->id, {(*transport)->GetAddress(), MONP_PORT});
            }
            if (!user.outside) // Its transport is left to a Gateway
            {
                user.client->Configure(directory,
                                       {Create<Attachment>(offNetwork ? Attachment::Kind::SIDELINK
                                                                      : Attachment::Kind::ACCESS,
                                                           *transport,
                                                           resolver)});
                user.client->SetSignatureFault(
                    [this, &user] { return faults.SpoilsSignature(user.profile->name); });
            }

            transports.push_back({user.profile->name, *transport++});
        }
    }
}

void
Deployment::StartClients(const std::vector<Time>& starts)
{
    size_t attaching = 0;
    for (size_t i = 0; i < users.size(); ++i)
    {
        const Time& start = starts[i];
        const auto switchOn = [client = PeekPointer(users[i].client), start] {
            Simulator::ScheduleWithContext(client->GetNode()->GetId(),
                                           Time(),
                                           &SwitchedClient::SwitchOn,
                                           client,
                                           start);
        };
        if (users[i].profile->offNetwork)
        {
            switchOn();
        }
        else if (const size_t index = attaching++; !users[i].outside)
        {
            network->WhenAttached(index, switchOn);
        }
    }
}

int64_t
Deployment::StreamOf(const char* purpose, const std::string& name) const
{
    // The lower half is the networks'. In the upper, the chance that any two of 10,000 users share
    // a stream is about 1 in 100,000.
    constexpr int64_t HALF = STREAMS / 2;
    const uint64_t slot = Hash64(purpose + (":" + name)) % (HALF / STREAMS_PER_NAME);
    return firstStream + HALF + static_cast<int64_t>(slot) * STREAMS_PER_NAME;
}

} // namespace ns3::mcptt
