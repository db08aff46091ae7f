// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SOCKET_TRANSPORT_H
#define MCPTT_SOCKET_TRANSPORT_H

#include "ns3/mcptt-transport.h"

#include <map>
#include <set>

namespace ns3
{
class Node;
class Socket;
} // namespace ns3

namespace ns3::mcptt
{

/// A Transport over the UDP sockets of one ns-3 node. Labels ride in a byte tag, which adds nothing
/// to the packet's size and survives IP fragmentation and RLC segmentation.
class SocketTransport : public Transport
{
  public:
    static TypeId GetTypeId();

    /// The node has an IP stack, and `address` is one of its IPv4 addresses.
    SocketTransport(Ptr<Node> node, uint32_t address);
    ~SocketTransport() override;

    /// At the node's first IPv4 address that is neither loopback nor `taken`. Throws InputError,
    /// naming the node's `owner`, if there is none.
    static Ptr<Transport> CreateOn(const Ptr<Node>& node,
                                   const std::string& owner,
                                   const std::set<uint32_t>& taken = {});

  private:
    void DoDispose() override;
    void Transmit(const DatagramPtr& datagram,
                  const Endpoint& from,
                  const Endpoint& to,
                  TrafficClass traffic) override;
    void OnOpen(const Endpoint& local) override;
    void OnClose(const Endpoint& local) override;
    void Bind(const Endpoint& local);
    void Receive(Ptr<Socket> socket);

    Ptr<Node> m_node;
    /// By address and port. A socket outlives its Port, so that what arrives late is reported as
    /// dropped.
    std::map<std::pair<uint32_t, uint16_t>, Ptr<Socket>> m_sockets;
    std::set<std::pair<uint32_t, uint16_t>> m_groups; ///< Those joined now
    bool m_unroutable = false; ///< IP found no route for the datagram being sent
};

} // namespace ns3::mcptt

#endif // MCPTT_SOCKET_TRANSPORT_H
