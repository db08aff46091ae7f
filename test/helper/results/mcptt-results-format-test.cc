// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-results-fixture.h"

#include "ns3/mcptt-scenario.h"

#include <fstream>

// test/data/format-1.db was written by the first release and must never change. Three users on the
// ideal network: crew-1 starts a call by a press, and then crew-2 talks.

namespace ns3::mcptt
{
namespace
{

using namespace testing;

class FirstFormat : public ResultsFixture
{
  protected:
    FirstFormat()
    {
        std::filesystem::copy_file(MCPTT_SOURCE_DIR "/test/data/format-1.db", m_path);
    }
};

TEST_F(FirstFormat, IsSummarisedAndKeepsItsRowsWhenARunIsAdded)
{
    std::ostringstream summary;
    PrintSummary(m_path, summary, SummaryFormat::TEXT, std::nullopt);
    EXPECT_THAT(summary.str(), HasSubstr("1 established"));
    Begin();
    FinishAt(1);
    EXPECT_THAT(Select("run_id,status", "runs"), ElementsAre("1,'complete'", "2,'complete'"));
    // 4 x (10 + 1) ms with the set-up, and half of that without.
    EXPECT_THAT(Select("user,access_ms", "floor_requests"),
                ElementsAre("'crew-1',44.0", "'crew-2',22.0"));
    EXPECT_THAT(Select("transit_ms", "receptions"), AllOf(SizeIs(4), Each("22.0")));
}

TEST_F(FirstFormat, ItsScenarioWithEveryKeyIsStillRead)
{
    const sql::Database database(m_path, sql::Database::READ);
    sql::Statement stored(database, "SELECT scenario FROM runs");
    ASSERT_TRUE(stored.Next());
    std::ofstream(m_path + ".toml") << stored.Text(0);
    Scenario scenario(m_path + ".toml");
    EXPECT_EQ(scenario.GetDuration(), Seconds(6));
    EXPECT_THAT(scenario.GetHelper().GetUserNames("crew"), SizeIs(3));
}

} // namespace
} // namespace ns3::mcptt
