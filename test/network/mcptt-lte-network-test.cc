// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-network-test.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-lte-network.h"

#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/lte-radio-bearer-info.h"
#include "ns3/lte-rlc.h"
#include "ns3/pointer.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3::mcptt
{
namespace
{

using ::testing::ElementsAre;
using ::testing::Pair;

class LteNetworkTest : public NetworkTest
{
  protected:
    void Attach()
    {
        m_network->AssignStreams(1);
        m_network->TraceConnectWithoutContext("CellLoad",
                                              MakeCallback(&LteNetworkTest::OnLoad, this));
        Install(*m_network);
        RunFor(MilliSeconds(100 + m_users.size()));
        m_network->CheckAttached();
    }

    void ExpectRefused(const std::string& reason)
    {
        EXPECT_THAT([&] { Install(*m_network); }, ThrowsWith<InputError>(reason));
    }

    /// Returns how many frames arrived at the function and at the user.
    std::pair<size_t, size_t> TalkWith(size_t user, int frames)
    {
        const Inbox& server = OpenMedia(m_transports.functions[0]);
        const Inbox& client = OpenMedia(m_transports.users[user]);
        Talk(client, server, frames);
        return {server.arrivals.size(), client.arrivals.size()};
    }

    static auto ArriveWithin(size_t count, const Time& delay)
    {
        using namespace ::testing;
        return AllOf(SizeIs(count), Each(Field(&Inbox::Arrival::delay, Le(delay))));
    }

    void OnLoad(const CellLoadRecord& record)
    {
        m_load[record.cell] = record;
    }

    Ptr<LteNetwork> m_network = CreateObject<LteNetwork>();
    std::map<uint32_t, CellLoadRecord> m_load; ///< The last sample of each cell
};

void
CountPdu(int* count, uint16_t /* rnti */, uint8_t /* channel */, uint32_t /* bytes */)
{
    ++*count;
}

void
CountReceivedPdu(int* count, uint16_t rnti, uint8_t channel, uint32_t bytes, uint64_t /* delay */)
{
    CountPdu(count, rnti, channel, bytes);
}

std::map<std::string, std::string>
ListNumericDefaults()
{
    std::map<std::string, std::string> defaults;
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        const TypeId type = TypeId::GetRegistered(i);
        for (size_t j = 0; j < type.GetAttributeN(); ++j)
        {
            const TypeId::AttributeInformation attribute = type.GetAttribute(j);
            const std::string kind = attribute.checker->GetValueTypeName();
            if (kind == "ns3::UintegerValue" || kind == "ns3::DoubleValue" ||
                kind == "ns3::TimeValue" || kind == "ns3::BooleanValue")
            {
                defaults[type.GetAttributeFullName(j)] =
                    attribute.initialValue->SerializeToString(attribute.checker);
            }
        }
    }
    return defaults;
}

TEST_F(LteNetworkTest, BytesAndLabelsSurviveFragmentationAndSegmentation)
{
    AddUser();
    Attach();
    const Inbox& server = OpenSip(m_transports.functions[0]);
    const Inbox& client = OpenSip(m_transports.users[0]);
    for (const size_t size : {1U, 3000U, MAX_DATAGRAM_BYTES})
    {
        ExpectCarried(client, server, size);
        ExpectCarried(server, client, size);
    }
}

TEST_F(LteNetworkTest, BurstFarAboveTenKibibytesArrivesWhole)
{
    AddUser();
    Attach();
    const Inbox& server = OpenSip(m_transports.functions[0]);
    const Inbox& client = OpenSip(m_transports.users[0]);
    for (int i = 0; i < 100; ++i)
    {
        client.Send(server, 2000);
        server.Send(client, 2000);
    }
    RunFor(MilliSeconds(300));
    EXPECT_EQ(server.arrivals.size(), 100U);
    EXPECT_EQ(client.arrivals.size(), 100U);
}

TEST_F(LteNetworkTest, SignallingUsesQci69AndMediaQci65)
{
    AddUser();
    Attach();
    std::map<int, int> down;
    std::map<int, int> up;
    const Config::MatchContainer bearers =
        Config::LookupMatches("/NodeList/*/DeviceList/*/LteEnbRrc/UeMap/*/DataRadioBearerMap/*");
    for (size_t i = 0; i < bearers.GetN(); ++i)
    {
        const auto bearer = DynamicCast<LteDataRadioBearerInfo>(bearers.Get(i));
        const int qci = bearer->m_epsBearer.qci;
        bearer->m_rlc->TraceConnectWithoutContext("TxPDU",
                                                  MakeBoundCallback(&CountPdu, &down[qci]));
        bearer->m_rlc->TraceConnectWithoutContext("RxPDU",
                                                  MakeBoundCallback(&CountReceivedPdu, &up[qci]));
    }
    TalkWith(0, 3);
    EXPECT_THAT(down, ElementsAre(Pair(9, 0), Pair(65, 3), Pair(69, 0)));
    EXPECT_THAT(up, ElementsAre(Pair(9, 0), Pair(65, 3), Pair(69, 0)));

    const Inbox& server = OpenSip(m_transports.functions[0]);
    const Inbox& client = OpenSip(m_transports.users[0]);
    ExpectCarried(client, server, 4000);
    ExpectCarried(server, client, 4000);
    const auto signalling = ElementsAre(Pair(9, 0), Pair(65, 3), Pair(69, ::testing::Gt(0)));
    EXPECT_THAT(down, signalling);
    EXPECT_THAT(up, signalling);
}

TEST_F(LteNetworkTest, PriorityVoiceAndSipPassADownlinkThatNormalVoiceOverfills)
{
    m_network->SetAttribute("Bandwidth", DoubleValue(1.4e6));
    while (m_users.size() < 4)
    {
        AddUser();
    }
    // The bearer must follow the marks, even where normal voice has the usual mark of priority.
    Dscps dscps;
    dscps.voice = 46;
    dscps.priorityVoice = dscps.priorityFloorControl = 44;
    m_network->SetDscps(dscps);
    Attach();
    m_transports.functions[0]->SetDscps(dscps);
    RunFor(MilliSeconds(100));
    Inbox& normal = OpenMedia(m_transports.functions[0]);
    Inbox& emergency = OpenMedia(m_transports.functions[0]);
    emergency.port->SetPriority(Priority::EMERGENCY);
    Inbox& peril = OpenMedia(m_transports.functions[0]);
    peril.port->SetPriority(Priority::IMMINENT_PERIL);
    const Inbox& normalListener = OpenMedia(m_transports.users[0]);
    const Inbox& perilListener = OpenMedia(m_transports.users[0]);
    const Inbox& emergencyListener = OpenMedia(m_transports.users[1]);
    const Inbox& others = OpenMedia(m_transports.users[2]);
    const Inbox& invited = OpenSip(m_transports.users[3]);
    const Inbox& sip = OpenSip(m_transports.functions[0]);

    // 2 x 12 x 1000 bytes in 20 ms are 9.6 Mbit/s. Six blocks carry at most 4.4 (TS 36.213 7.1.7).
    constexpr size_t FRAMES = 100;
    for (size_t frame = 0; frame < FRAMES; ++frame)
    {
        for (int i = 0; i < 12; ++i)
        {
            normal.Send(normalListener, 1000);
            normal.Send(others, 1000);
        }
        emergency.Send(emergencyListener, 45);
        peril.Send(perilListener, 45);
        if (frame == FRAMES - 5)
        {
            sip.Send(invited, 3000);
        }
        RunFor(MilliSeconds(20));
    }
    EXPECT_THAT(emergencyListener.arrivals, ArriveWithin(FRAMES, MilliSeconds(10)));
    EXPECT_THAT(perilListener.arrivals, ArriveWithin(FRAMES, MilliSeconds(10)));
    EXPECT_THAT(invited.arrivals, ArriveWithin(1, MilliSeconds(20)));
    ASSERT_FALSE(normalListener.arrivals.empty());
    EXPECT_GT(normalListener.arrivals.back().delay, Seconds(1));
}

TEST_F(LteNetworkTest, PriorityVoicePassesItsUsersOwnBacklogInTheUplinkUntilItIsDowngraded)
{
    m_network->SetAttribute("Bandwidth", DoubleValue(1.4e6));
    AddUser();
    Attach();
    RunFor(MilliSeconds(100));
    const Inbox& server = OpenMedia(m_transports.functions[0]);
    const Inbox& sink = OpenMedia(m_transports.functions[0]);
    const Inbox& flood = OpenMedia(m_transports.users[0]);
    for (int i = 0; i < 300; ++i) // More than half a second's worth
    {
        flood.Send(sink, 1000);
    }
    Inbox& talker = OpenMedia(m_transports.users[0]);
    for (const Priority priority : {Priority::EMERGENCY, Priority::NORMAL})
    {
        talker.port->SetPriority(priority);
        talker.Send(server, 45);
        RunFor(MilliSeconds(200));
        EXPECT_THAT(server.arrivals, ArriveWithin(1, MilliSeconds(20)));
    }
}

TEST_F(LteNetworkTest, HundredUsersOfOneCellCanSendAsSoonAsTheyAreAttached)
{
    while (m_users.size() < 100)
    {
        AddUser();
    }
    Install(*m_network);
    const Inbox& server = OpenSip(m_transports.functions[0]);
    for (size_t i = 0; i < m_users.size(); ++i)
    {
        m_network->WhenAttached(i, [&, i] { OpenSip(m_transports.users[i]).Send(server, 100); });
    }
    RunFor(MilliSeconds(200));
    m_network->CheckAttached();
    RunFor(MilliSeconds(150));
    EXPECT_EQ(server.arrivals.size(), 100U);
}

TEST_F(LteNetworkTest, UsersWhoAreNotYetAttachedAreNamed)
{
    AddUser();
    Install(*m_network);
    RunFor(MilliSeconds(5));
    EXPECT_THAT([&] { m_network->CheckAttached(); }, ThrowsWith<RunError>("5 ms: \"user-1\""));
}

TEST_F(LteNetworkTest, WhenAttachedAlsoCallsForAUserWhoAlreadyIs)
{
    AddUser();
    EXPECT_THROW(m_network->WhenAttached(0, [] {}), InputError);
    Attach();
    int calls = 0;
    m_network->WhenAttached(0, [&] { ++calls; });
    EXPECT_EQ(calls, 0);
    RunFor(MilliSeconds(1));
    EXPECT_EQ(calls, 1);
}

TEST_F(LteNetworkTest, EveryBandwidthCarriesVoice)
{
    for (const double bandwidth : {1.4e6, 3e6, 5e6, 15e6, 20e6})
    {
        m_network = CreateObjectWithAttributes<LteNetwork>("Bandwidth", DoubleValue(bandwidth));
        AddUser();
        Attach();
        EXPECT_THAT(TalkWith(0, 5), Pair(5, 5)) << bandwidth;
        Restart();
    }
}

TEST_F(LteNetworkTest, RoundRobinSchedulerKeepsTheUplinkAlive)
{
    m_network->SetAttribute("Scheduler", StringValue("ns3::RrFfMacScheduler"));
    AddUser();
    Attach();
    EXPECT_THAT(TalkWith(0, 60), Pair(60, 60));
}

TEST_F(LteNetworkTest, BackhaulDelayAddsToTheDownlink)
{
    m_network->SetAttribute("BackhaulDelay", TimeValue(MilliSeconds(30)));
    AddUser();
    Attach();
    const Inbox& client = OpenMedia(m_transports.users[0]);
    OpenMedia(m_transports.functions[0]).Send(client, 45);
    RunFor(MilliSeconds(100));
    ASSERT_EQ(client.arrivals.size(), 1U);
    // Up to 1 ms to the next subframe, 2 ms from scheduler to antenna and 1 ms in the air.
    EXPECT_NEAR(client.arrivals[0].delay.GetSeconds(), 0.0335, 0.0006);
}

TEST_F(LteNetworkTest, LoadCountsTheBlocksGranted)
{
    m_network->SetAttribute("LoadInterval", TimeValue(MilliSeconds(200)));
    AddUser();
    Attach();
    TalkWith(0, 15);
    // In every twentieth subframe, one group of 3 blocks goes down and all 50 go up.
    EXPECT_NEAR(m_load.at(1).downlinkShare, 3.0 / 50 / 20, 1e-9);
    EXPECT_NEAR(m_load.at(1).uplinkShare, 1.0 / 20, 1e-9);
    EXPECT_EQ(m_load.at(1).users, 1U);
}

TEST_F(LteNetworkTest, UsersWhoSoundTogetherBetweenSectorsAreAllServed)
{
    // Far from the site, the first user's sounding is drowned out by those of the other sectors.
    m_network->SetAttribute("Cells", UintegerValue(3));
    AddUser({800, 1300, 1.5});
    AddUser({50, 100, 1.5});
    AddUser({50, -100, 1.5});
    Attach();
    for (size_t user = 0; user < m_users.size(); ++user)
    {
        EXPECT_THAT(TalkWith(user, 10), Pair(10, 10)) << user;
    }
}

TEST_F(LteNetworkTest, ConvoyIsHandedOverAndKeepsTalking)
{
    m_network->SetAttribute("Cells", UintegerValue(3));
    m_network->SetAttribute("LoadInterval", TimeValue(MilliSeconds(100)));
    // More than the 12 that ns-3's default preambles would take at once.
    constexpr size_t CONVOY = 14;
    while (m_users.size() < CONVOY)
    {
        AddUser({180, 300, 0}, {-50, 0, 0});
    }
    Attach();
    EXPECT_EQ(m_load.at(1).users, CONVOY);
    const auto [up, down] = TalkWith(0, 100);
    EXPECT_EQ(m_load.at(1).users, 0U);
    EXPECT_EQ(m_load.at(2).users, CONVOY);
    // A handover empties the buffers.
    EXPECT_GE(up, 97U);
    EXPECT_GE(down, 97U);
}

TEST_F(LteNetworkTest, UserWhoLeavesCoverageFailsTheRun)
{
    AddUser({2000, 0, 1.5}, {3000, 0, 0});
    Attach();
    EXPECT_THAT([] { RunFor(Seconds(2)); }, ThrowsWith<RunError>("\"user-1\" lost LTE cell 1"));
}

TEST_F(LteNetworkTest, UserWhoEntersAnotherCellWithoutHandoverFailsTheRun)
{
    m_network->SetAttribute("Cells", UintegerValue(3));
    m_network->SetAttribute("Handover", BooleanValue(false));
    const Ptr<Node> node = AddUser();
    Attach();
    node->GetObject<MobilityModel>()->SetPosition({-50, 87, 1.5});
    EXPECT_THAT([] { RunFor(Seconds(4)); }, ThrowsWith<RunError>("its radio link"));
}

// A link may lose 23 dBm - (-174 + 69.5 + 5) dBm + 5 dB = 127.5 dB, and the antenna gains 15 dB.
// Hata's large-city formula at 763 MHz is 124.6 + 35.2 log10(km) dB, which allows 3.22 km.
TEST_F(LteNetworkTest, CoverageEndsWhereTheUplinkBudgetDoes)
{
    AddUser({3150, 0, 1.5});
    AddUser({3300, 0, 1.5});
    ExpectRefused("no LTE cell covers \"user-2\": a link may lose at most 127 dB");
    m_users.pop_back();
    Attach();
    EXPECT_THAT(TalkWith(0, 25), Pair(25, 25));
}

TEST_F(LteNetworkTest, ManyUsersAtTheEdgeOfCoverageDoNotBlockEachOther)
{
    while (m_users.size() < 20)
    {
        AddUser({3000, 0, 1.5});
    }
    Attach();
    const Inbox& server = OpenSip(m_transports.functions[0]);
    for (const Ptr<Transport>& user : m_transports.users)
    {
        OpenSip(user).Send(server, 1000);
    }
    RunFor(MilliSeconds(300));
    EXPECT_EQ(server.arrivals.size(), 20U);
}

TEST_F(LteNetworkTest, OwnPathLossModelReplacesHata)
{
    m_network->SetAttribute("PathLoss", PointerValue(CreateObject<FriisPropagationLossModel>()));
    AddUser({10000, 0, 1.5});
    Attach();
    EXPECT_THAT(TalkWith(0, 5), Pair(5, 5));
}

TEST_F(LteNetworkTest, CellWithMoreThan320UsersIsRefused)
{
    while (m_users.size() < 321)
    {
        AddUser();
    }
    ExpectRefused("cell 1 would have 321 users");
}

TEST_F(LteNetworkTest, UnsupportedSettingsAreRefused)
{
    m_network->SetAttribute("Cells", UintegerValue(184));
    ExpectRefused("at most 183 cells");
    for (const char* scheduler : {"fastest", "ns3::Node"})
    {
        m_network->SetAttribute("Scheduler", StringValue(scheduler));
        ExpectRefused("is not an LTE scheduler");
    }
    m_network->SetAttribute("Bandwidth", DoubleValue(7e6));
    ExpectRefused("not 7 MHz");
}

TEST_F(LteNetworkTest, UnsuitableNodesAreRefused)
{
    m_users.push_back({"ghost", CreateObject<Node>()});
    ExpectRefused("\"ghost\" has no MobilityModel");
    InternetStackHelper().Install(m_users[0].node);
    ExpectRefused("\"ghost\" already has an IP stack");
}

TEST_F(LteNetworkTest, SecondOrLateNetworkIsRefused)
{
    Install(*CreateObject<LteNetwork>());
    m_function = CreateObject<Node>();
    ExpectRefused("only one LTE network");
    RunFor(MilliSeconds(20));
    ExpectRefused("before the simulation starts");
}

TEST_F(LteNetworkTest, DefaultsAreRestoredWhenTheSimulatorIsDestroyed)
{
    const auto before = ListNumericDefaults();
    AddUser();
    Attach();
    Restart();
    const auto after = ListNumericDefaults();
    EXPECT_TRUE(std::includes(after.begin(), after.end(), before.begin(), before.end()));
}

TEST_F(LteNetworkTest, RunWithFadingRepeatsForItsStreams)
{
    const auto run = [&](int64_t stream) {
        const auto loss = CreateObject<LogDistancePropagationLossModel>();
        loss->SetNext(CreateObject<NakagamiPropagationLossModel>());
        m_network = CreateObjectWithAttributes<LteNetwork>("PathLoss", PointerValue(loss));
        m_network->AssignStreams(stream);
        AddUser({400, 0, 1.5});
        Install(*m_network);
        RunFor(MilliSeconds(200));
        const Inbox& server = OpenMedia(m_transports.functions[0]);
        Talk(OpenMedia(m_transports.users[0]), server, 25);
        std::vector<Time> delays;
        for (const Inbox::Arrival& arrival : server.arrivals)
        {
            delays.push_back(arrival.delay);
        }
        Restart();
        return delays;
    };
    const std::vector<Time> first = run(1);
    EXPECT_NE(run(5000), first);
    EXPECT_EQ(run(1), first);
}

} // namespace
} // namespace ns3::mcptt
