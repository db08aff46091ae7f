// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-temporary-group-fixture.h"

#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3::mcptt
{
namespace
{

using testing::Contains;
using testing::ElementsAre;
using testing::IsEmpty;
using testing::SizeIs;

MCPTT_FOR_BOTH_SESSIONS(TemporaryGroup);

TEST_P(TemporaryGroup, OneCallReachesEveryMemberAndEndsAtTheHangTime)
{
    Talk(1, "crew-1", 1);
    Talk(3, "police-1", 1);
    RunUntil(5);
    EXPECT_THAT(UsersInCall(), SizeIs(4));
    ExpectCleanEnd(*this);
    EXPECT_THAT(Query("SELECT target, outcome, ended_s IS NOT NULL FROM calls"),
                ElementsAre("joint|established|1"));
    EXPECT_THAT(Query("SELECT count(*), count(DISTINCT call_id) FROM participants"),
                ElementsAre("4|1"));
    EXPECT_THAT(Query("SELECT count(DISTINCT call_id) FROM messages"), ElementsAre("1"));
    EXPECT_THAT(Heard("crew-1"), ElementsAre("crew-2", "police-1", "police-2"));
    EXPECT_THAT(Heard("police-1"), ElementsAre("crew-1", "crew-2", "police-2"));
}

TEST_F(TemporaryGroup, AccessAndTransitAreTheSumsOfTheirHops)
{
    Talk(1, "crew-1", 1);
    Talk(3, "police-1", 1);
    Talk(5, "crew-2", 1);
    RunUntil(8);
    // The first press waits for the round trip to an officer too.
    EXPECT_THAT(Query("SELECT round(access_ms) FROM floor_requests ORDER BY time_s"),
                ElementsAre("86.0", "62.0", "24.0"));
    EXPECT_THAT(Query("SELECT DISTINCT substr(talker, 1, 1) || substr(listener, 1, 1), "
                      "round(transit_ms) FROM receptions ORDER BY 1"),
                ElementsAre("cc|24.0", "cp|43.0", "pc|43.0", "pp|62.0"));
    EXPECT_THAT(
        Query("SELECT kpi, samples, misses FROM kpi_summary WHERE samples > 0 ORDER BY kpi"),
        ElementsAre("access|2|0", "clipping|9|0", "end-to-end-access|1|0", "mouth-to-ear|9|0"));
}

TEST_F(TemporaryGroup, Clause634BodiesNameTheTemporaryGroupAndTheConstituent)
{
    Talk(1, "crew-1", 1);
    RunUntil(3);
    const auto groups = [this](const char* from, const char* to) {
        const McpttInfo info = InfoIn(from, to, "INVITE");
        return Rows{info.requestUri, info.callingGroupId, info.associatedGroupId};
    };
    EXPECT_THAT(groups("crew-1", PF), ElementsAre(joint.id, "", GroupId("ops")));
    EXPECT_THAT(groups(NCF, CF), ElementsAre(joint.id, GroupId("ops"), ""));
    EXPECT_THAT(groups(CF, FAR_NCF), ElementsAre(GroupId("patrol"), joint.id, ""));
    EXPECT_THAT(groups(FAR_NCF, "pf:north"),
                ElementsAre(UserId("police-1"), joint.id, GroupId("patrol")));
    EXPECT_TRUE(First(CF, FAR_NCF, "INVITE").HasToken("Recv-Info", "g.3gpp.mcptt-floor-request"));
    EXPECT_EQ(InfoIn(FAR_NCF, CF, "200 INVITE").calledPartyId, GroupId("patrol"));
    EXPECT_THAT(Outcomes(), ElementsAre("established|200|148"));
}

TEST_F(TemporaryGroup, OnlyAParticipatingFunctionOffersNorefersubAndOnlyToItsClient)
{
    SetAnswering("police", Answering::MANUAL, 1);
    Talk(1, "crew-1", 1);
    Upgrade(4, "police-1");
    RunUntil(6);
    const std::pair<const char*, const char*> hops[]{{CF, NCF},
                                                     {CF, FAR_NCF},
                                                     {NCF, CF},
                                                     {FAR_NCF, CF},
                                                     {NCF, PF},
                                                     {FAR_NCF, "pf:north"},
                                                     {"pf:north", FAR_NCF}};
    for (const auto& [from, to] : hops)
    {
        for (const char* name :
             {"INVITE", "183 INVITE", "200 INVITE", "re-INVITE", "200 re-INVITE"})
        {
            for (const SipMessage& message : Sent(from, to, name))
            {
                EXPECT_FALSE(message.HasToken("Supported", "norefersub")) << from << " " << name;
            }
        }
    }
    EXPECT_TRUE(First(FAR_NCF, CF, "183 INVITE").HasToken("Supported", "tdialog"));
    EXPECT_TRUE(First(FAR_NCF, CF, "200 INVITE").HasToken("Supported", "tdialog"));
    EXPECT_TRUE(First(PF, "crew-1", "200 INVITE").HasToken("Supported", "norefersub"));
}

TEST_P(TemporaryGroup, Clause6547SecondTalkerIsDenied)
{
    Talk(1, "crew-1", 3);
    Talk(2, "police-1", 0.5);
    Talk(3, "crew-2", 0.5);
    RunUntil(6);
    EXPECT_THAT(Presses(), ElementsAre("crew-1|granted", "police-1|denied", "crew-2|denied"));
}

TEST_P(TemporaryGroup, Clause65411UsersOfOneConstituentQueueEachForThemselves)
{
    joint.queueing = true;
    Talk(1, "crew-1", 2);
    Talk(2, "police-2", 2);
    Talk(2.2, "police-1", 3);
    Talk(2.4, "crew-2", 0.3);
    RunUntil(7);
    EXPECT_THAT(Presses(),
                ElementsAre("crew-1|granted",
                            "police-2|queued-granted",
                            "police-1|queued-granted",
                            "crew-2|abandoned"));
    EXPECT_THAT(Heard("police-2"), ElementsAre("crew-1", "crew-2", "police-1"));
    EXPECT_THAT(Heard("police-1"), ElementsAre("crew-1", "crew-2", "police-2"));
}

TEST_P(TemporaryGroup, Clause65410PreemptionRevokesTheTalker)
{
    Profile("police-1").floorPriority = 5;
    Talk(1, "police-2", 5);
    Talk(2, "police-1", 1);
    RunUntil(7);
    EXPECT_THAT(Heard("police-1"), ElementsAre("crew-1", "crew-2", "police-2"));
    EXPECT_THAT(Query("SELECT entity FROM messages WHERE name = 'Floor Revoke' AND event = 'rx'"),
                ElementsAre(FAR_NCF, "pf:north", "police-2"));
}

TEST_F(TemporaryGroup, Clause6546BothTalkersOfADualFloorAreHeardToTheEnd)
{
    joint.dualFloor = true;
    Profile("police-1").floorPriority = 5;
    Talk(1, "police-2", 4);
    Talk(2, "police-1", 1);
    Talk(4, "police-1", 2);
    RunUntil(8);
    EXPECT_THAT(Query("SELECT DISTINCT talker, frames_played = frames_sent FROM receptions WHERE "
                      "listener LIKE 'crew%' ORDER BY 1"),
                ElementsAre("police-1|1", "police-2|1"));
    EXPECT_THAT(Query("SELECT 1 FROM messages WHERE name = 'Floor Revoke'"), IsEmpty());
}

TEST_P(TemporaryGroup, TalkerWhoLeavesFreesTheFloor)
{
    Talk(1, "crew-1", 0.5);
    Talk(2, "police-1", 5);
    Do(3, "police-1", [](Client& client) { client.Deaffiliate("joint"); });
    Talk(3.3, "crew-2", 1);
    RunUntil(5);
    EXPECT_THAT(UsersInCall(), ElementsAre("crew-1", "crew-2", "police-2"));
    EXPECT_THAT(Presses(), Contains("crew-2|granted"));
}

TEST_P(TemporaryGroup, Clause1011532MemberWhoAffiliatesIsInvited)
{
    Do(0, "police-2", [](Client& client) { client.Deaffiliate("patrol"); });
    Talk(1, "crew-1", 1);
    Talk(3, "crew-2", 3);
    Do(4, "police-2", [](Client& client) { client.Affiliate("patrol"); });
    RunUntil(7);
    EXPECT_THAT(
        Query("SELECT talker, frames_played > 80 FROM receptions WHERE listener = 'police-2'"),
        ElementsAre("crew-2|1"));
    // PUBLISH, INVITE, 200 and voice take 11 ms each; then come one frame's wait and the playout.
    EXPECT_THAT(
        Query("SELECT samples, p50_ms <= 44 + 20 + 110 FROM kpi_summary WHERE kpi = 'late-entry'"),
        ElementsAre("1|1"));
}

TEST_P(TemporaryGroup, MembersAndWholeConstituentsLeaveAndRejoinTheSameCall)
{
    Talk(1, "crew-1", 1);
    HangUp(3, "police");
    HangUp(3, "crew-2");
    Talk(4, "crew-2", 1);
    Talk(6, "police-1", 1);
    RunUntil(8);
    // The other officer has hung up, and is not invited again (TS 23.379 clause 10.6.2.3.3).
    EXPECT_THAT(UsersInCall(), ElementsAre("crew-1", "crew-2", "police-1"));
    for (const char* users : {"crew", "police"})
    {
        HangUp(9, users);
    }
    RunUntil(10);
    EXPECT_THAT(Query("SELECT count(DISTINCT call_id) FROM participants"), ElementsAre("1"));
    EXPECT_THAT(Query("SELECT DISTINCT outcome FROM floor_requests"), ElementsAre("granted"));
    EXPECT_THAT(Path(CF, "temporary group session"), Contains("released"));
}

TEST_P(TemporaryGroup, SimultaneousCallersOfBothAgenciesMeetInOneCall)
{
    Talk(1, "crew", 1);
    Talk(1, "police", 1);
    RunUntil(3);
    EXPECT_THAT(UsersInCall(), SizeIs(4));
    EXPECT_THAT(Query("SELECT count(DISTINCT call_id) FROM participants"), ElementsAre("1"));
    EXPECT_THAT(Query("SELECT user FROM floor_requests WHERE outcome = 'granted'"),
                ElementsAre("crew-1"));
}

TEST_F(TemporaryGroup, RingingConstituentDoesNotHoldUpTheFloor)
{
    SetAnswering("police-1", Answering::NEVER);
    SetAnswering("police-2", Answering::DECLINE, 1);
    Talk(1, "crew-1", 2);
    ExpectCleanEnd(*this);
    EXPECT_THAT(Query("SELECT round(access_ms) FROM floor_requests"), ElementsAre("86.0"));
    EXPECT_THAT(Query("SELECT listener FROM receptions"), ElementsAre("crew-2"));
}

TEST_F(TemporaryGroup, ConstituentWhoseOtherMemberIsBusyRings)
{
    SetAnswering("police-1", Answering::NEVER);
    Profile("police-2").maxSimultaneousGroupCalls = 0;
    Talk(1, "crew-1", 2);
    RunUntil(4);
    EXPECT_THAT(Sent(FAR_NCF, CF, "183 INVITE"), SizeIs(1));
}

TEST_F(TemporaryGroup, MemberWhoCallsAnswersForItsConstituent)
{
    SetAnswering("police", Answering::NEVER);
    Talk(1, "crew-1", 0.5);
    HangUp(2, "police-1");
    Talk(3, "police-1", 1);
    RunUntil(5);
    EXPECT_THAT(Heard("police-1"), ElementsAre("crew-1", "crew-2"));
}

TEST_F(TemporaryGroup, ConstituentThatNobodyIsInRefusesAndIsNotMissed)
{
    Do(0, "police", [](Client& client) { client.Deaffiliate("joint"); });
    Talk(1, "crew-1", 1);
    CallGroup(3, "police-1", "joint");
    RunUntil(4);
    EXPECT_THAT(Sent(FAR_NCF, CF, "480 INVITE"), SizeIs(1));
    EXPECT_THAT(Outcomes(), Contains("rejected|403|120"));
    EXPECT_THAT(Query("SELECT listener FROM receptions"), ElementsAre("crew-2"));
}

TEST_F(TemporaryGroup, ConstituentWhoseMembersAllDeclineRefuses)
{
    SetAnswering("police", Answering::DECLINE, 1);
    Talk(1, "crew-1", 2);
    RunUntil(4);
    EXPECT_THAT(Path(FAR_NCF, "constituent session"), Contains("released"));
    EXPECT_THAT(UsersInCall(), ElementsAre("crew-1", "crew-2"));
}

TEST_F(TemporaryGroup, Clause1011522ConstituentRefusesWithTheLowestClassOfItsMembers)
{
    mcptt.AddSystem("south");
    mcptt.SetSystemDelay("south", "north", MilliSeconds(50));
    for (const std::string& user : mcptt.AddUsers("stranger", 4))
    {
        Profile(user).home = "south";
    }
    Profile("police-1").maxSimultaneousGroupCalls = 0;
    Profile("police-2").home = "south";
    mcptt.GetParticipatingFunction("south")->SetAttribute("SipTime", TimeValue(MilliSeconds(4)));
    mcptt.GetParticipatingFunction("south")->SetAttribute("QueueLimit", UintegerValue(3));
    CallGroup(1.07, "stranger", "joint"); // The queue is full when police-2 is invited, at 1.082 s
    Talk(1, "crew-1", 1);
    RunUntil(3);
    EXPECT_THAT(Sent("pf:south", FAR_NCF, "500 INVITE"), SizeIs(1));
    EXPECT_THAT(Sent(FAR_NCF, CF, "486 INVITE"), SizeIs(1));
}

TEST_F(TemporaryGroup, MembersBehindAnUnreachableFunctionAreMisses)
{
    Cut(0, 60, FAR_NCF);
    Talk(1, "crew-1", 3);
    Talk(1.3, "crew-2", 0.2);
    RunUntil(6);
    // The wait is (C101 - 1) x T101, and the way there and back 24 ms.
    EXPECT_THAT(Query("SELECT round(access_ms) FROM floor_requests WHERE outcome = 'granted'"),
                ElementsAre("1024.0"));
    EXPECT_THAT(Query("SELECT listener FROM receptions WHERE frames_played = 0 ORDER BY 1"),
                ElementsAre("police-1", "police-2"));
}

TEST_P(TemporaryGroup, PressInAConstituentCallsTheTemporaryGroup)
{
    Press(1, "crew-1", 1, "ops");
    Press(1.5, "crew-1", 0.5, "ops"); // The button is down already
    Press(3, "police-1", 1, "patrol");
    RunUntil(5);
    EXPECT_THAT(Query("SELECT target, outcome FROM calls"), ElementsAre("joint|established"));
    EXPECT_EQ(InfoIn(PF, NCF, "INVITE").requestUri, joint.id);
    EXPECT_EQ(InfoIn(PF, NCF, "INVITE").associatedGroupId, GroupId("ops"));
    EXPECT_THAT(Presses(), ElementsAre("crew-1|granted", "police-1|granted"));
    EXPECT_THAT(Heard("police-1"), ElementsAre("crew-1", "crew-2", "police-2"));
    EXPECT_TRUE(mcptt.GetClient("crew-2")->IsInCall("ops"));
    EXPECT_TRUE(mcptt.GetClient("crew-2")->IsInCall("joint"));
    EXPECT_FALSE(mcptt.GetClient("crew-2")->IsInCall("patrol"));
}

TEST_F(TemporaryGroup, Clause6352InviteThatNamesAConstituentIsRefused)
{
    Talk(1, "crew-1", 1);
    RunUntil(3);
    EXPECT_EQ(Probe("crew-1",
                    PF,
                    First("crew-1", PF, "INVITE"),
                    [](SipMessage&, McpttInfo& info) {
                        info.requestUri = GroupId("ops");
                        info.associatedGroupId.clear();
                    }),
              "403|148");
}

TEST_F(TemporaryGroup, RefusalsReachTheCaller)
{
    joint.allowInitiate = false;
    CallGroup(1, "crew-1", "patrol"); // Only members know of the regrouping
    CallGroup(2, "police-1", "joint");
    mcptt.AddUser("stranger");
    CallGroup(3, "stranger", "joint");
    ExpectCleanEnd(*this);
    EXPECT_THAT(Outcomes(),
                ElementsAre("rejected|403|148", "rejected|403|119", "rejected|403|116"));
}

TEST_F(TemporaryGroup, Clause101142RequestMustComeThroughTheRightFunction)
{
    Talk(1, "crew-1", 1);
    RunUntil(3);
    EXPECT_EQ(Probe(NCF,
                    CF,
                    First(NCF, CF, "INVITE"),
                    [](SipMessage&, McpttInfo& info) { info.callingGroupId.clear(); }),
              "403|");
    EXPECT_EQ(Probe(CF,
                    FAR_NCF,
                    First(CF, FAR_NCF, "INVITE"),
                    [](SipMessage& invite, McpttInfo&) {
                        AssertIdentity(invite, ServiceId("cf:north"));
                    }),
              "403|128");
}

TEST_F(TemporaryGroup, CallEndsAtItsMaximumDuration)
{
    joint.maximumDuration = Seconds(2);
    Talk(1, "police-1", 1);
    RunUntil(4);
    EXPECT_THAT(UsersInCall(), IsEmpty());
}

TEST_P(TemporaryGroup, OnlyTheInitiatorTalksInABroadcast)
{
    PressWith(*this, 1, "police-1", 2, {Priority::NORMAL, false, true});
    Talk(2, "crew-1", 0.5);
    RunUntil(5);
    EXPECT_THAT(UsersInCall(), IsEmpty());
    EXPECT_THAT(Heard("police-1"), ElementsAre("crew-1", "crew-2", "police-2"));
    EXPECT_THAT(Presses(), ElementsAre("police-1|granted", "crew-1|denied"));
}

TEST(TemporaryGroupOverlap, MemberOfTwoConstituentsIsInvitedOnceAndHearsEachFrameOnce)
{
    Testbed bed(2);
    JoinAgencies(bed, 1, {"police", "crew-2"});
    bed.Press(1, "police-1", 1, "joint");
    bed.RunUntil(3);
    EXPECT_THAT(bed.Sent(PF, "crew-2", "INVITE"), SizeIs(1));
    EXPECT_THAT(
        bed.Query("SELECT listener, frames_played = frames_sent FROM receptions ORDER BY 1"),
        ElementsAre("crew-1|1", "crew-2|1"));
}

TEST(TemporaryGroupOverlap, PressInTheSecondConstituentGoesThroughTheFirst)
{
    Testbed bed(2);
    JoinAgencies(bed, 1, {"police", "crew-2"});
    bed.Press(1, "crew-2", 1, "patrol");
    bed.RunUntil(3);
    EXPECT_EQ(InfoOf(bed.First("crew-2", PF, "INVITE")).value().associatedGroupId, GroupId("ops"));
    EXPECT_THAT(
        bed.Query("SELECT listener FROM receptions WHERE frames_played = frames_sent ORDER BY 1"),
        ElementsAre("crew-1", "police-1"));
}

TEST(TemporaryGroupOverlap, ConstituentsOfOneSystemShareItsFunction)
{
    Testbed bed(1);
    bed.mcptt.AddUsers("police", 4);
    bed.mcptt.AddGroups("patrol", {"police"}, 2);
    bed.mcptt.AddTemporaryGroup("joint", {"ops", "patrol"});
    bed.Press(1, "police-1", 1, "joint");
    ExpectCleanEnd(bed);
    EXPECT_THAT(bed.Query("SELECT count(*), round(transit_ms) FROM receptions WHERE frames_played "
                          "= frames_sent GROUP BY 2"),
                ElementsAre("4|24.0"));
}

void
BusyCall(Testbed& bed)
{
    JoinAgencies(bed, 1).queueing = true;
    bed.mcptt.GetTimers()->SetAttribute("C7", UintegerValue(2));
    bed.Press(1, "crew-1", 2, "joint");
    bed.Press(2.5, "police-1", 1, "joint");
    PressWith(bed, 6, "police-1", 0.5, {Priority::EMERGENCY});
    bed.Downgrade(12, "police-1");
    bed.HangUp(18, "police-1");
}

TEST(TemporaryGroupFaults, NoSingleLossLeavesStateOrDisagreement)
{
    EXPECT_GT(DropEachMessageInTurn(1,
                                    BusyCall,
                                    [](Testbed& bed) { EXPECT_EQ(Agreed(bed), Priority::NORMAL); }),
              80U);
}

TEST(TemporaryGroupFaults, RandomLossOnEveryHopLeavesNoState)
{
    ForEachRun(20, 2, [](Testbed& bed) {
        BusyCall(bed);
        bed.Press(1, "police-1", 0.5, "joint");
        bed.SetFilter([random = CreateObject<UniformRandomVariable>()](const DatagramRecord&) {
            return Simulator::Now() < Seconds(Testbed::EPOCH + 60) && random->GetValue() < 0.15;
        });
    });
}

} // namespace
} // namespace ns3::mcptt
