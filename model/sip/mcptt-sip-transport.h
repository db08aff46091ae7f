// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIP_TRANSPORT_H
#define MCPTT_SIP_TRANSPORT_H

#include "ns3/mcptt-scope.h"
#include "ns3/mcptt-sip-framer.h"
#include "ns3/mcptt-transport.h"

namespace ns3::mcptt
{

class TcpConnection;
class TcpHost;

/// The way that a message has come or is to go.
struct SipPath
{
    Endpoint peer; ///< Over TCP, where it listens, whichever end has opened the connection
    bool tcp = false;
    /// Used while it is open; else any connection with the peer, or a new one.
    std::weak_ptr<TcpConnection> connection{};
};

/// Sends and receives whole SIP messages at SIP_PORT, over UDP and TCP (RFC 3261 clause 18).
class SipTransport
{
  public:
    /// Gets each message. Of a faulty one it gets only the header fields, and the connection closes
    /// after the receiver's answer. The receiver may shut the agent down.
    using Receiver =
        std::function<void(const DatagramPtr& message, const SipPath& from, SipFramer::Kind kind)>;

    SipTransport(const Scope& scope, Transport& transport, Receiver receiver);
    ~SipTransport();
    SipTransport(const SipTransport&) = delete;
    SipTransport& operator=(const SipTransport&) = delete;

    const Endpoint& GetLocal() const
    {
        return m_port->GetLocal();
    }

    /// What no datagram can hold goes over TCP whatever `to` says. `onFailure` runs, never inside
    /// this call, if TCP cannot deliver the message (clause 18.4).
    void Send(const SipPath& to, const DatagramPtr& message, std::function<void()> onFailure = {});
    /// As TcpHost::Resume().
    void Resume(std::optional<uint32_t> peer);

  private:
    void SendOverTcp(const SipPath& to,
                     const DatagramPtr& message,
                     std::function<void()> onFailure);
    void OnBytes(TcpConnection& connection, SipFramer& framer, const Labels& labels);

    Ptr<Transport> m_transport;
    Receiver m_receiver;
    std::unique_ptr<Port> m_port;
    std::unique_ptr<TcpHost> m_tcp;
};

} // namespace ns3::mcptt

#endif // MCPTT_SIP_TRANSPORT_H
