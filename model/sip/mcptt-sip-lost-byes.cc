// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sip-lost-byes.h"

#include "ns3/mcptt-sip-client-transaction.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttSipLostByes");

namespace
{

/// A function may have kept a BYE for each of its peer's users. Sent at once, they would fill the
/// peer's queue for so long that new requests time out. So each answer releases the next.
constexpr size_t MOST_UNDER_WAY = 8;

} // namespace

SipLostByes::SipLostByes(SipStack& stack)
    : m_stack(stack),
      m_probe(stack.scope, TimerId::ByeRetry, [this] { Probe(); })
{
}

void
SipLostByes::Keep(SipMessage bye, const Endpoint& nextHop, SipCarrier carrier)
{
    if (m_stack.scope.Get(TimerId::ByeRetry).IsZero())
    {
        return;
    }
    const Key key{nextHop.address, bye.Get("Via")};
    const Time sessionOver = Simulator::Now() + m_stack.scope.Get(TimerId::SessionExpires);
    Bye& kept =
        m_byes.try_emplace(key, Bye{std::move(bye), nextHop, carrier, sessionOver}).first->second;
    if (kept.lastTry)
    {
        m_byes.erase(key);
        return;
    }
    NS_LOG_INFO(m_stack.scope.GetEntity().GetName()
                << " keeps an unanswered BYE for " << FormatAddress(nextHop.address));
    kept.underWay = kept.due = false;
    m_silentPeers.insert(nextHop.address);
    if (!m_probe.IsRunning())
    {
        m_probe.Start();
    }
}

void
SipLostByes::Resend(std::optional<uint32_t> peer)
{
    std::set<uint32_t> peers;
    for (auto place = m_byes.lower_bound({peer.value_or(0), ""});
         place != m_byes.end() && (!peer || place->first.first == peer);
         ++place)
    {
        place->second.due = true;
        peers.insert(place->first.first);
    }
    for (const uint32_t address : peers)
    {
        SendDue(address);
    }
}

void
SipLostByes::SendDue(uint32_t peer)
{
    size_t count = 0;
    for (auto place = m_byes.lower_bound({peer, ""});
         place != m_byes.end() && place->first.first == peer && count < MOST_UNDER_WAY;
         ++place)
    {
        if (place->second.due)
        {
            Send(place->first, place->second);
            ++count;
        }
    }
}

bool
SipLostByes::HearFrom(uint32_t peer)
{
    const bool wasSilent = m_silentPeers.erase(peer) != 0;
    if (wasSilent)
    {
        Resend(peer);
    }
    return wasSilent;
}

void
SipLostByes::Clear()
{
    m_byes.clear();
    m_probe.Stop();
}

/// It keeps its branch, so that a peer that is merely slow takes it for a repetition.
void
SipLostByes::Send(const Key& key, Bye& bye)
{
    if (std::exchange(bye.underWay, true))
    {
        return;
    }
    bye.lastTry = Simulator::Now() >= bye.sessionOver;
    SipClientTransaction::Start(m_stack.shared_from_this(),
                                bye.request.GetCall(),
                                bye.nextHop,
                                bye.carrier,
                                bye.request,
                                [this, key](const SipMessage& response) {
                                    if (response.GetStatus() >= 200 && !response.IsTimeout())
                                    {
                                        m_byes.erase(key);
                                        SendDue(key.first);
                                    }
                                    if (m_byes.empty())
                                    {
                                        m_probe.Stop();
                                    }
                                });
}

void
SipLostByes::Probe()
{
    std::optional<uint32_t> probed;
    for (auto& [key, bye] : m_byes)
    {
        if (probed != key.first && Simulator::Now() < bye.sessionOver)
        {
            probed = key.first;
            Send(key, bye);
        }
    }
}

} // namespace ns3::mcptt
