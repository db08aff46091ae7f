// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-served-returns.h"

#include "ns3/mcptt-late-entry.h"
#include "ns3/mcptt-participating-core.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttServedReturns");

ServedReturns::ServedReturns(ParticipatingCore& core)
    : m_core(core),
      m_accessLink(WatchReturn(Scope(core.GetEntity()), core.GetAccessAttachment(), [&core] {
          core.GetAccessAgent().Resume();
      }))
{
}

void
ServedReturns::NoteEnd(const UserProfile& user,
                       const std::string& groupId,
                       const SipMessage& content)
{
    if (!groupId.empty() && Absence::Of(content).kind != Absence::CHOICE)
    {
        m_missed[&user].insert(groupId);
    }
}

void
ServedReturns::NoteRequest(const SipMessage& request)
{
    const bool renews = request.GetMethod() == "REGISTER" && request.GetNumber("Expires") != 0U;
    if (!renews && request.GetMethod() != "OPTIONS")
    {
        return;
    }
    m_core.GetAccessAgent().Resume(request.GetSource().address);
    const Binding* client = m_core.GetRegistrar().Assert(request);
    if (!client)
    {
        return;
    }
    const auto missed = m_missed.extract(client->user);
    if (!missed || Scope(m_core.GetEntity()).Get(TimerId::LateEntry).IsZero())
    {
        return;
    }
    const Directory& directory = m_core.GetDirectory();
    for (const std::string& groupId : missed.mapped())
    {
        if (const GroupDocument* called = directory.FindGroup(groupId))
        {
            const GroupDocument* constituent =
                directory.FindConstituent(*called, client->user->name);
            const GroupDocument& own = constituent ? *constituent : *called;
            NS_LOG_INFO(client->user->name << " is back, and has missed a call of " << groupId);
            m_core.GetNotices().Tell(directory.FocusOf(own), own, client->user);
        }
    }
}

} // namespace ns3::mcptt
