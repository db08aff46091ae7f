// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-deployment.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-ideal-network.h"
#include "ns3/mcptt-provisioning-checks.h"

#include "ns3/log.h"
#include "ns3/mobility-model.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttDeployment");

Deployment&
Deployment::Unbuilt()
{
    if (m_installed)
    {
        throw InputError("the deployment cannot change after Install()");
    }
    return *this;
}

void
Deployment::Install()
{
    CheckProvisioning(provisioning);
    traffic.AddTalkers();
    m_installed = true;
    const std::vector<Time> starts = PlaceUsers();
    const auto& users = provisioning.GetUsers();
    if (!users.empty() &&
        std::none_of(users.begin(), users.end(), std::mem_fn(&Provisioning::User::HasAccess)))
    {
        NS_LOG_INFO("All users are off-network, so no cells are built");
        wiring.network = CreateObject<IdealNetwork>();
    }
    wiring.network->AssignStreams(streams.OfAccessNetwork());
    wiring.Install();
    monitor.CheckCoverage();
    timetable.Install();
    AssignStreams();
    StartClients(starts);
    // Ahead of the actions at that very time, which may change an affiliation.
    Simulator::Schedule(warmUp - TimeStep(1), &RunMonitor::EndWarmUp, &monitor);
    traffic.Start(warmUp);
    NS_LOG_INFO("Installed " << provisioning.GetSystems().size() << " systems and " << users.size()
                             << " users");
}

void
Deployment::AssignStreams() const
{
    wiring.network->AssignStreams(streams.OfAccessNetwork());
    wiring.sidelink->AssignStreams(streams.OfSidelink());
    provisioning.keyServer->AssignStreams(streams.Of("kms", ""));
    for (const auto& [system, participating, controlling, nonControlling] :
         provisioning.GetSystems())
    {
        participating->AssignStreams(streams.Of("pf", system->name));
        controlling->AssignStreams(streams.Of("cf", system->name));
        nonControlling->AssignStreams(streams.Of("ncf", system->name));
    }
    for (const Provisioning::User& user : provisioning.GetUsers())
    {
        user.client->AssignStreams(streams.Of("client", user.profile->name));
    }
    traffic.AssignStreams();
}

std::vector<Time>
Deployment::PlaceUsers() const
{
    std::vector<Time> starts;
    for (const Provisioning::User& user : provisioning.GetUsers())
    {
        const int64_t stream = streams.Of("place", user.profile->name);
        auto random = CreateObject<UniformRandomVariable>();
        random->SetStream(stream);
        starts.push_back(Seconds(random->GetValue(0, warmUp.GetSeconds() / 2)));
        const Ptr<Node> node = user.client->GetNode();
        if (!node->GetObject<MobilityModel>())
        {
            // The network, too, draws this user's position from a stream of the user's own.
            wiring.network->AssignStreams(stream + 1);
            node->AggregateObject(CreateMobility(user.placement, wiring.network, random));
        }
    }
    return starts;
}

void
Deployment::StartClients(const std::vector<Time>& starts) const
{
    const auto& users = provisioning.GetUsers();
    size_t attaching = 0;
    for (size_t i = 0; i < users.size(); ++i)
    {
        const Time& start = starts[i];
        const auto switchOn = [client = PeekPointer(users[i].client), start] {
            Simulator::ScheduleWithContext(client->GetNode()->GetId(),
                                           Time(),
                                           &Client::SwitchOn,
                                           client,
                                           start);
        };
        if (!users[i].HasAccess())
        {
            switchOn();
        }
        else if (const size_t index = attaching++; !users[i].outside)
        {
            wiring.network->WhenAttached(index, switchOn);
        }
    }
}

} // namespace ns3::mcptt
