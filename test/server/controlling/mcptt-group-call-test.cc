// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-call-test.h"

#include "ns3/mcptt-location-info.h"

namespace ns3::mcptt
{
namespace
{

using namespace testing;

class GroupCall : public CallTest
{
  protected:
    GroupCall()
        : CallTest(3)
    {
    }
};

void
ExpectFeatureTags(const SipMessage& message, bool focus)
{
    EXPECT_TRUE(message.GetParameter("Contact", "+g.3gpp.mcptt"));
    EXPECT_EQ(message.GetParameter("Contact", "+g.3gpp.icsi-ref"),
              "urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt");
    EXPECT_EQ(message.GetParameter("Contact", "isfocus").has_value(), focus);
}

void
ExpectInviteBasics(const SipMessage& invite)
{
    EXPECT_THAT(invite.GetAll("Accept-Contact"),
                ElementsAre("*;+g.3gpp.mcptt;require;explicit",
                            "*;+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\""
                            ";require;explicit"));
    EXPECT_TRUE(invite.HasToken("Supported", "timer"));
    EXPECT_TRUE(invite.Has("Session-Expires"));
    EXPECT_FALSE(invite.GetParameter("Session-Expires", "refresher"));
    EXPECT_EQ(invite.GetBodies().at(0).type, "application/sdp"); // Clause 6.5
    EXPECT_EQ(InfoOf(invite).value().sessionType, "prearranged");
}

void
ExpectSessionTimer(const SipMessage& response, const char* refresher)
{
    EXPECT_TRUE(response.HasToken("Require", "timer"));
    EXPECT_EQ(response.GetParameter("Session-Expires", "refresher"), refresher);
}

TEST_F(GroupCall, Clause_10_1_1_2_1_1_ClientInvite)
{
    Press(0, "crew-1", 1);
    RunUntil(2);
    const SipMessage invite = First("crew-1", PF, "INVITE");
    ExpectInviteBasics(invite);
    ExpectFeatureTags(invite, false);
    EXPECT_EQ(invite.GetUri(), ServiceId(PF));
    EXPECT_EQ(invite.Get("P-Preferred-Service"), "urn:urn-7:3gpp-service.ims.icsi.mcptt");
    const McpttInfo info = InfoOf(invite).value();
    EXPECT_EQ(info.requestUri, GroupId("ops"));
    EXPECT_THAT(info.clientId, StartsWith("urn:uuid:"));
    EXPECT_EQ(info.callingUserId, "");
    EXPECT_TRUE(MediaOf(invite).value().floor.value().implicitRequest);
    EXPECT_TRUE(invite.FindBody(LOCATION_INFO_TYPE));
}

TEST_P(GroupCall, Clause_10_1_1_2_1_1_LocationNeedsAPressAndPermission)
{
    mcptt.AddGroup("other", {"crew"});
    mcptt.GetProfile("crew-2").allowLocationWhenTalking = false;
    CallGroup(0, "crew-1");
    Press(0, "crew-2", 1, "other");
    RunUntil(2);
    EXPECT_FALSE(MediaOf(First(PF, CF, "INVITE")).value().floor.value().implicitRequest);
    EXPECT_FALSE(RequestOf("crew-1").FindBody(LOCATION_INFO_TYPE));
    EXPECT_FALSE(RequestOf("crew-2").FindBody(LOCATION_INFO_TYPE));
}

TEST_F(GroupCall, Clause_10_1_1_3_1_1_ParticipatingFunctionAssertsTheCaller)
{
    Press(0, "crew-1", 1);
    RunUntil(2);
    const SipMessage invite = First(PF, CF, "INVITE");
    ExpectInviteBasics(invite);
    ExpectFeatureTags(invite, false);
    EXPECT_EQ(invite.GetUri(), ServiceId(CF));
    EXPECT_EQ(invite.GetUriOf("P-Asserted-Identity"), ServiceId(PF));
    EXPECT_EQ(invite.Get("P-Asserted-Service"), "urn:urn-7:3gpp-service.ims.icsi.mcptt");
    EXPECT_EQ(InfoOf(invite).value().callingUserId, UserId("crew-1"));
    EXPECT_TRUE(invite.FindBody(LOCATION_INFO_TYPE));

    const SipMessage answer = First(PF, "crew-1", "200 INVITE");
    ExpectSessionTimer(answer, "uac");
    ExpectFeatureTags(answer, true);
    EXPECT_THAT(answer.GetAll("Supported"), IsSupersetOf({"tdialog", "norefersub"}));
    EXPECT_THAT(std::string(answer.GetUriOf("Contact")), StartsWith(ServiceId(PF) + ";gr="));
}

TEST_P(GroupCall, Clause_10_1_1_4_1_1_ControllingFunctionInvitesEachMember)
{
    Press(0, "crew-1", 1);
    RunUntil(2);
    Rows invited;
    for (const SipMessage& invite : Sent(CF, PF, "INVITE"))
    {
        ExpectInviteBasics(invite);
        ExpectFeatureTags(invite, true);
        EXPECT_EQ(invite.GetUriOf("P-Asserted-Identity"), ServiceId(CF));
        const McpttInfo info = InfoOf(invite).value();
        EXPECT_EQ(info.callingUserId, UserId("crew-1"));
        EXPECT_EQ(info.callingGroupId, GroupId("ops"));
        invited.push_back(info.requestUri);
    }
    EXPECT_THAT(invited, ElementsAre(UserId("crew-2"), UserId("crew-3")));
    ExpectSessionTimer(First(CF, PF, "200 INVITE"), "uac");
}

TEST_F(GroupCall, Clause_6_3_2_2_5_2_AutomaticCommencement)
{
    Press(0, "crew-1", 1);
    RunUntil(2);
    EXPECT_EQ(First(PF, CF, "183 INVITE").Get("P-Answer-State"), "Unconfirmed");
    const SipMessage invite = First(PF, "crew-2", "INVITE");
    ExpectInviteBasics(invite);
    ExpectFeatureTags(invite, true);
    EXPECT_EQ(invite.GetUri(), PublicUserId("crew-2"));
    EXPECT_EQ(invite.Get("Answer-Mode"), "Auto");
    EXPECT_THAT(invite.GetAll("Supported"), IsSupersetOf({"tdialog", "norefersub"}));
    ExpectSessionTimer(First("crew-2", PF, "200 INVITE"), "uas");
    ExpectSessionTimer(First(PF, CF, "200 INVITE"), "uas");
    EXPECT_EQ(First(PF, CF, "200 INVITE").Get("P-Answer-State"), "Confirmed");
    // There and back to a member: 4 x (10 + 1) ms.
    EXPECT_THAT(Query("SELECT outcome, access_ms FROM floor_requests"),
                ElementsAre("granted|44.0"));
    EXPECT_THAT(Query("SELECT kpi FROM kpi_summary WHERE samples > 0"),
                UnorderedElementsAre("end-to-end-access", "mouth-to-ear", "clipping"));
}

TEST_P(GroupCall, Clause_6_2_3_2_2_ManualCommencementWaitsForTheUser)
{
    SetAnswering("crew", Answering::MANUAL, 3);
    Press(0, "crew-1", 5);
    RunUntil(6);
    EXPECT_EQ(First(PF, "crew-2", Ringing()).Get("Answer-Mode"), ByKind("Manual", ""));
    EXPECT_FALSE(First(PF, CF, "183 INVITE").Has("P-Answer-State"));
    EXPECT_THAT(SetupTimesMs(), ElementsAre("3044.0"));
    // The three seconds are the user's, and no fault of the system. Over a pre-established
    // session the caller is not told of the ringing, so there is no sample.
    EXPECT_THAT(Query("SELECT p50_ms FROM kpi_summary WHERE kpi = 'end-to-end-access'"),
                ElementsAre(ByKind("44.0", "")));
}

TEST_P(GroupCall, Clause_6_2_3_2_2_PressingAnswersARingingCall)
{
    SetAnswering("crew-2", Answering::NEVER);
    CallGroup(0, "crew-1");
    Press(1, "crew-2", 1);
    RunUntil(3);
    EXPECT_THAT(UsersInCall(), SizeIs(3));
    EXPECT_THAT(Query("SELECT user, outcome FROM floor_requests"), ElementsAre("crew-2|granted"));
}

TEST_P(GroupCall, APressWhileItRingsIsNoSampleOfTheSystemsSpeed)
{
    SetAnswering("crew", Answering::MANUAL, 3);
    CallGroup(0, "crew-1");
    Press(1, "crew-1", 5);
    RunUntil(6);
    EXPECT_THAT(Query("SELECT samples, p50_ms FROM kpi_summary WHERE kpi = 'end-to-end-access'"),
                ElementsAre(ByKind("1|44.0", "0|")));
}

TEST_P(GroupCall, Clause_6_2_3_2_2_AllDecline)
{
    SetAnswering("crew-2", Answering::DECLINE);
    SetAnswering("crew-3", Answering::NEVER);
    CallGroup(0, "crew-1");
    HangUp(1, "crew-3");
    ExpectCleanEnd(*this);
    EXPECT_EQ(WarningCodeOf(First("crew-3", PF, Ringing("480"))), 110);
    EXPECT_THAT(Outcomes(), ElementsAre("rejected|480|110"));
}

TEST_P(GroupCall, InvitationsThatNobodyAnswersAreCancelled)
{
    SetAnswering("crew", Answering::NEVER);
    CallGroup(0, "crew-1");
    ExpectCleanEnd(*this);
    EXPECT_THAT(Sent(PF, "crew-3", "CANCEL"), SizeIs(1));
    EXPECT_THAT(Outcomes(), ElementsAre("rejected|480|"));
}

TEST_P(GroupCall, Clause_10_1_1_4_2_UnconfirmedSetupBuffersTheVoice)
{
    Ops().confirmedSetup = false;
    mcptt.AddDrop({ByKind("INVITE", "Connect"), PF, "crew", 2});
    Press(0, "crew-1", 2);
    RunUntil(10);
    EXPECT_EQ(ResponsesTo("crew-1", 200).at(0).Get("P-Answer-State"), "Unconfirmed");
    // To the terminating participating function and back: 2 x (10 + 1 + 1) ms.
    EXPECT_THAT(Query("SELECT access_ms FROM floor_requests"), ElementsAre("24.0"));
    // A participating function that has answered for its client buffers nothing.
    EXPECT_THAT(Query("SELECT frames_sent = frames_played, mouth_to_ear_ms > 500 FROM receptions "
                      "WHERE listener = 'crew-2'"),
                ElementsAre(ByKind("1|1", "0|0")));
}

TEST_P(GroupCall, Clause_10_1_1_4_2_MinimumNumberToStart)
{
    Ops().minimumToStart = 2;
    SetAnswering("crew-3", Answering::MANUAL, 1);
    CallGroup(0, "crew-1");
    RunUntil(2);
    EXPECT_THAT(SetupTimesMs(), ElementsAre("1044.0"));
}

TEST_P(GroupCall, Clause_10_1_1_4_2_MinimumOfZeroAnswersAtOnce)
{
    Ops().minimumToStart = 0;
    CallGroup(0, "crew-1");
    RunUntil(2);
    EXPECT_THAT(SetupTimesMs(), ElementsAre("22.0"));
}

TEST_P(GroupCall, Clause_6_3_3_3_WaitsForTheRequiredMember)
{
    Ops().required = {"crew-3"};
    SetAnswering("crew-3", Answering::MANUAL, 2);
    CallGroup(0, "crew-1");
    RunUntil(10);
    EXPECT_THAT(SetupTimesMs(), ElementsAre("2044.0"));
    EXPECT_THAT(Query("SELECT event FROM timer_events WHERE timer = 'TNG1'"),
                ElementsAre("start", "stop"));
}

TEST_P(GroupCall, Clause_6_3_3_3_RequiredMemberAloneIsNotEnoughToStart)
{
    Ops().required = {"crew-2"};
    Ops().minimumToStart = 2;
    SetAnswering("crew-3", Answering::MANUAL, 8);
    CallGroup(0, "crew-1");
    RunUntil(10);
    EXPECT_THAT(SetupTimesMs(), ElementsAre("8044.0"));
    EXPECT_THAT(Outcomes(), ElementsAre("established|200|"));
}

TEST_P(GroupCall, Clause_6_3_3_3_ProceedsWhenTng1Expires)
{
    Ops().required = {"crew-3"};
    Ops().acknowledgementTimeout = Seconds(3);
    SetAnswering("crew-3", Answering::NEVER);
    CallGroup(0, "crew-1");
    RunUntil(10);
    const SipMessage info = First(PF, "crew-1", "INFO");
    EXPECT_EQ(info.Get("Info-Package"), "g.3gpp.mcptt-info");
    EXPECT_THAT(InfoOf(info).value().nonAcknowledgedUsers, ElementsAre(UserId("crew-3")));
    EXPECT_THAT(Sent(PF, CF, "200 INFO"), SizeIs(1));
    EXPECT_THAT(SetupTimesMs(), ElementsAre("3022.0"));
    EXPECT_THAT(Outcomes(), ElementsAre("established|200|111"));
}

TEST_P(GroupCall, Clause_6_3_3_3_AfterTng1WaitsForTheMinimum)
{
    Ops().required = {"crew-3"};
    SetAnswering("crew-2", Answering::MANUAL, 7);
    SetAnswering("crew-3", Answering::NEVER);
    CallGroup(0, "crew-1");
    RunUntil(10);
    EXPECT_THAT(SetupTimesMs(), ElementsAre("7044.0"));
    EXPECT_THAT(Outcomes(), ElementsAre("established|200|111"));
}

TEST_P(GroupCall, Clause_6_3_3_3_AbandonsWhenTng1Expires)
{
    Ops().required = {"crew-3"};
    Ops().acknowledgementTimeoutAction = "abandon";
    SetAnswering("crew-3", Answering::NEVER);
    CallGroup(0, "crew-1");
    ExpectCleanEnd(*this);
    EXPECT_THAT(UsersInCall(), IsEmpty());
    EXPECT_THAT(Sent(CF, PF, "BYE"), SizeIs(1));
    EXPECT_THAT(Sent(PF, "crew-3", "CANCEL"), SizeIs(1));
    EXPECT_THAT(Outcomes(), ElementsAre("rejected|480|112"));
}

TEST_P(GroupCall, Clause_6_3_3_3_AbandonsWhenARequiredMemberDeclines)
{
    Ops().required = {"crew-3"};
    Ops().acknowledgementTimeoutAction = "abandon";
    SetAnswering("crew-3", Answering::DECLINE, 1);
    CallGroup(0, "crew-1");
    RunUntil(2);
    EXPECT_THAT(Outcomes(), ElementsAre("rejected|480|112"));
}

TEST_P(GroupCall, Clause_6_3_3_3_ProceedsWhenARequiredMemberDeclinesLast)
{
    Ops().required = {"crew-3"};
    SetAnswering("crew-3", Answering::DECLINE, 1);
    CallGroup(0, "crew-1");
    RunUntil(2);
    EXPECT_THAT(Outcomes(), ElementsAre("established|200|111"));
    EXPECT_THAT(SetupTimesMs(), ElementsAre("1044.0"));
}

TEST_P(GroupCall, Clause_6_3_3_3_ProceedsWhenTheOthersHaveAnswered)
{
    Ops().required = {"crew-3"};
    SetAnswering("crew-2", Answering::MANUAL, 2);
    SetAnswering("crew-3", Answering::DECLINE, 1);
    CallGroup(0, "crew-1");
    RunUntil(3);
    EXPECT_THAT(Outcomes(), ElementsAre("established|200|111"));
    EXPECT_THAT(SetupTimesMs(), ElementsAre("2044.0"));
}

TEST_P(GroupCall, Clause_6_3_5_5_RequiredMembersAreInvitedFirst)
{
    Ops().maxParticipants = 2;
    Ops().required = {"crew-3"};
    CallGroup(0, "crew-1");
    CallGroup(1, "crew-2");
    RunUntil(2);
    EXPECT_THAT(UsersInCall(), ElementsAre("crew-1", "crew-3"));
    EXPECT_THAT(Outcomes(), ElementsAre("established|200|122", "rejected|486|122"));
}

TEST_P(GroupCall, Clause_10_1_1_4_2_AFreedPlaceGoesToTheNextMember)
{
    Ops().maxParticipants = 2;
    SetAnswering("crew-2", Answering::DECLINE, 1);
    CallGroup(0, "crew-1");
    RunUntil(2);
    EXPECT_THAT(UsersInCall(), ElementsAre("crew-1", "crew-3"));
}

TEST_P(GroupCall, Clause_10_1_1_4_2_TwoMembersStartingAtOnceShareOneCall)
{
    Press(0, "crew-1", 2);
    Press(0, "crew-2", 2);
    RunUntil(3);
    EXPECT_THAT(UsersInCall(), SizeIs(3));
    ExpectCleanEnd(*this);
    EXPECT_THAT(Outcomes(), ElementsAre("established|200|", "established|200|123"));
    EXPECT_THAT(Query("SELECT DISTINCT call_id FROM participants"), ElementsAre("1"));
    EXPECT_THAT(Query("SELECT user, outcome FROM floor_requests ORDER BY user"),
                ElementsAre("crew-1|granted", "crew-2|denied"));
    EXPECT_THAT(Query("SELECT listener FROM receptions WHERE frames_played > 90"),
                UnorderedElementsAre("crew-2", "crew-3"));
}

TEST_P(GroupCall, Clause_10_1_1_4_6_LateEntryOnAffiliation)
{
    Do(0, "crew-3", [](Client& client) { client.Deaffiliate("ops"); });
    Press(1, "crew-1", 5);
    Do(3, "crew-3", [](Client& client) { client.Affiliate("ops"); });
    RunUntil(2);
    EXPECT_THAT(UsersInCall(), ElementsAre("crew-1", "crew-2"));
    RunUntil(7);
    EXPECT_THAT(UsersInCall(), SizeIs(3));
    // About three of the five seconds, at 50 frames a second.
    EXPECT_THAT(Query("SELECT frames_played / 10 FROM receptions WHERE listener = 'crew-3'"),
                ElementsAre(AnyOf("14", "15")));
    EXPECT_THAT(Query("SELECT samples FROM kpi_summary WHERE kpi = 'late-entry'"),
                ElementsAre("1"));
}

TEST_P(GroupCall, Clause_10_1_1_2_4_1_RejoinUsesTheSessionIdentity)
{
    Press(0, "crew-1", 5);
    HangUp(1, "crew-3");
    CallGroup(2, "crew-3");
    RunUntil(6);
    EXPECT_EQ(
        RequestOf("crew-3").GetUri(),
        SessionIdentity(ServiceId(PF), SessionTokenOf(InvitationOf("crew-3").GetUriOf("Contact"))));
    EXPECT_EQ(Sent(PF, CF, "INVITE").at(1).GetUri(), First(CF, PF, "INVITE").GetUriOf("Contact"));
    EXPECT_THAT(Outcomes(), Each("established|200|"));
    EXPECT_THAT(Query("SELECT call_id FROM participants WHERE user = 'crew-3'"),
                ElementsAre("1", "1"));
    EXPECT_THAT(Query("SELECT samples FROM kpi_summary WHERE kpi = 'late-entry'"),
                ElementsAre("1"));
}

TEST_P(GroupCall, Clause_10_1_1_4_5_1_RejoinOfAnEndedCallGets404AndStartsAnother)
{
    CallGroup(0, "crew-1");
    HangUp(1, "crew-3");
    HangUp(2, "crew-2");
    Press(3, "crew-3", 1);
    RunUntil(5);
    EXPECT_THAT(ResponsesTo("crew-3", 404), SizeIs(1));
    EXPECT_THAT(Query("SELECT call_id, access_ms FROM floor_requests"),
                ElementsAre(ByKind("2|66.0", "2|46.0")));
}

TEST_P(GroupCall, Clause_6_2_5_1_CallerCancels)
{
    SetAnswering("crew", Answering::NEVER);
    Press(0, "crew-1", 5);
    HangUp(1, "crew-1");
    ExpectCleanEnd(*this);
    EXPECT_THAT(Sent("crew-2", PF, Ringing("487")), SizeIs(1));
    EXPECT_THAT(Query("SELECT outcome FROM calls"), ElementsAre("cancelled"));
    EXPECT_THAT(Query("SELECT outcome FROM floor_requests"), ElementsAre("abandoned"));
}

TEST_P(GroupCall, Clause_6_3_8_1_ReleasedWhenT4Expires)
{
    Ops().hangTime = Seconds(7);
    Press(0, "crew-1", 1);
    ExpectCleanEnd(*this);
    EXPECT_THAT(Query("SELECT round(ended_s - time_s, 6) FROM calls, messages "
                      "WHERE name = 'Floor Release' AND entity = 'cf:main'"),
                ElementsAre("7.0"));
}

TEST_P(GroupCall, Clause_6_3_3_5_1_ReleasedWhenTng3Expires)
{
    Ops().maximumDuration = Seconds(4);
    Press(0, "crew-1", 10);
    ExpectCleanEnd(*this);
    EXPECT_THAT(Query("SELECT round(ended_s - requested_s, 3) FROM calls"), ElementsAre("4.011"));
}

TEST_P(GroupCall, Clause_6_3_8_1_GoesOnUntilOneIsLeft)
{
    CallGroup(0, "crew-1");
    HangUp(1, "crew-2");
    HangUp(2, "crew-1");
    RunUntil(1.9);
    EXPECT_THAT(UsersInCall(), ElementsAre("crew-1", "crew-3"));
    RunUntil(2.1);
    EXPECT_THAT(UsersInCall(), IsEmpty());
}

TEST_P(GroupCall, Clause_6_3_8_1_PolicyEndsItWithTheInitiator)
{
    Ops().endsWhenInitiatorLeaves = true;
    CallGroup(0, "crew-1");
    HangUp(1, "crew-1");
    RunUntil(1.1);
    EXPECT_THAT(UsersInCall(), IsEmpty());
}

TEST_P(GroupCall, Clause_10_1_1_4_4_3_DeaffiliationRemovesTheUser)
{
    CallGroup(0, "crew-1");
    Do(1, "crew-1", [](Client& client) { client.Deaffiliate("ops"); });
    RunUntil(2);
    EXPECT_THAT(UsersInCall(), ElementsAre("crew-2", "crew-3"));
}

TEST_P(GroupCall, Clause_6_3_8_1_ReleasedBelowTheMinimumOfAffiliatedMembers)
{
    Ops().minimumAffiliated = 3;
    CallGroup(0, "crew-1");
    Do(1, "crew-3", [](Client& client) { client.Deaffiliate("ops"); });
    RunUntil(2);
    EXPECT_THAT(UsersInCall(), IsEmpty());
}

TEST_P(GroupCall, PressThatCrossesTheReleaseStartsTheNextCall)
{
    Ops().hangTime = Seconds(2);
    CallGroup(0, "crew-1");
    // T4 expires at 2.033 s and the BYE arrives at 2.044 s; or 20 ms earlier, for Disconnect.
    Press(ByKind(2.035, 2.015), "crew-2", 1);
    RunUntil(4);
    EXPECT_THAT(Query("SELECT call_id, outcome, access_ms FROM floor_requests"),
                ElementsAre(ByKind("2|granted|53.0", "2|granted|33.0")));
}

TEST_P(GroupCall, PressWithoutAGroupNeedsACurrentCall)
{
    Press(0, "crew-1", 0.5, "");
    CallGroup(1, "crew-2");
    Press(2, "crew-1", 0.5, "");
    RunUntil(3);
    EXPECT_THAT(Query("SELECT outcome FROM floor_requests ORDER BY time_s"),
                ElementsAre("denied", "granted"));
}

struct Refusal
{
    const char* name;
    std::function<void(Testbed&)> arrange;
    const char* outcome;
};

class GroupCallRefusal : public SessionTableTest<Refusal>, public Testbed
{
};

TEST_P(GroupCallRefusal, HasItsStatusAndWarning)
{
    GetRow().arrange(*this);
    Press(5, "crew-1", 1);
    RunUntil(6);
    EXPECT_FALSE(mcptt.GetClient("crew-1")->IsInCall("ops"));
    EXPECT_EQ(Outcomes().back(), GetRow().outcome);
}

void
Deaffiliate(Testbed& bed, const std::string& users)
{
    bed.Do(0, users, [](Client& client) { client.Deaffiliate("ops"); });
}

const Refusal REFUSALS[] = {
    {"Clause_10_1_1_2_1_1_Preconfigured",
     [](Testbed& bed) { bed.Ops().preconfiguredUseOnly = true; },
     "not-allowed||"},
    {"Clause_10_1_1_3_1_1_Unauthorised",
     [](Testbed& bed) { bed.mcptt.GetProfile("crew-1").enabled = false; },
     "rejected|404|141"},
    {"Clause_10_1_1_3_1_1_NoPrearrangedCalls",
     [](Testbed& bed) { bed.mcptt.GetProfile("crew-1").allowPrearrangedGroupCall = false; },
     "rejected|403|109"},
    {"Clause_10_1_1_3_1_1_N6",
     [](Testbed& bed) {
         bed.mcptt.GetProfile("crew-1").maxSimultaneousGroupCalls = 1;
         bed.mcptt.AddGroup("other", {"crew"});
         bed.CallGroup(0, "crew-2", "other");
         bed.CallGroup(1, "crew-2", "ops");
     },
     "rejected|486|103"},
    {"Clause_6_3_5_2_Disabled",
     [](Testbed& bed) { bed.Ops().disabled = true; },
     "rejected|403|115"},
    {"Clause_6_3_5_2_NoMember",
     [](Testbed& bed) { bed.Ops().memberSet.erase("crew-1"); },
     "rejected|403|116"},
    {"Clause_10_1_1_4_2_NotAffiliated",
     [](Testbed& bed) { Deaffiliate(bed, "crew-1"); },
     "rejected|403|120"},
    {"Clause_10_1_1_4_2_NotAffiliatedToAnOngoingCall",
     [](Testbed& bed) {
         Deaffiliate(bed, "crew-1");
         bed.CallGroup(1, "crew-2");
     },
     "rejected|403|120"},
    {"Clause_10_1_1_4_2_MayNotInitiate",
     [](Testbed& bed) { bed.Ops().allowInitiate = false; },
     "rejected|403|119"},
    {"Clause_10_1_1_4_2_MayNotJoin",
     [](Testbed& bed) {
         bed.Ops().allowJoin = false;
         bed.SetAnswering("crew-1", Answering::DECLINE);
         bed.CallGroup(0, "crew-2");
     },
     "rejected|403|121"},
    {"Clause_10_1_1_4_5_1_MayNotRejoin",
     [](Testbed& bed) {
         bed.Ops().allowJoin = false;
         bed.CallGroup(0, "crew-2");
         bed.HangUp(1, "crew-1");
     },
     "rejected|403|121"},
    {"Clause_10_1_1_4_2_TooFewAffiliated",
     [](Testbed& bed) { bed.Ops().minimumAffiliated = 4; },
     "rejected|480|112"},
    {"Clause_10_1_1_4_2_RequiredMemberNotAffiliated",
     [](Testbed& bed) {
         bed.Ops().affiliationRequired = {"crew-3"};
         Deaffiliate(bed, "crew-3");
     },
     "rejected|480|112"},
    {"Clause_10_1_1_4_2_NobodyToInvite",
     [](Testbed& bed) {
         Deaffiliate(bed, "crew-2");
         Deaffiliate(bed, "crew-3");
     },
     "rejected|480|"},
};

MCPTT_FOR_ROWS_AND_SESSIONS(GroupCallRefusal, REFUSALS);

MCPTT_FOR_BOTH_SESSIONS(GroupCall);

} // namespace
} // namespace ns3::mcptt
