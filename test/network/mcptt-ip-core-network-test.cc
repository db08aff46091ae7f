// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-results-fixture.h"

#include "ns3/mcptt-deployment-helper.h"
#include "ns3/mcptt-ip-core-network.h"
#include "ns3/mcptt-ip-network.h"
#include "ns3/mcptt-ip-sidelink.h"
#include "ns3/mcptt-pcap-recorder.h"

#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/ipv4-header.h"
#include "ns3/ipv4.h"
#include "ns3/pcap-file.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <array>

namespace ns3::mcptt
{
namespace
{

using ::testing::ElementsAre;
using ::testing::IsEmpty;

/// Names an IP packet's kind from its bytes alone, and adds its DSCP: "voice 46".
std::string
Describe(uint8_t typeOfService, uint8_t protocol, const uint8_t* payload)
{
    constexpr uint8_t UDP = 17;
    constexpr uint8_t RTCP_APP = 204;
    const bool isMedia = protocol == UDP && payload[2] * 256 + payload[3] >= 10000;
    const std::string media = payload[9] == RTCP_APP ? "floor " : "voice ";
    return (isMedia ? media : "signalling ") + std::to_string(typeOfService / 4);
}

/// Two users on the ideal access network, of 10 ms. The functions are joined through a router: the
/// participating one is 3 ms from it, the controlling one 4 ms and the non-controlling one 1 ms.
class IpCoreNetworkTest : public ResultsFixture
{
  protected:
    IpCoreNetworkTest()
    {
        m_mcptt.AddUsers("crew", m_users);
        m_mcptt.AddGroup("ops", {"crew"});
        m_mcptt.SetCoreNetwork(CreateObject<IpCoreNetwork>());
        InternetStackHelper().Install(NodeContainer(m_functions, m_router));
    }

    void Link(const Ptr<Node>& node, const Ptr<Node>& other, const char* delay)
    {
        PointToPointHelper link;
        link.SetDeviceAttribute("DataRate", StringValue("10Gb/s"));
        link.SetChannelAttribute("Delay", StringValue(delay));
        m_addresses.Assign(link.Install(node, other));
        m_addresses.NewNetwork();
    }

    void Install()
    {
        Link(m_functions.Get(0), m_router, "3ms");
        Link(m_functions.Get(1), m_router, "4ms");
        Link(m_functions.Get(2), m_router, "1ms");
        Ipv4GlobalRoutingHelper::PopulateRoutingTables();
        m_router->GetObject<Ipv4>()->TraceConnectWithoutContext(
            "UnicastForward",
            MakeCallback(&IpCoreNetworkTest::OnForward, this));
        m_mcptt.Install();
        Begin();
        m_results->Watch(m_mcptt);
    }

    void Run(double seconds)
    {
        m_mcptt.Run(Seconds(seconds));
        m_results->Finish();
    }

    void OnForward(const Ipv4Header& header, Ptr<const Packet> packet, uint32_t /* interface */)
    {
        if (std::array<uint8_t, 10> start{}; header.GetFragmentOffset() == 0)
        {
            packet->CopyData(start.data(), start.size());
            ++m_routed[Describe(header.GetTos(), header.GetProtocol(), start.data())];
        }
    }

    /// The packets between functions in a capture, counted as OnForward() counts them.
    static std::map<std::string, int> CountCaptured(const std::string& path)
    {
        PcapFile file;
        file.Open(path, std::ios::in);
        std::map<std::string, int> counts;
        std::array<uint8_t, 30> ip{};
        std::array<uint32_t, 5> unused{};
        while (true)
        {
            file.Read(ip.data(), ip.size(), unused[0], unused[1], unused[2], unused[3], unused[4]);
            if (file.Fail())
            {
                return counts;
            }
            if (ip[12] == 172)
            {
                ++counts[Describe(ip[1], ip[9], &ip[20])];
            }
        }
    }

    Rows RoutedKinds() const
    {
        Rows kinds;
        for (const auto& [kind, count] : m_routed)
        {
            kinds.push_back(kind);
        }
        return kinds;
    }

    void PressFor(Priority priority, double at = 3)
    {
        GroupCallOptions options;
        options.priority = priority;
        m_mcptt.Press(Seconds(at), "crew-1", "ops", Seconds(1), options);
    }

    void MarkEachKindDifferently()
    {
        uint64_t dscp = 10;
        for (const std::string priority : {"", "Priority"})
        {
            for (const char* kind : {"SignallingDscp", "FloorControlDscp", "VoiceDscp"})
            {
                m_mcptt.GetMarking()->SetAttribute(priority + kind, UintegerValue(++dscp));
            }
        }
    }

    double TransitMs() const
    {
        return std::stod(Select("transit_ms", "receptions").at(0));
    }

    NodeContainer m_functions = NodeContainer(3);
    NodeContainer m_users = NodeContainer(2);
    Ptr<Node> m_router = CreateObject<Node>();
    Ipv4AddressHelper m_addresses{"172.20.1.0", "255.255.255.0"};
    McpttHelper m_mcptt{FunctionNodes{m_functions.Get(0), m_functions.Get(1), m_functions.Get(2)}};
    std::map<std::string, int> m_routed;
};

TEST_F(IpCoreNetworkTest, VoiceTakesTheSumOfTheLinksDelays)
{
    Install();
    PressFor(Priority::NORMAL);
    Run(6);
    EXPECT_EQ(m_mcptt.GetControllingFunction()->GetNode(), m_functions.Get(1));
    EXPECT_NEAR(TransitMs(), 10 + (3 + 4) + (4 + 3) + 10, 0.01);
    EXPECT_THAT(Select("listener,frames_sent = frames_played", "receptions"),
                ElementsAre("'crew-2',1"));
    // Each frame crosses the router on its way to the controlling function, and on its way back.
    EXPECT_EQ(m_routed["voice 0"], 2 * std::stoi(Select("frames_sent", "receptions").at(0)));
    EXPECT_THAT(Select("peer", "messages WHERE entity = 'cf:main' GROUP BY peer"),
                ElementsAre("'pf:main'"));
}

TEST_F(IpCoreNetworkTest, AccessAndCoreCanBothBeOwnLinks)
{
    InternetStackHelper().Install(m_users);
    Link(m_functions.Get(0), m_users.Get(0), "2ms");
    Link(m_functions.Get(0), m_users.Get(1), "5ms");
    m_mcptt.SetNetwork(CreateObject<IpNetwork>());
    Install();
    PressFor(Priority::NORMAL);
    Run(6);
    EXPECT_NEAR(TransitMs(), 2 + (3 + 4) + (4 + 3) + 5, 0.01);
}

TEST_F(IpCoreNetworkTest, DropsAndOutagesApplyAndServiceReturns)
{
    m_mcptt.AddDrop({"RTP", "cf:main", "pf:main", 5});
    m_mcptt.SetWarningHandler(
        [](const std::string&) {}); // The first Run() finds the outage unused.
    m_mcptt.AddOutage({"cf:main", Seconds(20), Seconds(25)});
    Install();
    PressFor(Priority::NORMAL);
    m_mcptt.Press(Seconds(40), "crew-1", "ops", Seconds(1));
    m_mcptt.Run(Seconds(20.1));
    const auto atStartOfOutage = m_routed;
    m_mcptt.Schedule(Seconds(21), "crew-2", [](Client& client) { client.Deaffiliate("ops"); });
    m_mcptt.Schedule(Seconds(30), "crew-2", [](Client& client) { client.Affiliate("ops"); });
    m_mcptt.Run(Seconds(4.8));
    EXPECT_EQ(m_routed, atStartOfOutage);
    Run(20);
    EXPECT_THAT(Select("frames_sent - frames_played", "receptions ORDER BY time_s"),
                ElementsAre("5", "0"));
    EXPECT_THAT(Select("start_s,end_s", "service_gaps WHERE user = 'crew-1' AND start_s > 2"),
                ElementsAre("20.0,25.0"));
}

TEST_F(IpCoreNetworkTest, ALinkThatFailsLosesVoiceThatTheResultsCount)
{
    Install();
    PressFor(Priority::NORMAL);
    // From the router to the controlling function, for ten frames of 20 ms.
    const auto router = m_router->GetObject<Ipv4>();
    Simulator::Schedule(Seconds(3.5), &Ipv4::SetDown, router, 2);
    Simulator::Schedule(Seconds(3.7), &Ipv4::SetUp, router, 2);
    Run(6);
    EXPECT_NEAR(std::stoi(Select("frames_lost", "voice_loss").at(0)), 10, 1);
    EXPECT_THAT(Select("cause", "service_gaps WHERE start_s > 2"), IsEmpty());
}

TEST_F(IpCoreNetworkTest, ByDefaultOnlyTheMediaOfPriorityCallsIsMarked)
{
    Install();
    PressFor(Priority::EMERGENCY);
    Run(6);
    EXPECT_THAT(RoutedKinds(), ElementsAre("floor 46", "signalling 0", "voice 46"));
}

TEST_F(IpCoreNetworkTest, TheMarksOfATemporaryGroupsCallFollowItsPriority)
{
    m_mcptt.AddUser("guest");
    m_mcptt.AddGroup("visitors", {"guest"});
    m_mcptt.AddTemporaryGroup("joint", {"ops", "visitors"});
    Install();
    GroupCallOptions emergency;
    emergency.priority = Priority::EMERGENCY;
    m_mcptt.Press(Seconds(3), "crew-1", "joint", Seconds(1), emergency);
    m_mcptt.Run(Seconds(5));
    EXPECT_THAT(RoutedKinds(), ElementsAre("floor 46", "signalling 0", "voice 46"));

    m_mcptt.Schedule(Seconds(5), "crew-1", [](Client& client) {
        client.Downgrade(false, "joint");
    });
    m_mcptt.Run(Seconds(1));
    m_routed.clear();
    m_mcptt.Press(Seconds(7), "guest", "joint", Seconds(1));
    Run(3);
    EXPECT_THAT(RoutedKinds(), ElementsAre("floor 0", "voice 0"));
}

TEST_F(IpCoreNetworkTest, ARouterAndTheCaptureSeeTheSameChosenMarks)
{
    MarkEachKindDifferently();
    Install();
    PcapRecorder capture(m_folder + "/run.pcap");
    capture.Watch(m_mcptt);
    PressFor(Priority::NORMAL);
    m_mcptt.Run(Seconds(5));
    EXPECT_THAT(RoutedKinds(), ElementsAre("floor 12", "signalling 11", "voice 13"));
    PressFor(Priority::IMMINENT_PERIL, 6);
    Run(3.5);
    capture.Finish();
    EXPECT_THAT(RoutedKinds(),
                ElementsAre("floor 12", "floor 15", "signalling 11", "voice 13", "voice 16"));
    EXPECT_EQ(CountCaptured(m_folder + "/run.pcap"), m_routed);
}

TEST_F(IpCoreNetworkTest, ADscpHasSixBits)
{
    EXPECT_TRUE(m_mcptt.GetMarking()->SetAttributeFailSafe("VoiceDscp", UintegerValue(63)));
    EXPECT_FALSE(m_mcptt.GetMarking()->SetAttributeFailSafe("VoiceDscp", UintegerValue(64)));
}

TEST_F(IpCoreNetworkTest, AFunctionWithoutAnAddressIsRefused)
{
    m_mcptt.AddSystem("north");
    EXPECT_THAT([&] { Install(); }, FailsWith<InputError>("pf:north has no IPv4 address"));
}

TEST_F(IpCoreNetworkTest, AnAddressOfTheAccessNetworkIsRefused)
{
    m_addresses.SetBase("10.0.0.0", "255.255.255.0");
    EXPECT_THAT([&] { Install(); },
                FailsWith<InputError>("pf:main has no IPv4 address apart from 10.0.0.1"));
}

TEST_F(IpCoreNetworkTest, AUserWithOneAddressOnTwoNetworksIsRefused)
{
    InternetStackHelper().Install(m_users);
    Link(m_functions.Get(0), m_users.Get(0), "2ms");
    Link(m_functions.Get(0), m_users.Get(1), "5ms");
    m_mcptt.SetNetwork(CreateObject<IpNetwork>());
    m_mcptt.SetSidelink(CreateObject<IpSidelink>());
    m_mcptt.AttachToSidelink("crew");
    EXPECT_THAT([&] { Install(); }, FailsWith<InputError>("both on the access network and on"));
}

TEST_F(IpCoreNetworkTest, ASharedNodeIsRefused)
{
    m_mcptt.AddSystem("north", {m_functions.Get(1)});
    EXPECT_THAT([&] { Install(); }, FailsWith<InputError>("cf:main and pf:north each need a node"));
}

TEST_F(IpCoreNetworkTest, ADelayThatWouldHaveNoEffectIsRefused)
{
    m_mcptt.SetCoreDelay(MilliSeconds(5));
    EXPECT_THAT([&] { Install(); }, FailsWith<InputError>("has delays of its own"));
}

} // namespace
} // namespace ns3::mcptt
