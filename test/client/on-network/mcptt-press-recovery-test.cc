// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-recovery-fixture.h"

// What a client does about a press that a failure has stopped, and when it regains service.

namespace ns3::mcptt
{
namespace
{

using testing::ElementsAre;
using testing::IsEmpty;
using testing::SizeIs;

class PressRecovery : public RecoveryFixture
{
};

MCPTT_FOR_BOTH_SESSIONS(PressRecovery);

/// C101 times T101 is 1.5 s, and rejoining with an implicit floor request takes one round trip.
TEST_P(PressRecovery, UnansweredFloorRequestsGiveTheCallUpAndThePressGoesOn)
{
    WatchSteps("crew-2");
    Lose("Floor Request", 10, 3);
    Press(1, "crew-1", 2);
    Press(10, "crew-2", 3);
    RunUntil(20);
    EXPECT_THAT(
        steps,
        ElementsAre(ParticipantRecord::JOINED, ParticipantRecord::LOST, ParticipantRecord::JOINED));
    EXPECT_THAT(UsersInCall(), SizeIs(4));
    EXPECT_THAT(PressesOf("crew-2"), ElementsAre("granted|1522"));
}

TEST_F(PressRecovery, WithoutPressRetriesThePressFailsAndTheCallStays)
{
    mcptt.GetTimers()->SetAttribute("PressRetries", UintegerValue(0));
    Lose("Floor Request", 10, 3);
    Press(1, "crew-1", 2);
    Press(10, "crew-2", 3);
    RunUntil(20);
    EXPECT_THAT(Sent("crew-2", PF, "BYE"), IsEmpty());
    EXPECT_THAT(PressesOf("crew-2"), ElementsAre("failed|"));
}

TEST_F(PressRecovery, AShortPressGivesTheCallUpWhenItsReleaseIsUnansweredToo)
{
    SetFilter([](const DatagramRecord& record) {
        const Time now = Simulator::Now();
        return record.datagram.labels.name.rfind("Floor", 0) == 0 && now >= Seconds(EPOCH + 10) &&
               now < Seconds(EPOCH + 12);
    });
    Press(1, "crew-1", 2);
    Press(10, "crew-2", 0.3);
    RunUntil(15);
    EXPECT_EQ(First("crew-2", PF, "BYE").GetParameter("Reason", "cause"), "408");
    EXPECT_EQ(CountInvitations("crew-2"), 2U);
    EXPECT_TRUE(IsInCall("crew-2"));
}

TEST_F(PressRecovery, ACallOfTwoOutlastsTheRejoiningOfOne)
{
    Lose("Floor Request", 10, 3);
    Press(1, "crew-1", 2);
    HangUp(5, "crew-3");
    HangUp(5, "crew-4");
    Press(10, "crew-2", 3);
    RunUntil(20);
    EXPECT_THAT(UsersInCall(), ElementsAre("crew-1", "crew-2"));
    EXPECT_THAT(Sent(PF, "crew-1", "BYE"), IsEmpty());
}

/// The server frees the floor T1 = 4 s after the last frame, which it gets just after 2 s.
TEST_P(PressRecovery, APressOutwaitsATalkerWhomTheServerHasLost)
{
    Press(1, "crew-1", 2);
    Cut(2, 60, "crew-1");
    Press(4, "crew-2", 3);
    RunUntil(10);
    EXPECT_THAT(Query("SELECT outcome, access_ms BETWEEN 2000 AND 2100 FROM floor_requests WHERE "
                      "user = 'crew-2'"),
                ElementsAre("granted|1"));
}

/// The server's last Floor Idle is at 2 + T1 + 9 × T7 = 15 s. A second has 50 frames.
TEST_P(PressRecovery, ATalkerWhoseLinkIsBackAsksForTheLapsedFloorAgain)
{
    Press(1, "crew-1", 24);
    Cut(2, 20, "crew-1");
    RunUntil(30);
    EXPECT_THAT(Query("SELECT CAST(round(sum(frames_played) / 50.0) AS INT) FROM receptions "
                      "GROUP BY listener"),
                ElementsAre("6", "6", "6"));
    EXPECT_THAT(PressesOf("crew-1"), SizeIs(1));
}

/// The Floor Idle that T7 repeats at 2 + T1 + 3 = 9 s is the first to arrive.
TEST_F(PressRecovery, ATalkerWhoGetsFloorIdleAsksForTheLapsedFloorAgain)
{
    Press(1, "crew-1", 14);
    Cut(2, 8.5, PF);
    RunUntil(20);
    EXPECT_THAT(Query("SELECT CAST(round(sum(frames_played) / 50.0) AS INT) FROM receptions "
                      "GROUP BY listener"),
                ElementsAre("7", "7", "7"));
    EXPECT_THAT(PressesOf("crew-1"), SizeIs(1));
}

TEST_F(PressRecovery, ATalkerWhoseFloorHasGoneToAnotherStops)
{
    Press(1, "crew-1", 14);
    Cut(2, 10, "crew-1");
    Press(8, "crew-2", 10);
    RunUntil(20);
    EXPECT_THAT(Query("SELECT talker, CAST(round(frames_sent / 50.0) AS INT) FROM bursts"),
                ElementsAre("crew-1|9", "crew-2|10"));
}

TEST_F(PressRecovery, ATalkerWhoIsHeardHasThePressDeniedAtOnce)
{
    Press(1, "crew-1", 5);
    Press(4, "crew-2", 3);
    RunUntil(10);
    EXPECT_THAT(Sent("crew-2", PF, "BYE"), IsEmpty());
    EXPECT_THAT(Query("SELECT outcome, CAST(round(waited_ms) AS INT) FROM floor_requests WHERE "
                      "user = 'crew-2'"),
                ElementsAre("denied|22"));
}

/// The 200 (OK) says that the floor is granted, but T1 has taken that back long ago.
TEST_F(PressRecovery, AGrantInARepeatedAnswerIsNotTrusted)
{
    Press(1, "crew-1", 14);
    Cut(1.005, 10, "crew-1");
    RunUntil(20);
    EXPECT_THAT(Query("SELECT count(*) FROM receptions WHERE frames_played > 200"),
                ElementsAre("3"));
}

TEST_P(PressRecovery, AnEmergencyPressKeepsItsPriorityInTheNextCall)
{
    Press(1, "crew-1", 2);
    Cut(5, 80, "crew-2");
    Do(80, "crew-2", [](Client& client) { client.PressPtt("ops", {Priority::EMERGENCY}); });
    RunUntil(83);
    EXPECT_EQ(AgreedPriority(), Priority::EMERGENCY);
    EXPECT_THAT(Query("SELECT outcome, priority FROM floor_requests WHERE user = 'crew-2'"),
                ElementsAre("granted|emergency"));
}

TEST_F(PressRecovery, APressCallsThePeerOfALostPrivateCallAgain)
{
    Lose("Floor Request", 10, 3);
    CallPrivately(1, "crew-1", "crew-2");
    Press(10, "crew-1", 8, "");
    RunUntil(20);
    EXPECT_THAT(UsersInCall(), ElementsAre("crew-1", "crew-2"));
    EXPECT_THAT(Query("SELECT target, outcome FROM calls"),
                ElementsAre("crew-2|established", "crew-2|established"));
    EXPECT_THAT(Query("SELECT outcome, time_s FROM floor_requests"), ElementsAre("granted|110.0"));
}

TEST_P(PressRecovery, APrivateCallThatEndedDuringAnOutageEndsWhenServiceReturns)
{
    CallPrivately(1, "crew-1", "crew-2");
    Cut(5, 200, "crew-2");
    HangUp(10, "crew-1");
    RunUntil(199);
    EXPECT_THAT(UsersInCall(), ElementsAre("crew-2"));
    RunUntil(200.1);
    EXPECT_THAT(UsersInCall(), IsEmpty());
}

/// The BYE times out after 32 s, and is sent anew ByeRetry = 15 s later.
TEST_F(PressRecovery, ALostByeIsSentAnewWithoutAnySignalFromTheLink)
{
    SetFilter([](const DatagramRecord& record) {
        return record.datagram.labels.name == "BYE" && record.to.port == SIP_PORT &&
               Simulator::Now() > Seconds(EPOCH + 10.0115) &&
               Simulator::Now() < Seconds(EPOCH + 50);
    });
    CallPrivately(1, "crew-1", "crew-2");
    HangUp(10, "crew-1");
    RunUntil(57);
    EXPECT_THAT(UsersInCall(), ElementsAre("crew-2"));
    RunUntil(57.1);
    EXPECT_THAT(UsersInCall(), IsEmpty());
    ExpectCleanEnd(*this);
}

TEST_F(PressRecovery, AFlappingLinkCostsOneRegisterInEachServiceCheck)
{
    for (int flap = 0; flap < 75; ++flap) // For 30 s
    {
        Cut(1 + 0.4 * flap, 1.2 + 0.4 * flap, "crew-2");
    }
    RunUntil(60);
    Names requests;
    for (const SipMessage& request : Sent("crew-2", PF, "REGISTER"))
    {
        requests.emplace(request.Get("CSeq"));
    }
    EXPECT_EQ(requests.size(), 30U / 3 + 1);
    EXPECT_THAT(Sent(PF, CF, "OPTIONS"), IsEmpty());
}

TEST_F(PressRecovery, WithoutServiceCheckNobodyActsOnTheReturnOfALink)
{
    SetTimer("ServiceCheck", 0);
    Cut(1, 5, "crew-2");
    Cut(1, 5, CF);
    RunUntil(60);
    EXPECT_THAT(Query("SELECT name FROM messages WHERE time_s > 100"), IsEmpty());
}

TEST_P(PressRecovery, AChatMemberRejoinsWithoutAPress)
{
    Ops().chat = true;
    CallGroup(1, "crew");
    Cut(5, 3000, "crew-2");
    RunUntil(2999);
    EXPECT_FALSE(IsInCall("crew-2"));
    RunUntil(3000.5);
    EXPECT_THAT(UsersInCall(), SizeIs(4));
}

TEST_F(PressRecovery, AChatMemberWhoHangsUpMeanwhileStaysOut)
{
    Ops().chat = true;
    CallGroup(1, "crew");
    Cut(5, 3000, "crew-2");
    HangUp(2000, "crew-2");
    RunUntil(3100);
    EXPECT_THAT(UsersInCall(), ElementsAre("crew-1", "crew-3", "crew-4"));
}

TEST_F(PressRecovery, WithoutChatRejoinAChatMemberStaysOut)
{
    SetTimer("ChatRejoin", 0);
    Ops().chat = true;
    CallGroup(1, "crew");
    Cut(5, 3000, "crew-2");
    RunUntil(3100);
    EXPECT_THAT(UsersInCall(), ElementsAre("crew-1", "crew-3", "crew-4"));
}

TEST_F(PressRecovery, APressWhileUnregisteredHasOneRowWhenTheUserLetsGo)
{
    Cut(-EPOCH, 50, "crew-2");
    Press(10, "crew-2", 3);
    Press(49, "crew-2", 3);
    RunUntil(60);
    // The second waits 1 s for the link, and then for 4 round trips of 20 ms and the set-up.
    EXPECT_THAT(
        Query("SELECT outcome, CAST(waited_ms / 500 AS INT) FROM floor_requests ORDER BY time_s"),
        ElementsAre("abandoned|6", "granted|2"));
}

} // namespace
} // namespace ns3::mcptt
