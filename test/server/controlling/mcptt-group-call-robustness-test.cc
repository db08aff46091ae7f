// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-call-test.h"

#include "ns3/mcptt-talk-traffic.h"

#include "ns3/uinteger.h"

namespace ns3::mcptt
{
namespace
{

using namespace testing;
using GroupCallRobustness = SessionTest;
using GroupCallValidation = SessionTest;

void
TalkLeaveAndRejoin(Testbed& bed)
{
    bed.Ops().queueing = true;
    bed.mcptt.GetTimers()->SetAttribute("C7", UintegerValue(2));
    bed.Press(0, "crew-1", 3);
    bed.Press(2, "crew-2", 3);
    bed.HangUp(7, "crew-3");
    bed.Press(9, "crew-3", 3);
}

TEST_P(GroupCallValidation, AccessTimeAndTransitAreTwiceTheOneWayDelay)
{
    for (const auto& [delay, core] : {std::pair{10, 1}, {37, 4}, {0, 0}})
    {
        Testbed bed;
        bed.mcptt.GetNetwork()->SetAttribute("Delay", TimeValue(MilliSeconds(delay)));
        bed.mcptt.SetCoreDelay(MilliSeconds(core));
        bed.CallGroup(0, "crew-1");
        bed.Press(1, "crew-2", 2);
        bed.Press(4, "crew-1", 2);
        bed.RunUntil(7);
        const std::string expected = std::to_string(2 * (delay + core)) + ".0";
        EXPECT_THAT(bed.Query("SELECT access_ms FROM floor_requests"),
                    ElementsAre(expected, expected));
        EXPECT_THAT(bed.Query("SELECT transit_ms, frames_sent - frames_played FROM receptions"),
                    AllOf(SizeIs(4), Each(expected + "|0")));
    }
}

TEST_P(GroupCallValidation, ThreeHourCallKeepsItsLatencies)
{
    // RTP sequence numbers wrap after 22 minutes of speech; the session is refreshed 12 times.
    Testbed bed(2);
    bed.RecordLittle(true);
    constexpr int BURSTS = 3 * 3600 / 25;
    bed.CallGroup(0, "crew-1");
    for (int burst = 0; burst < BURSTS; ++burst)
    {
        bed.Press(1 + 25 * burst, "crew-1", 12);
    }
    bed.RunUntil(3 * 3600);
    EXPECT_THAT(bed.Outcomes(), SizeIs(1));
    EXPECT_THAT(bed.Query("SELECT count(*), min(access_ms), max(access_ms) FROM floor_requests"),
                ElementsAre(std::to_string(BURSTS) + "|22.0|22.0"));
    EXPECT_THAT(bed.Query("SELECT count(*), min(transit_ms), max(transit_ms), "
                          "count(DISTINCT mouth_to_ear_ms), sum(frames_sent - frames_played), "
                          "sum(frames_sent) > 3 * 65536 FROM receptions"),
                ElementsAre(std::to_string(BURSTS) + "|22.0|22.0|1|0|1"));
}

TEST_P(GroupCallValidation, TwoThousandMembersHearTheirTalker)
{
    Testbed bed(2000);
    bed.RecordLittle(true);
    bed.Press(0, "crew-1", 0.5);
    bed.RunUntil(1);
    EXPECT_THAT(bed.Query("SELECT count(*) FROM receptions WHERE frames_played = frames_sent"),
                ElementsAre("1999"));
}

TEST_P(GroupCallValidation, TwoRunsWithOneSeedGiveTheSameRows)
{
    const auto rows = [] {
        Testbed bed(6);
        bed.SetLoss(0.1);
        bed.mcptt.AddTalkTraffic("ops", 0.5);
        bed.RunUntil(60);
        Testbed::Rows all;
        for (const char* view :
             {"calls", "messages", "transitions", "timer_events", "floor_requests", "receptions"})
        {
            const Testbed::Rows some = bed.Query(std::string("SELECT * FROM ") + view);
            EXPECT_THAT(some, Not(IsEmpty())) << view;
            all.insert(all.end(), some.begin(), some.end());
        }
        return all;
    };
    EXPECT_TRUE(rows() == rows());
}

TEST_P(GroupCallRobustness, EachMessageDroppedInTurnCostsOnlyTime)
{
    const size_t messages = DropEachMessageInTurn(3, TalkLeaveAndRejoin, [](Testbed& bed) {
        // A member who presses before T55 has repeated its Connect makes an attempt of its own.
        EXPECT_THAT(bed.attempts, SizeIs(AnyOf(2, ByKind(2, 3))));
        for (const auto& [call, attempt] : bed.attempts)
        {
            EXPECT_EQ(attempt.outcome, CallOutcome::ESTABLISHED);
        }
        ASSERT_THAT(bed.presses, SizeIs(3));
        for (const FloorRequestRecord& press : bed.presses)
        {
            EXPECT_LE(press.outcome, FloorRequestRecord::QUEUED_GRANTED);
        }
    });
    EXPECT_GT(messages, 4U * (6 + 4)); // Four legs of two hops, each set up and released
}

TEST_P(GroupCallRobustness, EachMessageDroppedInTurnWhenAllStartAtOnce)
{
    DropEachMessageInTurn(
        3,
        [](Testbed& bed) {
            bed.Press(0, "crew", 3);
            bed.RunUntil(5);
            EXPECT_THAT(bed.UsersInCall(), SizeIs(3));
        },
        [](Testbed& bed) { EXPECT_THAT(bed.presses, SizeIs(3)); });
}

TEST_P(GroupCallRobustness, EachMessageDroppedInTurnWhenTheCallerCancels)
{
    const size_t messages = DropEachMessageInTurn(3, [](Testbed& bed) {
        bed.SetAnswering("crew-2", Answering::NEVER);
        bed.SetAnswering("crew-3", Answering::MANUAL, 0.99);
        bed.Press(0, "crew-1", 3);
        bed.HangUp(1, "crew-1");
    });
    EXPECT_GT(messages, 6U * 3);
}

TEST_P(GroupCallRobustness, TenPerCentLossLeavesNothingBehind)
{
    ForEachRun(
        40,
        4,
        [](Testbed& bed) {
            bed.SetLoss(0.1);
            TalkLeaveAndRejoin(bed);
        },
        [](Testbed& bed) { EXPECT_THAT(bed.presses, SizeIs(3)); });
}

TEST_P(GroupCallRobustness, RandomActionsUnderHeavyLossLeaveNothingBehind)
{
    ForEachRun(60, 4, [](Testbed& bed) {
        const auto random = CreateObject<UniformRandomVariable>();
        random->SetStream(0);
        bed.SetLoss(random->GetValue(0, 0.4));
        bed.Ops().queueing = random->GetInteger(0, 1);
        bed.Ops().confirmedSetup = random->GetInteger(0, 1);
        bed.Ops().hangTime = Seconds(2);
        bed.SetAnswering("crew-4", Answering::MANUAL, 0.5);
        double at = 0;
        for (int step = 0; step < 40; ++step)
        {
            at += std::pow(random->GetValue(), 4) * 3;
            const std::string user = "crew-" + std::to_string(random->GetInteger(1, 4));
            if (random->GetValue() < 0.6)
            {
                bed.Press(at, user, random->GetValue(0.001, 1));
            }
            else
            {
                bed.HangUp(at, user);
            }
        }
    });
}

TEST_P(GroupCallRobustness, TwoWhoStartAtOnceMeetEvenIfOneInviteIsLost)
{
    Testbed bed(2);
    bed.mcptt.AddDrop({"INVITE", "crew-2", "pf:main", 1});
    bed.CallGroup(0, "crew");
    ExpectCleanEnd(bed);
    EXPECT_THAT(bed.Outcomes(), ElementsAre("established|200|", "established|200|123"));
}

TEST_P(GroupCallRobustness, AnAbandonedInviteDoesNotDisplaceTheNextCall)
{
    Testbed bed;
    bed.mcptt.AddDrop({"INVITE", "crew-1", "pf:main", 1});
    bed.CallGroup(0, "crew-1");
    bed.HangUp(0.1, "crew-1");
    bed.CallGroup(0.2, "crew-1");
    bed.RunUntil(5);
    EXPECT_THAT(bed.UsersInCall(), SizeIs(3));
}

TEST_F(GroupCallRobustness, AMemberReleasedForAMissingAckStillOughtToHear)
{
    Testbed bed;
    bed.SetTimer("LateEntry", 0);
    bed.mcptt.AddDrop({"ACK", "pf:main", "crew-3"});
    bed.Press(0, "crew-1", 20);
    bed.Press(40, "crew-1", 2);
    bed.RunUntil(50);
    EXPECT_THAT(bed.Query("SELECT samples, misses FROM kpi_summary WHERE kpi = 'mouth-to-ear'"),
                ElementsAre("4|1"));
}

TEST_P(GroupCallRobustness, ACallerWhoNeverHearsThe200GivesUpAtTheBye)
{
    Testbed bed;
    bed.mcptt.AddDrop({"200 INVITE", "pf:main", "crew-1"});
    bed.CallGroup(0, "crew-1");
    bed.RunUntil(33);
    EXPECT_THAT(bed.Outcomes(), ElementsAre("timed-out||"));
}

TEST_P(GroupCallRobustness, UnreachableFunctionTimesTheCallOutAndCountsAsAMiss)
{
    Testbed bed;
    bed.Cut(0, 100, "cf:main");
    bed.Press(1, "crew-1", 40);
    ExpectCleanEnd(bed);
    // The button is still down after 32 s, so the same press calls again.
    EXPECT_THAT(bed.Outcomes(), ElementsAre("timed-out|408|", "timed-out|408|"));
    EXPECT_THAT(bed.Query("SELECT kpi, misses, pass FROM kpi_summary WHERE samples > 0"),
                ElementsAre("end-to-end-access|1|0"));
}

TEST_P(GroupCallRobustness, OutageWhileRingingLeavesNothingBehind)
{
    Testbed bed;
    bed.SetAnswering("crew", Answering::NEVER);
    bed.CallGroup(0, "crew-1");
    bed.Cut(1, 300, "pf:main");
    ExpectCleanEnd(bed);
    EXPECT_THAT(bed.Outcomes(), ElementsAre("timed-out||"));
}

TEST_P(GroupCallRobustness, SessionTimerEndsACallWhoseReleaseWasNeverHeard)
{
    Testbed bed;
    bed.CallGroup(0, "crew-1");
    bed.Cut(1, 3000, "crew-3");
    bed.RunUntil(100);
    EXPECT_THAT(bed.UsersInCall(), ElementsAre("crew-3"));
    ExpectCleanEnd(bed);
}

TEST_P(GroupCallRobustness, NewCallReplacesOneWhoseReleaseWasNeverHeard)
{
    Testbed bed;
    bed.CallGroup(0, "crew-1");
    bed.Cut(1, 90, "crew-3");
    bed.Press(100, "crew-1", 1);
    ExpectCleanEnd(bed);
    EXPECT_THAT(bed.Query("SELECT listener FROM receptions WHERE frames_played = frames_sent"),
                UnorderedElementsAre("crew-2", "crew-3"));
}

TEST_P(GroupCallRobustness, MemberWhomTheInvitationNeverReachesMissesEveryBurst)
{
    Testbed bed;
    bed.Cut(0, 100, "crew-3");
    bed.Press(1, "crew-1", 20);
    bed.Press(40, "crew-1", 2);
    bed.RunUntil(50);
    EXPECT_THAT(bed.Query("SELECT samples, misses FROM kpi_summary WHERE kpi = 'mouth-to-ear'"),
                ElementsAre("4|2"));
}

MCPTT_FOR_ALL_SESSIONS(GroupCallRobustness);
MCPTT_FOR_BOTH_SESSIONS(GroupCallValidation);

} // namespace
} // namespace ns3::mcptt
