// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-share-interval.h"

#include "ns3/assert.h"

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <boost/math/special_functions/beta.hpp>
#include <cmath>
#include <limits>

namespace ns3::mcptt
{
namespace
{

constexpr double TAIL = 0.025;
constexpr double NORMAL_QUANTILE = 1.959964;
constexpr int64_t WHOLE_RUN = std::numeric_limits<int64_t>::max();
/// Misses may come together in one second, in an overload of many seconds, or in a whole run.
constexpr int64_t BATCH_WIDTHS[] = {1, 20, WHOLE_RUN};
/// Fewer parts of runs say nothing that the runs themselves do not.
constexpr double LEAST_PARTS = 5;

/// The variance of the total of misses, if batches of `width` occasions are independent. Few
/// batches give an uncertain variance, so it is widened by Student's t.
double
BatchVariance(const std::vector<Occasion>& occasions, int64_t width, double missShare)
{
    double squares = 0;
    double batches = 0;
    double excess = 0;
    for (size_t i = 0; i < occasions.size(); ++i)
    {
        const Occasion& occasion = occasions[i];
        excess += occasion.misses - missShare * occasion.samples;
        if (i + 1 == occasions.size() || occasions[i + 1].run != occasion.run ||
            occasions[i + 1].number / width != occasion.number / width)
        {
            squares += excess * excess;
            excess = 0;
            ++batches;
        }
    }
    if (batches < (width == WHOLE_RUN ? 2 : LEAST_PARTS))
    {
        return 0;
    }
    const double widening =
        quantile(boost::math::students_t(batches - 1), 1 - TAIL) / NORMAL_QUANTILE;
    return squares * batches / (batches - 1) * widening * widening;
}

/// The upper bound of Clopper and Pearson, for `trials` that need not be a whole number.
double
BinomialUpperBound(double share, double trials)
{
    return share >= 1 ? 1
                      : boost::math::ibeta_inv(share * trials + 1, (1 - share) * trials, 1 - TAIL);
}

} // namespace

// The method of Korn and Graubard: the binomial interval, for the number of independent trials that
// would vary as much as the batches do. That knows nothing of an event that has not been seen, such
// as an overload, so the interval also leaves room for whole occasions that went the other way.
Interval
ShareInterval(const std::vector<Occasion>& occasions)
{
    double samples = 0;
    double misses = 0;
    for (const Occasion& occasion : occasions)
    {
        samples += occasion.samples;
        misses += occasion.misses;
    }
    const double missShare = std::min(misses / samples, 1.0);
    const double metShare = 1 - missShare;
    double variance = 0;
    for (const int64_t width : BATCH_WIDTHS)
    {
        variance = std::max(variance, BatchVariance(occasions, width, missShare));
    }
    const double binomialVariance = samples * missShare * metShare;
    const double trials = variance > binomialVariance && binomialVariance > 0
                              ? samples * binomialVariance / variance
                              : samples;
    const double seen = HighestProvableShare(CountIndependent(occasions));
    return {std::min(1 - BinomialUpperBound(missShare, trials), metShare * seen),
            std::max(BinomialUpperBound(metShare, trials), 1 - missShare * seen)};
}

Mean
EstimateMean(const std::vector<double>& values)
{
    NS_ASSERT(!values.empty());
    // Welford's method, which gives equal values exactly their own mean and no variance.
    double count = 0;
    double mean = 0;
    double squares = 0;
    for (const double value : values)
    {
        const double step = value - mean;
        mean += step / ++count;
        squares += step * (value - mean);
    }
    if (values.size() == 1)
    {
        return {mean, std::nullopt};
    }
    const double half = quantile(boost::math::students_t(count - 1), 1 - TAIL) *
                        std::sqrt(squares / (count - 1) / count);
    return {mean, Interval{mean - half, mean + half}};
}

double
CountIndependent(const std::vector<Occasion>& occasions)
{
    double samples = 0;
    double squares = 0;
    for (const Occasion& occasion : occasions)
    {
        samples += occasion.samples;
        squares += occasion.samples * occasion.samples;
    }
    return squares > 0 ? samples * samples / squares : 0;
}

double
HighestProvableShare(double occasions)
{
    return occasions > 0 ? std::pow(TAIL, 1 / occasions) : 0;
}

} // namespace ns3::mcptt
