// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-kpi-evidence.h"

#include <algorithm>

namespace ns3::mcptt
{
namespace
{

/// No number of samples can prove a share of 100 %, so proving this share has to do.
constexpr double SHARE_FOR_ALL = 0.95;
/// Keeps a share that equals the required one from failing through rounding.
constexpr double ROUNDING = 1e-12;

constexpr const char* TARGETS =
    "SELECT kpi, limit_ms, required_share FROM kpi_results WHERE run_id = ? ORDER BY position";

constexpr const char* DELAYS = R"sql(
SELECT kpi, CAST(time_s AS INTEGER), value_ms FROM kpi_samples WHERE run_id = ?1 AND time_s >= ?2
)sql";

// Each row of the next two queries is an occasion, its samples and its misses.
constexpr const char* FRAMES = R"sql(
SELECT CAST(time_s AS INTEGER), frames_due, frames_lost FROM (
    SELECT run_id, time_s, frames_due, frames_due - frames_played AS frames_lost FROM receptions
    UNION ALL SELECT run_id, time_s, frames_lost, frames_lost FROM unspoken)
WHERE run_id = ?1 AND time_s >= (SELECT max(?2, measure_from_s) FROM runs WHERE run_id = ?1)
)sql";

// A user without coverage usually lacks it for the whole run, so each user is one occasion.
constexpr const char* SERVICE = R"sql(
SELECT user, measured, unserved FROM stored_service_times WHERE run_id = ?1 AND ?2 IS NOT NULL
)sql";

double
ShareToShow(double requiredShare)
{
    return requiredShare == 1 ? SHARE_FOR_ALL : requiredShare;
}

} // namespace

bool
CouldShow(double requiredShare, double independentSamples)
{
    return HighestProvableShare(independentSamples) >= ShareToShow(requiredShare);
}

KpiEvidence::Figures
KpiEvidence::Weigh() const
{
    const std::vector<Occasion> occasions = pool.GetOccasions(limitMs.value_or(SamplePool::NEVER));
    Figures figures;
    for (const Occasion& occasion : occasions)
    {
        figures.samples += occasion.samples;
        figures.misses += occasion.misses;
    }
    figures.independentSamples = CountIndependent(occasions);
    figures.metShare = (figures.samples - figures.misses) / figures.samples;
    figures.interval = ShareInterval(occasions);
    figures.pass = figures.metShare >= requiredShare - ROUNDING;
    if (figures.pass && figures.interval.low >= ShareToShow(requiredShare))
    {
        figures.certainty = PASS;
    }
    else if (!figures.pass && (requiredShare == 1 || figures.interval.high < requiredShare))
    {
        figures.certainty = FAIL;
    }
    return figures;
}

std::vector<KpiEvidence>
ReadEvidence(const sql::Database& database, const std::vector<int64_t>& runIds, double fromSeconds)
{
    std::vector<KpiEvidence> kpis;
    const auto find = [&](const std::string& name) {
        return std::find_if(kpis.begin(), kpis.end(), [&](auto& kpi) { return kpi.kpi == name; });
    };
    sql::Statement targets(database, TARGETS);
    sql::Statement delays(database, DELAYS);
    sql::Statement frames(database, FRAMES);
    sql::Statement service(database, SERVICE);
    for (const int64_t runId : runIds)
    {
        for (targets.With({runId}); targets.Next();)
        {
            if (find(targets.Text(0)) == kpis.end())
            {
                const auto limit =
                    targets.IsNull(1) ? std::nullopt : std::optional(targets.Real(1));
                kpis.push_back({targets.Text(0), limit, targets.Real(2)});
            }
        }
        for (delays.With({runId, fromSeconds}); delays.Next();)
        {
            if (const auto kpi = find(delays.Text(0)); kpi != kpis.end())
            {
                kpi->pool.Add(delays.Integer(1),
                              delays.IsNull(2) ? SamplePool::NEVER : delays.Real(2));
            }
        }
        for (const auto& [name, rows] : {std::pair(VOICE_LOSS, &frames), {AVAILABILITY, &service}})
        {
            const auto kpi = find(name);
            for (rows->With({runId, fromSeconds}); kpi != kpis.end() && rows->Next();)
            {
                kpi->pool.Add(rows->Integer(0), 0, rows->Real(1) - rows->Real(2));
                kpi->pool.Add(rows->Integer(0), SamplePool::NEVER, rows->Real(2));
            }
        }
        for (KpiEvidence& kpi : kpis)
        {
            kpi.pool.EndRun();
        }
    }
    const auto isEmpty = [](const KpiEvidence& kpi) { return kpi.pool.CountRuns() == 0; };
    kpis.erase(std::remove_if(kpis.begin(), kpis.end(), isEmpty), kpis.end());
    return kpis;
}

} // namespace ns3::mcptt
