// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-lte-sidelink.h"

#include "ns3/mcptt-policy.h"
#include "ns3/mcptt-resource-selection.h"
#include "ns3/mcptt-sidelink-channel.h"
#include "ns3/mcptt-sidelink-errors.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::mcptt
{
namespace
{

/// With the headers of UDP and of each IP fragment, at an MTU of 1500 bytes.
uint32_t
CountIpBytes(uint32_t payloadBytes)
{
    constexpr uint32_t IP_HEADER_BYTES = 20;
    constexpr uint32_t UDP_HEADER_BYTES = IP_UDP_HEADER_BYTES - IP_HEADER_BYTES;
    const uint32_t udpBytes = UDP_HEADER_BYTES + payloadBytes;
    return udpBytes + IP_HEADER_BYTES * (1 + (udpBytes - 1) / (1500 - IP_HEADER_BYTES));
}

/// Each priority of call has two per-packet priorities, one for signalling and one for media. They
/// run from 1, for the signalling of an emergency, to 6, for normal voice.
/// Floor control stays in line with the voice: a Floor Release that passed the last frames would
/// leave the listeners waiting for their talker, deaf to the next one, until T203 expires.
uint8_t
PerPacketPriority(TrafficClass traffic)
{
    const int rank = static_cast<int>(Priority::EMERGENCY) - static_cast<int>(traffic.priority);
    return 1 + 2 * rank + (traffic.kind == TrafficKind::SIGNALLING ? 0 : 1);
}

Mac48Address
GroupAddressOf(uint32_t address)
{
    return Mac48Address::GetMulticast(Ipv4Address(address));
}

} // namespace

class LteSidelink::Host : public Transport
{
  public:
    Host(LteSidelink& sidelink, const Ptr<SidelinkNetDevice>& device, uint32_t address)
        : m_sidelink(&sidelink),
          m_device(device)
    {
        AddAddress(address);
        device->FilterGroups();
        device->SetDatagramReceiver([this](const SidelinkPacket& packet) { Receive(packet); });
        device->TraceConnectWithoutContext("Drop", MakeCallback(&Host::Report, this));
    }

    ~Host() override
    {
        m_device->SetDatagramReceiver(nullptr);
        m_device->TraceDisconnectWithoutContext("Drop", MakeCallback(&Host::Report, this));
    }

  private:
    void Transmit(const DatagramPtr& datagram,
                  const Endpoint& from,
                  const Endpoint& to,
                  TrafficClass traffic) override
    {
        const bool toGroup = IsMulticast(to.address);
        const uint32_t index = to.address - FIRST_ADDRESS;
        if (to.address == from.address)
        {
            Simulator::ScheduleNow(&Host::Deliver, Ptr<Host>(this), datagram, from, to);
            return;
        }
        if (!toGroup && index >= m_sidelink->m_addresses.size())
        {
            ReportDrop({*datagram, from, to, "no route"});
            return;
        }
        const auto packet = Create<SidelinkPacket>();
        packet->destination = toGroup ? GroupAddressOf(to.address) : m_sidelink->m_addresses[index];
        packet->bytes = CountIpBytes(datagram->bytes.size());
        packet->priority = PerPacketPriority(traffic);
        packet->datagram = datagram;
        packet->from = from;
        packet->to = to;
        m_device->Enqueue(packet);
    }

    void OnOpen(const Endpoint& local) override
    {
        if (IsMulticast(local.address))
        {
            m_groups.push_back(local);
            m_device->Join(GroupAddressOf(local.address));
        }
    }

    void OnClose(const Endpoint& local) override
    {
        if (IsMulticast(local.address))
        {
            m_groups.erase(std::find(m_groups.begin(), m_groups.end(), local));
            m_device->Leave(GroupAddressOf(local.address));
        }
    }

    /// The device also hears its groups' other ports.
    bool IsMeant(const Endpoint& to) const
    {
        return !IsMulticast(to.address) ||
               std::find(m_groups.begin(), m_groups.end(), to) != m_groups.end();
    }

    void Receive(const SidelinkPacket& packet)
    {
        if (IsMeant(packet.to))
        {
            // The receiver may close the last port that keeps this transport alive.
            const Ptr<Host> self(this);
            Deliver(packet.datagram, packet.from, packet.to);
        }
    }

    void Report(const SidelinkPacket& packet, SidelinkLoss cause)
    {
        if (packet.datagram && (cause == SidelinkLoss::QUEUE || IsMeant(packet.to)))
        {
            ReportDrop({*packet.datagram, packet.from, packet.to, NameOf(cause)});
        }
    }

    Ptr<LteSidelink> m_sidelink;
    Ptr<SidelinkNetDevice> m_device;
    std::vector<Endpoint> m_groups;
};

NS_OBJECT_ENSURE_REGISTERED(LteSidelink);

TypeId
LteSidelink::GetTypeId()
{
    static const TypeId tid = AddSettings(TypeId("ns3::mcptt::LteSidelink")
                                              .SetParent<Sidelink>()
                                              .SetGroupName("Mcptt")
                                              .AddConstructor<LteSidelink>(),
                                          {PolicyRow<ResourceSelection, RandomSelection>(
                                              "ResourceSelection",
                                              &LteSidelink::m_resourceSelection,
                                              "How a sender chooses its resources for a period")});
    return tid;
}

LteSidelink::LteSidelink()
    : m_channel(CreateObject<SidelinkChannel>())
{
}

LteSidelink::~LteSidelink() = default;

Ptr<SidelinkChannel>
LteSidelink::GetChannel() const
{
    return m_channel;
}

double
LteSidelink::GetCapacity(uint32_t payloadBytes) const
{
    const SidelinkPool pool = m_channel->MakePool();
    size_t subframes = pool.GetSettings().period;
    for (const std::vector<uint32_t>& pattern : pool.GetPatterns())
    {
        subframes = std::min(subframes, pattern.size());
    }
    const double blocksPerSecond =
        1000.0 * subframes / SIDELINK_TRANSMISSIONS / pool.GetSettings().period;
    const uint32_t ipBytes = CountIpBytes(payloadBytes);
    return blocksPerSecond *
           SidelinkQueue::GetPayloadBytes(pool.GetTransportBlockBytes(), ipBytes) * payloadBytes /
           ipBytes;
}

std::vector<Ptr<Transport>>
LteSidelink::Install(const std::vector<AccessNetwork::User>& users)
{
    BeginInstall(users);
    m_channel->SetResourceSelection(CreatePolicy<ResourceSelection>(m_resourceSelection));
    std::vector<Ptr<Transport>> transports;
    for (const AccessNetwork::User& user : users)
    {
        const Ptr<SidelinkNetDevice> device = m_channel->Install(user.node);
        transports.emplace_back(
            CreateObject<Host>(*this, device, FIRST_ADDRESS + m_addresses.size()));
        m_addresses.push_back(Mac48Address::ConvertFrom(device->GetAddress()));
    }
    return transports;
}

int64_t
LteSidelink::AssignStreams(int64_t stream)
{
    return m_channel->AssignStreams(stream);
}

} // namespace ns3::mcptt
