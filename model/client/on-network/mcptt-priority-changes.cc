// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-priority-changes.h"

#include "ns3/mcptt-on-network-service.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttPriorityChanges");

PriorityChanges::PriorityChanges(ClientCall& call,
                                 CallPriority& priority,
                                 CallSignalling& signalling)
    : m_call(call),
      m_priority(priority),
      m_signalling(signalling)
{
}

void
PriorityChanges::Ask(const CallPriority::Wish& wish)
{
    m_next = wish;
    SendNext();
}

void
PriorityChanges::SendNext()
{
    if (!m_next || m_underWay || !m_call.IsEstablished())
    {
        return;
    }
    OnNetworkService& service = m_call.GetService();
    const CallPriority::Wish wish = *std::exchange(m_next, std::nullopt);
    if (!m_priority.BeginChange(wish))
    {
        NS_LOG_INFO(service.GetProfile().name << " drops a change that is needless or not allowed");
        return;
    }
    m_underWay = true;
    m_call.FollowPriority();
    const bool raises = wish.priority != Priority::NORMAL;
    const bool forFloor = raises && m_call.GetMedia().WantsFloor();
    SipMessage content;
    McpttInfo info;
    m_call.Identify(info);
    if (!m_priority.Complete(content, info) && forFloor &&
        service.GetProfile().allowLocationWhenTalking)
    {
        service.AddLocation(content, false);
    }
    AddInfo(content, info);
    const uint32_t request = raises ? service.GetEmergency().GetUnanswered().NoteSent() : 0;
    m_signalling.Reinvite(
        std::move(content),
        forFloor,
        [this, request](const SipMessage& response) { OnResponse(request, response); });
}

void
PriorityChanges::OnResponse(uint32_t request, const SipMessage& response)
{
    m_call.GetService().GetEmergency().GetUnanswered().NoteResponse(request, response);
    m_underWay = false;
    m_priority.Conclude(response);
    m_call.FollowPriority();
    SendNext();
}

} // namespace ns3::mcptt
