// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sim-bottleneck.h"

#include "ns3/mcptt-kpi-evidence.h"
#include "ns3/mcptt-kpi.h"
#include "ns3/mcptt-quantity.h"
#include "ns3/mcptt-results-file.h"
#include "ns3/mcptt-scenario-file.h"

#include <algorithm>

namespace ns3::mcptt::sim
{
namespace
{

constexpr double FULL_PERCENT = 90;
/// A request passes functions several times, so waiting this share of the limit at each is long.
constexpr double LONG_WAIT_SHARE = 0.1;

constexpr const char* PEAK_WAIT = "peak wait (ms)";
constexpr double NOTABLE_WAIT_MS = 1;

constexpr const char* RUNS = R"sql(
WITH chosen AS (SELECT run_id FROM sweep_runs WHERE sweep = ?1 AND point = ?2 AND error IS NULL)
)sql";

// Each query gives a resource and its measures for every run. ?3 is when measuring begins.
constexpr const char* SERVERS = R"sql(
SELECT entity, 100 * max(utilisation), 100 * avg(utilisation), max(mean_wait_ms), total(refused)
FROM chosen JOIN server_load USING (run_id) WHERE time_s > ?3 GROUP BY run_id, entity
)sql";

constexpr const char* CELLS = R"sql(
SELECT 'cell ' || cell || ' ' || link, 100 * max(share), 100 * avg(share) FROM (
    SELECT run_id, time_s, cell, link, iif(link = 'uplink', uplink_share, downlink_share) AS share
    FROM chosen JOIN cell_load USING (run_id), (SELECT 'downlink' AS link UNION SELECT 'uplink'))
WHERE time_s > ?3 GROUP BY run_id, cell, link
)sql";

constexpr const char* LOSSES = R"sql(
SELECT 'loss: ' || cause, total(packets) FROM chosen JOIN losses USING (run_id)
WHERE cause != 'port closed' AND ?3 IS NOT NULL GROUP BY run_id, cause
)sql";

// Users who are not registered or affiliated are the effect of a shortage, and not its cause.
constexpr const char* GAPS = R"sql(
SELECT 'gap: ' || cause, total(end_s - max(start_s, ?3)) FROM chosen JOIN service_gaps USING (run_id)
WHERE end_s > ?3 AND cause NOT IN ('not registered', 'not affiliated') GROUP BY run_id, cause
)sql";

/// The means of each resource's measures.
using Loads = std::map<std::string, std::vector<double>>;

Loads
ReadLoads(const Plan& plan, const Trial& trial, const char* query)
{
    const std::string label = trial.point.GetLabel();
    const sql::Database database = OpenResultsForReading(plan.database);
    sql::Statement runs(database,
                        RUNS + std::string("SELECT count(*), min(scenario), max(measure_from_s) "
                                           "FROM chosen JOIN runs USING (run_id)"));
    runs.With({plan.sweep, label}).Next();
    Setting scenario = ParseToml(runs.Text(1), "a run's scenario");
    const Time warmUp = ReadTime(*scenario.Find("simulation")->Find("warm_up"));

    Loads loads;
    sql::Statement row(database, RUNS + std::string(query));
    for (row.With({plan.sweep, label, std::max(warmUp.GetSeconds(), runs.Real(2))}); row.Next();)
    {
        std::vector<double>& means = loads[row.Text(0)];
        means.resize(row.GetColumnCount() - 1);
        for (size_t i = 0; i < means.size(); ++i)
        {
            means[i] += row.Real(static_cast<int>(i) + 1) / runs.Real(0);
        }
    }
    return loads;
}

/// One kind of resource. A pressure of 1 or more means that there is too little of it.
struct Kind
{
    const char* query;
    std::vector<const char*> measures;
    std::function<double(const std::vector<double>&)> pressure;
};

} // namespace

Bottleneck
FindBottleneck(const Plan& plan, const KpiResult& kpi, const Trial& failing, const Trial* passing)
{
    const double longWaitMs =
        LONG_WAIT_SHARE * (kpi.limitMs > 0 && kpi.kpi != KpiName(Kpi::CLIPPING)
                               ? kpi.limitMs
                               : KpiTargets()[Kpi::MOUTH_TO_EAR].limit.ToDouble(Time::MS));
    std::vector<Kind> kinds{
        {SERVERS,
         {"peak use (%)", "mean use (%)", PEAK_WAIT, "requests refused"},
         [&](const std::vector<double>& m) {
             return std::max({m[0] / FULL_PERCENT, m[2] / longWaitMs, m[3] > 0 ? 1 + m[3] : 0});
         }},
        {CELLS,
         {"peak use (%)", "mean use (%)"},
         // If several are full at times, the one that is full for longest is blamed.
         [](const std::vector<double>& m) {
             return m[0] >= FULL_PERCENT ? 1 + m[1] : m[0] / FULL_PERCENT;
         }},
        {LOSSES, {"packets"}, [](const std::vector<double>& m) { return 1 + m[0]; }},
    };
    if (kpi.kpi == KpiName(Kpi::MOUTH_TO_EAR) || kpi.kpi == VOICE_LOSS)
    {
        std::swap(kinds[0], kinds[1]); // Voice bypasses the SIP queues
    }
    if (const KpiResult* availability = failing.Find(AVAILABILITY);
        availability && !availability->pass)
    {
        kinds.insert(kinds.begin(), {GAPS, {"user-seconds"}, [](const std::vector<double>& m) {
                                         return 1 + m[0];
                                     }});
    }
    Bottleneck found;
    for (const Kind& kind : kinds)
    {
        const Loads loads = ReadLoads(plan, failing, kind.query);
        const auto worst =
            std::max_element(loads.begin(), loads.end(), [&](const auto& a, const auto& b) {
                return kind.pressure(a.second) < kind.pressure(b.second);
            });
        if (worst == loads.end())
        {
            continue;
        }
        const auto& [resource, means] = *worst;
        if (found.resource.empty() && kind.pressure(means) >= 1)
        {
            found.resource = resource;
            found.overloaded = kind.query == SERVERS || kind.query == CELLS;
        }
        std::vector<double> before =
            passing ? ReadLoads(plan, *passing, kind.query)[resource] : means;
        before.resize(means.size());
        for (size_t i = 0; i < means.size(); ++i)
        {
            found.evidence.push_back({resource,
                                      kind.measures[i],
                                      passing ? std::optional(before[i]) : std::nullopt,
                                      means[i]});
        }
    }
    // Where a KPI has little time to spare, a short queue is enough.
    for (const Evidence& e : found.evidence)
    {
        if (found.resource.empty() && e.measure == PEAK_WAIT &&
            e.failing >= e.passing.value_or(e.failing) + NOTABLE_WAIT_MS)
        {
            found.resource = e.resource;
        }
    }
    return found;
}

} // namespace ns3::mcptt::sim
