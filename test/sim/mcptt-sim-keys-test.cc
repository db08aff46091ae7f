// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-simulator-fixture.h"

namespace ns3::mcptt
{
namespace
{

using KeysCommand = SimulatorFixture;

/// It asks the program, because the tests register types of their own.
TEST_F(KeysCommand, TheManualsPageIsUpToDate)
{
    ASSERT_EQ(Sim({"keys"}), 0);
    EXPECT_THAT(Out(), ::testing::HasSubstr("``drx_cycle``"));
    EXPECT_TRUE(Out() == ReadFile(MCPTT_SOURCE_DIR "/doc/source/scenario-keys.rst"))
        << "The page is stale. Renew it with: ./mcptt keys > doc/source/scenario-keys.rst";
}

TEST_F(KeysCommand, ASweepVariesAPolicyWithAttributes)
{
    const std::string fair = "ns3::mcptt::ProportionalFair[Window=2s|]";
    Write("s.toml", "simulation.duration = '3s'\nnetwork.model = 'lte-fast'\nusers.crew.count = 2");
    const std::string values = "ns3::mcptt::FirstComeFirstServed," + fair;
    ASSERT_EQ(
        Sim({"sweep", "s.toml", "--vary", "network.scheduling_policy=" + values, "--runs", "1"}),
        0)
        << Err();
    m_path = m_folder + "/results.db";
    EXPECT_THAT(Select("value", "sweep_points"), ::testing::Contains("'" + fair + "'"));
    EXPECT_THAT(Select("scenario", "runs"),
                ::testing::Contains(::testing::HasSubstr("scheduling_policy = \"" + fair + "\"")));
}

TEST_F(KeysCommand, TakesNoOperand)
{
    EXPECT_NE(Sim({"keys", "s.toml"}), 0);
    EXPECT_THAT(Err(), ::testing::HasSubstr("takes no operand"));
}

} // namespace
} // namespace ns3::mcptt
