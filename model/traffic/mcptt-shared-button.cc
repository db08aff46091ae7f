// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-shared-button.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttSharedButton");

NS_OBJECT_ENSURE_REGISTERED(SharedButton);

TypeId
SharedButton::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::mcptt::SharedButton").SetParent<Object>().SetGroupName("Mcptt");
    return tid;
}

SharedButton&
SharedButton::Of(Client& client)
{
    if (!client.GetObject<SharedButton>())
    {
        client.AggregateObject(CreateObject<SharedButton>(client));
    }
    return *client.GetObject<SharedButton>();
}

void
SharedButton::ReleaseUnlessHeld(Client& client)
{
    const Ptr<SharedButton> button = client.GetObject<SharedButton>();
    if (button && button->m_heldUntil)
    {
        NS_LOG_INFO(client.GetName() << " keeps the button down for a press that is being held");
        return;
    }
    client.ReleasePtt();
}

SharedButton::SharedButton(Client& client)
    : m_client(client)
{
}

void
SharedButton::PressByScript(const std::string& group,
                            const Time& hold,
                            const GroupCallOptions& options)
{
    if (m_scriptedUntil <= Simulator::Now())
    {
        m_heldUntil.reset(); // Only a generated emergency can still be holding the button.
    }
    m_scriptedUntil = Max(m_scriptedUntil, Simulator::Now() + hold);
    Hold(group, hold, options);
}

void
SharedButton::Hold(const std::string& group, const Time& hold, const GroupCallOptions& options)
{
    EndHoldIfDue();
    if (!m_heldUntil)
    {
        m_client.ReleasePtt();
    }
    m_heldUntil = Max(m_heldUntil.value_or(Time()), Simulator::Now() + hold);
    if (!m_client.IsPttPressed() || (!group.empty() && group != m_heldFor))
    {
        m_heldFor = group;
        m_client.PressPtt(group, options);
    }
    else if (options.priority != Priority::NORMAL)
    {
        m_client.PressPtt(m_heldFor, options);
    }
    Simulator::Schedule(hold, &SharedButton::EndHoldIfDue, this);
}

void
SharedButton::EndHoldIfDue()
{
    if (m_heldUntil == Simulator::Now())
    {
        m_heldUntil.reset();
        m_client.ReleasePtt();
    }
}

} // namespace ns3::mcptt
