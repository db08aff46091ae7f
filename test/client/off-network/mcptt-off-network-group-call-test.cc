// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-off-network-group-test.h"

#include "ns3/mcptt-group-channel.h"

namespace ns3::mcptt
{
namespace
{

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using Type = MonpType;

using OffNetworkBasicCall = OffNetworkGroupTest;
using OffNetworkCallType = OffNetworkGroupTest;

TEST_F(OffNetworkBasicCall, Clause10_2_2_4_3_1_UnansweredProbesStartACallAfterTfg1)
{
    Press(1, "crew-1", 2);
    RunUntil(5);
    EXPECT_THAT(TimesMs(Type::GROUP_CALL_PROBE), ElementsAre(1000, 1040, 1080, 1120));
    ASSERT_THAT(TimesMs(Type::GROUP_CALL_ANNOUNCEMENT), ElementsAre(1150));
    const MonpMessage call = All(Type::GROUP_CALL_ANNOUNCEMENT)[0].message;
    EXPECT_EQ(call.refreshInterval, 10000);
    EXPECT_EQ(call.callStartTime, 1577836800U + 101);
    EXPECT_EQ(call.originatingUser, UserId("crew-1"));
    EXPECT_FALSE(call.confirmMode);
    for (const std::string& line :
         Rows{"o=- ",
              "s=-",
              "c=IN IP4 " + FormatAddress(Ops().multicastAddress) + "/255",
              "m=audio 9000 RTP/AVP",
              "i=speech",
              "a=rtpmap:",
              "m=application 9002 udp MCPTT"})
    {
        EXPECT_THAT(call.sdp, HasSubstr(line));
    }
    EXPECT_THAT(Query("SELECT round(access_ms) FROM floor_requests"), ElementsAre("150.0"));
    EXPECT_THAT(Hearings(), ElementsAre("crew-1|crew-2|1", "crew-1|crew-3|1"));
}

TEST_F(OffNetworkBasicCall, Clause10_2_3_4_2_TheCallTypeDatesFromTheProbe)
{
    Press(1.9, "crew-1", 1);
    RunUntil(3);
    const MonpMessage call = All(Type::GROUP_CALL_ANNOUNCEMENT).at(0).message;
    EXPECT_EQ(call.lastCallTypeChangeTime, 1577836800U + 101);
    EXPECT_EQ(call.callStartTime, 1577836800U + 102);
}

TEST_F(OffNetworkBasicCall, Clause10_2_2_1_AUserWithMaxCallN4CallsStartsAndJoinsNoOther)
{
    mcptt.AddGroup("other", {"crew"});
    Profile("crew-2").maxOffNetworkGroupCalls = 1;
    CallGroup(1, "crew-2");
    CallGroup(2, "crew-2", "other");
    Press(3, "crew-1", 1, "other");
    Press(5, "crew-2", 1);
    RunUntil(20);
    EXPECT_FALSE(mcptt.GetClient("crew-2")->IsInCall("other"));
    HangUp(21, "crew-2");
    RunUntil(35); // An announcement comes within 4/3 of the refresh interval
    EXPECT_TRUE(mcptt.GetClient("crew-2")->IsInCall("other"));
    EXPECT_THAT(Outcomes(), ElementsAre("established||", "not-allowed||", "established||"));
    EXPECT_THAT(
        Hearings(),
        ElementsAre("crew-1|crew-2|0", "crew-1|crew-3|1", "crew-2|crew-1|1", "crew-2|crew-3|1"));
}

TEST_F(OffNetworkBasicCall, Clause10_2_2_1_MaxCallN4DoesNotCountBroadcasts)
{
    mcptt.AddGroup("other", {"crew"});
    Profile("crew-2").maxOffNetworkGroupCalls = 1;
    CallGroup(1, "crew-2");
    Do(2, "crew-2", [](Client& client) {
        client.CallGroup("other", {Priority::NORMAL, false, true});
    });
    RunUntil(3);
    EXPECT_THAT(Outcomes(), ElementsAre("established||", "established||"));
}

TEST_F(OffNetworkBasicCall, Clause10_2_2_4_4_OneMemberAnnouncesInEachInterval)
{
    CallGroup(1, "crew-1");
    RunUntil(300);
    const auto times = TimesMs(Type::GROUP_CALL_ANNOUNCEMENT);
    ASSERT_GT(times.size(), 22U);
    for (size_t i = 1; i < times.size(); ++i)
    {
        EXPECT_GE(times[i] - times[i - 1], 6666);
        EXPECT_LE(times[i] - times[i - 1], 13334);
    }
}

TEST_F(OffNetworkBasicCall, Clause10_2_2_4_3_2_AProbeIsAnsweredWithinATwelfthOfASecond)
{
    Do(0.5, "crew-3", [](Client& client) { client.Deaffiliate("ops"); });
    Press(1, "crew-1", 5);
    Do(3, "crew-3", [](Client& client) { client.Affiliate("ops"); });
    CallGroup(3, "crew-3");
    EXPECT_EQ(InCallAt(3.086), 3U);
    EXPECT_TRUE(All(Type::GROUP_CALL_ANNOUNCEMENT).back().message.probeResponse);
    RunUntil(7);
    EXPECT_THAT(Query("SELECT caller FROM calls WHERE joined_call_id"), ElementsAre("crew-3"));
    EXPECT_THAT(Query("SELECT user FROM kpi_samples WHERE kpi LIKE 'late%'"),
                ElementsAre("crew-3"));
}

TEST_F(OffNetworkBasicCall, Clause10_2_2_4_3_3_ANewListenerEntersOnThePeriodicAnnouncement)
{
    Do(0.5, "crew-3", [](Client& client) { client.Deaffiliate("ops"); });
    Press(1, "crew-1", 20);
    Do(3, "crew-3", [](Client& client) { client.Affiliate("ops"); });
    EXPECT_EQ(InCallAt(7), 2U);
    EXPECT_EQ(InCallAt(22), 3U);
    EXPECT_THAT(Query("SELECT value_ms > 4800 FROM kpi_samples WHERE kpi LIKE 'late%'"),
                ElementsAre("1"));
}

TEST_F(OffNetworkBasicCall, Clause10_2_2_4_3_4_ConfirmModeBringsAnAcceptFromEachMember)
{
    Ops().offNetworkConfirmMode = true;
    SetAnswering("crew-3", Answering::MANUAL, 2);
    CallGroup(1, "crew-1");
    RunUntil(20);
    EXPECT_THAT(TimesMs(Type::GROUP_CALL_ACCEPT), ElementsAre(1151, 3151));
    EXPECT_EQ(States("crew-3"), "S5 S3");
    EXPECT_THAT(Clauses("crew-1", "group call"), Contains("10.2.2.4.3.6"));
}

TEST_F(OffNetworkBasicCall, Clause10_2_2_4_3_5_APressAnswersAndAHangUpDeclines)
{
    SetAnswering("crew", Answering::NEVER);
    CallGroup(1, "crew-1");
    Press(2, "crew-2", 1);
    HangUp(2, "crew-3");
    RunUntil(5);
    EXPECT_THAT(All(Type::GROUP_CALL_ACCEPT), testing::IsEmpty());
    EXPECT_EQ(States("crew-2"), "S4 S3");
    EXPECT_EQ(States("crew-3"), "S4 S6");
    EXPECT_THAT(Hearings(), ElementsAre("crew-2|crew-1|1"));
}

TEST_F(OffNetworkBasicCall, Clause10_2_2_4_3_7_ThoseWhoDeclineOrDoNotActMissNothing)
{
    SetAnswering("crew-2", Answering::DECLINE, 1);
    SetAnswering("crew-3", Answering::NEVER);
    CallGroup(1, "crew-1");
    Press(40, "crew-1", 2);
    EXPECT_EQ(InCallAt(100), 1U);
    EXPECT_THAT(Clauses("crew-2", "group call"),
                ElementsAre("10.2.2.4.3.3", "10.2.2.4.3.7", "10.2.2.4.5.2"));
    EXPECT_THAT(Clauses("crew-3", "group call"),
                ElementsAre("10.2.2.4.3.3", "10.2.2.4.3.8", "10.2.2.4.5.2"));
    EXPECT_THAT(Hearings(), testing::IsEmpty());
}

TEST_F(OffNetworkBasicCall, Clause10_2_2_4_5_3_AUserWhoLeftRejoinsWithoutAProbe)
{
    CallGroup(1, "crew-1");
    HangUp(2, "crew-2");
    Press(50, "crew-2", 1);
    HangUp(60, "crew");
    ExpectCleanEnd(*this);
    EXPECT_EQ(States("crew-2"), "S3 S6 S3 S6 S1");
    EXPECT_THAT(Query("SELECT round(access_ms) FROM floor_requests"), ElementsAre("120.0"));
    EXPECT_THAT(Hearings(), ElementsAre("crew-2|crew-1|1", "crew-2|crew-3|1"));
}

TEST_F(OffNetworkBasicCall, Clause10_2_2_4_5_5_AHangUpWhileProbingCancelsTheAttempt)
{
    CallGroup(1, "crew-1");
    HangUp(1.05, "crew-1");
    CallGroup(1.1, "crew-1");
    HangUp(1.11, "crew-1");
    CallGroup(2, "crew-2");
    CallGroup(2.1, "crew-1");
    HangUp(2.11, "crew-1");
    Press(3, "crew-2", 1);
    RunUntil(5);
    EXPECT_EQ(States("crew-1"), "S2 S7 S2 S7 S1 S2 S7 S6");
    EXPECT_THAT(Query("SELECT DISTINCT outcome FROM calls WHERE caller = 'crew-1'"),
                ElementsAre("cancelled"));
    EXPECT_THAT(Hearings(), ElementsAre("crew-2|crew-3|1"));
}

TEST_F(OffNetworkBasicCall, Clause10_2_2_4_5_9_TheMaximumDurationCountsFromTheCallsStart)
{
    Ops().offNetworkMaximumDuration = Seconds(20);
    SetAnswering("crew-2", Answering::MANUAL, 5);
    CallGroup(1, "crew-1");
    CallGroup(25, "crew-1");
    EXPECT_EQ(InCallAt(21.1), 3U);
    EXPECT_EQ(InCallAt(21.2), 0U);
    EXPECT_EQ(InCallAt(30), 1U);
    EXPECT_EQ(States("crew-1"), "S2 S3 S6 S2 S3");
}

TEST_F(OffNetworkBasicCall, Clause10_2_2_4_6_1_TheOlderCallWinsAMerge)
{
    Silence(0, 4);
    CallGroup(1, "crew-2");
    CallGroup(3, "crew-1");
    Press(40, "crew-1", 1);
    RunUntil(42);
    EXPECT_EQ(All(Type::GROUP_CALL_ANNOUNCEMENT).back().message.originatingUser, UserId("crew-2"));
    EXPECT_THAT(Query("SELECT count(*), count(left_s) FROM participants WHERE user = 'crew-1'"),
                ElementsAre("2|1"));
    EXPECT_THAT(Hearings(), ElementsAre("crew-1|crew-2|1", "crew-1|crew-3|1"));
}

TEST_F(OffNetworkBasicCall, Clause10_2_2_4_6_1_OfSimultaneousCallsTheLowerIdentifierWins)
{
    CallGroup(1, "crew");
    RunUntil(30);
    const auto sent = All(Type::GROUP_CALL_ANNOUNCEMENT);
    EXPECT_EQ(sent.back().message.callIdentifier,
              std::min({sent.at(0).message.callIdentifier,
                        sent.at(1).message.callIdentifier,
                        sent.at(2).message.callIdentifier}));
}

TEST_F(OffNetworkBasicCall, Clause10_2_2_4_6_1_AMergeRestartsFloorControlAsTerminating)
{
    Silence(0, 4);
    CallGroup(1, "crew-2");
    Press(3, "crew-1", 25);
    Upgrade(5, "crew-2"); // Announces the winning call at once
    RunUntil(5.5);
    const std::string floor = "FROM transitions WHERE entity = 'crew-1' AND machine = "
                              "'off-network floor participant' ORDER BY seq DESC LIMIT 2";
    EXPECT_THAT(
        Query("SELECT from_state, to_state, clause " + floor),
        ElementsAre("Start-stop|O: silence|7.2.3.2.3", "O: has permission|Start-stop|7.2.3.9.2"));
}

TEST_F(OffNetworkBasicCall, MalformedMessagesAreCountedAndThoseOfOtherGroupsIgnored)
{
    CallGroup(1, "crew-1");
    HangUp(2, "crew");
    RunUntil(40);
    const MonpMessage good = All(Type::GROUP_CALL_ANNOUNCEMENT).at(0).message;
    std::vector<MonpMessage> changed(6, good);
    changed[0].sdp = "v=0";
    changed[1].refreshInterval = 0;
    changed[2].callType = MonpCallType::PRIVATE_CALL;
    changed[3].type = changed[4].type = Type::GROUP_CALL_BROADCAST;
    changed[4].callType = MonpCallType::BROADCAST_GROUP_CALL; // On the group call's ports
    changed[5].groupId = GroupId("other");
    const auto& transports = mcptt.GetTransports();
    const auto sender = std::find_if(transports.begin(), transports.end(), [](const auto& named) {
        return named.name == "crew-1";
    });
    ASSERT_NE(sender, transports.end());
    const auto port = sender->transport->Open(7000, {});
    const Endpoint group{Ops().multicastAddress, MONP_PORT};
    port->Send(group, MakeDatagram("\x02\x01", {}));
    for (const MonpMessage& message : changed)
    {
        port->Send(group, MakeMonpDatagram(message, CallId::NONE));
    }
    EXPECT_EQ(InCallAt(41), 0U);
    EXPECT_EQ(mcptt.GetClient("crew-2")->GetMalformedCount(), 6U);
}

TEST_F(OffNetworkCallType, Clause10_2_3_4_8_1_AnEmergencyEndIsSentCfg11Times)
{
    CallGroup(1, "crew-1", Priority::EMERGENCY);
    Downgrade(3, "crew-2");
    EXPECT_EQ(TypesAt(2), "EEE");
    EXPECT_EQ(TypesAt(3.01), "BBB");
    EXPECT_EQ(TypesAt(30), "BBB");
    EXPECT_THAT(TimesMs(Type::GROUP_CALL_EMERGENCY_END), ElementsAre(3000, 4000, 5000, 6000, 7000));
}

TEST_F(OffNetworkCallType, Clause10_2_3_4_8_5_ARepeatedImminentPerilEndMakesUpForALostOne)
{
    CallGroup(1, "crew-1", Priority::IMMINENT_PERIL);
    Silence(3, 3.5);
    Downgrade(3, "crew-1");
    EXPECT_EQ(TypesAt(3.9), "BPP");
    EXPECT_EQ(TypesAt(4.1), "BBB");
    RunUntil(30);
    EXPECT_EQ(All(Type::GROUP_CALL_IMMINENT_PERIL_END).size(), 5U);
}

TEST_F(OffNetworkCallType, Clause10_2_3_4_7_ChangesWithinOneSecondAllArrive)
{
    CallGroup(1, "crew-1");
    Upgrade(1.3, "crew-1", Priority::IMMINENT_PERIL);
    Upgrade(1.5, "crew-1");
    Upgrade(1.6, "crew-2", Priority::IMMINENT_PERIL);
    Downgrade(1.8, "crew-1");
    EXPECT_EQ(TypesAt(1.4), "PPP");
    EXPECT_EQ(TypesAt(1.7), "EEE");
    EXPECT_EQ(TypesAt(1.9), "BBB");
}

TEST_F(OffNetworkCallType, Clause10_2_3_4_7_2_AnnouncementsRepairMissedChanges)
{
    CallGroup(1, "crew-1");
    Silence(2, 2.5);
    Upgrade(2, "crew-2");
    EXPECT_EQ(TypesAt(3), "BEB");
    EXPECT_EQ(TypesAt(30), "EEE");
    Silence(31, 36);
    Downgrade(31, "crew-2");
    EXPECT_EQ(TypesAt(60), "BBB");
}

TEST_F(OffNetworkCallType, Clause10_2_3_4_8_8_PrioritiesLapseAfterTheGroupsTimes)
{
    Ops().offNetworkEmergencyTimeout = Seconds(20);
    Ops().offNetworkImminentPerilTimeout = Seconds(10);
    CallGroup(1, "crew-1", Priority::EMERGENCY);
    Upgrade(30, "crew-2", Priority::IMMINENT_PERIL);
    EXPECT_EQ(TypesAt(21.1), "EEE");
    EXPECT_EQ(TypesAt(21.2), "BBB");
    EXPECT_EQ(TypesAt(39.9), "PPP");
    EXPECT_EQ(TypesAt(40.1), "BBB");
    EXPECT_THAT(All(Type::GROUP_CALL_EMERGENCY_END), testing::IsEmpty());
}

TEST_F(OffNetworkCallType, Clause10_2_3_4_8_1_OnlyTheAuthorOrAnAuthorisedUserDowngrades)
{
    Profile("crew-1").allowCancelGroupEmergency = false;
    Profile("crew-2").allowCancelGroupEmergency = false;
    Profile("crew-2").allowEmergencyGroupCall = false;
    Ops().allowImminentPerilCall = false;
    CallGroup(1, "crew-3");
    Upgrade(2, "crew-2");
    Upgrade(2, "crew-3", Priority::IMMINENT_PERIL);
    Upgrade(4, "crew-1");
    Downgrade(5, "crew-2");
    Downgrade(7, "crew-1");
    EXPECT_EQ(TypesAt(3), "BBB");
    EXPECT_EQ(TypesAt(6), "EEE");
    EXPECT_EQ(TypesAt(8), "BBB");
}

TEST_F(OffNetworkCallType, Clause10_2_3_4_3_AnEmergencyCallerUpgradesTheCallThatAnswers)
{
    Silence(0, 2);
    CallGroup(1, "crew-1");
    CallGroup(3, "crew-2", Priority::EMERGENCY);
    EXPECT_EQ(TypesAt(3.1), "EEE");
    EXPECT_EQ(All(Type::GROUP_CALL_ANNOUNCEMENT).back().message.originatingUser, UserId("crew-1"));
}

TEST_F(OffNetworkCallType, Clause7_2_1_2_ATalkerWhoRaisesAnEmergencyIsNotPreempted)
{
    Press(1, "crew-1", 5);
    Upgrade(2, "crew-1");
    Press(3, "crew-2", 1);
    RunUntil(8);
    EXPECT_THAT(Hearings(), ElementsAre("crew-1|crew-2|1", "crew-1|crew-3|1"));
}

TEST_F(OffNetworkCallType, AnEmergencyPressUpgradesThePressedCallAndNotANewerOne)
{
    Press(1, "crew-1", 5);
    Do(2, "crew-2", [](Client& client) {
        client.CallGroup("ops", {Priority::NORMAL, false, true});
    });
    Do(3, "crew-1", [](Client& client) { client.PressPtt("ops", {Priority::EMERGENCY}); });
    EXPECT_EQ(TypesAt(3.1), "EEE");
}

TEST_F(OffNetworkCallType, Clause10_2_3_4_4_AUserWhoAnswersLateHasTheLatestType)
{
    SetAnswering("crew-3", Answering::MANUAL, 3);
    CallGroup(1, "crew-1", Priority::IMMINENT_PERIL);
    Downgrade(2, "crew-1");
    Upgrade(3, "crew-2");
    EXPECT_EQ(TypesAt(4.2), "EEE");
}

TEST_F(OffNetworkCallType, Clause10_2_2_4_5_3_ARejoinDoesNotBringBackAnEndedEmergency)
{
    CallGroup(1, "crew-1", Priority::EMERGENCY);
    HangUp(1.5, "crew-3");
    Downgrade(2, "crew-2");
    CallGroup(6.5, "crew-3");
    EXPECT_EQ(TypesAt(6.6), "BBB");
    EXPECT_EQ(TypesAt(30), "BBB");
}

TEST_F(OffNetworkCallType, Clause10_2_3_4_9_TheHigherTypeWinsAMergeThoughItIsYounger)
{
    Silence(0, 3);
    CallGroup(1, "crew-1");
    CallGroup(2, "crew-2", Priority::IMMINENT_PERIL);
    EXPECT_EQ(TypesAt(30), "PPP");
    Do(31, "crew-3", [](Client& client) {
        client.Deaffiliate("ops");
        client.Affiliate("ops");
    });
    Silence(31, 33);
    CallGroup(32, "crew-3", Priority::EMERGENCY);
    EXPECT_EQ(TypesAt(60), "EEE");
    EXPECT_THAT(Clauses("crew-2", "group call type"), Contains("10.2.3.4.9"));
}

} // namespace
} // namespace ns3::mcptt
