// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-network-test.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-ideal-sidelink.h"
#include "ns3/mcptt-ip-sidelink.h"
#include "ns3/mcptt-lte-sidelink.h"
#include "ns3/mcptt-sidelink-channel.h"

#include "ns3/building.h"
#include "ns3/double.h"
#include "ns3/inet-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/oh-buildings-propagation-loss-model.h"
#include "ns3/pointer.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"

namespace ns3::mcptt
{
namespace
{

using ::testing::ElementsAre;
using ::testing::IsEmpty;
using ::testing::Pair;

constexpr Endpoint GROUP{0xEF000001, MONP_PORT};
constexpr Endpoint OTHER_GROUP{0xEF000002, MONP_PORT};

class SidelinkNetwork : public NetworkTest
{
  protected:
    struct Member
    {
        void NoteDrop(const DatagramRecord& record)
        {
            ++drops[record.cause];
        }

        void Send(size_t bytes) const
        {
            port->Send(port->GetLocal(), MakeDatagram(std::string(bytes, 'x'), {}));
        }

        std::unique_ptr<Port> port;
        std::vector<size_t> sizes;
        Time lastArrival;
        std::map<std::string, int> drops;
    };

    /// Puts users at these distances along a line, all in GROUP.
    void Start(Sidelink& sidelink, const std::vector<double>& places)
    {
        for (const double x : places)
        {
            AddUser({x, 0, 1.5});
        }
        sidelink.AssignStreams(1);
        m_transports.users = sidelink.Install(m_users);
        while (m_members.size() < m_users.size())
        {
            Join(m_members.size(), GROUP);
        }
    }

    Member& Join(size_t user, const Endpoint& group, TrafficKind kind = TrafficKind::SIGNALLING)
    {
        Member& member = m_members.emplace_back();
        Transport& transport = *m_transports.users[user];
        member.port = transport.Join(
            group,
            [this, &member](const DatagramPtr& datagram, const Endpoint&) {
                m_order.push_back(datagram->bytes.size());
                member.sizes.push_back(datagram->bytes.size());
                member.lastArrival = Simulator::Now();
            },
            kind);
        transport.TraceConnectWithoutContext("Drop", MakeCallback(&Member::NoteDrop, &member));
        return member;
    }

    /// The first `senders` users each send one small datagram in each of so many periods.
    void SendTogether(size_t senders, int periods)
    {
        for (int i = 0; i < periods; ++i)
        {
            for (size_t sender = 0; sender < senders; ++sender)
            {
                m_members[sender].Send(10);
            }
            RunFor(MilliSeconds(80));
        }
    }

    void InstallIp()
    {
        NetDeviceContainer devices;
        for (const AccessNetwork::User& user : m_users)
        {
            devices.Add(m_channel->Install(user.node));
            InternetStackHelper().Install(user.node);
        }
        Ipv4AddressHelper("192.168.0.0", "255.255.0.0").Assign(devices);
    }

    Ptr<LteSidelink> m_lte = CreateObject<LteSidelink>();
    Ptr<SidelinkChannel> m_channel = m_lte->GetChannel();
    std::deque<Member> m_members;
    std::vector<size_t> m_order; ///< The sizes of what all members got, in the order of arrival
};

TEST_F(SidelinkNetwork, IdealReachesTheOtherMembersInRange)
{
    const auto ideal = CreateObject<IdealSidelink>();
    ideal->SetAttribute("Range", DoubleValue(100));
    Start(*ideal, {0, 100, 101});
    const Member& other = Join(1, OTHER_GROUP);
    m_members[0].Send(7);
    RunFor(Seconds(1));
    EXPECT_THAT(m_members[0].sizes, IsEmpty());
    EXPECT_THAT(m_members[1].sizes, ElementsAre(7));
    EXPECT_EQ(m_members[1].lastArrival, MilliSeconds(1));
    EXPECT_THAT(m_members[2].drops, ElementsAre(Pair("weak signal", 1)));
    EXPECT_THAT(other.sizes, IsEmpty());
    EXPECT_THROW(ideal->Install(m_users), InputError);
}

TEST_F(SidelinkNetwork, IdealLosesForEachReceiverApart)
{
    const auto ideal = CreateObject<IdealSidelink>();
    ideal->SetAttribute("Loss", DoubleValue(0.25));
    Start(*ideal, {0, 1, 2});
    SendTogether(1, 2000);
    EXPECT_NEAR(m_members[1].drops["random loss"], 500, 60);
    EXPECT_NE(m_members[1].drops, m_members[2].drops);
}

TEST_F(SidelinkNetwork, AnIdleChannelSchedulesNothing)
{
    Start(*m_lte, {0, 10});
    m_members[0].Send(10);
    Simulator::Run();
    EXPECT_LE(Simulator::Now(), MilliSeconds(80));
    EXPECT_THAT(m_members[1].sizes, ElementsAre(10));
}

TEST_F(SidelinkNetwork, Clause5_14_1_1AGrantNeedsFourSubframesOfNotice)
{
    Start(*m_lte, {0, 10});
    for (const auto& [sent, period] : {std::pair{36, 40}, {237, 280}})
    {
        RunFor(MilliSeconds(sent) - Simulator::Now());
        m_members[0].Send(10);
        RunFor(MilliSeconds(100));
        // The first transmission is in one of the first seven data subframes.
        EXPECT_GE(m_members[1].lastArrival, MilliSeconds(period + 9));
        EXPECT_LE(m_members[1].lastArrival, MilliSeconds(period + 15));
    }
}

TEST_F(SidelinkNetwork, ALongDatagramSpansPeriodsAndArrivesOnce)
{
    m_channel->SetAttribute("GrantBlocks", UintegerValue(5));
    Start(*m_lte, {0, 10});
    ExpectCarried(OpenMedia(m_transports.users[0]), OpenMedia(m_transports.users[1]), 400);
    // 28 + 5 + 1000 bytes need 11 blocks of 101, and so the first block of the sixth period.
    m_members[0].Send(1000);
    RunFor(Seconds(1));
    EXPECT_THAT(m_members[1].sizes, ElementsAre(1000));
    EXPECT_NEAR(m_members[1].lastArrival.GetMilliSeconds(), 200 + 6 * 40 + 12, 3);
}

TEST_F(SidelinkNetwork, SignallingPassesVoiceAndAnEmergencyPassesBoth)
{
    Start(*m_lte, {0, 10});
    const Endpoint voice{GROUP.address, GROUP_VOICE_PORT};
    const Member& talker = Join(0, voice, TrafficKind::VOICE);
    const Member& listener = Join(1, voice, TrafficKind::VOICE);
    const Member& urgent = Join(0, OTHER_GROUP, TrafficKind::VOICE);
    const Member& rescuer = Join(1, OTHER_GROUP, TrafficKind::VOICE);
    urgent.port->SetPriority(Priority::EMERGENCY);
    talker.Send(1);
    m_members[0].Send(2);
    urgent.Send(3);
    RunFor(Seconds(1));
    EXPECT_THAT(m_order, ElementsAre(3, 2, 1));
    EXPECT_THAT(listener.sizes, ElementsAre(1));
    EXPECT_LT(rescuer.lastArrival, m_members[1].lastArrival);
}

TEST_F(SidelinkNetwork, FloorControlDoesNotPassVoice)
{
    Start(*m_lte, {0, 10});
    const Endpoint voice{GROUP.address, GROUP_VOICE_PORT};
    const Endpoint floor{GROUP.address, GROUP_FLOOR_PORT};
    Join(1, voice, TrafficKind::VOICE);
    Join(1, floor, TrafficKind::FLOOR_CONTROL);
    Join(0, voice, TrafficKind::VOICE).Send(1);
    Join(0, floor, TrafficKind::FLOOR_CONTROL).Send(2);
    RunFor(Seconds(1));
    EXPECT_THAT(m_order, ElementsAre(1, 2));
}

TEST_F(SidelinkNetwork, AFullQueueIsReportedAtTheSender)
{
    m_channel->SetAttribute("QueueBytes", UintegerValue(3 * (5 + 28 + 10)));
    Start(*m_lte, {0, 10});
    for (int i = 0; i < 5; ++i)
    {
        m_members[0].Send(10);
    }
    RunFor(Seconds(1));
    EXPECT_THAT(m_members[0].drops, ElementsAre(Pair("queue", 2)));
    EXPECT_EQ(m_members[1].sizes.size(), 3U);
}

TEST_F(SidelinkNetwork, ThirtySendersShareAControlResourceAsTheFormulaSays)
{
    struct Tally
    {
        void Note(const SidelinkChannel::Grant& grant)
        {
            ++senders[{Simulator::Now(), grant.controlResource}];
        }

        std::map<std::pair<Time, uint32_t>, int> senders;
    } tally;

    Start(*m_lte, std::vector<double>(30, 0));
    for (uint32_t i = 0; i < 30; ++i)
    {
        m_members[i].port =
            m_transports.users[i]->Join({OTHER_GROUP.address + i, MONP_PORT}, nullptr);
    }
    m_channel->TraceConnectWithoutContext("Grant", MakeCallback(&Tally::Note, &tally));
    SendTogether(30, 600);
    double shared = 0;
    for (const auto& [resource, senders] : tally.senders)
    {
        shared += senders > 1 ? senders : 0;
    }
    EXPECT_NEAR(shared / (30 * 600), 0.152, 0.01);
}

TEST_F(SidelinkNetwork, TwoSendersMissEachOtherWhenTheirSubframesMatch)
{
    m_channel->SetAttribute("ControlBlocks", UintegerValue(21));
    Start(*m_lte, {0, 10});
    SendTogether(2, 4000);
    // One in 28 for the pair of control subframes, and as many for the time pattern.
    EXPECT_NEAR(m_members[0].drops["half duplex"] / 4000.0, 1 - std::pow(27.0 / 28, 2), 0.012);
    EXPECT_EQ(m_members[0].drops.size(), 1U);
    EXPECT_EQ(m_members[0].sizes.size() + m_members[0].drops["half duplex"], 4000U);
}

TEST_F(SidelinkNetwork, TheNearerOfTwoSendersOnOneResourceIsHeard)
{
    m_channel->SetAttribute("ControlSubframes", UintegerValue(2));
    m_channel->SetAttribute("ControlBlocks", UintegerValue(1));
    Start(*m_lte, {10, 300, 0});
    SendTogether(2, 1000);
    // The farther one chooses the same of the two control resources half of the time.
    EXPECT_NEAR(m_members[2].drops["collision"], 500, 60);
    EXPECT_EQ(m_members[2].drops.size(), 1U);
}

TEST_F(SidelinkNetwork, FourTransmissionsAtNistsSnrLoseATenth)
{
    const auto loss = CreateObject<MatrixPropagationLossModel>();
    m_channel->SetAttribute("GrantBlocks", UintegerValue(5));
    // The noise in 900 kHz with a figure of 9 dB is -105.46 dBm.
    loss->SetDefaultLoss(23 + 105.46 + 4.1);
    m_channel->SetAttribute("PathLoss", PointerValue(loss));
    Start(*m_lte, {0, 10});
    SendTogether(1, 3000);
    EXPECT_NEAR(m_members[1].drops["weak signal"] / 3000.0, 0.1, 0.03);
    EXPECT_EQ(m_members[1].drops.size(), 1U);
}

TEST_F(SidelinkNetwork, RangeFollowsPowerAndMovement)
{
    // P.1411's median reaches 132.6 dB at 1.4 km, and rises by 40 dB a decade.
    Start(*m_lte, {0, 1200, 1600, 20000});
    SendTogether(1, 10);
    EXPECT_EQ(m_members[1].sizes.size(), 10U);
    EXPECT_THAT(m_members[2].drops, ElementsAre(Pair("weak signal", 10)));
    m_channel->SetAttribute("TxPower", DoubleValue(31));
    m_users[1].node->GetObject<MobilityModel>()->SetPosition({2600, 0, 0});
    SendTogether(1, 10);
    EXPECT_THAT(m_members[1].drops, ElementsAre(Pair("weak signal", 10)));
    EXPECT_EQ(m_members[2].sizes.size(), 10U);
    EXPECT_THAT(m_members[3].drops, ElementsAre(Pair("weak signal", 20)));
}

TEST_F(SidelinkNetwork, AWallCutsAUserOff)
{
    const auto building = CreateObject<Building>();
    building->SetBoundaries({90, 110, -10, 10, 0, 10});
    building->SetExtWallsType(Building::ConcreteWithoutWindows);
    const auto loss = CreateObject<OhBuildingsPropagationLossModel>();
    for (const char* sigma : {"ShadowSigmaOutdoor", "ShadowSigmaIndoor", "ShadowSigmaExtWalls"})
    {
        loss->SetAttribute(sigma, DoubleValue(0));
    }
    m_channel->SetAttribute("PathLoss", PointerValue(loss));
    Start(*m_lte, {0, -100, 100});
    // Lower the power until only one of the two hears: the wall takes 15 dB.
    for (int power = 50; power > -50; --power)
    {
        m_channel->SetAttribute("TxPower", DoubleValue(power));
        SendTogether(1, 1);
    }
    EXPECT_NEAR(m_members[1].sizes.size(), m_members[2].sizes.size() + 15, 2);
}

TEST_F(SidelinkNetwork, TheDeviceCarriesUdpWithArpAndFragments)
{
    AddUser({0, 0, 0});
    AddUser({50, 0, 0});
    InstallIp();
    const auto sender = Socket::CreateSocket(m_users[0].node, UdpSocketFactory::GetTypeId());
    const auto receiver = Socket::CreateSocket(m_users[1].node, UdpSocketFactory::GetTypeId());
    receiver->Bind(InetSocketAddress(Ipv4Address::GetAny(), 7));
    const InetSocketAddress to("192.168.0.2", 7);
    sender->SendTo(Create<Packet>(2000), 0, to);
    RunFor(Seconds(2));
    sender->SendTo(Create<Packet>(300), 0, to);
    const auto urgent = Create<Packet>(20);
    urgent->AddPacketTag(SidelinkPriorityTag(1));
    sender->SendTo(urgent, 0, to);
    RunFor(Seconds(1));
    std::vector<uint32_t> sizes;
    while (const Ptr<Packet> packet = receiver->Recv())
    {
        sizes.push_back(packet->GetSize());
    }
    EXPECT_THAT(sizes, ElementsAre(2000, 20, 300));
    EXPECT_THROW(SidelinkPriorityTag(9), InputError);
}

void
NoteTtl(std::vector<int>* ttls,
        const Ipv4Header& header,
        Ptr<const Packet> /* packet */,
        uint32_t /* interface */)
{
    ttls->push_back(header.GetTtl());
}

TEST_F(SidelinkNetwork, SocketsKeepGroupsOnOnePortApartWithTtl255)
{
    const auto ip = CreateObject<IpSidelink>();
    AddUser({0, 0, 1.5});
    AddUser({50, 0, 1.5});
    EXPECT_THAT([&] { CreateObject<IpSidelink>()->Install(m_users); },
                ThrowsWith<InputError>("has no IPv4 address"));
    InstallIp();
    Start(*ip, {});
    const Member& sender = Join(0, OTHER_GROUP);
    Member& other = Join(1, OTHER_GROUP);
    std::vector<int> ttls;
    m_users[1].node->GetObject<Ipv4>()->TraceConnectWithoutContext(
        "LocalDeliver",
        MakeBoundCallback(&NoteTtl, &ttls));
    m_members[0].Send(1);
    sender.Send(2);
    RunFor(Seconds(1));
    other.port.reset();
    sender.Send(3);
    RunFor(Seconds(1));
    EXPECT_THAT(m_members[0].sizes, IsEmpty());
    EXPECT_THAT(m_members[1].sizes, ElementsAre(1));
    EXPECT_THAT(other.sizes, ElementsAre(2));
    EXPECT_THAT(other.drops, IsEmpty());
    EXPECT_THAT(ttls, ElementsAre(255, 255, 255));
}

} // namespace
} // namespace ns3::mcptt
