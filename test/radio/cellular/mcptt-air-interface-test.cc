// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-network-test.h"

#include "ns3/mcptt-cellular-radio.h"

namespace ns3::mcptt
{

namespace
{

constexpr uint32_t BLOCKS = 273;
constexpr uint32_t BYTES_PER_BLOCK = 10;
/// IP, UDP and PDCP, and this air interface's RLC and MAC.
constexpr uint32_t OVERHEAD = 28 + 2 + 5;

/// Nothing like LTE: slots of 0.5 ms in the TDD pattern DDDDU, and one rate. Every block is decoded
/// at a given transmission.
class TddAir : public AirInterface
{
  public:
    explicit TddAir(uint32_t transmissions)
        : AirInterface(Describe()),
          m_transmissions(transmissions)
    {
    }

    double GetErrorRate(double /* headroom */, uint32_t transmissions) const override
    {
        return transmissions < m_transmissions ? 1 : 0;
    }

    uint32_t GetControlCost(double /* sinr */) const override
    {
        return 3;
    }

  private:
    static Carrier Describe()
    {
        BlockSizes sizes{BLOCKS + 1, {}, {1}};
        for (uint32_t blocks = 0; blocks <= BLOCKS; ++blocks)
        {
            sizes.bytes.push_back(blocks * BYTES_PER_BLOCK);
        }
        Carrier carrier{};
        carrier.slot = MicroSeconds(500);
        carrier.pattern.assign(4, {{true, false}, false});
        carrier.pattern.push_back({{false, true}, false});
        carrier.frequency = 700e6;
        carrier.blocks = BLOCKS;
        carrier.blockWidth = 360e3;
        // Decoding takes one slot down and three up. HARQ tries twice, at least two slots apart.
        carrier.channels = {{{sizes, 1, 1, 1, 2, 2}, {sizes, 1, 1, 3, 2, 2}}};
        carrier.headerBytes = 5;
        carrier.controlElements = 6;
        carrier.uplinkTarget = -90;
        carrier.leastUplinkBlocks = 1;
        carrier.reportTime = 2;
        return carrier;
    }

    uint32_t m_transmissions;
};

class AnotherAirInterface : public NetworkTest
{
  protected:
    AnotherAirInterface()
    {
        m_features.delayBudget = MilliSeconds(65);
    }

    void Start(uint32_t users, uint32_t transmissions = 1)
    {
        std::vector<Ptr<MobilityModel>> places;
        while (places.size() < users)
        {
            places.push_back(AddUser()->GetObject<MobilityModel>());
        }
        const CellularSettings settings{BLOCKS, 30, 1.5, 15, 46, 23, 5, 9, {}, {}, {}, true, {}};
        m_radio = Create<CellularRadio>(std::make_unique<TddAir>(transmissions),
                                        CreateObject<FirstComeFirstServed>(),
                                        CellLayout(1, 500),
                                        settings,
                                        m_features,
                                        places,
                                        1);
        m_server = &OpenMedia(m_radio->CreateTransport(std::nullopt));
        for (uint32_t user = 0; user < users; ++user)
        {
            m_phones.push_back(&OpenMedia(m_radio->CreateTransport(user)));
        }
    }

    /// Sends a packet in each of the pattern's five slots, and returns their delays in slots.
    static std::vector<int64_t> Probe(const Inbox& from, const Inbox& to)
    {
        for (int slot = 0; slot < 5; ++slot)
        {
            from.Send(to, 45);
            RunFor(MicroSeconds(21 * 500));
        }
        std::vector<int64_t> delays;
        for (const Inbox::Arrival& arrival : to.arrivals)
        {
            delays.push_back(arrival.delay.GetMicroSeconds() / 500);
        }
        return delays;
    }

    CellularFeatures m_features{};
    Ptr<CellularRadio> m_radio;
    Inbox* m_server = nullptr;
    std::vector<Inbox*> m_phones;
};

using testing::ElementsAre;

TEST_F(AnotherAirInterface, APacketWaitsForASlotOfItsDirection)
{
    Start(1);
    // The next slot and one to decode, but slot 4 is the uplink's.
    EXPECT_THAT(Probe(*m_server, *m_phones[0]), ElementsAre(2, 2, 2, 3, 2));
    // The next slot and two for the report, then the first of slots 4 and 9, and three to decode.
    EXPECT_THAT(Probe(*m_phones[0], *m_server), ElementsAre(7, 6, 10, 9, 8));
}

TEST_F(AnotherAirInterface, SoDoesARetransmission)
{
    Start(1, 2);
    // The transmissions are in the slots 1 and 3, 2 and 5, 3 and 5, 5 and 7, and 5 and 7.
    EXPECT_THAT(Probe(*m_server, *m_phones[0]), ElementsAre(4, 5, 4, 5, 4));
    EXPECT_THAT(Probe(*m_phones[0], *m_server), ElementsAre(12, 11, 15, 14, 13));
}

TEST_F(AnotherAirInterface, HarqGivesUpAtItsLimit)
{
    Start(1, 3);
    EXPECT_THAT(Probe(*m_server, *m_phones[0]), ElementsAre());
}

TEST_F(AnotherAirInterface, AFullDownlinkCarriesItsBlocksInFourSlotsOfFive)
{
    Start(1);
    constexpr uint32_t HALF_A_SLOT = BLOCKS * BYTES_PER_BLOCK / 2;
    for (int packet = 0; packet < 200; ++packet)
    {
        m_server->Send(*m_phones[0], HALF_A_SLOT - OVERHEAD);
    }
    RunFor(MicroSeconds(51 * 500 + 1)); // Slots 1 to 50 are decoded, and slot 51 is sent.
    EXPECT_EQ(m_phones[0]->arrivals.size(), 2 * 40);
    m_radio->TakeLoad(0, Simulator::Now());
    RunFor(MilliSeconds(5));
    EXPECT_DOUBLE_EQ(m_radio->TakeLoad(0, MilliSeconds(10)).downlinkShare, 0.5);
}

TEST_F(AnotherAirInterface, GrantsCostWhatItSays)
{
    m_features.controlChannelLimit = true;
    Start(5);
    for (const Inbox* phone : m_phones)
    {
        m_server->Send(*phone, 45);
    }
    RunFor(MilliSeconds(10));
    for (size_t user = 0; user < m_phones.size(); ++user)
    {
        EXPECT_EQ(m_phones[user]->arrivals.at(0).delay, MicroSeconds(500 * (2 + user / 2)));
    }
}

} // namespace

} // namespace ns3::mcptt
