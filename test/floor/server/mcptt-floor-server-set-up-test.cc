// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-floor-server-fixture.h"

// Offer and answer, implicit requests and buffering: TS 24.380 clauses 6.3.2.2, 6.3.5.2 and 14.

namespace ns3::mcptt
{
namespace
{

class FloorSetUpTest : public FloorServerFixture
{
  protected:
    /// a is answered, with an implicit request, while b and c are still being invited.
    void StartUnconfirmed()
    {
        a = &Add(User("a"));
        b = &Add(User("b"));
        c = &Add(User("c"));
        a->media.floor->granted = true;
        a->media.floor->priority = 1;
        Answer(*a, Role::INITIATOR, true);
    }

    /// a has said one second's worth and released, and b and c have just begun to hear it.
    void StartDraining()
    {
        StartUnconfirmed();
        Talk(*a, 50);
        Release(*a);
        Accept(*b);
        Accept(*c);
        RunFor(hop);
    }

    static void ExpectEachFrameTook(const Peer& listener, const Time& transit)
    {
        for (const Peer::Frame& frame : listener.frames)
        {
            EXPECT_EQ(frame.arrived - frame.packet->labels.sent, transit);
        }
    }
};

TEST_F(FloorSetUpTest, Clause14_2_TheOfferFollowsThePolicyAndTheUser)
{
    rules.queueing = true;
    FloorUser user = User("a");
    user.userPriority = 6;
    const MediaDescription offer = Add(user).handle->Offer();
    EXPECT_EQ(offer.audio.address, transport->GetAddress());
    EXPECT_NE(offer.floor->endpoint, offer.audio);
    EXPECT_TRUE(offer.floor->queueing);
    EXPECT_EQ(offer.floor->priority, 6);
    EXPECT_FALSE(offer.floor->granted || offer.floor->implicitRequest);
    user.userPriority = 0;
    EXPECT_FALSE(Add(user).handle->Offer().floor->priority);
}

TEST_F(FloorSetUpTest, Clause14_3_3_TheAnswerHasTheLowestOfThreePriorities)
{
    rules.priorityLevels = 8;
    const auto answered = [this](uint8_t offered, uint8_t userPriority, bool receiveOnly) {
        Peer& peer = Add({"a", userPriority, receiveOnly});
        peer.media.floor->priority = offered;
        return peer.handle->Answer(peer.media, Role::JOINER).floor->priority;
    };
    EXPECT_EQ(answered(3, 5, false), 3);
    EXPECT_EQ(answered(7, 5, false), 5);
    EXPECT_EQ(answered(20, 30, false), 8);
    EXPECT_EQ(answered(3, 0, false), std::nullopt);
    EXPECT_EQ(answered(3, 5, true), std::nullopt);
}

TEST_F(FloorSetUpTest, Clause14_3_1_TheAnswerHasNothingThatWasNotOffered)
{
    rules.queueing = true;
    Call();
    Peer& e = Add(User("e"));
    e.media.payloadType = 104;
    e.media.floor = FloorDescription{};
    e.media.floor->endpoint = e.floor->GetLocal();
    Answer(e, Role::JOINER, false);
    const FloorDescription& floor = e.server.floor.value();
    EXPECT_EQ(e.server.payloadType, 104);
    EXPECT_FALSE(floor.queueing || floor.priority || floor.granted || floor.implicitRequest ||
                 floor.ssrc || floor.floorSsrc);
}

TEST_F(FloorSetUpTest, Clause4_3_3_1_MessagesCarryTheSsrcThatTheReceiverChose)
{
    Call();
    b->media.floor->floorSsrc = 0xB0B0;
    const auto own = b->handle->Renegotiate(b->media).floor->floorSsrc;
    Request(*a);
    EXPECT_EQ(b->last.ssrc, 0xB0B0U);
    EXPECT_EQ(c->last.ssrc, own);
}

TEST_F(FloorSetUpTest, Clause14_5_ARefreshAsksForNoFloor)
{
    Call();
    b->media.floor->implicitRequest = true;
    EXPECT_FALSE(b->handle->Renegotiate(b->media).floor->implicitRequest);
    RunFor(hop);
    EXPECT_EQ(b->Got(), "");
}

TEST_F(FloorSetUpTest, Clause6_3_4_2_2_NobodyTakesTheFloorBeforeTheInitiator)
{
    a = &Add(User("a"));
    b = &Add(User("b"));
    c = &Add(User("c"));
    Accept(*b);
    Request(*b, HIGH);
    Answer(*c, Role::JOINER, true);
    a->media.audioSsrc = 1234;
    Answer(*a, Role::INITIATOR, true);
    EXPECT_EQ(a->Got(), "Granted");
    EXPECT_EQ(b->Got(), "Deny 1, Taken a");
    EXPECT_EQ(c->Got(), "Deny 1, Taken a");
    EXPECT_TRUE(a->server.floor->implicitRequest);
    EXPECT_FALSE(a->server.floor->granted);
    EXPECT_EQ(a->server.floor->ssrc, 1234U);
    EXPECT_EQ(b->last.audioSsrc, 1234U);
}

TEST_F(FloorSetUpTest, EarlyRequestsQueueBehindTheInitiatorAndAnEmergencyThenPreempts)
{
    rules.queueing = true;
    a = &Add(User("a"));
    b = &Invite(User("b"));
    b->handle->SetPriority(Priority::EMERGENCY);
    Request(*b);
    Answer(*a, Role::INITIATOR, true);
    Release(*a);
    EXPECT_EQ(a->Got(), "Granted, Revoke 4, Taken b");
}

TEST_F(FloorSetUpTest, Clause6_3_4_2_2_WithoutAnImplicitRequestTheFloorStartsIdle)
{
    a = &Add(User("a"));
    b = &Invite(User("b"));
    Answer(*a, Role::INITIATOR, false);
    EXPECT_EQ(a->Got(), "Idle");
    EXPECT_EQ(b->Got(), "Idle");
}

TEST_F(FloorSetUpTest, ACallCanStartWithoutItsInitiator)
{
    b = &Invite(User("b"));
    c = &Invite(User("c"));
    server->StartWithoutInitiator();
    Request(*b);
    EXPECT_EQ(c->Got(), "Idle, Taken b");
}

TEST_F(FloorSetUpTest, Clause6_3_4_3_3_AnInitiatorWhoExpectsNobodyIsDenied)
{
    a = &Add(User("a"));
    a->media.floor->granted = true;
    Answer(*a, Role::INITIATOR, true);
    EXPECT_EQ(a->Got(), "Deny 3, Idle");
    EXPECT_FALSE(a->server.floor->granted);
}

TEST_F(FloorSetUpTest, Clause6_3_5_2_2_LateJoinersAreToldTheStateOfTheFloor)
{
    Call();
    Peer& e = Add(User("e"));
    Answer(e, Role::JOINER, false);
    EXPECT_EQ(e.Got(), "Idle");
    Request(*a);
    Talk(*a);
    Peer& f = Add(User("f"));
    Accept(f);
    Accept(f);
    Talk(*a);
    EXPECT_EQ(f.Got(), "Taken a");
    EXPECT_EQ(f.Heard(), 1U);
}

TEST_F(FloorSetUpTest, Clause6_3_5_2_2_AJoinersImplicitRequestTakesOnlyAnIdleFloor)
{
    Call();
    Peer& e = Add(User("e"));
    Peer& f = Add(User("f"));
    Answer(e, Role::JOINER, true);
    Answer(f, Role::JOINER, true);
    EXPECT_EQ(e.Got(), "Granted");
    EXPECT_EQ(f.Got(), "Taken e");
}

TEST_F(FloorSetUpTest, Clause6_3_5_2_2_AJoinerQueuesBelowPreemptivePriorityWithAFreeSsrc)
{
    rules.queueing = true;
    CallWithTalker();
    Peer& e = Add(User("e"));
    e.media.audioSsrc = a->last.audioSsrc;
    Answer(e, Role::JOINER, true);
    EXPECT_EQ(e.Got(), "Position 1");
    EXPECT_EQ(e.last.queueInfo->priority, HIGH - 1);
    EXPECT_EQ(a->Got(), "");
    EXPECT_NE(e.server.floor->ssrc, e.media.audioSsrc); // Clause 14.3.6
}

TEST_F(FloorSetUpTest, Clause6_3_4_4_12_AJoinerInEmergencyPreempts)
{
    CallWithTalker();
    Peer& e = Add(User("e"));
    e.handle->SetPriority(Priority::EMERGENCY);
    Answer(e, Role::JOINER, true);
    EXPECT_EQ(a->Got(), "Revoke 4");
}

TEST_F(FloorSetUpTest, Clause6_3_2_2_ABufferedBurstIsShiftedWholeAndFloorIdleFollowsIt)
{
    StartUnconfirmed();
    EXPECT_TRUE(a->server.floor->granted);
    Talk(*a, 10);
    Accept(*b); // 190 ms after the first frame reached the server
    Accept(*c);
    Talk(*a, 20);
    Release(*a);
    EXPECT_EQ(a->Got(), "Granted, Idle");
    EXPECT_EQ(b->Got(), "Taken a");
    RunFor(MilliSeconds(500));
    ExpectEachFrameTook(*c, 2 * hop + MilliSeconds(190));
    EXPECT_EQ(c->Got(), "Taken a, Idle");
    EXPECT_EQ(c->lastArrived, c->frames.back().arrived);
    EXPECT_EQ(c->Heard(), 30U);
    Request(*b);
    Talk(*b);
    ExpectEachFrameTook(*c, 2 * hop);
    EXPECT_EQ(c->Heard(), 1U);
}

TEST_F(FloorSetUpTest, Clause6_3_2_2_NothingIsShiftedIfAMemberComesBeforeTheVoice)
{
    StartUnconfirmed();
    Accept(*b);
    Talk(*a, 3);
    ExpectEachFrameTook(*b, 2 * hop);
    EXPECT_EQ(b->Heard(), 3U);
}

TEST_F(FloorSetUpTest, Clause6_3_2_2_AFullBufferLosesItsOldestFrames)
{
    rules.bufferLimit = 5;
    StartUnconfirmed();
    Talk(*a, 20);
    Accept(*b);
    Talk(*a, 20);
    RunFor(Seconds(1));
    ExpectEachFrameTook(*b, 2 * hop + MilliSeconds(90));
    EXPECT_EQ(b->Heard(), 25U);
}

TEST_F(FloorSetUpTest, Clause6_3_2_2_ABurstOutlivesItsTalker)
{
    StartUnconfirmed();
    Talk(*a, 10);
    Leave(*a);
    Accept(*b);
    RunFor(MilliSeconds(500));
    EXPECT_EQ(b->Got(), "Taken a, Idle");
    EXPECT_EQ(b->Heard(), 10U);
}

TEST_F(FloorSetUpTest, Clause6_3_2_2_TheBufferIsDroppedWhenEveryoneRefuses)
{
    StartUnconfirmed();
    Talk(*a, 10);
    Release(*a);
    Leave(*b);
    Leave(*c);
    Peer& late = Add(User("e"));
    Answer(late, Role::JOINER, false);
    RunFor(MilliSeconds(500));
    EXPECT_EQ(late.Got(), "Idle");
    EXPECT_EQ(late.Heard(), 0U);
}

TEST_F(FloorSetUpTest, Clause6_3_2_2_WhileTheBufferDrainsOnlyItsTalkerGetsTheFloor)
{
    StartDraining();
    Request(*b);
    Request(*a);
    Talk(*a, 5);
    Release(*a);
    RunFor(MilliSeconds(1500));
    EXPECT_EQ(a->Got(), "Granted, Idle, Granted, Idle, Idle");
    EXPECT_EQ(b->Got(), "Taken a, Deny 1, Idle");
    EXPECT_EQ(b->Heard(), 55U);
}

TEST_F(FloorSetUpTest, Clause6_3_2_2_APreemptiveRequestDoesNotWaitForTheBuffer)
{
    StartDraining();
    Request(*b, HIGH);
    EXPECT_EQ(b->Got(), "Taken a, Granted");
    Forget();
    RunFor(Seconds(2));
    EXPECT_EQ(c->Heard(), 0U);
}

TEST_F(FloorSetUpTest, Clause6_3_2_2_AnUpgradeDoesNotWaitForTheBuffer)
{
    StartDraining();
    Upgrade(*b);
    EXPECT_EQ(b->Got(), "Taken a, Granted");
}

TEST_F(FloorSetUpTest, Clause6_3_2_2_WithoutBufferingTheGrantWaitsForTheFirstMember)
{
    rules.buffering = false;
    StartUnconfirmed();
    EXPECT_FALSE(a->server.floor->granted);
    Request(*a);
    EXPECT_EQ(a->Got(), "");
    Accept(*b);
    RunFor(hop);
    EXPECT_EQ(a->Got(), "Granted");
    EXPECT_EQ(b->Got(), "Taken a");
}

TEST_F(FloorSetUpTest, Clause6_3_2_2_AWaitingRequestCanBeReleased)
{
    rules.buffering = false;
    StartUnconfirmed();
    Release(*a);
    Accept(*b);
    RunFor(hop);
    EXPECT_EQ(b->Got(), "Idle");
}

TEST_F(FloorSetUpTest, Clause6_3_2_2_AWaitingRequestIsDeniedWhenEveryoneRefuses)
{
    rules.buffering = false;
    StartUnconfirmed();
    Leave(*b);
    Leave(*c);
    EXPECT_EQ(a->Got(), "Deny 3, Idle");
}

TEST_F(FloorSetUpTest, WithoutFloorControlVoiceGoesBothWays)
{
    rules.floorControl = false;
    a = &Add(User("a"));
    b = &Invite(User("b"));
    Answer(*a, Role::INITIATOR, true);
    EXPECT_FALSE(a->server.floor || b->server.floor);
    Talk(*a, 1);
    Talk(*b, 2);
    EXPECT_EQ(a->Heard(), 2U);
    EXPECT_EQ(b->Heard(), 1U);
    EXPECT_EQ(a->Got() + b->Got(), "");
    EXPECT_EQ(entity->GetHoldings().runningTimers, 0U);
}

TEST_F(FloorSetUpTest, AMemberWithoutAFloorChannelOnlyListens)
{
    CallWithTalker();
    Peer& e = Add(User("e"));
    e.media.floor.reset();
    e.server = e.handle->Answer(e.media, Role::JOINER);
    Talk(*a);
    Talk(e);
    EXPECT_FALSE(e.server.floor);
    EXPECT_EQ(e.Heard(), 1U);
    EXPECT_EQ(b->Heard(), 1U);
}

TEST_F(FloorSetUpTest, FiveThousandMembersHearTheTalkerAndFillTheQueue)
{
    rules.queueing = true;
    CallWithTalker();
    const DatagramPtr request = MakeFloorDatagram(FloorMessage(Type::REQUEST), CallId::NONE);
    for (int count = 0; count < 5000; ++count)
    {
        Peer& peer = Add(User("user"));
        Accept(peer);
        peer.floor->Send(peer.server.floor->endpoint, request);
    }
    Talk(*a, 2);
    for (size_t index = 0; index < 5000; ++index)
    {
        Peer& peer = peers[4 + index];
        ASSERT_EQ(peer.Heard(), 2U);
        ASSERT_EQ(peer.Got(),
                  index < 253 ? "Taken a, Position " + std::to_string(index + 1)
                              : "Taken a, Deny 7");
    }
}

} // namespace
} // namespace ns3::mcptt
