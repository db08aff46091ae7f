// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-call-test.h"

#include "ns3/mcptt-cell-layout.h"
#include "ns3/mcptt-fast-lte-network.h"
#include "ns3/mcptt-mbms-policy.h"
#include "ns3/mcptt-mbms-usage.h"
#include "ns3/mcptt-participating-function.h"

#include "ns3/boolean.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3::mcptt
{
namespace
{

using ::testing::ElementsAre;
using ::testing::IsEmpty;

const Placement NEAR{Vector(100, 0, 0), 50};
const Placement FAR{Vector(950, 0, 0)};

/// Two cells, of which the first broadcasts. In it are the four users "near", the group "team".
void
AddMbms(Testbed& bed, const std::vector<std::pair<std::string, Placement>>& others = {})
{
    const auto network = CreateObject<FastLteNetwork>();
    network->SetSites({{{0, 0, 0}, 1}, {{1000, 0, 0}, 1}});
    network->SetAttribute("Mbms", BooleanValue(true));
    network->SetAttribute("MbmsCells", UintegerValue(1));
    network->SetAttribute("LoadInterval", TimeValue(Seconds(100)));
    bed.mcptt.SetNetwork(network);
    bed.mcptt.AddUsers("near", 4, NEAR);
    std::vector<std::string> members{"near"};
    for (const auto& [name, placement] : others)
    {
        bed.mcptt.AddUser(name, placement);
        members.push_back(name);
    }
    bed.mcptt.AddGroup("team", members);
}

class MbmsCall : public CallTest
{
  protected:
    MbmsCall()
        : CallTest(1)
    {
    }

    /// Runs, and counts the voice packets of that time by "user unicast" and "user broadcast".
    std::map<std::string, int> CountVoice(double from, double until)
    {
        RunUntil(from);
        auto counts = std::make_shared<std::map<std::string, int>>();
        for (const NamedTransport& named : mcptt.GetTransports())
        {
            if (named.name.find(':') == std::string::npos)
            {
                named.transport->TraceConnectWithoutContext(
                    "Rx",
                    MakeBoundCallback(&Count, counts, named.name));
            }
        }
        RunUntil(until);
        return *counts;
    }

    static void Count(std::shared_ptr<std::map<std::string, int>> counts,
                      std::string user,
                      const DatagramRecord& record)
    {
        if (record.datagram.labels.protocol == Protocol::RTP)
        {
            ++(*counts)[user + (IsMulticast(record.to.address) ? " broadcast" : " unicast")];
        }
    }

    /// Of the bursts from this time on, the receptions with a frame missing, late or twice.
    Rows Flawed(double from)
    {
        return Query(
            "SELECT time_s, listener, frames_sent, frames_played, frames_late FROM receptions "
            "WHERE (frames_played != frames_sent OR frames_late > 0) AND time_s > " +
            std::to_string(EPOCH + from));
    }

    Rows Broadcasts(const std::string& name)
    {
        return Query("SELECT entity, count(*) FROM messages WHERE event = 'tx' AND peer LIKE "
                     "'232.%' AND name = '" +
                     name + "' GROUP BY 1 ORDER BY 1");
    }

    void Converse()
    {
        Press(1, "near-1", 2, "team");
        Press(5, "near-2", 2, "team");
    }

    void Choose(const std::string& policy)
    {
        mcptt.GetParticipatingFunction()->SetAttribute("MbmsPolicy", StringValue(policy));
    }

    /// A group of two starts to talk just before the team, and there is only one subchannel.
    void CompeteForOneSubchannel()
    {
        AddMbms(*this);
        mcptt.AddUsers("duo", 2, NEAR);
        mcptt.AddGroup("pair", {"duo"});
        mcptt.GetParticipatingFunction()->SetAttribute("MbmsSubchannels", UintegerValue(1));
        Press(0, "duo-1", 0.3, "pair");
        Press(0.7, "duo-2", 7, "pair");
        Converse();
    }
};

MCPTT_FOR_ALL_SESSIONS(MbmsCall);

TEST_P(MbmsCall, ListenersShareOneCopyAndOthersGetTheirOwn)
{
    AddMbms(*this, {{"far", FAR}});
    Converse();
    const std::map<std::string, int> expected{{"far unicast", 100},
                                              {"near-1 broadcast", 100},
                                              {"near-2 broadcast", 100},
                                              {"near-3 broadcast", 100},
                                              {"near-4 broadcast", 100}};
    EXPECT_EQ(CountVoice(4, 8), expected);
    EXPECT_THAT(Flawed(4), IsEmpty());
    EXPECT_THAT(Broadcasts("Floor Taken"), ElementsAre("pf:main|1"));
    EXPECT_THAT(Query("SELECT count(*), sum(frames_late) FROM receptions"), ElementsAre("8|0"));
    // A frame waits for the next scheduling period, at most 40 ms, and then for its subframe.
    EXPECT_THAT(Query("SELECT n.transit_ms - f.transit_ms BETWEEN -5 AND 45 FROM receptions n JOIN "
                      "receptions f USING (burst_id) WHERE n.listener = 'near-3' AND f.listener = "
                      "'far' AND n.talker = 'near-2'"),
                ElementsAre("1"));
}

TEST_P(MbmsCall, Clause1033ATalkerDoesNotPlayItsOwnVoice)
{
    AddMbms(*this);
    Converse();
    RunUntil(4);
    int played = 0;
    mcptt.GetClient("near-2")->TraceConnectWithoutContext(
        "Reception",
        MakeBoundCallback(
            +[](int* sum, const ReceptionRecord& record) {
                *sum += static_cast<int>(record.framesPlayed);
            },
            &played));
    RunUntil(15);
    EXPECT_EQ(played, 0);
}

TEST_P(MbmsCall, Clause1433DriversSwitchInMidBurstWithoutLosingOrRepeatingVoice)
{
    AddMbms(*this,
            {{"leaver", {Vector(-800, 0, 0), 0, 10, Vector(950, 0, 0)}},
             {"comer", {Vector(1950, 0, 0), 0, 10, Vector(50, 0, 0)}}});
    SetTimer("T2", 100);
    Press(1, "near-1", 1, "team");
    Press(3, "near-2", 80, "team");
    auto voice = CountVoice(3, 85);
    for (const std::string user : {"leaver", "comer"})
    {
        EXPECT_GT(voice[user + " unicast"], 200) << user;
        EXPECT_GT(voice[user + " broadcast"], 200) << user;
    }
    EXPECT_THAT(UsersInCall(), testing::SizeIs(6));
    // At the edge up to 1 % of the broadcast is lost, and so is some voice in a handover.
    EXPECT_THAT(
        Query("SELECT listener, frames_played BETWEEN 3985 AND 4000, frames_late < 3 FROM "
              "receptions WHERE talker = 'near-2' AND listener NOT LIKE 'near%' ORDER BY 1"),
        ElementsAre("comer|1|1", "leaver|1|1"));
}

TEST_P(MbmsCall, ALateJoinerHearsAtOnceAndMovesToTheBroadcast)
{
    AddMbms(*this);
    Press(1, "near-1", 10, "team");
    HangUp(3, "near-4");
    CallGroup(5, "near-4", "team");
    auto voice = CountVoice(5, 12);
    EXPECT_THAT(voice["near-4 unicast"], testing::AllOf(testing::Gt(0), testing::Lt(35))); // T16
    EXPECT_GT(voice["near-4 broadcast"], 265);
    EXPECT_THAT(
        Query("SELECT sum(frames_late), max(frames_due - frames_played) < 12 FROM receptions"),
        ElementsAre("0|1"));
}

TEST_P(MbmsCall, AfterSilenceTheFirstWordsFollowANewMap)
{
    AddMbms(*this);
    SetTimer("T7", 100);
    SetTimer("T15", 1);
    Converse();
    RunUntil(12);
    EXPECT_THAT(Flawed(4), IsEmpty());
    EXPECT_THAT(Broadcasts("Unmap Group To Bearer"), ElementsAre("pf:main|8"));
}

TEST_F(MbmsCall, ABurstThatCrossesTheUnmapLosesNothing)
{
    AddMbms(*this);
    SetTimer("T7", 100);
    SetTimer("T15", 1);
    Press(1, "near-1", 1, "team");
    for (int step = 0; step < 12; ++step) // Each pause is 15 ms longer than the last
    {
        Press(2.95 + step * (1.95 + 0.0075 * (step + 1)), "near-2", 1, "team");
    }
    RunUntil(30);
    EXPECT_THAT(Flawed(2), IsEmpty());
}

TEST_F(MbmsCall, FaultsDropTheControlMessagesByName)
{
    AddMbms(*this);
    mcptt.AddDrop({"Map Group To Bearer", PF, "near-3"});
    mcptt.AddDrop({"Unmap Group To Bearer"});
    Converse();
    auto voice = CountVoice(4, 8);
    EXPECT_EQ(voice["near-3 unicast"], 100);
    EXPECT_EQ(voice["near-4 unicast"], 0);
    EXPECT_THAT(Flawed(4), IsEmpty());
}

TEST_F(MbmsCall, BelowTheThresholdNothingIsMapped)
{
    AddMbms(*this, {{"far", FAR}});
    mcptt.GetParticipatingFunction()->SetAttribute("MbmsThreshold", UintegerValue(5));
    Converse();
    RunUntil(8);
    EXPECT_THAT(Broadcasts("Map Group To Bearer"), IsEmpty());
}

TEST_F(MbmsCall, ByDefaultTheFirstCallTakesTheLastSubchannel)
{
    CompeteForOneSubchannel();
    auto voice = CountVoice(4, 8);
    EXPECT_EQ(voice["near-3 unicast"], 100);
    EXPECT_EQ(voice["duo-1 unicast"], 0);
}

TEST_P(MbmsCall, LargeGroupMbmsKeepsTheSubchannelForTheLargerGroup)
{
    Choose("ns3::mcptt::LargeGroupMbms[Listeners=4]");
    CompeteForOneSubchannel();
    auto voice = CountVoice(4, 8);
    EXPECT_EQ(voice["near-3 broadcast"], 100);
    EXPECT_EQ(voice["near-3 unicast"], 0);
    EXPECT_EQ(voice["duo-1 broadcast"], 0);
    EXPECT_THAT(Flawed(4), IsEmpty());
}

TEST_P(MbmsCall, LargeGroupMbmsReturnsToUnicastInMidBurstWithoutLosingVoice)
{
    Choose("ns3::mcptt::LargeGroupMbms[Listeners=4|Hysteresis=1]");
    AddMbms(*this);
    Press(1, "near-1", 1, "team");
    Press(3, "near-2", 6, "team");
    HangUp(5, "near-4");
    HangUp(7, "near-1");
    EXPECT_EQ(CountVoice(5.5, 7)["near-3 unicast"], 0);
    auto voice = CountVoice(7.5, 8.5);
    EXPECT_NEAR(voice["near-3 unicast"], 50, 1);
    EXPECT_EQ(voice["near-3 broadcast"], 0);
    RunUntil(11);
    EXPECT_THAT(Query("SELECT frames_sent, frames_played, frames_late FROM receptions WHERE talker "
                      "= 'near-2' AND listener = 'near-3'"),
                ElementsAre("300|300|0"));
}

TEST_F(MbmsCall, LargeGroupMbmsBroadcastsAgainAfterAnOutageOfTheFunction)
{
    Choose("ns3::mcptt::LargeGroupMbms[Listeners=4]");
    AddMbms(*this);
    Converse();
    Cut(6, 50, PF);
    Press(120, "near-1", 2, "team");
    Press(124, "near-2", 2, "team");
    auto voice = CountVoice(123.5, 127);
    EXPECT_EQ(voice["near-3 broadcast"], 100);
    EXPECT_EQ(voice["near-3 unicast"], 0);
    EXPECT_THAT(Flawed(123), IsEmpty());
}

/// Broadcasts every call, until 4 s.
struct EarlyMbms : MbmsPolicy
{
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("test::EarlyMbms").SetParent<MbmsPolicy>().AddConstructor<EarlyMbms>();
        return tid;
    }

    bool Broadcasts(const MbmsSituation& /* call */) override
    {
        return Simulator::Now() < Seconds(Testbed::EPOCH + 4);
    }
};

TEST_P(MbmsCall, AUsersPolicyEndsABroadcastAtTheNextBurstWithoutLosingVoice)
{
    Choose(EarlyMbms::GetTypeId().GetName());
    AddMbms(*this);
    Converse();
    EXPECT_GT(CountVoice(2, 4)["near-3 broadcast"], 40);
    auto voice = CountVoice(4, 8);
    EXPECT_EQ(voice["near-3 unicast"], 100);
    EXPECT_EQ(voice["near-3 broadcast"], 0);
    EXPECT_THAT(Flawed(4), IsEmpty());
}

TEST_F(MbmsCall, APolicyWithoutListenersIsRefused)
{
    EXPECT_THROW(Choose("ns3::mcptt::LargeGroupMbms[Listeners=0]"), InputError);
}

TEST_F(MbmsCall, ADualFloorGroupStaysOnUnicast)
{
    AddMbms(*this);
    mcptt.GetGroup("team").dualFloor = true;
    Converse();
    RunUntil(8);
    EXPECT_THAT(Broadcasts("Map Group To Bearer"), IsEmpty());
}

TEST_P(MbmsCall, EachParticipatingFunctionHasItsOwnSubchannel)
{
    AddMbms(*this, {{"guest", NEAR}, {"visitor", NEAR}});
    mcptt.AddSystem("other");
    Profile("guest").home = Profile("visitor").home = "other";
    Converse();
    auto voice = CountVoice(4, 8);
    EXPECT_EQ(voice["guest broadcast"], 100);
    EXPECT_EQ(voice["guest unicast"], 0);
    EXPECT_THAT(Flawed(4), IsEmpty());
    EXPECT_THAT(Broadcasts("Floor Taken"), ElementsAre("pf:main|1", "pf:other|1"));
}

TEST_P(MbmsCall, EachConstituentOfATemporaryGroupHasItsOwnSubchannel)
{
    AddMbms(*this);
    mcptt.AddUsers("extra", 3, NEAR);
    mcptt.AddGroup("patrol", {"extra"});
    mcptt.AddTemporaryGroup("joint", {"team", "patrol"});
    Converse();
    auto voice = CountVoice(4, 8);
    EXPECT_EQ(voice["extra-1 broadcast"], 100);
    EXPECT_EQ(voice["near-3 broadcast"], 100);
    EXPECT_EQ(voice["extra-1 unicast"] + voice["near-3 unicast"], 0);
    EXPECT_THAT(Flawed(4), IsEmpty());
}

TEST_P(MbmsCall, AQueuedTalkerGetsItsTurn)
{
    AddMbms(*this);
    mcptt.GetGroup("team").queueing = true;
    Converse();
    Press(5.02, "near-3", 4, "team");
    RunUntil(12);
    EXPECT_THAT(Query("SELECT outcome FROM floor_requests ORDER BY time_s"),
                ElementsAre("granted", "granted", "queued-granted"));
}

TEST_F(MbmsCall, Clause142AnnouncementsAndReportsAreRepeatedUntilTheyArrive)
{
    AddMbms(*this);
    mcptt.AddDrop({"MESSAGE", PF, "near-3", {}, Seconds(0), Seconds(40)});
    mcptt.AddDrop({"MESSAGE", "near-4", PF, {}, Seconds(0), Seconds(40)});
    Converse();
    auto voice = CountVoice(4, 8);
    EXPECT_EQ(voice["near-3 unicast"] + voice["near-4 unicast"], 0);
    EXPECT_THAT(Flawed(4), IsEmpty());
}

TEST_F(MbmsCall, Clause1424FaultyReportsAreRefused)
{
    AddMbms(*this);
    Converse();
    RunUntil(4);
    const SipMessage report = First("near-3", PF, "MESSAGE");
    const MbmsListeningStatus status = ListeningStatusOf(report).value();
    const auto probe = [&](const std::function<void(SipMessage&)>& addBody) {
        return Probe("near-3", PF, report, [&](SipMessage& message, McpttInfo&) {
            message.GetBodies().erase(message.GetBodies().begin());
            addBody(message);
        });
    };
    EXPECT_EQ(probe([&](SipMessage& m) { AddListeningStatus(m, status); }), "200|");
    EXPECT_EQ(probe([&](SipMessage& m) {
                  AddListeningStatus(m, {true, "sip:x;gr=gone", status.tmgi});
              }),
              "404|");
    // What it says of the general purpose subchannel holds without the session (clause 14.2.3).
    EXPECT_EQ(probe([&](SipMessage& m) {
                  AddListeningStatus(m, {true, "sip:x;gr=gone", status.tmgi, true});
              }),
              "200|");
    EXPECT_EQ(probe([&](SipMessage& m) { AddListeningStatus(m, {true, "", "other"}); }), "404|");
    EXPECT_EQ(probe([&](SipMessage& m) { AddAnnouncement(m, {status.tmgi, {}}, 1); }), "403|");
    EXPECT_EQ(probe([&](SipMessage& m) { m.AddBody(MBMS_USAGE_TYPE, "<"); }), "400|");
    EXPECT_EQ(Probe("near-3",
                    PF,
                    report,
                    [](SipMessage&, McpttInfo& info) { info.requestUri = UserId("near-1"); }),
              "403|");
}

TEST_F(MbmsCall, Clause1432ACancelledAnnouncementReturnsTheClientToUnicast)
{
    AddMbms(*this);
    Converse();
    RunUntil(3.5);
    SipMessage cancellation = First("near-3", PF, "MESSAGE");
    const std::string tmgi = ListeningStatusOf(cancellation).value().tmgi;
    cancellation.GetBodies().clear();
    AssertIdentity(cancellation, cancellation.GetUri());
    AddAnnouncement(cancellation, {tmgi, std::nullopt}, 1);
    const SipMessage withoutService = cancellation;
    cancellation.Add("P-Asserted-Service", MCPTT_ICSI);
    EXPECT_EQ(Probe(PF, "near-3", cancellation, [](SipMessage&, McpttInfo&) {}), "200|");
    auto voice = CountVoice(4.9, 8);
    EXPECT_EQ(voice["near-3 unicast"], 100);
    EXPECT_EQ(voice["near-3 broadcast"], 0);
    EXPECT_EQ(Probe(PF, "near-3", withoutService, [](SipMessage&, McpttInfo&) {}), "400|");
}

TEST_F(MbmsCall, AClientThatStopsLeavesTheBearer)
{
    AddMbms(*this);
    mcptt.GetClient("near-3")->SetStopTime(Seconds(EPOCH + 4));
    Converse();
    auto voice = CountVoice(4.5, 8);
    EXPECT_EQ(voice["near-3 broadcast"], 0);
    EXPECT_EQ(voice["near-4 broadcast"], 100);
}

using MbmsFaults = SessionTest;

TEST_F(MbmsFaults, EachLostMessageLeavesNothingBehind)
{
    const size_t messages = DropEachMessageInTurn(1, [](Testbed& bed) {
        AddMbms(bed);
        bed.mcptt.AddGroup("trio", {"near-1", "near-2", "near-3"});
        bed.mcptt.GetClient("near-3")->SetPreEstablished(true);
        bed.SetTimer("T4", 3);
        bed.SetTimer("T7", 100);
        bed.SetTimer("T15", 1);
        bed.Press(1, "near-1", 0.7, "trio");
        bed.Press(2, "near-1", 0.2, "trio");
    });
    EXPECT_GT(messages, 60U);
}

} // namespace
} // namespace ns3::mcptt
