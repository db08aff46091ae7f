// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sim-points.h"

#include "ns3/mcptt-results-file.h"
#include "ns3/mcptt-wording.h"

#include <iomanip>
#include <map>
#include <sstream>

namespace ns3::mcptt::sim
{
namespace
{

constexpr const char* POINT_AS_JSON = R"sql(
SELECT json_object(
    'point', ?2, 'values', json_group_object(key, value), 'runs', runs, 'failed_runs', failed_runs,
    'passing_runs', passing_runs, 'verdict', verdict, 'untested', untested,
    'unmeasured', unmeasured,
    'pass', json(CASE pass WHEN 1 THEN 'true' WHEN 0 THEN 'false' END),
    'measure_from_s', (SELECT max(measure_from_s) FROM sweep_runs JOIN runs USING (run_id)
                       WHERE sweep = ?1 AND point = ?2),
    'warnings', json((SELECT json_group_array(json_object(
        'kind', kind, 'text', text, 'assumption', json(iif(assumption, 'true', 'false')),
        'runs', runs)) FROM temp.warnings WHERE point = ?2)),
    'metrics', json((SELECT json_group_array(json_object(
        'name', name, 'unit', unit, 'runs', runs, 'runs_without_value', runs_without_value,
        'mean', mean, 'low', low, 'high', high, 'minimum', minimum, 'maximum', maximum))
        FROM sweep_metrics WHERE sweep = ?1 AND point = ?2)),
    'kpis', json((SELECT json_group_array(json_object(
        'kpi', kpi, 'runs', runs, 'samples', samples, 'misses', misses, 'limit_ms', limit_ms,
        'required_share', required_share, 'met_share', met_share, 'met_low', met_low,
        'met_high', met_high, 'p50_ms', p50_ms, 'p50_low_ms', p50_low_ms,
        'p50_high_ms', p50_high_ms, 'p95_ms', p95_ms, 'p95_low_ms', p95_low_ms,
        'p95_high_ms', p95_high_ms, 'p99_ms', p99_ms, 'p99_low_ms', p99_low_ms,
        'p99_high_ms', p99_high_ms, 'p999_ms', p999_ms, 'p999_low_ms', p999_low_ms,
        'p999_high_ms', p999_high_ms, 'independent_samples', independent_samples,
        'pass', json(iif(pass, 'true', 'false')), 'verdict', verdict))
        FROM temp.kpis WHERE point = ?2)))
FROM sweep_points JOIN temp.outcomes USING (sweep, point) WHERE sweep = ?1 AND point = ?2
)sql";

constexpr const char* ROWS = R"sql(
SELECT kpi, samples, CASE WHEN limit_ms IS NULL THEN '-' WHEN p95_ms IS NULL THEN 'never'
           ELSE printf('%.1f', p95_ms) END,
       iif(p95_low_ms IS NULL, '', printf('(%.1f %s)', p95_low_ms,
           iif(p95_high_ms IS NULL, 'or more', printf('to %.1f', p95_high_ms)))),
       printf('%g %%', 100 * required_share), met_share, met_low, met_high,
       iif(required_share = 0, 'off',
           iif(pass, 'pass', 'FAIL') || iif(verdict = 'unsure', ' (unsure)', ''))
FROM temp.kpis WHERE point = ?
)sql";

constexpr const char* METRICS = R"sql(
SELECT name || ': ' || iif(runs = 0, 'no value', printf('mean %.6g', mean)
           || iif(unit = '', '', ' ' || unit)
           || iif(low IS NULL, '', printf(' (%.6g to %.6g)', low, high))
           || iif(runs_without_value = 0, '',
                  printf(', from only %d of %d runs', runs, runs + runs_without_value)))
FROM sweep_metrics WHERE sweep = ? AND point = ? ORDER BY position
)sql";

constexpr const char* HEADING = R"sql(
SELECT sum(error IS NULL), count(error), printf('%g', max(measure_from_s)), passing_runs,
       CASE pass WHEN 1 THEN 'pass' WHEN 0 THEN 'FAIL' ELSE 'none' END
           || iif(verdict = 'unsure' AND pass IS NOT NULL, ' (unsure)', ''),
       untested, unmeasured
FROM sweep_runs JOIN runs USING (run_id) JOIN temp.outcomes USING (sweep, point)
WHERE sweep = ? AND point = ?
)sql";

// The runs of a point word a warning differently, so one of them speaks for each kind.
constexpr const char* WARNINGS = R"sql(
CREATE TEMP TABLE warnings AS
SELECT point, kind, text, assumption, count(DISTINCT run_id) AS runs, min(replication)
FROM sweep_runs JOIN run_warnings USING (run_id) WHERE sweep = ?
GROUP BY point, kind, iif(kind IN ('scenario', 'ideal-radio'), text, '') ORDER BY assumption
)sql";

/// Gathers the rows of all points at once.
sql::Database
OpenWithKpis(const Plan& plan)
{
    sql::Database database = OpenResultsForWriting(plan.database);
    sql::Statement(database, "CREATE TEMP TABLE kpis AS SELECT * FROM sweep_kpis WHERE sweep = ?")
        .With({plan.sweep})
        .Run();
    sql::Statement(database,
                   "CREATE TEMP TABLE outcomes AS SELECT * FROM sweep_verdicts WHERE sweep = ?")
        .With({plan.sweep})
        .Run();
    sql::Statement(database, WARNINGS).With({plan.sweep}).Run();
    return database;
}

void
PrintRow(const std::vector<std::string>& cells, std::ostream& out)
{
    out << "  " << std::left << std::setw(18) << cells[0] << std::right << std::setw(9) << cells[1]
        << std::setw(9) << cells[2] << ' ' << std::left << std::setw(19) << cells[3] << std::right
        << std::setw(8) << cells[4] << std::setw(8) << cells[5] << ' ' << std::left << std::setw(19)
        << cells[6] << cells[7] << '\n';
}

} // namespace

void
PrintPoints(const Plan& plan, const std::vector<Point>& points, std::ostream& out)
{
    std::ostringstream text; // The database is free again before a pager can block
    {
        const sql::Database database = OpenWithKpis(plan);
        sql::Statement runs(database, HEADING);
        sql::Statement rows(database, ROWS);
        sql::Statement metrics(database, METRICS);
        text << "Sweep " << plan.sweep
             << ": the samples of all runs together, with 95 % confidence intervals\n\n";
        PrintRow({"KPI", "samples", "p95 ms", "", "required", "met %", "", "result"}, text);
        for (const Point& point : points)
        {
            runs.With({plan.sweep, point.GetLabel()}).Next();
            text << point.GetLabel() << " (runs: " << runs.Integer(0)
                 << (runs.Integer(1) > 0 ? ", failed: " + runs.Text(1) : "")
                 << (runs.Real(2) > 0 ? ", measured from " + runs.Text(2) + " s" : "") << ")\n";
            bool any = false;
            for (rows.With({point.GetLabel()}); rows.Next(); any = true)
            {
                const std::string interval =
                    "(" + FormatPercent(rows.Real(6)) + " to " + FormatPercent(rows.Real(7)) + ")";
                PrintRow({rows.Text(0),
                          rows.Text(1),
                          rows.Text(2),
                          rows.Text(3),
                          rows.Text(4),
                          FormatPercent(rows.Real(5)),
                          rows.IsNull(6) ? "" : interval,
                          rows.Text(8)},
                         text);
            }
            text << (any ? "" : "  no samples\n");
            for (metrics.With({plan.sweep, point.GetLabel()}); metrics.Next();)
            {
                text << "  Metric " << metrics.Text(0) << '\n';
            }
            text << "  Verdict: " << runs.Text(4) << "; " << runs.Text(3) << " of " << runs.Text(0)
                 << " runs pass on their own\n";
            if (!runs.IsNull(5))
            {
                text << "  Not tested, for want of samples: " << runs.Text(5) << '\n';
            }
            if (!runs.IsNull(6))
            {
                text << "  " << DescribeUnmeasured(runs.Text(6)) << '\n';
            }
        }
    }
    out << text.str();
}

/// Says once what holds for all the points, and otherwise for which it holds.
void
PrintCircumstances(const Plan& plan, const std::vector<Point>& points, std::ostream& out)
{
    struct Remark
    {
        std::string text;
        std::vector<std::string> points; ///< Where it has this text
        std::vector<std::string> alike;  ///< Where it has another
    };

    const sql::Database database = OpenWithKpis(plan);
    std::map<std::string, Remark> remarks;
    sql::Statement rows(database,
                        "SELECT assumption || kind || iif(kind = 'ideal-radio', text, ''), "
                        "iif(assumption, 'This rests on ', 'Warning: ') || text "
                        "FROM temp.warnings WHERE point = ? GROUP BY 1");
    for (const Point& point : points)
    {
        for (rows.With({point.GetLabel()}); rows.Next();)
        {
            Remark& remark =
                remarks.try_emplace(rows.Text(0), Remark{rows.Text(1), {}, {}}).first->second;
            (remark.text == rows.Text(1) ? remark.points : remark.alike)
                .push_back(point.GetLabel());
        }
    }
    out << (remarks.empty() ? "" : "\n");
    for (const auto& [kind, remark] : remarks)
    {
        out << remark.text;
        if (remark.points.size() < points.size())
        {
            out << " (at " << ListSome(remark.points)
                << (remark.alike.empty() ? "" : "; with other figures at " + ListSome(remark.alike))
                << ")";
        }
        out << '\n';
    }
}

std::string
DescribeUnmeasured(const std::string& kpis)
{
    return "There were misses in " + kpis +
           " before measuring began, and no samples after that. Set simulation.measure_from to 0s, "
           "or let calls end and begin during the run.";
}

std::string
PointsAsJson(const Plan& plan, const std::vector<Point>& points)
{
    const sql::Database database = OpenWithKpis(plan);
    sql::Statement query(database, POINT_AS_JSON);
    std::string json;
    for (const Point& point : points)
    {
        query.With({plan.sweep, point.GetLabel()}).Next();
        json += (json.empty() ? "" : ",\n") + query.Text(0);
    }
    return "[" + json + "]";
}

} // namespace ns3::mcptt::sim
