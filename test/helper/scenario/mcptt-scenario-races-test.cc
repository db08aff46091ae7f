// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-scenario-test.h"

// Small scenarios in which two things happen within one trip through the network. On the ideal
// network, a client is 10 ms from its participating function and 11 ms from the controlling one.

namespace ns3::mcptt
{
namespace
{

using testing::ElementsAre;
using testing::IsEmpty;

class Races : public ScenarioFixture
{
  protected:
    void Run(const std::string& toml)
    {
        Read(toml).SetWarningHandler([](const std::string&) {});
        Simulate();
    }
};

TEST_F(Races, AnOffNetworkUserRoamsWhileNobodyIsOnTheNetwork)
{
    Run(R"(network.model = "ideal"
users.o1 = { mode = "off-network", position = ["0m", "0m"], radius = "100m", speed = "30m/s" }
)");
    EXPECT_THAT(
        Select("end_x_m * end_x_m + end_y_m * end_y_m <= 100 * 100, end_x_m != x_m", "users"),
        ElementsAre("1,1"));
}

TEST_F(Races, APressDoesNotTakeTheGrantOfAnUpgradeThatWasReleased)
{
    Run(R"(network.model = "ideal"
users.crew.count = 2
groups.ops.members = ["crew"]
actions = [{ at = "2s", user = "crew-2", do = "ptt", group = "ops" },
           { at = "9s", user = "crew-1", do = "ptt", priority = "imminent-peril", hold = "1ms" },
           { at = "9.005s", user = "crew-1", do = "ptt" }]
)");
    EXPECT_THAT(
        Select("frames_played = frames_sent, frames_sent > 100", "receptions WHERE time_s > 9"),
        ElementsAre("1,1"));
}

TEST_F(Races, ACallerWhoLetsGoWhileItRingsGivesTheFloorBack)
{
    // In the group's emergency, the caller's answer comes as a re-INVITE.
    Run(R"(network.model = "ideal"
simulation.duration = "120s"
users = { caller = { session = "pre-established" }, callee = { answer = "manual" } }
groups.ops.members = ["caller", "callee"]
actions = [{ at = "2s", user = "callee", do = "ptt", group = "ops", priority = "emergency" },
           { at = "100s", user = "caller", do = "ptt", group = "ops", hold = "1s" },
           { at = "103s", user = "callee", do = "ptt", group = "ops" }]
)");
    EXPECT_THAT(Select("access_ms", "floor_requests WHERE time_s = 103"), ElementsAre("22.0"));
}

TEST_F(Races, AListenerCatchesUpWithVoiceThatWasBufferedDuringItsOutage)
{
    Run(R"(network.model = "ideal"
simulation.duration = "90s"
users = { talker = {}, listener = {} }
groups.ops = { members = ["talker", "listener"], confirmed_setup = false }
faults = [{ do = "outage", entity = "listener", start = "4s", end = "35s" }]
actions = [{ at = "5s", user = "talker", do = "ptt", group = "ops" },
           { at = "25s", user = "talker", do = "ptt" }, { at = "45s", user = "talker", do = "ptt" },
           { at = "65s", user = "talker", do = "ptt" }]
)");
    // 22 ms in the network, and 170 ms in the handsets.
    EXPECT_THAT(Select("mouth_to_ear_ms", "receptions WHERE time_s > 65"), ElementsAre("192.0"));
}

TEST_F(Races, APressWithAForbiddenPriorityKeepsItsRowThroughARecovery)
{
    Run(R"(network.model = "ideal"
users.crew = { count = 3, profile.allow-imminent-peril-call = false }
groups.ops.members = ["crew"]
faults = [{ do = "drop", message = "Floor Request", start = "9s", count = 3 }]
actions = [{ at = "3s", user = "crew-1", do = "ptt", group = "ops" },
           { at = "10s", user = "crew-2", do = "ptt", priority = "imminent-peril" }]
)");
    EXPECT_THAT(Select("time_s, outcome", "floor_requests WHERE user = 'crew-2'"),
                ElementsAre("10.0,'granted'"));
}

TEST_F(Races, ACallThatAffiliatesItsCallerIsNoGapWhileItRings)
{
    Run(R"(network.model = "ideal"
users = { caller = {}, callee = { answer = "manual", answer_delay = "20s" } }
groups = { ops.members = ["caller", "callee"], other.members = ["caller"] }
actions = [{ at = "3s", user = "caller", do = "deaffiliate", group = "ops" },
           { at = "5s", user = "caller", do = "ptt", group = "ops", priority = "emergency" },
           { at = "9s", user = "caller", do = "deaffiliate", group = "other" }]
)");
    EXPECT_THAT(Select("cause", "service_gaps"), IsEmpty());
}

TEST_F(Races, WhoIsAffiliatedByAnAlertEntersTheOngoingCall)
{
    Run(R"(network.model = "ideal"
users.crew.count = 3
groups.ops.members = ["crew"]
actions = [{ at = "3s", user = "crew-3", do = "deaffiliate", group = "ops" },
           { at = "4s", user = "crew-1", do = "ptt", group = "ops" },
           { at = "9s", user = "crew-3", do = "alert", group = "ops" },
           { at = "12s", user = "crew-1", do = "ptt", group = "ops" }]
)");
    EXPECT_THAT(Select("frames_played = frames_sent", "receptions WHERE listener = 'crew-3'"),
                ElementsAre("1"));
}

TEST_F(Races, AByeFromACalleeWhoseAnswerWasLostCrossesTheFunctionsOwn)
{
    // The answer and the CANCEL are lost for 64 times T1, after which each side sends BYE.
    Run(R"(network.model = "ideal"
users = { caller = {}, first = { answer_delay = "1.9s" }, second = {} }
actions = [{ at = "3s", user = "caller", do = "first-to-answer", to = ["first", "second"] }]
faults = [{ do = "outage", entity = "second", start = "4s", end = "38s" },
          { do = "drop", message = "BYE", to = "second" }]
)");
    EXPECT_THAT(Select("answered_by", "calls"), ElementsAre("'first'"));
    EXPECT_THAT(
        Select("name",
               "messages WHERE entity = 'second' AND event = 'rx' AND name LIKE '% BYE' LIMIT 1"),
        ElementsAre("'200 BYE'"));
}

TEST_F(Races, AnOffNetworkCallGoesOnWhenItsLastMemberComesBack)
{
    Run(R"(network.model = "ideal"
users.o1.mode = "off-network"
groups.t.members = ["o1"]
actions = [{ at = "3s", user = "o1", do = "group-call", group = "t" },
           { at = "5s", user = "o1", do = "hang-up" },
           { at = "7s", user = "o1", do = "group-call", group = "t" }]
)");
    EXPECT_THAT(Select("requested_s, ended_s", "calls"), ElementsAre("3.0,NULL", "7.0,NULL"));
}

TEST_F(Races, AnOffNetworkUserWhoHangsUpGivesTheOpenPressUp)
{
    Run(R"(network.model = "ideal"
users.o1.mode = "off-network"
groups.t.members = ["o1"]
actions = [{ at = "3s", user = "o1", do = "ptt", group = "t" },
           { at = "3.05s", user = "o1", do = "hang-up" }]
)");
    EXPECT_THAT(Select("outcome, waited_ms", "floor_requests"), ElementsAre("'abandoned',50.0"));
    EXPECT_THAT(Select("sum(misses)", "kpi_summary"), ElementsAre("0"));
}

TEST_F(Races, ACallEndsNoEarlierThanItsAnswerArrives)
{
    // The hang timer releases the call while the 200 (OK) is on its way to the caller.
    Run(CREW + std::string(R"(document.on-network-hang-timer = "1ms"
[[actions]]
at = "3s"
user = "crew-1"
do = "group-call"
group = "ops"
)"));
    EXPECT_THAT(Select("established_s, ended_s", "calls"), ElementsAre("3.044,3.044"));
}

TEST_F(Races, ACalleeWhoTalksIsInTheCallWhetherSelectedOrNot)
{
    Run(R"(network = { model = "ideal", delay = "600ms" }
simulation.warm_up = "10s"
users = { caller = {}, first = { answer = "never" }, second = { answer = "never" } }
actions = [{ user = "caller", do = "first-to-answer", to = ["first", "second"], floor_control = false },
           { at = "15s", user = "first", do = "ptt", hold = "200ms" },
           { at = "15.1s", user = "second", do = "ptt", hold = "200ms" }]
)");
    EXPECT_THAT(Select("answered_by", "calls"), ElementsAre("'first'"));
    EXPECT_THAT(Select("user, joined_s, left_s IS NULL",
                       "participants WHERE user != 'caller' ORDER BY joined_s"),
                ElementsAre("'first',15.0,1", "'second',15.1,0"));
}

TEST_F(Races, ATalkerWhoIsPutOutStaysUntilTheClientKnows)
{
    Run(std::string(R"(actions = [{ at = "3s", user = "crew-1", do = "ptt", group = "ops" },
           { at = "4s", user = "crew-1", do = "deaffiliate", group = "ops" }]
)") + CREW);
    EXPECT_THAT(Select("ended_s, left_s", "bursts JOIN participants ON talker = user"),
                ElementsAre("4.022,4.022"));
}

TEST_F(Races, AScriptedPressCutsTheTalkOfAGeneratedEmergencyShort)
{
    Run(CREW + std::string(R"([emergencies.e]
users = ["crew-1"]
rate = "100/s"
duration = "50s"
spurt_length = "20s"
[[actions]]
at = "10s"
user = "crew-1"
do = "ptt"
group = "ops"
hold = "2s"
)"));
    EXPECT_THAT(Select("outcome", "floor_requests WHERE time_s = 10"), ElementsAre("'granted'"));
    EXPECT_THAT(Select("talker", "bursts WHERE time_s < 13 AND ended_s > 13"), IsEmpty());
}

TEST_F(Races, ATalkerFollowsTheGrantThatComesAfterAStaleOne)
{
    // The grant of the first press arrives when the emergency press is waiting for its own.
    Run(R"(network.model = "ideal"
systems.south.delays.main = "60ms"
users = { near = {}, far = { home = "south" } }
groups.g1.members = ["far"]
groups.g2.members = ["near"]
groups.joint.constituents = ["g1", "g2"]
actions = [{ at = "3s", user = "near", do = "group-call", group = "joint" },
           { at = "5s", user = "far", do = "ptt", group = "joint", hold = "12ms" },
           { at = "5.012s", user = "far", do = "ptt", group = "joint", priority = "emergency" }]
)");
    EXPECT_THAT(Select("listener, frames_sent > 100, frames_sent - frames_played", "receptions"),
                ElementsAre("'near',1,0"));
}

} // namespace
} // namespace ns3::mcptt
