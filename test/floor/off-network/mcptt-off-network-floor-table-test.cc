// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-media-test.h"

#include "ns3/mcptt-off-network-floor.h"

#include <gmock/gmock.h>

// One floor participant against scripted peers: the rows of TS 24.380 clause 7.2.3.

namespace ns3::mcptt
{
namespace
{

using ::testing::ElementsAre;
using ::testing::IsEmpty;
using Type = FloorMessageType;
using Role = OffNetworkMedia::Role;
using namespace std::string_literals;

struct Peer
{
    uint32_t ssrc;
    const char* id;
};

constexpr Peer ME{0x20, "me"};
constexpr Peer ANN{0x10, "an"};
constexpr Peer BOB{0x30, "bo"};
constexpr Peer CY{0x40, "cy"};

FloorMessage
From(const Peer& peer, Type type)
{
    FloorMessage message(type, peer.ssrc);
    message.userId = peer.id;
    return message;
}

FloorMessage
RequestOf(const Peer& peer, uint8_t priority = 1, uint16_t callType = FloorIndicator::NORMAL)
{
    FloorMessage message = From(peer, Type::REQUEST);
    message.priority = priority;
    message.indicator = callType | FloorIndicator::QUEUEING;
    return message;
}

/// A Floor Granted or a Floor Deny.
FloorMessage
Answer(Type type, const Peer& arbitrator, const Peer& to)
{
    FloorMessage message(type, arbitrator.ssrc);
    message.userId = to.id;
    message.audioSsrc = to.ssrc;
    message.rejectCause = DenyCause::ANOTHER_HAS_PERMISSION;
    return message;
}

FloorMessage
Position(const Peer& arbitrator, const Peer& of, uint8_t position)
{
    FloorMessage message = From(arbitrator, Type::QUEUE_POSITION_INFO);
    message.queuedUserId = of.id;
    message.queueInfo = QueueInfo{position, 1};
    return message;
}

class OffNetworkFloorTable : public MediaTest, private OffNetworkFloor::Client
{
  protected:
    OffNetworkFloorTable()
    {
        m_options.mcpttId = ME.id;
    }

    void Join()
    {
        m_floor.Establish(Role::TERMINATING, false);
    }

    void Talk()
    {
        m_floor.Establish(Role::ORIGINATING, true);
        m_floor.NoteMediaSent();
        Sent();
        Told();
    }

    void TalkWithQueue(std::initializer_list<Peer> peers)
    {
        m_options.queueing = true;
        Talk();
        for (const Peer& peer : peers)
        {
            m_floor.Receive(RequestOf(peer));
        }
        Sent();
    }

    void QueueBehindAnn()
    {
        m_options.queueing = true;
        Join();
        m_floor.Receive(From(ANN, Type::TAKEN));
        m_floor.Request();
        m_floor.Receive(Position(ANN, ME, 1));
        ASSERT_EQ(State(), "O: queued");
        Sent();
        Told();
    }

    std::string State() const
    {
        return m_floor.GetStateName();
    }

    /// Since the last call: each message's name without "Floor ", and its User ID.
    std::vector<std::string> Sent()
    {
        return std::exchange(m_sent, {});
    }

    std::vector<std::string> Told()
    {
        return std::exchange(m_told, {});
    }

    /// Clause 8.1.2: the last message has this subtype, the own SSRC and these fields.
    void ExpectBytes(char subtype, const std::string& fields) const
    {
        const auto words = static_cast<char>(2 + fields.size() / 4);
        const std::string header{static_cast<char>(0x80 | subtype), '\xCC', 0, words};
        EXPECT_EQ(EncodeFloorMessage(m_last), header + "\0\0\0\x20MCPT"s + fields);
    }

    OffNetworkMedia::Options m_options;
    FloorMessage m_last;
    OffNetworkFloor m_floor{m_scope, *this, m_options, ME.ssrc};

  private:
    void SendFloorMessage(const FloorMessage& message) override
    {
        m_last = message;
        m_sent.push_back(std::string(FloorMessageName(message.type)).substr(6) + " " +
                         message.userId);
    }

    void OnFloorGranted() override
    {
        m_told.emplace_back("granted");
    }

    void OnRequestQueued(uint8_t position) override
    {
        m_told.push_back("queued " + std::to_string(position));
    }

    void OnRequestOutranked() override
    {
        m_told.emplace_back("outranked");
    }

    void OnGrantOffered() override
    {
        m_told.emplace_back("offered");
    }

    void OnRequestDenied(uint16_t cause) override
    {
        m_told.push_back("denied " + std::to_string(cause));
    }

    void OnRequestFailed(const char* /* cause */) override
    {
        m_told.emplace_back("failed");
    }

    void OnPermissionEnded(bool /* preempted */) override
    {
        m_told.emplace_back("ended");
    }

    void OnEndOfMedia() override
    {
    }

    void OnInactivity() override
    {
        m_told.emplace_back("inactive");
    }

    std::vector<std::string> m_sent;
    std::vector<std::string> m_told;
};

TEST_F(OffNetworkFloorTable, Clause8FieldsOfABurstFromAnIdleFloor)
{
    m_options.queueing = true;
    m_options.floorPriority = 7;
    m_floor.SetCallType(Priority::EMERGENCY);
    Join();
    m_floor.Request();
    ExpectBytes(0, "\x00\x02\x07\x00\x06\x02me\x0D\x02\x14\x00"s);
    RunMs(120);
    ExpectBytes(2, "\x0E\x06\0\0\0\x20\0\0\x06\x02me\x0D\x02\x10\x00"s);
    m_floor.Release();
    ExpectBytes(4, "\x06\x02me\x0D\x02\x80\x00"s);
    EXPECT_THAT(Sent(),
                ElementsAre("Request me", "Request me", "Request me", "Taken me", "Release me"));
    EXPECT_EQ(State(), "O: silence");
}

TEST_F(OffNetworkFloorTable, Clause8FieldsOfAnArbitratorsAnswers)
{
    m_options.queueLimit = 2;
    TalkWithQueue({{0x10, "xx"}, CY});
    ExpectBytes(9, "\x0E\x06\0\0\0\x40\0\0\x06\x02me\x09\x02"s + "cy\x03\x02\x02\x01");
    m_floor.Receive(RequestOf({0x50, "zz"}));
    ExpectBytes(3, "\x02\x02\x00\x07\x06\x02zz"s);
    m_floor.Release();
    ExpectBytes(1,
                "\x0E\x06\0\0\0\x10\0\0\x00\x02\x01\x00\x06\x02xx\x07\x02\x00\x01"s +
                    "\x0E\x06\0\0\0\x40\0\0\x09\x02"s + "cy\x03\x02\x01\x01");
}

TEST_F(OffNetworkFloorTable, OriginatorHasTheFloorOnlyWithTheButtonDown)
{
    m_floor.Establish(Role::ORIGINATING, false);
    EXPECT_EQ(State(), "O: silence");
    EXPECT_THAT(Sent(), IsEmpty());
    m_floor.ReleaseCall();
    EXPECT_EQ(m_entity->GetHoldings().runningTimers, 0U);
    m_floor.Establish(Role::ORIGINATING, true);
    EXPECT_EQ(State(), "O: has permission");
    EXPECT_THAT(Sent(), ElementsAre("Granted me"));
}

TEST_F(OffNetworkFloorTable, AfterT230AnyActivityStartsANewSession)
{
    m_options.hangTime = Seconds(10);
    Join();
    const std::vector<std::function<void()>> activities{
        [&] { m_floor.Receive(From(ANN, Type::TAKEN)); },
        [&] { m_floor.Receive(Answer(Type::GRANTED, ANN, BOB)); },
        [&] { EXPECT_TRUE(m_floor.ReceiveMedia(ANN.ssrc)); }};
    for (const auto& activity : activities)
    {
        RunMs(10'000);
        EXPECT_THAT(Told(), ElementsAre("inactive"));
        EXPECT_EQ(State(), "Start-stop");
        activity();
        RunMs(3999);
        EXPECT_EQ(State(), "O: has no permission");
        RunMs(1);
        EXPECT_EQ(State(), "O: silence");
        activity();
        EXPECT_EQ(State(), "O: has no permission");
        RunMs(4000);
    }
    RunMs(10'000);
    m_floor.Request();
    EXPECT_EQ(State(), "O: pending request");
}

TEST_F(OffNetworkFloorTable, ListenerFollowsOneArbitratorAndItsSuccessor)
{
    Join();
    EXPECT_TRUE(m_floor.ReceiveMedia(ANN.ssrc));
    m_floor.Receive(Answer(Type::GRANTED, CY, BOB));
    m_floor.Receive(From(BOB, Type::RELEASE));
    EXPECT_FALSE(m_floor.ReceiveMedia(BOB.ssrc));
    m_floor.Receive(Answer(Type::GRANTED, ANN, BOB));
    EXPECT_TRUE(m_floor.ReceiveMedia(BOB.ssrc));
    EXPECT_FALSE(m_floor.ReceiveMedia(ANN.ssrc));
    m_floor.Receive(From(BOB, Type::RELEASE));
    EXPECT_EQ(State(), "O: silence");
    m_floor.Receive(RequestOf(ANN));
    EXPECT_THAT(Sent(), IsEmpty());
}

TEST_F(OffNetworkFloorTable, BroadcastListenerIsDeniedLocally)
{
    m_options.broadcast = true;
    Join();
    EXPECT_EQ(State(), "O: has no permission");
    m_floor.Request();
    EXPECT_THAT(Told(), ElementsAre("denied 5"));
    EXPECT_THAT(Sent(), IsEmpty());
}

TEST_F(OffNetworkFloorTable, SilentPrivatePeerGrantsC205Times)
{
    m_options.privateCall = true;
    Join();
    EXPECT_EQ(State(), "O: has no permission");
    RunMs(4000);
    m_floor.Receive(RequestOf(ANN));
    EXPECT_EQ(m_last.duration, 27 + 3);
    RunMs(4 * 80 - 1);
    EXPECT_THAT(Sent(), ElementsAre("Granted an", "Granted an", "Granted an", "Granted an"));
    EXPECT_EQ(State(), "O: pending granted");
    RunMs(1);
    EXPECT_EQ(State(), "O: silence");
}

TEST_F(OffNetworkFloorTable, Clause7212DecidesPreemption)
{
    constexpr uint16_t NORMAL = FloorIndicator::NORMAL;
    constexpr uint16_t PERIL = FloorIndicator::IMMINENT_PERIL;
    constexpr uint16_t EMERGENCY = FloorIndicator::EMERGENCY;
    m_options.floorPriority = 5;
    // The call, the request's type and priority, the user's priority, the levels, the answer
    const std::vector<std::tuple<Priority, uint16_t, uint8_t, uint8_t, uint32_t, Type>> cases{
        {Priority::NORMAL, NORMAL, 6, 6, 6, Type::GRANTED},
        {Priority::NORMAL, NORMAL, 5, 9, 9, Type::DENY},
        {Priority::NORMAL, NORMAL, 9, 5, 9, Type::DENY},
        {Priority::NORMAL, NORMAL, 9, 9, 5, Type::DENY},
        {Priority::NORMAL, PERIL, 0, 9, 9, Type::GRANTED},
        {Priority::NORMAL, EMERGENCY, 0, 9, 9, Type::GRANTED},
        {Priority::IMMINENT_PERIL, NORMAL, 9, 9, 9, Type::DENY},
        {Priority::IMMINENT_PERIL, PERIL, 5, 9, 9, Type::DENY},
        {Priority::IMMINENT_PERIL, PERIL, 6, 9, 9, Type::GRANTED},
        {Priority::IMMINENT_PERIL, EMERGENCY, 0, 9, 9, Type::GRANTED},
        {Priority::EMERGENCY, NORMAL, 9, 9, 9, Type::DENY},
        {Priority::EMERGENCY, PERIL, 9, 9, 9, Type::DENY},
        {Priority::EMERGENCY, EMERGENCY, 9, 9, 9, Type::DENY}};
    for (const auto& row : cases)
    {
        const auto& [call, type, asked, allowed, levels, answer] = row;
        m_options.priorityOf = [limit = allowed](const std::string&) { return limit; };
        m_options.priorityLevels = levels;
        m_floor.SetCallType(call);
        Talk();
        m_floor.Receive(RequestOf(ANN, asked, type));
        EXPECT_EQ(m_last.type, answer) << ::testing::PrintToString(row);
        m_floor.ReleaseCall();
    }
}

TEST_F(OffNetworkFloorTable, UpgradeDoesNotShieldTheTalkerAndTheQueueIsHandedOver)
{
    TalkWithQueue({ANN, BOB});
    m_floor.SetCallType(Priority::EMERGENCY);
    m_floor.Receive(RequestOf(BOB, 1, FloorIndicator::EMERGENCY));
    EXPECT_THAT(Sent(), ElementsAre("Granted bo"));
    EXPECT_THAT(Told(), ElementsAre("ended"));
    ASSERT_EQ(m_last.queue.value().size(), 1U);
    EXPECT_EQ(m_last.queue->front().userId, ANN.id);
}

TEST_F(OffNetworkFloorTable, QueueIsByPriorityThenArrival)
{
    m_options.floorPriority = 9;
    TalkWithQueue({ANN, BOB, ANN});
    EXPECT_EQ(m_last.queueInfo.value().position, 1);
    m_floor.Receive(RequestOf(CY, 2));
    EXPECT_EQ(m_last.queueInfo.value().position, 1);
    m_floor.Receive(From(ANN, Type::RELEASE));
    m_floor.Receive(From(BOB, Type::QUEUE_POSITION_REQUEST));
    EXPECT_EQ(m_last.queueInfo.value().position, 2);
    m_floor.Receive(From(ANN, Type::QUEUE_POSITION_REQUEST));
    EXPECT_EQ(m_last.queueInfo.value().position, 254);
    m_floor.Receive(From(ANN, Type::REQUEST)); // Without the F bit
    EXPECT_EQ(m_last.rejectCause, 1);
}

TEST_F(OffNetworkFloorTable, T206AndT207EndABurst)
{
    for (const bool queued : {false, true})
    {
        TalkWithQueue({});
        if (queued)
        {
            m_floor.Receive(RequestOf(ANN));
        }
        RunMs(29'999);
        m_floor.NoteMediaSent();
        Sent();
        RunMs(1);
        EXPECT_THAT(Sent(), ElementsAre(queued ? "Granted an" : "Release me"));
        EXPECT_THAT(Told(), ElementsAre("ended"));
        m_floor.ReleaseCall();
    }
}

TEST_F(OffNetworkFloorTable, UnansweredGrantsPassDownTheQueue)
{
    TalkWithQueue({ANN, BOB, CY});
    m_floor.Release();
    RunMs(4 * 80 + 2999);
    EXPECT_THAT(Sent(), ElementsAre("Granted an", "Granted an", "Granted an", "Granted an"));
    RunMs(1);
    EXPECT_THAT(Sent(), ElementsAre("Granted bo"));
    RunMs(4 * 80);
    Sent();
    m_floor.Receive(From(CY, Type::RELEASE));
    RunMs(3000);
    EXPECT_THAT(Sent(), ElementsAre("Release me"));
    ExpectBytes(4, "\x06\x02me"s);
    EXPECT_EQ(State(), "O: silence");
}

TEST_F(OffNetworkFloorTable, DuringAHandOverOnlyTheGrantedUserIsHeeded)
{
    TalkWithQueue({ANN});
    m_floor.Release();
    m_floor.Receive(RequestOf(ANN));
    m_floor.Receive(RequestOf(BOB));
    m_floor.Request();
    EXPECT_THAT(Sent(), ElementsAre("Granted an", "Granted an", "Deny bo"));
    EXPECT_THAT(Told(), ElementsAre("ended", "denied 1"));
    EXPECT_FALSE(m_floor.ReceiveMedia(BOB.ssrc));
    EXPECT_TRUE(m_floor.ReceiveMedia(ANN.ssrc));
    RunMs(1000);
    EXPECT_EQ(State(), "O: has no permission");
    EXPECT_THAT(Sent(), IsEmpty());
}

TEST_F(OffNetworkFloorTable, SignsOfAnotherUserPostponeTakingTheFloor)
{
    // What arrives 100 ms after the press, and when the floor is then taken
    const std::vector<std::pair<std::function<void()>, int>> cases{
        {[&] { m_floor.Receive(RequestOf(ANN)); }, 120},
        {[&] { m_floor.Receive(RequestOf(BOB, 0)); }, 120},
        {[&] { m_floor.Receive(Answer(Type::DENY, ANN, BOB)); }, 120},
        {[&] { m_floor.Receive(Position(ANN, BOB, 1)); }, 120},
        {[&] { m_floor.Receive(RequestOf(BOB)); }, 220},
        {[&] { m_floor.Receive(RequestOf(ANN, 2)); }, 220},
        {[&] { m_floor.Receive(From(ANN, Type::TAKEN)); }, 220},
        {[&] { m_floor.Receive(Answer(Type::GRANTED, ANN, BOB)); }, 220},
        {[&] { m_floor.ReceiveMedia(ANN.ssrc); }, 200}};
    for (const auto& [sign, takenAt] : cases)
    {
        Join();
        m_floor.Request();
        RunMs(100);
        sign();
        RunMs(takenAt - 101);
        EXPECT_EQ(State(), "O: pending request");
        RunMs(1);
        EXPECT_EQ(State(), "O: has permission");
        m_floor.ReleaseCall();
    }
}

TEST_F(OffNetworkFloorTable, RequesterHeedsOnlyItsArbitrator)
{
    Join();
    m_floor.ReceiveMedia(ANN.ssrc);
    m_floor.Request();
    m_floor.Receive(Answer(Type::GRANTED, BOB, ME));
    m_floor.Receive(Answer(Type::DENY, BOB, ME));
    m_floor.Receive(Position(BOB, ME, 1));
    m_floor.Receive(Answer(Type::DENY, ANN, ME));
    m_floor.Request();
    m_floor.Release();
    EXPECT_THAT(Sent(), ElementsAre("Request me", "Request me", "Release me"));
    m_floor.Request();
    m_floor.Receive(Answer(Type::GRANTED, BOB, ME));
    EXPECT_THAT(Told(), ElementsAre("denied 1", "granted"));
}

TEST_F(OffNetworkFloorTable, QueuedUserFollowsTheQueueAndInheritsIt)
{
    QueueBehindAnn();
    m_floor.Request();
    m_floor.Receive(Answer(Type::GRANTED, ANN, BOB));
    EXPECT_TRUE(m_floor.ReceiveMedia(BOB.ssrc));
    EXPECT_FALSE(m_floor.ReceiveMedia(ANN.ssrc));
    FloorMessage granted = Answer(Type::GRANTED, BOB, ME);
    granted.queue = {{CY.ssrc, CY.id, {1, 1}}};
    m_floor.Receive(granted);
    RunMs(2999);
    m_floor.Request();
    EXPECT_THAT(Told(), ElementsAre("offered", "granted"));
    m_floor.Release();
    EXPECT_THAT(Sent(), ElementsAre("Granted cy"));
}

TEST_F(OffNetworkFloorTable, GrantFromTheQueueLapsesWithT233)
{
    QueueBehindAnn();
    m_floor.Receive(Answer(Type::GRANTED, ANN, ME));
    RunMs(80);
    m_floor.Receive(Answer(Type::GRANTED, ANN, ME));
    RunMs(3000 - 80);
    EXPECT_THAT(Told(), ElementsAre("offered", "offered", "failed"));
    EXPECT_TRUE(m_floor.ReceiveMedia(BOB.ssrc));
}

TEST_F(OffNetworkFloorTable, QueuedRequestEndsByDenialOrRelease)
{
    QueueBehindAnn();
    m_floor.Receive(Answer(Type::DENY, ANN, ME));
    EXPECT_THAT(Told(), ElementsAre("denied 1"));
    m_floor.ReleaseCall();
    QueueBehindAnn();
    m_floor.Release();
    EXPECT_THAT(Sent(), ElementsAre("Release me"));
    ExpectBytes(4, "\x06\x02me"s);
    EXPECT_EQ(State(), "O: has no permission");
}

TEST_F(OffNetworkFloorTable, QueuedUserAsksAgainWhenT203Expires)
{
    QueueBehindAnn();
    RunMs(4000);
    EXPECT_THAT(Sent(), ElementsAre("Request me"));
    RunMs(120);
    EXPECT_THAT(Told(), ElementsAre("granted"));
}

TEST_F(OffNetworkFloorTable, PositionIsAskedUpToC204Times)
{
    QueueBehindAnn();
    m_floor.RequestQueuePosition();
    ExpectBytes(8, "\x06\x02me"s);
    m_floor.Receive(Position(ANN, ME, 3));
    RunMs(1000);
    EXPECT_EQ(Sent().size(), 1U);
    m_floor.RequestQueuePosition();
    RunMs(3 * 80);
    EXPECT_EQ(Sent().size(), 3U);
    EXPECT_THAT(Told(), ElementsAre("queued 3", "failed"));
    EXPECT_EQ(State(), "O: silence");
}

} // namespace
} // namespace ns3::mcptt
