// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-results-summary.h"

#include "ns3/mcptt-results-file.h"
#include "ns3/mcptt-wording.h"

#include <algorithm>
#include <array>
#include <iomanip>
#include <sstream>
#include <vector>

namespace ns3::mcptt
{
namespace
{

constexpr const char* RUN_AS_JSON = R"sql(
SELECT json_object(
    'run_id', run_id, 'status', status, 'seed', seed, 'run', run, 'simulated_s', simulated_s,
    'wall_s', wall_s, 'module_version', module_version, 'ns3_version', ns3_version,
    'measure_from_s', measure_from_s, 'command_line', command_line,
    'verdict', json((SELECT json_object(
        'pass', json(CASE pass WHEN 1 THEN 'true' WHEN 0 THEN 'false' END), 'text', text)
        FROM verdicts WHERE run_id = ?1)),
    'warnings', json((SELECT json_group_array(json_object(
        'kind', kind, 'text', text, 'assumption', json(iif(assumption, 'true', 'false'))))
        FROM run_warnings WHERE run_id = ?1)),
    'availability', json((SELECT json_object(
        'user_s', user_s, 'served_s', served_s, 'served_share', served_share,
        'required_share', required_share,
        'pass', json(CASE pass WHEN 1 THEN 'true' WHEN 0 THEN 'false' END))
        FROM availability WHERE run_id = ?1)),
    'parameters', json((SELECT json_group_object(key, value) FROM run_parameters
                        WHERE run_id = ?1)),
    'attributes', json((SELECT json_group_array(json_object(
        'object', object, 'objects', objects, 'attribute', attribute, 'value', value,
        'default_value', default_value))
        FROM (SELECT *, count(*) AS objects, min(position) AS first FROM run_attributes
              WHERE run_id = ?1 GROUP BY attribute, value, default_value ORDER BY first))),
    'metrics', json((SELECT json_group_array(json_object('name', name, 'value', value, 'unit', unit))
                     FROM metrics WHERE run_id = ?1)),
    'kpis', json((SELECT json_group_array(json_object(
        'kpi', kpi, 'samples', samples, 'misses', misses,
        'misses_without_value', misses_without_value, 'p50_ms', p50_ms, 'p95_ms', p95_ms,
        'p99_ms', p99_ms, 'p999_ms', p999_ms, 'limit_ms', limit_ms,
        'required_share', required_share,
        'met_share', met_share, 'pass', json(CASE pass WHEN 1 THEN 'true' WHEN 0 THEN 'false' END),
        'apart', json((SELECT json_group_object(reason, requests) FROM kpi_apart
                       WHERE run_id = ?1 AND kpi = k.kpi))))
        FROM kpi_summary k WHERE run_id = ?1)),
    'arrivals', json((SELECT json_object('offered', count(*), 'blocked', count(*) - count(call_id))
                      FROM arrivals WHERE run_id = ?1)),
    'voice_loss', json((SELECT json_object(
        'frames_due', frames_due, 'frames_lost', frames_lost, 'lost_share', lost_share,
        'limit_share', limit_share,
        'pass', json(CASE pass WHEN 1 THEN 'true' WHEN 0 THEN 'false' END))
        FROM voice_loss WHERE run_id = ?1)))
FROM runs WHERE run_id = ?1
)sql";

constexpr int64_t MOST_WARNINGS = 20;

using TableRow = std::array<std::string, 11>;

std::string
Fixed(double number, int decimals)
{
    std::ostringstream text;
    text << std::fixed << std::setprecision(decimals) << number;
    return text.str();
}

/// With no more digits than it has.
std::string
Plain(double number)
{
    std::ostringstream text;
    text << std::setprecision(9) << number;
    return text.str();
}

void
PrintHeading(const sql::Database& database, int64_t runId, std::ostream& out)
{
    sql::Statement run(database,
                       "SELECT status, seed, run, simulated_s, wall_s, measure_from_s FROM runs "
                       "WHERE run_id = ?");
    run.With({runId}).Next();
    out << "Run " << runId << ": " << run.Text(0) << ", seed " << run.Text(1) << ", run number "
        << run.Text(2);
    if (!run.IsNull(3))
    {
        out << ", " << Plain(run.Real(3)) << " s simulated in " << Fixed(run.Real(4), 1) << " s";
    }
    if (run.Real(5) > 0)
    {
        out << ", measured from " << Plain(run.Real(5)) << " s";
    }
    out << '\n';
    sql::Statement parameters(database, "SELECT key, value FROM run_parameters WHERE run_id = ?");
    for (parameters.With({runId}); parameters.Next();)
    {
        out << "  " << parameters.Text(0) << " = " << parameters.Text(1) << '\n';
    }
}

const char*
ResultOf(bool pass, double requiredShare)
{
    return requiredShare == 0 ? "off" : pass ? "pass" : "FAIL";
}

TableRow
FormatKpi(const sql::Statement& kpi)
{
    const int64_t samples = kpi.Integer(1);
    const auto percentile = [&](int column) {
        return samples == 0 ? "-" : kpi.IsNull(column) ? "never" : Fixed(kpi.Real(column), 1);
    };
    TableRow row{kpi.Text(0),
                 kpi.Text(1),
                 kpi.Text(2),
                 percentile(3),
                 percentile(4),
                 percentile(5),
                 percentile(9),
                 Plain(kpi.Real(6)),
                 Plain(100 * kpi.Real(7)) + " %",
                 "-",
                 "-"};
    if (samples > 0)
    {
        // Rounded down, so that a share that fails never looks as if it passed.
        const int64_t permille = 1000 * (samples - kpi.Integer(2)) / samples;
        row[9] = Fixed(static_cast<double>(permille) / 10, 1) + " %";
        row[10] = ResultOf(kpi.Integer(8) != 0, kpi.Real(7));
    }
    return row;
}

void
PrintTable(const std::vector<TableRow>& rows, std::ostream& out)
{
    std::array<int, std::tuple_size_v<TableRow>> widths{};
    for (const TableRow& row : rows)
    {
        for (size_t i = 0; i < row.size(); ++i)
        {
            widths[i] = std::max(widths[i], static_cast<int>(row[i].size()));
        }
    }
    for (const TableRow& row : rows)
    {
        out << std::left << std::setw(widths[0]) << row[0] << std::right;
        for (size_t i = 1; i < row.size(); ++i)
        {
            out << std::setw(widths[i] + 2) << row[i];
        }
        out << '\n';
    }
}

void
PrintFootnotes(const sql::Database& database, int64_t runId, std::ostream& out)
{
    sql::Statement outcomes(
        database,
        "SELECT group_concat(attempts || ' ' || outcome, ', ') FROM (SELECT "
        "outcome, count(*) AS attempts FROM calls WHERE run_id = ? GROUP BY 1)");
    outcomes.With({runId}).Next();
    out << "Call attempts: " << (outcomes.IsNull(0) ? "none" : outcomes.Text(0)) << '\n';

    sql::Statement arrivals(database,
                            "SELECT count(*), sum(blocked) FROM arrivals WHERE run_id = ?");
    if (arrivals.With({runId}).Next() && arrivals.Integer(0) > 0)
    {
        out << "Generated calls: " << arrivals.Text(0) << " offered, " << arrivals.Text(1)
            << " of them blocked because every caller was busy\n";
    }

    sql::Statement apart(
        database,
        "SELECT group_concat(requests || ' ' || reason, ', ') FROM (SELECT reason, "
        "sum(requests) AS requests FROM kpi_apart WHERE run_id = ? GROUP BY 1)");
    apart.With({runId}).Next();
    out << "Requests reported apart: " << (apart.IsNull(0) ? "none" : apart.Text(0)) << '\n';

    sql::Statement voice(
        database,
        "SELECT lost_share, frames_lost, frames_due, limit_share, pass FROM voice_loss "
        "WHERE run_id = ? AND frames_due > 0");
    if (voice.With({runId}).Next())
    {
        out << "Voice lost: " << Fixed(100 * voice.Real(0), 2) << " % (" << voice.Text(1) << " of "
            << voice.Text(2) << " frames), limit " << Plain(100 * voice.Real(3))
            << " %: " << ResultOf(voice.Integer(4) != 0, 1 - voice.Real(3)) << '\n';
    }

    sql::Statement losses(
        database,
        "SELECT group_concat(packets || ' ' || cause, ', ') FROM (SELECT cause, sum(packets) AS "
        "packets "
        "FROM losses WHERE run_id = ? AND cause != 'port closed' GROUP BY 1 ORDER BY 2 DESC, 1)");
    if (losses.With({runId}).Next() && !losses.IsNull(0))
    {
        out << "Packets lost: " << losses.Text(0) << '\n';
    }

    sql::Statement overlaps(database,
                            "SELECT count(*), total(duration_ms) / 1000 FROM floor_overlaps "
                            "WHERE run_id = ? AND group_name IS NOT NULL");
    if (overlaps.With({runId}).Next() && overlaps.Integer(0) > 0)
    {
        out << "Two users held a group's floor: " << overlaps.Text(0) << " times, "
            << Fixed(overlaps.Real(1), 2) << " s in all\n";
    }
}

void
PrintAvailability(const sql::Database& database, int64_t runId, std::ostream& out)
{
    sql::Statement all(database,
                       "SELECT served_share, required_share, pass FROM availability "
                       "WHERE run_id = ? AND user_s > 0");
    if (!all.With({runId}).Next())
    {
        return;
    }
    out << "Availability: " << FormatPercent(all.Real(0)) << " % of the users' time, required "
        << Plain(100 * all.Real(1)) << " %: " << ResultOf(all.Integer(2) != 0, all.Real(1)) << '\n';
    sql::Statement gaps(
        database,
        "SELECT cause, count(DISTINCT user), max(end_s - max(start_s, measure_from_s)) "
        "FROM service_gaps JOIN runs USING (run_id) "
        "WHERE run_id = ? AND end_s > measure_from_s GROUP BY 1 ORDER BY 2 DESC, 1");
    for (gaps.With({runId}); gaps.Next();)
    {
        out << "  " << gaps.Text(0) << ": " << gaps.Text(1)
            << (gaps.Integer(1) == 1 ? " user" : " users") << ", for up to "
            << Fixed(gaps.Real(2), 2) << " s\n";
    }
}

void
PrintMetrics(const sql::Database& database, int64_t runId, std::ostream& out)
{
    sql::Statement metric(database, "SELECT name, value, unit FROM metrics WHERE run_id = ?");
    metric.With({runId});
    for (const char* heading = "Metrics:\n"; metric.Next(); heading = "")
    {
        const std::string unit = metric.Text(2).empty() ? "" : " " + metric.Text(2);
        out << heading << "  " << metric.Text(0) << ": "
            << (metric.IsNull(1) ? "no value" : Plain(metric.Real(1)) + unit) << '\n';
    }
}

void
PrintVerdict(const sql::Database& database, int64_t runId, std::ostream& out)
{
    sql::Statement warnings(database,
                            "SELECT text FROM run_warnings WHERE run_id = ? AND NOT assumption");
    int64_t count = 0;
    for (warnings.With({runId}); warnings.Next();)
    {
        out << (++count <= MOST_WARNINGS ? "Warning: " + warnings.Text(0) + '\n' : "");
    }
    if (count > MOST_WARNINGS)
    {
        out << "The view run_warnings has " << count - MOST_WARNINGS << " more warnings.\n";
    }
    sql::Statement verdict(database, "SELECT pass, text FROM verdicts WHERE run_id = ?");
    verdict.With({runId}).Next();
    out << "\nVerdict: "
        << (verdict.IsNull(0)         ? "none"
            : verdict.Integer(0) != 0 ? "pass"
                                      : "FAIL")
        << '\n';
    std::istringstream lines(verdict.Text(1));
    for (std::string line; std::getline(lines, line);)
    {
        out << "  " << line << '\n';
    }
}

void
PrintRun(const sql::Database& database, int64_t runId, std::ostream& out)
{
    PrintHeading(database, runId, out);
    std::vector<TableRow> rows{{"KPI",
                                "samples",
                                "misses",
                                "p50 ms",
                                "p95 ms",
                                "p99 ms",
                                "p99.9 ms",
                                "limit ms",
                                "required",
                                "met",
                                "result"}};
    sql::Statement kpis(database,
                        "SELECT kpi, samples, misses, p50_ms, p95_ms, p99_ms, limit_ms, "
                        "required_share, pass, p999_ms FROM kpi_summary "
                        "WHERE run_id = ? AND samples IS NOT NULL");
    for (kpis.With({runId}); kpis.Next();)
    {
        rows.push_back(FormatKpi(kpis));
    }
    if (rows.size() == 1)
    {
        out << "This run is unfinished, so it has no KPIs.\n";
        return;
    }
    out << '\n';
    PrintTable(rows, out);
    out << '\n';
    PrintFootnotes(database, runId, out);
    PrintAvailability(database, runId, out);
    PrintMetrics(database, runId, out);
    PrintVerdict(database, runId, out);
}

std::string
Summarise(const std::string& path, SummaryFormat format, std::optional<int64_t> runId)
{
    const sql::Database database = OpenResultsUpToDate(path);
    const int64_t last = FindRun(database, runId);
    sql::Statement runs(database,
                        "SELECT run_id FROM runs WHERE run_id BETWEEN ? AND ? ORDER BY 1");
    runs.With({runId.value_or(0), last});
    std::ostringstream out;
    if (format == SummaryFormat::JSON)
    {
        out << "{\"runs\":[";
        for (const char* separator = ""; runs.Next(); separator = ",\n")
        {
            sql::Statement json(database, RUN_AS_JSON);
            json.With({runs.Integer(0)}).Next();
            out << separator << json.Text(0);
        }
        out << "]}\n";
        return out.str();
    }
    for (const char* separator = ""; runs.Next(); separator = "\n")
    {
        PrintRun(database, runs.Integer(0), out << separator);
    }
    return out.str();
}

} // namespace

void
PrintSummary(const std::string& path,
             std::ostream& out,
             SummaryFormat format,
             std::optional<int64_t> runId)
{
    out << Summarise(path, format, runId); // The database is free again before a pager can block
}

} // namespace ns3::mcptt
