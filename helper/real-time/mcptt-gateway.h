// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_GATEWAY_H
#define MCPTT_GATEWAY_H

#include "ns3/mcptt-real-sip-port.h"

#include <set>

// This folder lets real SIP clients take part in a simulation. Pacer holds the simulation back to
// the wall clock. Gateway listens on a RealSipPort, and hands each message to the OutsideTerminal
// of the user who sent it. That terminal rewrites the message's addresses (mcptt-sip-translation.h)
// and sends it into the simulated network. Its OutsideCalls follows the user's calls for the
// results, and its MediaGateway relays their voice and floor control. RealSocket wraps the
// operating system's sockets.

namespace ns3::mcptt
{

class McpttHelper;
class OutsideTerminal;
class SipMessage;

/**
 * Lets real SIP clients play the outside users of a simulation:
 *
 *     mcptt.SetOutside("radio");
 *     Gateway::AddVisitor(mcptt);
 *     mcptt.Install();
 *     Gateway gateway(mcptt, {ParseAddress("127.0.0.1"), 5060}, warn);
 *     Pacer pacer([&] { gateway.Poll(); });
 *     mcptt.Run(Seconds(600));
 *
 * Destroy it before the simulator.
 */
class Gateway
{
  public:
    /// An outside user who is never authorised. A message that belongs to no other outside user
    /// enters the simulated network at this user's node.
    static constexpr const char* VISITOR = "(visitor)";

    static void AddVisitor(McpttHelper& mcptt);

    /// Port 0 stands for any free one. Throws InputError if it cannot listen.
    Gateway(McpttHelper& mcptt,
            const Endpoint& local,
            std::function<void(const std::string&)> warn);
    ~Gateway();
    Gateway(const Gateway&) = delete;
    Gateway& operator=(const Gateway&) = delete;

    const Endpoint& GetLocal() const
    {
        return m_port.GetLocal();
    }

    /// Passes on what has arrived on the real ports. It does not wait.
    void Poll()
    {
        m_host.Poll();
    }

    /// How many messages and packets were not passed on, by cause.
    const std::map<std::string_view, uint64_t>& GetDrops() const
    {
        return m_host.GetDrops();
    }

  private:
    void OnFrame(const SipFramer::Frame& frame, const RealPeer& from);
    /// Keeps an outside client from taking the place of a simulated one.
    bool RefusesImpostor(const SipMessage& request, const RealPeer& from);
    void Refuse(SipMessage request, SipMessage response, const RealPeer& from);
    OutsideTerminal& TerminalFor(const SipMessage& message, const RealPeer& from) const;

    std::function<void(const std::string&)> m_warn;
    RealHost m_host;
    RealSipPort m_port;
    std::map<std::string, std::unique_ptr<OutsideTerminal>> m_terminals; ///< By user
    std::set<std::string> m_simulatedUsers;
    std::set<std::string> m_warnedOf;
};

} // namespace ns3::mcptt

#endif // MCPTT_GATEWAY_H
