// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-scenario-test.h"

namespace ns3::mcptt
{
namespace
{

using ::testing::AllOf;
using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::EndsWith;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::StartsWith;

constexpr const char* FOLDER = MCPTT_SOURCE_DIR "/examples/queries/";

/// On the ideal network a press takes 2 x (10 ms + 1 ms), and so does a voice frame.
class ExampleQueries : public ScenarioFixture
{
  protected:
    void Play(const std::string& actions, Rows overrides = {})
    {
        overrides.insert(overrides.begin(), "simulation.duration=20s");
        Read("actions = [" + actions + "]\n" + CREW, overrides);
        Simulate();
    }

    /// Some columns of the answer.
    Rows Ask(const std::string& name, const std::string& columns) const
    {
        const std::string query = ReadFile(FOLDER + name + ".sql");
        return Select(columns, "(" + query.substr(0, query.rfind(';')) + ")");
    }

    /// The button is held 22 ms longer than the talk.
    static constexpr const char* TALK = R"(
        {at = "3s", user = "crew-1", do = "group-call", group = "ops"},
        {at = "5s", user = "crew-1", do = "ptt", hold = "2023ms"},
        {at = "6s", user = "crew-3", do = "ptt", hold = "100ms"},
        {at = "12s", user = "crew-2", do = "ptt", hold = "1021ms"})";
    static constexpr const char* CALLS = R"(
        {at = "3s", user = "crew-1", do = "private-call", to = "crew-2"},
        {at = "4s", user = "ann", do = "first-to-answer", to = ["crew-3"]},
        {at = "8s", user = "crew-1", do = "hang-up"},
        {at = "9s", user = "crew-1", do = "private-call", to = "crew-2"},
        {at = "10s", user = "bob", do = "private-call", to = "crew-2"})";
    static constexpr const char* DEAF =
        R"(faults=[{do = "drop", message = "RTP", to = "crew-3", start = "11s"}])";
};

TEST_F(ExampleQueries, EachBeginsWithItsQuestionAndIsInTheManualAndInATest)
{
    const std::string manual = ReadFile(MCPTT_SOURCE_DIR "/doc/source/queries.rst");
    const std::string tests =
        ReadFile(MCPTT_SOURCE_DIR "/test/helper/scenario/mcptt-example-queries-test.cc");
    for (const auto& file : std::filesystem::directory_iterator(FOLDER))
    {
        const std::string query = ReadFile(file.path());
        EXPECT_THAT(query.substr(0, query.find('\n')), AllOf(StartsWith("-- "), EndsWith("?")));
        const std::string name = file.path().stem();
        EXPECT_NE(manual.find("``" + name + "``"), std::string::npos) << name;
        EXPECT_NE(tests.find('"' + name + '"'), std::string::npos) << name;
    }
}

TEST_F(ExampleQueries, PressesAndTalkAreThoseOfTheScript)
{
    Play(TALK);
    Play(TALK, {"network.delay=20ms", "groups.ops.queueing=true"});
    EXPECT_THAT(Ask("slowest-presses", "run_id, user, waited_ms"),
                ElementsAre("1,'crew-1',22.0",
                            "1,'crew-3',22.0",
                            "1,'crew-2',22.0",
                            "2,'crew-3',100.0",
                            "2,'crew-1',42.0",
                            "2,'crew-2',42.0"));
    EXPECT_THAT(Ask("contention", "run_id, group_name, presses, contended, denied"),
                ElementsAre("1,'ops',3,1,1", "2,'ops',3,1,0"));
    EXPECT_THAT(Ask("access-over-time", "run_id, kpi, from_s, samples, misses, mean_ms"),
                AllOf(Contains("1,'access',0,1,0,22.0"), Contains("2,'access',10,1,0,42.0")));
    EXPECT_THAT(Ask("talk-time", "run_id, talker, bursts, round(talk_s * 10)"),
                AllOf(Contains("1,'crew-1',1,20.0"), Contains("1,'crew-2',1,10.0")));
}

TEST_F(ExampleQueries, AListenerWhoMissesOneOfTwoBurstsFailsTheRun)
{
    Play(TALK);
    Play(TALK, {DEAF});
    EXPECT_THAT(Ask("worst-listeners", "run_id, listener, bursts, bursts_unheard, frames_lost"),
                ElementsAre("2,'crew-3',2,1,50"));
    EXPECT_THAT(Ask("packet-losses", "run_id, protocol, packets"), ElementsAre("2,'rtp',50"));
    // Capture and its frame 30 + 20, encoding 10, buffer 60, decoding 5 and playback 45 ms.
    EXPECT_THAT(Ask("latency-by-group",
                    "group_name, receptions, unheard, mean_transit_ms, mean_mouth_to_ear_ms"),
                ElementsAre("'ops',4,0,22.0,192.0", "'ops',4,1,22.0,192.0"));
    EXPECT_THAT(Ask("failed-kpis", "run_id, kpi, verdict, met_share"),
                AllOf(Contains("2,'mouth-to-ear','failed',0.75"),
                      Contains("1,'late-entry','no samples',NULL"),
                      ::testing::Not(Contains(AllOf(StartsWith("1,"), HasSubstr("failed"))))));
    EXPECT_THAT(Ask("compare-runs", "run_id, passed, parameters LIKE '%faults=%'"),
                ElementsAre("1,1,0", "2,0,1"));
}

TEST_F(ExampleQueries, OfFourCallsOneFindsItsUserBusyAndTwoOverlap)
{
    Play(CALLS, {"users.ann={}", "users.bob={}"});
    EXPECT_THAT(Ask("call-outcomes", "type, outcome, sip_status, attempts, share_of_type"),
                ElementsAre("'first-to-answer','established',200,1,1.0",
                            "'private','established',200,2,0.6667",
                            "'private','rejected',486,1,0.3333"));
    // Two passes through the network of 22 ms each, and the 2 s for which a call rings.
    EXPECT_THAT(Ask("who-answered", "answered_by, calls, mean_answer_ms"),
                ElementsAre("'crew-3',1,2044.0", "'crew-2',2,44.0", "NULL,1,NULL"));
    EXPECT_THAT(Ask("simultaneous-calls", "calls, first_at_s"), ElementsAre("2,6.044"));
}

TEST_F(ExampleQueries, AGroupCallOfThreeCostsTheClientsThreeInvitations)
{
    Play(TALK);
    EXPECT_THAT(Ask("signalling-cost", "name, messages"),
                AllOf(Contains("'INVITE',3"), Contains("'ACK',3"), Contains("'Floor Request',3")));
}

TEST_F(ExampleQueries, AServersUseIsItsMessagesTimesTheirProcessingTime)
{
    Play(TALK);
    EXPECT_THAT(Ask("busiest-servers", "entity"), IsEmpty());
    Play(TALK, {"systems.main.sip_time=2ms"});
    EXPECT_THAT(Ask("busiest-servers", "entity, round(mean_utilisation * 20 / 0.002) - messages"),
                AllOf(Contains("'pf:main',0.0"), Contains("'cf:main',0.0")));
    EXPECT_EQ(Ask("busiest-servers", "entity").at(0), "'pf:main'");
}

TEST_F(ExampleQueries, OnlyTheCellThatFacesTheUsersIsBusy)
{
    Play(TALK, {"network.model=lte-fast", "network.cells=3", "users.crew.position=[200m, 50m]"});
    EXPECT_THAT(Ask("busiest-cells", "most_users, peak_downlink > 0, peak_uplink > 0"),
                ElementsAre("3,1,1", "0,0,0", "0,0,0"));
}

} // namespace
} // namespace ns3::mcptt
