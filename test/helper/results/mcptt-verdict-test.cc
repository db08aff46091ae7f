// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-scenario-test.h"

#include "ns3/mcptt-media-settings.h"

#include "ns3/pointer.h"

namespace ns3::mcptt
{
namespace
{

using ::testing::AllOf;
using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;

/// Five users. The first talks for 2 s at 5 s and at 15 s of a run that is measured for 20 s.
constexpr const char* TEAM = R"(
simulation = {duration = "22s", warm_up = "2s"}
network.model = "ideal"
users.near.count = 3
users.far.count = 2
groups.ops.members = ["near", "far"]
actions = [{at = "5s", user = "near-1", do = "ptt", group = "ops", hold = "2s"},
           {at = "15s", user = "near-1", do = "ptt", group = "ops", hold = "2s"}]
)";

class Verdicts : public ScenarioFixture
{
  protected:
    /// Leaves only this run in the database.
    void Run(const Rows& overrides = {}, const std::string& toml = TEAM)
    {
        std::filesystem::remove(m_path);
        Read(toml, overrides).SetWarningHandler([](const std::string&) {});
        Simulate();
    }

    std::string Pass() const
    {
        return Select("pass", "verdicts").at(0);
    }

    std::string Text() const
    {
        return Select("text", "verdicts").at(0);
    }

    std::string Counts(const std::string& kpi) const
    {
        return Select("samples,misses", "kpi_summary WHERE kpi = '" + kpi + "'").at(0);
    }

    Rows Gaps(const std::string& user) const
    {
        return Select("start_s,end_s,cause", "service_gaps WHERE user = '" + user + "'");
    }

    static std::string Outage(const std::string& entity, const std::string& times = "")
    {
        return R"(faults=[{do="outage", entity=")" + entity + "\"" + times + "}]";
    }
};

TEST_F(Verdicts, ACleanRunPassesAndSaysWhatItRestsOn)
{
    Run();
    EXPECT_EQ(Pass(), "1");
    EXPECT_THAT(Select("user_s,served_s,required_share,pass", "availability"),
                ElementsAre("100.0,100.0,0.95,1"));
    EXPECT_THAT(Select("user", "service_gaps"), IsEmpty());
    EXPECT_EQ(Counts("clipping"), "8,0");
    EXPECT_THAT(Select("kind,assumption", "run_warnings"),
                ElementsAre("'ideal-radio',1", "'instant-servers',1"));
    EXPECT_THAT(Text(), AllOf(HasSubstr("an ideal network"), HasSubstr("Too few samples")));
}

TEST_F(Verdicts, MembersWhoNeverRegisterAreOwedTheVoice)
{
    Run({Outage("far")});
    EXPECT_EQ(Pass(), "0");
    EXPECT_EQ(Counts("mouth-to-ear"), "8,4");
    EXPECT_THAT(Select("lost_share", "voice_loss"), ElementsAre("0.5"));
    EXPECT_THAT(Select("served_share,pass", "availability"), ElementsAre("0.6,0"));
    EXPECT_THAT(Gaps("far-2"), ElementsAre("2.0,22.0,'outage'"));
    EXPECT_THAT(Select("kind", "run_warnings WHERE NOT assumption"),
                AllOf(Contains("'registration'"), Contains("'unregistered'")));
}

TEST_F(Verdicts, MembersWithoutCoverageAreNamedAndOwedTheVoice)
{
    Run({"network.model=lte-fast",
         R"(users.near.position=["100m","0m"])",
         R"(users.far.position=["90km","0m"])"});
    EXPECT_EQ(Counts("mouth-to-ear"), "8,4");
    EXPECT_THAT(Gaps("far-1"), ElementsAre("2.0,22.0,'no coverage'"));
    EXPECT_THAT(
        Select("text", "run_warnings WHERE kind = 'coverage'"),
        ElementsAre(AllOf(HasSubstr("2 of 5"), HasSubstr("far-1"), Not(HasSubstr("near")))));
    EXPECT_THAT(Text(), AllOf(HasSubstr("a cell without neighbours"), HasSubstr("no shadowing")));
}

TEST_F(Verdicts, ACellThatFailsIsAGapForItsUsers)
{
    Run({"network.model=lte-fast", Outage("cell:1", R"(, start="8s", end="12s")")});
    EXPECT_THAT(Gaps("near-1"), ElementsAre("8.0,12.0,'cell outage'"));

    // The user turns to another cell of the site, which is too weak.
    Run({"network.model=lte-fast",
         "network.cells=3",
         R"(users.near.position=["3km","0m"])",
         Outage("cell:1", R"(, start="8s", end="12s")")});
    EXPECT_THAT(Gaps("near-1"), ElementsAre("8.0,12.0,'cell outage'"));
}

TEST_F(Verdicts, ACallThatIsAnsweredButNeverConnectsIsAMiss)
{
    const Rows call{"users.far.answer=manual",
                    R"(actions=[{at="5s", user="near-1", do="private-call", to="far-1"}])"};
    Run(call);
    EXPECT_EQ(Counts("end-to-end-access"), "1,0");
    for (const char* duration : {"simulation.duration=22s", "simulation.duration=120s"})
    {
        Run({call[0], call[1], duration, R"(faults=[{do="drop", message="200 INVITE"}])"});
        EXPECT_EQ(Counts("end-to-end-access"), "1,1") << duration;
    }
    Run({"users.far.answer=never", call[1], "simulation.duration=120s"});
    EXPECT_EQ(Counts("end-to-end-access"), "1,0");
}

TEST_F(Verdicts, AnEmergencyThatWaitsForADeadTalkerIsAMissWithQueueingToo)
{
    for (const char* queueing : {"groups.ops.queueing=true", "groups.ops.queueing=false"})
    {
        Run({queueing,
             R"(actions.1={at="6.5s", user="far-1", do="ptt", group="ops", priority="emergency", hold="9s"})",
             Outage("near-1", R"(, start="6s")")});
        EXPECT_EQ(Counts("emergency-access"), "1,1") << queueing;
    }
}

TEST_F(Verdicts, AnAlertOrAnUpgradeThatIsLostDrawsAWarning)
{
    for (const std::string action : {R"(do="alert", group="ops")", R"(do="upgrade")"})
    {
        const std::string raise = R"(actions.2={at="18s", user="far-1", )" + action + "}";
        Run({raise});
        EXPECT_THAT(Select("text", "run_warnings WHERE kind = 'emergency'"), IsEmpty());
        Run({raise, Outage("far-1", R"(, start="18s")")});
        EXPECT_THAT(Select("text", "run_warnings WHERE kind = 'emergency'"),
                    ElementsAre(HasSubstr("1, from \"far-1\"")));
    }
}

TEST_F(Verdicts, AServerThatIsDownIsAGapThoughNoClientNotices)
{
    for (const std::string function : {"pf:main", "cf:main"})
    {
        Run({"actions=[]", Outage(function, R"(, start="8s", end="12s")")});
        EXPECT_THAT(Gaps("far-1"), ElementsAre("8.0,12.0,'" + function + " down'"));
        EXPECT_THAT(Select("served_share", "availability"), ElementsAre("0.8"));
        EXPECT_EQ(Pass(), "0");
    }
    Run({"actions=[]", Outage("ncf:main", R"(, start="8s")")}); // No group of theirs needs it
    EXPECT_THAT(Select("user", "service_gaps"), IsEmpty());
}

TEST_F(Verdicts, MembersWhomALimitKeepsOutAreOwedTheVoice)
{
    Run({"groups.ops.document.on-network-max-participant-count=3"});
    EXPECT_EQ(Counts("mouth-to-ear"), "8,4");
    EXPECT_EQ(Pass(), "0");

    Run({R"(groups={first={members=["far"]}, ops={members=["near", "far"]}})",
         "users.far.profile.MaxAffiliationsN2=1"});
    EXPECT_EQ(Counts("mouth-to-ear"), "8,4");
    EXPECT_THAT(Gaps("far-1"), ElementsAre("2.0,22.0,'not affiliated'"));
}

TEST_F(Verdicts, APressThatALimitRefusesIsAMiss)
{
    Run({"groups.ops.document.on-network-max-participant-count=3", "actions.1.user=far-2"});
    EXPECT_THAT(Select("user", "kpi_samples WHERE value_ms IS NULL AND kpi LIKE '%access'"),
                ElementsAre("'far-2'"));
}

TEST_F(Verdicts, WhoDoesNotWantTheVoiceIsNotOwedIt)
{
    for (const std::string action : {R"(do="hang-up")", R"(do="deaffiliate", group="ops")"})
    {
        Run({R"(actions.2={at="10s", user="far", )" + action + "}"});
        EXPECT_EQ(Counts("mouth-to-ear"), "6,0") << action;
        EXPECT_EQ(Pass(), "1") << action;
    }
    Run({"users.far.answer=never"});
    EXPECT_EQ(Counts("mouth-to-ear"), "4,0");
    Run({"users.far.answer=never",
         R"(actions.2={at="3s", user="far", do="deaffiliate", group="ops"})",
         R"(actions.3={at="10s", user="far", do="alert", group="ops"})"});
    EXPECT_EQ(Counts("mouth-to-ear"), "4,0");

    Run({"sidelink.model=ideal",
         "users.near.mode=off-network",
         "users.far.mode=off-network",
         R"(actions.2={at="3s", user="far", do="deaffiliate", group="ops"})"});
    EXPECT_EQ(Counts("mouth-to-ear"), "4,0");
    EXPECT_THAT(Select("user_s,pass", "availability"), ElementsAre("0.0,NULL"));
}

TEST_F(Verdicts, TheMembersOfABusyChatGroupAreOwedItsVoiceEvenIfTheyCannotJoin)
{
    Run({"actions=[]",
         "groups.ops.type=chat",
         "groups.ops.activity=0.8",
         R"(groups.ops.document.on-network-recvonly=["far"])",
         Outage("far")});
    const Rows bursts = Select("count(*)", "bursts WHERE ended_s < 21");
    EXPECT_NE(bursts.at(0), "0");
    EXPECT_EQ(
        Select("count(*)",
               "receptions JOIN bursts USING (burst_id) WHERE listener = 'far-1' AND ended_s < 21"),
        bursts);
}

TEST_F(Verdicts, NoWayOfMakingAFailingSystemWorseLetsItPass)
{
    // Voice takes 2 x 100 ms more than it may.
    const Rows worse{Outage("far"),
                     Outage("near"),
                     Outage("near-1"),
                     Outage("pf:main"),
                     Outage("cf:main", R"(, start="3s")"),
                     R"(faults=[{do="drop", message="REGISTER"}])",
                     R"(faults=[{do="drop", message="INVITE"}])",
                     R"(faults=[{do="drop", message="INVITE", from="cf:main"}])",
                     R"(faults=[{do="drop", message="RTP"}])",
                     R"(faults=[{do="drop", message="PUBLISH", from="pf:main"}])",
                     "groups.ops.document.on-network-max-participant-count=2",
                     "network.loss=1",
                     "network.delay=30s",
                     "systems.main.sip_time=3s"};
    for (const std::string& change : worse)
    {
        Run({"simulation.warm_up=4s", "network.delay=100ms", change});
        EXPECT_EQ(Pass(), "0") << change;
    }
}

TEST_F(Verdicts, SilencingTheTalkerLosesAsMuchAsDeafeningEveryListener)
{
    // The second press is 100 frames for each of four listeners.
    for (const char* entity : {"near-1", "pf:main", "cf:main"})
    {
        Run({Outage(entity, R"(, start="14s", end="20s")")});
        EXPECT_THAT(Select("time_s,user,group_name,cause,frames,listeners", "unspoken"),
                    ElementsAre("15.0,'near-1','ops','no floor',100,4"))
            << entity;
        EXPECT_THAT(Select("frames_lost,pass", "voice_loss"), ElementsAre("400,0"));
        EXPECT_THAT(Select("text", "run_warnings WHERE kind = 'unspoken'"),
                    ElementsAre(HasSubstr("2.0 s (no floor)")));
    }
    Run({Outage("pf:main", R"(, start="14s", end="20s")"), "simulation.measure_from=16s"});
    EXPECT_THAT(Select("frames_lost", "voice_loss"), IsEmpty());
}

TEST_F(Verdicts, SpeechThatWaitsForTheEndOfAGapIsLost)
{
    Run({Outage("near-1", R"(, start="14s", end="16s")")});
    const double waitMs = std::stod(Select("access_ms", "floor_requests WHERE time_s = 15").at(0));
    EXPECT_GE(waitMs, 1000);
    EXPECT_THAT(Select("cause,frames", "unspoken"),
                ElementsAre("'no service'," + std::to_string(static_cast<int>(waitMs / 20))));
}

TEST_F(Verdicts, AGeneratedSpurtThatGetsNoFloorIsLostInItsWholeLength)
{
    Run({"actions=[]",
         "simulation.duration=200s",
         R"(groups.ops={members=["near", "far"], activity=0.5, spurt_length="2s"})",
         Outage("cf:main")});
    EXPECT_THAT(
        Select("frames,listeners", "unspoken WHERE time_s < 190 GROUP BY frames, listeners"),
        ElementsAre("100,4"));
    EXPECT_THAT(Select("lost_share", "voice_loss"), ElementsAre("1.0"));
}

TEST_F(Verdicts, SpeechBeyondTheLimitOnTalkIsLostButSpeechThatIsPreemptedIsNot)
{
    // Of each press of 2 s, T2 leaves 1 s and the few frames that are on their way.
    Run({"timers.T2=1s"});
    EXPECT_THAT(Select("cause,frames BETWEEN 40 AND 50,listeners", "unspoken"),
                ElementsAre("'cut off',1,4", "'cut off',1,4"));
    EXPECT_EQ(Pass(), "0");

    // The standard's own limit is 30 s, so only the second before it is owed.
    const Rows longTalk{"simulation.duration=60s", "actions.1.hold=40s"};
    Run(longTalk);
    EXPECT_THAT(Select("cause", "unspoken"), IsEmpty());
    Run({longTalk[0], longTalk[1], "timers.T2=29s"});
    EXPECT_THAT(Select("frames BETWEEN 40 AND 50", "unspoken"), ElementsAre("1"));

    Run({"users.near.mode=off-network",
         "users.far.mode=off-network",
         "sidelink.model=ideal",
         "timers.T206=500ms",
         "timers.T207=500ms"});
    EXPECT_THAT(Select("cause", "unspoken"), ElementsAre("'cut off'", "'cut off'"));

    Run({"users.far.floor_priority=9",
         R"(actions.1={at="6s", user="far-1", do="ptt", group="ops", hold="2s"})"});
    EXPECT_THAT(Select("talker", "bursts"), ElementsAre("'near-1'", "'far-1'"));
    EXPECT_THAT(Select("cause", "unspoken"), IsEmpty());
}

TEST_F(Verdicts, APressThatIsQueuedWhileNobodyTalksIsAMiss)
{
    const std::string second =
        R"(actions.1={at="6s", user="far-1", do="ptt", group="ops", hold="9s"})";
    Run({"groups.ops.queueing=true", second});
    EXPECT_EQ(Counts("access"), "0,0");

    // Without the talker's Floor Release, the server frees the floor only after T1, which is 4 s.
    Run({"groups.ops.queueing=true", second, R"(faults=[{do="drop", message="Floor Release"}])"});
    EXPECT_EQ(Counts("access"), "1,1");
    EXPECT_NEAR(std::stod(Select("value_ms", "kpi_samples WHERE kpi = 'access'").at(0)), 4000, 50);
}

TEST_F(Verdicts, EvenTheShortestPressOfAUserWithoutServiceIsAMiss)
{
    Run({"actions.1.hold=100ms", Outage("pf:main", R"(, start="14s", end="16s")")});
    EXPECT_EQ(Counts("access"), "1,1");
}

TEST_F(Verdicts, ManyRefusalsThatNoKpiCountsDrawAWarning)
{
    Run({"users.far.count=10",
         "groups.ops.document.allow-initiate-conference=false",
         R"(actions=[{at="5s", user="far", do="ptt", group="ops", hold="1s"}])"});
    EXPECT_THAT(Select("text", "run_warnings WHERE kind = 'refusals'"),
                ElementsAre(HasSubstr("10 calls and presses")));
}

TEST_F(Verdicts, ACallerOnAPreEstablishedSessionIsNotAmongThoseWhoWereRung)
{
    Run({"users.near.session=pre-established",
         R"(actions=[{at="5s", user="near-1", do="first-to-answer", to=["far"]}])"});
    EXPECT_THAT(Select("invited,rung,unselected", "private_calls"), ElementsAre("2,2,1"));
}

TEST_F(Verdicts, AShortGapCostsNothingToAUserWhoWaitsForAnotherTalker)
{
    Run({"groups.ops.queueing=true",
         "actions.0.hold=10s",
         R"(actions.1={at="6s", user="far-1", do="ptt", group="ops", hold="5s"})",
         Outage("far-1", R"(, start="8s", end="8.1s")")});
    EXPECT_EQ(Counts("access"), "0,0");
    EXPECT_THAT(Select("frames_lost", "voice_loss"), ElementsAre("5"));
}

TEST_F(Verdicts, ACallThatRingsNobodyForTheWholeLimitIsAMissThoughItEndsInARefusal)
{
    // One target is out of reach, and the other is busy.
    Run({"simulation.duration=60s",
         R"(actions=[{at="3s", user="near-2", do="private-call", to="far-2"},)"
         R"({at="5s", user="near-1", do="first-to-answer", to=["far"]}])",
         Outage("far-1", R"(, start="4s", end="45s")")});
    EXPECT_THAT(Select("outcome", "calls WHERE caller = 'near-1'"), ElementsAre("'rejected'"));
    EXPECT_THAT(Select("value_ms", "kpi_samples WHERE user = 'near-1'"), ElementsAre("NULL"));
}

TEST_F(Verdicts, ARingingCallThatAnOutageEndsIsAMiss)
{
    const auto run = [this](const std::string& end) {
        Run({"simulation.duration=100s",
             "users.far.answer=never",
             R"(actions=[{at="5s", user="near-1", do="first-to-answer", to=["far"]}])",
             Outage("cf:main", R"(, start="7s", end=")" + end + "\"")});
        return Counts("end-to-end-access");
    };
    EXPECT_EQ(run("7.1s"), "1,0");
    EXPECT_EQ(run("52s"), "1,1");
}

TEST_F(Verdicts, ClippingIsTheSpeechMissedAtBothEndsButNotInTheMiddle)
{
    const auto clipped = [this](const std::string& times) {
        Run({R"(faults=[{do="drop", message="RTP", to="far-1", )" + times + "}]"});
        return Select("clipped_ms,frames_due - frames_played",
                      "receptions WHERE time_s > 15 AND listener = 'far-1'");
    };
    EXPECT_THAT(clipped(R"(start="14s", count=3)"), ElementsAre("60.0,3"));
    EXPECT_EQ(Counts("clipping"), "8,1");
    EXPECT_THAT(clipped(R"(start="16s", count=3)"), ElementsAre("0.0,3"));
    const Rows rest = clipped(R"(start="16s")");
    const int lost = std::stoi(rest.at(0).substr(rest.at(0).find(',') + 1));
    EXPECT_GT(lost, 40);
    EXPECT_EQ(std::stod(rest.at(0)), 20.0 * lost);
}

TEST_F(Verdicts, ATalkersOwnCaptureDelayCountsForItsVoiceAndNotForWhatItHears)
{
    const auto delays = [this](int extraMs) {
        std::filesystem::remove(m_path);
        McpttHelper& mcptt = Read(TEAM, {"actions.1.user=near-2"});
        const auto own = CreateObject<MediaSettings>();
        TimeValue usual;
        own->GetAttribute("CaptureDelay", usual);
        own->SetAttribute("CaptureDelay", TimeValue(usual.Get() + MilliSeconds(extraMs)));
        mcptt.GetClient("near-1")->SetAttribute("MediaSettings", PointerValue(own));
        Simulate();
        const Rows rows =
            Select("mouth_to_ear_ms",
                   "receptions WHERE listener IN ('near-1', 'near-2') ORDER BY time_s");
        return std::pair(std::stod(rows.at(0)), std::stod(rows.at(1)));
    };
    const auto [spoken, heard] = delays(0);
    EXPECT_EQ(delays(100), std::pair(spoken + 100, heard));
}

TEST_F(Verdicts, NothingBeforeMeasureFromCounts)
{
    Run({"simulation.measure_from=12s", Outage("far", R"(, end="8s")")});
    EXPECT_EQ(Pass(), "1");
    EXPECT_EQ(Counts("mouth-to-ear"), "4,0");
    EXPECT_THAT(Select("count(*)", "kpi_samples WHERE time_s < 12"), ElementsAre("0"));
    EXPECT_THAT(Select("count(*)", "receptions"), ElementsAre("8"));
    EXPECT_THAT(Select("user_s,served_s", "availability"), ElementsAre("50.0,50.0"));
    EXPECT_THAT(ErrorOf(TEAM, {"simulation.measure_from=22s"}),
                HasSubstr("nothing would be measured"));
}

TEST_F(Verdicts, AutoLeavesOutTheStartOfGeneratedTalkButNothingScripted)
{
    const auto from = [this](Rows overrides) {
        overrides.insert(overrides.begin(),
                         {"simulation.measure_from=auto",
                          "simulation.duration=202s",
                          "actions=[]",
                          "groups.ops.activity=0.2"});
        Read(TEAM, overrides);
        return m_scenario->GetResultsOptions().measureFrom.GetSeconds();
    };
    EXPECT_EQ(from({}), 2 + 30);
    EXPECT_EQ(from({"groups.ops.start_spread=50s"}), 2 + 50 + 10);
    EXPECT_EQ(from({"simulation.duration=22s"}), 2 + 20 / 2);
    EXPECT_EQ(from({"groups.ops.activity=0"}), 0);
    EXPECT_EQ(from({R"(actions=[{at="9s", user="far", do="hang-up"}])"}), 9);
    EXPECT_EQ(from({Outage("far", R"(, end="9s")")}), 2);
    EXPECT_EQ(from({Outage("far", R"(, start="40s")")}), 2 + 1 + 10);
    EXPECT_EQ(from({Outage("far", R"(, start="20s")")}), 20 - 10);
    EXPECT_EQ(from({Outage("far", R"(, start="50s")")}), 50 - 30); // T2
    EXPECT_EQ(from({Outage("far")}), 2 + 30);
}

TEST_F(Verdicts, ARunWarnsIfOnlyTheStartMakesItFailAndNamesHighLoad)
{
    // Some 25 groups set up their calls in one instant, at a cost of about 0.1 s each.
    const std::string crowd = R"(
        simulation = {duration = "90s", warm_up = "30s"}
        network.model = "ideal"
        results.detail = "kpi"
        systems.main.sip_time = "6ms"
        users.crew.count = 100
        groups.ops = {members = ["crew"], split = 4, activity = 0.9, start_spread = "0s"}
    )";
    Run({}, crowd);
    EXPECT_EQ(Pass(), "0");
    EXPECT_THAT(Select("text", "run_warnings WHERE kind = 'start'"),
                ElementsAre(HasSubstr("measure_from = \"60s\"")));
    Run({"simulation.measure_from=auto",
         "users.spare={}",
         Outage("spare", R"(, start="35s", end="36s")")},
        crowd);
    EXPECT_THAT(Select("text", "run_warnings WHERE kind = 'start'"),
                ElementsAre(HasSubstr("an early action or fault")));
    Run({"simulation.measure_from=60s"}, crowd);
    EXPECT_EQ(Pass(), "1");
    EXPECT_THAT(Select("kind", "run_warnings"), ElementsAre("'ideal-radio'"));
    Run({"systems.main.sip_time=100ms"}, crowd);
    EXPECT_THAT(Text(), HasSubstr("above the 70 %"));
}

TEST_F(Verdicts, ARequiredShareOfZeroSwitchesAnyKpiOff)
{
    Rows overrides{Outage("far")};
    for (const std::string kpi : {"mouth-to-ear", "clipping", "voice-loss", "availability"})
    {
        Run(overrides);
        EXPECT_EQ(Pass(), "0") << kpi;
        overrides.push_back("kpi." + kpi + ".required_share=0");
    }
    Run(overrides);
    EXPECT_EQ(Pass(), "1");
    EXPECT_THAT(Text(),
                HasSubstr("Switched off: mouth-to-ear, clipping, voice-loss, availability"));
    EXPECT_THAT(ErrorOf(TEAM, {"kpi.voice-loss={limit=0.1, required_share=0.9}"}),
                HasSubstr("only one"));
}

TEST_F(Verdicts, ARunWithoutTrafficAndAnUnfinishedOneHaveNone)
{
    Run({"actions=[]"});
    EXPECT_EQ(Pass(), "NULL");
    std::filesystem::remove(m_path);
    Begin();
    m_results.reset();
    EXPECT_THAT(Select("pass,text", "verdicts"),
                ElementsAre(AllOf(HasSubstr("NULL,"), HasSubstr("failed"))));
}

} // namespace

} // namespace ns3::mcptt
