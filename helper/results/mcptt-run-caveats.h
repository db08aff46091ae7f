// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_RUN_CAVEATS_H
#define MCPTT_RUN_CAVEATS_H

#include "ns3/mcptt-run-warning.h"
#include "ns3/mcptt-sqlite.h"

#include <vector>

namespace ns3::mcptt
{

class McpttHelper;

// What a verdict rests on. The text of an assumption completes "It rests on ...".

/// The simplifications of an installed deployment that make its results better than real ones.
std::vector<RunWarning> FindAssumptions(McpttHelper& mcptt);

/// Says so if a cell or a function was loaded beyond what TS 22.179's KPIs are meant for.
std::vector<RunWarning> FindHighLoad(const sql::Database& database,
                                     int64_t runId,
                                     double fromSeconds);

/// Warns if KPIs fail only through what happened before `startUpEnd` seconds.
std::vector<RunWarning> FindStartUpFailures(const sql::Database& database,
                                            int64_t runId,
                                            double startUpEnd);

} // namespace ns3::mcptt

#endif // MCPTT_RUN_CAVEATS_H
