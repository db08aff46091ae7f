// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIDELINK_H
#define MCPTT_SIDELINK_H

#include "ns3/mcptt-access-network.h"

namespace ns3::mcptt
{

/// The network between off-network users. Its transports carry unicast and multicast.
class Sidelink : public Object
{
  public:
    static TypeId GetTypeId();

    /// Builds the network, once, before the simulation starts. Returns a transport for each user,
    /// in their order and with its address. Throws InputError if it cannot serve these users.
    virtual std::vector<Ptr<Transport>> Install(const std::vector<AccessNetwork::User>& users) = 0;
    /// Fixes the random streams, before or after Install(). Returns how many it reserves.
    virtual int64_t AssignStreams(int64_t stream) = 0;

  protected:
    /// The first user's address, 192.168.0.1, which no access network uses. The others follow it.
    static constexpr uint32_t FIRST_ADDRESS = 0xC0A80001;

    /// Throws InputError if the sidelink is installed already, or has too few addresses.
    void BeginInstall(const std::vector<AccessNetwork::User>& users);

  private:
    bool m_installed = false;
};

} // namespace ns3::mcptt

#endif // MCPTT_SIDELINK_H
