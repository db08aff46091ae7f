// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-tcp-host.h"

#include "ns3/mcptt-turn.h"

namespace ns3::mcptt
{
namespace
{

constexpr uint32_t FIRST_DYNAMIC_PORT = 49152;
constexpr uint32_t DYNAMIC_PORTS = 65536 - FIRST_DYNAMIC_PORT;

uint64_t
KeyOf(const TcpConnection::Id& id)
{
    return uint64_t{id.peer} << 32 | uint64_t{id.openerPort} << 1 | uint64_t{id.openedHere};
}

} // namespace

TcpHost::TcpHost(const Scope& scope,
                 Transport& transport,
                 std::function<TcpConnection::Receiver()> newReceiver)
    : m_scope(scope),
      m_newReceiver(std::move(newReceiver)),
      m_port(transport.Open(TCP_CARRIER_PORT,
                            [this](const DatagramPtr& datagram, const Endpoint& from) {
                                Receive(datagram, from.address);
                            }))
{
}

TcpHost::~TcpHost()
{
    const Turn turn;
    for (const auto& [key, entry] : m_connections)
    {
        entry.connection->Detach();
        Retire(entry.connection);
    }
}

TcpConnection&
TcpHost::ConnectionTo(uint32_t peer)
{
    // A peer that opens another connection may have lost the older ones.
    const Entry* newest = nullptr;
    for (auto place = m_connections.lower_bound(KeyOf({peer, 0, false}));
         place != m_connections.end() && place->second.connection->GetId().peer == peer;
         ++place)
    {
        const Entry& entry = place->second;
        if (entry.connection->IsOpen() && (!newest || entry.number > newest->number))
        {
            newest = &entry;
        }
    }
    if (newest)
    {
        return *newest->connection;
    }
    TcpConnection::Id id{peer, 0, true};
    do
    {
        id.openerPort = static_cast<uint16_t>(FIRST_DYNAMIC_PORT + m_opened++ % DYNAMIC_PORTS);
    } while (m_connections.count(KeyOf(id)) != 0);
    return Add(id);
}

void
TcpHost::Resume(std::optional<uint32_t> peer)
{
    for (auto place = m_connections.lower_bound(KeyOf({peer.value_or(0), 0, false}));
         place != m_connections.end() && (!peer || place->second.connection->GetId().peer == peer);
         ++place)
    {
        place->second.connection->Resume();
    }
}

TcpConnection&
TcpHost::Add(const TcpConnection::Id& id)
{
    Entry& entry = m_connections[KeyOf(id)];
    entry = {std::make_shared<TcpConnection>(*this, id, m_newReceiver()), m_opened++};
    return *entry.connection;
}

void
TcpHost::Forget(const TcpConnection::Id& id)
{
    Retire(std::move(m_connections.extract(KeyOf(id)).mapped().connection));
}

void
TcpHost::Receive(const DatagramPtr& datagram, uint32_t peer)
{
    const auto segment = TcpSegment::Decode(datagram->bytes);
    if (!segment)
    {
        m_scope.CountMalformed();
        return;
    }
    const TcpConnection::Id id{peer, segment->openerPort, !segment->fromOpener};
    const bool opens = segment->Has(TcpSegment::SYN) && segment->fromOpener;
    if (const auto found = m_connections.find(KeyOf(id)); found != m_connections.end())
    {
        const auto connection = found->second.connection;
        if (opens && connection->m_peerStart != segment->sequence)
        {
            // The peer has started anew. The old connection fails last, since its handlers may shut
            // the agent down.
            connection->Detach();
            Add(id).Receive(*segment, datagram);
            connection->Fail("connection reset");
        }
        else
        {
            connection->Receive(*segment, datagram);
        }
    }
    else if (opens)
    {
        Add(id).Receive(*segment, datagram);
    }
    else if (!segment->Has(TcpSegment::RST))
    {
        Send(peer,
             {segment->acknowledged, 0, TcpSegment::RST, id.openedHere, id.openerPort, {}},
             nullptr);
    }
}

void
TcpHost::Send(uint32_t peer, const TcpSegment& segment, const Labels* message) const
{
    Labels labels = message ? *message : Labels{Protocol::TCP, "TCP"};
    labels.protocol = Protocol::TCP;
    m_port->Send({peer, TCP_CARRIER_PORT}, MakeDatagram(segment.Encode(), std::move(labels)));
}

} // namespace ns3::mcptt
