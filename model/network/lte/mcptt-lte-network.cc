// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-lte-network.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-lte-deployment.h"
#include "ns3/mcptt-setting-row.h"

#include "ns3/ipv4.h"
#include "ns3/simulator.h"

namespace ns3::mcptt
{

NS_OBJECT_ENSURE_REGISTERED(LteNetwork);

TypeId
LteNetwork::GetTypeId()
{
    using Self = LteNetwork;
    // clang-format off
    static const std::vector<SettingRow> settings{
        // attribute  member              default least most meaning
        {"Scheduler", &Self::m_scheduler, "ns3::CqaFfMacScheduler", "The type of the cells' MAC scheduler"},
    };
    // clang-format on
    static const TypeId tid = AddSettings(TypeId("ns3::mcptt::LteNetwork")
                                              .SetParent<CellularNetwork>()
                                              .SetGroupName("Mcptt")
                                              .AddConstructor<LteNetwork>(),
                                          settings);
    return tid;
}

LteNetwork::LteNetwork() = default;

LteNetwork::~LteNetwork() = default;

void
LteNetwork::WhenAttached(size_t user, std::function<void()> start)
{
    if (!m_deployment)
    {
        throw InputError("the LTE network is not installed");
    }
    m_deployment->WhenAttached(user, [this, user, start = std::move(start)] {
        AccessNetwork::WhenAttached(user, start);
    });
}

void
LteNetwork::CheckAttached() const
{
    if (m_deployment)
    {
        m_deployment->CheckAttached();
    }
}

AccessNetwork::Transports
LteNetwork::DoInstall(const NodeContainer& functions)
{
    for (const auto& [owner, node] : ListOwnNodes(functions))
    {
        if (node->GetObject<Ipv4>())
        {
            throw InputError("the node of " + owner +
                             " already has an IP stack, but the LTE network installs its own");
        }
    }
    LteSettings settings = GetSettings();
    settings.scheduler = m_scheduler;
    m_deployment = std::make_unique<LteDeployment>(
        GetLayout(),
        settings,
        GetDscps(),
        GetUsers(),
        functions,
        [this](const CellLoadRecord& record) { m_cellLoadTrace(record); });
    // The event also keeps this network alive for as long as ns-3's devices call into it.
    Simulator::ScheduleDestroy(&LteNetwork::Uninstall, Ptr<LteNetwork>(this));
    return m_deployment->TakeTransports();
}

void
LteNetwork::DoAssignStreams(int64_t stream)
{
    const int64_t used = AssignPathLossStreams(stream);
    if (m_deployment)
    {
        m_deployment->AssignStreams(stream + used);
    }
}

void
LteNetwork::Uninstall()
{
    m_deployment.reset();
}

} // namespace ns3::mcptt
