// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-ideal-sidelink.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-setting-row.h"

#include "ns3/mobility-model.h"
#include "ns3/simulator.h"

namespace ns3::mcptt
{
namespace
{

/// The longest length that a scenario can state (m).
constexpr double UNLIMITED = 1e10;

} // namespace

class IdealSidelink::Host : public Transport
{
  public:
    Host(IdealSidelink& sidelink, uint32_t address)
        : m_sidelink(&sidelink)
    {
        AddAddress(address);
    }

    ~Host() override
    {
        m_sidelink->m_hosts[GetAddress() - FIRST_ADDRESS] = nullptr;
    }

    using Transport::Deliver;

  private:
    void Carry(const DatagramPtr& datagram, const Endpoint& from, const Endpoint& to) override
    {
        if (!IsMulticast(to.address) && !m_sidelink->HostAt(to.address))
        {
            ReportDrop({*datagram, from, to, "no route"});
            return;
        }
        Simulator::Schedule(m_sidelink->m_delay,
                            &IdealSidelink::Arrive,
                            m_sidelink,
                            datagram,
                            from,
                            to);
    }

    void OnOpen(const Endpoint& local) override
    {
        if (IsMulticast(local.address))
        {
            m_sidelink->m_members[{local.address, local.port}].insert(GetAddress());
        }
    }

    void OnClose(const Endpoint& local) override
    {
        if (IsMulticast(local.address))
        {
            m_sidelink->m_members[{local.address, local.port}].erase(GetAddress());
        }
    }

    Ptr<IdealSidelink> m_sidelink;
};

NS_OBJECT_ENSURE_REGISTERED(IdealSidelink);

TypeId
IdealSidelink::GetTypeId()
{
    using Self = IdealSidelink;
    // clang-format off
    static const std::vector<SettingRow> settings{
        // attribute member          default  least most      meaning
        {"Delay",    &Self::m_delay, "1ms",   "0s", NO_LIMIT, "The one-way delay between two users"},
        {"Loss",     &Self::m_loss,  0,       0,    1,        "The share of datagrams that each receiver misses"},
        {"Range",    &Self::m_range, "1e10m", "0m", "1e10m",  "The distance beyond which nothing is heard. The default means unlimited"},
    };
    // clang-format on
    static const TypeId tid = AddSettings(TypeId("ns3::mcptt::IdealSidelink")
                                              .SetParent<Sidelink>()
                                              .SetGroupName("Mcptt")
                                              .AddConstructor<IdealSidelink>(),
                                          settings);
    return tid;
}

std::vector<Ptr<Transport>>
IdealSidelink::Install(const std::vector<AccessNetwork::User>& users)
{
    BeginInstall(users);
    std::vector<Ptr<Transport>> transports;
    for (const AccessNetwork::User& user : users)
    {
        const Ptr<Host> host = CreateObject<Host>(*this, FIRST_ADDRESS + m_hosts.size());
        m_hosts.push_back(PeekPointer(host));
        m_nodes.push_back(user.node);
        transports.emplace_back(host);
    }
    return transports;
}

int64_t
IdealSidelink::AssignStreams(int64_t stream)
{
    m_random->SetStream(stream);
    return 1;
}

void
IdealSidelink::Arrive(const DatagramPtr& datagram, const Endpoint& from, const Endpoint& to)
{
    if (!IsMulticast(to.address))
    {
        Offer(to.address, datagram, from, to);
        return;
    }
    // A receiver may join or leave the group while it reads the datagram.
    const std::set<uint32_t>& members = m_members[{to.address, to.port}];
    for (auto next = members.begin(); next != members.end();)
    {
        const uint32_t member = *next;
        if (member != from.address)
        {
            Offer(member, datagram, from, to);
        }
        next = members.upper_bound(member);
    }
}

void
IdealSidelink::Offer(uint32_t address,
                     const DatagramPtr& datagram,
                     const Endpoint& from,
                     const Endpoint& to)
{
    const Ptr<Host> host = HostAt(address);
    if (!host)
    {
        return;
    }
    if (!AreInRange(from.address, address))
    {
        host->ReportDrop({*datagram, from, to, "weak signal"});
    }
    else if (m_loss > 0 && m_random->GetValue(0, 1) < m_loss)
    {
        host->ReportDrop({*datagram, from, to, "random loss"});
    }
    else
    {
        host->Deliver(datagram, from, to);
    }
}

IdealSidelink::Host*
IdealSidelink::HostAt(uint32_t address) const
{
    const uint32_t index = address - FIRST_ADDRESS;
    return index < m_hosts.size() ? m_hosts[index] : nullptr;
}

bool
IdealSidelink::AreInRange(uint32_t address, uint32_t other) const
{
    if (m_range >= UNLIMITED)
    {
        return true;
    }
    const auto here = m_nodes[address - FIRST_ADDRESS]->GetObject<MobilityModel>();
    const auto there = m_nodes[other - FIRST_ADDRESS]->GetObject<MobilityModel>();
    if (!here || !there)
    {
        throw RunError("a sidelink with a range needs a MobilityModel on each user's node");
    }
    return here->GetDistanceFrom(there) <= m_range;
}

} // namespace ns3::mcptt
