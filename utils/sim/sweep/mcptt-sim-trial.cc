// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sim-trial.h"

#include "ns3/mcptt-kpi-evidence.h"
#include "ns3/mcptt-results-file.h"
#include "ns3/mcptt-sim-batch.h"

#include <algorithm>
#include <filesystem>

namespace ns3::mcptt::sim
{
namespace
{

constexpr const char* KPIS = R"sql(
SELECT kpi, samples, independent_samples, limit_ms, p50_ms, required_share, met_share, met_low,
       met_high, pass, verdict
FROM sweep_kpis WHERE sweep = ? AND point = ?
)sql";

constexpr const char* ASSUMPTIONS = R"sql(
SELECT text, min(replication) FROM sweep_runs JOIN run_warnings USING (run_id)
WHERE sweep = ? AND point = ? AND assumption GROUP BY kind, iif(kind = 'ideal-radio', text, '')
)sql";

constexpr const char* SLOW_TO_REGISTER = R"sql(
SELECT 1 FROM sweep_runs JOIN runs USING (run_id) JOIN run_warnings USING (run_id)
    JOIN service_gaps USING (run_id)
WHERE sweep = ? AND point = ? AND kind = 'registration' AND end_s < simulated_s
    AND cause IN ('not registered', 'not affiliated') LIMIT 1
)sql";

} // namespace

bool
KpiResult::IsThin(double growth) const
{
    return !CouldShow(required, growth * independentSamples);
}

Trial::Trial(const Plan& plan, Point point)
    : point(std::move(point)),
      runs(CountReplications(plan, this->point)),
      failedRuns(CountFailed(plan, this->point))
{
    const std::string label = this->point.GetLabel();
    const sql::Database database = OpenResultsForReading(plan.database);
    sql::Statement row(database, KPIS);
    for (row.With({plan.sweep, label}); row.Next();)
    {
        kpis.push_back(
            {row.Text(0),
             row.Integer(1),
             row.Real(2),
             row.Real(3),
             row.IsNull(4) ? std::nullopt : std::optional(row.Real(4)),
             row.Real(5),
             row.Real(6),
             row.IsNull(7) ? std::nullopt : std::optional(std::pair(row.Real(7), row.Real(8))),
             row.Integer(9) != 0,
             row.Text(10)});
    }
    sql::Statement warnings(database,
                            "SELECT min(warnings) FROM sweep_runs WHERE sweep = ? AND point = ?");
    warnings.With({plan.sweep, label}).Next();
    warning = warnings.Text(0).substr(0, warnings.Text(0).find('\n'));
    slowToRegister = sql::Statement(database, SLOW_TO_REGISTER).With({plan.sweep, label}).Next();
    sql::Statement gaps(
        database,
        "SELECT untested, unmeasured FROM sweep_verdicts WHERE sweep = ? AND point = ?");
    if (gaps.With({plan.sweep, label}).Next())
    {
        untested = gaps.Text(0);
        unmeasured = gaps.Text(1);
    }
    sql::Statement assumed(database, ASSUMPTIONS);
    for (assumed.With({plan.sweep, label}); assumed.Next();)
    {
        assumptions.push_back(assumed.Text(0));
    }
}

const std::string&
Trial::GetValue() const
{
    return point.values.front().second;
}

bool
Trial::Passes() const
{
    return failedRuns == 0 && GetFailures().empty();
}

bool
Trial::SurelyPasses(const std::string& deciding) const
{
    const auto settled = [&](const KpiResult& k) {
        return k.verdict == "pass" || (k.IsThin() && k.kpi != deciding);
    };
    const auto shown = [](const KpiResult& k) {
        return k.verdict == "pass" && k.required > 0 && k.kpi != AVAILABILITY;
    };
    const bool onlyAvailability = deciding == AVAILABILITY && Find(deciding);
    return Passes() && unmeasured.empty() && std::all_of(kpis.begin(), kpis.end(), settled) &&
           (onlyAvailability || std::any_of(kpis.begin(), kpis.end(), shown));
}

bool
Trial::SurelyFails() const
{
    return std::any_of(kpis.begin(), kpis.end(), [](const KpiResult& k) {
        return k.verdict == "fail";
    });
}

bool
Trial::CouldGrowSure(int64_t mostRuns) const
{
    const double growth = static_cast<double>(mostRuns) / static_cast<double>(runs);
    return std::any_of(kpis.begin(), kpis.end(), [&](const KpiResult& k) {
        return k.verdict == "unsure" && !k.IsThin(growth);
    });
}

bool
Trial::HasTraffic() const
{
    return kpis.size() > (Find(AVAILABILITY) ? 1 : 0);
}

const KpiResult*
Trial::Find(const std::string& kpi) const
{
    const auto found =
        std::find_if(kpis.begin(), kpis.end(), [&](const KpiResult& k) { return k.kpi == kpi; });
    return found == kpis.end() ? nullptr : &*found;
}

std::vector<KpiResult>
Trial::GetFailures() const
{
    std::vector<KpiResult> failures;
    std::copy_if(kpis.begin(), kpis.end(), std::back_inserter(failures), [](const KpiResult& k) {
        return !k.pass;
    });
    std::stable_sort(failures.begin(), failures.end(), [](const KpiResult& a, const KpiResult& b) {
        return (1 - a.met) * (1 - b.required) > (1 - b.met) * (1 - a.required);
    });
    return failures;
}

int64_t
CountReplications(const Plan& plan, const Point& point)
{
    std::error_code error;
    if (std::filesystem::file_size(plan.database, error) == 0 || error)
    {
        return 0;
    }
    return sql::QueryInteger(
               OpenResultsForReading(plan.database),
               "SELECT max(replication) FROM sweep_runs WHERE sweep = ? AND point = ?",
               {plan.sweep, point.GetLabel()})
        .value_or(0);
}

} // namespace ns3::mcptt::sim
