// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-off-network-group-test.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/rng-seed-manager.h"

#include <random>

namespace ns3::mcptt
{
namespace
{

using testing::ElementsAre;
using Type = MonpType;

using OffNetworkBroadcast = OffNetworkGroupTest;
using OffNetworkAlert = OffNetworkGroupTest;

constexpr GroupCallOptions BROADCAST{Priority::NORMAL, false, true};

void
Broadcast(Testbed& bed, double at, const std::string& user, double hold)
{
    bed.Do(at, user, [](Client& client) { client.PressPtt("ops", BROADCAST); });
    bed.Do(at + hold, user, [](Client& client) { client.ReleasePtt(); });
}

void
Alert(Client& client)
{
    client.SendAlert("ops");
}

void
CancelAlert(Client& client)
{
    client.CancelAlert("ops");
}

void
Place(Testbed& bed, const std::string& user, double x)
{
    const Ptr<Node> node = bed.mcptt.GetClient(user)->GetNode();
    if (!node->GetObject<MobilityModel>())
    {
        node->AggregateObject(CreateObject<ConstantPositionMobilityModel>());
    }
    node->GetObject<MobilityModel>()->SetPosition({x, 0, 0});
}

/// Each hangs up the group call and a broadcast of every member.
void
EndEverything(Testbed& bed, double at)
{
    bed.Do(at, "crew", CancelAlert);
    for (size_t call = 0; call <= bed.mcptt.GetUserNames("crew").size(); ++call)
    {
        bed.HangUp(at, "crew");
    }
}

TEST_F(OffNetworkBroadcast, Clause10_3_2_4_1_ItStartsAtOnceIsRepeatedAndEndsWithTheBurst)
{
    Broadcast(*this, 1, "crew-1", 7);
    EXPECT_EQ(InCallAt(7), 3U);
    EXPECT_EQ(InCallAt(8.5), 0U);
    EXPECT_THAT(Leftovers(), testing::IsEmpty());
    EXPECT_THAT(TimesMs(Type::GROUP_CALL_BROADCAST), ElementsAre(1000, 4000, 7000));
    EXPECT_EQ(All(Type::GROUP_CALL_BROADCAST_END).size(), 1U);
    EXPECT_THAT(Query("SELECT access_ms FROM floor_requests"), ElementsAre("0.0"));
    EXPECT_THAT(Query("SELECT frames_due - frames_played FROM receptions"), ElementsAre("0", "0"));
}

TEST_F(OffNetworkBroadcast, Clause10_3_2_4_3_UsersAcceptRejectAndLeave)
{
    SetAnswering("crew-2", Answering::MANUAL, 1);
    SetAnswering("crew-3", Answering::DECLINE, 1);
    Broadcast(*this, 1, "crew-1", 7);
    HangUp(5, "crew-2");
    RunUntil(10);
    EXPECT_EQ(States("crew-2", "broadcast"), "B3 B2 B4 B1");
    EXPECT_THAT(Clauses("crew-3", "broadcast"),
                ElementsAre("10.3.2.4.2", "10.3.2.4.4", "10.3.2.4.10", "10.3.2.4.8"));
    EXPECT_THAT(Hearings(), ElementsAre("crew-1|crew-2|1"));
}

TEST_F(OffNetworkBroadcast, Clause10_3_2_4_5_RingingEndsWithTheBroadcastOrTfb3)
{
    SetAnswering("crew-2", Answering::NEVER);
    Broadcast(*this, 1, "crew-1", 1);
    Do(5, "crew-1", [](Client& client) { client.CallGroup("ops", BROADCAST); });
    HangUp(40, "crew-1");
    RunUntil(41);
    EXPECT_EQ(States("crew-2", "broadcast"), "B3 B1 B3 B4 B1");
}

TEST_F(OffNetworkBroadcast, Clause10_3_2_4_11_Tfb1EndsItAlsoWhereTheEndIsLost)
{
    SetTimer("TFB1", 10);
    Do(1, "crew-1", [](Client& client) { client.CallGroup("ops", BROADCAST); });
    HangUp(2, "crew-3");
    Silence(10.5, 12);
    EXPECT_EQ(InCallAt(19.9), 1U);
    EXPECT_EQ(InCallAt(20.1), 0U);
    EXPECT_THAT(TimesMs(Type::GROUP_CALL_BROADCAST_END), ElementsAre(11000));
    EXPECT_THAT(Leftovers(), testing::IsEmpty());
}

TEST_F(OffNetworkBroadcast, AReceiveOnlyMemberCannotStartOne)
{
    Ops().receiveOnly = {"crew-1"};
    Broadcast(*this, 1, "crew-1", 1);
    EXPECT_EQ(InCallAt(3), 0U);
    EXPECT_THAT(Query("SELECT outcome FROM calls"), ElementsAre("not-allowed"));
}

TEST_F(OffNetworkBroadcast, ItRunsBesideTheGroupCallAndAnotherBroadcast)
{
    Press(1, "crew-1", 5);
    Broadcast(*this, 2, "crew-2", 2);
    Broadcast(*this, 3, "crew-3", 2);
    EXPECT_EQ(InCallAt(8), 3U);
    EXPECT_THAT(Query("SELECT count(*), min(frames_played) > 90 FROM receptions WHERE listener = "
                      "'crew-1' OR talker = 'crew-1'"),
                ElementsAre("4|1"));
}

TEST_F(OffNetworkAlert, Clause12_2_3_1_ItIsRepeatedUntilCancelledAndAcknowledgedOnce)
{
    Do(1, "crew-1", Alert);
    Do(12, "crew-1", CancelAlert);
    RunUntil(0.5);
    Place(*this, "crew-1", 100);
    RunUntil(13);
    ASSERT_THAT(TimesMs(Type::GROUP_EMERGENCY_ALERT), ElementsAre(1000, 6000, 11000));
    EXPECT_THAT(All(Type::GROUP_EMERGENCY_ALERT)[0].message.userLocation,
                testing::HasSubstr("longitude"));
    EXPECT_THAT(TimesMs(Type::GROUP_EMERGENCY_ALERT_ACK), ElementsAre(1001, 1001));
    EXPECT_THAT(TimesMs(Type::GROUP_EMERGENCY_ALERT_CANCEL_ACK), ElementsAre(12001, 12001));
    EXPECT_THAT(Leftovers(), testing::IsEmpty());
}

TEST_F(OffNetworkAlert, Clause12_2_3_7_Tfe1EndsAnAlertWhoseCancelIsLost)
{
    Do(1, "crew-1", Alert);
    Silence(2, 3);
    Do(2, "crew-1", CancelAlert);
    RunUntil(30.9);
    EXPECT_EQ(Leftovers().size(), 2U);
    RunUntil(31.1);
    EXPECT_THAT(Leftovers(), testing::IsEmpty());
}

TEST_F(OffNetworkAlert, Clause12_2_3_5_AlertAndCancelNeedTheirRights)
{
    Profile("crew-1").allowAlert = false;
    Profile("crew-2").allowCancelAlert = false;
    Do(1, "crew", Alert);
    Do(2, "crew-2", CancelAlert);
    RunUntil(3);
    EXPECT_FALSE(mcptt.GetClient("crew-1")->IsInEmergency());
    EXPECT_TRUE(mcptt.GetClient("crew-2")->IsInEmergency());
}

TEST_F(OffNetworkAlert, Clause10_2_3_4_2_AUserWithAnAlertMakesEmergencyCalls)
{
    Profile("crew-1").allowEmergencyGroupCall = false;
    Do(1, "crew-1", Alert);
    Press(2, "crew-1", 1);
    CallGroup(4, "crew-2", Priority::EMERGENCY, true);
    EXPECT_EQ(TypesAt(5), "EEE");
    EXPECT_THAT(TimesMs(Type::GROUP_EMERGENCY_ALERT), ElementsAre(1000, 4000));
}

TEST_F(OffNetworkAlert, Clause10_2_3_4_2_AnAlertStandsInForTheRightToAnEmergencyCall)
{
    Profile("crew-1").allowEmergencyGroupCall = false;
    Do(1, "crew-1", Alert);
    CallGroup(2, "crew-1", Priority::EMERGENCY, false);
    EXPECT_EQ(TypesAt(3), "EEE");
}

TEST(OffNetworkGroupFaults, NoSingleLossKeepsAMemberOutOrLeavesAnythingBehind)
{
    const size_t messages = DropEachMessageInTurn(3, [](Testbed& bed) {
        MakeOffNetwork(bed);
        bed.Ops().offNetworkConfirmMode = true;
        bed.Press(1, "crew-1", 0.5);
        bed.Upgrade(16, "crew-2", Priority::EMERGENCY, true);
        bed.Downgrade(18, "crew-2", true);
        Broadcast(bed, 20, "crew-3", 0.2);
        bed.Do(40, "crew", [](Client& client) {
            EXPECT_TRUE(client.IsInCall());
            EXPECT_EQ(client.GetGroupPriority("ops"), Priority::NORMAL);
        });
        EndEverything(bed, 41);
    });
    EXPECT_GT(messages, 20U);
}

void
ActAtRandom(Testbed& bed, std::mt19937& random, double at)
{
    const std::string user = "crew-" + std::to_string(1 + random() % 5);
    const auto priority = static_cast<Priority>(random() % 3);
    const double place = 1000.0 * static_cast<double>(random() % 3);
    switch (random() % 9)
    {
    case 0:
        return bed.Press(at, user, 0.3);
    case 1:
        return bed.CallGroup(at, user, priority, random() % 4 == 0);
    case 2:
        return bed.Upgrade(at, user, priority);
    case 3:
    case 4:
        return bed.Downgrade(at, user, true);
    case 5:
        return bed.HangUp(at, user);
    case 6:
        return Broadcast(bed, at, user, 0.2);
    default:
        return bed.Do(at, user, [&bed, user, place](Client&) { Place(bed, user, place); });
    }
}

TEST(OffNetworkGroupFaults, AfterLossAndPartitionsAllAreInOneCallOfOneType)
{
    ForEachRun(150, 5, [](Testbed& bed) {
        const auto sidelink = MakeOffNetwork(bed);
        sidelink->SetAttribute("Range", DoubleValue(1500));
        sidelink->SetAttribute("Loss", DoubleValue(0.2));
        bed.SetAnswering("crew-5", Answering::MANUAL, 1);
        bed.SetTimer("TFG14", 20);
        bed.SetTimer("TFG13", 1000);
        auto announced = std::make_shared<std::set<CallId>>();
        bed.SetFilter([announced](const DatagramRecord& record) {
            if (record.datagram.labels.name == "GROUP CALL ANNOUNCEMENT")
            {
                announced->insert(record.datagram.labels.call);
            }
            return false;
        });
        const auto gather = [&bed](Client& client) { Place(bed, client.GetName(), 0); };
        bed.Do(0.5, "crew", gather);
        std::mt19937 random(RngSeedManager::GetRun());
        for (uint32_t ms = 1000; ms < 60000; ms += random() % (random() % 2 ? 200 : 3000))
        {
            ActAtRandom(bed, random, ms / 1000.0);
        }
        bed.Do(62, "crew", gather);
        bed.CallGroup(62, "crew");
        bed.RunUntil(62);
        sidelink->SetAttribute("Loss", DoubleValue(0));
        bed.RunUntil(130);
        announced->clear();
        bed.RunUntil(160);
        EXPECT_EQ(announced->size(), 1U);
        EXPECT_EQ(bed.UsersInCall().size(), 5U);
        std::set<Priority> types;
        for (const std::string& user : bed.mcptt.GetUserNames("crew"))
        {
            types.insert(bed.mcptt.GetClient(user)->GetGroupPriority("ops"));
        }
        EXPECT_EQ(types.size(), 1U);
        for (int round = 0; round < 4; ++round) // Also the broadcasts whose ends were lost
        {
            EndEverything(bed, 161);
        }
    });
}

} // namespace
} // namespace ns3::mcptt
