// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_MEDIA_GATEWAY_H
#define MCPTT_MEDIA_GATEWAY_H

#include "ns3/mcptt-real-socket.h"
#include "ns3/mcptt-sip-sdp.h"
#include "ns3/mcptt-transport.h"

#include <deque>

namespace ns3::mcptt
{

/// Carries one outside user's voice and floor control. A simulated port stands for each real one
/// that the client names in SDP, and a real port for each simulated one that the function names.
class MediaGateway
{
  public:
    using Ports = std::deque<std::shared_ptr<void>>;

    /// The ports and streams of one call. It must not outlive the gateway.
    struct Lease
    {
        Ports ports;                     ///< Kept open
        std::vector<SipSdpMedia> layout; ///< The streams of the client's last description
    };

    MediaGateway(RealHost& host, Ptr<Transport> transport);

    /// Rewrites the client's SDP. A stream that may not be reached is marked as refused.
    void TranslateInward(SipMessage& message, Lease& lease);
    /// Rewrites the function's SDP, in the layout of the client's. What the client sends to these
    /// ports is labelled with `call`.
    void TranslateOutward(SipMessage& message, Lease& lease, CallId call);

  private:
    struct SimulatedPort;
    struct RealPort;

    template <typename Value>
    using Table = std::map<std::pair<uint32_t, uint16_t>, std::weak_ptr<Value>>;

    std::shared_ptr<SimulatedPort> StandInForClient(const Endpoint& client, TrafficKind kind);
    /// Null if the system has no socket to spare.
    std::shared_ptr<RealPort> StandInForFunction(const Endpoint& function);
    void PassOut(SimulatedPort& port, const Datagram& datagram, const Endpoint& from);
    void PassIn(const RealPort& port, std::string bytes, const Endpoint& from);

    RealHost& m_host;
    Ptr<Transport> m_transport;
    Table<SimulatedPort> m_byClient;
    Table<RealPort> m_byFunction;
};

} // namespace ns3::mcptt

#endif // MCPTT_MEDIA_GATEWAY_H
