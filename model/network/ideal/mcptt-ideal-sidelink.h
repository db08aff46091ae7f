// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_IDEAL_SIDELINK_H
#define MCPTT_IDEAL_SIDELINK_H

#include "ns3/mcptt-sidelink.h"

#include <map>
#include <set>

namespace ns3::mcptt
{

/// A sidelink of fixed delay, random loss and a sharp range, with no limit on capacity. A receiver
/// that misses a datagram reports the drop, as "random loss" or "weak signal".
///
/// Attributes: Delay, Loss and Range (m), which may be changed during a run.
class IdealSidelink : public Sidelink
{
  public:
    static TypeId GetTypeId();

    std::vector<Ptr<Transport>> Install(const std::vector<AccessNetwork::User>& users) override;
    int64_t AssignStreams(int64_t stream) override;

  private:
    class Host;

    void Arrive(const DatagramPtr& datagram, const Endpoint& from, const Endpoint& to);
    void Offer(uint32_t address,
               const DatagramPtr& datagram,
               const Endpoint& from,
               const Endpoint& to);
    Host* HostAt(uint32_t address) const;
    bool AreInRange(uint32_t address, uint32_t other) const;

    Time m_delay;
    double m_loss = 0;
    double m_range = 0;
    Ptr<UniformRandomVariable> m_random = CreateObject<UniformRandomVariable>();
    std::vector<Host*> m_hosts;     ///< By address
    std::vector<Ptr<Node>> m_nodes; ///< By address
    /// The hosts' addresses, by the group's address and port.
    std::map<std::pair<uint32_t, uint16_t>, std::set<uint32_t>> m_members;
};

} // namespace ns3::mcptt

#endif // MCPTT_IDEAL_SIDELINK_H
