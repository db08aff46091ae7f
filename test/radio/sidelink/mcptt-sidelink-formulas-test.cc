// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-sidelink-errors.h"
#include "ns3/mcptt-sidelink-pool.h"
#include "ns3/mcptt-sidelink-queue.h"
#include "ns3/mcptt-transport-block.h"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <gtest/gtest.h>
#include <set>
#include <sstream>

namespace ns3::mcptt
{
namespace
{

using Settings = SidelinkPool::Settings;

TEST(TransportBlock, Table7_1_7_2_1_1HasTheStandardsSizes)
{
    EXPECT_EQ(GetTransportBlockBits(0, 1), 16U);
    EXPECT_EQ(GetTransportBlockBits(6, 1), 328U);
    EXPECT_EQ(GetTransportBlockBits(10, 5), 872U);
    EXPECT_EQ(GetTransportBlockBits(26, 100), 75376U);
    EXPECT_EQ(GetTransportBlockBits("26A", 2), 1288U);
    EXPECT_THROW(GetTransportBlockBits(38, 1), InputError);
    EXPECT_THROW(GetTransportBlockBits("1A", 1), InputError);
    EXPECT_THROW(GetTransportBlockBits(0, 111), InputError);
}

TEST(TransportBlock, Tables7_1_7_1_1And8_6_1_1MapEachMcs)
{
    using Row = std::array<uint32_t, 3>;
    for (const auto& [mcs, order, index] : {Row{9, 2, 9}, {10, 4, 9}, {16, 4, 15}, {17, 6, 15}})
    {
        EXPECT_EQ(GetDownlinkModulation(mcs).order, order);
        EXPECT_EQ(GetDownlinkModulation(mcs).tbsIndex, index);
    }
    for (const auto& [mcs, order, index] : {Row{10, 2, 10}, {11, 4, 10}, {20, 4, 19}, {28, 6, 26}})
    {
        EXPECT_EQ(GetUplinkModulation(mcs).order, order);
        EXPECT_EQ(GetUplinkModulation(mcs).tbsIndex, index);
    }
    EXPECT_THROW(GetUplinkModulation(29), InputError);
}

TEST(SidelinkPoolFormulas, Clause14_2_1_1ControlResourcesFillThePoolOnce)
{
    const SidelinkPool pool({});
    ASSERT_EQ(pool.CountControlResources(), 176U);
    std::set<std::pair<uint32_t, uint32_t>> places;
    for (uint32_t n = 0; n < 176; ++n)
    {
        const auto [first, second] = pool.LocateControl(n);
        EXPECT_NE(first.subframe, second.subframe);
        places.insert({{first.subframe, first.block}, {second.subframe, second.block}});
    }
    EXPECT_EQ(places.size(), 8U * 44);
    // 75 = 9 x 8 + 3, and (75 + 1 + 9 mod 7) mod 8 = 6. The pool's block 9 + 22 is the
    // carrier's 37.
    const auto [first, second] = pool.LocateControl(75);
    EXPECT_EQ(std::tie(first.subframe, first.block, second.subframe, second.block),
              std::tuple(3U, 9U, 6U, 37U));
}

TEST(SidelinkPoolFormulas, Clause14_1_1_3PatternsGiveTheFormulasBlocks)
{
    for (const uint32_t period : {40, 80, 160, 320})
    {
        for (const auto& [ktrp, patterns] : {std::pair{1U, 8U}, {2U, 28U}, {4U, 70U}})
        {
            Settings settings;
            settings.period = period;
            settings.ktrp = ktrp;
            const SidelinkPool pool(settings);
            EXPECT_EQ(pool.GetPatterns().size(), patterns);
            for (const std::vector<uint32_t>& pattern : pool.GetPatterns())
            {
                EXPECT_EQ(pattern.size(), (period - 8) / 8 * ktrp / 4 * 4);
            }
        }
    }
    // Index 20 of table 14.1.1.1.1-1 is (0,0,1,0,0,1,0,0), and kTRP 2 begins at index 8.
    EXPECT_EQ(SidelinkPool({}).GetPatterns()[20 - 8],
              (std::vector<uint32_t>{10, 13, 18, 21, 26, 29, 34, 37}));
}

TEST(SidelinkPoolFormulas, Clause14_1_3AGrantStaysInThePool)
{
    Settings settings;
    settings.dataBlocks = 6;
    settings.grantBlocks = 5;
    EXPECT_EQ(SidelinkPool(settings).GetFirstBlocks(), (std::vector<uint32_t>{0, 1, 44, 45}));
}

TEST(SidelinkPoolFormulas, SettingsOutsideTheStandardAreRefused)
{
    for (const auto& [member, value] : {std::pair{&Settings::period, 60U},
                                        {&Settings::controlSubframes, 1U},
                                        {&Settings::controlSubframes, 32U},
                                        {&Settings::controlBlocks, 26U},
                                        {&Settings::dataBlocks, 26U},
                                        {&Settings::dataBlocks, 4U},
                                        {&Settings::grantBlocks, 7U},
                                        {&Settings::ktrp, 3U}})
    {
        Settings settings;
        settings.*member = value;
        EXPECT_THROW(SidelinkPool{settings}, InputError) << value;
    }
}

TEST(SidelinkErrors, TenPercentLiesWithinATenthOfADecibelOfNists)
{
    EXPECT_GT(GetControlErrorRate(-1.8), 0.1);
    EXPECT_LT(GetControlErrorRate(-1.6), 0.1);
    uint32_t transmissions = 0;
    for (const double snr : {3.1, -1.0, -2.8, -4.1})
    {
        EXPECT_GT(GetDataErrorRate(10, ++transmissions, snr - 0.1), 0.1);
        EXPECT_LT(GetDataErrorRate(10, transmissions, snr + 0.1), 0.1);
    }
}

TEST(SidelinkErrors, EachOfNistsPointsIsMetWithin0_03)
{
    const char* folder = std::getenv("MCPTT_REFERENCE_DIR");
    if (!folder)
    {
        GTEST_SKIP() << "MCPTT_REFERENCE_DIR is not set";
    }
    std::ifstream file(std::string(folder) + "/data/bler-awgn-siso.csv");
    int points = 0;
    for (std::string line; std::getline(file, line);)
    {
        std::replace(line.begin(), line.end(), ',', ' ');
        std::istringstream fields(line);
        std::string channel;
        uint32_t mcs = 0;
        uint32_t count = 0;
        double snr = 0;
        double rate = 0;
        fields >> channel;
        if (channel == "PSSCH" && fields >> mcs >> count >> snr >> rate)
        {
            EXPECT_NEAR(GetDataErrorRate(mcs, count, snr), rate, 0.03) << line;
            ++points;
        }
        else if (channel == "PSCCH" && fields >> count >> snr >> rate)
        {
            EXPECT_NEAR(GetControlErrorRate(snr), rate, 0.03) << line;
            ++points;
        }
    }
    EXPECT_GT(points, 1500);
}

TEST(SidelinkErrors, CombiningFollowsTheCurvesAndIgnoresAJammedTransmission)
{
    SoftBuffer buffer(10);
    EXPECT_EQ(buffer.GetErrorRate(), 1);
    const double jammed = 1e-6;
    const double sinr = std::pow(10, -1.0 / 10);
    buffer.Add(&jammed, 1);
    buffer.Add(&sinr, 1);
    buffer.Add(&sinr, 1);
    EXPECT_NEAR(buffer.GetErrorRate(), 0.1, 0.03);
}

TEST(SidelinkErrors, OneClearResourceBlockCannotCarryFive)
{
    SoftBuffer buffer(10);
    const double sinrs[] = {1e9, 1e-3, 1e-3, 1e-3, 1e-3};
    buffer.Add(sinrs, 5);
    EXPECT_GT(buffer.GetErrorRate(), 0.999);
}

/// The transport blocks of 109 bytes that these packets need, by size and priority.
int
CountBlocks(const std::vector<std::pair<uint32_t, uint8_t>>& packets)
{
    SidelinkQueue queue;
    for (const auto& [bytes, priority] : packets)
    {
        const auto packet = Create<SidelinkPacket>();
        packet->bytes = bytes;
        packet->priority = priority;
        queue.Push(packet, 10000);
    }
    int blocks = 0;
    for (; !queue.IsEmpty(); ++blocks)
    {
        queue.Fill(queue.SelectDestination(), 109, Time());
    }
    return blocks;
}

TEST(SidelinkHeaders, Clause6_1_6EveryByteCounts)
{
    // MAC takes 6 + 1 bytes, RLC 1 and PDCP 5.
    EXPECT_EQ(CountBlocks({{96, 8}}), 1);
    EXPECT_EQ(CountBlocks({{97, 8}}), 2);
    EXPECT_EQ(CountBlocks({{96 + 4 * 101, 8}}), 5);
    // A second packet adds PDCP's 5 and a length indicator of 2.
    EXPECT_EQ(CountBlocks({{40, 8}, {49, 8}}), 1);
    EXPECT_EQ(CountBlocks({{40, 8}, {50, 8}}), 2);
    // On another logical channel it adds a length, a subheader, RLC's 1 and PDCP's 5.
    EXPECT_EQ(CountBlocks({{40, 1}, {48, 8}}), 1);
    EXPECT_EQ(CountBlocks({{40, 1}, {49, 8}}), 2);
}

} // namespace
} // namespace ns3::mcptt
