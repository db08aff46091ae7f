// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-scenario-test.h"

namespace ns3::mcptt
{
namespace
{

using ::testing::ElementsAre;
using ::testing::IsEmpty;

class ScenarioEmergency : public ScenarioFixture
{
  protected:
    McpttHelper& Play(const std::string& actions, Rows overrides = {})
    {
        overrides.insert(overrides.begin(), "simulation.duration=10s");
        McpttHelper& mcptt = Read("actions = [" + actions + "]\n" + CREW, overrides);
        Simulate();
        return mcptt;
    }

    /// "second,state" of each step of one of an entity's machines.
    Rows Steps(const std::string& entity, const std::string& machine) const
    {
        return Select("CAST(time_s AS INTEGER), state",
                      "(SELECT *, substr(to_state, 1, 6) AS state FROM transitions) "
                      "WHERE entity = '" +
                          entity + "' AND machine = '" + machine + "' ORDER BY seq");
    }
};

TEST_F(ScenarioEmergency, EachCallActionTakesItsPriority)
{
    Play(R"({user = "crew-1", do = "group-call", group = "ops", priority = "imminent-peril"},
            {user = "a", do = "private-call", to = "b", priority = "emergency", alert = true},
            {user = "c", do = "first-to-answer", to = "d", priority = "emergency"})",
         {"users.a={}", "users.b={}", "users.c={}", "users.d={}"});
    EXPECT_THAT(Select("priority", "calls ORDER BY call_id"),
                ElementsAre("'imminent-peril'", "'emergency'", "'emergency'"));
    EXPECT_THAT(Steps("a", "MPEA"), ElementsAre("2,'MPEA 2'", "2,'MPEA 3'"));
    EXPECT_THAT(Steps("c", "MPEA"), IsEmpty());
}

TEST_F(ScenarioEmergency, UpgradeIsToEmergencyAndDowngradeCancelsWhateverItNames)
{
    Play(R"({user = "crew-1", do = "group-call", group = "ops"},
            {at = "3s", user = "crew-2", do = "upgrade", priority = "imminent-peril"},
            {at = "4s", user = "crew-2", do = "downgrade", priority = "emergency"},
            {at = "5s", user = "crew-3", do = "upgrade", alert = true},
            {at = "6s", user = "crew-3", do = "downgrade", group = "ops", alert = true})");
    EXPECT_THAT(Steps("crew-1", "MIG"), ElementsAre("3,'MIG 2:'", "4,'MIG 1:'"));
    EXPECT_THAT(Steps("crew-1", "MEG"), ElementsAre("5,'MEG 2:'", "6,'MEG 1:'"));
    EXPECT_THAT(Steps("crew-3", "emergency state"), ElementsAre("5,'set'", "6,'clear'"));
}

TEST_F(ScenarioEmergency, APressWithPriorityUpgradesAPressThatIsHeld)
{
    Play(R"({user = "crew-1", do = "ptt", group = "ops"},
            {at = "3s", user = "crew-1", do = "ptt", priority = "emergency"})");
    EXPECT_THAT(Steps("crew-2", "MEG"), ElementsAre("3,'MEG 2:'"));
    EXPECT_THAT(Select("count(*)", "floor_requests"), ElementsAre("1"));
}

TEST_F(ScenarioEmergency, AnAlertNeedsNoCall)
{
    Play(R"({user = "crew-1", do = "alert", group = "ops"},
            {at = "4s", user = "crew-1", do = "cancel-alert", group = "ops"})");
    EXPECT_THAT(Steps("crew-1", "MEA"),
                ElementsAre("2,'MEA 2:'", "2,'MEA 3:'", "4,'MEA 4:'", "4,'MEA 1:'"));
    EXPECT_THAT(Select("call_id", "calls"), IsEmpty());
}

TEST_F(ScenarioEmergency, ABroadcastEndsWithItsBurst)
{
    Play(R"({user = "crew-1", do = "ptt", group = "ops", broadcast = true, hold = "2s"})");
    EXPECT_THAT(Select("round(ended_s)", "calls"), ElementsAre("4.0"));
}

TEST_F(ScenarioEmergency, AChatCallHasThoseWhoJoinAndAWatcherSeesThem)
{
    const McpttHelper& mcptt = Play(R"({user = "crew-1", do = "group-call", group = "ops"},
                {user = "crew-1", do = "watch-participants", group = "ops"},
                {at = "3s", user = "crew-3", do = "ptt", group = "ops"})",
                                    {"groups.ops.type=chat"});
    EXPECT_THAT(mcptt.GetClient("crew-1")->GetParticipants("ops"), ElementsAre("crew-1", "crew-3"));
}

} // namespace
} // namespace ns3::mcptt
