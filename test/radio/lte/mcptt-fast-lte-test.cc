// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-network-test.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-fast-lte-network.h"
#include "ns3/mcptt-mbms-access.h"

#include "ns3/string.h"

#include <map>

// Sizes are from TS 36.213 table 7.1.7.2.1-1. Near the site a user has index 26, at which the three
// blocks of a downlink group hold 277 bytes.

namespace ns3::mcptt
{
namespace
{

using namespace testing;

class FastLteModel : public NetworkTest
{
  protected:
    using Losses = std::map<std::string, int>;

    void Set(const std::string& attribute, const std::string& value)
    {
        m_network->SetAttribute(attribute, StringValue(value));
    }

    /// Gives each user and the function a media port for each other.
    void Start(size_t nearUsers = 0)
    {
        for (size_t user = 0; user < nearUsers; ++user)
        {
            AddUser();
        }
        m_network->AssignStreams(1);
        Install(*m_network);
        m_network->TraceConnectWithoutContext("CellLoad",
                                              MakeCallback(&FastLteModel::OnLoad, this));
        m_transports.functions[0]->TraceConnectWithoutContext(
            "Drop",
            MakeCallback(&FastLteModel::OnDrop, this));
        for (const Ptr<Transport>& transport : m_transports.users)
        {
            transport->TraceConnectWithoutContext("Drop",
                                                  MakeCallback(&FastLteModel::OnDrop, this));
            m_phones.push_back(&OpenMedia(transport, TrafficKind::VOICE));
            m_legs.push_back(&OpenMedia(m_transports.functions[0], TrafficKind::VOICE));
        }
    }

    static DatagramPtr Frame(size_t bytes = 45)
    {
        return MakeDatagram(std::string(bytes, 'x'), {{}, {}, {}, {}, Simulator::Now()});
    }

    void Down(size_t user, size_t bytes = 45) const
    {
        m_legs[user]->port->Send(m_phones[user]->port->GetLocal(), Frame(bytes));
    }

    void Up(size_t user, size_t bytes = 45) const
    {
        m_phones[user]->port->Send(m_legs[user]->port->GetLocal(), Frame(bytes));
    }

    /// Sends a frame to the first `listeners` users every 20 ms.
    void Speak(int frames, size_t listeners = SIZE_MAX)
    {
        for (int frame = 0; frame < frames; ++frame)
        {
            for (size_t user = 0; user < std::min(listeners, m_phones.size()); ++user)
            {
                Down(user);
            }
            RunFor(MilliSeconds(20));
        }
    }

    static std::vector<int64_t> Delays(const Inbox& inbox)
    {
        std::vector<int64_t> delays;
        for (const Inbox::Arrival& arrival : inbox.arrivals)
        {
            delays.push_back(arrival.delay.GetMilliSeconds());
        }
        return delays;
    }

    /// How many users had their last frame after each delay (ms).
    std::map<int64_t, int> LastDelays() const
    {
        std::map<int64_t, int> users;
        for (const Inbox* phone : m_phones)
        {
            ++users[Delays(*phone).back()];
        }
        return users;
    }

    void OnDrop(const DatagramRecord& record)
    {
        ++m_losses[record.cause];
    }

    void OnLoad(const CellLoadRecord& record)
    {
        m_load[record.cell] = record;
    }

    Ptr<FastLteNetwork> m_network = CreateObject<FastLteNetwork>();
    std::vector<Inbox*> m_phones;
    std::vector<Inbox*> m_legs;
    Losses m_losses;
    std::map<uint32_t, CellLoadRecord> m_load;
};

TEST_F(FastLteModel, CarriesDatagramsOfAnySizeBothWays)
{
    Start(1);
    for (const size_t size : {1, 1472, 1473, 65507})
    {
        ExpectCarried(OpenMedia(m_transports.users[0]), *m_legs[0], std::min<size_t>(size, 20000));
        ExpectCarried(*m_legs[0], *m_phones[0], size);
    }
}

TEST_F(FastLteModel, ThePortsClassChoosesTheBearerWhateverItsNumber)
{
    Set("Bandwidth", "1.4e6");
    Start(1);
    const Inbox& signalling = OpenMedia(m_transports.functions[0], TrafficKind::SIGNALLING);
    Down(0, 2000);
    signalling.Send(*m_phones[0], 10);
    RunFor(MilliSeconds(20));
    ASSERT_EQ(m_phones[0]->arrivals.size(), 2);
    EXPECT_EQ(m_phones[0]->arrivals[0].from, signalling.port->GetLocal());
}

TEST_F(FastLteModel, AnEmptyCellTakesItsProcessingTimesAndTheBackhaul)
{
    Set("BackhaulDelay", "5ms");
    Start(1);
    Down(0);
    Up(0);
    RunFor(Seconds(1));
    EXPECT_THAT(Delays(*m_phones[0]), ElementsAre(5 + 1 + 2));
    EXPECT_THAT(Delays(*m_legs[0]), ElementsAre(1 + 5 + 4 + 2 + 5));
}

TEST_F(FastLteModel, ListenersContendForTheSeventeenBlockGroups)
{
    Start(40);
    Speak(1);
    EXPECT_THAT(LastDelays(), ElementsAre(Pair(3, 17), Pair(4, 17), Pair(5, 6)));
}

TEST_F(FastLteModel, LoadIsTheShareOfBlocksAndIncludesTheBackground)
{
    Set("BackgroundLoad", "0.25");
    Start(16);
    Speak(101);
    EXPECT_NEAR(m_load[1].downlinkShare, 0.25 + 16 * 3 / (20 * 50.0), 0.001);
    EXPECT_EQ(m_load[1].uplinkShare, 0.25);
    EXPECT_EQ(m_load[1].users, 16U);
}

TEST_F(FastLteModel, WithoutPriorityTheBackgroundKeepsItsShare)
{
    Set("BackgroundLoad", "0.7");
    Set("PriorityOverBackground", "false");
    Start(10);
    Speak(1);
    EXPECT_THAT(LastDelays(), ElementsAre(Pair(3, 5), Pair(4, 5)));
}

TEST_F(FastLteModel, ABacklogSharesBlocksSoThatACellCarriesMoreThanOneFrameInEach)
{
    // 3 MHz: seven groups of two blocks and one of one. Two hold 185 bytes, or two frames of 79.
    Set("Bandwidth", "3e6");
    Start(280);
    Speak(100);
    RunFor(Seconds(1));
    EXPECT_THAT(m_losses, IsEmpty());
    for (const Inbox* phone : m_phones)
    {
        EXPECT_THAT(Delays(*phone), AllOf(SizeIs(100), Each(Le(3 + 40))));
    }
}

TEST_F(FastLteModel, OverloadIsDiscardedAtTheDelayBudgetAndSparesHigherBearers)
{
    // At 1.4 MHz a group is one block of 89 bytes, which holds one frame.
    Set("Bandwidth", "1.4e6");
    Start(400);
    m_legs[399]->port->SetPriority(Priority::EMERGENCY);
    const Inbox& server = OpenSip(m_transports.functions[0]);
    const Inbox& client = OpenSip(m_transports.users[398]);
    Speak(100);
    server.Send(client, 200);
    RunFor(Seconds(1));
    size_t arrived = 0;
    for (const Inbox* phone : m_phones)
    {
        arrived += phone->arrivals.size();
        EXPECT_THAT(Delays(*phone), Each(Le(3 + 65)));
    }
    // Six in each subframe, until the last frames have waited for their budget.
    EXPECT_NEAR(arrived, 6 * (99 * 20 + 66), 6);
    EXPECT_THAT(m_losses, ElementsAre(Pair("delay budget", 400 * 100 - arrived)));
    EXPECT_THAT(Delays(*m_phones[399]), AllOf(SizeIs(100), Each(3)));
    EXPECT_THAT(Delays(client), ElementsAre(3));
}

TEST_F(FastLteModel, TheControlChannelLimitsGrantsButNotSemiPersistentOnes)
{
    // 1.4 MHz has six elements, and near the site a grant takes one.
    Set("Bandwidth", "1.4e6");
    Set("ControlChannelLimit", "true");
    Set("SemiPersistentScheduling", "true");
    Start(12);
    for (size_t user = 0; user < 6; ++user)
    {
        Up(user, 12);
    }
    RunFor(MilliSeconds(5));
    for (size_t user = 6; user < 12; ++user)
    {
        Down(user, 12);
    }
    RunFor(MilliSeconds(15));
    EXPECT_THAT(Delays(*m_phones[6]), ElementsAre(4)); // The uplink's grants took that subframe's
    for (size_t user = 0; user < 6; ++user)
    {
        Up(user, 12);
    }
    RunFor(MilliSeconds(5));
    Down(6, 12);
    RunFor(MilliSeconds(15));
    EXPECT_THAT(Delays(*m_phones[6]), ElementsAre(4, 3));
}

TEST_F(FastLteModel, SchedulingRequestsAddUpToOnePeriodAndARoundForLargePackets)
{
    Set("SchedulingRequests", "true");
    Start(20);
    std::multiset<int64_t> small;
    std::multiset<int64_t> large;
    for (size_t user = 0; user < 20; ++user)
    {
        Up(user, user < 10 ? 45 : 200);
    }
    RunFor(Seconds(1));
    for (size_t user = 0; user < 20; ++user)
    {
        (user < 10 ? small : large).insert(Delays(*m_legs[user]).at(0));
    }
    EXPECT_THAT(small, ElementsAre(12, 13, 14, 15, 16, 17, 18, 19, 20, 21));
    EXPECT_THAT(large, ElementsAre(20, 21, 22, 23, 24, 25, 26, 27, 28, 29));
}

TEST_F(FastLteModel, HeaderCompressionHalvesAVoicePacket)
{
    // A block holds 89 bytes: 70 + 28 + 2 + 4 need two, and 58 + 3 + 2 + 4 need one.
    Set("HeaderCompression", "true");
    Set("Bandwidth", "1.4e6");
    Start(1);
    for (int frame = 0; frame < 51; ++frame)
    {
        Down(0, 70);
        RunFor(MilliSeconds(20));
        EXPECT_THAT(m_phones[0]->arrivals, SizeIs(frame + 1));
    }
    // The first three frames have full headers.
    EXPECT_DOUBLE_EQ(m_load[1].downlinkShare, (3 * 2 + 47) / (1000 * 6.0));
}

TEST_F(FastLteModel, AnIdleUserIsPagedAndConnectsAgain)
{
    Set("IdleMode", "true");
    Start(321);
    RunFor(Seconds(11));
    Up(320);
    Speak(1, 320);
    RunFor(Seconds(1));
    EXPECT_THAT(Delays(*m_legs[320]), ElementsAre(80 + 12));
    m_phones.pop_back();
    EXPECT_THAT(LastDelays(), AllOf(SizeIs(320), Each(Key(AllOf(Ge(80 + 3), Lt(80 + 3 + 320))))));
    Down(7);
    RunFor(Seconds(1));
    EXPECT_EQ(Delays(*m_phones[7]).back(), 3);
}

TEST_F(FastLteModel, DrxDelaysOnlyTheFirstPacket)
{
    Set("Drx", "true");
    Start(40);
    RunFor(Seconds(1));
    Speak(5);
    std::set<int64_t> first;
    for (const Inbox* phone : m_phones)
    {
        first.insert(Delays(*phone).front());
    }
    EXPECT_THAT(first, AllOf(SizeIs(40), Each(AllOf(Ge(3), Lt(3 + 40)))));
    EXPECT_THAT(LastDelays(), Each(Key(Le(5))));
}

TEST_F(FastLteModel, AdmissionRefusesAndAPriorityCallPreEmpts)
{
    Set("AdmissionControl", "true");
    Set("AdmissionShare", "0.03"); // 30 blocks in 20 ms: ten bearers
    Start(12);
    Speak(10, 11);
    EXPECT_THAT(m_losses, ElementsAre(Pair("not admitted", 10)));
    m_legs[11]->port->SetPriority(Priority::EMERGENCY);
    Speak(10);
    EXPECT_THAT(m_phones[11]->arrivals, SizeIs(10));
    EXPECT_EQ(m_losses["pre-empted"], 9);
    m_phones[0]->port.reset();
    m_phones.erase(m_phones.begin());
    m_legs.erase(m_legs.begin());
    Speak(100);
    EXPECT_GE(m_phones[8]->arrivals.size() + m_phones[9]->arrivals.size(), 11U + 50U);
}

TEST_F(FastLteModel, HarqRepeatsUpToOneBlockInTenAndBeyondTheEdgeThereIsNoCoverage)
{
    // Okumura-Hata gives 147.0 dB at 4.3 km, so the SNR there is 20 + 15 - 147.0 + 104.5 = -7.5 dB.
    Set("CellTxPower", "20");
    Set("UserNoiseFigure", "0");
    for (int metres = 2300; metres <= 4300; metres += 20)
    {
        AddUser({1.0 * metres, 0, 1.5});
    }
    AddUser({4600, 0, 1.5});
    Start();
    for (size_t packet = 0; packet < 50 * m_phones.size(); ++packet)
    {
        Down(packet % m_phones.size(), 1);
        RunFor(MilliSeconds(20));
    }
    m_phones.pop_back();
    double repeated = 0;
    for (const Inbox* phone : m_phones)
    {
        const std::vector<int64_t> delays = Delays(*phone);
        EXPECT_THAT(delays, AllOf(SizeIs(50), Each(AnyOf(3, 3 + 8))));
        repeated += static_cast<double>(std::count(delays.begin(), delays.end(), 3 + 8));
    }
    // Sizes lie about 1 dB apart, over which errors fall from 10 % to 0.3 %.
    EXPECT_THAT(repeated / (50.0 * m_phones.size()), AllOf(Gt(0.01), Lt(0.05)));
    EXPECT_THAT(m_losses, ElementsAre(Pair("no coverage", 50)));
}

TEST_F(FastLteModel, ATalkerShortOfPowerSendsWhatFitsAndDelaysNobodyElse)
{
    Set("DelayBudget", "2s");
    AddUser({7800, 0, 1.5});
    Start(1);
    for (int frame = 0; frame < 500; ++frame)
    {
        Up(0);
        Up(1);
        RunFor(MilliSeconds(20));
    }
    // Three blocks at index 0 hold 7 bytes, 3 of them data, so a frame of 75 takes 25 subframes.
    EXPECT_GT(m_legs[0]->arrivals.size(), 250U);
    EXPECT_THAT(Delays(*m_legs[1]), AllOf(SizeIs(500), Each(12)));
}

TEST_F(FastLteModel, WallsAndShadowingMakeHolesInTheShareThatTheyShould)
{
    // At 3 km the uplink's SNR is 23 - 4.8 + 15 - 141.5 + 116.4 = 8.1 dB, 16.1 dB above the least.
    Set("Shadowing", "16.1");
    Set("IndoorShare", "0.2");
    Set("IndoorLoss", "100");
    Set("CellTxPower", "60");
    for (int user = 0; user < 2000; ++user)
    {
        AddUser({3000, 0, 1.5});
    }
    Start();
    for (size_t user = 0; user < 2000; ++user)
    {
        Down(user, 1);
        RunFor(MilliSeconds(1));
    }
    RunFor(Seconds(1));
    EXPECT_NEAR(m_losses["no coverage"] / 2000.0, 0.2 + 0.8 * 0.1587, 0.035);
}

TEST_F(FastLteModel, InterferenceFollowsTheNeighboursLoad)
{
    m_network->SetSites({{{0, 0, 0}, 1}, {{1000, 0, 0}, 1}});
    AddUser({490, 0, 1.5});
    for (int user = 0; user < 300; ++user)
    {
        AddUser({1000, 100, 1.5});
    }
    Start();
    Speak(101, 1);
    const double beside = m_load[1].downlinkShare;
    Speak(150);
    // 0.6 dB over the neighbour: with diversity, 14.8 dB while it idles and 5.2 dB at 90 % load.
    EXPECT_NEAR(beside, 3 / (20 * 50.0), 0.0005);
    EXPECT_GE(m_load[1].downlinkShare, 5.5 / (20 * 50.0));
}

TEST_F(FastLteModel, AHandoverInterruptsButLosesNothingWithinTheBudget)
{
    m_network->SetSites({{{0, 0, 0}, 1}, {{1000, 0, 0}, 1}});
    AddUser({400, 0, 1.5}, {50, 0, 0});
    Start();
    Speak(251);
    EXPECT_EQ(m_load[2].users, 1U);
    const std::vector<int64_t> delays = Delays(*m_phones[0]);
    EXPECT_THAT(delays, SizeIs(251));
    EXPECT_NEAR(*std::max_element(delays.begin(), delays.end()), 50, 12);
}

TEST_F(FastLteModel, AFailedCellsUsersMoveToANeighbourOrLoseEverything)
{
    m_network->SetSites({{{0, 0, 0}, 1}, {{1000, 0, 0}, 1}});
    m_network->AddCellOutage(1, Seconds(1), Seconds(6));
    m_network->AddCellOutage(2, Seconds(4), Seconds(5));
    Start(1);
    Speak(151);
    EXPECT_EQ(m_load[2].users, 1U);
    EXPECT_THAT(m_losses, ElementsAre(Pair("cell outage", 50))); // For T310
    Speak(200);
    EXPECT_THAT(m_losses, ElementsAre(Pair("cell outage", 50 + 50)));
    EXPECT_EQ(m_load[1].users, 1U);
    EXPECT_THAT([&] { m_network->AddCellOutage(3, {}, {}); },
                ThrowsWith<InputError>("cells are 1 to 2"));
}

TEST_F(FastLteModel, ABroadcastWaitsForItsPeriodAndReachesThoseInItsArea)
{
    m_network->SetSites({{{0, 0, 0}, 1}, {{2000, 0, 0}, 1}});
    Set("Mbms", "true");
    Set("MbmsCells", "1");
    AddUser({100, 0, 1.5});
    AddUser({1900, 0, 1.5});
    Start();
    const Endpoint bearer{0xEF000001, 9000};
    std::vector<int64_t> heard;
    std::vector<std::unique_ptr<Port>> joined;
    std::vector<bool> reached;
    for (const Ptr<Transport>& transport : m_transports.users)
    {
        reached.push_back(dynamic_cast<MbmsAccess&>(*transport).HasMbms());
        joined.push_back(transport->Join(bearer, [&](const DatagramPtr&, const Endpoint&) {
            heard.push_back(Simulator::Now().GetMilliSeconds());
        }));
    }
    EXPECT_THAT(reached, ElementsAre(true, false));
    // A block of MCS 7 holds 775 bytes: three of these. Subframes 1 and 2 of each frame carry them.
    for (int packet = 0; packet < 100; ++packet)
    {
        m_legs[0]->port->Send(bearer, Frame(224));
    }
    Down(0);
    RunFor(Seconds(1));
    heard.erase(std::unique(heard.begin(), heard.end()), heard.end());
    EXPECT_THAT(std::vector(heard.begin(), heard.begin() + 3), ElementsAre(41 + 2, 42 + 2, 51 + 2));
    // 22 subframes lie within a period and the delay budget.
    EXPECT_THAT(m_losses, ElementsAre(Pair("MBMS capacity", 100 - 66), Pair("weak signal", 66)));
    EXPECT_THAT(Delays(*m_phones[0]), ElementsAre(3 + 2));
}

} // namespace
} // namespace ns3::mcptt
