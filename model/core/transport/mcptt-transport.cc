// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-transport.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-turn.h"

#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/trace-source-accessor.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttTransport");

namespace
{

constexpr uint32_t SLOTS_PER_ADDRESS = (65536 - FIRST_MEDIA_PORT) / 2;
/// A closed port rests until its peer has given up (64 x T1), or old voice could enter a new call.
constexpr double PORT_REST_SECONDS = 40;

} // namespace

NS_OBJECT_ENSURE_REGISTERED(Transport);

uint8_t
Dscps::GetTypeOfService(TrafficClass traffic) const
{
    const bool raised = traffic.priority != Priority::NORMAL;
    uint32_t dscp = raised ? priorityVoice : voice;
    if (traffic.kind == TrafficKind::SIGNALLING)
    {
        dscp = raised ? prioritySignalling : signalling;
    }
    else if (traffic.kind == TrafficKind::FLOOR_CONTROL)
    {
        dscp = raised ? priorityFloorControl : floorControl;
    }
    return static_cast<uint8_t>(dscp << 2);
}

Port::Port(Transport& transport, const Endpoint& local, TrafficClass traffic, Receiver receiver)
    : m_transport(&transport),
      m_source{IsMulticast(local.address) ? transport.GetAddress() : local.address, local.port},
      m_traffic(traffic),
      m_receiver(std::move(receiver)),
      m_local(local)
{
}

Port::~Port()
{
    if (m_lender)
    {
        m_lender->m_borrower = nullptr;
        m_lender->m_traffic.priority = Priority::NORMAL;
    }
    else if (m_borrower)
    {
        m_borrower->m_lender = nullptr;
        m_transport->m_mediaPorts[m_transport->SlotOf(m_local)] = m_borrower;
    }
    else
    {
        m_transport->Close(*this);
    }
}

void
Port::SetPriority(Priority priority)
{
    m_traffic.priority = priority;
    if (Port* other = m_lender ? m_lender : m_borrower)
    {
        other->m_traffic.priority = priority;
    }
}

std::unique_ptr<Port>
Port::Lend(Receiver receiver)
{
    std::unique_ptr<Port> borrower(new Port(*m_transport, m_local, m_traffic, std::move(receiver)));
    borrower->m_lender = this;
    m_borrower = borrower.get();
    return borrower;
}

TypeId
Transport::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::mcptt::Transport")
            .SetParent<Object>()
            .SetGroupName("Mcptt")
            .AddTraceSource("Link",
                            "The attachment has gone down or has come up",
                            MakeTraceSourceAccessor(&Transport::m_linkTrace),
                            "ns3::mcptt::LinkRecord")
            .AddTraceSource("Tx",
                            "A datagram, or a message over TCP, was sent",
                            MakeTraceSourceAccessor(&Transport::m_txTrace),
                            "ns3::mcptt::DatagramRecord")
            .AddTraceSource("Rx",
                            "One arrived at an open port",
                            MakeTraceSourceAccessor(&Transport::m_rxTrace),
                            "ns3::mcptt::DatagramRecord")
            .AddTraceSource("Drop",
                            "One was lost, or met a closed port",
                            MakeTraceSourceAccessor(&Transport::m_dropTrace),
                            "ns3::mcptt::DatagramRecord")
            .AddTraceSource("SegmentTx",
                            "A TCP segment was sent",
                            MakeTraceSourceAccessor(&Transport::m_segmentTxTrace),
                            "ns3::mcptt::DatagramRecord")
            .AddTraceSource("SegmentDrop",
                            "A TCP segment was lost",
                            MakeTraceSourceAccessor(&Transport::m_segmentDropTrace),
                            "ns3::mcptt::DatagramRecord");
    return tid;
}

std::unique_ptr<Port>
Transport::Open(uint16_t port, Port::Receiver receiver, TrafficKind kind)
{
    return Join({GetAddress(), port}, std::move(receiver), kind);
}

std::unique_ptr<Port>
Transport::Join(const Endpoint& group, Port::Receiver receiver, TrafficKind kind)
{
    if (group.port >= FIRST_MEDIA_PORT || Find(group))
    {
        throw InputError("port " + std::to_string(group.port) + " of " +
                         FormatAddress(group.address) + " is taken");
    }
    auto opened = NewPort(group, kind, std::move(receiver));
    m_wellKnownPorts.push_back(opened.get());
    return opened;
}

std::unique_ptr<Port>
Transport::OpenMedia(Port::Receiver receiver, const void* workingSet)
{
    return OpenMedia(TrafficKind::MEDIA, std::move(receiver), workingSet);
}

std::unique_ptr<Port>
Transport::OpenMedia(TrafficKind kind, Port::Receiver receiver, const void* workingSet)
{
    if (m_mediaPorts.size() == m_addresses.size() * SLOTS_PER_ADDRESS)
    {
        NS_LOG_INFO(FormatAddress(GetAddress())
                    << " has used all its media ports, and asks for another address");
        RequestAddress();
    }
    const bool full = m_mediaPorts.size() == m_addresses.size() * SLOTS_PER_ADDRESS;
    size_t slot = m_mediaPorts.size();
    if (!m_closedSlots.empty() && (full || m_closedSlots.front().reusable <= Simulator::Now()))
    {
        slot = m_closedSlots.front().slot;
        m_closedSlots.pop_front();
    }
    else if (full)
    {
        throw RunError(FormatAddress(GetAddress()) + " has no UDP port left for media");
    }
    else
    {
        m_mediaPorts.push_back(nullptr);
    }
    const auto port = static_cast<uint16_t>(FIRST_MEDIA_PORT + slot % SLOTS_PER_ADDRESS * 2);
    auto opened = NewPort({m_addresses[slot / SLOTS_PER_ADDRESS], port}, kind, std::move(receiver));
    opened->m_workingSet = workingSet;
    m_mediaPorts[slot] = opened.get();
    return opened;
}

void
Transport::ReportTx(const DatagramRecord& record) const
{
    (record.datagram.labels.protocol == Protocol::TCP ? m_segmentTxTrace : m_txTrace)(record);
}

void
Transport::ReportRx(const DatagramRecord& record) const
{
    if (record.datagram.labels.protocol != Protocol::TCP)
    {
        m_rxTrace(record);
    }
}

void
Transport::ReportDrop(const DatagramRecord& record) const
{
    NS_LOG_DEBUG("Dropped " << record.datagram.labels.name << " from "
                            << FormatAddress(record.from.address) << " to "
                            << FormatAddress(record.to.address) << ": " << record.cause);
    (record.datagram.labels.protocol == Protocol::TCP ? m_segmentDropTrace : m_dropTrace)(record);
}

void
Transport::DoDispose()
{
    m_filter = nullptr;
    m_multicastFilter = nullptr;
    m_linkObserver = nullptr;
    Object::DoDispose();
}

void
Transport::BeginLinkFault(const char* fault)
{
    m_linkFaults.push_back(fault);
    if (m_linkFaults.size() > 1)
    {
        return;
    }
    m_linkTrace({fault});
    if (m_linkObserver)
    {
        const Turn turn;
        m_linkObserver(false);
    }
}

void
Transport::EndLinkFault(const char* fault)
{
    const auto found = std::find(m_linkFaults.begin(), m_linkFaults.end(), std::string_view(fault));
    if (found == m_linkFaults.end())
    {
        return;
    }
    m_linkFaults.erase(found);
    m_linkTrace({GetLinkFault()});
    if (m_linkFaults.empty() && m_linkObserver)
    {
        const Turn turn;
        m_linkObserver(true);
    }
}

void
Transport::Deliver(const DatagramPtr& datagram, const Endpoint& from, const Endpoint& to)
{
    Port* port = Find(to);
    if (!port)
    {
        ReportDrop({*datagram, from, to, "port closed"});
        return;
    }
    if (IsMulticast(to.address) && m_multicastFilter &&
        m_multicastFilter({*datagram, from, to, ""}))
    {
        ReportDrop({*datagram, from, to, "fault"});
        return;
    }
    ReportRx({*datagram, from, to, ""});
    const Turn turn;
    port->m_receiver(datagram, from);
}

Priority
Transport::GetPriorityOf(const Endpoint& local) const
{
    const Port* port = Find(local);
    return port ? port->m_traffic.priority : Priority::NORMAL;
}

void
Transport::Prefetch(int step, const Endpoint& to) const
{
    constexpr int LINE = 64;
    if (step == 0)
    {
        __builtin_prefetch(&m_addresses);
        __builtin_prefetch(&m_mediaPorts);
        __builtin_prefetch(&m_rxTrace);
    }
    else if (step == 1)
    {
        __builtin_prefetch(m_addresses.data());
        __builtin_prefetch(m_mediaPorts.data());
    }
    else if (const Port* port = to.port >= FIRST_MEDIA_PORT ? Find(to) : nullptr; port && step == 2)
    {
        __builtin_prefetch(port);
        __builtin_prefetch(&port->m_workingSet);
    }
    else if (port && port->m_workingSet)
    {
        for (int offset = 0; offset < 4 * LINE; offset += LINE)
        {
            __builtin_prefetch(static_cast<const char*>(port->m_workingSet) + offset);
        }
    }
}

void
Transport::Transmit(const DatagramPtr& datagram,
                    const Endpoint& from,
                    const Endpoint& to,
                    TrafficClass /* traffic */)
{
    Carry(datagram, from, to);
}

void
Transport::Carry(const DatagramPtr& /* datagram */,
                 const Endpoint& /* from */,
                 const Endpoint& /* to */)
{
    throw RunError("the transport of " + FormatAddress(GetAddress()) +
                   " overrides neither Transmit() nor Carry()");
}

std::unique_ptr<Port>
Transport::NewPort(const Endpoint& local, TrafficKind kind, Port::Receiver receiver)
{
    ++m_openPorts;
    OnOpen(local);
    return std::unique_ptr<Port>(new Port(*this, local, {kind}, std::move(receiver)));
}

void
Transport::Send(const DatagramPtr& datagram,
                const Endpoint& from,
                const Endpoint& to,
                TrafficClass traffic)
{
    const DatagramRecord record{*datagram, from, to, "", false, traffic};
    ReportTx(record);
    if (datagram->bytes.size() > MAX_DATAGRAM_BYTES)
    {
        ReportDrop({*datagram, from, to, "too large for UDP"});
    }
    else if (m_filter && m_filter(record))
    {
        ReportDrop({*datagram, from, to, "fault"});
    }
    else
    {
        Transmit(datagram, from, to, traffic);
    }
}

void
Transport::Close(const Port& port)
{
    NS_ASSERT(m_openPorts > 0);
    --m_openPorts;
    OnClose(port.m_local);
    if (port.m_local.port < FIRST_MEDIA_PORT)
    {
        m_wellKnownPorts.erase(std::find(m_wellKnownPorts.begin(), m_wellKnownPorts.end(), &port));
        return;
    }
    const auto slot = static_cast<uint32_t>(SlotOf(port.m_local));
    m_mediaPorts[slot] = nullptr;
    m_closedSlots.push_back({slot, Simulator::Now() + Seconds(PORT_REST_SECONDS)});
    if (m_openPorts == m_wellKnownPorts.size())
    {
        OnLastMediaClose();
    }
}

size_t
Transport::SlotOf(const Endpoint& local) const
{
    const auto address = std::find(m_addresses.begin(), m_addresses.end(), local.address);
    return (address - m_addresses.begin()) * SLOTS_PER_ADDRESS +
           (local.port - FIRST_MEDIA_PORT) / 2;
}

Port*
Transport::Find(const Endpoint& local) const
{
    if (local.port >= FIRST_MEDIA_PORT)
    {
        const size_t slot = SlotOf(local);
        return slot < m_mediaPorts.size() && local.port % 2 == 0 ? m_mediaPorts[slot] : nullptr;
    }
    for (Port* port : m_wellKnownPorts)
    {
        if (port->m_local == local)
        {
            return port;
        }
    }
    return nullptr;
}

} // namespace ns3::mcptt
