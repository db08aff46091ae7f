// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-call-test.h"

#include "ns3/mcptt-location-info.h"

namespace ns3::mcptt
{
namespace
{

using namespace testing;

constexpr Priority NORMAL = Priority::NORMAL;
constexpr Priority PERIL = Priority::IMMINENT_PERIL;
constexpr Priority EMERGENCY = Priority::EMERGENCY;

class EmergencyGroupCall : public CallTest
{
  protected:
    /// A normal call that crew-4 has left, by 1 s.
    void StartCall()
    {
        CallGroup(0, "crew-1");
        HangUp(0.5, "crew-4");
    }

    void Alert(double at, const std::string& user)
    {
        Do(at, user, [](Client& client) { client.SendAlert("ops"); });
    }

    void CancelAlert(double at, const std::string& user)
    {
        Do(at, user, [](Client& client) { client.CancelAlert("ops"); });
    }

    /// Takes a right away after the client has checked it, and before the server does.
    void Revoke(double at, const std::string& user, bool UserProfile::*right)
    {
        Do(at + 0.001, user, [profile = &Profile(user), right](Client&) {
            profile->*right = false;
        });
    }
};

TEST_P(EmergencyGroupCall, Clause_10_1_1_4_2_AtSetUpWithAnAlert)
{
    CallGroup(0, "crew-1", EMERGENCY, true);
    RunUntil(1);
    EXPECT_EQ(AgreedPriority(), EMERGENCY);
    EXPECT_EQ(RequestOf("crew-1").Get("Resource-Priority"), "mcpttp.15");
    const SipMessage invite = First(PF, "crew-2", "INVITE");
    EXPECT_EQ(invite.Get("Resource-Priority"), "mcpttp.15");
    EXPECT_EQ(InfoOf(invite).value().emergency, true);
    EXPECT_EQ(InfoOf(invite).value().alert, true);
    EXPECT_EQ(InfoOf(invite).value().organisation, "main");
    EXPECT_THAT(invite.FindBody(LOCATION_INFO_TYPE)->text, HasSubstr("\"Emergency\""));
    EXPECT_THAT(Sent(CF, PF, "MESSAGE"), IsEmpty());
    Downgrade(2, "crew-1", true);
    ExpectCleanEnd(*this);
    EXPECT_EQ(First(PF, "crew-2", "re-INVITE").Get("Resource-Priority"), "mcpttp.1");
    EXPECT_THAT(Query("SELECT priority FROM calls"), ElementsAre("emergency"));
    EXPECT_THAT(Path("crew-1", "MEG"), ElementsAre("MEG 4", "MEG 2", "MEG 3", "MEG 1"));
    EXPECT_THAT(Path("crew-1", "MEGC"), ElementsAre("MEGC 2", "MEGC 3", "MEGC 1"));
    EXPECT_THAT(Path("crew-1", "MEA"), ElementsAre("MEA 2", "MEA 3", "MEA 4", "MEA 1"));
    EXPECT_THAT(Path("crew-1", "emergency state"), ElementsAre("set", "clear"));
    EXPECT_THAT(Path("crew-2", "MEG"), ElementsAre("MEG 2", "MEG 1"));
    EXPECT_THAT(Path(CF, "in-progress emergency group state"), ElementsAre("true", "false"));
}

TEST_P(EmergencyGroupCall, Clause_10_1_1_4_7_UpgradeReinvitesParticipantsAndTellsTheRest)
{
    StartCall();
    Upgrade(1, "crew-2");
    RunUntil(2);
    EXPECT_EQ(AgreedPriority(), EMERGENCY);
    EXPECT_EQ(InfoIn(PF, "crew-3", "re-INVITE").callingUserId, UserId("crew-2"));
    EXPECT_EQ(InfoIn(PF, "crew-3", "re-INVITE").alert, false);
    EXPECT_EQ(InfoIn(PF, "crew-4", "MESSAGE").emergency, true);
    EXPECT_THAT(Sent(PF, "crew-2", "re-INVITE"), IsEmpty());
    Upgrade(3, "crew-3"); // Step 6 c): a second user
    RunUntil(4);
    EXPECT_EQ(InfoIn(PF, "crew-1", "MESSAGE").callingUserId, UserId("crew-3"));
    EXPECT_THAT(Sent(PF, "crew-1", "re-INVITE"), SizeIs(1));
    Downgrade(5, "crew-1");
    RunUntil(6);
    EXPECT_EQ(AgreedPriority(), NORMAL);
    EXPECT_THAT(Query("SELECT timer, event FROM timer_events WHERE timer LIKE 'TNG_' ORDER BY seq"),
                ElementsAre("TNG3|start", "TNG2|start", "TNG3|stop", "TNG2|stop", "TNG3|start"));
}

TEST_P(EmergencyGroupCall, AnEmergencyTalkerPreEmpts)
{
    Press(0, "crew-1", 10);
    Do(2, "crew-2", [](Client& client) { client.PressPtt("ops", {EMERGENCY}); });
    Do(4, "crew-2", &Client::ReleasePtt);
    Press(3, "crew-3", 0.5);
    Press(5, "crew-3", 3);
    Press(6, "crew-2", 1);
    RunUntil(9);
    EXPECT_THAT(Sent(PF, "crew-1", "re-INVITE"), SizeIs(1));
    EXPECT_THAT(Query("SELECT user, outcome FROM floor_requests ORDER BY time_s"),
                ElementsAre("crew-1|granted",
                            "crew-2|granted",
                            "crew-3|denied",
                            "crew-3|granted",
                            "crew-2|granted"));
    EXPECT_THAT(Query("SELECT samples, misses FROM kpi_summary WHERE kpi = 'emergency-access'"),
                ElementsAre("3|0"));
}

TEST_P(EmergencyGroupCall, Clause_10_1_1_4_7_NoCancellationWhileAnotherInEmergencyTalks)
{
    CallGroup(0, "crew-1", EMERGENCY);
    Press(1, "crew-1", 3);
    Downgrade(2, "crew-2");
    Profile("crew-3").allowCancelGroupEmergency = false;
    Downgrade(5, "crew-3");
    RunUntil(6);
    EXPECT_EQ(InfoIn(PF, "crew-2", "403 re-INVITE").emergency, true);
    EXPECT_EQ(InfoIn(PF, "crew-3", "403 re-INVITE").emergency, true);
    EXPECT_EQ(AgreedPriority(), EMERGENCY);
}

TEST_P(EmergencyGroupCall, Clause_10_1_1_4_8_ImminentPerilAndTheEmergencyThatOverridesIt)
{
    StartCall();
    Upgrade(1, "crew-2", PERIL);
    Upgrade(2, "crew-3", PERIL);
    RunUntil(3);
    EXPECT_EQ(AgreedPriority(), PERIL);
    EXPECT_EQ(First(PF, "crew-1", "re-INVITE").Get("Resource-Priority"), "mcpttp.8");
    EXPECT_EQ(InfoIn(PF, "crew-1", "MESSAGE").imminentPeril, true);
    Downgrade(4, "crew-2");
    RunUntil(5);
    EXPECT_EQ(AgreedPriority(), NORMAL);
    Upgrade(6, "crew-2", PERIL);
    Upgrade(7, "crew-1");
    RunUntil(8);
    EXPECT_EQ(AgreedPriority(), EMERGENCY);
    EXPECT_EQ(InfoOf(Sent(PF, "crew-2", "re-INVITE").back()).value().imminentPeril, false);
    Downgrade(9, "crew-1");
    ExpectCleanEnd(*this);
    EXPECT_THAT(Path(CF, "in-progress imminent peril group state"),
                ElementsAre("true", "false", "true", "false"));
}

TEST_P(EmergencyGroupCall, Clause_6_3_3_1_18_ImminentPerilDuringAnEmergencyGets149AndInfo)
{
    Do(0, "crew-4", [](Client& client) { client.Deaffiliate("ops"); });
    CallGroup(1, "crew-1", EMERGENCY);
    CallGroup(2, "crew-4", PERIL);
    RunUntil(3);
    EXPECT_TRUE(HasWarning(Sent(ByKind(PF, CF), ByKind("crew-4", PF), "200 INVITE").back(),
                           warning::INFO_PENDING));
    EXPECT_EQ(InfoIn(PF, "crew-4", ByKind("INFO", "re-INVITE")).imminentPeril, false);
    EXPECT_EQ(First(PF, "crew-4", "UPDATE").Get("Resource-Priority"), "mcpttp.15");
    EXPECT_TRUE(mcptt.GetClient("crew-4")->IsAffiliated("ops"));
    EXPECT_EQ(AgreedPriority(), EMERGENCY);
}

TEST_P(EmergencyGroupCall, Clause_6_3_3_1_18_AnUnauthorisedAlertOrItsCancellationGets149AndInfo)
{
    Ops().allowAlert = false; // Which only the controlling function looks at
    CallGroup(0, "crew-1", EMERGENCY, true);
    Do(0.5, "crew-1", [this](Client&) { Ops().allowAlert = true; });
    Upgrade(1, "crew-2", EMERGENCY, true);
    Downgrade(2, "crew-2", true);
    Revoke(2, "crew-2", &UserProfile::allowCancelAlert);
    RunUntil(3);
    EXPECT_EQ(InfoIn(PF, "crew-3", "INVITE").alert, false);
    EXPECT_EQ(InfoIn(PF, "crew-1", ByKind("INFO", "re-INVITE")).alert, false);
    EXPECT_EQ(WarningCodeOf(Sent(PF, "crew-2", "200 re-INVITE").at(1)), 149);
    EXPECT_THAT(Outcomes(), ElementsAre("established|200|149"));
    EXPECT_THAT(Path("crew-1", "MEA"), ElementsAre("MEA 2", "MEA 1"));
    EXPECT_THAT(Path("crew-2", "MEA"), ElementsAre("MEA 2", "MEA 3", "MEA 4", "MEA 3"));
}

TEST_P(EmergencyGroupCall, Clause_6_3_3_1_14_UnauthorisedCalls)
{
    Ops().allowEmergencyCall = false;
    Ops().allowImminentPerilCall = false;
    Profile("crew-3").allowEmergencyGroupCall = false;
    CallGroup(0, "crew-1", EMERGENCY, true);
    CallGroup(1, "crew-2", PERIL);
    CallGroup(2, "crew-3", EMERGENCY);
    CallGroup(3, "crew-1"); // In emergency, but this group has only normal calls
    RunUntil(4);
    EXPECT_EQ(InfoIn(ResponsesTo("crew-1", 403).at(0)).emergency, false);
    EXPECT_EQ(InfoIn(ResponsesTo("crew-1", 403).at(0)).alert, false);
    EXPECT_EQ(InfoIn(ResponsesTo("crew-2", 403).back()).imminentPeril, false);
    EXPECT_EQ(AgreedPriority(), NORMAL);
    EXPECT_THAT(Outcomes(),
                ElementsAre("rejected|403|", "rejected|403|", "not-allowed||", "established|200|"));
}

TEST_P(EmergencyGroupCall, Clause_10_1_1_4_8_AnUnauthorisedCancellationOfImminentPeril)
{
    CallGroup(0, "crew-1", PERIL);
    Downgrade(1, "crew-1");
    Revoke(1, "crew-1", &UserProfile::allowCancelImminentPeril);
    Downgrade(2, "crew-1");
    RunUntil(3);
    EXPECT_THAT(Sent("crew-1", PF, "re-INVITE"), SizeIs(1));
    EXPECT_THAT(Path("crew-1", "MIG"), ElementsAre("MIG 4", "MIG 2", "MIG 3", "MIG 2"));
}

TEST_F(EmergencyGroupCall, Clause_6_3_3_1_17_InvalidIndicationsAndUnfoundedPriority)
{
    CallGroup(0, "crew-1");
    HangUp(1, "crew");
    RunUntil(2);
    const SipMessage invite = First("crew-1", PF, "INVITE");
    EXPECT_EQ(Probe("crew-1", PF, invite, [](auto&, auto& info) { info.emergency = true; }),
              "403|150");
    EXPECT_EQ(Probe("crew-1", PF, invite, [](auto&, auto& i) { i.imminentPeril = i.alert = true; }),
              "403|150");
    for (const char* value : {"mcpttp.15", "mcpttp.8"})
    {
        const auto claim = [&](SipMessage& m, McpttInfo&) { m.Add("Resource-Priority", value); };
        EXPECT_EQ(Probe("crew-1", PF, invite, claim), "403|");
    }
}

TEST_P(EmergencyGroupCall, Clause_6_3_3_1_16_Tng2EndsTheEmergencyButNotTheUsersState)
{
    SetTimer("TNG2", 10);
    StartCall();
    Upgrade(1, "crew-2");
    RunUntil(12);
    EXPECT_EQ(AgreedPriority(), NORMAL);
    EXPECT_EQ(InfoOf(Sent(PF, "crew-4", "MESSAGE").at(1)).value().emergency, false);
    EXPECT_TRUE(mcptt.GetClient("crew-2")->IsInEmergency());
    Downgrade(13, "crew-2");
    RunUntil(14);
    EXPECT_FALSE(mcptt.GetClient("crew-2")->IsInEmergency());
}

TEST_P(EmergencyGroupCall, Clause_12_1_1_5_TheStateOutlastsTheCallAndAMessageCancelsIt)
{
    CallGroup(0, "crew-1", EMERGENCY);
    CallGroup(40, "crew-2");
    RunUntil(80);
    EXPECT_EQ(RequestOf("crew-2").Get("Resource-Priority"), "mcpttp.15");
    EXPECT_EQ(InfoIn(RequestOf("crew-2")).emergency, std::nullopt);
    EXPECT_EQ(AgreedPriority(), EMERGENCY);
    Downgrade(81, "crew-1");
    ExpectCleanEnd(*this);
    EXPECT_EQ(InfoIn(PF, "crew-1", "MESSAGE").emergencyReceived, true);
    EXPECT_EQ(AgreedPriority(), NORMAL);
}

TEST_P(EmergencyGroupCall, AClientThatMissedTheCancellationCallsAgainWithoutPriority)
{
    StartCall();
    Upgrade(1, "crew-1");
    Cut(2, 50, "crew-4");
    Downgrade(3, "crew-1");
    CallGroup(60, "crew-4");
    RunUntil(61);
    EXPECT_THAT(ResponsesTo("crew-4", 403), SizeIs(1));
    EXPECT_THAT(UsersInCall(), SizeIs(4));
}

TEST_P(EmergencyGroupCall, Clause_12_1_AnAlertReachesAllWithItsLocationAndMakesCallsEmergencies)
{
    Alert(0, "crew-1");
    RunUntil(1);
    const SipMessage notice = First(PF, "crew-3", "MESSAGE");
    EXPECT_EQ(InfoOf(notice).value().alert, true);
    EXPECT_EQ(InfoOf(notice).value().callingUserId, UserId("crew-1"));
    EXPECT_EQ(InfoOf(notice).value().callingGroupId, GroupId("ops"));
    EXPECT_TRUE(notice.FindBody(LOCATION_INFO_TYPE));
    EXPECT_EQ(InfoIn(PF, "crew-1", "MESSAGE").alertReceived, true);
    EXPECT_EQ(AgreedPriority(), NORMAL);
    CallGroup(2, "crew-1");
    Downgrade(3, "crew-1");
    CancelAlert(4, "crew-1");
    ExpectCleanEnd(*this);
    EXPECT_FALSE(mcptt.GetClient("crew-1")->IsInEmergency());
    EXPECT_THAT(Query("SELECT priority FROM calls"), ElementsAre("emergency"));
    EXPECT_THAT(Path("crew-1", "MEA"), ElementsAre("MEA 2", "MEA 3", "MEA 4", "MEA 1"));
}

TEST_P(EmergencyGroupCall, Clause_12_1_3_2_AnotherUserCancelsTheAlert)
{
    Alert(0, "crew-1");
    CancelAlert(1, "crew-2");
    ExpectCleanEnd(*this);
    EXPECT_EQ(InfoIn("crew-2", PF, "MESSAGE").originatedBy, UserId("crew-1"));
    EXPECT_FALSE(mcptt.GetClient("crew-1")->IsInEmergency());
}

TEST_P(EmergencyGroupCall, Clause_12_1_3_RefusedAlertsAndCancellations)
{
    Alert(0, "crew-1");
    Revoke(0, "crew-1", &UserProfile::allowAlert);
    Alert(1, "crew-2");
    CancelAlert(2, "crew-2");
    Revoke(2, "crew-2", &UserProfile::allowCancelAlert);
    Alert(3, "crew-3");
    Do(3.001, "crew-3", [this](Client&) { Ops().preconfiguredUseOnly = true; });
    RunUntil(4);
    EXPECT_EQ(InfoIn(PF, "crew-1", "403 MESSAGE").alert, false);
    EXPECT_EQ(InfoIn(PF, "crew-2", "403 MESSAGE").alert, true);
    EXPECT_EQ(WarningCodeOf(First(PF, "crew-3", "403 MESSAGE")), 168);
    EXPECT_THAT(Path("crew-1", "MEA"), ElementsAre("MEA 2", "MEA 1"));
    EXPECT_THAT(Path("crew-2", "MEA"), ElementsAre("MEA 2", "MEA 3", "MEA 4", "MEA 3"));
}

TEST_P(EmergencyGroupCall, ACancellationThatIsNeverConfirmedDoesNotStayPending)
{
    Alert(0, "crew-1");
    mcptt.AddDrop({"MESSAGE", PF, "crew-1"});
    CancelAlert(1, "crew-1");
    RunUntil(100);
    EXPECT_THAT(Path("crew-1", "MEA"), ElementsAre("MEA 2", "MEA 3", "MEA 4", "MEA 3"));
}

MCPTT_FOR_BOTH_SESSIONS(EmergencyGroupCall);

} // namespace
} // namespace ns3::mcptt
