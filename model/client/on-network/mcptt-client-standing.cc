// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-client-standing.h"

#include "ns3/mcptt-on-network-service.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttClientStanding");

ClientStanding::ClientStanding(OnNetworkService& service)
    : m_service(service)
{
}

void
ClientStanding::SetSwitchedOn(bool on)
{
    m_on = on;
    Update();
}

void
ClientStanding::SetInChat(const std::string& group, bool wanted)
{
    if (wanted ? m_chatsEntered.insert(group).second : m_chatsEntered.erase(group) != 0)
    {
        Update();
    }
}

void
ClientStanding::StayInChat(const std::string& group)
{
    if (m_chatsKept.insert(group).second)
    {
        Update();
    }
}

void
ClientStanding::Update()
{
    const Scope scope(m_service.GetEntity());
    const Names former = std::exchange(m_wishes, FindWishes());
    for (const std::string& group : former)
    {
        if (m_wishes.count(group) == 0)
        {
            scope.Report(WishRecord{group, false});
        }
    }
    for (const std::string& group : m_wishes)
    {
        if (former.count(group) == 0)
        {
            scope.Report(WishRecord{group, true});
        }
    }
    if (const auto standing = FindStanding(); standing != std::exchange(m_standing, standing))
    {
        NS_LOG_INFO(m_service.GetProfile().name << " now has the standing "
                                                << static_cast<int>(standing));
        scope.Report(StandingRecord{standing});
    }
}

Names
ClientStanding::FindWishes() const
{
    Names wishes;
    for (const std::string& own : m_service.GetProfile().groups)
    {
        const GroupDocument& called = m_service.GroupNamed(own);
        const bool attends = !called.chat || m_chatsEntered.count(called.name) != 0 ||
                             m_chatsKept.count(called.name) != 0;
        if (m_on && attends && m_service.GetAffiliation().IsWanted(own) &&
            m_service.AffiliationGroup(called).name == own)
        {
            wishes.insert(called.name);
        }
    }
    return wishes;
}

StandingRecord::Standing
ClientStanding::FindStanding() const
{
    if (!m_on)
    {
        return StandingRecord::SWITCHED_OFF;
    }
    if (!m_service.GetRegistration().IsAuthorised())
    {
        return StandingRecord::UNREGISTERED;
    }
    const ClientAffiliation& affiliation = m_service.GetAffiliation();
    const auto& groups = m_service.GetProfile().groups;
    const bool lacksOne = std::any_of(groups.begin(), groups.end(), [&](const std::string& group) {
        return affiliation.IsWanted(group) && !affiliation.IsAffiliated(group);
    });
    return lacksOne ? StandingRecord::UNAFFILIATED : StandingRecord::READY;
}

} // namespace ns3::mcptt
