// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-call-test.h"

#include "ns3/mcptt-ringing-policy.h"

#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/node.h"
#include "ns3/string.h"

namespace ns3::mcptt
{
namespace
{

using namespace testing;
using RingingRobustness = SessionTest;

/// A user's policy, which does what the test says.
struct ScriptedRinging : RingingPolicy
{
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("test::ScriptedRinging")
                                      .SetParent<RingingPolicy>()
                                      .AddConstructor<ScriptedRinging>();
        return tid;
    }

    RingingStage ChooseStage(const RingingCall& call) override
    {
        return script(call);
    }

    static inline std::function<RingingStage(const RingingCall&)> script;
};

void
Choose(Testbed& bed, const std::string& policy)
{
    bed.mcptt.GetControllingFunction()->SetAttribute("Ringing", StringValue(policy));
}

void
Script(Testbed& bed, std::function<RingingStage(const RingingCall&)> script)
{
    ScriptedRinging::script = std::move(script);
    Choose(bed, ScriptedRinging::GetTypeId().GetName());
}

class RingingOrder : public CallTest
{
  protected:
    RingingOrder()
        : CallTest(6)
    {
        SetAnswering("crew", Answering::NEVER);
        Choose(*this, "ns3::mcptt::StagedRinging[Users=2|Interval=5s]");
    }

    void CallAll(const CallOptions& options = {})
    {
        CallFirstToAnswer(0, "crew-1", {"crew-6", "crew-5", "crew-4", "crew-3", "crew-2"}, options);
    }

    /// "user|second" of each invitation that the controlling function has sent.
    Rows Invitations()
    {
        Rows rows = Query("SELECT CAST(round(time_s - 100) AS INTEGER) FROM messages WHERE entity "
                          "= 'cf:main' AND event = 'tx' AND name = 'INVITE' ORDER BY seq");
        const std::vector<SipMessage> invites = Sent(CF, PF, "INVITE");
        for (size_t i = 0; i < rows.size(); ++i)
        {
            rows[i] = NameOf(InfoIn(invites.at(i)).requestUri) + "|" + rows[i];
        }
        return rows;
    }

    /// "invited|rung" of each call: how many of its targets the results count.
    Rows Counted()
    {
        return Query("SELECT count(*), sum(rang) FROM stored_invitations JOIN stored_calls USING "
                     "(call_id) WHERE user != caller GROUP BY call_id");
    }
};

TEST_P(RingingOrder, EachIntervalRingsMoreAndTheCallIsTimedFromItsRequest)
{
    SetAnswering("crew-2", Answering::MANUAL, 1);
    CallAll();
    Press(12, "crew-1", 1, "");
    ExpectCleanEnd(*this);
    EXPECT_THAT(Invitations(),
                ElementsAre("crew-6|0", "crew-5|0", "crew-4|5", "crew-3|5", "crew-2|10"));
    EXPECT_THAT(ResponsesTo("crew-1", 183), SizeIs(1));
    // Two intervals, the user's second, and four hops of 10 ms and four of 1 ms.
    EXPECT_THAT(Query("SELECT answered_by, round(answer_ms) FROM private_calls"),
                ElementsAre("crew-2|11044.0"));
    EXPECT_THAT(Counted(), ElementsAre("5|5"));
    EXPECT_THAT(Query("SELECT user FROM participants"), UnorderedElementsAre("crew-1", "crew-2"));
    EXPECT_THAT(Query("SELECT listener, frames_sent - frames_played FROM receptions"),
                ElementsAre("crew-2|0"));
    EXPECT_THAT(Query("SELECT sum(misses) FROM kpi_summary"), ElementsAre("0"));
}

TEST_P(RingingOrder, AnEarlierStageGoesOnRingingAndThoseNeverRungCountNowhere)
{
    SetAnswering("crew-6", Answering::MANUAL, 7);
    CallAll();
    Press(12, "crew-1", 1, "");
    ExpectCleanEnd(*this);
    EXPECT_THAT(Counted(), ElementsAre("4|4"));
    if (IsOnDemand())
    {
        EXPECT_THAT(Query("SELECT invited, rung, unselected FROM private_calls"),
                    ElementsAre("4|4|3"));
    }
    EXPECT_THAT(Query("SELECT listener FROM receptions"), ElementsAre("crew-6"));
    EXPECT_THAT(Query("SELECT sum(misses) FROM kpi_summary"), ElementsAre("0"));
}

TEST_P(RingingOrder, WhenNobodyRingsTheNextStageComesAtOnceAndGetsAWholeInterval)
{
    SetAnswering("crew-6", Answering::DECLINE, 2);
    Profile("crew-5").enabled = false;
    CallAll();
    RunUntil(20);
    EXPECT_THAT(Invitations(),
                ElementsAre("crew-6|0", "crew-5|0", "crew-4|2", "crew-3|2", "crew-2|7"));
}

TEST_P(RingingOrder, TheCallFailsOnlyWhenAllAreBusy)
{
    Choose(*this, "ns3::mcptt::StagedRinging");
    SetAnswering("crew-3", Answering::AUTO);
    CallPrivately(0, "crew-2", "crew-3");
    CallFirstToAnswer(1, "crew-1", {"crew-2", "crew-3"});
    CallFirstToAnswer(2, "crew-1", {"crew-2", "crew-3", "crew-4"});
    RunUntil(2.5);
    EXPECT_THAT(Outcomes(), ElementsAre("established|200|", "rejected|486|", "pending||"));
    EXPECT_THAT(Counted(), ElementsAre("1|0", "2|0", "3|1"));
}

TEST_P(RingingOrder, NobodyIsRungAfterTheCallerHasGivenUp)
{
    CallAll();
    HangUp(6, "crew-1");
    ExpectCleanEnd(*this);
    EXPECT_THAT(Invitations(), SizeIs(4));
    EXPECT_THAT(Outcomes(), ElementsAre("cancelled||"));
}

TEST_P(RingingOrder, NoAnswerLimitsTheWholeCall)
{
    Choose(*this, "ns3::mcptt::StagedRinging[Users=1|Interval=25s]");
    CallAll();
    ExpectCleanEnd(*this);
    EXPECT_THAT(Invitations(), ElementsAre("crew-6|0", "crew-5|25", "crew-4|50"));
    EXPECT_THAT(Outcomes(), ElementsAre("rejected|480|"));
    EXPECT_THAT(Query("SELECT round(ended_s - requested_s) FROM calls"), ElementsAre("60.0"));
    EXPECT_THAT(Query("SELECT total(misses) FROM kpi_summary"), ElementsAre("0.0"));
}

TEST_P(RingingOrder, ALongerNoAnswerLetsLateStagesAnswer)
{
    Choose(*this, "ns3::mcptt::StagedRinging[Users=1|Interval=30s]");
    SetTimer("NoAnswer", 150);
    SetAnswering("crew-2", Answering::MANUAL, 1);
    CallAll();
    RunUntil(125);
    EXPECT_THAT(SetupTimesMs(), ElementsAre("121044.0"));
}

TEST_P(RingingOrder, AStageThatIsOutOfReachDelaysTheRingingByOneInterval)
{
    Cut(0, 50, "crew-6");
    Cut(0, 50, "crew-5");
    SetAnswering("crew-4", Answering::MANUAL, 1);
    CallAll();
    RunUntil(8);
    EXPECT_THAT(Query("SELECT answered_by, round(answer_ms) FROM private_calls"),
                ElementsAre("crew-4|6044.0"));
    EXPECT_THAT(Counted(), ElementsAre("4|2"));
    if (IsOnDemand())
    {
        EXPECT_THAT(Query("SELECT round(ringing_ms) FROM private_calls"), ElementsAre("5044.0"));
        EXPECT_THAT(Query("SELECT misses FROM kpi_summary WHERE kpi = 'end-to-end-access'"),
                    ElementsAre("1"));
    }
}

TEST_P(RingingOrder, AStageInAnOutageOfTheFunctionRingsAfterIt)
{
    Cut(4, 7, CF);
    SetAnswering("crew-4", Answering::MANUAL, 1);
    CallAll();
    ExpectCleanEnd(*this);
    EXPECT_THAT(Answers(), ElementsAre(EndsWith("|crew-4")));
}

TEST_P(RingingOrder, ALateStageCarriesTheEmergencyAndTheAlias)
{
    mcptt.GrantAlias("crew", "duty");
    CallOptions options;
    options.toAlias = true;
    options.priority = Priority::EMERGENCY;
    CallFirstToAnswer(0, "crew-1", {"duty"}, options);
    RunUntil(6);
    const std::vector<SipMessage> invites = Sent(CF, PF, "INVITE");
    ASSERT_THAT(invites, SizeIs(4));
    EXPECT_EQ(InfoIn(invites[3]).emergency, true);
    EXPECT_EQ(InfoIn(invites[3]).calledAlias, AliasId("duty"));
    EXPECT_TRUE(invites[3].Has("Resource-Priority"));
    EXPECT_EQ(invites[3].Get("Resource-Priority"), invites[0].Get("Resource-Priority"));
}

TEST_F(RingingOrder, TheNearestAreThoseOfTheMomentOfEachStage)
{
    Choose(*this, "ns3::mcptt::NearestRinging[Users=1|Interval=5s]");
    const auto place = [this](const char* user, double x, double speed) {
        const auto mobility = CreateObject<ConstantVelocityMobilityModel>();
        mobility->SetPosition({x - speed * EPOCH, 0, 0});
        mobility->SetVelocity({speed, 0, 0});
        mcptt.GetClient(user)->GetNode()->AggregateObject(mobility);
    };
    place("crew-1", 1000, 0);
    place("crew-2", 1100, 0);
    place("crew-3", 800, 0);
    place("crew-4", 1500, -30); // It is 350 m away at the second stage, and 200 m at the third.
    place("crew-5", 1300, 0);
    place("crew-6", 700, 0); // It is as far as crew-5, and earlier in the list.
    CallAll();
    RunUntil(21);
    EXPECT_THAT(Invitations(),
                ElementsAre("crew-2|0", "crew-3|5", "crew-4|10", "crew-6|15", "crew-5|20"));
}

TEST(NearestRinging, UnknownPositionsComeLastInTheListsOrder)
{
    const auto policy = CreateObjectWithAttributes<NearestRinging>("Users", StringValue("9"));
    std::map<std::string, Vector> known{{"caller", {}}, {"far", {3, 4, 0}}, {"near", {0, 0, 4}}};
    RingingCall call;
    call.caller = "caller";
    call.waiting = {"lost", "far", "hidden", "near"};
    call.locate = [&known](const std::string& user) {
        return known.count(user) != 0 ? std::optional(known.at(user)) : std::nullopt;
    };
    EXPECT_THAT(policy->ChooseStage(call).targets, ElementsAre(3, 1, 0, 2));
    known.erase("caller");
    EXPECT_THAT(policy->ChooseStage(call).targets, ElementsAre(0, 1, 2, 3));
}

TEST_F(RingingOrder, AUsersPolicyMayWaitAndMayLeaveTargetsOut)
{
    Rows asked;
    Script(*this, [&asked](const RingingCall& call) -> RingingStage {
        asked.push_back(call.caller + " " + std::to_string(call.waiting.size()) + " " +
                        std::to_string(call.invited) + " " +
                        std::to_string(static_cast<int>(call.elapsed.GetSeconds())));
        const RingingStage stages[] = {{{}, Seconds(3)}, {{4}, Seconds(1)}, {}, {}};
        return stages[call.stage];
    });
    SetAnswering("crew-2", Answering::DECLINE, 2);
    CallAll();
    ExpectCleanEnd(*this);
    EXPECT_THAT(asked, ElementsAre("crew-1 5 0 0", "crew-1 5 0 3", "crew-1 4 1 4", "crew-1 4 0 5"));
    EXPECT_THAT(Invitations(), ElementsAre("crew-2|3"));
    EXPECT_THAT(Outcomes(), ElementsAre("rejected|480|"));
}

TEST_F(RingingOrder, APolicyThatRingsNobodyFailsTheCallAtOnce)
{
    Script(*this, [](const RingingCall&) { return RingingStage(); });
    CallAll();
    ExpectCleanEnd(*this);
    EXPECT_THAT(Outcomes(), ElementsAre("rejected|480|"));
}

TEST(RingingPolicy, ANonsensicalStageIsAnErrorThatNamesThePolicy)
{
    const std::pair<RingingStage, const char*> cases[] = {
        {{{2}, {}}, "target 2, but only 2 are waiting"},
        {{{1, 1}, {}}, "target 1 twice"},
        {{{0}, Seconds(0)}, "to wait less than 1 ms"},
    };
    for (const auto& [stage, mistake] : cases)
    {
        Testbed bed;
        bed.RecordLittle();
        Script(bed, [answer = stage](const RingingCall&) { return answer; });
        bed.CallFirstToAnswer(0, "crew-1", {"crew-2", "crew-3"});
        EXPECT_THAT([&bed] { bed.RunUntil(1); },
                    ThrowsMessage<RunError>(HasSubstr(
                        std::string("test::ScriptedRinging of cf:main chose ") + mistake)));
    }
}

TEST(RingingValidation, MeanTimeToAnswerFollowsFromTheStages)
{
    constexpr int CALLS = 400;
    constexpr double MEAN = 4;
    constexpr double INTERVAL = 2;
    Testbed bed(2);
    Choose(bed, "ns3::mcptt::StagedRinging[Users=1|Interval=2s]");
    for (const std::string& desk : bed.mcptt.AddUsers("desk", 3))
    {
        bed.mcptt.GetClient(desk)->SetAttribute(
            "AnswerDelay",
            StringValue("ns3::ExponentialRandomVariable[Mean=4]"));
    }
    bed.RecordLittle(true);
    for (int call = 0; call < CALLS; ++call)
    {
        bed.CallFirstToAnswer(40 * call, "crew-1", {"desk"});
        bed.HangUp(40 * call + 39, "crew-1");
    }
    bed.RunUntil(40 * CALLS);
    // While k ring, answers come at the rate k / MEAN. The mean is the area under the survival
    // curve.
    const double q = std::exp(-INTERVAL / MEAN);
    const double expected = MEAN * ((1 - q) + q * (1 - q * q) / 2 + q * q * q / 3);
    const auto mean = [&bed](const std::string& column) {
        return std::stod(bed.Query("SELECT avg(" + column + ") FROM private_calls").at(0));
    };
    // Each margin is three standard errors.
    EXPECT_NEAR(mean("answer_ms") / 1000, expected + 0.044, 3 * 2 / std::sqrt(CALLS));
    EXPECT_NEAR(mean("invited"), 1 + q + q * q * q, 3 * 0.77 / std::sqrt(CALLS));
}

TEST_P(RingingRobustness, EachMessageDroppedInTurnConnectsExactlyOne)
{
    DropEachMessageInTurn(4, [](Testbed& bed) {
        Choose(bed, "ns3::mcptt::StagedRinging[Users=1|Interval=2s]");
        bed.SetAnswering("crew-2", Answering::DECLINE, 1);
        bed.SetAnswering("crew-3", Answering::NEVER);
        bed.CallFirstToAnswer(0, "crew-1", {"crew-2", "crew-3", "crew-4"});
        bed.RunUntil(12);
        EXPECT_THAT(bed.UsersInCall(), ElementsAre("crew-1", "crew-4"));
    });
}

MCPTT_FOR_BOTH_SESSIONS(RingingOrder);
MCPTT_FOR_BOTH_SESSIONS(RingingRobustness);

} // namespace
} // namespace ns3::mcptt
