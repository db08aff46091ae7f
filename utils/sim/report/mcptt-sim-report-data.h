// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIM_REPORT_DATA_H
#define MCPTT_SIM_REPORT_DATA_H

#include <cstdint>
#include <optional>
#include <string>

// This folder makes the HTML report. `page` holds the page's HTML, CSS, JavaScript and SQL queries,
// which mcptt-sim-report-files.cc builds into the program. ReadReportData() runs the queries, and
// the page's scripts draw their result in the browser.

namespace ns3::mcptt::sim
{

/// All that a report shows, as one JSON object. Without a run it takes the newest that is complete,
/// and without a call the one with the worst access. Throws InputError if the file is not a results
/// database, or has no such run or call.
std::string ReadReportData(const std::string& path,
                           std::optional<int64_t> run,
                           std::optional<int64_t> call);

} // namespace ns3::mcptt::sim

#endif // MCPTT_SIM_REPORT_DATA_H
