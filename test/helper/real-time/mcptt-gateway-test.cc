// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-results-fixture.h"

#include "ns3/mcptt-deployment-helper.h"
#include "ns3/mcptt-media-gateway.h"
#include "ns3/mcptt-outside-calls.h"
#include "ns3/mcptt-sip-conventions.h"
#include "ns3/mcptt-sip-sdp.h"
#include "ns3/mcptt-sip-translation.h"

// Nothing here sends a real packet. utils/checks/check-peer.py does.

namespace ns3::mcptt
{
namespace
{

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Pair;
using ::testing::ThrowsMessage;

const uint32_t LOOPBACK = ParseAddress("127.0.0.1");

FunctionAddresses
Function()
{
    return {{LOOPBACK, 5080}, {ParseAddress("10.0.0.1"), SIP_PORT}, ServiceId("pf:main")};
}

SipMessage
Received(const std::string& method,
         const std::string& uri,
         const std::string& via,
         const std::string& callId = "1")
{
    SipMessage request = SipMessage::Request(method, uri);
    request.Add("Via", via)
        .Add("From", "<sip:a@ims.example>;tag=1")
        .Add("To", "<sip:b@ims.example>");
    request.Add("Call-ID", callId)
        .Add("CSeq", "1 " + method)
        .Add("Contact", "<sip:a@client.invalid>");
    return SipMessage::Parse(request.Encode()).value();
}

SipMessage
Offer(const std::string& address, uint16_t port, const std::string& callId = "1")
{
    SipMessage invite = Received("INVITE", "sip:b", "SIP/2.0/UDP a;branch=z9hG4bK1", callId);
    MediaDescription media;
    media.audio = {ParseAddress(address), port};
    SdpWriter(1).AddTo(invite, media);
    return invite;
}

TEST(GatewayReach, LoopbackReachesOnlyLoopback)
{
    EXPECT_TRUE(MayReach(LOOPBACK, {ParseAddress("127.8.9.10"), 1}));
    EXPECT_FALSE(MayReach(LOOPBACK, {LOOPBACK, 0}));
    for (const char* other :
         {"0.0.0.0", "126.255.255.255", "128.0.0.0", "192.0.2.1", "224.0.0.1", "255.255.255.255"})
    {
        EXPECT_FALSE(MayReach(LOOPBACK, {ParseAddress(other), SIP_PORT})) << other;
    }
}

TEST(GatewayReach, AnotherAddressReachesSingleHostsButNotLoopback)
{
    const uint32_t local = ParseAddress("192.0.2.1");
    EXPECT_TRUE(MayReach(local, {ParseAddress("198.51.100.1"), SIP_PORT}));
    for (const char* other : {"127.0.0.1", "0.0.0.0", "239.1.1.1", "255.255.255.255"})
    {
        EXPECT_FALSE(MayReach(local, {ParseAddress(other), SIP_PORT})) << other;
    }
}

TEST(GatewayHeaders, TheTopViaTellsTheSourceAsRfc3581Asks)
{
    const auto stamped = [](const std::string& via) {
        SipMessage request = Received("OPTIONS", "sip:b", via);
        StampVia(request, {LOOPBACK, 9988});
        const std::vector<std::string_view> values = request.GetAll("Via");
        return std::vector<std::string>(values.begin(), values.end());
    };
    EXPECT_THAT(
        stamped("SIP/2.0/UDP 127.0.0.1:4540;rport;branch=z9hG4bK1, SIP/2.0/UDP b;rport"),
        ElementsAre("SIP/2.0/UDP 127.0.0.1:4540;branch=z9hG4bK1;received=127.0.0.1;rport=9988",
                    "SIP/2.0/UDP b;rport"));
    EXPECT_THAT(stamped("SIP/2.0/UDP a;branch=z9hG4bK1;received=192.0.2.1"),
                ElementsAre("SIP/2.0/UDP a;branch=z9hG4bK1;received=127.0.0.1"));
    EXPECT_THAT(stamped("SIP/2.0/UDP 127.0.0.1;branch=z9hG4bK1"),
                ElementsAre("SIP/2.0/UDP 127.0.0.1;branch=z9hG4bK1"));
}

TEST(GatewayHeaders, ASessionIdentityIsReachableOutsideAndItselfAgainInside)
{
    const std::string session = SessionIdentity(Function().serviceId, "7");
    SipMessage answer = SipMessage::Response(200).Add("Contact", SipNameAddr(session) + ";isfocus");
    AddressOutward(answer, Function(), true);
    EXPECT_EQ(answer.Get("Contact"), "<sip:pf%3Amain@127.0.0.1:5080;gr=7;transport=tcp>;isfocus");

    SipMessage rejoin = SipMessage::Request("INVITE", answer.GetUriOf("Contact"));
    AddressInward(rejoin, Function());
    EXPECT_EQ(rejoin.GetUri(), session);
}

TEST(GatewayHeaders, ARedirectionKeepsItsContact)
{
    SipMessage moved = SipMessage::Response(300).Add("Contact", SipNameAddr(UserId("b")));
    AddressOutward(moved, Function(), false);
    EXPECT_EQ(moved.GetUriOf("Contact"), UserId("b"));
}

class GatewayMedia : public SimulationTest
{
  protected:
    RealHost m_host{LOOPBACK};
    Ptr<Transport> m_transport = CreateObject<DirectNetwork>()->CreateTransport();
};

TEST_F(GatewayMedia, AStreamBeyondLoopbackIsRefusedAndGetsNoPort)
{
    MediaGateway gateway(m_host, m_transport);
    MediaGateway::Lease lease;
    SipMessage invite = Offer("192.0.2.1", 7000);
    gateway.TranslateInward(invite, lease);
    EXPECT_FALSE(MediaOf(invite));
    EXPECT_THAT(lease.ports, IsEmpty());
    EXPECT_THAT(m_host.GetDrops(), ElementsAre(Pair("stream out of reach", 1)));
}

TEST_F(GatewayMedia, ARepeatedOfferKeepsItsPortAndARefusalClosesIt)
{
    const Ptr<Entity> user = MakeEntity("radio");
    OutsideCalls calls(*user, m_host, m_transport);
    SipMessage first = Offer("127.0.0.1", 7000);
    SipMessage again = first;
    EXPECT_EQ(calls.PassInward(first).call, calls.PassInward(again).call);
    EXPECT_EQ(MediaOf(first).value().audio.address, m_transport->GetAddress());
    EXPECT_EQ(MediaOf(first).value().audio, MediaOf(again).value().audio);
    EXPECT_EQ(m_transport->GetOpenPortCount(), 1U);

    first.GetBodies().clear();
    SipMessage refusal =
        SipMessage::Parse(SipMessage::Response(403).Include(first).Encode()).value();
    calls.PassOutward(refusal);
    EXPECT_EQ(m_transport->GetOpenPortCount(), 0U);
}

TEST_F(GatewayMedia, AnAnswerHasEveryOfferedStreamInItsPlace)
{
    MediaGateway gateway(m_host, m_transport);
    MediaGateway::Lease lease;
    SipMessage offer;
    offer.AddBody(
        SDP_TYPE,
        "v=0\r\no=- 1 1 IN IP4 127.0.0.1\r\ns=-\r\nc=IN IP4 127.0.0.1\r\nt=0 0\r\n"
        "m=video 7004 RTP/AVP 31\r\nm=audio 7002 RTP/AVP 0\r\nm=audio 7000 RTP/AVP 8 97\r\n");
    gateway.TranslateInward(offer, lease);
    SipMessage answer = Offer("10.0.0.1", FIRST_MEDIA_PORT);
    gateway.TranslateOutward(answer, lease, CallId::NONE);

    const SipSdp sdp = SipSdp::Parse(answer.GetBodies().at(0).text).value();
    std::vector<std::string> streams;
    for (const SipSdpMedia& stream : sdp.media)
    {
        streams.push_back(stream.type + " " + stream.formats.at(0) +
                          (stream.port == 0 ? " refused" : ""));
    }
    EXPECT_THAT(streams, ElementsAre("video 31 refused", "audio 0 refused", "audio 97"));
    EXPECT_EQ(MediaOf(answer).value().audio.address, LOOPBACK);
}

TEST_F(GatewayMedia, EndlessCallsHoldOnlySoManyPorts)
{
    const Ptr<Entity> user = MakeEntity("radio");
    OutsideCalls calls(*user, m_host, m_transport);
    for (uint16_t i = 0; i < 2 * OutsideCalls::MAX_CALLS; ++i)
    {
        SipMessage invite = Offer("127.0.0.1", 7000 + i, std::to_string(i));
        calls.PassInward(invite);
    }
    EXPECT_EQ(m_transport->GetOpenPortCount(), OutsideCalls::MAX_CALLS);
}

class OutsideUsers : public ResultsFixture
{
  protected:
    OutsideUsers()
    {
        m_mcptt.AddUser("radio");
        m_mcptt.SetOutside("radio");
        m_mcptt.AddUsers("crew", 3);
        m_mcptt.AddGroup("ops", {"radio", "crew"});
        m_mcptt.SetWarningHandler([](const std::string& text) { ADD_FAILURE() << text; });
    }

    McpttHelper m_mcptt;
};

TEST_F(OutsideUsers, TheSimulationNeverActsForOne)
{
    EXPECT_THAT([&] { m_mcptt.Press(Seconds(3), "radio", "ops", Seconds(1)); },
                ThrowsMessage<InputError>(HasSubstr("outside client")));
    EXPECT_THAT([&] { m_mcptt.AddEmergencyTraffic("e", {"radio"}, 1); },
                ThrowsMessage<InputError>(HasSubstr("outside client")));
    m_mcptt.GetGroup("ops").chat = true;
    m_mcptt.AddTalkTraffic("ops", 0.5);
    m_mcptt.Install();
    Begin();
    m_results->Watch(m_mcptt);
    m_mcptt.Run(Seconds(30));
    m_results->Finish();
    EXPECT_THAT(Select("count(*) > 0", "bursts"), ElementsAre("1"));
    EXPECT_THAT(Select("name", "messages WHERE entity = 'radio'"), IsEmpty());
}

TEST_F(OutsideUsers, OneIsNoListenerAndTheSetUpThatInvitedItIsNoSample)
{
    m_mcptt.Press(Seconds(3), "crew-1", "ops", Seconds(1));
    m_mcptt.Press(Seconds(5), "crew-2", "ops", Seconds(1));
    m_mcptt.Install();
    Begin();
    m_results->Watch(m_mcptt);
    const Scope radio(*m_mcptt.GetClient("radio"));
    At(3020, [&] { radio.Report(ParticipantRecord{CALL, "radio", ParticipantRecord::INVITED}); });
    At(3030, [&] { radio.Report(ParticipantRecord{CALL, "radio", ParticipantRecord::JOINED}); });
    FinishAt(7000);
    // Two bursts with two simulated listeners each, and the second press.
    EXPECT_THAT(Select("kpi,samples,misses", "kpi_summary WHERE samples > 0"),
                ElementsAre("'access',1,0", "'mouth-to-ear',4,0", "'clipping',4,0"));
    EXPECT_THAT(Select("reason,requests", "kpi_apart"), ElementsAre("'outside',1"));
}

} // namespace
} // namespace ns3::mcptt
