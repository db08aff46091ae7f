// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-floor-server-fixture.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-floor-policy.h"

#include <gmock/gmock.h>
#include <random>

namespace ns3::mcptt
{
namespace
{

/// Answers as the test says, and puts the latest request first.
class ScriptedPolicy : public FloorPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ScriptedFloorPolicy").SetParent<FloorPolicy>();
        return tid;
    }

    FloorDecision Decide(const FloorContest& contest) override
    {
        last = contest;
        asked.push_back(std::string(contest.request.user) + " meets " +
                        std::string(contest.talker.user));
        return answer();
    }

    bool GoesBefore(const FloorContender&, const FloorContender&) override
    {
        return lastComesFirst;
    }

    bool ReviewsQueue() const override
    {
        return reviews;
    }

    std::function<FloorDecision()> answer = [] { return FloorDecision::QUEUE; };
    bool lastComesFirst = true;
    bool reviews = false;
    FloorContest last;
    std::vector<std::string> asked;
};

class FloorPolicyTest : public FloorServerFixture
{
  protected:
    FloorPolicyTest()
    {
        rules.queueing = true;
        rules.policy = scripted;
    }

    void Script(FloorDecision decision)
    {
        scripted->answer = [decision] { return decision; };
    }

    void UseFairFloor()
    {
        rules.policy = CreateObjectWithAttributes<FairFloor>("LongTalk", TimeValue(Seconds(2)));
    }

    Ptr<ScriptedPolicy> scripted = CreateObject<ScriptedPolicy>();
};

TEST_F(FloorPolicyTest, IsAskedOnceAndOnlyWhenARequestMeetsATalker)
{
    Call();
    Request(*b);
    Talk(*b, 9);
    Release(*b); // It has held the floor for 10 round trips.
    const Time granted = Simulator::Now() + hop;
    Request(*a, 3);
    Request(*c);
    server->SetPriority(Priority::EMERGENCY);
    Request(*b, HIGH);

    EXPECT_THAT(scripted->asked, testing::ElementsAre("c meets a", "b meets a"));
    const FloorContest& contest = scripted->last;
    EXPECT_EQ(contest.request.rank, FloorRank::PREEMPTIVE);
    EXPECT_EQ(contest.request.priority, HIGH);
    EXPECT_EQ(contest.request.since, granted + MilliSeconds(40));
    EXPECT_EQ(contest.request.talked, MilliSeconds(200));
    EXPECT_EQ(contest.talker.priority, 3);
    EXPECT_EQ(contest.talker.since, granted);
    EXPECT_EQ(contest.talker.talked, MilliSeconds(40));
    ASSERT_TRUE(contest.next);
    EXPECT_EQ(contest.next->since, granted + MilliSeconds(20));
    EXPECT_EQ(contest.queueLength, 1U);
    EXPECT_EQ(contest.callPriority, Priority::EMERGENCY);
}

TEST_F(FloorPolicyTest, OrdersTheQueue)
{
    CallWithTalker();
    Request(*b);
    Request(*c);
    Release(*a);
    EXPECT_EQ(b->Got(), "Position 1, Position 2, Taken c, Position 1");
    EXPECT_EQ(c->Got(), "Position 1, Granted");
}

TEST_F(FloorPolicyTest, DeniesEvenAPreemptivePriority)
{
    Script(FloorDecision::DENY);
    CallWithTalker();
    Request(*b, HIGH);
    EXPECT_EQ(b->Got(), "Deny 1");
    EXPECT_EQ(a->Got(), "");
}

TEST_F(FloorPolicyTest, CannotQueueAUserWhoHasNotNegotiatedIt)
{
    rules.queueing = false;
    CallWithTalker();
    Request(*b);
    EXPECT_EQ(b->Got(), "Deny 1");
}

TEST_F(FloorPolicyTest, WhoeverPreemptsPassesTheQueue)
{
    scripted->lastComesFirst = false;
    CallWithTalker();
    Request(*b);
    Script(FloorDecision::PREEMPT);
    Request(*c);
    EXPECT_EQ(a->Got(), "Revoke 4");
    Release(*a);
    EXPECT_EQ(c->Got(), "Position 1, Granted");
}

TEST_F(FloorPolicyTest, AnswerThatIsNoDecisionNamesThePolicy)
{
    Script(static_cast<FloorDecision>(7));
    CallWithTalker();
    EXPECT_THAT([this] { Request(*b); },
                testing::ThrowsMessage<RunError>(testing::HasSubstr("ScriptedFloorPolicy")));
}

TEST_F(FloorPolicyTest, RandomAnswersLeaveAtMostTwoTalkersAndNobodyStuck)
{
    std::mt19937 random(1); // NOLINT(cert-msc32-c,cert-msc51-cpp)
    scripted->answer = [&random] { return static_cast<FloorDecision>(random() % 3); };
    scripted->reviews = true;
    rules.dualFloor = true;
    Call();
    for (int step = 0; step < 3000; ++step)
    {
        Peer& peer = peers[random() % peers.size()];
        scripted->lastComesFirst = random() % 2 == 0;
        const auto action = random() % 4;
        action == 0 ? Release(peer) : action == 1 ? Talk(peer) : Request(peer);
        const auto holds = [](const Peer& each) { return each.handle->HoldsFloor(); };
        ASSERT_LE(std::count_if(peers.begin(), peers.end(), holds), 2);
    }
    for (Peer& peer : peers)
    {
        Release(peer);
    }
    Forget();
    Request(*c);
    EXPECT_EQ(c->Got(), "Granted");
}

TEST_F(FloorPolicyTest, FairFloorServesFirstWhoHasTalkedLeast)
{
    UseFairFloor();
    Call();
    for (const auto& [peer, frames] : {std::pair{b, 20}, {c, 10}})
    {
        Request(*peer);
        Talk(*peer, frames);
        Release(*peer);
    }
    Request(*a);
    Forget();
    Request(*b, HIGH - 1);
    Request(*c);
    Request(*d);
    EXPECT_EQ(b->Got(), "Position 1, Position 2, Position 3");
    EXPECT_EQ(c->Got(), "Position 1, Position 2");
    EXPECT_EQ(d->Got(), "Position 1");
}

TEST_F(FloorPolicyTest, FairFloorEndsALongBurstForTheFirstWhoWaits)
{
    UseFairFloor();
    CallWithTalker();
    const Time granted = a->lastArrived;
    Request(*b);
    Request(*c);
    Talk(*a, 100);
    EXPECT_EQ(a->Got(), "Revoke 4");
    EXPECT_EQ(a->lastArrived - granted, Seconds(2));
    Release(*a);
    EXPECT_TRUE(b->handle->HoldsFloor());
}

TEST_F(FloorPolicyTest, FairFloorWithoutQueueingDeniesUntilTheBurstIsLong)
{
    UseFairFloor();
    rules.queueing = false;
    CallWithTalker();
    Talk(*a, 98);
    Request(*b); // 20 ms too early
    Request(*b);
    Release(*a);
    EXPECT_EQ(b->Got(), "Deny 1, Granted");
}

TEST_F(FloorPolicyTest, FairFloorLetsATalkerCatchUpWithTheOneWhoWaits)
{
    UseFairFloor();
    CallWithTalker();
    Talk(*a, 149);
    Release(*a); // After 3 s
    Request(*b);
    const Time granted = b->lastArrived;
    Request(*a);
    Forget();
    Talk(*b, 155);
    EXPECT_EQ(b->Got(), "Revoke 4");
    EXPECT_EQ(b->lastArrived - granted, MilliSeconds(3020));
}

TEST_F(FloorPolicyTest, FairFloorNeverCutsAnEmergencyShort)
{
    UseFairFloor();
    CallWithTalker();
    a->handle->SetPriority(Priority::EMERGENCY);
    Upgrade(*b);
    Talk(*a, 200);
    EXPECT_EQ(a->Got(), "");
}

TEST_F(FloorPolicyTest, FairFloorLeavesALostTalkerToT1)
{
    UseFairFloor();
    CallWithTalker();
    const Time granted = a->lastArrived;
    Request(*b);
    RunFor(timers->Get(TimerId::T1));
    EXPECT_EQ(b->Got(), "Position 1, Granted");
    EXPECT_EQ(b->lastArrived - granted, timers->Get(TimerId::T1));
}

} // namespace
} // namespace ns3::mcptt
