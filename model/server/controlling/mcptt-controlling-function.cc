// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-controlling-function.h"

#include "ns3/mcptt-controlling-core.h"

namespace ns3::mcptt
{

NS_OBJECT_ENSURE_REGISTERED(ControllingFunction);

TypeId
ControllingFunction::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::mcptt::ControllingFunction")
                                  .SetParent<ServerFunction>()
                                  .SetGroupName("Mcptt")
                                  .AddConstructor<ControllingFunction>();
    return tid;
}

ControllingFunction::ControllingFunction() = default;
ControllingFunction::~ControllingFunction() = default;

void
ControllingFunction::Configure(Ptr<const Directory> directory,
                               System& system,
                               Ptr<Transport> transport)
{
    SetName("cf:" + system.name);
    system.controlling = {transport->GetAddress(), SIP_PORT};
    m_core = std::make_unique<ControllingCore>(*this, directory, system, transport);
    m_core->GetAgent().SetProcessor(StartProcessor(directory->service));
}

Priority
ControllingFunction::GetGroupPriority(const std::string& group) const
{
    return m_core ? m_core->GetGroups().GetPriority(group) : Priority::NORMAL;
}

void
ControllingFunction::DoDispose()
{
    if (m_core)
    {
        const Turn turn;
        m_core->Close();
        Retire(std::move(m_core));
    }
    ServerFunction::DoDispose();
}

} // namespace ns3::mcptt
