// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-testbed.h"

#include "ns3/mcptt-fast-lte-network.h"
#include "ns3/mcptt-lte-air-interface.h"
#include "ns3/mcptt-lte-network.h"
#include "ns3/mcptt-sqlite.h"

#include "ns3/double.h"
#include "ns3/simulator.h"

#include <filesystem>

namespace ns3::mcptt
{
namespace
{

/// The mean and the longest access time and transit (ms) of twelve users who talk in turn.
std::vector<double>
MeasureDelays(const Ptr<AccessNetwork>& network)
{
    const std::string path = testing::TempDir() + "mcptt-agreement.db";
    std::filesystem::remove(path);
    McpttHelper mcptt;
    network->SetAttribute("Bandwidth", DoubleValue(1.4e6));
    mcptt.SetNetwork(network);
    const auto crew = mcptt.AddUsers("crew", 12, {Vector(), 1500});
    mcptt.AddGroup("ops", {"crew"});
    mcptt.Schedule(Seconds(2), "crew-1", [](Client& client) { client.CallGroup("ops"); });
    for (size_t turn = 0; turn < crew.size(); ++turn)
    {
        mcptt.Press(MicroSeconds(3'000'000 + 400'100 * turn), crew[turn], "ops", Seconds(0.2));
    }
    mcptt.Install();
    ResultsHelper results(path);
    results.Watch(mcptt);
    mcptt.Run(Seconds(8));
    results.Finish();
    Simulator::Destroy();
    const sql::Database database(path, sql::Database::READ);
    sql::Statement delays(
        database,
        "SELECT avg(access_ms), max(access_ms), avg(transit_ms), max(transit_ms), count(*) "
        "FROM floor_requests, receptions");
    delays.Next();
    EXPECT_EQ(delays.Integer(4), 12 * 12 * 11);
    return {delays.Real(0), delays.Real(1), delays.Real(2), delays.Real(3)};
}

TEST(FastLteAgreement, DelaysAreWithinTenMillisecondsOfNs3s)
{
    const std::vector<double> reference = MeasureDelays(CreateObject<LteNetwork>());
    EXPECT_THAT(MeasureDelays(CreateObject<FastLteNetwork>()),
                testing::Pointwise(testing::DoubleNear(10), reference));
}

TEST(FastLteAgreement, TheThresholdOfMcs10IsNistsToWithinHalfADecibel)
{
    // NISTIR 8157: one error in ten at 3.1 dB, on the sidelink's 132 elements in a block.
    EXPECT_NEAR(10 * std::log10(LteAirInterface::ListSizes(50, 132).thresholds[10]), 3.1, 0.5);
    const LteAirInterface air(50, {});
    EXPECT_DOUBLE_EQ(air.GetErrorRate(1, 1), 0.1);
    EXPECT_DOUBLE_EQ(air.GetErrorRate(0.5, 2), 0.1);
}

} // namespace
} // namespace ns3::mcptt
