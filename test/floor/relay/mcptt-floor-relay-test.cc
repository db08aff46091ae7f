// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-simulation-test.h"

#include "ns3/mcptt-direct-network.h"
#include "ns3/mcptt-relayed-participant.h"
#include "ns3/mcptt-rtp.h"

#include <gmock/gmock.h>

namespace ns3::mcptt
{
namespace
{

using testing::ElementsAre;
using testing::IsEmpty;
using Type = FloorMessageType;

/// The server or a client, which sends what the test says and keeps what it gets.
struct ScriptedEnd
{
    explicit ScriptedEnd(const Ptr<Transport>& transport)
        : audio(transport->OpenMedia([this](const DatagramPtr&, const Endpoint&) { ++frames; })),
          floor(transport->OpenMedia([this](const DatagramPtr& datagram, const Endpoint&) {
              last = DecodeFloorMessages(datagram->bytes).value().at(0);
              types.push_back(last.type);
          }))
    {
    }

    MediaDescription Describe() const
    {
        MediaDescription media;
        media.audio = audio->GetLocal();
        media.floor.emplace().endpoint = floor->GetLocal();
        media.floor->queueing = true;
        media.floor->priority = 3;
        return media;
    }

    std::vector<Type> Take()
    {
        return std::exchange(types, {});
    }

    std::unique_ptr<Port> audio;
    std::unique_ptr<Port> floor;
    MediaDescription peer;
    std::vector<Type> types;
    FloorMessage last;
    int frames = 0;
};

class FloorRelayTest : public SimulationTest
{
  protected:
    FloorRelayTest()
    {
        server.peer = relay.Answer(server.Describe());
        client.peer = participant->Answer(client.Describe(), LegMedia::Role::JOINER);
    }

    static FloorRules Queueing()
    {
        FloorRules rules;
        rules.queueing = true;
        return rules;
    }

    static void Send(const ScriptedEnd& from, const FloorMessage& message)
    {
        from.floor->Send(from.peer.floor->endpoint, MakeFloorDatagram(message, CallId::NONE));
        RunFor(MilliSeconds(50));
    }

    static void Speak(const ScriptedEnd& from)
    {
        from.audio->Send(from.peer.audio, MakeDatagram(EncodeVoicePacket({}, 33), {}));
        RunFor(MilliSeconds(50));
    }

    FloorMessage Tracked(Type type, bool ackRequired = false) const
    {
        FloorMessage message(type);
        message.ackRequired = ackRequired;
        message.trackInfo = TrackInfo{true, "unknown", {participant->GetReference()}};
        return message;
    }

    Ptr<Entity> entity = MakeEntity("ncf:main");
    Scope scope{*entity};
    Ptr<DirectNetwork> network = CreateObject<DirectNetwork>();
    Ptr<Transport> transport = network->CreateTransport();
    ScriptedEnd server{network->CreateTransport()};
    ScriptedEnd client{network->CreateTransport()};
    FloorRelay relay{scope, *transport, Queueing()};
    std::optional<RelayedParticipant> participant{std::in_place, relay, FloorUser{"sip:a@b", 2}};
};

TEST_F(FloorRelayTest, Clause6542RequestGetsTrackInfoUserIdAndThePermittedPriority)
{
    FloorMessage request(Type::REQUEST);
    request.priority = 200;
    request.indicator = FloorIndicator::EMERGENCY;
    Send(client, request);
    ASSERT_TRUE(server.last.trackInfo);
    EXPECT_TRUE(server.last.trackInfo->queueing);
    EXPECT_EQ(server.last.trackInfo->participantType, "unknown");
    EXPECT_THAT(server.last.trackInfo->references, ElementsAre(participant->GetReference()));
    EXPECT_EQ(server.last.userId, "sip:a@b");
    EXPECT_EQ(server.last.priority, 2);
    EXPECT_FALSE(server.last.Indicates(FloorIndicator::EMERGENCY));
    participant->RequestPrivacy();
    Send(client, request);
    EXPECT_EQ(server.last.userId, "");
}

TEST_F(FloorRelayTest, Clause65552AcknowledgementPassesOnlyWhenItIsExpected)
{
    Send(server, Tracked(Type::GRANTED, true));
    EXPECT_FALSE(client.last.trackInfo);
    const FloorMessage ack = MakeFloorAck(client.last, FloorSource::PARTICIPANT, 0);
    Send(client, ack);
    Send(client, ack);
    EXPECT_THAT(server.Take(), ElementsAre(Type::ACK));
    Send(server, Tracked(Type::ACK));
    EXPECT_THAT(client.Take(), ElementsAre(Type::GRANTED, Type::ACK));
}

TEST_F(FloorRelayTest, Clause6548FunctionAcknowledgesWhatIsMeantForAll)
{
    FloorMessage idle(Type::IDLE);
    idle.ackRequired = true;
    Send(server, idle);
    EXPECT_EQ(server.last.source, FloorSource::NON_CONTROLLING_FUNCTION);
    EXPECT_THAT(client.Take(), ElementsAre(Type::IDLE));
    EXPECT_FALSE(client.last.ackRequired);
}

TEST_F(FloorRelayTest, Clause65539UnpermittedVoiceIsRevokedWithoutTheServer)
{
    Speak(client);
    EXPECT_EQ(client.last.rejectCause, RevokeCause::NO_PERMISSION);
    FloorMessage release(Type::RELEASE);
    release.ackRequired = true;
    Send(client, release);
    EXPECT_THAT(client.Take(), ElementsAre(Type::REVOKE, Type::ACK));
    EXPECT_THAT(server.Take(), IsEmpty());
    EXPECT_EQ(server.frames, 0);
}

TEST_F(FloorRelayTest, Clause6544QueueMessagesPassAndALeaverGivesUpItsPlace)
{
    Send(client, FloorMessage(Type::REQUEST));
    Send(client, FloorMessage(Type::QUEUE_POSITION_REQUEST));
    Send(client, FloorMessage(Type::QUEUED_FLOOR_REQUESTS));
    Send(server, Tracked(Type::QUEUED_FLOOR_REQUESTS));
    EXPECT_THAT(client.Take(), ElementsAre(Type::QUEUED_FLOOR_REQUESTS));
    participant->Close();
    RunFor(MilliSeconds(50));
    EXPECT_THAT(server.Take(),
                ElementsAre(Type::REQUEST,
                            Type::QUEUE_POSITION_REQUEST,
                            Type::QUEUED_FLOOR_REQUESTS,
                            Type::RELEASE));
}

TEST_F(FloorRelayTest, ClientThatStopsUnicastMediaGetsNone)
{
    Speak(server);
    FloorMessage stop(Type::UNICAST_MEDIA_FLOW_CONTROL);
    stop.resumeMedia = false;
    Send(client, stop);
    Speak(server);
    EXPECT_EQ(client.frames, 1);
}

TEST_F(FloorRelayTest, ReceiveOnlyUserIsDeniedWithoutTheServer)
{
    relay.SetBroadcast(true);
    Send(client, FloorMessage(Type::REQUEST));
    EXPECT_EQ(client.last.rejectCause, DenyCause::RECEIVE_ONLY);
    EXPECT_THAT(server.Take(), IsEmpty());
}

TEST_F(FloorRelayTest, MalformedDatagramsAreCountedAndUnknownReferencesIgnored)
{
    for (const ScriptedEnd* end : {&server, &client})
    {
        end->floor->Send(end->peer.floor->endpoint, MakeDatagram("x", {}));
        end->audio->Send(end->peer.audio, MakeDatagram("x", {}));
    }
    FloorMessage granted = Tracked(Type::GRANTED);
    ++granted.trackInfo->references[0];
    Send(server, granted);
    EXPECT_THAT(client.Take(), IsEmpty());
    EXPECT_EQ(entity->GetMalformedCount(), 4U);
}

} // namespace
} // namespace ns3::mcptt
