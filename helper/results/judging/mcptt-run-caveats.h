// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_RUN_CAVEATS_H
#define MCPTT_RUN_CAVEATS_H

#include "ns3/mcptt-run-warning.h"
#include "ns3/mcptt-sqlite.h"
#include "ns3/mcptt-start-up.h"

#include <memory>
#include <vector>

namespace ns3::mcptt
{

class McpttHelper;

/// Collects what a reader of a run's verdict must know: the warnings, and the assumptions that make
/// its results better than real ones. The text of an assumption completes "It rests on ...".
class RunCaveats
{
  public:
    /// `known` are the warnings that arose before the run.
    explicit RunCaveats(std::vector<RunWarning> known = {});

    /// Call it after Install(). The helper need not outlive this.
    void Watch(McpttHelper& mcptt);

    /// The rows of `run_warnings`, for a run whose figures are stored.
    std::vector<RunWarning> Gather(const sql::Database& database,
                                   int64_t runId,
                                   const Time& measureFrom,
                                   const Time& runEnd) const;

  private:
    std::vector<RunWarning> m_known;
    std::vector<RunWarning> m_assumptions;
    std::shared_ptr<const std::vector<RunWarning>> m_ofHelper;
    StartUp m_startUp;
};

} // namespace ns3::mcptt

#endif // MCPTT_RUN_CAVEATS_H
