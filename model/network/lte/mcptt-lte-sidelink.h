// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_LTE_SIDELINK_H
#define MCPTT_LTE_SIDELINK_H

#include "ns3/mcptt-sidelink.h"

#include "ns3/mac48-address.h"
#include "ns3/object-factory.h"

namespace ns3::mcptt
{

class SidelinkChannel;

/// Carries off-network users over a SidelinkChannel. It bypasses ns-3's IP stack, and counts the
/// bytes of IP and UDP. The transport of a receiver that misses a datagram reports the drop, as
/// "half duplex", "collision" or "weak signal"; the sender's reports "queue".
class LteSidelink : public Sidelink
{
  public:
    static TypeId GetTypeId();

    LteSidelink();
    ~LteSidelink() override;

    /// The channel has the radio's attributes. Other applications may install devices on it too.
    Ptr<SidelinkChannel> GetChannel() const;
    /// The bytes a second that one user can send in UDP payloads of this size, with the least that
    /// any time pattern offers. Throws InputError if the channel's attributes make no valid pool.
    double GetCapacity(uint32_t payloadBytes) const;

    std::vector<Ptr<Transport>> Install(const std::vector<AccessNetwork::User>& users) override;
    int64_t AssignStreams(int64_t stream) override;

  private:
    class Host;

    ObjectFactory m_resourceSelection;
    Ptr<SidelinkChannel> m_channel;
    std::vector<Mac48Address> m_addresses; ///< Of the users' devices, by IP address
};

} // namespace ns3::mcptt

#endif // MCPTT_LTE_SIDELINK_H
