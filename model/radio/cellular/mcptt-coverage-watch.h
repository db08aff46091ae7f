// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_COVERAGE_WATCH_H
#define MCPTT_COVERAGE_WATCH_H

#include "ns3/mcptt-link-budget.h"
#include "ns3/mcptt-transport.h"

#include <set>

namespace ns3::mcptt
{

/// Tells each user's transport when the user loses coverage and regains it.
class CoverageWatch
{
  public:
    /// `links` must outlive it.
    CoverageWatch(LinkBudget& links, size_t users);

    /// Call it when the user has moved, or when a cell has been switched.
    void Look(uint32_t user, Transport& transport);

    /// The users to look at again when the load of the cells has changed.
    std::vector<uint32_t> GetMarginalUsers() const
    {
        return {m_marginal.begin(), m_marginal.end()};
    }

    bool HasMarginalUsers() const
    {
        return !m_marginal.empty();
    }

  private:
    LinkBudget& m_links;
    std::vector<const char*> m_faults; ///< By user; null for one who is covered
    std::set<uint32_t> m_marginal;
};

} // namespace ns3::mcptt

#endif // MCPTT_COVERAGE_WATCH_H
