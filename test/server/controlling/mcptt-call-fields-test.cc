// SPDX-License-Identifier: GPL-2.0-only

// The header fields and elements that each function must write, and the order of its checks.

#include "mcptt-call-test.h"

#include "ns3/mcptt-location-info.h"

namespace ns3::mcptt
{
namespace
{

using namespace testing;

using CallFields = CallTest;

void
ExpectFeatureTags(const SipMessage& message, bool focus)
{
    EXPECT_TRUE(message.GetParameter("Contact", "+g.3gpp.mcptt"));
    EXPECT_THAT(std::string(message.Get("Contact")), HasSubstr("3gpp-service.ims.icsi.mcptt"));
    EXPECT_EQ(message.GetParameter("Contact", "isfocus").has_value(), focus);
}

void
ExpectSessionTimer(const SipMessage& response, const char* refresher)
{
    EXPECT_TRUE(response.HasToken("Require", "timer"));
    EXPECT_EQ(response.GetParameter("Session-Expires", "refresher"), refresher);
}

void
RemoveSpeech(SipMessage& invite)
{
    std::string& sdp = invite.GetBodies().at(0).text;
    sdp.replace(sdp.find("AMR-WB"), 6, "G7221");
}

TEST_F(CallFields, Clause_6_2_3_1_1_TheClientsAnswer)
{
    Profile("crew-2").privacy = true;
    CallPrivately(0, "crew-1", "crew-2");
    RunUntil(1);
    const SipMessage answer = First("crew-2", PF, "200 INVITE");
    ExpectFeatureTags(answer, false);
    ExpectSessionTimer(answer, "uas");
    EXPECT_EQ(answer.Get("Privacy"), "id");
    EXPECT_EQ(InfoIn(answer).calledPartyId, UserId("crew-2"));
}

TEST_F(CallFields, Clause_6_3_2_1_5_TheOriginatingFunctionsResponses)
{
    CallPrivately(0, "crew-1", "crew-2", {Commencement::MANUAL});
    RunUntil(3);
    const SipMessage ringing = First(PF, "crew-1", "180 INVITE");
    const SipMessage answer = First(PF, "crew-1", "200 INVITE");
    ExpectFeatureTags(ringing, true);
    ExpectFeatureTags(answer, true);
    ExpectSessionTimer(answer, "uac");
    EXPECT_EQ(ringing.GetUriOf("Contact"), answer.GetUriOf("Contact"));
    EXPECT_TRUE(ringing.HasToken("Supported", "norefersub"));
    EXPECT_THAT(answer.GetAll("Supported"), IsSupersetOf({"tdialog", "norefersub"}));
    EXPECT_EQ(InfoIn(answer).calledPartyId, UserId("crew-2"));
}

TEST_F(CallFields, Clause_6_3_2_2_4_2_TheTerminatingFunctionsAnswer)
{
    CallPrivately(0, "crew-1", "crew-2");
    RunUntil(1);
    const SipMessage answer = First(PF, CF, "200 INVITE");
    ExpectFeatureTags(answer, false);
    ExpectSessionTimer(answer, "uas");
    EXPECT_THAT(answer.GetAll("Supported"),
                AllOf(Contains("tdialog"), Not(Contains("norefersub"))));
    EXPECT_EQ(InfoIn(answer).calledPartyId, UserId("crew-2"));
}

TEST_F(CallFields, Clause_6_3_2_2_3_TheInvitationKeepsContactParametersAndRejectContact)
{
    CallPrivately(0, "crew-1", "crew-2");
    HangUp(1, "crew-1");
    RunUntil(2);
    Probe(CF, PF, First(CF, PF, "INVITE"), [](SipMessage& invite, auto&) {
        invite.Set("Contact", FocusContact(ServiceId(CF) + ";a=b;gr=token;c"));
        invite.Add("Reject-Contact", "*;video");
    });
    const SipMessage invite = Sent(PF, "crew-2", "INVITE").at(1);
    EXPECT_EQ(invite.GetUriOf("Contact"), ServiceId(PF) + ";gr=token;a=b;c");
    EXPECT_EQ(invite.Get("Reject-Contact"), "*;video");
}

TEST_P(CallFields, Clauses_6_3_2_2_10_and_11_1_1_3_1_3_AReInviteThroughBothFunctions)
{
    CallPrivately(0, "crew-1", "crew-2");
    Upgrade(1, "crew-1");
    RunUntil(2);
    EXPECT_EQ(InfoIn(PF, CF, "re-INVITE").callingUserId, UserId("crew-1"));
    EXPECT_TRUE(First(PF, "crew-2", "re-INVITE").HasToken("Supported", "tdialog"));
    const SipMessage fromFocus = First(CF, PF, "200 re-INVITE");
    EXPECT_EQ(fromFocus.GetUriOf("P-Asserted-Identity"), ServiceId(CF));
    EXPECT_TRUE(fromFocus.HasToken("Supported", "tdialog"));
    EXPECT_THAT(First(PF, "crew-1", "200 re-INVITE").GetAll("Supported"),
                IsSupersetOf({"tdialog", "norefersub"}));
}

TEST_P(CallFields, Clause_10_1_2_4_1_2_TheAnswerToAReInviteInAChatGroup)
{
    Ops().chat = true;
    CallGroup(0, "crew-1");
    Upgrade(1, "crew-1");
    RunUntil(2);
    EXPECT_EQ(InfoIn(PF, CF, "re-INVITE").callingUserId, UserId("crew-1"));
    const SipMessage answer = First(CF, PF, "200 re-INVITE");
    ExpectFeatureTags(answer, true);
    ExpectSessionTimer(answer, "uac");
    EXPECT_THAT(answer.GetAll("Supported"),
                AllOf(Contains("tdialog"), Not(Contains("norefersub"))));
}

TEST_F(CallFields, Clause_10_1_2_4_1_1_TheOfferIsJudgedLastAndTheIndicationsEarly)
{
    Ops().chat = true;
    mcptt.AddUser("guest");
    CallGroup(0, "crew-1");
    RunUntil(1);
    const SipMessage invite = First(PF, CF, "INVITE");
    EXPECT_EQ(Probe(PF, CF, invite, [](auto& changed, auto&) { RemoveSpeech(changed); }), "488|");
    EXPECT_EQ(Probe(PF,
                    CF,
                    invite,
                    [](auto& changed, auto& info) {
                        RemoveSpeech(changed);
                        info.callingUserId = UserId("guest");
                    }),
              "403|116");
    EXPECT_EQ(Probe(PF,
                    CF,
                    invite,
                    [](auto&, auto& info) {
                        info.emergency = true;
                        info.callingUserId = UserId("guest");
                    }),
              "403|150");
}

TEST_F(CallFields, Clause_10_1_1_4_5_1_AnUnknownSessionIsJudgedBeforeTheOffer)
{
    CallGroup(0, "crew-1");
    HangUp(1, "crew-2");
    CallGroup(2, "crew-2");
    RunUntil(3);
    const SipMessage rejoin = Sent(PF, CF, "INVITE").at(1);
    const auto withoutSpeech = [](SipMessage& changed, McpttInfo&) { RemoveSpeech(changed); };
    EXPECT_EQ(Probe(PF, CF, rejoin, withoutSpeech), "488|");
    HangUp(5, "crew");
    RunUntil(6);
    EXPECT_EQ(Probe(PF, CF, rejoin, withoutSpeech), "404|");
}

TEST_F(CallFields, Clause_11_1_1_4_2_TheTargetIsJudgedBeforeTheOffer)
{
    CallPrivately(0, "crew-1", "crew-2");
    RunUntil(1);
    const SipMessage invite = First(PF, CF, "INVITE");
    EXPECT_EQ(Probe(PF, CF, invite, [](auto& changed, auto&) { RemoveSpeech(changed); }), "488|");
    EXPECT_EQ(Probe(PF,
                    CF,
                    invite,
                    [](auto& changed, auto&) {
                        RemoveSpeech(changed);
                        changed.GetBodies().resize(2);
                    }),
              "403|145");
}

TEST_F(CallFields, Clause_11_1_1_3_1_1_ALocationThatTheProfileForbidsIsNotPassedOn)
{
    Profile("crew-1").allowLocationWhenTalking = false;
    CallPrivately(0, "crew-1", "crew-2");
    RunUntil(1);
    Probe("crew-1", PF, First("crew-1", PF, "INVITE"), [](auto& invite, auto&) {
        invite.AddBody(LOCATION_INFO_TYPE, "<a/>");
    });
    EXPECT_EQ(Sent(PF, CF, "INVITE").at(1).FindBody(LOCATION_INFO_TYPE), nullptr);
}

TEST_F(CallFields, Clause_11_1_1_4_6_TheOtherPartyLearnsThatTheAlertStands)
{
    CallPrivately(0,
                  "crew-1",
                  "crew-2",
                  {Commencement::AUTO, true, false, Priority::EMERGENCY, true});
    Downgrade(1, "crew-1", true);
    RunUntil(1.005); // The request is on its way
    Profile("crew-1").allowCancelAlert = false;
    RunUntil(2);
    const McpttInfo info = InfoIn(PF, "crew-2", "re-INVITE");
    EXPECT_EQ(info.emergency, false);
    EXPECT_EQ(info.alert, true);
}

TEST_F(CallFields, Clause_11_1_8_2_3_TheAnswerToAnAnnouncingInviteReachesTheCaller)
{
    CallPrivately(0, "crew-1", "crew-2");
    HangUp(1, "crew-1");
    RunUntil(2);
    Probe("crew-1", PF, First("crew-1", PF, "INVITE"), [](auto&, auto& info) {
        info.transferAnnounced = true;
    });
    EXPECT_THAT(InfoIn(Sent(PF, "crew-1", "200 INVITE").at(1)).replaces,
                StartsWith(std::string(Sent(PF, "crew-2", "INVITE").at(1).Get("Call-ID"))));
}

TEST_F(CallFields, Clause_10_1_1_2_1_2_AFullClientNeedNotSayWhyItRefuses)
{
    mcptt.AddGroup("other", {"crew"});
    Profile("crew-2").maxSimultaneousGroupCalls = 1;
    Profile("crew-3").maxSimultaneousGroupCalls = 1;
    Profile("crew-3").allowFailureRestriction = true;
    CallGroup(0, "crew-1");
    CallGroup(1, "crew-1", "other");
    RunUntil(2);
    EXPECT_EQ(WarningCodeOf(First("crew-2", PF, "486 INVITE")), 103);
    EXPECT_FALSE(First("crew-3", PF, "480 INVITE").Has("Warning"));
}

TEST_F(CallFields, Clause_6_3_3_1_7_AnInvitationToAnEmergencyInProgressHasAnAlertIndication)
{
    Do(0, "crew-4", [](Client& client) { client.Deaffiliate("ops"); });
    CallGroup(1, "crew-1", Priority::EMERGENCY);
    Do(2, "crew-4", [](Client& client) { client.Affiliate("ops"); });
    RunUntil(3);
    const McpttInfo info = InfoIn(PF, "crew-4", "INVITE");
    EXPECT_EQ(info.emergency, true);
    EXPECT_EQ(info.alert, false);
}

TEST_F(CallFields, Ts24379_12_1_2_1_TheAnswerToAnAlertHasTheFunctionsIdentity)
{
    Do(0, "crew-1", [](Client& client) { client.SendAlert("ops"); });
    RunUntil(1);
    EXPECT_EQ(First(PF, "crew-1", "200 MESSAGE").GetUriOf("P-Asserted-Identity"), ServiceId(PF));
}

TEST_F(CallFields, Ts24379_12_1_3_1_AnAlertNeedsOnlyTheServiceInAcceptContact)
{
    Do(0, "crew-1", [](Client& client) { client.SendAlert("ops"); });
    RunUntil(1);
    const SipMessage alert = First(PF, CF, "MESSAGE");
    const auto keeping = [&](size_t field) {
        return Probe(PF, CF, alert, [&](SipMessage& changed, auto&) {
            changed.Set("Accept-Contact", alert.GetAll("Accept-Contact").at(field));
        });
    };
    EXPECT_EQ(keeping(0), "403|");
    EXPECT_EQ(keeping(1), "200|");
}

TEST_F(CallFields, Clause_6_3_2_2_11_AMessageKeepsRejectContact)
{
    Do(0, "crew-1", [](Client& client) { client.SendAlert("ops"); });
    RunUntil(1);
    Probe(CF, PF, First(CF, PF, "MESSAGE"), [](auto& message, auto&) {
        message.Add("Reject-Contact", "*;video");
    });
    EXPECT_EQ(Sent(PF, "crew-2", "MESSAGE").at(1).Get("Reject-Contact"), "*;video");
}

MCPTT_FOR_BOTH_SESSIONS(CallFields);

} // namespace
} // namespace ns3::mcptt
