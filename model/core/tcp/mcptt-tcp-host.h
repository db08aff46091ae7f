// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_TCP_HOST_H
#define MCPTT_TCP_HOST_H

#include "ns3/mcptt-scope.h"
#include "ns3/mcptt-tcp-connection.h"
#include "ns3/mcptt-transport.h"

namespace ns3::mcptt
{

// This folder is the TCP that carries large SIP messages. It lies above the transport seam and
// sends its segments as datagrams, so it also runs on networks without ns-3's IP stack. A TcpHost
// owns the TcpConnections of one transport. TcpWindow and TcpTimeout are a connection's congestion
// control and retransmission timeout, and TcpSegment is the format of its datagrams.

/// The TCP of one Transport: it listens at SIP_PORT, and opens connections to that port of others.
class TcpHost
{
  public:
    /// `newReceiver` is called for each connection, whichever end opens it.
    TcpHost(const Scope& scope,
            Transport& transport,
            std::function<TcpConnection::Receiver()> newReceiver);
    /// The connections end without a segment or a callback.
    ~TcpHost();
    TcpHost(const TcpHost&) = delete;
    TcpHost& operator=(const TcpHost&) = delete;

    /// The newest open connection with this address, or else one that the first Write() opens.
    TcpConnection& ConnectionTo(uint32_t peer);
    /// Resumes the connections with this address, or without one all.
    void Resume(std::optional<uint32_t> peer);

  private:
    friend class TcpConnection;

    struct Entry
    {
        std::shared_ptr<TcpConnection> connection;
        uint64_t number; ///< In the order of opening
    };

    TcpConnection& Add(const TcpConnection::Id& id);
    void Forget(const TcpConnection::Id& id);
    void Receive(const DatagramPtr& datagram, uint32_t peer);
    /// `message` labels the one that the segment completes, or is null.
    void Send(uint32_t peer, const TcpSegment& segment, const Labels* message) const;

    Scope m_scope;
    std::function<TcpConnection::Receiver()> m_newReceiver;
    std::unique_ptr<Port> m_port;
    std::map<uint64_t, Entry> m_connections; ///< Those of one peer are neighbours
    uint64_t m_opened = 0;
};

} // namespace ns3::mcptt

#endif // MCPTT_TCP_HOST_H
