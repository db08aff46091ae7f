// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_REAL_SIP_PORT_H
#define MCPTT_REAL_SIP_PORT_H

#include "ns3/mcptt-real-socket.h"
#include "ns3/mcptt-sip-framer.h"

namespace ns3::mcptt
{

/// Where a SIP message came from in the real world, and so the way back.
struct RealPeer
{
    Endpoint endpoint;
    uint64_t connection = 0; ///< The number of the TCP connection, or 0 for UDP
};

/// A real port on which SIP comes and goes, over UDP and TCP. It opens no connection itself.
class RealSipPort
{
  public:
    static constexpr size_t MAX_CONNECTIONS = 128;

    /// If a frame is not a whole message, the receiver may still answer, and the connection then
    /// closes.
    using Receiver = std::function<void(const SipFramer::Frame& frame, const RealPeer& from)>;

    /// Port 0 stands for any free one. Throws InputError if it cannot listen.
    RealSipPort(RealHost& host, uint16_t port, Receiver receiver);

    const Endpoint& GetLocal() const
    {
        return m_local;
    }

    /// False if its connection has closed.
    bool Reaches(const RealPeer& peer) const;
    void Send(const RealPeer& to, std::string_view bytes);

  private:
    struct Connection
    {
        std::unique_ptr<RealSocket> socket;
        RealPeer peer;
        SipFramer framer{};
        std::string unsent{};
    };

    void Listen(uint16_t port);
    void OnDatagram(std::string bytes, const Endpoint& from);
    void OnCaller();
    void Serve(Connection& connection);
    /// False if the connection is of no more use.
    bool Deliver(Connection& connection);

    RealHost& m_host;
    Receiver m_receiver;
    Endpoint m_local;
    std::unique_ptr<RealSocket> m_udp;
    std::unique_ptr<RealSocket> m_listener;
    std::map<uint64_t, Connection> m_connections;
    uint64_t m_accepted = 0;
};

} // namespace ns3::mcptt

#endif // MCPTT_REAL_SIP_PORT_H
