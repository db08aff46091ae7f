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

TEST_F(KeysCommand, TakesNoOperand)
{
    EXPECT_NE(Sim({"keys", "s.toml"}), 0);
    EXPECT_THAT(Err(), ::testing::HasSubstr("takes no operand"));
}

} // namespace
} // namespace ns3::mcptt
