// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-floor-server-fixture.h"

#include <random>

// The queue, dual floor control, and random mixtures of everything.

namespace ns3::mcptt
{
namespace
{

class FloorQueueTest : public FloorServerFixture
{
  protected:
    FloorQueueTest()
    {
        rules.queueing = true;
    }

    Peer& InviteDispatcher()
    {
        FloorUser user = User("e");
        user.dispatcher = true;
        return Invite(user);
    }
};

TEST_F(FloorQueueTest, Clause6_3_5_4_4_TheQueueGoesByPriorityThenArrival)
{
    CallWithTalker();
    Request(*b, 1);
    Request(*c, 1);
    Request(*d, 2);
    Request(*b, 1);
    Release(*a);
    Release(*d);
    Release(*b);
    EXPECT_EQ(a->Got(), "Taken d, Taken b, Taken c");
    EXPECT_EQ(b->Got(),
              "Position 1, Position 2, Position 2, Taken d, Position 1, Granted, Taken c");
    EXPECT_EQ(c->Got(),
              "Position 2, Position 3, Taken d, Position 2, Taken b, Position 1, Granted");
}

TEST_F(FloorQueueTest, Clause6_3_5_4_4_AFullQueueDeniesButStillReordersAndPreempts)
{
    rules.queueLimit = 2;
    CallWithTalker();
    Request(*b);
    Request(*c);
    Request(*d);
    Request(*c, 5);
    EXPECT_EQ(c->Got(), "Position 2, Position 1");
    EXPECT_EQ(c->last.queueInfo->priority, 5);
    Request(*d, HIGH);
    EXPECT_EQ(d->Got(), "Deny 7, Position 1");
    EXPECT_EQ(a->Got(), "Revoke 4");
}

TEST_F(FloorQueueTest, Clause6_3_5_4_4_AUserWithoutQueueingIsDenied)
{
    CallWithTalker();
    b->media.floor->queueing = false;
    EXPECT_FALSE(b->handle->Renegotiate(b->media).floor->queueing);
    Request(*b);
    EXPECT_EQ(b->Got(), "Deny 1");
}

TEST_F(FloorQueueTest, Clause6_3_5_4_5_ReleasingOrLeavingGivesUpAPlace)
{
    CallWithTalker();
    Request(*b);
    Request(*c);
    Request(*d);
    Release(*b);
    Leave(*c);
    Send(*b, FloorMessage(Type::QUEUE_POSITION_REQUEST)); // Clause 6.3.5.4.7
    Send(*d, FloorMessage(Type::QUEUE_POSITION_REQUEST));
    EXPECT_EQ(b->Got(), "Position 1, Taken a, Position 254");
    EXPECT_EQ(d->Got(), "Position 3, Position 2, Position 1, Position 1");
}

TEST_F(FloorQueueTest, Clause6_3_4_4_9_AQueuedGrantIsSentC20TimesOrUntilMediaComes)
{
    CallWithTalker();
    Request(*b);
    Request(*c);
    Forget();
    Release(*a);
    RunFor(Seconds(4));
    EXPECT_EQ(b->Got(), "Granted, Granted, Granted, Taken c");
    Forget();
    Talk(*c, 150);
    EXPECT_EQ(c->Got(), "");
}

TEST_F(FloorQueueTest, Clause6_3_4_4_13_ADispatcherCancelsQueuedRequests)
{
    CallWithTalker();
    Peer& e = InviteDispatcher();
    Cancel(e);
    Request(*b);
    Request(*c);
    Request(*d);
    Cancel(e, {"a"});
    Cancel(e, {"a", "b"});
    Cancel(e, {"c", "c"});
    Cancel(e);
    EXPECT_EQ(e.Got(), "Result 2, Result 3, Result 5, Result 0, Result 0");
    EXPECT_EQ(d->Got(), "Position 3, Position 2, Position 1, Cancelled");
    Release(*a);
    EXPECT_EQ(b->Got(), "Position 1, Cancelled, Idle");
}

TEST_F(FloorQueueTest, Clause6_3_5_5_11_OnlyADispatcherMayCancelWhetherTalkingOrNot)
{
    CallWithTalker();
    Peer& e = InviteDispatcher();
    Request(e);
    Request(*b);
    Cancel(*a);
    Cancel(*c);
    EXPECT_EQ(a->Got(), "Result 1");
    EXPECT_EQ(c->Got(), "Result 1");
    Release(*a);
    Cancel(e);
    EXPECT_EQ(e.Got(), "Position 1, Granted, Result 0");
}

using FloorJoinerTest = FloorServerFixture;

TEST_F(FloorJoinerTest, Clause14_3_5_OnlyAJoinerWhoCouldPreemptIsLeftToAskExplicitly)
{
    CallWithTalker();
    Peer& ordinary = Add(User("e"));
    ordinary.media.floor->priority = HIGH - 1;
    Answer(ordinary, Role::JOINER, true);
    EXPECT_TRUE(ordinary.server.floor->implicitRequest);
    Peer& chief = Add(User("f"));
    Answer(chief, Role::JOINER, true);
    EXPECT_EQ(chief.Got(), "Taken a");
    EXPECT_FALSE(chief.server.floor->implicitRequest || chief.server.floor->ssrc);
}

TEST_F(FloorJoinerTest, Clause14_3_5_WithAudioCutInAJoinerIsLeftToAskExplicitly)
{
    rules.audioCutIn = true;
    CallWithTalker();
    Peer& joiner = Add(User("e"));
    Answer(joiner, Role::JOINER, true);
    EXPECT_FALSE(joiner.server.floor->implicitRequest);
    Request(joiner);
    EXPECT_EQ(joiner.Got(), "Taken a, Granted");
}

class DualFloorTest : public FloorServerFixture
{
  protected:
    /// b overrides a. c and d hear both, e only the overriding talker, and f only the other.
    void Override()
    {
        rules.dualFloor = true;
        CallWithTalker();
        FloorUser user = User("e");
        user.dualListening = DualListening::OVERRIDING;
        e = &Invite(user);
        user.mcpttId = "f";
        user.dualListening = DualListening::OVERRIDDEN;
        f = &Invite(user);
        Request(*b, HIGH);
    }

    void ExpectOnlyTheOverriddenTalkerLeft()
    {
        EXPECT_EQ(a->Got(), "Idle dual");
        EXPECT_EQ(c->Got(), "Idle dual");
        EXPECT_EQ(e->Got(), "Idle dual, Taken a");
        EXPECT_EQ(f->Got(), "");
        Forget();
        Talk(*a);
        EXPECT_EQ(e->Heard(), 1U);
    }

    Peer* e = nullptr;
    Peer* f = nullptr;
};

TEST_F(DualFloorTest, Clause6_3_6_3_2_EachListenerHearsWhatIsConfigured)
{
    SetTimer("T12", Seconds(9));
    Override();
    EXPECT_EQ(a->Got(), "Taken b dual");
    EXPECT_EQ(b->Got(), "Granted dual");
    EXPECT_EQ(b->last.duration, 9);
    EXPECT_EQ(c->Got(), "Taken b dual");
    EXPECT_EQ(e->Got(), "Idle, Taken b dual");
    EXPECT_EQ(f->Got(), "");
    Talk(*a, 1);
    Talk(*b, 2);
    EXPECT_EQ(a->Heard(), 2U);
    EXPECT_EQ(b->Heard(), 1U);
    EXPECT_EQ(c->Heard(), 3U);
    EXPECT_EQ(e->Heard(), 2U);
    EXPECT_EQ(f->Heard(), 1U);
    Request(*b, HIGH); // Clause 6.3.6.3.7
    EXPECT_EQ(b->Got(), "Granted dual");
}

TEST_F(DualFloorTest, ALateJoinerIsToldOfBothTalkers)
{
    Override();
    Peer& late = Add(User("g"));
    Answer(late, Role::JOINER, false);
    EXPECT_EQ(late.Got(), "Taken a, Taken b dual");
}

TEST_F(DualFloorTest, Clause6_3_6_3_6_TheOverriderReleases)
{
    Override();
    Forget();
    Release(*b);
    EXPECT_EQ(b->Got(), "Idle dual");
    ExpectOnlyTheOverriddenTalkerLeft();
}

TEST_F(DualFloorTest, Clause6_3_6_3_3_TheOverriderFallsSilent)
{
    SetTimer("T11", Seconds(1));
    Override();
    Forget();
    RunFor(Seconds(1));
    ExpectOnlyTheOverriddenTalkerLeft();
}

TEST_F(DualFloorTest, Clause6_3_6_3_8_TheOverriderLeaves)
{
    Override();
    Forget();
    Leave(*b);
    ExpectOnlyTheOverriddenTalkerLeft();
}

TEST_F(DualFloorTest, Clause6_3_6_3_4_TheOverriderIsRevokedWithoutGrace)
{
    SetTimer("T12", MilliSeconds(990));
    Override();
    Forget();
    Talk(*b, 60);
    Release(*b);
    EXPECT_EQ(b->Got(), "Revoke 2 dual, Taken a");
    EXPECT_EQ(e->Got(), "Taken a");
    EXPECT_EQ(c->Heard(), 50U);
}

TEST_F(DualFloorTest, Clause6_3_6_3_9_TheOverriderKeepsTheFloorForTheRestOfT12)
{
    SetTimer("T12", Seconds(2));
    Override();
    Forget();
    const Time started = Simulator::Now();
    Talk(*b, 50);
    Release(*a);
    EXPECT_EQ(a->Got(), "Idle");
    EXPECT_EQ(c->Got(), "Idle");
    EXPECT_EQ(e->Got(), "");
    EXPECT_EQ(f->Got(), "Idle, Taken b");
    Talk(*b, 60);
    EXPECT_EQ(f->Heard(), 60U);
    EXPECT_EQ(b->Got(), "Idle, Revoke 2");
    EXPECT_EQ(b->lastArrived - started, 2 * hop + Seconds(2));
}

TEST_F(DualFloorTest, Clause6_2_4_9_8_NoPlainFloorIdleReachesAQueuedParticipant)
{
    rules.queueing = true;
    Override();
    Request(*e); // It hears only the overriding talker
    Request(*c); // It hears both
    Release(*b);
    Forget();
    Request(*b, HIGH);
    Release(*a);
    EXPECT_EQ(e->Got(), "Taken b dual");
    EXPECT_EQ(c->Got(), "Taken b dual");
    EXPECT_EQ(d->Got(), "Taken b dual, Idle");
    Release(*b);
    EXPECT_EQ(e->Got(), "Granted");
    EXPECT_EQ(c->Got(), "Taken e, Position 1");
}

TEST_F(DualFloorTest, AnEmergencyRevokesTheOverriddenTalkerAndOverridesTheOther)
{
    Override();
    Forget();
    c->handle->SetPriority(Priority::EMERGENCY);
    Request(*d, HIGH);
    Request(*c);
    Release(*a);
    EXPECT_EQ(d->Got(), "Deny 1, Idle, Taken c dual");
    EXPECT_EQ(a->Got(), "Revoke 4, Idle, Taken c dual");
    EXPECT_EQ(c->Got(), "Granted dual");
}

/// The parameter is the seed, and its low bits choose the policy.
class FloorServerRandomTest : public FloorServerFixture, public ::testing::WithParamInterface<int>
{
  protected:
    bool OneIn(uint32_t count)
    {
        return random() % count == 0;
    }

    void Enter(Peer& peer)
    {
        peer.media.floor->queueing = !OneIn(4);
        if (OneIn(2))
        {
            Accept(peer);
        }
        else
        {
            Answer(peer, Role::JOINER, OneIn(2));
        }
    }

    void Step(Peer& peer)
    {
        const std::vector<std::function<void()>> steps{
            [&] { Request(peer); },
            [&] { Request(peer, random() % 256); },
            [&] { Release(peer); },
            [&] { Talk(peer, 3); },
            [&] { Talk(peer, 3); },
            [&] { OneIn(4) ? Cancel(peer) : RunFor(MilliSeconds(random() % 1500)); },
            [&] { OneIn(4) ? Upgrade(peer) : peer.handle->SetPriority(Priority::NORMAL); },
            [&] { OneIn(4) ? Replace(peer) : Release(peer); }};
        if (peer.server.floor)
        {
            steps[random() % steps.size()]();
        }
        else if (OneIn(6))
        {
            Enter(peer);
        }
    }

    void Replace(Peer& peer)
    {
        FloorUser user = User("user");
        user.dispatcher = OneIn(2);
        user.dualListening = static_cast<DualListening>(random() % 3);
        auto newcomer = server->AddParticipant(user);
        Remove(peer);
        peer.handle = std::move(newcomer);
        peer.server = {};
    }

    std::mt19937 random{static_cast<uint32_t>(GetParam())};
};

TEST_P(FloorServerRandomTest, AfterAnyEventsTheFloorFallsIdleAndServesEveryone)
{
    rules.queueing = (GetParam() & 1) != 0;
    rules.dualFloor = (GetParam() & 2) != 0;
    rules.buffering = (GetParam() & 4) != 0;
    rules.audioCutIn = GetParam() % 5 == 0;
    SetTimer("T2", Seconds(2));
    SetTimer("T12", Seconds(1));
    for (int count = 0; count < 5; ++count)
    {
        Add(User("user"));
    }
    Answer(peers.front(), Role::INITIATOR, !OneIn(4));
    for (int count = 0; count < 400; ++count)
    {
        Step(peers[random() % peers.size()]);
    }
    std::for_each(peers.begin(), peers.end(), Accept);
    RunFor(Seconds(60));
    EXPECT_EQ(entity->GetHoldings().runningTimers, 1U); // T4
    for (Peer& talker : peers)
    {
        Forget();
        Request(talker);
        Talk(talker);
        Release(talker);
        for (Peer& peer : peers)
        {
            EXPECT_EQ(peer.Got(), &peer == &talker ? "Granted, Idle" : "Taken user, Idle");
            EXPECT_EQ(peer.Heard(), &peer == &talker ? 0U : 1U);
        }
    }
}

INSTANTIATE_TEST_SUITE_P(Seeds, FloorServerRandomTest, ::testing::Range(0, 24));

} // namespace
} // namespace ns3::mcptt
