// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIP_LOST_BYES_H
#define MCPTT_SIP_LOST_BYES_H

#include "ns3/mcptt-protocol-timer.h"
#include "ns3/mcptt-sip-message.h"

#include <map>
#include <set>

namespace ns3::mcptt
{

class SipStack;
enum class SipCarrier : uint8_t;

/**
 * The BYEs of one agent that have timed out. RFC 3261 clause 15.1.1 has the sender forget such a
 * session, but the peer would hold on to it until its session timer expires. So the BYE is sent
 * anew when the peer is heard from or is known to be back. Until then, one BYE for each peer
 * probes it after every ByeRetry, for as long as the peer's session can last.
 */
class SipLostByes
{
  public:
    explicit SipLostByes(SipStack& stack);

    /// The transaction of this BYE has failed, for the first time or again.
    void Keep(SipMessage bye, const Endpoint& nextHop, SipCarrier carrier);
    /// Sends those for this address anew, or without one all.
    void Resend(std::optional<uint32_t> peer);
    /// For every message that arrives. Says whether it ends a silence in which a BYE was lost.
    bool HearFrom(uint32_t peer);
    void Clear();

  private:
    struct Bye
    {
        SipMessage request;
        Endpoint nextHop;
        SipCarrier carrier;
        Time sessionOver;      ///< When the peer's session timer has surely expired
        bool underWay = false; ///< It has a transaction
        bool due = false;      ///< Its peer is known to be back
        bool lastTry = false;
    };

    /// The peer's address, and the Via of the BYE.
    using Key = std::pair<uint32_t, std::string>;

    void Send(const Key& key, Bye& bye);
    void SendDue(uint32_t peer);
    void Probe();

    SipStack& m_stack;
    std::map<Key, Bye> m_byes;
    std::set<uint32_t> m_silentPeers; ///< Not heard from since a BYE to them timed out
    ProtocolTimer m_probe;
};

} // namespace ns3::mcptt

#endif // MCPTT_SIP_LOST_BYES_H
