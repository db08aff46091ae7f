// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-simulation-test.h"

#include "ns3/mcptt-direct-network.h"
#include "ns3/mcptt-media-relay.h"

#include <gmock/gmock.h>

namespace ns3::mcptt
{
namespace
{

using ::testing::ElementsAre;
using ::testing::IsEmpty;

/// A client or a controlling function.
struct RelayPeer
{
    explicit RelayPeer(DirectNetwork& network)
        : transport(network.CreateTransport()),
          audio(transport->OpenMedia([this](auto& got, auto&) { gotAudio.push_back(got); })),
          floor(transport->OpenMedia([this](auto& got, auto&) { gotFloor.push_back(got); }))
    {
        media.audio = audio->GetLocal();
        media.floor.emplace().endpoint = floor->GetLocal();
    }

    Ptr<Transport> transport;
    std::unique_ptr<Port> audio;
    std::unique_ptr<Port> floor;
    MediaDescription media;
    std::vector<DatagramPtr> gotAudio;
    std::vector<DatagramPtr> gotFloor;
};

class MediaRelayTest : public SimulationTest
{
  protected:
    const Time hop = MilliSeconds(10);
    const DatagramPtr first = MakeDatagram("first", {});
    const DatagramPtr second = MakeDatagram("second", {});
    Ptr<DirectNetwork> access = CreateObject<DirectNetwork>();
    Ptr<DirectNetwork> core = CreateObject<DirectNetwork>(0xC0A80001);
    Ptr<Transport> accessSide = access->CreateTransport();
    Ptr<Transport> coreSide = core->CreateTransport();
    RelayPeer client{*access};
    RelayPeer server{*core};
    std::optional<MediaRelay> relay{std::in_place, *accessSide, *coreSide};
};

TEST_F(MediaRelayTest, OnlyTheAddressesOfADescriptionChange)
{
    client.media.payloadType = 99;
    client.media.floor->floorSsrc = 77;
    client.media.floor->implicitRequest = true;
    const MediaDescription offer = relay->FromClient(client.media);
    EXPECT_EQ(offer.audio.address, coreSide->GetAddress());
    EXPECT_EQ(offer.floor->endpoint.address, coreSide->GetAddress());
    EXPECT_EQ(offer.payloadType, 99);
    EXPECT_EQ(offer.floor->floorSsrc, 77U);
    EXPECT_TRUE(offer.floor->implicitRequest);
    server.media.floor.reset();
    const MediaDescription answer = relay->FromCore(server.media);
    EXPECT_EQ(answer.audio.address, accessSide->GetAddress());
    EXPECT_FALSE(answer.floor);
}

TEST_F(MediaRelayTest, Clause6_4_2And6_4_3_ForwardsTheSameDatagramAtOnceBothWays)
{
    const MediaDescription offer = relay->FromClient(client.media);
    const MediaDescription answer = relay->FromCore(server.media);
    client.audio->Send(answer.audio, first);
    client.floor->Send(answer.floor->endpoint, second);
    server.audio->Send(offer.audio, second);
    server.floor->Send(offer.floor->endpoint, first);
    RunFor(2 * hop);
    EXPECT_THAT(server.gotAudio, ElementsAre(first));
    EXPECT_THAT(server.gotFloor, ElementsAre(second));
    EXPECT_THAT(client.gotAudio, ElementsAre(second));
    EXPECT_THAT(client.gotFloor, ElementsAre(first));
}

TEST_F(MediaRelayTest, DatagramsThatOvertakeTheAnswerWaitForIt)
{
    const MediaDescription offer = relay->FromClient(client.media);
    server.floor->Send(offer.floor->endpoint, first);
    server.floor->Send(offer.floor->endpoint, second);
    for (size_t count = 0; count < 3 * MediaRelay::HOLD_LIMIT; ++count)
    {
        server.audio->Send(offer.audio, first);
    }
    RunFor(5 * hop);
    EXPECT_THAT(client.gotFloor, IsEmpty());
    relay->FromCore(server.media);
    RunFor(hop);
    EXPECT_THAT(client.gotFloor, ElementsAre(first, second));
    EXPECT_EQ(client.gotAudio.size(), MediaRelay::HOLD_LIMIT);
}

TEST_F(MediaRelayTest, DatagramsForAClientThatHasNotAnsweredWaitForIt)
{
    relay->FromCore(server.media);
    MediaDescription unknown = client.media;
    unknown.floor.reset();
    const Endpoint audio = relay->FromClient(unknown).audio;
    server.floor->Send({audio.address, static_cast<uint16_t>(audio.port + 2)}, first);
    RunFor(5 * hop);
    relay->FromClient(client.media);
    RunFor(hop);
    EXPECT_THAT(client.gotFloor, ElementsAre(first));
}

TEST_F(MediaRelayTest, OnlyTheNegotiatedPeerIsHeard)
{
    RelayPeer stranger(*core);
    const MediaDescription offer = relay->FromClient(client.media);
    stranger.audio->Send(offer.audio, first);
    RunFor(hop);
    relay->FromCore(server.media);
    stranger.audio->Send(offer.audio, second);
    RunFor(5 * hop);
    EXPECT_THAT(client.gotAudio, IsEmpty());
}

TEST_F(MediaRelayTest, Clause6_4_4_ReleaseClosesEveryPort)
{
    relay->Close();
    EXPECT_EQ(accessSide->GetOpenPortCount() + coreSide->GetOpenPortCount(), 0U);
}

} // namespace
} // namespace ns3::mcptt
