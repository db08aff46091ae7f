// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIM_TRIAL_H
#define MCPTT_SIM_TRIAL_H

#include "ns3/mcptt-sim-plan.h"

namespace ns3::mcptt::sim
{

/// A row of `sweep_kpis`.
struct KpiResult
{
    /// Whether its samples are too few to pass beyond doubt even without a miss. With `growth`,
    /// whether so many times as many would be.
    bool IsThin(double growth = 1) const;

    std::string kpi;
    int64_t samples;
    double independentSamples;
    double limitMs; ///< 0 for lost voice and availability
    std::optional<double> medianMs;
    double required;
    double met;
    std::optional<std::pair<double, double>> interval;
    bool pass;
    std::string verdict;
};

/// What the replications of one value of `size` have shown.
struct Trial
{
    Trial(const Plan& plan, Point point);

    const std::string& GetValue() const;
    /// Judges by the shares of all runs together. A KPI without samples does not fail the trial,
    /// but a run that failed does.
    bool Passes() const;
    /// This leaves out KPIs with too few samples, apart from the one that is known to decide.
    bool SurelyPasses(const std::string& deciding) const;
    bool SurelyFails() const;
    /// Whether a KPI is in doubt that could pass beyond doubt with `mostRuns` replications.
    bool CouldGrowSure(int64_t mostRuns) const;
    /// Whether anything but availability, which needs no traffic, has samples.
    bool HasTraffic() const;
    /// Null if it has no samples.
    const KpiResult* Find(const std::string& kpi) const;
    /// The KPIs that fail. The one that most exceeds its allowed share of misses comes first.
    std::vector<KpiResult> GetFailures() const;

    Point point;
    int64_t runs; ///< Complete or failed
    int64_t failedRuns;
    std::string warning;         ///< A warning of one of its runs, if there is any
    bool slowToRegister = false; ///< Some users were served only well after the warm-up
    std::string untested;        ///< These two are as in `sweep_verdicts`
    std::string unmeasured;
    std::vector<std::string> assumptions; ///< One of each kind
    std::vector<KpiResult> kpis;
};

/// The highest replication of a point that the database holds.
int64_t CountReplications(const Plan& plan, const Point& point);

} // namespace ns3::mcptt::sim

#endif // MCPTT_SIM_TRIAL_H
