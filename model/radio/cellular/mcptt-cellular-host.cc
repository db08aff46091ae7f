// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-cellular-host.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttCellularHost");

CellularHost::CellularHost(CellularRadio& network, std::optional<uint32_t> user)
    : m_network(&network),
      m_user(user)
{
    AddAddress(network.Lease(*this, user));
}

CellularHost::~CellularHost()
{
    for (const uint32_t address : GetAddresses())
    {
        m_network->m_hosts[address - FIRST_ADDRESS].host = nullptr;
    }
    if (m_user)
    {
        m_network->m_userHosts[*m_user] = nullptr;
    }
}

bool
CellularHost::HasMbms() const
{
    return m_network->m_broadcast && (!m_user || m_network->m_broadcast->Reaches(*m_user));
}

void
CellularHost::Transmit(const DatagramPtr& datagram,
                       const Endpoint& from,
                       const Endpoint& to,
                       TrafficClass traffic)
{
    const CellularRadio::Occupant receiver = m_network->At(to.address);
    const bool broadcast = IsMulticast(to.address) && !m_user && m_network->m_broadcast;
    if (!broadcast && (!receiver.host || m_user.has_value() == receiver.user.has_value()))
    {
        NS_LOG_WARN("No route from " << FormatAddress(from.address) << " to "
                                     << FormatAddress(to.address));
        ReportDrop({*datagram, from, to, "no route"});
        return;
    }
    const RadioBearer bearer = traffic.kind == TrafficKind::SIGNALLING ? SIGNALLING_BEARER
                               : traffic.priority == Priority::NORMAL  ? MEDIA_BEARER
                                                                       : PRIORITY_MEDIA_BEARER;
    RadioPacket packet{datagram,
                       from,
                       to,
                       0,
                       m_user.value_or(receiver.user.value_or(0)),
                       0,
                       m_user ? UPLINK : DOWNLINK,
                       bearer,
                       traffic.kind == TrafficKind::VOICE};
    broadcast ? m_network->Broadcast(std::move(packet)) : m_network->SendUnicast(std::move(packet));
}

void
CellularHost::RequestAddress()
{
    AddAddress(m_network->Lease(*this, m_user));
}

void
CellularHost::OnOpen(const Endpoint& local)
{
    if (IsMulticast(local.address) && m_user && m_network->m_broadcast)
    {
        m_network->m_broadcast->Join(local, *m_user);
    }
}

void
CellularHost::OnClose(const Endpoint& local)
{
    if (IsMulticast(local.address) && m_user && m_network->m_broadcast)
    {
        m_network->m_broadcast->Leave(local, *m_user);
    }
}

void
CellularHost::OnLastMediaClose()
{
    if (m_user && m_network->m_admission)
    {
        m_network->m_admission->Release(*m_user);
    }
}

} // namespace ns3::mcptt
