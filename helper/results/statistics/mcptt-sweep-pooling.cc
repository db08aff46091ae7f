// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sweep-pooling.h"

#include "ns3/mcptt-kpi-evidence.h"

#include "ns3/log.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttSweepPooling");

namespace
{

constexpr std::array PERMILLES{500, 950, 990, 999};
constexpr std::array CERTAINTIES{"pass", "fail", "unsure"};

// The sum of the run_ids changes when runs are replaced, even if their number stays the same.
constexpr const char* STALE_POINTS = R"sql(
SELECT sweep, point, count(*), sum(run_id) FROM sweep_runs JOIN runs USING (run_id)
WHERE status = 'complete' GROUP BY sweep, point
EXCEPT SELECT sweep, point, runs, run_id_sum FROM pooled_points
)sql";

constexpr const char* RUNS_OF_POINT = R"sql(
SELECT run_id FROM sweep_runs JOIN runs USING (run_id)
WHERE status = 'complete' AND sweep = ? AND point = ? ORDER BY replication
)sql";

struct Point
{
    std::string sweep;
    std::string label;
    int64_t runs;
    int64_t runIdSum;
};

sql::Value
NumberIf(bool known, double number)
{
    return known && number != SamplePool::NEVER ? sql::Value(number) : std::nullopt;
}

void
Store(const sql::Database& database, const Point& point, int position, const KpiEvidence& kpi)
{
    // One run cannot show how runs differ, as they do in where the users stand.
    const bool replicated = kpi.pool.CountRuns() > 1;
    const KpiEvidence::Figures figures = kpi.Weigh();
    const bool isExact = kpi.requiredShare == 0 || (kpi.requiredShare == 1 && !figures.pass);
    sql::Statement add(database,
                       "INSERT INTO pooled_kpis VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, "
                       "?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)");
    const std::initializer_list<sql::Value> shares{
        point.sweep,
        point.label,
        position,
        kpi.kpi,
        kpi.pool.CountRuns(),
        std::llround(figures.samples),
        std::llround(figures.misses),
        figures.independentSamples,
        kpi.limitMs,
        kpi.requiredShare,
        figures.metShare,
        NumberIf(replicated, figures.interval.low),
        NumberIf(replicated, figures.interval.high),
        figures.pass,
        CERTAINTIES.at(replicated || isExact ? figures.certainty : KpiEvidence::UNSURE)};
    add.With(shares);
    auto column = static_cast<int>(shares.size());
    for (size_t i = 0; kpi.limitMs && i < PERMILLES.size(); ++i)
    {
        const auto [value, interval] = kpi.pool.GetPercentile(PERMILLES[i]);
        add.Bind(++column, NumberIf(true, value));
        add.Bind(++column, NumberIf(replicated, interval.low));
        add.Bind(++column, NumberIf(replicated, interval.high));
    }
    add.Run();
}

/// Each run gives a metric one value at most. Metrics of one name but different units stay apart.
void
StoreMetrics(const sql::Database& database, const Point& point, const std::vector<int64_t>& runIds)
{
    struct Metric
    {
        size_t position; ///< In the order in which the runs first name them
        std::vector<double> values = {};
    };

    std::map<std::pair<std::string, std::string>, Metric> metrics;
    sql::Statement row(database,
                       "SELECT name, unit, value FROM metrics WHERE run_id = ? ORDER BY position");
    for (const int64_t runId : runIds)
    {
        for (row.With({runId}); row.Next();)
        {
            const Metric unseen{metrics.size() + 1};
            Metric& metric = metrics.try_emplace({row.Text(0), row.Text(1)}, unseen).first->second;
            if (!row.IsNull(2))
            {
                metric.values.push_back(row.Real(2));
            }
        }
    }
    for (const auto& [key, metric] : metrics)
    {
        const std::vector<double>& values = metric.values;
        sql::Statement add(database,
                           "INSERT INTO pooled_metrics VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)");
        add.With({point.sweep, point.label, metric.position, key.first, key.second, values.size()});
        if (!values.empty())
        {
            const auto [mean, interval] = EstimateMean(values);
            add.Bind(7, mean);
            add.Bind(8, interval ? sql::Value(interval->low) : std::nullopt);
            add.Bind(9, interval ? sql::Value(interval->high) : std::nullopt);
            add.Bind(10, *std::min_element(values.begin(), values.end()));
            add.Bind(11, *std::max_element(values.begin(), values.end()));
        }
        add.Run();
    }
}

void
Pool(const sql::Database& database, const Point& point)
{
    std::vector<int64_t> runIds;
    sql::Statement runs(database, RUNS_OF_POINT);
    for (runs.With({point.sweep, point.label}); runs.Next();)
    {
        runIds.push_back(runs.Integer(0));
    }
    NS_LOG_INFO("pooling " << runIds.size() << " runs of " << point.label);
    for (const std::string table : {"pooled_kpis", "pooled_metrics"})
    {
        sql::Statement(database, "DELETE FROM " + table + " WHERE sweep = ? AND point = ?")
            .With({point.sweep, point.label})
            .Run();
    }
    StoreMetrics(database, point, runIds);
    int position = 0;
    for (const KpiEvidence& kpi : ReadEvidence(database, runIds))
    {
        Store(database, point, position++, kpi);
    }
    sql::Statement(database, "INSERT OR REPLACE INTO pooled_points VALUES (?, ?, ?, ?)")
        .With({point.sweep, point.label, point.runs, point.runIdSum})
        .Run();
}

} // namespace

bool
HasStalePoints(const sql::Database& database)
{
    return sql::Statement(database, STALE_POINTS).Next();
}

void
PoolStalePoints(const sql::Database& database)
{
    std::vector<Point> points;
    for (sql::Statement stale(database, STALE_POINTS); stale.Next();)
    {
        points.push_back({stale.Text(0), stale.Text(1), stale.Integer(2), stale.Integer(3)});
    }
    for (const Point& point : points)
    {
        Pool(database, point);
    }
}

} // namespace ns3::mcptt
