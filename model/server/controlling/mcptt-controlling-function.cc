// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-controlling-function.h"

#include "ns3/mcptt-controlling-core.h"
#include "ns3/mcptt-policy.h"

namespace ns3::mcptt
{

NS_OBJECT_ENSURE_REGISTERED(ControllingFunction);

TypeId
ControllingFunction::GetTypeId()
{
    // clang-format off
    static const TypeId tid = AddSettings(
        TypeId("ns3::mcptt::ControllingFunction").SetParent<ServerFunction>().SetGroupName("Mcptt").AddConstructor<ControllingFunction>(), {
        PolicyRow<FloorPolicy, PriorityFloor>("FloorPolicy", &ControllingFunction::m_floorPolicy, "Whether a floor request that meets a talker pre-empts, queues or is denied, and the order of the queue"),
        PolicyRow<RingingPolicy, SimultaneousRinging>("Ringing", &ControllingFunction::m_ringing, "Whom a first-to-answer call rings, and when"),
    });
    // clang-format on
    return tid;
}

ControllingFunction::ControllingFunction() = default;
ControllingFunction::~ControllingFunction() = default;

void
ControllingFunction::Configure(Ptr<const Directory> directory,
                               const System& system,
                               Ptr<Attachment> attachment)
{
    SetName("cf:" + system.name);
    const auto locate = [this](const std::string& user) {
        return m_locator ? m_locator(user) : std::nullopt;
    };
    m_core = std::make_unique<ControllingCore>(*this,
                                               directory,
                                               system,
                                               attachment,
                                               m_floorPolicy,
                                               m_ringing,
                                               locate);
    m_core->GetAgent().SetProcessor(StartProcessor(directory->service));
}

void
ControllingFunction::SetLocator(UserLocator locator)
{
    m_locator = std::move(locator);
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
    m_locator = nullptr;
    ServerFunction::DoDispose();
}

} // namespace ns3::mcptt
