// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-outside-terminal.h"

namespace ns3::mcptt
{
namespace
{

constexpr size_t MOST_TRANSACTIONS = 4096;

/// A retransmission, a CANCEL and the ACK of a refusal have the same key as their request.
std::string
TransactionOf(const SipMessage& message)
{
    const SipKeys& keys = message.GetKeys();
    return (keys.branch + " " + std::to_string(keys.sequence) + " ").append(message.Get("Call-ID"));
}

} // namespace

OutsideTerminal::OutsideTerminal(Entity& user,
                                 const Ptr<Transport>& transport,
                                 FunctionAddresses function,
                                 RealHost& host,
                                 RealSipPort& port)
    : m_function(std::move(function)),
      m_host(host),
      m_port(port),
      m_calls(user, host, transport),
      m_sip(Scope(user),
            *transport,
            [this](const DatagramPtr& datagram, const SipPath& from, SipFramer::Kind) {
                PassOutward(*datagram, from);
            })
{
}

bool
OutsideTerminal::Accepts(const RealPeer& peer) const
{
    // The port is not compared, since it changes when a client turns to TCP for a large request.
    return !m_registration || m_registration->real.endpoint.address == peer.endpoint.address;
}

void
OutsideTerminal::PassInward(SipMessage message, const RealPeer& from)
{
    SipPath path{m_function.simulated, from.connection != 0};
    if (m_registration && !m_port.Reaches(m_registration->real) && Accepts(from))
    {
        m_registration->real = from;
    }
    if (message.IsRequest())
    {
        const bool registers = message.GetMethod() == "REGISTER";
        Remember(message, {from, path, std::string(registers ? message.GetUriOf("Contact") : "")});
    }
    else if (const Way* way = FindWay(message))
    {
        path = way->simulated;
    }
    Labels labels = m_calls.PassInward(message);
    if (message.IsRequest())
    {
        StampVia(message, from.endpoint);
        AddressInward(message, m_function);
    }
    m_sip.Send(path, MakeDatagram(message.Encode(), std::move(labels)));
}

void
OutsideTerminal::PassOutward(const Datagram& datagram, const SipPath& from)
{
    auto message = SipMessage::Parse(datagram.bytes, from.peer, datagram.labels.call);
    if (!message)
    {
        m_host.CountDrop("malformed SIP");
        return;
    }
    m_calls.PassOutward(*message);
    const Way* way = FindWay(*message);
    if (!way && message->IsRequest() && m_registration)
    {
        Remember(*message, {m_registration->real, from});
        way = FindWay(*message);
    }
    if (!way)
    {
        m_host.CountDrop("no client to send to");
        return;
    }
    if (message->IsSuccess() && !way->contact.empty() &&
        way->contact == message->GetUriOf("Contact"))
    {
        m_registration = *way;
    }
    AddressOutward(*message, m_function, way->real.connection != 0);
    if (message->IsRequest() && m_registration)
    {
        Retarget(*message, m_registration->contact);
    }
    m_port.Send(way->real, message->Encode());
}

void
OutsideTerminal::Remember(const SipMessage& request, Way way)
{
    std::string key = TransactionOf(request);
    if (m_ways.insert_or_assign(key, std::move(way)).second)
    {
        m_wayOrder.push_back(std::move(key));
    }
    if (m_wayOrder.size() > MOST_TRANSACTIONS)
    {
        m_ways.erase(m_wayOrder.front());
        m_wayOrder.pop_front();
    }
}

const OutsideTerminal::Way*
OutsideTerminal::FindWay(const SipMessage& message) const
{
    const auto found = m_ways.find(TransactionOf(message));
    return found == m_ways.end() ? nullptr : &found->second;
}

} // namespace ns3::mcptt
