// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-simulation-test.h"

#include "ns3/mcptt-direct-network.h"
#include "ns3/mcptt-mbms-subchannel.h"

#include "ns3/uinteger.h"

#include <deque>
#include <gmock/gmock.h>

namespace ns3::mcptt
{
namespace
{

using ::testing::ElementsAre;
using ::testing::IsEmpty;

constexpr const char* MAP = "Map Group To Bearer";
constexpr const char* UNMAP = "Unmap Group To Bearer";

/// A subchannel with three listeners, between a scripted server and scripted clients.
class MbmsSubchannelTest : public SimulationTest
{
  protected:
    using Names = std::vector<std::string>;

    struct Leg
    {
        explicit Leg(MbmsSubchannelTest& test)
            : relay(*test.function, *test.function),
              client(test.peers->OpenMedia(
                  [this](auto& got, auto&) { unicast.push_back(got->labels.name); })),
              server(test.peers->OpenMedia([this](auto& got, auto&) { upstream.push_back(got); })),
              participant(test.subchannel, relay)
        {
            MediaDescription media;
            media.audio = media.floor.emplace().endpoint = client->GetLocal();
            forServer = relay.FromClient(media);
            media.audio = media.floor->endpoint = server->GetLocal();
            forClient = relay.FromCore(media);
            participant.SetInReach(true);
            participant.SetListening(true);
        }

        MediaRelay relay;
        std::unique_ptr<Port> client;
        std::unique_ptr<Port> server;
        MbmsSubchannel::Participant participant;
        MediaDescription forServer;
        MediaDescription forClient;
        Names unicast;
        std::vector<DatagramPtr> upstream;
    };

    MbmsSubchannelTest()
    {
        function->SetFilter([this](const DatagramRecord& record) {
            if (IsMulticast(record.to.address))
            {
                broadcast.emplace_back(&record.datagram);
            }
            return IsMulticast(record.to.address);
        });
        for (int count = 0; count < 3; ++count)
        {
            legs.emplace_back(*this);
        }
    }

    void Tell(FloorMessageType type, uint16_t sequence, size_t count = 3, bool ack = false)
    {
        FloorMessage message(type);
        message.sequenceNumber = sequence;
        message.ackRequired = ack;
        for (size_t index = 0; index < count; ++index)
        {
            legs[index].server->Send(legs[index].forServer.floor->endpoint,
                                     MakeFloorDatagram(message, CallId::NONE));
        }
        RunFor(MilliSeconds(30));
    }

    void Speak(uint16_t sequence, uint32_t ssrc = 1)
    {
        for (const Leg& leg : legs)
        {
            leg.server->Send(leg.forServer.audio,
                             MakeDatagram(EncodeVoicePacket({false, 97, sequence, 0, ssrc}, 33),
                                          {Protocol::RTP, "RTP"}));
        }
        RunFor(MilliSeconds(30));
    }

    /// What has been broadcast since the last call.
    Names Broadcast()
    {
        Names names;
        for (const DatagramPtr& datagram : std::exchange(broadcast, {}))
        {
            names.push_back(datagram->labels.name);
        }
        return names;
    }

    /// Until 10 ms after T15 has expired.
    void FallSilent()
    {
        Tell(FloorMessageType::TAKEN, 1);
        RunFor(MilliSeconds(29'975));
        broadcast.clear();
        RunFor(MilliSeconds(15));
    }

    Ptr<Entity> entity = MakeEntity("pf");
    Ptr<DirectNetwork> network = CreateObject<DirectNetwork>();
    Ptr<Transport> function = network->CreateTransport();
    Ptr<Transport> peers = network->CreateTransport();
    std::vector<DatagramPtr> broadcast;
    MbmsBearer bearer{"tmgi",
                      {0xE8010000, 9004},
                      CreateObject<ThresholdMbms>(),
                      2,
                      1,
                      function->Open(9004, {})};
    MbmsSubchannel subchannel{Scope(*entity),
                              bearer,
                              "sip:g",
                              MbmsSubchannelAddress{1, 3, {0xE8010001, 9000}, {0xE8010001, 9002}}};
    std::deque<Leg> legs;
};

TEST_F(MbmsSubchannelTest, Clause10232To10233aEachMessageGoesOnceAndOnlyIfItIsNewer)
{
    Tell(FloorMessageType::TAKEN, 65535);
    Tell(FloorMessageType::IDLE, 0);
    Tell(FloorMessageType::TAKEN, 65535);
    Tell(FloorMessageType::RELEASE_MULTI_TALKER, 1);
    EXPECT_THAT(Broadcast(),
                ElementsAre(MAP, "Floor Taken", "Floor Idle", "Floor Release Multi Talker"));
    EXPECT_THAT(legs[0].unicast, IsEmpty());
}

TEST_F(MbmsSubchannelTest, Clause10233TheFunctionAcknowledgesForEachListener)
{
    Tell(FloorMessageType::TAKEN, 1, 3, true);
    EXPECT_FALSE(DecodeFloorMessages(broadcast.at(1)->bytes)->front().ackRequired);
    for (const Leg& leg : legs)
    {
        ASSERT_EQ(leg.upstream.size(), 1U);
        const FloorMessage ack = DecodeFloorMessages(leg.upstream[0]->bytes)->front();
        EXPECT_EQ(ack.ackedType, FloorMessageType::TAKEN);
        EXPECT_EQ(ack.source, FloorSource::PARTICIPATING_FUNCTION);
    }
}

TEST_F(MbmsSubchannelTest, Clause4133AMessageForOneMemberStaysUnicast)
{
    Tell(FloorMessageType::TAKEN, 1);
    Tell(FloorMessageType::IDLE, 2, 1);
    EXPECT_THAT(Broadcast(), ElementsAre(MAP, "Floor Taken"));
    EXPECT_THAT(legs[0].unicast, ElementsAre("Floor Idle"));
}

TEST_F(MbmsSubchannelTest, Clause10234AContenderIsServedByUnicastUntilFloorIdle)
{
    legs[0].client->Send(legs[0].forClient.floor->endpoint,
                         MakeFloorDatagram(FloorMessage(FloorMessageType::REQUEST), CallId::NONE));
    Tell(FloorMessageType::DENY, 0, 1);
    EXPECT_THAT(Broadcast(), ElementsAre(MAP));
    Tell(FloorMessageType::TAKEN, 1);
    Tell(FloorMessageType::IDLE, 2);
    Tell(FloorMessageType::IDLE, 3);
    EXPECT_EQ(legs[0].upstream.size(), 1U);
    EXPECT_THAT(legs[0].unicast, ElementsAre("Floor Deny", "Floor Taken", "Floor Idle"));
    EXPECT_THAT(Broadcast(), ElementsAre("Floor Taken", "Floor Idle", "Floor Idle"));
}

TEST_F(MbmsSubchannelTest, Clause10235EachPacketGoesOnceInWhateverOrderItComes)
{
    legs[2].participant.SetListening(false);
    Tell(FloorMessageType::TAKEN, 1);
    broadcast.clear();
    for (const uint16_t sequence : {65535, 1, 0, 65535, 500})
    {
        Speak(sequence);
    }
    Speak(500, 2);
    EXPECT_EQ(Broadcast(), Names(5, "RTP"));
    EXPECT_THAT(legs[0].unicast, IsEmpty());
    EXPECT_EQ(legs[2].unicast.size(), 1U + 6);
}

TEST_F(MbmsSubchannelTest, Clause10236To10239SilenceUnmapsOnceAndC17TimesMore)
{
    Tell(FloorMessageType::TAKEN, 1);
    RunFor(Seconds(29.9));
    const Names names = Broadcast();
    EXPECT_EQ(std::count(names.begin(), names.end(), MAP), 60); // T15 / T16
    Speak(1);
    RunFor(Seconds(29.9));
    EXPECT_THAT(Broadcast(), testing::Not(testing::Contains(UNMAP)));
    RunFor(Seconds(5));
    EXPECT_THAT(Broadcast(), ElementsAre(UNMAP, UNMAP, UNMAP, UNMAP));
    EXPECT_EQ(entity->GetHoldings().runningTimers, 0U);
    EXPECT_EQ(bearer.freeSubchannels, 1U);
}

TEST_F(MbmsSubchannelTest, Clause10236WithoutListenersThereIsNoUnmap)
{
    for (Leg& leg : legs)
    {
        leg.participant.SetListening(false);
    }
    FallSilent();
    EXPECT_THAT(Broadcast(), testing::Not(testing::Contains(UNMAP)));
    EXPECT_EQ(bearer.freeSubchannels, 1U);
}

TEST_F(MbmsSubchannelTest, ABurstDuringTheUnmappingMapsAgainFirst)
{
    FallSilent();
    Tell(FloorMessageType::TAKEN, 2);
    Speak(1);
    RunFor(MilliSeconds(400));
    EXPECT_THAT(Broadcast(), ElementsAre(UNMAP, MAP, "Floor Taken", "RTP"));
}

TEST_F(MbmsSubchannelTest, Clause102312And102310TooFewListenersMoveItToUnicast)
{
    Tell(FloorMessageType::TAKEN, 1);
    legs[2].participant.SetInReach(false);
    legs[1].participant.SetInReach(false);
    Speak(1);
    EXPECT_THAT(legs[0].unicast, ElementsAre("RTP"));
    legs[0].participant.SetInReach(false);
    RunFor(Seconds(1));
    EXPECT_THAT(Broadcast(), ElementsAre(MAP, "Floor Taken", UNMAP));
    EXPECT_EQ(bearer.freeSubchannels, 1U);
}

TEST_F(MbmsSubchannelTest, Clause102311AReleasedCallIsUnmappedForGood)
{
    Tell(FloorMessageType::TAKEN, 1);
    subchannel.Close();
    Tell(FloorMessageType::TAKEN, 2);
    RunFor(Seconds(1));
    EXPECT_THAT(Broadcast(), ElementsAre(MAP, "Floor Taken", UNMAP));
    EXPECT_THAT(legs[0].unicast, ElementsAre("Floor Taken"));
}

TEST_F(MbmsSubchannelTest, Clause10222AFullBearerTakesNoConversation)
{
    bearer.freeSubchannels = 0;
    Tell(FloorMessageType::TAKEN, 1);
    Speak(1);
    EXPECT_THAT(Broadcast(), IsEmpty());
    EXPECT_THAT(legs[0].unicast, ElementsAre("Floor Taken", "RTP"));
}

/// Keeps what it is asked, and gives the answer that the test has set.
struct ScriptedMbms : MbmsPolicy
{
    bool Broadcasts(const MbmsSituation& call) override
    {
        asked = std::string(call.groupId) + (call.broadcast ? " broadcast" : " unicast");
        for (const uint32_t count : {call.participants, call.inReach, call.freeSubchannels})
        {
            asked += " " + std::to_string(count);
        }
        return answer;
    }

    std::string asked;
    bool answer = false;
};

TEST_F(MbmsSubchannelTest, APolicySwitchesBothWaysAndEachPacketGoesOneWay)
{
    const auto policy = CreateObject<ScriptedMbms>();
    bearer.policy = policy;
    legs[2].participant.SetInReach(false);
    Tell(FloorMessageType::TAKEN, 1);
    Speak(1);
    EXPECT_EQ(policy->asked, "sip:g unicast 3 2 1");
    EXPECT_THAT(Broadcast(), IsEmpty());

    policy->answer = true;
    Tell(FloorMessageType::TAKEN, 2);
    Speak(2);
    EXPECT_EQ(policy->asked, "sip:g broadcast 3 2 1"); // Its own subchannel counts as free.
    EXPECT_THAT(Broadcast(), ElementsAre(MAP, "Floor Taken", "RTP"));

    policy->answer = false;
    Tell(FloorMessageType::TAKEN, 3);
    Speak(3);
    EXPECT_THAT(Broadcast(), ElementsAre(UNMAP));
    EXPECT_THAT(legs[0].unicast, ElementsAre("Floor Taken", "RTP", "Floor Taken", "RTP"));
    RunFor(Seconds(5));
    EXPECT_EQ(bearer.freeSubchannels, 1U);
}

TEST_F(MbmsSubchannelTest, APolicyIsNotAskedWithoutASubchannelOrAnAudience)
{
    const auto policy = CreateObject<ScriptedMbms>();
    policy->answer = true;
    bearer.policy = policy;
    bearer.freeSubchannels = 0;
    Tell(FloorMessageType::TAKEN, 1);
    bearer.freeSubchannels = 1;
    for (Leg& leg : legs)
    {
        leg.participant.SetInReach(false);
    }
    Tell(FloorMessageType::TAKEN, 2);
    EXPECT_EQ(policy->asked, "");
    EXPECT_THAT(Broadcast(), IsEmpty());
}

TEST_F(MbmsSubchannelTest, LargeGroupMbmsStartsAtItsListenersAndStopsBelowItsHysteresis)
{
    bearer.threshold = 1;
    bearer.policy = CreateObject<LargeGroupMbms>();
    bearer.policy->SetAttribute("Listeners", UintegerValue(3));
    bearer.policy->SetAttribute("Hysteresis", UintegerValue(1));
    uint16_t sequence = 0;
    // Whether the next burst's voice is broadcast when so many are in reach.
    const auto broadcastWith = [&](size_t inReach) {
        for (size_t index = 0; index < legs.size(); ++index)
        {
            legs[index].participant.SetInReach(index < inReach);
        }
        Tell(FloorMessageType::TAKEN, ++sequence);
        legs[0].unicast.clear();
        Speak(sequence);
        const Names names = Broadcast();
        const size_t copies = std::count(names.begin(), names.end(), "RTP");
        EXPECT_EQ(copies + legs[0].unicast.size(), 1U) << "with " << inReach;
        return copies == 1;
    };
    EXPECT_FALSE(broadcastWith(2));
    EXPECT_TRUE(broadcastWith(3));
    EXPECT_TRUE(broadcastWith(2));
    EXPECT_FALSE(broadcastWith(1));
    EXPECT_FALSE(broadcastWith(2));
    EXPECT_TRUE(broadcastWith(3));
}

TEST(LargeGroupMbmsTest, AHigherThresholdTakesThePlaceOfItsListeners)
{
    const auto policy = CreateObject<LargeGroupMbms>(); // 10 listeners, and a hysteresis of 3
    EXPECT_FALSE(policy->Broadcasts({"", 50, 19, false, 1, 20}));
    EXPECT_TRUE(policy->Broadcasts({"", 50, 20, false, 1, 20}));
    EXPECT_TRUE(policy->Broadcasts({"", 50, 17, true, 1, 20}));
    EXPECT_FALSE(policy->Broadcasts({"", 50, 16, true, 1, 20}));
}

} // namespace
} // namespace ns3::mcptt
