// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-simulation-test.h"

#include "ns3/mcptt-client-media.h"
#include "ns3/mcptt-direct-network.h"
#include "ns3/mcptt-floor-server.h"
#include "ns3/mcptt-media-relay.h"

// Real floor participants, relays and a server together, with offers and answers passed by hand.

namespace ns3::mcptt
{
namespace
{

class MediaPlaneTest : public SimulationTest
{
  protected:
    struct Member
    {
        Member(MediaPlaneTest& test, const std::string& id)
            : media(scope, *test.access->CreateTransport(), *test.settings, Options(id)),
              relay(*test.accessSide, *test.coreSide),
              handle(test.server.AddParticipant({id}))
        {
            Collect("FloorRequest", requests);
            Collect("Burst", bursts);
            Collect("Reception", receptions);
        }

        static MediaOptions Options(const std::string& id)
        {
            MediaOptions options;
            options.userId = id;
            return options;
        }

        template <typename Record>
        void Collect(const char* source, std::vector<Record>& records)
        {
            const std::function<void(const Record&)> sink = [&records](const Record& record) {
                records.push_back(record);
            };
            entity->TraceConnectWithoutContext(source, Callback<void, const Record&>(sink));
        }

        void Initiate(bool implicitRequest)
        {
            const MediaDescription offer = relay.FromClient(media.Offer(implicitRequest));
            media.Accept(relay.FromCore(handle->Answer(offer, FloorServer::Role::INITIATOR)));
        }

        void AcceptInvitation()
        {
            handle->Accept(relay.FromClient(media.Answer(relay.FromCore(handle->Offer()))));
        }

        std::vector<FloorRequestRecord> requests;
        std::vector<BurstRecord> bursts;
        std::vector<ReceptionRecord> receptions;
        Ptr<Entity> entity = MakeEntity("client");
        Scope scope{*entity};
        ClientMedia media;
        MediaRelay relay;
        std::unique_ptr<FloorServer::Participant> handle;
    };

    MediaPlaneTest()
    {
        access->SetAttribute("Delay", TimeValue(MilliSeconds(10)));
        core->SetAttribute("Delay", TimeValue(MilliSeconds(1)));
    }

    const Time roundTrip = MilliSeconds(2 * (10 + 1));
    Ptr<MediaSettings> settings = CreateObject<MediaSettings>();
    Ptr<DirectNetwork> access = CreateObject<DirectNetwork>();
    Ptr<DirectNetwork> core = CreateObject<DirectNetwork>(0xC0A80001);
    Ptr<Transport> accessSide = access->CreateTransport();
    Ptr<Transport> coreSide = core->CreateTransport();
    Ptr<Entity> controlling = MakeEntity("cf:main");
    Scope scope{*controlling};
    FloorServer server{scope, *core->CreateTransport(), {}, nullptr};
    Member talker{*this, "a"};
    Member listener{*this, "b"};
};

TEST_F(MediaPlaneTest, AccessAndTransitAreTwiceTheSumOfTheDelays)
{
    listener.AcceptInvitation();
    talker.Initiate(false);
    RunFor(MilliSeconds(100));
    const Time pressed = Simulator::Now();
    talker.media.Press();
    RunFor(Seconds(1));
    talker.media.Release();
    RunFor(Seconds(1));
    EXPECT_EQ(talker.requests.at(0).outcome, FloorRequestRecord::GRANTED);
    EXPECT_EQ(talker.bursts.at(0).started - pressed, roundTrip);
    EXPECT_EQ(listener.receptions.at(0).transit, roundTrip);
}

TEST_F(MediaPlaneTest, Clause6_3_2_2_AListenerPlaysEveryBufferedFrame)
{
    talker.media.Press();
    talker.Initiate(true);
    RunFor(MilliSeconds(700));
    listener.AcceptInvitation();
    RunFor(MilliSeconds(300));
    talker.media.Release();
    RunFor(Seconds(2));
    ASSERT_EQ(listener.receptions.size(), 1U);
    EXPECT_GE(talker.bursts.back().framesSent, 48U);
    EXPECT_EQ(listener.receptions[0].framesPlayed, talker.bursts.back().framesSent);
    EXPECT_GT(listener.receptions[0].mouthToEar.value(), MilliSeconds(650));
}

} // namespace
} // namespace ns3::mcptt
