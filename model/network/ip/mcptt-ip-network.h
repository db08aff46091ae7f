// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_IP_NETWORK_H
#define MCPTT_IP_NETWORK_H

#include "ns3/mcptt-access-network.h"

namespace ns3::mcptt
{

/// A topology of your own, such as Wi-Fi or CSMA. Every node must already have an IPv4 address and
/// routes; its first address, loopback aside, is used. Each entity needs a node of its own.
class IpNetwork : public AccessNetwork
{
  public:
    static TypeId GetTypeId();

  private:
    Transports DoInstall(const NodeContainer& functions) override;
};

} // namespace ns3::mcptt

#endif // MCPTT_IP_NETWORK_H
