// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_RUN_VERDICT_H
#define MCPTT_RUN_VERDICT_H

#include "ns3/mcptt-run-warning.h"
#include "ns3/mcptt-sqlite.h"

namespace ns3::mcptt
{

// Call these within a transaction.

/// Adds a row to `run_warnings`.
void StoreWarning(const sql::Database& database, int64_t runId, const RunWarning& warning);

/// Writes the row of `verdicts` for a run whose figures, status and warnings are stored.
void JudgeRun(const sql::Database& database, int64_t runId);

/// Gives the finished runs of older formats their verdict, their warnings and their 99.9th
/// percentiles.
void JudgeOlderRuns(const sql::Database& database);

} // namespace ns3::mcptt

#endif // MCPTT_RUN_VERDICT_H
