// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-ip-core-network.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-socket-transport.h"

#include <map>

namespace ns3::mcptt
{

NS_OBJECT_ENSURE_REGISTERED(IpCoreNetwork);

TypeId
IpCoreNetwork::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::mcptt::IpCoreNetwork")
                                  .SetParent<CoreNetwork>()
                                  .SetGroupName("Mcptt")
                                  .AddConstructor<IpCoreNetwork>();
    return tid;
}

std::vector<Ptr<Transport>>
IpCoreNetwork::Install(const std::vector<Function>& functions, const std::set<uint32_t>& taken)
{
    std::vector<Ptr<Transport>> transports;
    std::map<uint32_t, std::string> owners;
    for (const auto& [name, node] : functions)
    {
        if (const auto [first, isNew] = owners.emplace(node->GetId(), name); !isNew)
        {
            throw InputError(first->second + " and " + name + " each need a node of their own");
        }
        transports.push_back(SocketTransport::CreateOn(node, name, taken));
    }
    return transports;
}

} // namespace ns3::mcptt
