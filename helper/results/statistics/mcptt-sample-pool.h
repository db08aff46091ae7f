// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SAMPLE_POOL_H
#define MCPTT_SAMPLE_POOL_H

#include "ns3/mcptt-share-interval.h"

#include <limits>
#include <map>
#include <optional>

namespace ns3::mcptt
{

/// The samples of one KPI, from one run or from many, with the occasion on which each was taken.
class SamplePool
{
  public:
    /// The value of a sample that never came. It ranks above all others.
    static constexpr double NEVER = std::numeric_limits<double>::infinity();

    /// Adds `count` samples of one value. Add the runs in rising order, and end each with EndRun().
    void Add(int64_t occasion, double value, double count = 1);
    void EndRun();

    /// The runs that have samples.
    uint32_t CountRuns() const
    {
        return m_runs;
    }

    /// A sample is a miss if its value is `limit` or more.
    std::vector<Occasion> GetOccasions(double limit) const;

    struct Percentile
    {
        double value;
        Interval interval; ///< Its ends are NEVER where the samples set no bound
    };

    /// By nearest rank. The interval holds the values below which that share of samples may lie.
    Percentile GetPercentile(int permille) const;

  private:
    struct Entry
    {
        uint32_t run;
        int64_t occasion;
        double value;
        double count;
    };

    /// The interval of the share of samples that take at most `value`.
    Interval ShareUpTo(double value) const;

    std::vector<Entry> m_entries;                        ///< By run and occasion
    std::map<std::pair<int64_t, double>, double> m_open; ///< The counts of the run being added
    std::map<double, double> m_counts;                   ///< By value
    uint32_t m_runs = 0;
};

} // namespace ns3::mcptt

#endif // MCPTT_SAMPLE_POOL_H
