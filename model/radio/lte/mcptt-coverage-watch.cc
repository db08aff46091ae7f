// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-coverage-watch.h"

namespace ns3::mcptt
{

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
    // In this order, a change of the cause does not look like a moment of service.
    if (fault && fault != former)
    {
        transport.BeginLinkFault(fault);
    }
    if (former && fault != former)
    {
        transport.EndLinkFault(former);
    }
}

} // namespace ns3::mcptt
