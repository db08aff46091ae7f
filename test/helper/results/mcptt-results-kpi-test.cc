// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-results-fixture.h"

namespace ns3::mcptt
{
namespace
{

using P = ParticipantRecord;
using F = FloorRequestRecord;

class ResultsKpiTest : public ResultsFixture
{
  protected:
    ResultsKpiTest()
    {
        Begin();
    }

    void ByClient(int64_t ms, const std::string& user, P::Step step, CallId call = CALL)
    {
        Report(ms, user, P{call, user, step});
    }

    void ByFunction(int64_t ms, const std::string& user, P::Step step)
    {
        Report(ms, "cf:main", P{CALL, user, step});
    }

    /// A burst with a frame every 20 ms.
    BurstId Talk(int64_t from, int64_t to, const std::string& talker = "talker")
    {
        const BurstId burst = NewBurstId();
        const auto frames = static_cast<uint32_t>((to - from) / 20);
        Report(from, talker, BurstRecord{CALL, burst, MilliSeconds(from), 0, false});
        Report(to, talker, BurstRecord{CALL, burst, MilliSeconds(from), frames, true});
        return burst;
    }

    /// With a transit of 22 ms and 100 ms from mouth to ear.
    void Hear(int64_t ms, const std::string& user, BurstId burst, uint32_t frames, int64_t first)
    {
        Report(ms,
               user,
               ReceptionRecord{CALL,
                               burst,
                               frames,
                               0,
                               MilliSeconds(22),
                               MilliSeconds(100),
                               MilliSeconds(first)});
    }

    /// A press at 1 s.
    void Press(int64_t waitMs, F::Outcome outcome, F record = {})
    {
        record.call = CALL;
        record.pressed = Seconds(1);
        record.outcome = outcome;
        Report(1000 + waitMs, "talker", record);
    }

    /// An attempt at 1 s.
    void Call(int64_t waitMs, CallOutcome outcome, uint16_t status, bool acknowledged)
    {
        CallRecord record = Attempt(static_cast<uint32_t>(NewCallId()), "chief", 1000);
        Report(1000, "chief", record);
        record.outcome = outcome;
        record.sipStatus = status;
        record.acknowledged = acknowledged;
        Report(1000 + waitMs, "chief", record);
    }

    Rows Listeners() const
    {
        return Select("listener,frames_due,frames_played", "receptions ORDER BY time_s, listener");
    }

    std::string Figures(const std::string& kpi) const
    {
        return Select("samples,misses,misses_without_value,p50_ms,p95_ms,p99_ms,pass",
                      "kpi_summary WHERE kpi = '" + kpi + "'")
            .at(0);
    }

    Rows Apart() const
    {
        return Select("kpi,reason,requests", "kpi_apart");
    }
};

TEST_F(ResultsKpiTest, WithoutSamplesAllHaveTheLimitsOfTs22179AndNoVerdict)
{
    FinishAt(1);
    EXPECT_EQ(Select("kpi,samples,limit_ms,required_share,met_share,pass", "kpi_summary"),
              (Rows{"'access',0,300.0,0.95,NULL,NULL",
                    "'emergency-access',0,300.0,0.99,NULL,NULL",
                    "'end-to-end-access',0,1000.0,1.0,NULL,NULL",
                    "'mouth-to-ear',0,300.0,0.95,NULL,NULL",
                    "'late-entry',0,150.0,0.95,NULL,NULL",
                    "'clipping',0,20.0,0.95,NULL,NULL"}));
}

TEST_F(ResultsKpiTest, PercentilesAreByNearestRankAndExactlyTheRequiredSharePasses)
{
    for (int64_t i = 100; i >= 1; --i)
    {
        Press(204 + i, F::GRANTED); // The last five take 300 ms or more
    }
    FinishAt(2000);
    EXPECT_EQ(Figures("access"), "100,5,0,254.0,299.0,303.0,1");
}

TEST_F(ResultsKpiTest, FailuresRankAboveEveryValue)
{
    for (int i = 0; i < 9; ++i)
    {
        Press(22, F::GRANTED);
    }
    Press(1, F::FAILED);
    FinishAt(2000);
    EXPECT_EQ(Figures("access"), "10,1,1,22.0,NULL,NULL,0");
    EXPECT_EQ(Select("outcome,access_ms", "floor_requests GROUP BY outcome, access_ms"),
              (Rows{"'failed',NULL", "'granted',22.0"}));
}

TEST_F(ResultsKpiTest, ContendedDeniedAndEarlyAbandonedPressesAreReportedApart)
{
    F contended;
    contended.contended = true;
    Press(5000, F::QUEUED_GRANTED, contended);
    Press(5000, F::ABANDONED, contended);
    Press(22, F::DENIED, contended);
    Press(22, F::DENIED);
    Press(299, F::ABANDONED);
    Press(301, F::ABANDONED);
    Press(5000, F::FAILED, contended);
    FinishAt(9000);
    EXPECT_EQ(Figures("access"), "2,2,2,NULL,NULL,NULL,0");
    EXPECT_EQ(Apart(),
              (Rows{"'access','abandoned',1", "'access','contended',3", "'access','denied',1"}));
}

TEST_F(ResultsKpiTest, PriorityAndAcknowledgementChooseTheKpi)
{
    F press;
    press.priority = Priority::IMMINENT_PERIL;
    Press(10, F::GRANTED, press);
    press.priority = Priority::EMERGENCY;
    Press(20, F::GRANTED, press);
    press.acknowledgedSetup = true;
    Press(700, F::GRANTED, press);
    FinishAt(2000);
    EXPECT_EQ(
        Select("kpi,value_ms", "kpi_samples"),
        (Rows{"'emergency-access',10.0", "'emergency-access',20.0", "'end-to-end-access',700.0"}));
}

TEST_F(ResultsKpiTest, AttemptsWithoutAPressMissWhenTheSystemFailsThem)
{
    Call(44, CallOutcome::ESTABLISHED, 200, true);
    Call(22, CallOutcome::ESTABLISHED, 200, false);
    Call(22, CallOutcome::REJECTED, 403, true);
    Call(22, CallOutcome::REJECTED, 500, true);
    Call(22, CallOutcome::REJECTED, 503, false);
    Call(400, CallOutcome::TIMED_OUT, 0, false);
    Call(0, CallOutcome::PENDING, 0, false); // 500 ms at the end: over 300
    Call(0, CallOutcome::PENDING, 0, true);  // but not over 1000
    CallRecord pressed = Attempt(99, "chief", 1000);
    pressed.byPress = true;
    pressed.outcome = CallOutcome::TIMED_OUT;
    Report(1100, "chief", pressed);
    FinishAt(1500);
    EXPECT_EQ(Figures("end-to-end-access"), "2,1,1,44.0,NULL,NULL,0");
    EXPECT_EQ(Figures("access"), "3,3,3,NULL,NULL,NULL,0");
    EXPECT_EQ(Apart(),
              (Rows{"'end-to-end-access','pending',1", "'end-to-end-access','refused',1"}));
}

TEST_F(ResultsKpiTest, EndToEndAccessStopsAtRingingWhateverThePersonThenDoes)
{
    F press;
    press.alerted = MilliSeconds(1044);
    Press(5000, F::ABANDONED, press);
    CallRecord attempt = Attempt(1, "chief", 1000);
    attempt.acknowledged = true;
    attempt.alerted = MilliSeconds(1050);
    attempt.outcome = CallOutcome::ESTABLISHED;
    Report(7000, "chief", attempt);
    FinishAt(9000);
    EXPECT_EQ(Figures("end-to-end-access"), "2,0,0,44.0,50.0,50.0,1");
}

TEST_F(ResultsKpiTest, TargetsCanBeChanged)
{
    m_results->Finish();
    ResultsOptions options;
    options.targets[Kpi::ACCESS] = {MilliSeconds(20), 0.5};
    Begin(options);
    Press(19, F::GRANTED);
    Press(22, F::GRANTED);
    FinishAt(2000);
    EXPECT_EQ(Select("limit_ms,misses,pass", "kpi_summary WHERE run_id = 2 AND kpi = 'access'"),
              Rows{"20.0,1,1"});
    options.targets[Kpi::ACCESS].share = 95;
    EXPECT_THAT([&] { Begin(options); }, FailsWith<InputError>("share from 0 to 1"));
}

TEST_F(ResultsKpiTest, ReceptionInPartsKeepsTheFirstDelaysAfterThreeHours)
{
    constexpr int64_t START = 3 * 3600 * 1000;
    ByClient(0, "talker", P::JOINED);
    ByClient(0, "a", P::JOINED);
    const BurstId burst = Talk(START, START + 1000);
    Hear(START + 500, "a", burst, 20, START + 100);
    Report(START + 60'000, "a", ReceptionRecord{CALL, burst, 25, 2, Seconds(1), {}, {}});
    FinishAt(START + 90'000);
    EXPECT_EQ(Select("time_s,talker,listener,frames_sent,frames_played,frames_late,"
                     "transit_ms = 22.0,mouth_to_ear_ms",
                     "receptions"),
              Rows{"10800.0,'talker','a',50,45,2,1,100.0"});
    EXPECT_EQ(Select("frames_due,frames_lost,lost_share", "voice_loss"), Rows{"50,5,0.1"});
}

TEST_F(ResultsKpiTest, InvitedJoinedAndLostUsersWhoHearNothingAreMisses)
{
    ByFunction(0, "invited", P::INVITED);
    ByClient(0, "joined", P::JOINED);
    ByFunction(0, "slow", P::INVITED);
    ByClient(2500, "slow", P::JOINED);
    ByClient(0, "lost", P::JOINED);
    ByClient(100, "lost", P::LOST);
    ByFunction(110, "lost", P::LEFT);
    ByClient(0, "dropped", P::JOINED);
    ByFunction(100, "dropped", P::LOST);
    ByClient(110, "dropped", P::LEFT);
    Talk(1000, 2000);
    Report(3000, "cf:main", CallEndRecord{CALL});
    FinishAt(9000);
    EXPECT_EQ(
        Listeners(),
        (Rows{"'dropped',50,0", "'invited',50,0", "'joined',50,0", "'lost',50,0", "'slow',50,0"}));
    EXPECT_EQ(Select("count(transit_ms),count(mouth_to_ear_ms)", "receptions"), Rows{"0,0"});
    EXPECT_EQ(Figures("mouth-to-ear"), "5,5,5,NULL,NULL,NULL,0");
}

TEST_F(ResultsKpiTest, WhatATalkerSaysIntoAReleasedCallIsLost)
{
    ByClient(0, "a", P::JOINED);
    Report(3000, "cf:main", CallEndRecord{CALL});
    Talk(4000, 5000);
    FinishAt(9000);
    EXPECT_EQ(Figures("mouth-to-ear"), "1,1,1,NULL,NULL,NULL,0");
}

TEST_F(ResultsKpiTest, UsersWhoRingRefuseOrLeftWereNeverIntended)
{
    ByFunction(0, "rings", P::INVITED);
    ByClient(1500, "rings", P::RINGING);
    ByFunction(0, "refuses", P::INVITED);
    ByClient(30'000, "refuses", P::REFUSED);
    ByFunction(0, "unanswered", P::INVITED);
    ByClient(10, "unanswered", P::RINGING);
    ByFunction(500, "unanswered", P::LOST);
    ByClient(0, "left", P::JOINED);
    ByClient(5, "left", P::LEFT);
    ByFunction(11, "left", P::JOINED);
    ByFunction(500, "left", P::LOST);
    Talk(1000, 2000);
    FinishAt(40'000);
    EXPECT_EQ(Listeners(), Rows{});
}

TEST_F(ResultsKpiTest, RefusingASecondInvitationDoesNotExcuseAnEarlierLoss)
{
    ByFunction(0, "a", P::LOST);
    Talk(1000, 2000);
    ByFunction(3000, "a", P::INVITED);
    Talk(4000, 5000);
    ByClient(6000, "a", P::REFUSED);
    FinishAt(9000);
    EXPECT_EQ(Select("time_s", "receptions"), Rows{"1.0"});
}

TEST_F(ResultsKpiTest, LeavingAsABurstBeginsOrJoiningAsItEndsIsNoMiss)
{
    ByClient(0, "leaves", P::JOINED);
    ByClient(1050, "leaves", P::LEFT);
    ByClient(1990, "joins", P::JOINED);
    ByClient(0, "leaves-later", P::JOINED);
    ByClient(1500, "leaves-later", P::LEFT);
    ByClient(1500, "joins-earlier", P::JOINED);
    Talk(1000, 2000);
    Talk(3000, 3020);
    Report(3010, "cf:main", CallEndRecord{CALL});
    FinishAt(9000);
    EXPECT_EQ(Listeners(), (Rows{"'joins-earlier',25,0", "'leaves-later',10,0"}));
}

TEST_F(ResultsKpiTest, ListenersForPartOfABurstLoseNoVoice)
{
    const BurstId burst = Talk(1000, 2000);
    ByClient(0, "leaves", P::JOINED);
    ByClient(1500, "leaves", P::LEFT);
    Hear(1500, "leaves", burst, 20, 1100);
    ByClient(1600, "joins", P::JOINED);
    Hear(2100, "joins", burst, 21, 1680);
    FinishAt(9000);
    EXPECT_EQ(Listeners(), (Rows{"'joins',21,21", "'leaves',20,20"}));
}

TEST_F(ResultsKpiTest, AShortBurstCanBeMissedButASilentOneCannot)
{
    ByClient(0, "a", P::JOINED);
    Talk(1000, 1040);
    Talk(2000, 2010);
    FinishAt(9000);
    EXPECT_EQ(Listeners(), Rows{"'a',2,0"});
}

TEST_F(ResultsKpiTest, FramesInFlightWhenTheRunEndsAreNotLost)
{
    ByClient(0, "hears", P::JOINED);
    ByClient(0, "deaf", P::JOINED);
    Hear(2000, "hears", Talk(1000, 2000), 45, 1100);
    Talk(1900, 2000, "second");
    FinishAt(2000);
    EXPECT_EQ(Listeners(), (Rows{"'deaf',35,0", "'hears',45,45"}));
}

TEST_F(ResultsKpiTest, AUserIsOwedNoVoiceWhileTalking)
{
    ByClient(0, "a", P::JOINED);
    ByClient(0, "b", P::JOINED);
    Talk(1000, 2100, "a");
    Hear(2000, "b", BurstId{1}, 45, 1100);
    Talk(2000, 3000, "b"); // It overlaps by 100 ms, and a hears none of the rest
    Talk(5000, 9000, "a");
    Hear(9100, "b", BurstId{3}, 145, 5100);
    Talk(6000, 7000, "b"); // Wholly within a's
    FinishAt(20'000);
    EXPECT_EQ(Listeners(), (Rows{"'b',45,45", "'a',45,0", "'b',145,145"}));
}

TEST_F(ResultsKpiTest, EachStayHasOneRowWhoeverReportsIt)
{
    ByClient(100, "a", P::JOINED);
    ByFunction(111, "a", P::JOINED);
    ByClient(200, "a", P::LEFT);
    ByFunction(211, "a", P::LEFT);
    ByClient(300, "a", P::JOINED);
    ByClient(400, "a", P::LOST);
    ByClient(500, "a", P::JOINED);
    FinishAt(1000);
    EXPECT_EQ(Select("call_id,user,joined_s,left_s", "participants"),
              (Rows{"1,'a',0.1,0.2", "1,'a',0.3,0.4", "1,'a',0.5,NULL"}));
}

TEST_F(ResultsKpiTest, LateEntryRunsFromTheRequestToTheFirstSoundOfOngoingVoice)
{
    const auto enter = [this](const std::string& user, int64_t asked, int64_t joined) {
        ByClient(joined, user, P::JOINED);
        Report(joined, user, LateEntryRecord{CALL, MilliSeconds(asked)});
    };
    const BurstId first = Talk(1000, 3000);
    const BurstId second = Talk(5000, 6000);
    enter("before", 990, 1012);
    Hear(3100, "before", first, 100, 1100);
    enter("during", 1500, 1522);
    Hear(3100, "during", first, 74, 1620);
    enter("deaf", 1600, 1622);
    enter("delayed", 1700, 1722);
    Hear(6100, "delayed", second, 50, 5100);
    enter("at-the-end", 2970, 2992);
    Hear(6100, "at-the-end", second, 50, 5100);
    enter("after", 2990, 3012);
    Hear(6100, "after", second, 50, 5100);
    FinishAt(9000);
    EXPECT_EQ(Select("user,value_ms", "kpi_samples WHERE kpi = 'late-entry'"),
              (Rows{"'during',120.0", "'deaf',NULL", "'delayed',3400.0"}));
}

TEST_F(ResultsKpiTest, ALateEntryThatOutlastsTheVoiceIsAMissIfTheVoiceOutlastedTheLimit)
{
    const auto enter = [this](const std::string& user, int64_t asked, int64_t joined) {
        ByClient(joined, user, P::JOINED);
        Report(joined, user, LateEntryRecord{CALL, MilliSeconds(asked)});
    };
    Talk(1000, 3000);
    enter("in-silence", 900, 3500);
    enter("too-slow", 1500, 3500);
    enter("barely-in", 1600, 2990);
    enter("no-chance", 2900, 3500);
    FinishAt(9000);
    EXPECT_EQ(Select("user,value_ms", "kpi_samples WHERE kpi = 'late-entry'"),
              (Rows{"'too-slow',NULL", "'barely-in',NULL"}));
}

TEST_F(ResultsKpiTest, AnAttemptThatEntersACallEndsWithItAndItsRecordsBelongToIt)
{
    CallRecord first = Attempt(1, "talker", 100);
    Report(100, "talker", first);
    first.outcome = CallOutcome::ESTABLISHED;
    first.sipStatus = 200;
    Report(122, "talker", first);
    CallRecord second = Attempt(2, "a", 200);
    second.outcome = CallOutcome::ESTABLISHED;
    second.joined = CALL;
    ByClient(222, "a", P::JOINED, CallId{2});
    Report(222, "a", second);
    Report(222, "a", F{CallId{2}, MilliSeconds(200), F::DENIED});
    CallRecord third = Attempt(3, "b", 300);
    third.outcome = CallOutcome::REJECTED;
    third.sipStatus = 403;
    third.warning = 120;
    Report(322, "b", third);
    Report(400, "c", Attempt(4, "c", 400));
    Report(5000, "cf:main", CallEndRecord{CALL});
    FinishAt(9000);
    EXPECT_EQ(
        Select("call_id,outcome,established_s,ended_s,sip_status,warning,joined_call_id", "calls"),
        (Rows{"1,'established',0.122,5.0,200,NULL,NULL",
              "2,'established',0.222,5.0,NULL,NULL,1",
              "3,'rejected',NULL,0.322,403,120,NULL",
              "4,'pending',NULL,NULL,NULL,NULL,NULL"}));
    EXPECT_EQ(Select("type,priority,caller,target,answered_by,requested_s", "calls LIMIT 1"),
              Rows{"'prearranged','normal','talker','ops',NULL,0.1"});
    EXPECT_EQ(Select("call_id", "participants"), Rows{"1"});
    EXPECT_EQ(Select("call_id,time_s,user", "floor_requests"), Rows{"1,0.2,'a'"});
}

TEST_F(ResultsKpiTest, FinishCollectsOpenMeasurements)
{
    struct Waiting : Entity
    {
        void FlushMeasurements() override
        {
            Scope(*this).Report(F{CALL, Seconds(1), F::ABANDONED});
        }
    };

    const Ptr<Entity> entity = CreateObject<Waiting>();
    entity->SetName("a");
    m_results->Watch(entity);
    m_results->Watch(entity);
    FinishAt(2000);
    EXPECT_EQ(Figures("access"), "1,1,1,NULL,NULL,NULL,0");
}

} // namespace
} // namespace ns3::mcptt
