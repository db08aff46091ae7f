// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_IP_CORE_NETWORK_H
#define MCPTT_IP_CORE_NETWORK_H

#include "ns3/mcptt-core-network.h"

namespace ns3::mcptt
{

/// Carries what the functions send to each other over an IP topology of your own. Each function
/// needs a node of its own that already has IPv4 addresses and routes. It uses the node's first
/// address that is neither loopback nor in use by the access network.
class IpCoreNetwork : public CoreNetwork
{
  public:
    static TypeId GetTypeId();

    std::vector<Ptr<Transport>> Install(const std::vector<Function>& functions,
                                        const std::set<uint32_t>& taken) override;
};

} // namespace ns3::mcptt

#endif // MCPTT_IP_CORE_NETWORK_H
