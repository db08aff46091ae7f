// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-ip-sidelink.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-socket-transport.h"
#include "ns3/mcptt-wording.h"

#include "ns3/ipv4-static-routing-helper.h"

#include <set>

namespace ns3::mcptt
{

NS_OBJECT_ENSURE_REGISTERED(IpSidelink);

TypeId
IpSidelink::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::mcptt::IpSidelink")
                                  .SetParent<Sidelink>()
                                  .SetGroupName("Mcptt")
                                  .AddConstructor<IpSidelink>();
    return tid;
}

std::vector<Ptr<Transport>>
IpSidelink::Install(const std::vector<AccessNetwork::User>& users)
{
    BeginInstall(users);
    std::vector<Ptr<Transport>> transports;
    std::set<uint32_t> nodes;
    for (const AccessNetwork::User& user : users)
    {
        const std::string owner = "the user " + Quote(user.name);
        if (!nodes.insert(user.node->GetId()).second)
        {
            throw InputError(owner + " needs a node of its own");
        }
        transports.push_back(SocketTransport::CreateOn(user.node, owner));
        const auto ipv4 = user.node->GetObject<Ipv4>();
        const auto routing = Ipv4StaticRoutingHelper().GetStaticRouting(ipv4);
        if (!routing)
        {
            throw InputError("the node of " + owner + " needs static routing for multicast");
        }
        routing->SetDefaultMulticastRoute(
            ipv4->GetInterfaceForAddress(Ipv4Address(transports.back()->GetAddress())));
    }
    return transports;
}

int64_t
IpSidelink::AssignStreams(int64_t /* stream */)
{
    return 0;
}

} // namespace ns3::mcptt
