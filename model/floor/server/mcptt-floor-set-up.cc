// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-floor-set-up.h"

#include "ns3/mcptt-floor-arbiter.h"
#include "ns3/mcptt-floor-interface.h"

#include "ns3/log.h"

#include <utility>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttFloorSetUp");

void
FloorSetUp::Join(FloorInterface& user, bool initiator, const FloorRequest* request)
{
    --m_expected;
    m_session.Add(user);
    m_hadCompany =
        m_hadCompany || m_session.GetMembers().size() > 1 || !m_arbiter.GetBuffer().IsEmpty();
    if (!m_session.GetRules().floorControl || m_arbiter.IsReleased())
    {
        return;
    }
    if (initiator && m_arbiter.IsReserved())
    {
        if (request && user.MayTalk() && AwaitsFirstMember() && !m_session.GetRules().buffering)
        {
            NS_LOG_INFO("the request of " << user.GetUser().mcpttId << " waits for a listener");
            m_deferred = *request;
            user.Initiate(nullptr);
        }
        else
        {
            m_arbiter.Start([&] { user.Initiate(request); });
        }
        return;
    }
    // The initiator's deferred request is served first. If that starts floor control, the newcomer
    // gets Floor Taken like everyone else, and needs no status of its own.
    const bool wasReserved = m_arbiter.IsReserved();
    user.Initiate(nullptr);
    EndWaitForFirstMember();
    if (request)
    {
        user.RequestAtSetUp(*request);
    }
    else if (!wasReserved)
    {
        user.SendStatus();
    }
}

void
FloorSetUp::NoteDeparture(bool wasMember)
{
    NS_ASSERT_MSG(wasMember || m_expected > 0, "a user leaves who was never expected");
    m_expected -= wasMember ? 0 : 1;
    EndWaitForFirstMember();
}

void
FloorSetUp::StartWithoutInitiator()
{
    if (m_arbiter.IsReserved() && m_session.GetRules().floorControl)
    {
        m_deferred.reset();
        m_arbiter.Start([] {});
    }
}

bool
FloorSetUp::AwaitsFirstMember() const
{
    // One constituent of a temporary group may have listeners of its own.
    return !m_hadCompany && m_expected > 0 && !m_session.GetRules().temporary;
}

void
FloorSetUp::EndWaitForFirstMember()
{
    if (AwaitsFirstMember())
    {
        return;
    }
    if (const auto request = std::exchange(m_deferred, {}))
    {
        m_arbiter.Start([&] {
            m_arbiter.Fire(FloorArbiter::REQUEST, {request->user, nullptr, nullptr, &*request});
        });
    }
    else if (m_hadCompany)
    {
        m_arbiter.GetBuffer().Resume();
    }
    else
    {
        m_arbiter.GetBuffer().Clear(); // Every invited member has refused.
        m_arbiter.Fire(FloorArbiter::BUFFER_EMPTY, {});
    }
}

} // namespace ns3::mcptt
