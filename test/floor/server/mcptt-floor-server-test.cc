// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-floor-server-fixture.h"

#include "ns3/mcptt-error.h"

#include "ns3/uinteger.h"

#include <gmock/gmock.h>

// Granting, revoking, unpermitted media and release: TS 24.380 clauses 6.3.3 to 6.3.5.

namespace ns3::mcptt
{
namespace
{

using ::testing::EndsWith;

class FloorServerTest : public FloorServerFixture
{
};

TEST_F(FloorServerTest, Clause6_3_4_4_2_AnIdleFloorIsGrantedInOneRoundTrip)
{
    Call();
    FloorMessage request(Type::REQUEST);
    request.priority = 7;
    request.functionalAlias = "sip:duty";
    request.location = FloorLocation{5, "x"};
    const Time asked = Simulator::Now();
    Send(*b, request);
    EXPECT_EQ(b->Got(), "Granted");
    EXPECT_EQ(b->lastArrived - asked, 2 * hop);
    EXPECT_EQ(b->last.duration, 30);
    EXPECT_EQ(b->last.priority, 7);
    EXPECT_EQ(b->last.indicator, 0x8000);
    EXPECT_EQ(c->Got(), "Taken b");
    EXPECT_EQ(c->last.audioSsrc, b->last.audioSsrc.value());
    EXPECT_EQ(c->last.permissionToRequest, true);
    EXPECT_EQ(c->last.functionalAlias, "sip:duty");
    EXPECT_EQ(c->last.location.value().value, "x");
}

TEST_F(FloorServerTest, Clause6_3_4_4_2_PrivacyHidesTheTalker)
{
    Call();
    FloorUser user = User("e");
    user.privacy = true;
    FloorMessage request(Type::REQUEST);
    request.functionalAlias = "sip:duty";
    Send(Invite(user), request);
    EXPECT_EQ(b->Got(), "Taken");
    EXPECT_EQ(b->last.functionalAlias, "");
}

TEST_F(FloorServerTest, Clause6_3_4_4_5_ListenersShareTheTalkersDatagram)
{
    CallWithTalker();
    Talk(*a, 3);
    EXPECT_EQ(b->frames.at(2).packet, c->frames.at(2).packet);
    EXPECT_EQ(b->frames.at(2).arrived - b->frames.at(2).packet->labels.sent, 2 * hop);
    EXPECT_EQ(d->Heard(), 3U);
    EXPECT_EQ(a->Heard(), 0U);
}

TEST_F(FloorServerTest, Clause6_3_5_5_3_ReleaseIsAcknowledgedAndFreesTheFloor)
{
    CallWithTalker();
    const uint16_t takenNumber = b->last.sequenceNumber.value();
    FloorMessage release(Type::RELEASE);
    release.ackRequired = true;
    Send(*a, release);
    EXPECT_EQ(a->Got(), "Ack, Idle");
    EXPECT_EQ(b->Got(), "Idle");
    EXPECT_EQ(b->last.sequenceNumber, takenNumber + 1);
    Release(*a); // Clause 6.3.5.3.7
    EXPECT_EQ(a->Got(), "Idle");
    EXPECT_EQ(b->Got(), "");
}

TEST_F(FloorServerTest, Clause6_3_4_3_4_FloorIdleIsSentC7Times)
{
    timers->SetAttribute("C7", UintegerValue(3));
    CallWithTalker();
    Release(*a);
    const Time first = b->lastArrived;
    RunFor(Seconds(20));
    EXPECT_EQ(b->Got(), "Idle, Idle, Idle");
    EXPECT_EQ(b->lastArrived - first, Seconds(2));
}

TEST_F(FloorServerTest, Clause6_3_4_3_5_InactivityIsReportedUntilTheCallIsReleased)
{
    rules.hangTime = Seconds(5);
    std::vector<Time> reports;
    onInactivity = [&] {
        reports.push_back(Simulator::Now());
        if (reports.size() == 2)
        {
            EndCall();
        }
    };
    CallWithTalker();
    Talk(*a, 300);
    const Time idle = Simulator::Now() + hop;
    Release(*a);
    RunFor(Seconds(60));
    EXPECT_THAT(reports, ::testing::ElementsAre(idle + Seconds(5), idle + Seconds(10)));
}

TEST_F(FloorServerTest, Clause6_3_4_3_3_TheOnlyParticipantIsDenied)
{
    Call();
    Leave(*b);
    Leave(*c);
    Leave(*d);
    Request(*a);
    Upgrade(*a); // Clause 6.3.4.3.6
    EXPECT_EQ(a->Got(), "Deny 3, Deny 3");
}

TEST_F(FloorServerTest, Clause6_3_4_3_3_AReceiveOnlyUserIsAlwaysDenied)
{
    Call();
    FloorUser user = User("e");
    user.receiveOnly = true;
    Peer& e = Invite(user);
    Request(e);
    Upgrade(e);
    Request(*a);
    Request(e, HIGH);
    Upgrade(e);
    EXPECT_EQ(e.Got(), "Deny 5, Deny 5, Taken a, Deny 5, Deny 5");
}

TEST_F(FloorServerTest, Clause6_3_5_3_4_OnlyTheInitiatorTalksInABroadcastCall)
{
    rules.broadcast = true;
    Call();
    Request(*b);
    Request(*a);
    Request(*b, HIGH);
    EXPECT_EQ(b->Got(), "Deny 5, Taken a, Deny 5");
    EXPECT_EQ(c->last.permissionToRequest, false);
    EXPECT_EQ(c->last.indicator, 0x4000);
}

TEST_F(FloorServerTest, Clause8_2_3_15_TheIndicatorFollowsTheCall)
{
    rules.queueing = true;
    Call();
    server->SetPriority(Priority::EMERGENCY);
    Request(*a);
    EXPECT_EQ(b->last.indicator, 0x1400);
    server->SetPriority(Priority::IMMINENT_PERIL);
    Release(*a);
    EXPECT_EQ(b->last.indicator, 0x0C00);
}

TEST_F(FloorServerTest, Clause6_3_4_4_3_T1EndsASilentBurst)
{
    CallWithTalker();
    Talk(*a, 100);
    const Time lastFrame = b->frames.back().arrived;
    RunFor(MilliSeconds(4500));
    EXPECT_EQ(a->Got(), "Idle");
    EXPECT_EQ(b->lastArrived - lastFrame, Seconds(4));
    Forget();
    Talk(*a); // Without a Floor Release before it, clause 6.3.5.3.8 does not apply
    EXPECT_EQ(a->Got(), "");
    EXPECT_EQ(b->Heard(), 0U);
}

TEST_F(FloorServerTest, Clause6_3_4_4_8_TheTalkerIsGrantedAgainWithTheTimeLeft)
{
    CallWithTalker();
    const auto ssrc = a->last.audioSsrc;
    Talk(*a, 100);
    Request(*a);
    EXPECT_EQ(a->Got(), "Granted");
    EXPECT_EQ(a->last.duration, 28);
    EXPECT_EQ(a->last.audioSsrc, ssrc);
    EXPECT_EQ(b->Got(), "");
}

TEST_F(FloorServerTest, Clause6_3_4_5_5_ALongBurstIsRevokedAndCutAfterTheGrace)
{
    SetTimer("T2", MilliSeconds(1010));
    SetTimer("T3", MilliSeconds(2500));
    CallWithTalker();
    const Time started = Simulator::Now();
    Talk(*a, 190);
    EXPECT_EQ(a->Got(), "Revoke 2, Revoke 2, Revoke 2, Idle");
    EXPECT_EQ(b->lastArrived - started, 2 * hop + MilliSeconds(3510));
    EXPECT_EQ(b->Heard(), 176U);
}

TEST_F(FloorServerTest, Clause6_3_4_5_6_T1EndsTheGrace)
{
    SetTimer("T1", MilliSeconds(300));
    CallWithTalker();
    Request(*b, HIGH);
    Talk(*a);
    RunFor(MilliSeconds(300));
    EXPECT_EQ(a->Got(), "Revoke 4, Taken b");
}

TEST_F(FloorServerTest, Clause6_3_5_4_4_ATakenFloorIsDeniedWithoutQueueing)
{
    CallWithTalker();
    Request(*b, HIGH - 1);
    Release(*b); // Clause 6.3.5.4.5
    EXPECT_EQ(b->Got(), "Deny 1, Taken a");
    EXPECT_EQ(a->Got(), "");
}

TEST_F(FloorServerTest, Clause6_3_4_4_7_APreemptiveRequestRevokesTheTalker)
{
    CallWithTalker();
    Request(*b, HIGH);
    Request(*b, HIGH);
    Request(*c, HIGH);
    Talk(*a);
    EXPECT_EQ(b->Got(), "");
    EXPECT_EQ(d->Heard(), 1U);
    Release(*a);
    Request(*c, 255);
    EXPECT_EQ(a->Got(), "Revoke 4, Taken b");
    EXPECT_EQ(b->Got(), "Granted");
    EXPECT_EQ(c->Got(), "Deny 1, Taken b, Deny 1");
}

TEST_F(FloorServerTest, Clause6_3_5_4_4_TheNegotiatedPriorityCapsARequest)
{
    CallWithTalker();
    FloorUser user = User("e");
    user.userPriority = 9;
    Peer& e = Invite(user);
    Request(e, 255);
    Release(*a);
    Request(e, 255);
    EXPECT_EQ(e.Got(), "Deny 1, Idle, Granted");
    EXPECT_EQ(e.last.priority, 9);
}

TEST_F(FloorServerTest, Clause4_1_1_4_EmergencyOutranksPerilWhichOutranksFloorPriority)
{
    Call();
    Request(*a, 255);
    b->handle->SetPriority(Priority::IMMINENT_PERIL);
    c->handle->SetPriority(Priority::EMERGENCY);
    d->handle->SetPriority(Priority::EMERGENCY);
    Request(*b);
    Release(*a);
    Request(*c);
    Release(*b);
    Request(*d, 255);
    EXPECT_EQ(d->Got(), "Taken a, Taken b, Taken c, Deny 1");
    c->handle->SetPriority(Priority::NORMAL);
    Request(*d);
    EXPECT_THAT(c->Got(), EndsWith("Granted, Revoke 4"));
}

TEST_F(FloorServerTest, Clause4_1_1_4_AnEmergencyBitAloneGivesNoPriority)
{
    CallWithTalker();
    FloorMessage request(Type::REQUEST);
    request.indicator = FloorIndicator::EMERGENCY;
    Send(*b, request);
    EXPECT_EQ(b->Got(), "Deny 1");
}

TEST_F(FloorServerTest, Clause6_3_4_3_6_AnUpgradeTakesAnIdleFloor)
{
    Call();
    Upgrade(*b);
    EXPECT_EQ(b->Got(), "Granted");
    EXPECT_TRUE(b->server.floor->implicitRequest);
    EXPECT_EQ(b->server.floor->ssrc, b->last.audioSsrc);
}

TEST_F(FloorServerTest, Clause6_3_4_4_12_AnUpgradeRevokesEvenWithDualFloor)
{
    rules.dualFloor = true;
    CallWithTalker();
    Upgrade(*b);
    Release(*a);
    EXPECT_EQ(a->Got(), "Revoke 4, Taken b");
    EXPECT_EQ(b->server.floor->ssrc, b->last.audioSsrc);
}

TEST_F(FloorServerTest, Clause6_3_4_4_12_ATalkerWhoUpgradesGoesOn)
{
    CallWithTalker();
    const auto ssrc = a->last.audioSsrc;
    Upgrade(*a);
    Request(*b, HIGH);
    EXPECT_EQ(a->Got(), "Granted");
    EXPECT_EQ(a->server.floor->ssrc, ssrc);
    EXPECT_EQ(b->Got(), "Deny 1");
}

TEST_F(FloorServerTest, Clause6_3_4_4_7_HigherRequestsOvertakeDuringTheGrace)
{
    CallWithTalker();
    Request(*b, HIGH);
    c->handle->SetPriority(Priority::IMMINENT_PERIL);
    Request(*c);
    Upgrade(*d);
    Release(*a);
    Release(*d);
    Release(*c);
    EXPECT_EQ(a->Got(), "Revoke 4, Taken d, Taken c, Taken b");
}

TEST_F(FloorServerTest, Clause6_3_2_2_AudioCutInHandsOverAtOnce)
{
    rules.audioCutIn = true;
    rules.queueing = true;
    CallWithTalker();
    EXPECT_FALSE(a->server.floor->queueing);
    EXPECT_FALSE(a->server.floor->priority);
    Request(*b);
    EXPECT_EQ(a->Got(), "Revoke 4, Taken b");
    EXPECT_EQ(b->Got(), "Granted");
}

TEST_F(FloorServerTest, Clause6_3_5_3_8_MediaAfterReleaseIsRevoked)
{
    SetTimer("T7", Seconds(100));
    CallWithTalker();
    Release(*a);
    Talk(*a, 60);
    Release(*a);
    RunFor(Seconds(5));
    EXPECT_EQ(a->Got(), "Idle, Revoke 3, Revoke 3, Idle");
    EXPECT_EQ(b->Heard(), 0U);
}

TEST_F(FloorServerTest, Clause6_3_5_4_6_AListenersMediaIsRevokedAndNotForwarded)
{
    CallWithTalker();
    Talk(*b, 2);
    Talk(*a);
    Release(*b);
    EXPECT_EQ(b->Got(), "Revoke 3, Taken a");
    EXPECT_EQ(b->Heard(), 1U);
    EXPECT_EQ(c->Heard(), 1U);
}

TEST_F(FloorServerTest, Clause6_3_5_7_3_TheServerGivesUpOnceTheMediaStops)
{
    SetTimer("T7", Seconds(100));
    CallWithTalker();
    Talk(*b);
    RunFor(Seconds(2));
    EXPECT_EQ(b->Got(), "Revoke 3, Taken a");
    Talk(*b);
    Release(*a);
    Request(*c);
    Release(*c);
    RunFor(Seconds(5));
    EXPECT_EQ(b->Got(), "Revoke 3, Idle, Taken c, Idle, Idle");
}

TEST_F(FloorServerTest, Clause6_3_5_7_3_ANewRequestEndsTheRevoking)
{
    CallWithTalker();
    Talk(*b);
    Request(*b);
    Talk(*b);
    Release(*a);
    Request(*b);
    RunFor(Seconds(3));
    EXPECT_EQ(b->Got(), "Revoke 3, Deny 1, Revoke 3, Idle, Granted");
}

TEST_F(FloorServerTest, Clause6_3_4_4_14_UnicastMediaStopsAndResumesInEveryState)
{
    Call();
    SetMediaFlow(*c, false);
    Request(*a);
    Talk(*a);
    EXPECT_EQ(c->Heard(), 0U);
    SetMediaFlow(*c, true);
    Talk(*a);
    EXPECT_EQ(c->Heard(), 1U);
    Request(*b, HIGH);
    SetMediaFlow(*c, false);
    Talk(*a);
    EXPECT_EQ(c->Heard(), 0U);
    EXPECT_EQ(d->Heard(), 3U);
}

TEST_F(FloorServerTest, Clause6_3_4_4_11_ATalkerWhoLeavesFreesTheFloor)
{
    CallWithTalker();
    Talk(*a);
    Leave(*b);
    Talk(*a);
    Leave(*a);
    EXPECT_EQ(c->Got(), "Idle");
    EXPECT_EQ(c->Heard(), 2U);
    EXPECT_EQ(b->Heard(), 1U);
    EXPECT_EQ(a->Got() + b->Got(), "");
}

TEST_F(FloorServerTest, Clause6_3_3_AReleasedCallIsSilent)
{
    CallWithTalker();
    Peer& late = Add(User("e"));
    server->Release();
    Talk(*a);
    Request(*b, HIGH);
    Accept(late);
    Leave(*a);
    EXPECT_EQ(b->Got() + late.Got(), "");
    EXPECT_EQ(b->Heard(), 0U);
    EXPECT_EQ(entity->GetHoldings().runningTimers, 0U);
}

TEST_F(FloorServerTest, MalformedPacketsAreCountedAndStrangersIgnored)
{
    CallWithTalker();
    a->floor->Send(a->server.floor->endpoint, MakeDatagram("rubbish", {}));
    a->audio->Send(a->server.audio, MakeDatagram("rubbish", {}));
    b->server = a->server;
    Talk(*b);
    Release(*b);
    Send(*a, FloorMessage(Type::GRANTED));
    EXPECT_EQ(entity->GetMalformedCount(), 2U);
    EXPECT_EQ(a->Got() + c->Got(), "");
    EXPECT_EQ(c->Heard(), 0U);
}

TEST_F(FloorServerTest, BadSettingsAreRefused)
{
    Call();
    EXPECT_THROW(server->AddParticipant(User(std::string(256, 'x'))), InputError);
    rules.hangTime = Seconds(0);
    EXPECT_THROW(FloorServer(scope, *transport, rules, nullptr), InputError);
}

} // namespace
} // namespace ns3::mcptt
