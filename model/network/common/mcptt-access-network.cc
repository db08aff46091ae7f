// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-access-network.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-setting-row.h"
#include "ns3/mcptt-wording.h"

#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/trace-source-accessor.h"

#include <map>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttAccessNetwork");

namespace
{

/// More than any network takes, so that the count is known before the network is built.
constexpr int64_t RESERVED_STREAMS = 10'000'000;

/// ns-3.35 cannot schedule a function object.
void
Call(const std::function<void()>& function)
{
    function();
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(AccessNetwork);

TypeId
AccessNetwork::GetTypeId()
{
    using Self = AccessNetwork;
    // clang-format off
    static const std::vector<SettingRow> settings{
        // attribute     member                 default  least most      meaning
        {"Cells",        &Self::m_cells,        1,       1,    65535,    "The number of cells, three to a site"},
        {"SiteDistance", &Self::m_siteDistance, "1732m", "1m", NO_LIMIT, "The distance between neighbouring sites. With a list of sites, the width of the area around each in which users are spread"},
        {"UserHeight",   &Self::m_userHeight,   "1.5m",  "1m", "10m",    "The height of a user's antenna above the floor"},
    };
    // clang-format on
    static const TypeId tid = AddSettings(
        TypeId("ns3::mcptt::AccessNetwork")
            .SetParent<Object>()
            .SetGroupName("Mcptt")
            .AddTraceSource("CellLoad",
                            "A sample of one cell's load; silent in a network without radio cells",
                            MakeTraceSourceAccessor(&AccessNetwork::m_cellLoadTrace),
                            "ns3::mcptt::CellLoadRecord"),
        settings);
    return tid;
}

AccessNetwork::AccessNetwork()
    : m_positions(CreateObject<UniformRandomVariable>())
{
}

AccessNetwork::Transports
AccessNetwork::Install(const std::vector<User>& users, const NodeContainer& functions)
{
    if (m_installed)
    {
        throw InputError("an access network can be installed only once");
    }
    m_users = users;
    Transports transports = DoInstall(functions);
    m_installed = true;
    if (transports.users.size() != users.size() || transports.functions.size() != functions.GetN())
    {
        throw InputError(GetInstanceTypeId().GetName() +
                         " must make one transport for each user and each function");
    }
    NS_LOG_INFO(GetInstanceTypeId().GetName() << " serves " << users.size() << " users");
    if (m_stream)
    {
        DoAssignStreams(*m_stream);
    }
    return transports;
}

void
AccessNetwork::SetSites(const std::vector<Site>& sites)
{
    m_layout = CellLayout(sites, m_siteDistance);
    m_sites = sites;
}

void
AccessNetwork::AddCellOutage(uint32_t /* cell */,
                             const Time& /* start */,
                             const std::optional<Time>& /* end */)
{
    throw InputError("only the network model \"lte-fast\" can switch a cell off");
}

Vector
AccessNetwork::DrawPosition()
{
    return GetLayout().DrawPosition(*m_positions) + Vector(0, 0, m_userHeight);
}

void
AccessNetwork::WhenAttached(size_t user, std::function<void()> start)
{
    Simulator::ScheduleWithContext(m_users.at(user).node->GetId(),
                                   Seconds(0),
                                   &Call,
                                   std::move(start));
}

void
AccessNetwork::CheckAttached() const
{
}

int64_t
AccessNetwork::AssignStreams(int64_t stream)
{
    m_positions->SetStream(stream);
    m_stream = stream + 1;
    DoAssignStreams(*m_stream);
    return RESERVED_STREAMS;
}

void
AccessNetwork::DoDispose()
{
    m_users.clear();
    Object::DoDispose();
}

const CellLayout&
AccessNetwork::GetLayout()
{
    if (!m_layout || (m_sites.empty() && m_layout->GetCells().size() != m_cells) ||
        m_layout->GetSiteDistance() != m_siteDistance)
    {
        m_layout = m_sites.empty() ? CellLayout(m_cells, m_siteDistance)
                                   : CellLayout(m_sites, m_siteDistance);
    }
    return *m_layout;
}

std::vector<std::pair<std::string, Ptr<Node>>>
AccessNetwork::ListOwnNodes(const NodeContainer& functions) const
{
    std::vector<std::pair<std::string, Ptr<Node>>> nodes;
    for (const User& user : m_users)
    {
        nodes.emplace_back("the user " + Quote(user.name), user.node);
    }
    for (uint32_t i = 0; i < functions.GetN(); ++i)
    {
        nodes.emplace_back("participating function " + std::to_string(i + 1), functions.Get(i));
    }
    std::map<uint32_t, std::string> owners;
    for (const auto& [owner, node] : nodes)
    {
        if (const auto [first, isNew] = owners.emplace(node->GetId(), owner); !isNew)
        {
            throw InputError(first->second + " and " + owner + " each need a node of their own");
        }
    }
    return nodes;
}

} // namespace ns3::mcptt
