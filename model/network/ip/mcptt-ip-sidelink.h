// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_IP_SIDELINK_H
#define MCPTT_IP_SIDELINK_H

#include "ns3/mcptt-sidelink.h"

namespace ns3::mcptt
{

/// Carries off-network users over your own IP devices, such as ad hoc Wi-Fi. Each user needs a node
/// of its own with an IPv4 address and static routing, which ns-3 installs by default. The first
/// address apart from loopback is used, and its interface becomes the default multicast route.
class IpSidelink : public Sidelink
{
  public:
    static TypeId GetTypeId();

    std::vector<Ptr<Transport>> Install(const std::vector<AccessNetwork::User>& users) override;
    /// Reserves none: assign the streams of your devices yourself.
    int64_t AssignStreams(int64_t stream) override;
};

} // namespace ns3::mcptt

#endif // MCPTT_IP_SIDELINK_H
