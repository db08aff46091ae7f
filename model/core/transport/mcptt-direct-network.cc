// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-direct-network.h"

#include "ns3/mcptt-setting-row.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttDirectNetwork");

class DirectNetwork::Host : public Transport
{
  public:
    Host(DirectNetwork& network, uint32_t itsZone)
        : zone(itsZone),
          m_network(&network)
    {
        AddAddress(network.Lease(*this));
    }

    ~Host() override
    {
        for (const uint32_t address : GetAddresses())
        {
            m_network->m_hosts[address - m_network->m_firstAddress] = nullptr;
        }
    }

    using Transport::Deliver;
    using Transport::Prefetch;
    using Transport::PREFETCH_STEPS;

    const uint32_t zone;

  private:
    void Transmit(const DatagramPtr& datagram,
                  const Endpoint& from,
                  const Endpoint& to,
                  TrafficClass /* traffic */) override
    {
        DirectNetwork& network = *m_network;
        const Host* receiver = network.HostAt(to.address);
        if (!receiver)
        {
            ReportDrop({*datagram, from, to, "no route"});
        }
        else if (network.m_loss > 0 && network.m_random->GetValue(0, 1) < network.m_loss)
        {
            ReportDrop({*datagram, from, to, "random loss"});
        }
        else
        {
            network.Enqueue(network.LaneBetween(*this, *receiver), datagram, from, to);
        }
    }

    void RequestAddress() override
    {
        AddAddress(m_network->Lease(*this));
    }

    Ptr<DirectNetwork> m_network;
};

NS_OBJECT_ENSURE_REGISTERED(DirectNetwork);

TypeId
DirectNetwork::GetTypeId()
{
    using Self = DirectNetwork;
    // clang-format off
    static const std::vector<SettingRow> settings{
        // attribute member          default least most      meaning
        {"Delay",    &Self::m_delay, "10ms", "0s", NO_LIMIT, "The one-way delay between any two hosts"},
        {"Loss",     &Self::m_loss,  0,      0,    1,        "The share of datagrams that are lost"},
    };
    // clang-format on
    static const TypeId tid = AddSettings(TypeId("ns3::mcptt::DirectNetwork")
                                              .SetParent<Object>()
                                              .SetGroupName("Mcptt")
                                              .AddConstructor<DirectNetwork>(),
                                          settings);
    return tid;
}

DirectNetwork::DirectNetwork(uint32_t firstAddress)
    : m_random(CreateObject<UniformRandomVariable>()),
      m_firstAddress(firstAddress)
{
}

DirectNetwork::~DirectNetwork() = default;

Ptr<Transport>
DirectNetwork::CreateTransport(uint32_t zone)
{
    return CreateObject<Host>(*this, zone);
}

void
DirectNetwork::SetDelay(uint32_t zone, uint32_t otherZone, const Time& delay)
{
    NS_LOG_INFO("Zones " << zone << " and " << otherZone << " are " << delay.As(Time::MS)
                         << " apart");
    m_laneOf.resize(std::max<size_t>({m_laneOf.size(), zone + 1, otherZone + 1}));
    for (std::vector<size_t>& row : m_laneOf)
    {
        row.resize(m_laneOf.size());
    }
    m_laneOf[zone][otherZone] = m_laneOf[otherZone][zone] = m_lanes.size();
    m_lanes.push_back({delay, {}});
}

int64_t
DirectNetwork::AssignStreams(int64_t stream)
{
    m_random->SetStream(stream);
    return 1;
}

uint32_t
DirectNetwork::Lease(Host& host)
{
    m_hosts.push_back(&host);
    return m_firstAddress + m_hosts.size() - 1;
}

DirectNetwork::Host*
DirectNetwork::HostAt(uint32_t address) const
{
    const uint32_t index = address - m_firstAddress;
    return index < m_hosts.size() ? m_hosts[index] : nullptr;
}

size_t
DirectNetwork::LaneBetween(const Host& from, const Host& to) const
{
    const size_t zones = m_laneOf.size();
    return from.zone < zones && to.zone < zones ? m_laneOf[from.zone][to.zone] : 0;
}

void
DirectNetwork::Enqueue(size_t lane,
                       const DatagramPtr& datagram,
                       const Endpoint& from,
                       const Endpoint& to)
{
    const Time& delay = lane == 0 ? m_delay : m_lanes[lane].delay;
    std::deque<Batch>& batches = m_lanes[lane].batches;
    const int64_t arrival = Simulator::Now().GetTimeStep() + delay.GetTimeStep();
    // If the delay has just been shortened, datagrams still keep their order.
    if (batches.empty() || batches.back().arrival < arrival)
    {
        batches.push_back({arrival, {}});
        if (!m_spareBuffers.empty())
        {
            batches.back().datagrams = std::move(m_spareBuffers.back());
            m_spareBuffers.pop_back();
        }
        Simulator::Schedule(delay, &DirectNetwork::DeliverBatch, Ptr<DirectNetwork>(this), lane);
    }
    batches.back().datagrams.push_back({datagram, from, to});
}

void
DirectNetwork::DeliverBatch(size_t lane)
{
    std::deque<Batch>& batches = m_lanes[lane].batches;
    NS_ASSERT(!batches.empty() && batches.front().arrival == Simulator::Now().GetTimeStep());
    std::vector<InFlight> batch = std::move(batches.front().datagrams);
    batches.pop_front();
    for (int step = 0; step < Host::PREFETCH_STEPS && batch.size() > 1; ++step)
    {
        for (const InFlight& item : batch)
        {
            if (const Host* host = HostAt(item.to.address))
            {
                host->Prefetch(step, item.to);
            }
        }
    }
    for (const InFlight& item : batch)
    {
        if (Host* host = HostAt(item.to.address))
        {
            host->Deliver(item.datagram, item.from, item.to);
        }
        else if (const Host* sender = HostAt(item.from.address))
        {
            sender->ReportDrop({*item.datagram, item.from, item.to, "no route"});
        }
    }
    batch.clear();
    m_spareBuffers.push_back(std::move(batch));
}

} // namespace ns3::mcptt
