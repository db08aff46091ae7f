// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-network-test.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-fast-lte-network.h"
#include "ns3/mcptt-scheduling-policy.h"

#include "ns3/string.h"

#include <cmath>
#include <map>

namespace ns3::mcptt
{

namespace
{

/// Ranks each packet by a function that the test sets.
class ScriptedScheduling : public SchedulingPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::mcptt::ScriptedScheduling")
                                      .SetParent<SchedulingPolicy>()
                                      .AddConstructor<ScriptedScheduling>();
        return tid;
    }

    void Rank(const CellSlot& /* slot */,
              const std::vector<WaitingPacket>& packets,
              std::vector<double>& ranks) override
    {
        std::transform(packets.begin(), packets.end(), ranks.begin(), rank);
    }

    static inline std::function<double(const WaitingPacket&)> rank;
};

/// One cell of 1.4 MHz. A slot holds 549 bytes for a near user (TS 36.213 table 7.1.7.2.1-1).
class CellScheduling : public NetworkTest
{
  protected:
    static constexpr size_t WHOLE_SLOT = 549 - 34;

    void Start(const std::string& policy, const std::vector<double>& distances)
    {
        m_network->SetAttribute("SchedulingPolicy", StringValue(policy));
        m_network->SetAttribute("Bandwidth", StringValue("1.4e6"));
        m_network->SetAttribute("CellTxPower", StringValue("20"));
        m_network->AssignStreams(1);
        for (const double distance : distances)
        {
            AddUser({distance, 0, 1.5});
        }
        Install(*m_network);
        m_server = &OpenMedia(m_transports.functions[0]);
        for (const Ptr<Transport>& user : m_transports.users)
        {
            m_phones.push_back(&OpenMedia(user));
            user->TraceConnectWithoutContext("Drop", MakeCallback(&CellScheduling::OnDrop, this));
        }
    }

    void Start(std::function<double(const WaitingPacket&)> rank, size_t nearUsers)
    {
        ScriptedScheduling::rank = std::move(rank);
        Start(ScriptedScheduling::GetTypeId().GetName(), std::vector<double>(nearUsers, 100));
    }

    /// Offers each of these users a whole slot in every slot, and counts what each gets.
    std::vector<double> Flood(const std::vector<size_t>& users, int slots)
    {
        for (int slot = 0; slot < slots; ++slot)
        {
            for (const size_t user : users)
            {
                m_server->Send(*m_phones[user], WHOLE_SLOT);
            }
            RunFor(MilliSeconds(1));
        }
        std::vector<double> counts;
        for (Inbox* phone : m_phones)
        {
            counts.push_back(static_cast<double>(std::exchange(phone->arrivals, {}).size()));
        }
        return counts;
    }

    void OnDrop(const DatagramRecord& record)
    {
        ++m_losses[record.cause];
    }

    Ptr<FastLteNetwork> m_network = CreateObject<FastLteNetwork>();
    Inbox* m_server = nullptr;
    std::vector<Inbox*> m_phones;
    std::map<std::string, int> m_losses;
};

TEST_F(CellScheduling, ProportionalFairGivesFullQueuesEqualTime)
{
    Start("ns3::mcptt::ProportionalFair[Window=50ms]", {100, 2000});
    const double farAlone = Flood({1}, 2000)[1];
    ASSERT_LT(farAlone, 2000 / 2);
    const std::vector<double> shared = Flood({0, 1}, 2000);
    // The far user's retransmissions, at most one slot in ten of its own, are taken from both.
    EXPECT_NEAR(shared[0], 2000 / 2.0, 2000 / 2.0 * 0.06);
    EXPECT_NEAR(shared[1], farAlone / 2, farAlone / 2 * 0.06);
}

TEST_F(CellScheduling, TheDefaultGivesThemEqualBytes)
{
    m_network->SetAttribute("DelayBudget", StringValue("10s"));
    Start("ns3::mcptt::FirstComeFirstServed", {100, 2000});
    const std::vector<double> shared = Flood({0, 1}, 500);
    EXPECT_GT(shared[1], 20);
    EXPECT_NEAR(shared[0], shared[1], 3);
}

TEST_F(CellScheduling, ProportionalFairLosesWhatWaitsInAnOutageAndThenGoesOn)
{
    m_network->AddCellOutage(1, MilliSeconds(100), MilliSeconds(300));
    Start("ns3::mcptt::ProportionalFair", {100, 100});
    Flood({0, 1}, 200);
    EXPECT_THAT(Flood({0, 1}, 100), testing::Each(0));
    EXPECT_GE(m_losses["cell outage"], 2 * 199);
    EXPECT_THAT(Flood({0, 1}, 100), testing::Each(testing::DoubleNear(50, 3)));
}

TEST_F(CellScheduling, APolicyOfOnesOwnOrdersABearerButNotTheBearers)
{
    Start([](const WaitingPacket& packet) { return packet.user; }, 3);
    const Inbox& sip = OpenSip(m_transports.users[0]);
    for (const Inbox* phone : m_phones)
    {
        m_server->Send(*phone, WHOLE_SLOT);
    }
    OpenSip(m_transports.functions[0]).Send(sip, WHOLE_SLOT);
    RunFor(MilliSeconds(20));
    EXPECT_EQ(sip.arrivals.at(0).delay, MilliSeconds(3));
    for (size_t user = 0; user < 3; ++user)
    {
        EXPECT_EQ(m_phones[user]->arrivals.at(0).delay, MilliSeconds(6 - user));
    }
}

TEST_F(CellScheduling, APolicyIsToldEachPacketAndCannotReorderOneUser)
{
    std::vector<WaitingPacket> seen;
    Start([&seen](const WaitingPacket& packet) { return seen.emplace_back(packet).bytes; }, 1);
    m_server->Send(*m_phones[0], 100);
    m_server->Send(*m_phones[0], 500);
    RunFor(MilliSeconds(20));
    EXPECT_EQ(seen.at(0).bytes, 100 + 28 + 2);
    EXPECT_EQ(seen.at(0).slotBytes, 549);
    EXPECT_EQ(seen.at(0).deadline, MilliSeconds(1 + 65));
    ASSERT_EQ(m_phones[0]->arrivals.size(), 2);
    EXPECT_EQ(m_phones[0]->arrivals[0].datagram->bytes.size(), 100);
}

TEST_F(CellScheduling, TheLossesOfAStarvedUserAreReportedInTime)
{
    Start([](const WaitingPacket& packet) { return packet.user; }, 2);
    EXPECT_EQ(Flood({0, 1}, 200)[0], 0);
    EXPECT_NEAR(m_losses["delay budget"], 200 - 66, 1);
}

TEST_F(CellScheduling, ARankThatIsNoNumberNamesThePolicy)
{
    Start([](const WaitingPacket&) { return NAN; }, 1);
    EXPECT_THAT([this] { Flood({0}, 5); }, ThrowsWith<RunError>("ScriptedScheduling"));
}

} // namespace

} // namespace ns3::mcptt
