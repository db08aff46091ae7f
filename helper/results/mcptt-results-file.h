// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_RESULTS_FILE_H
#define MCPTT_RESULTS_FILE_H

#include "ns3/mcptt-sqlite.h"

namespace ns3::mcptt
{

/// `PRAGMA application_id` of a results database: "MCPT".
inline constexpr uint32_t RESULTS_APPLICATION_ID = 0x4D435054;

/// Opens a results database, which it creates or brings up to date if need be. Throws InputError
/// for any other file, without touching it.
sql::Database OpenResultsForWriting(const std::string& path);

/// Opens a results database that exists. Throws InputError for any other file.
sql::Database OpenResultsForReading(const std::string& path);

/// Like OpenResultsForReading(), but with the views of the newest format. It never changes the
/// file. It returns an updated copy if the format is older, or if `withSweeps` is true and a sweep
/// was killed before it had pooled all its runs.
sql::Database OpenResultsUpToDate(const std::string& path, bool withSweeps = false);

/// Makes `sweep_kpis` cover all the runs of a results database.
void PoolSweeps(const std::string& path);

/// The run with this `run_id`, or the newest. Throws InputError if there is none.
int64_t FindRun(const sql::Database& database, std::optional<int64_t> runId);

} // namespace ns3::mcptt

#endif // MCPTT_RESULTS_FILE_H
