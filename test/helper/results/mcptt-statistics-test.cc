// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sample-pool.h"

#include <cmath>
#include <gtest/gtest.h>

namespace ns3::mcptt
{
namespace
{

/// `count` runs of one occasion each, of which the first `failing` miss altogether.
std::vector<Occasion>
AllOrNothing(uint32_t count, uint32_t failing, double samplesEach)
{
    std::vector<Occasion> occasions;
    for (uint32_t run = 0; run < count; ++run)
    {
        occasions.push_back({run, 0, samplesEach, run < failing ? samplesEach : 0});
    }
    return occasions;
}

TEST(ShareInterval, WithoutAMissItIsTheExactBinomialOne)
{
    // 0.95^72 < 0.025 < 0.95^71
    EXPECT_GT(ShareInterval(AllOrNothing(72, 0, 1)).low, 0.95);
    EXPECT_LT(ShareInterval(AllOrNothing(71, 0, 1)).low, 0.95);
    EXPECT_EQ(ShareInterval(AllOrNothing(71, 0, 1)).high, 1);
    EXPECT_NEAR(ShareInterval(AllOrNothing(10, 10, 1)).high, 0.3085, 1e-4); // 1 - 0.025^(1/10)
}

TEST(ShareInterval, IndependentSamplesGiveThatOfClopperAndPearson)
{
    // Binomial tables give 0.4685 to 0.5315 for 500 of 1000, and 0.9346 to 0.9627 for 950.
    const Interval half = ShareInterval(AllOrNothing(1000, 500, 1));
    EXPECT_NEAR(half.low, 0.4685, 2e-4);
    EXPECT_NEAR(half.high, 0.5315, 2e-4);
    const Interval most = ShareInterval(AllOrNothing(1000, 50, 1));
    EXPECT_NEAR(most.low, 0.9346, 2e-4);
    EXPECT_NEAR(most.high, 0.9627, 2e-4);
}

TEST(ShareInterval, ListenersWhoShareTheirFateCountAsOne)
{
    for (const uint32_t failing : {0, 3})
    {
        const Interval one = ShareInterval(AllOrNothing(24, failing, 1));
        const Interval many = ShareInterval(AllOrNothing(24, failing, 99));
        EXPECT_NEAR(many.low, one.low, 1e-9);
        EXPECT_NEAR(many.high, one.high, 1e-9);
    }
}

TEST(ShareInterval, RunsThatDifferGiveStudentsIntervalHoweverManySamplesTheyHave)
{
    std::vector<Occasion> occasions;
    for (uint32_t run = 0; run < 5; ++run)
    {
        for (int64_t second = 0; second < 2000; ++second)
        {
            occasions.push_back({run, second, 100, 48.0 + run});
        }
    }
    // The shares are 0.48 to 0.52, with a variance of 0.00025; t is 2.776 for 4 degrees of freedom.
    const Interval interval = ShareInterval(occasions);
    EXPECT_NEAR((interval.high - interval.low) / 2, 2.776 * std::sqrt(0.00025 / 5), 3e-4);
}

TEST(ShareInterval, OneOverloadWeighsLessThanAsManyMissesApart)
{
    std::vector<Occasion> together;
    std::vector<Occasion> apart;
    for (int64_t second = 0; second < 1000; ++second)
    {
        together.push_back({0, second, 50, second < 20 ? 50.0 : 0});
        apart.push_back({0, second, 50, second % 50 == 0 ? 50.0 : 0});
    }
    // Binomial tables give 0.894 for 49 of 50, and 0.969 for 980 of 1000. Student's t adds a
    // little.
    EXPECT_LT(ShareInterval(together).low, 0.894);
    EXPECT_NEAR(ShareInterval(apart).low, 0.969, 0.001);
}

TEST(SamplePool, PercentilesAreThoseOfAllRunsTogetherAndBusyRunsWeighMore)
{
    SamplePool pool;
    pool.Add(0, 522, 3);
    pool.EndRun();
    pool.EndRun();
    pool.Add(0, 22, 96);
    pool.Add(1, SamplePool::NEVER);
    pool.EndRun();
    EXPECT_EQ(pool.CountRuns(), 2U);
    EXPECT_EQ(pool.GetPercentile(950).value, 22);
    EXPECT_EQ(pool.GetPercentile(990).value, 522);
    EXPECT_EQ(pool.GetPercentile(999).value, SamplePool::NEVER);
}

TEST(SamplePool, APercentilesIntervalIsThatOfTheOrderStatistics)
{
    SamplePool pool;
    for (int value = 1; value <= 100; ++value)
    {
        pool.Add(0, value);
        pool.EndRun();
    }
    // Tables give the 40th to the 61st of 100 for the median, and no upper end for the 99th.
    EXPECT_EQ(pool.GetPercentile(500).interval.low, 40);
    EXPECT_EQ(pool.GetPercentile(500).interval.high, 61);
    EXPECT_EQ(pool.GetPercentile(990).interval.high, SamplePool::NEVER);
}

} // namespace

} // namespace ns3::mcptt
