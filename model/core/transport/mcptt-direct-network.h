// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_DIRECT_NETWORK_H
#define MCPTT_DIRECT_NETWORK_H

#include "ns3/mcptt-transport.h"

#include "ns3/random-variable-stream.h"

#include <deque>

namespace ns3::mcptt
{

/// A network of fixed delay and random loss that bypasses ns-3's IP stack. It is the ideal access
/// network, and the link between functions. One event delivers all that arrives at one time.
class DirectNetwork : public Object
{
  public:
    static TypeId GetTypeId();

    /// Hosts take their addresses in order, from `firstAddress` up.
    explicit DirectNetwork(uint32_t firstAddress = 0x0A000001);
    ~DirectNetwork() override;

    /// Attaches one more host.
    Ptr<Transport> CreateTransport(uint32_t zone = 0);
    /// Sets the one-way delay between the hosts of two zones, in both directions. It replaces the
    /// attribute Delay for them.
    void SetDelay(uint32_t zone, uint32_t otherZone, const Time& delay);

    int64_t AssignStreams(int64_t stream);

  private:
    class Host;

    struct InFlight
    {
        DatagramPtr datagram;
        Endpoint from;
        Endpoint to;
    };

    /// The datagrams that arrive at one time.
    struct Batch
    {
        int64_t arrival;
        std::vector<InFlight> datagrams;
    };

    /// The datagrams of one delay, which arrive in the order of their sending.
    struct Lane
    {
        Time delay;
        std::deque<Batch> batches;
    };

    uint32_t Lease(Host& host);
    Host* HostAt(uint32_t address) const;
    size_t LaneBetween(const Host& from, const Host& to) const;
    void Enqueue(size_t lane,
                 const DatagramPtr& datagram,
                 const Endpoint& from,
                 const Endpoint& to);
    void DeliverBatch(size_t lane);

    Time m_delay;
    double m_loss = 0;
    Ptr<UniformRandomVariable> m_random;
    uint32_t m_firstAddress;
    std::vector<Host*> m_hosts;                ///< By address
    std::vector<Lane> m_lanes{1};              ///< The first has the attribute's delay
    std::vector<std::vector<size_t>> m_laneOf; ///< By both zones; empty without SetDelay()
    std::vector<std::vector<InFlight>> m_spareBuffers;
};

} // namespace ns3::mcptt

#endif // MCPTT_DIRECT_NETWORK_H
