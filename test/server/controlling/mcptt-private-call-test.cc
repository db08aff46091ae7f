// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-call-test.h"

#include "ns3/mcptt-key-management.h"
#include "ns3/mcptt-resource-lists.h"

namespace ns3::mcptt
{
namespace
{

using namespace testing;
using PrivateCallRobustness = SessionTest;
using PrivateCall = CallTest;

TEST_P(PrivateCall, Clause_11_1_1_AutomaticCommencement)
{
    CallPrivately(0, "crew-1", "crew-2");
    Press(1, "crew-2", 1, "");
    HangUp(3, "crew-1");
    ExpectCleanEnd(*this);
    const SipMessage invite = RequestOf("crew-1");
    EXPECT_EQ(invite.Get("Answer-Mode"), "Auto");
    EXPECT_THAT(RecipientsOf(invite), ElementsAre(UserId("crew-2")));
    EXPECT_EQ(InfoOf(invite).value().sessionType, "private");
    EXPECT_EQ(InfoIn(InvitationOf("crew-2")).callingUserId, UserId("crew-1"));
    EXPECT_EQ(InvitationOf("crew-2").Get("Answer-Mode"), "Auto");
    EXPECT_EQ(InfoIn(ResponsesTo("crew-1", 200).at(0)).calledPartyId, UserId("crew-2"));
    EXPECT_THAT(Query("SELECT type, answered_by, round(ended_s - requested_s, 3) FROM calls"),
                ElementsAre("private|crew-2|3.011"));
    EXPECT_THAT(SetupTimesMs(), ElementsAre(ByKind("44.0", "24.0")));
    EXPECT_THAT(Query("SELECT access_ms FROM floor_requests"), ElementsAre("22.0"));
    EXPECT_THAT(Query("SELECT listener, transit_ms, frames_sent - frames_played FROM receptions"),
                ElementsAre("crew-1|22.0|0"));
}

TEST_P(PrivateCall, Clause_11_1_2_WithoutFloorControlBothTalkAtOnce)
{
    CallPrivately(0, "crew-1", "crew-2", {Commencement::AUTO, false});
    Press(1, "crew-1", 2, "");
    Press(1.5, "crew-2", 1, "");
    HangUp(100, "crew-2");
    ExpectCleanEnd(*this);
    EXPECT_FALSE(MediaOf(InvitationOf("crew-2")).value().floor);
    EXPECT_THAT(Query("SELECT count(*) FROM messages WHERE protocol = 'floor'"), ElementsAre("0"));
    EXPECT_THAT(Query("SELECT listener FROM receptions WHERE frames_played = frames_sent"),
                ElementsAre("crew-2", "crew-1"));
    EXPECT_THAT(Query("SELECT round(ended_s - requested_s) FROM calls"), ElementsAre("100.0"));
}

TEST_P(PrivateCall, Clause_11_1_1_2_1_2_CommencementAgainstTheCalleesSetting)
{
    SetAnswering("crew-3", Answering::MANUAL, 2);
    const std::pair<const char*, Commencement> calls[] = {{"crew-2", Commencement::MANUAL},
                                                          {"crew-3", Commencement::AUTO},
                                                          {"crew-3", Commencement::MANUAL},
                                                          {"crew-3", Commencement::FORCE_AUTO}};
    double at = 0;
    for (const auto& [target, commencement] : calls)
    {
        CallPrivately(at += 10, "crew-1", target, {commencement});
        HangUp(at + 5, "crew-1");
    }
    RunUntil(50);
    EXPECT_THAT(ResponsesTo("crew-1", 180), SizeIs(3));
    EXPECT_EQ(Sent(PF, "crew-3", "INVITE").at(ByKind(2, 0)).Get("Priv-Answer-Mode"), "Auto");
    EXPECT_THAT(Sent(PF, CF, "183 INVITE"), SizeIs(1));
    EXPECT_THAT(SetupTimesMs(), ElementsAre("2044.0", "2044.0", "2044.0", "44.0"));
    // TS 22.179 clause 6.15.3.1: to the ringing indication, which a REFER does not get.
    EXPECT_THAT(Query("SELECT value_ms FROM kpi_samples"),
                AllOf(SizeIs(ByKind(4, 1)), Each("44.0")));
}

TEST_P(PrivateCall, Clause_6_2_3_2_1_DeclinedUnansweredAndCancelled)
{
    SetAnswering("crew-2", Answering::DECLINE);
    SetAnswering("crew-3", Answering::NEVER);
    CallPrivately(0, "crew-1", "crew-2");
    CallPrivately(10, "crew-1", "crew-3");
    CallPrivately(100, "crew-1", "crew-3");
    HangUp(101, "crew-1");
    ExpectCleanEnd(*this);
    EXPECT_THAT(Sent("crew-3", PF, Ringing("487")), SizeIs(1));
    EXPECT_THAT(Outcomes(), ElementsAre("rejected|480|110", "rejected|480|", "cancelled||"));
    EXPECT_THAT(Query("SELECT round(ended_s - requested_s, 3) FROM calls"),
                ElementsAre("2.044", "45.044", "1.0"));
}

TEST_P(PrivateCall, Clause_11_1_1_2_1_2_BusyMaxCallAndFailureRestriction)
{
    Profile("crew-2").allowFailureRestriction = true;
    Profile("crew-3").maxPrivateCalls = 2;
    CallPrivately(0, "crew-1", "crew-2");
    CallPrivately(1, "crew-3", "crew-1");
    CallPrivately(2, "crew-3", "crew-2");
    CallPrivately(3, "crew-1", "crew-3");
    CallPrivately(4, "crew-4", "crew-3");
    RunUntil(5);
    EXPECT_THAT(Outcomes(),
                ElementsAre("established|200|",
                            "rejected|486|124",
                            "rejected|480|",
                            "established|200|",
                            "established|200|"));
}

TEST_P(PrivateCall, ACallThatStillRingsWhenTheRunEndsIsNoMiss)
{
    SetAnswering("crew-2", Answering::NEVER);
    CallPrivately(0, "crew-1", "crew-2");
    RunUntil(5);
    EXPECT_THAT(Query("SELECT sum(samples), sum(misses) FROM kpi_summary"),
                ElementsAre(ByKind("1|0", "0|0")));
    EXPECT_THAT(Outcomes(), ElementsAre("pending||"));
}

TEST_P(PrivateCall, PrivacyIsPassedOnAndHidesTheTalker)
{
    Profile("crew-2").privacy = true;
    std::string taken;
    SetFilter([&](const DatagramRecord& record) {
        taken += record.datagram.labels.name == "Floor Taken" ? record.datagram.bytes : "";
        return false;
    });
    CallPrivately(0, "crew-1", "crew-2");
    Press(1, "crew-2", 1, "");
    Press(3, "crew-1", 1, "");
    RunUntil(5);
    EXPECT_EQ(ResponsesTo("crew-1", 200).at(0).Get("Privacy"), "id");
    EXPECT_FALSE(InvitationOf("crew-2").Has("Privacy"));
    EXPECT_THAT(taken, AllOf(HasSubstr(UserId("crew-1")), Not(HasSubstr(UserId("crew-2")))));
}

TEST_P(PrivateCall, Clause_6_3_8_2_ReleasedAtHangTimeOrMaximumDuration)
{
    ServiceConfiguration& service = mcptt.GetServiceConfiguration();
    service.privateHangTime = Seconds(5);
    service.privateMaximumDuration = Seconds(20);
    service.privateMaximumDurationWithoutFloorControl = Seconds(8);
    CallPrivately(0, "crew-1", "crew-2");
    CallPrivately(10, "crew-1", "crew-2");
    Press(11, "crew-1", 25, "");
    CallPrivately(40, "crew-1", "crew-2", {Commencement::AUTO, false});
    ExpectCleanEnd(*this);
    EXPECT_EQ(InfoOf(Sent(ByKind(PF, CF), ByKind("crew-2", PF), "BYE").at(ByKind(1, 2)))
                  .value()
                  .releaseReason,
              "private-call-expiry");
    EXPECT_THAT(Query("SELECT round(ended_s - requested_s, 3) FROM calls"),
                ElementsAre(ByKind("5.033", "5.013"), "20.011", "8.011"));
}

TEST_P(PrivateCall, Clause_11_1_1_4_2_WithBufferingTheCallerIsAnsweredUnconfirmed)
{
    mcptt.GetServiceConfiguration().privateCallBuffering = true;
    CallPrivately(0, "crew-1", "crew-2");
    CallPrivately(1, "crew-3", "crew-2");
    RunUntil(2);
    EXPECT_EQ(ResponsesTo("crew-1", 200).at(0).Get("P-Answer-State"), "Unconfirmed");
    EXPECT_THAT(UsersInCall(), ElementsAre("crew-1", "crew-2"));
    ExpectCleanEnd(*this);
    EXPECT_THAT(SetupTimesMs(), ElementsAre("24.0", "24.0"));
}

TEST_P(PrivateCall, Clause_11_1_1_4_2_AnAliasIsResolvedBy300)
{
    mcptt.GrantAlias("crew-1", "driver");
    mcptt.GrantAlias("crew-3", "duty");
    CallPrivately(0, "crew-1", "duty", {Commencement::AUTO, true, true});
    CallGroup(1, "crew-1");
    RunUntil(2);
    EXPECT_EQ(InfoIn(RequestOf("crew-1")).callToAlias, true);
    EXPECT_EQ(InfoIn(PF, "crew-1", ByKind("300 INVITE", "300 REFER")).requestUri, UserId("crew-3"));
    EXPECT_TRUE(First(PF, "crew-1", ByKind("300 INVITE", "300 REFER")).Has("Contact"));
    const McpttInfo info = InfoIn(InvitationOf("crew-3"));
    EXPECT_EQ(info.callToAlias, std::nullopt);
    EXPECT_EQ(info.calledAlias, AliasId("duty"));
    EXPECT_EQ(info.functionalAlias, AliasId("driver"));
    EXPECT_EQ(InfoIn(InvitationOf("crew-2")).functionalAlias, AliasId("driver"));
    EXPECT_THAT(Answers(), Contains("crew-1|duty|crew-3"));
    EXPECT_THAT(SetupTimesMs(), ElementsAre(ByKind("66.0", "46.0"), ByKind("44.0", "24.0")));
}

TEST_F(PrivateCall, Clause_11_1_1_3_1_1_RequestsThatOurClientNeverSends)
{
    CallPrivately(0, "crew-1", "crew-2");
    HangUp(1, "crew-1");
    RunUntil(2);
    const SipMessage invite = First("crew-1", PF, "INVITE");
    const auto listing = [](const Rows& ids) {
        return [ids](SipMessage& request, McpttInfo&) {
            request.GetBodies().erase(request.GetBodies().begin() + 1);
            AddRecipients(request, ids);
        };
    };
    EXPECT_EQ(Probe("crew-1", PF, invite, listing({})), "403|145");
    EXPECT_EQ(Probe("crew-1", PF, invite, listing({UserId("crew-2"), UserId("crew-3")})),
              "403|145");
    EXPECT_EQ(Probe("crew-1", PF, invite, listing({UserId("nobody")})), "403|145");
    EXPECT_EQ(Probe("crew-1", PF, invite, [](auto&, auto& info) { info.callTransfer = true; }),
              "403|170");
    EXPECT_EQ(Probe("crew-1", PF, invite, [](auto&, auto& info) { info.callForwarding = true; }),
              "403|173");
    Probe("crew-1", PF, invite, [](auto&, auto& info) { info.functionalAlias = AliasId("king"); });
    EXPECT_EQ(InfoOf(Sent(PF, "crew-2", "INVITE").at(1)).value().functionalAlias, "");
}

class SecureCall : public CallTest
{
  protected:
    SecureCall()
    {
        Profile("crew-2").security = true;
        mcptt.GetKeyManagementServer()->SetAttribute("EncryptionTime", TimeValue(MilliSeconds(30)));
        mcptt.GetKeyManagementServer()->SetAttribute("DecryptionTime", TimeValue(MilliSeconds(50)));
    }

    void SpoilSignatures(const std::string& user)
    {
        Do(0, user, [](Client& client) { client.SetSignatureFault([] { return true; }); });
    }
};

TEST_P(SecureCall, Clause_11_1_1_2_1_1_TheCallerSendsTheKeyAndVoiceGrows)
{
    std::vector<size_t> sizes;
    SetFilter([&](const DatagramRecord& record) {
        if (record.datagram.labels.protocol == Protocol::RTP)
        {
            sizes.push_back(record.datagram.bytes.size());
        }
        return false;
    });
    CallPrivately(0, "crew-1", "crew-2");
    Press(1, "crew-1", 0.5, "");
    Press(2, "crew-2", 0.5, "");
    RunUntil(3);
    const std::string key = MediaOf(First(PF, CF, "INVITE")).value().keyManagement;
    EXPECT_NE(key, "");
    EXPECT_EQ(MediaOf(InvitationOf("crew-2")).value().keyManagement, key);
    EXPECT_THAT(sizes, AllOf(Not(IsEmpty()), Each(12 + 33 + SRTP_BYTES)));
    EXPECT_THAT(SetupTimesMs(), ElementsAre(ByKind("124.0", "54.0")));
    EXPECT_THAT(Query("SELECT frames_sent - frames_played FROM receptions"), ElementsAre("0", "0"));
}

TEST_P(SecureCall, Clause_11_1_1_2_1_2_ABadSignatureGets488)
{
    SpoilSignatures("crew-1");
    CallPrivately(1, "crew-1", "crew-2");
    ExpectCleanEnd(*this);
    if (!IsOnDemand()) // The participating function has already answered (clause 6.3.2.2.5.3).
    {
        EXPECT_EQ(InfoIn(PF, CF, "BYE").releaseReason, SIGNATURE_FAILED);
        EXPECT_THAT(Answers(), ElementsAre("crew-1|crew-2|"));
        return;
    }
    EXPECT_THAT(std::string(First(PF, "crew-1", "488 INVITE").Get("Warning")),
                HasSubstr("136 authentication of the MIKEY-SAKKE I_MESSAGE failed"));
    EXPECT_THAT(Outcomes(), ElementsAre("rejected|488|136"));
}

TEST_P(SecureCall, Clause_11_1_1_2_1_2_InFirstToAnswerTheCalleeMakesTheKey)
{
    SetAnswering("crew-3", Answering::NEVER);
    CallFirstToAnswer(0, "crew-1", {"crew-2", "crew-3"});
    RunUntil(3);
    EXPECT_EQ(MediaOf(First(PF, CF, "INVITE")).value().keyManagement, "");
    EXPECT_NE(MediaOf(ResponsesTo("crew-1", 200).at(0)).value().keyManagement, "");
    EXPECT_THAT(SetupTimesMs(), ElementsAre("2124.0"));
}

TEST_P(SecureCall, Clause_11_1_1_2_1_1_TheCallerReleasesAnAnswerWithABadSignature)
{
    SpoilSignatures("crew-2");
    CallFirstToAnswer(1, "crew-1", {"crew-2"});
    ExpectCleanEnd(*this);
    EXPECT_EQ(InfoIn(PF, "crew-2", "BYE").releaseReason,
              "authentication of the MIKEY-SAKE I_MESSAGE failed");
    EXPECT_THAT(Query("SELECT outcome FROM calls"), ElementsAre("rejected"));
}

TEST_P(SecureCall, EitherPartyMayGiveUpDuringTheCryptography)
{
    CallPrivately(0, "crew-1", "crew-2");
    HangUp(0.01, "crew-1");
    CallPrivately(1, "crew-1", "crew-2");
    HangUp(1.06, "crew-1");
    CallPrivately(2, "crew-1", "crew-2");
    HangUp(2.06, "crew-2");
    CallFirstToAnswer(3, "crew-1", {"crew-2"});
    HangUp(5.07, "crew-2");
    ExpectCleanEnd(*this);
    EXPECT_THAT(Outcomes(),
                ElementsAre("cancelled||",
                            ByKind("cancelled||", "established|200|"),
                            ByKind("rejected|480|110", "established|200|"),
                            "rejected||"));
}

struct PrivateRefusal
{
    const char* name;
    std::function<void(UserProfile& caller, UserProfile& callee)> arrange;
    const char* outcome;
    CallOptions options = {};
};

class PrivateCallRefusal : public SessionTableTest<PrivateRefusal>, public Testbed
{
};

TEST_P(PrivateCallRefusal, HasItsStatusAndWarning)
{
    mcptt.GrantAlias("crew-1", "driver");
    mcptt.GrantAlias("crew-2", "duty");
    GetRow().arrange(mcptt.GetProfile("crew-1"), mcptt.GetProfile("crew-2"));
    CallPrivately(0, "crew-1", GetRow().options.toAlias ? "duty" : "crew-2", GetRow().options);
    RunUntil(3);
    EXPECT_THAT(Outcomes(), ElementsAre(GetRow().outcome));
}

constexpr CallOptions TO_ALIAS{Commencement::AUTO, true, true};

// clang-format off
const PrivateRefusal PRIVATE_REFUSALS[] = {
    {"NoPrivateCalls", [](auto& a, auto&) { a.allowPrivateCall = false; }, "rejected|403|107"},
    {"NoAutomatic", [](auto& a, auto&) { a.allowAutomaticCommencement = false; }, "rejected|403|125"},
    {"NoManual", [](auto& a, auto&) { a.allowManualCommencement = false; }, "rejected|403|126", {Commencement::MANUAL}},
    {"NoForce", [](auto& a, auto&) { a.allowForceAutoAnswer = false; }, "rejected|403|143", {Commencement::FORCE_AUTO}},
    {"NotListed", [](auto& a, auto&) { a.allowPrivateCallToAnyUser = false; a.privateCallList = {"crew-3"}; }, "rejected|403|144"},
    {"Listed", [](auto& a, auto&) { a.allowPrivateCallToAnyUser = false; a.privateCallList = {"crew-2"}; }, "established|200|"},
    {"NoParticipation", [](auto&, auto& b) { b.allowPrivateCallParticipation = false; }, "rejected|403|127"},
    {"CallerNotListed", [](auto&, auto& b) { b.allowPrivateCallFromAnyUser = false; b.incomingPrivateCallList = {"crew-3"}; }, "rejected|403|159"},
    {"CalleeUnknown", [](auto&, auto& b) { b.enabled = false; }, "rejected|404|"},
    {"AliasNotActive", [](auto&, auto& b) { b.enabled = false; }, "rejected|403|145", TO_ALIAS},
    {"AliasMayNotCall", [](auto& a, auto&) { a.aliasesToCall = {"driver"}; }, "rejected|403|171", TO_ALIAS},
    {"AliasMayNotBeCalled", [](auto&, auto& b) { b.aliasesToBeCalledFrom = {"duty"}; }, "rejected|403|172", TO_ALIAS},
};
// clang-format on

MCPTT_FOR_ROWS_AND_SESSIONS(PrivateCallRefusal, PRIVATE_REFUSALS);

TEST_P(PrivateCallRobustness, EachMessageDroppedInTurnCostsOnlyTime)
{
    DropEachMessageInTurn(
        2,
        [](Testbed& bed) {
            bed.CallPrivately(0, "crew-1", "crew-2", {Commencement::MANUAL});
            bed.Press(4, "crew-2", 2, "");
            bed.HangUp(8, "crew-1");
        },
        [](Testbed& bed) {
            EXPECT_EQ(bed.attempts.at(CallId{1}).outcome, CallOutcome::ESTABLISHED);
            EXPECT_EQ(bed.presses.at(0).outcome, FloorRequestRecord::GRANTED);
        });
}

MCPTT_FOR_BOTH_SESSIONS(PrivateCall);
MCPTT_FOR_BOTH_SESSIONS(SecureCall);
MCPTT_FOR_ALL_SESSIONS(PrivateCallRobustness);

} // namespace
} // namespace ns3::mcptt
