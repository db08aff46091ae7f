// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-chat-rejoin.h"

#include "ns3/mcptt-on-network-service.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttChatRejoin");

ChatRejoin::ChatRejoin(OnNetworkService& service)
    : m_service(service),
      m_scope(service.GetEntity())
{
}

void
ChatRejoin::Start(const GroupDocument& group, const SipMessage& failure)
{
    if (!m_scope.Get(TimerId::ChatRejoin).IsZero())
    {
        const auto join = [this, &group] { Join(group); };
        m_retries.try_emplace(group.name, m_scope, "ChatRejoin", join, TimerId::ChatRejoin)
            .first->second.Start(failure);
    }
}

void
ChatRejoin::AwaitRoom(const GroupDocument& group)
{
    NS_LOG_INFO(m_service.GetProfile().name << " will rejoin " << group.name
                                            << " when there is room");
    m_awaitingRoom.insert(group.name);
}

void
ChatRejoin::OnRoom()
{
    for (const std::string& name : std::exchange(m_awaitingRoom, {}))
    {
        Start(m_service.GroupNamed(name));
    }
}

void
ChatRejoin::Forget(const GroupDocument& group)
{
    m_retries.erase(group.name);
    m_awaitingRoom.erase(group.name);
}

void
ChatRejoin::GiveUpAll()
{
    for (const auto& [name, retry] : m_retries)
    {
        m_service.GetStanding().SetInChat(name, false);
    }
    for (const std::string& name : std::exchange(m_awaitingRoom, {}))
    {
        m_service.GetStanding().SetInChat(name, false);
    }
    m_retries.clear();
}

void
ChatRejoin::Hurry()
{
    for (auto& [name, retry] : m_retries)
    {
        retry.Hurry();
    }
}

void
ChatRejoin::Join(const GroupDocument& group)
{
    const ClientRegistration& registration = m_service.GetRegistration();
    if (registration.IsUnderWay())
    {
        Start(group);
    }
    else if (registration.IsAuthorised())
    {
        NS_LOG_INFO(m_service.GetProfile().name << " rejoins " << group.name);
        m_service.GetGroupCalls().Rejoin(group);
    }
}

} // namespace ns3::mcptt
