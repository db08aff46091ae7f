// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sidelink-net-device.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-sidelink-channel.h"

#include "ns3/log.h"
#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/trace-source-accessor.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttSidelinkNetDevice");

const char*
NameOf(SidelinkLoss loss)
{
    constexpr const char* NAMES[] = {"weak signal", "half duplex", "collision", "queue"};
    return NAMES[static_cast<size_t>(loss)];
}

NS_OBJECT_ENSURE_REGISTERED(SidelinkPriorityTag);

TypeId
SidelinkPriorityTag::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::mcptt::SidelinkPriorityTag")
                                  .SetParent<Tag>()
                                  .SetGroupName("Mcptt")
                                  .AddConstructor<SidelinkPriorityTag>();
    return tid;
}

SidelinkPriorityTag::SidelinkPriorityTag(uint8_t priority)
    : m_priority(priority)
{
    if (priority < 1 || priority > LOWEST_SIDELINK_PRIORITY)
    {
        throw InputError("a ProSe per-packet priority is 1 to 8, not " + std::to_string(priority));
    }
}

TypeId
SidelinkPriorityTag::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
SidelinkPriorityTag::GetSerializedSize() const
{
    return 1;
}

void
SidelinkPriorityTag::Serialize(TagBuffer buffer) const
{
    buffer.WriteU8(m_priority);
}

void
SidelinkPriorityTag::Deserialize(TagBuffer buffer)
{
    m_priority = buffer.ReadU8();
}

void
SidelinkPriorityTag::Print(std::ostream& out) const
{
    out << "PPPP=" << +m_priority;
}

NS_OBJECT_ENSURE_REGISTERED(SidelinkNetDevice);

TypeId
SidelinkNetDevice::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::mcptt::SidelinkNetDevice")
            .SetParent<NetDevice>()
            .SetGroupName("Mcptt")
            .AddTraceSource("Drop",
                            "A packet for this device was lost, or its own met a full queue",
                            MakeTraceSourceAccessor(&SidelinkNetDevice::m_dropTrace),
                            "ns3::mcptt::SidelinkNetDevice::DropCallback");
    return tid;
}

SidelinkNetDevice::SidelinkNetDevice(const Ptr<SidelinkChannel>& channel, uint32_t station)
    : m_channel(channel),
      m_station(station)
{
}

SidelinkNetDevice::~SidelinkNetDevice() = default;

void
SidelinkNetDevice::DoDispose()
{
    m_channel = nullptr;
    m_node = nullptr;
    m_queue = {};
    m_datagramReceiver = nullptr;
    m_receive.Nullify();
    m_receivePromiscuously.Nullify();
    NetDevice::DoDispose();
}

void
SidelinkNetDevice::FilterGroups()
{
    if (!m_filtersGroups)
    {
        m_filtersGroups = true;
        --m_channel->m_unfiltered;
    }
}

void
SidelinkNetDevice::Join(const Mac48Address& group)
{
    if (m_channel)
    {
        m_channel->m_listeners[group].push_back(m_station);
    }
}

void
SidelinkNetDevice::Leave(const Mac48Address& group)
{
    if (m_channel)
    {
        std::vector<uint32_t>& members = m_channel->m_listeners[group];
        if (const auto it = std::find(members.begin(), members.end(), m_station);
            it != members.end())
        {
            members.erase(it);
        }
    }
}

bool
SidelinkNetDevice::Enqueue(const Ptr<SidelinkPacket>& packet)
{
    if (!m_channel)
    {
        return false;
    }
    packet->source = m_address;
    packet->queued = Simulator::Now();
    if (!m_queue.Push(packet, m_channel->m_queueBytes))
    {
        NS_LOG_INFO("Station " << m_station << " drops a packet of " << packet->bytes
                               << " bytes, since its queue for " << packet->destination
                               << " is full");
        m_dropTrace(*packet, SidelinkLoss::QUEUE);
        return false;
    }
    RequestGrantIfNeeded();
    return true;
}

void
SidelinkNetDevice::SetDatagramReceiver(DatagramReceiver receiver)
{
    m_datagramReceiver = std::move(receiver);
}

/// TS 36.321 clause 5.14.1.1.
void
SidelinkNetDevice::RequestGrantIfNeeded()
{
    if (!m_awaitsGrant && m_queue.Exceeds(m_grantDestination, m_blocksLeft, m_blockBytes))
    {
        m_awaitsGrant = true;
        m_channel->RequestGrant(m_station);
    }
}

const SidelinkPool::Width&
SidelinkNetDevice::ChooseWidth(uint32_t blocks) const
{
    // The standard leaves the width to the sender. In grants of the usual width, the set-up of a
    // private call would take longer than its caller waits (CFP1 x TFP1).
    const std::vector<SidelinkPool::Width>& widths = m_channel->GetPool().GetWidths();
    auto width = widths.begin();
    if (!m_grantDestination.IsGroup() &&
        !m_queue.Fits(m_grantDestination, blocks, width->transportBlockBytes))
    {
        width = std::find_if(width, widths.end() - 1, [this](const SidelinkPool::Width& wider) {
            return m_queue.Fits(m_grantDestination, 1, wider.transportBlockBytes);
        });
    }
    return *width;
}

const SidelinkPool::Width&
SidelinkNetDevice::BeginGrant(uint32_t blocks)
{
    const SidelinkPool::Width& width = ChooseWidth(blocks);
    m_blocksLeft = blocks;
    m_blockBytes = width.transportBlockBytes;
    RequestGrantIfNeeded();
    return width;
}

std::vector<SidelinkSegment>
SidelinkNetDevice::FillBlock(const Time& start)
{
    NS_ASSERT_MSG(m_blocksLeft > 0, "A device sends beyond its grant");
    std::vector<SidelinkSegment> segments = m_queue.Fill(m_grantDestination, m_blockBytes, start);
    --m_blocksLeft;
    RequestGrantIfNeeded();
    return segments;
}

void
SidelinkNetDevice::Reassemble(const SidelinkSegment& segment)
{
    SidelinkPacket& packet = *segment.packet;
    if (segment.index > 0)
    {
        uint32_t* progress = FindProgress(segment);
        if (!progress)
        {
            return;
        }
        ++*progress;
    }
    else if (!segment.isLast)
    {
        const std::pair<uint32_t, uint32_t> entry{m_station, 1};
        packet.reassembly.insert(
            std::lower_bound(packet.reassembly.begin(), packet.reassembly.end(), entry),
            entry);
    }
    if (segment.isLast && packet.packet)
    {
        // A node takes packets only in its own context.
        Simulator::ScheduleWithContext(m_node->GetId(),
                                       Time(),
                                       &SidelinkNetDevice::PassUp,
                                       Ptr<SidelinkNetDevice>(this),
                                       segment.packet);
    }
    else if (segment.isLast && m_datagramReceiver)
    {
        m_datagramReceiver(packet);
    }
}

/// Only a packet's first gap is reported.
void
SidelinkNetDevice::Miss(const SidelinkSegment& segment, SidelinkLoss cause)
{
    if (segment.index == 0 || FindProgress(segment))
    {
        m_dropTrace(*segment.packet, cause);
    }
}

uint32_t*
SidelinkNetDevice::FindProgress(const SidelinkSegment& segment) const
{
    auto& reassembly = segment.packet->reassembly;
    const std::pair expected{m_station, segment.index};
    const auto entry = std::lower_bound(reassembly.begin(), reassembly.end(), expected);
    return entry != reassembly.end() && *entry == expected ? &entry->second : nullptr;
}

void
SidelinkNetDevice::PassUp(const Ptr<SidelinkPacket>& packet)
{
    if (!m_receivePromiscuously.IsNull())
    {
        const PacketType toMany =
            packet->destination.IsBroadcast() ? PACKET_BROADCAST : PACKET_MULTICAST;
        m_receivePromiscuously(this,
                               packet->packet->Copy(),
                               packet->protocol,
                               packet->source,
                               packet->destination,
                               packet->destination.IsGroup() ? toMany : PACKET_HOST);
    }
    if (!m_receive.IsNull())
    {
        m_receive(this, packet->packet->Copy(), packet->protocol, packet->source);
    }
}

bool
SidelinkNetDevice::Send(Ptr<Packet> packet, const Address& destination, uint16_t protocol)
{
    if (packet->GetSize() > m_mtu)
    {
        return false;
    }
    SidelinkPriorityTag tag;
    const Ptr<Packet> copy = packet->Copy();
    copy->RemovePacketTag(tag);
    const auto whole = Create<SidelinkPacket>();
    whole->destination = Mac48Address::ConvertFrom(destination);
    whole->bytes = copy->GetSize();
    whole->priority = tag.GetPriority();
    whole->packet = copy;
    whole->protocol = protocol;
    return Enqueue(whole);
}

bool
SidelinkNetDevice::SendFrom(Ptr<Packet> /* packet */,
                            const Address& /* source */,
                            const Address& /* destination */,
                            uint16_t /* protocol */)
{
    return false;
}

void
SidelinkNetDevice::SetAddress(Address address)
{
    Leave(m_address);
    m_address = Mac48Address::ConvertFrom(address);
    Join(m_address);
}

/// The link is always up.
void
SidelinkNetDevice::AddLinkChangeCallback(Callback<void> /* callback */)
{
}

void
SidelinkNetDevice::SetIfIndex(uint32_t index)
{
    m_ifIndex = index;
}

uint32_t
SidelinkNetDevice::GetIfIndex() const
{
    return m_ifIndex;
}

Ptr<Channel>
SidelinkNetDevice::GetChannel() const
{
    return m_channel;
}

Address
SidelinkNetDevice::GetAddress() const
{
    return m_address;
}

bool
SidelinkNetDevice::SetMtu(uint16_t mtu)
{
    m_mtu = mtu;
    return true;
}

uint16_t
SidelinkNetDevice::GetMtu() const
{
    return m_mtu;
}

bool
SidelinkNetDevice::IsLinkUp() const
{
    return true;
}

bool
SidelinkNetDevice::IsBroadcast() const
{
    return true;
}

Address
SidelinkNetDevice::GetBroadcast() const
{
    return Mac48Address::GetBroadcast();
}

bool
SidelinkNetDevice::IsMulticast() const
{
    return true;
}

Address
SidelinkNetDevice::GetMulticast(Ipv4Address group) const
{
    return Mac48Address::GetMulticast(group);
}

Address
SidelinkNetDevice::GetMulticast(Ipv6Address group) const
{
    return Mac48Address::GetMulticast(group);
}

bool
SidelinkNetDevice::IsBridge() const
{
    return false;
}

bool
SidelinkNetDevice::IsPointToPoint() const
{
    return false;
}

Ptr<Node>
SidelinkNetDevice::GetNode() const
{
    return m_node;
}

void
SidelinkNetDevice::SetNode(Ptr<Node> node)
{
    m_node = node;
}

bool
SidelinkNetDevice::NeedsArp() const
{
    return true;
}

void
SidelinkNetDevice::SetReceiveCallback(ReceiveCallback callback)
{
    m_receive = callback;
}

void
SidelinkNetDevice::SetPromiscReceiveCallback(PromiscReceiveCallback callback)
{
    m_receivePromiscuously = callback;
}

bool
SidelinkNetDevice::SupportsSendFrom() const
{
    return false;
}

} // namespace ns3::mcptt
