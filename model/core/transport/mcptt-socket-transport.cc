// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-socket-transport.h"

#include "ns3/mcptt-error.h"

#include "ns3/inet-socket-address.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/log.h"
#include "ns3/node.h"
#include "ns3/packet.h"
#include "ns3/simulator.h"
#include "ns3/socket.h"
#include "ns3/tag.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttSocketTransport");

namespace
{

/// TS 24.379 clauses 10.2.1.1.1 and 11.2.1.1.1.
constexpr uint8_t OFF_NETWORK_TTL = 255;

class LabelsTag : public Tag
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::mcptt::LabelsTag")
                                      .SetParent<Tag>()
                                      .SetGroupName("Mcptt")
                                      .AddConstructor<LabelsTag>();
        return tid;
    }

    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }

    uint32_t GetSerializedSize() const override
    {
        return 1 + 4 + 4 + 8 + 8 + 4 + labels.name.size();
    }

    void Serialize(TagBuffer buffer) const override
    {
        buffer.WriteU8(static_cast<uint8_t>(labels.protocol));
        buffer.WriteU32(static_cast<uint32_t>(labels.call));
        buffer.WriteU32(static_cast<uint32_t>(labels.burst));
        buffer.WriteU64(labels.sent.GetTimeStep());
        buffer.WriteU64(labels.spoken.GetTimeStep());
        buffer.WriteU32(labels.name.size());
        buffer.Write(reinterpret_cast<const uint8_t*>(labels.name.data()), labels.name.size());
    }

    void Deserialize(TagBuffer buffer) override
    {
        labels.protocol = static_cast<Protocol>(buffer.ReadU8());
        labels.call = static_cast<CallId>(buffer.ReadU32());
        labels.burst = static_cast<BurstId>(buffer.ReadU32());
        labels.sent = TimeStep(buffer.ReadU64());
        labels.spoken = TimeStep(buffer.ReadU64());
        labels.name.resize(buffer.ReadU32());
        buffer.Read(reinterpret_cast<uint8_t*>(labels.name.data()), labels.name.size());
    }

    void Print(std::ostream& out) const override
    {
        out << labels.name;
    }

    Labels labels;
};

InetSocketAddress
ToSocketAddress(const Endpoint& endpoint)
{
    return {Ipv4Address(endpoint.address), endpoint.port};
}

Endpoint
ToEndpoint(const Address& address)
{
    const InetSocketAddress inet = InetSocketAddress::ConvertFrom(address);
    return {inet.GetIpv4().Get(), inet.GetPort()};
}

void
NoteUnroutable(bool* unroutable,
               const Ipv4Header& /* header */,
               Ptr<const Packet> /* packet */,
               Ipv4L3Protocol::DropReason reason,
               Ptr<Ipv4> /* ipv4 */,
               uint32_t /* interface */)
{
    *unroutable = reason == Ipv4L3Protocol::DROP_NO_ROUTE;
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(SocketTransport);

TypeId
SocketTransport::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::mcptt::SocketTransport").SetParent<Transport>().SetGroupName("Mcptt");
    return tid;
}

SocketTransport::SocketTransport(Ptr<Node> node, uint32_t address)
    : m_node(node)
{
    AddAddress(address);
    // A socket that is bound to an address does not tell of a missing route; only IP does.
    node->GetObject<Ipv4>()->TraceConnectWithoutContext(
        "Drop",
        MakeBoundCallback(&NoteUnroutable, &m_unroutable));
}

SocketTransport::~SocketTransport() = default;

Ptr<Transport>
SocketTransport::CreateOn(const Ptr<Node>& node,
                          const std::string& owner,
                          const std::set<uint32_t>& taken)
{
    std::string inUse;
    const Ptr<Ipv4> ipv4 = node->GetObject<Ipv4>();
    for (uint32_t interface = 0; ipv4 && interface < ipv4->GetNInterfaces(); ++interface)
    {
        for (uint32_t i = 0; i < ipv4->GetNAddresses(interface); ++i)
        {
            const Ipv4Address address = ipv4->GetAddress(interface, i).GetLocal();
            if (taken.count(address.Get()) != 0)
            {
                inUse =
                    " apart from " + FormatAddress(address.Get()) + ", which another network uses";
            }
            else if (!address.IsLocalhost())
            {
                NS_LOG_INFO(owner << " uses " << address << " on node " << node->GetId());
                return CreateObject<SocketTransport>(node, address.Get());
            }
        }
    }
    throw InputError("the node of " + owner + " has no IPv4 address" + inUse);
}

void
SocketTransport::DoDispose()
{
    for (const auto& [local, socket] : m_sockets)
    {
        socket->SetRecvCallback(MakeNullCallback<void, Ptr<Socket>>());
        socket->Close();
    }
    m_sockets.clear();
    m_node->GetObject<Ipv4>()->TraceDisconnectWithoutContext(
        "Drop",
        MakeBoundCallback(&NoteUnroutable, &m_unroutable));
    m_node = nullptr;
    Transport::DoDispose();
}

void
SocketTransport::Transmit(const DatagramPtr& datagram,
                          const Endpoint& from,
                          const Endpoint& to,
                          TrafficClass traffic)
{
    if (to.address == from.address)
    {
        // Some releases of ns-3 would deliver it before SendTo() returns.
        Simulator::ScheduleNow(&SocketTransport::Deliver,
                               Ptr<SocketTransport>(this),
                               datagram,
                               from,
                               to);
        return;
    }
    const std::string& bytes = datagram->bytes;
    auto packet = Create<Packet>(reinterpret_cast<const uint8_t*>(bytes.data()), bytes.size());
    LabelsTag tag;
    tag.labels = datagram->labels;
    packet->AddByteTag(tag);
    if (const uint8_t typeOfService = GetDscps().GetTypeOfService(traffic); typeOfService != 0)
    {
        SocketIpTosTag marking;
        marking.SetTos(typeOfService);
        packet->AddPacketTag(marking);
    }
    m_unroutable = false;
    if (m_sockets.at({from.address, from.port})->SendTo(packet, 0, ToSocketAddress(to)) < 0 ||
        m_unroutable)
    {
        ReportDrop({*datagram, from, to, "no route"});
    }
}

void
SocketTransport::OnOpen(const Endpoint& local)
{
    Bind(local);
    if (IsMulticast(local.address))
    {
        // A socket that is bound to the group would send from the group's address.
        Bind({GetAddress(), local.port});
        m_groups.emplace(local.address, local.port);
    }
}

void
SocketTransport::OnClose(const Endpoint& local)
{
    m_groups.erase({local.address, local.port});
}

void
SocketTransport::Bind(const Endpoint& local)
{
    if (m_sockets.count({local.address, local.port}) != 0)
    {
        return;
    }
    const Ptr<Socket> socket = Socket::CreateSocket(m_node, UdpSocketFactory::GetTypeId());
    if (socket->Bind(ToSocketAddress(local)) != 0)
    {
        throw RunError("another application holds UDP port " + std::to_string(local.port) + " of " +
                       FormatAddress(local.address));
    }
    socket->SetRecvCallback(MakeCallback(&SocketTransport::Receive, this));
    socket->SetAttribute("IpMulticastTtl", UintegerValue(OFF_NETWORK_TTL));
    if (local.port == MONP_PORT)
    {
        socket->SetIpTtl(OFF_NETWORK_TTL);
    }
    m_sockets[{local.address, local.port}] = socket;
}

void
SocketTransport::Receive(Ptr<Socket> socket)
{
    // The receiver may close the last port that keeps this transport alive.
    const Ptr<SocketTransport> self(this);
    Address local;
    socket->GetSockName(local);
    const Endpoint to = ToEndpoint(local);
    Address remote;
    while (const Ptr<Packet> packet = socket->RecvFrom(remote))
    {
        if (IsMulticast(to.address) && m_groups.count({to.address, to.port}) == 0)
        {
            continue;
        }
        std::string bytes(packet->GetSize(), '\0');
        packet->CopyData(reinterpret_cast<uint8_t*>(bytes.data()), bytes.size());
        LabelsTag tag;
        packet->FindFirstMatchingByteTag(tag);
        Deliver(MakeDatagram(std::move(bytes), std::move(tag.labels)), ToEndpoint(remote), to);
    }
}

} // namespace ns3::mcptt
