// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_OUTSIDE_TERMINAL_H
#define MCPTT_OUTSIDE_TERMINAL_H

#include "ns3/mcptt-outside-calls.h"
#include "ns3/mcptt-real-sip-port.h"
#include "ns3/mcptt-sip-translation.h"
#include "ns3/mcptt-sip-transport.h"

namespace ns3::mcptt
{

/// Stands in for an outside client at its user's node in the simulated network, and passes SIP
/// between that client and its participating function.
class OutsideTerminal
{
  public:
    OutsideTerminal(Entity& user,
                    const Ptr<Transport>& transport,
                    FunctionAddresses function,
                    RealHost& host,
                    RealSipPort& port);

    /// Whether a message from this peer may be the user's. Until the user has registered, any may.
    bool Accepts(const RealPeer& peer) const;

    bool HasCallOf(const SipMessage& message) const
    {
        return m_calls.Has(message);
    }

    void PassInward(SipMessage message, const RealPeer& from);

  private:
    /// The way that a request took, which its responses take back.
    struct Way
    {
        RealPeer real;
        SipPath simulated;
        std::string contact{}; ///< The Contact, if the request is a REGISTER
    };

    void PassOutward(const Datagram& datagram, const SipPath& from);
    void Remember(const SipMessage& request, Way way);
    const Way* FindWay(const SipMessage& message) const;

    FunctionAddresses m_function;
    RealHost& m_host;
    RealSipPort& m_port;
    OutsideCalls m_calls;
    SipTransport m_sip;
    std::optional<Way> m_registration;
    std::map<std::string, Way> m_ways; ///< By transaction
    std::deque<std::string> m_wayOrder;
};

} // namespace ns3::mcptt

#endif // MCPTT_OUTSIDE_TERMINAL_H
