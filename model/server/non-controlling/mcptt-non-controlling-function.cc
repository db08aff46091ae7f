// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-non-controlling-function.h"

#include "ns3/mcptt-non-controlling-core.h"

namespace ns3::mcptt
{

NS_OBJECT_ENSURE_REGISTERED(NonControllingFunction);

TypeId
NonControllingFunction::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::mcptt::NonControllingFunction")
                                  .SetParent<ServerFunction>()
                                  .SetGroupName("Mcptt")
                                  .AddConstructor<NonControllingFunction>();
    return tid;
}

NonControllingFunction::NonControllingFunction() = default;
NonControllingFunction::~NonControllingFunction() = default;

void
NonControllingFunction::Configure(Ptr<const Directory> directory,
                                  const System& system,
                                  Ptr<Attachment> attachment)
{
    SetName("ncf:" + system.name);
    m_core = std::make_unique<NonControllingCore>(*this, directory, system, attachment);
    m_core->GetAgent().SetProcessor(StartProcessor(directory->service));
}

void
NonControllingFunction::DoDispose()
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
