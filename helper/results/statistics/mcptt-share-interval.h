// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SHARE_INTERVAL_H
#define MCPTT_SHARE_INTERVAL_H

#include <cstdint>
#include <optional>
#include <vector>

namespace ns3::mcptt
{

/// Samples that may all share one fate, such as those of the bursts that begin in one second of a
/// run.
struct Occasion
{
    uint32_t run;
    int64_t number; ///< The second of the run, or the user. Near numbers may be related too.
    double samples;
    double misses;
};

/// A 95 % confidence interval.
struct Interval
{
    double low;
    double high;
};

/// The interval of the share of samples that are no misses. The occasions are in the order of their
/// runs and numbers, and hold at least one sample in all.
Interval ShareInterval(const std::vector<Occasion>& occasions);

/// The mean of independent values, with its interval by Student's t.
struct Mean
{
    double value;
    std::optional<Interval> interval; ///< Empty for a single value
};

/// There must be at least one value.
Mean EstimateMean(const std::vector<double>& values);

/// The number of equally large occasions that these are worth (Kish's effective sample size).
double CountIndependent(const std::vector<Occasion>& occasions);

/// The lower end of the interval when so many occasions have no miss. They can prove no higher
/// share.
double HighestProvableShare(double occasions);

} // namespace ns3::mcptt

#endif // MCPTT_SHARE_INTERVAL_H
