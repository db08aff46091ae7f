// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sample-pool.h"

#include <algorithm>
#include <cmath>

namespace ns3::mcptt
{

void
SamplePool::Add(int64_t occasion, double value, double count)
{
    if (count > 0)
    {
        m_open[{occasion, value}] += count;
    }
}

void
SamplePool::EndRun()
{
    for (const auto& [key, count] : m_open)
    {
        m_entries.push_back({m_runs, key.first, key.second, count});
        m_counts[key.second] += count;
    }
    m_runs += m_open.empty() ? 0 : 1;
    m_open.clear();
}

std::vector<Occasion>
SamplePool::GetOccasions(double limit) const
{
    std::vector<Occasion> occasions;
    for (const Entry& entry : m_entries)
    {
        if (occasions.empty() || occasions.back().run != entry.run ||
            occasions.back().number != entry.occasion)
        {
            occasions.push_back({entry.run, entry.occasion, 0, 0});
        }
        occasions.back().samples += entry.count;
        occasions.back().misses += entry.value >= limit ? entry.count : 0;
    }
    return occasions;
}

Interval
SamplePool::ShareUpTo(double value) const
{
    return ShareInterval(GetOccasions(std::nextafter(value, NEVER)));
}

SamplePool::Percentile
SamplePool::GetPercentile(int permille) const
{
    std::vector<double> values;
    std::vector<double> ranks;
    for (const auto& [value, count] : m_counts)
    {
        values.push_back(value);
        ranks.push_back(count + (ranks.empty() ? 0 : ranks.back()));
    }
    const auto rank = std::partition_point(ranks.begin(), ranks.end(), [&](double upTo) {
        return upTo * 1000 < permille * ranks.back();
    });
    const auto found = values.begin() + (rank - ranks.begin());

    const double share = permille / 1000.0;
    const auto low = std::partition_point(values.begin(), found, [&](double value) {
        return ShareUpTo(value).high < share;
    });
    const auto high = std::partition_point(found, values.end(), [&](double value) {
        return ShareUpTo(value).low < share;
    });
    const bool mayLieBelowAll = ShareInterval(GetOccasions(-NEVER)).high >= share;
    return {*found, {mayLieBelowAll ? 0 : *low, high == values.end() ? NEVER : *high}};
}

} // namespace ns3::mcptt
