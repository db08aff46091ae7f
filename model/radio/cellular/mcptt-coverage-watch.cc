// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-coverage-watch.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttCoverageWatch");

CoverageWatch::CoverageWatch(LinkBudget& links, size_t users)
    : m_links(links),
      m_faults(users)
{
}

void
CoverageWatch::Look(uint32_t user, Transport& transport)
{
    if (m_links.IsMarginal(user))
    {
        m_marginal.insert(user);
    }
    else
    {
        m_marginal.erase(user);
    }
    const char* cause = m_links.MissesCell(user) ? "cell outage" : "no coverage";
    const char* fault = m_links.IsCovered(user) ? nullptr : cause;
    const char* former = std::exchange(m_faults[user], fault);
    // The new fault begins before the old ends, so that the link is not up for a moment between.
    if (fault && fault != former)
    {
        NS_LOG_INFO("User " << user << " has no service: " << fault);
        transport.BeginLinkFault(fault);
    }
    if (former && fault != former)
    {
        NS_LOG_INFO("User " << user << " is no longer without service for this cause: " << former);
        transport.EndLinkFault(former);
    }
}

} // namespace ns3::mcptt
