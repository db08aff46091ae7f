// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-ip-network.h"

#include "ns3/mcptt-socket-transport.h"

namespace ns3::mcptt
{

NS_OBJECT_ENSURE_REGISTERED(IpNetwork);

TypeId
IpNetwork::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::mcptt::IpNetwork")
                                  .SetParent<AccessNetwork>()
                                  .SetGroupName("Mcptt")
                                  .AddConstructor<IpNetwork>();
    return tid;
}

AccessNetwork::Transports
IpNetwork::DoInstall(const NodeContainer& functions)
{
    Transports transports;
    for (const auto& [owner, node] : ListOwnNodes(functions))
    {
        const bool isUser = transports.users.size() < GetUsers().size();
        (isUser ? transports.users : transports.functions)
            .push_back(SocketTransport::CreateOn(node, owner));
    }
    return transports;
}

} // namespace ns3::mcptt
