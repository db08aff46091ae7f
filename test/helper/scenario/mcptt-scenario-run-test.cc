// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-scenario-test.h"

namespace ns3::mcptt
{
namespace
{

using ::testing::ElementsAre;
using ::testing::IsEmpty;

class ScenarioRun : public ScenarioFixture
{
  protected:
    void SimulateCrew(const std::string& toml, Rows overrides = {})
    {
        overrides.insert(overrides.begin(), "simulation.duration=10s");
        Read(toml + "\n" + CREW, overrides);
        Simulate();
    }

    static constexpr const char* TALK = R"(actions = [
        {at = "3s", user = "crew-1", do = "group-call", group = "ops"},
        {at = "5s", user = "crew-2", do = "ptt", hold = "1s"}])";
};

TEST_F(ScenarioRun, AccessAndTransitAreTwiceTheSumOfBothDelays)
{
    SimulateCrew(TALK, {"network.delay=15ms", "network.core_delay=2ms"});
    EXPECT_THAT(Select("caller, requested_s, outcome", "calls"),
                ElementsAre("'crew-1',3.0,'established'"));
    EXPECT_THAT(Select("time_s, user, access_ms", "floor_requests"),
                ElementsAre("5.0,'crew-2',34.0"));
    EXPECT_THAT(Select("listener, transit_ms", "receptions ORDER BY listener"),
                ElementsAre("'crew-1',34.0", "'crew-3',34.0"));
}

TEST_F(ScenarioRun, AUserWhoHasHungUpOrDeaffiliatedIsOutUntilAffiliating)
{
    SimulateCrew(R"(actions = [
        {at = "2s", user = "crew-3", do = "deaffiliate", group = "ops"},
        {at = "3s", user = "crew-1", do = "group-call", group = "ops"},
        {at = "5s", user = "crew-3", do = "affiliate", group = "ops"},
        {at = "7s", user = "crew-2", do = "hang-up"}])");
    EXPECT_THAT(Select("user, round(joined_s), round(left_s)", "participants ORDER BY user"),
                ElementsAre("'crew-1',3.0,NULL", "'crew-2',3.0,7.0", "'crew-3',5.0,NULL"));
}

TEST_F(ScenarioRun, AManualAnswerComesAfterItsDelay)
{
    SimulateCrew(TALK, {"users.crew.answer=manual", "users.crew.answer_delay=1s"});
    EXPECT_THAT(Select("round(established_s)", "calls"), ElementsAre("4.0"));
}

TEST_F(ScenarioRun, ADropTakesOnlyWhatMatchesAllItsKeys)
{
    SimulateCrew(TALK,
                 {R"(faults=[{do = "drop", message = "200 INVITE", from = "crew-2", count = 1}])"});
    EXPECT_THAT(Select("entity, name", "messages WHERE event = 'drop'"),
                ElementsAre("'crew-2','200 INVITE'"));
    EXPECT_THAT(Select("count(*)", "participants"), ElementsAre("3"));
}

TEST_F(ScenarioRun, AnOutageSilencesItsUserWhileItLasts)
{
    SimulateCrew(TALK,
                 {R"(faults=[{do = "outage", entity = "crew-3", start = "4s", end = "8s"}])"});
    EXPECT_THAT(Select("listener, frames_played > 0", "receptions ORDER BY listener"),
                ElementsAre("'crew-1',1", "'crew-3',0"));
    EXPECT_THAT(Select("name", "messages WHERE event = 'drop' AND time_s NOT BETWEEN 4 AND 8"),
                IsEmpty());
}

TEST_F(ScenarioRun, GeneratedTalkStartsAfterTheWarmUpWithItsOwnLengths)
{
    SimulateCrew("",
                 {"simulation.warm_up=4s",
                  "simulation.duration=30s",
                  "groups.ops.activity=0.5",
                  "groups.ops.spurt_length=400ms"});
    EXPECT_THAT(Select("min(time_s) >= 4, count(*) > 10", "floor_requests"), ElementsAre("1,1"));
    EXPECT_THAT(Select("max(frames_sent)", "bursts"), ElementsAre("20"));
}

TEST_F(ScenarioRun, AGroupOfAnotherSystemIsControlledThere)
{
    SimulateCrew(TALK, {"systems.county={}", "groups.ops.home=county"});
    EXPECT_THAT(Select("entity", "messages WHERE entity LIKE 'cf:%' GROUP BY entity"),
                ElementsAre("'cf:county'"));
    EXPECT_THAT(Select("count(*)", "receptions WHERE frames_played > 0"), ElementsAre("2"));
}

} // namespace
} // namespace ns3::mcptt
