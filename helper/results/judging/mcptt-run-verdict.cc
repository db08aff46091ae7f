// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-run-verdict.h"

#include "ns3/mcptt-kpi-evidence.h"
#include "ns3/mcptt-wording.h"

#include "ns3/log.h"

#include <algorithm>
#include <boost/algorithm/string/join.hpp>
#include <cmath>
#include <sstream>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttRunVerdict");

namespace
{

using Texts = std::vector<std::string>;

constexpr const char* OLDER_RUNS = R"sql(
SELECT run_id, warnings FROM runs LEFT JOIN sweep_runs USING (run_id)
WHERE status IN ('complete', 'interrupted') AND run_id NOT IN (SELECT run_id FROM stored_verdicts)
)sql";

/// The KPIs of one run, by what became of them.
struct Findings
{
    Texts failed; ///< Each with its figures
    Texts passed;
    Texts unsure;
    Texts untested;
    Texts unmeasured;
    Texts switchedOff;
    bool hasTraffic = false; ///< Whether any KPI but availability has samples
};

Findings
SortKpis(const sql::Database& database, int64_t runId)
{
    Findings findings;
    sql::Statement row(database,
                       "SELECT kpi, required_share, met_share, pass FROM kpi_results "
                       "WHERE run_id = ? ORDER BY position");
    for (row.With({runId}); row.Next();)
    {
        if (row.Real(1) == 0)
        {
            findings.switchedOff.push_back(row.Text(0));
        }
        else if (row.IsNull(3))
        {
            findings.untested.push_back(row.Text(0));
        }
        else if (row.Integer(3) != 0)
        {
            findings.passed.push_back(row.Text(0));
        }
        else
        {
            findings.failed.push_back(row.Text(0) + " (" + FormatPercent(row.Real(2)) + " % met, " +
                                      FormatNumber(std::round(row.Real(1) * 1e8) / 1e6) +
                                      " % required)");
        }
    }
    sql::Statement early(database,
                         "SELECT kpi FROM kpi_summary WHERE run_id = ? AND required_share > 0 AND "
                         "samples = 0 AND early_misses > 0");
    for (early.With({runId}); early.Next();)
    {
        findings.unmeasured.push_back(early.Text(0));
    }
    for (const KpiEvidence& kpi : ReadEvidence(database, {runId}))
    {
        findings.hasTraffic = findings.hasTraffic || kpi.kpi != AVAILABILITY;
        // Availability is exact, since it covers every user for the whole time.
        if (kpi.kpi != AVAILABILITY && kpi.Weigh().certainty == KpiEvidence::UNSURE)
        {
            findings.unsure.push_back(kpi.kpi);
        }
    }
    return findings;
}

/// A line that lists the items, unless there are none.
void
AddLine(Texts& lines, const char* lead, const Texts& items, const char* separator = ", ")
{
    if (!items.empty())
    {
        lines.push_back(lead + boost::join(items, separator) + ".");
    }
}

void
AddCircumstances(Texts& lines, const sql::Database& database, int64_t runId)
{
    Texts assumptions;
    int64_t warnings = 0;
    sql::Statement row(database, "SELECT text, assumption FROM run_warnings WHERE run_id = ?");
    for (row.With({runId}); row.Next();)
    {
        if (row.Integer(1) != 0)
        {
            assumptions.push_back(row.Text(0));
        }
        else
        {
            ++warnings;
        }
    }
    AddLine(lines, "It rests on ", assumptions, "; ");
    if (warnings > 0)
    {
        lines.push_back("Mind the run's " +
                        (warnings == 1 ? "warning." : std::to_string(warnings) + " warnings."));
    }
}

} // namespace

void
StoreWarning(const sql::Database& database, int64_t runId, const RunWarning& warning)
{
    sql::Statement(
        database,
        "INSERT INTO stored_warnings SELECT ?1, coalesce(max(position), 0) + 1, ?2, ?3, ?4 "
        "FROM stored_warnings WHERE run_id = ?1")
        .With({runId, warning.kind, warning.text, warning.assumption})
        .Run();
}

void
JudgeRun(const sql::Database& database, int64_t runId)
{
    const Findings findings = SortKpis(database, runId);
    Texts lines;
    std::optional<bool> pass;
    if (!findings.failed.empty())
    {
        pass = false;
        AddLine(lines, "The run fails in ", findings.failed);
    }
    else if (!findings.passed.empty() && findings.hasTraffic)
    {
        pass = true;
        AddLine(lines, "The run passes in all that is judged: ", findings.passed);
    }
    else
    {
        lines.emplace_back("No verdict: no call or voice was judged.");
    }
    if (sql::QueryInteger(database,
                          "SELECT 1 FROM runs WHERE run_id = ? AND status = 'interrupted'",
                          {runId}))
    {
        lines.emplace_back("It was interrupted, so this covers only the time that was simulated.");
    }
    AddLine(lines, "Too few samples to be sure of: ", findings.unsure);
    AddLine(lines, "Not tested, for want of samples: ", findings.untested);
    AddLine(lines, "Of those, these had misses before measure_from: ", findings.unmeasured);
    AddLine(lines, "Switched off: ", findings.switchedOff);
    AddCircumstances(lines, database, runId);
    NS_LOG_INFO("run " << runId << ": " << lines.front());
    sql::Statement(database, "INSERT OR REPLACE INTO stored_verdicts VALUES (?, ?, ?)")
        .With({runId, pass, boost::join(lines, "\n")})
        .Run();
}

void
JudgeOlderRuns(const sql::Database& database)
{
    std::vector<std::pair<int64_t, std::string>> runs;
    for (sql::Statement row(database, OLDER_RUNS); row.Next();)
    {
        runs.emplace_back(row.Integer(0), row.Text(1));
    }
    sql::Statement setPercentile(
        database,
        "UPDATE stored_kpis SET p999 = round(1e6 * ?3) WHERE run_id = ?1 AND kpi = ?2");
    for (const auto& [runId, warnings] : runs)
    {
        StoreWarning(database,
                     runId,
                     {"format",
                      "an older version recorded this run: it did not count members who never got "
                      "into a call, and measured neither availability nor clipping"});
        std::istringstream lines(warnings);
        for (std::string line; std::getline(lines, line);)
        {
            StoreWarning(database, runId, {"run", line});
        }
        for (const KpiEvidence& kpi : ReadEvidence(database, {runId}))
        {
            if (const double value = kpi.pool.GetPercentile(999).value; value != SamplePool::NEVER)
            {
                setPercentile.With({runId, kpi.kpi, value}).Run();
            }
        }
        JudgeRun(database, runId);
    }
}

} // namespace ns3::mcptt
