// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_KPI_EVIDENCE_H
#define MCPTT_KPI_EVIDENCE_H

#include "ns3/mcptt-sample-pool.h"
#include "ns3/mcptt-sqlite.h"

// This folder says how sure a figure is. ReadEvidence() loads the samples of one or more runs into
// a SamplePool for each KPI. mcptt-share-interval.h has the formulas of the confidence intervals,
// which allow for samples that are not independent. mcptt-sweep-pooling.h applies them to all the
// runs of each point of a sweep, and stores the result.

namespace ns3::mcptt
{

/// The rows of `kpi_results` that are not delays.
inline constexpr const char* VOICE_LOSS = "voice-loss";
inline constexpr const char* AVAILABILITY = "availability";

/// Whether so many independent samples could show the required share, if none were a miss.
bool CouldShow(double requiredShare, double independentSamples);

/// What the samples of one or more runs say of one KPI, of lost voice or of availability.
struct KpiEvidence
{
    /// How far the samples settle whether the required share is met.
    enum Certainty : uint8_t
    {
        PASS,
        FAIL,
        UNSURE,
    };

    struct Figures
    {
        double samples = 0;
        double misses = 0;
        double independentSamples = 0;
        double metShare = 0;
        Interval interval{};
        bool pass = false; ///< Whether `metShare` is enough, whatever its interval
        Certainty certainty = UNSURE;
    };

    /// The pool must hold at least one sample.
    Figures Weigh() const;

    std::string kpi;
    std::optional<double> limitMs; ///< Empty for lost voice and availability
    double requiredShare;
    SamplePool pool = {};
};

/// Pools the samples of these finished runs, which have the same targets. It leaves out the KPIs
/// that have none, and delays and voice from before `fromSeconds`.
std::vector<KpiEvidence> ReadEvidence(const sql::Database& database,
                                      const std::vector<int64_t>& runIds,
                                      double fromSeconds = 0);

} // namespace ns3::mcptt

#endif // MCPTT_KPI_EVIDENCE_H
