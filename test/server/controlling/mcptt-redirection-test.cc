// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-call-test.h"

#include "ns3/mcptt-sip-sdp.h"

namespace ns3::mcptt
{
namespace
{

using namespace testing;
using RedirectionRobustness = SessionTest;
using CallForwarding = CallTest;
using CallTransfer = CallTest;

void
TransferAt(Testbed& bed, double at, const std::string& target, bool toAlias = false)
{
    bed.Do(at, "crew-2", [=](Client& client) { client.Transfer(target, toAlias); });
}

TEST_P(CallForwarding, Clause_11_1_1_3_2_Immediate)
{
    Profile("crew-2").forwarding = {Forwarding::IMMEDIATE, "crew-3"};
    Profile("crew-3").allowPrivateCallParticipation = false; // Step 8 spares forwarded calls
    CallPrivately(0, "crew-1", "crew-2");
    Press(1, "crew-1", 1, "");
    HangUp(3, "crew-1");
    ExpectCleanEnd(*this);
    EXPECT_EQ(WarningCodeOf(ResponsesTo("crew-1", 480).at(0)), 175);
    const McpttInfo request = InfoIn(PF, "crew-1", "MESSAGE");
    EXPECT_EQ(request.requestType, "forward-private-call-request");
    EXPECT_EQ(request.reason, "immediate");
    EXPECT_EQ(request.target, UserId("crew-3"));
    EXPECT_EQ(request.targetIsAlias, false);
    const McpttInfo invite = InfoIn(InvitationOf("crew-3"));
    EXPECT_EQ(invite.callForwarding, true);
    ASSERT_THAT(invite.immediateForwardings, SizeIs(1));
    EXPECT_EQ(invite.immediateForwardings[0].byUser, UserId("crew-2"));
    EXPECT_EQ(invite.immediateForwardings[0].sequenceNumber, "1");
    EXPECT_EQ(InfoIn(PF, "crew-2", "MESSAGE").forwardingOutcome, "success");
    EXPECT_THAT(Answers(), ElementsAre("crew-1|crew-2|crew-3"));
    EXPECT_THAT(Query("SELECT round(ended_s - requested_s, 3) FROM calls"), ElementsAre("3.011"));
    EXPECT_THAT(Query("SELECT listener, frames_sent - frames_played FROM receptions"),
                ElementsAre("crew-3|0"));
}

TEST_P(CallForwarding, Clause_6_3_2_5_NoAnswerAfterTnp1)
{
    Profile("crew-2").forwarding = {Forwarding::NO_ANSWER, "crew-3"};
    SetAnswering("crew-2", Answering::NEVER);
    CallPrivately(0, "crew-1", "crew-2");
    ExpectCleanEnd(*this);
    EXPECT_THAT(Sent(PF, "crew-2", "CANCEL"), SizeIs(1));
    EXPECT_EQ(InfoIn(InvitationOf("crew-3")).otherForwardings.at(0).reason, "no-answer");
    // 12 ms to the terminating function, TNP1, 12 ms back, and a whole set-up.
    EXPECT_THAT(SetupTimesMs(), ElementsAre(ByKind("20068.0", "20048.0")));
}

TEST_P(CallForwarding, AClientThatStopsRingingBeforeTnp1HasNotAnsweredEither)
{
    mcptt.GrantAlias("crew-2", "duty");
    mcptt.GrantAlias("crew-3", "duty");
    Profile("crew-2").forwarding = {Forwarding::NO_ANSWER, "duty", true};
    SetTimer("RingTimeout", 5);
    SetAnswering("crew-2", Answering::NEVER);
    CallPrivately(0, "crew-1", "crew-2");
    RunUntil(6);
    EXPECT_THAT(Answers(), ElementsAre("crew-1|crew-2|crew-3"));
}

TEST_P(CallForwarding, Clause_6_3_2_5_AnAnswerStopsTnp1)
{
    Profile("crew-2").forwarding = {Forwarding::NO_ANSWER, "crew-3"};
    Profile("crew-2").forwardingTimeout = Seconds(3);
    CallPrivately(0, "crew-1", "crew-2", {Commencement::MANUAL});
    RunUntil(10);
    EXPECT_THAT(UsersInCall(), ElementsAre("crew-1", "crew-2"));
    EXPECT_THAT(Query("SELECT event FROM timer_events WHERE timer = 'TNP1'"),
                ElementsAre("start", "stop"));
}

TEST_P(CallForwarding, Clause_11_1_1_3_2_AnAbsentUserForwardsAtOnceHereToAnAlias)
{
    mcptt.GrantAlias("crew-4", "duty");
    Profile("crew-2").forwarding = {Forwarding::NO_ANSWER, "duty", true};
    Profile("crew-2").enabled = false;
    CallPrivately(0, "crew-1", "crew-2");
    RunUntil(1);
    const ForwardingStep step = InfoIn(InvitationOf("crew-4")).otherForwardings.at(0);
    EXPECT_EQ(step.originalTarget, AliasId("duty"));
    EXPECT_EQ(step.targetIsAlias, true);
    EXPECT_THAT(Answers(), ElementsAre("crew-1|crew-2|crew-4"));
}

TEST_P(CallForwarding, Clause_11_1_1_3_2_TheLimitEndsALoop)
{
    mcptt.GetServiceConfiguration().maxImmediateForwardings = 3;
    Profile("crew-2").forwarding = {Forwarding::IMMEDIATE, "crew-3"};
    Profile("crew-3").forwarding = {Forwarding::IMMEDIATE, "crew-2"};
    CallPrivately(0, "crew-1", "crew-2");
    ExpectCleanEnd(*this);
    EXPECT_THAT(Sent(PF, CF, "INVITE"), SizeIs(4));
    EXPECT_EQ(InfoIn(PF, "crew-3", "MESSAGE").forwardingOutcome, "fail");
    EXPECT_THAT(Outcomes(), ElementsAre("rejected|403|174"));
}

TEST_P(CallForwarding, Clause_6_3_2_5_ACallIsForwardedOnNoAnswerOnlyOnce)
{
    SetAnswering("crew", Answering::NEVER);
    Profile("crew-2").forwarding = {Forwarding::NO_ANSWER, "crew-3"};
    Profile("crew-3").forwarding = {Forwarding::NO_ANSWER, "crew-4"};
    CallPrivately(0, "crew-1", "crew-2");
    ExpectCleanEnd(*this);
    EXPECT_THAT(Outcomes(), ElementsAre("rejected|403|174"));
}

TEST_P(CallForwarding, Clause_11_1_9_2_1_ByHandAndThenImmediate)
{
    SetAnswering("crew-2", Answering::NEVER);
    Profile("crew-3").forwarding = {Forwarding::IMMEDIATE, "crew-4"};
    CallPrivately(0, "crew-1", "crew-2");
    Do(1, "crew-2", [](Client& client) { client.Forward("crew-3"); });
    ExpectCleanEnd(*this);
    const McpttInfo invite = InfoIn(InvitationOf("crew-4"));
    EXPECT_EQ(invite.otherForwardings.at(0).reason, "manual-input");
    EXPECT_EQ(invite.immediateForwardings.at(0).sequenceNumber, "2");
    EXPECT_THAT(Answers(), ElementsAre("crew-1|crew-2|crew-4"));
}

TEST_P(CallForwarding, Clause_11_1_1_2_1_1_WithoutTheMessageTheCallerReportsFailure)
{
    Profile("crew-2").forwarding = {Forwarding::IMMEDIATE, "crew-3"};
    mcptt.AddDrop({"MESSAGE", PF, "crew-1"});
    CallPrivately(0, "crew-1", "crew-2");
    ExpectCleanEnd(*this);
    EXPECT_EQ(InfoIn(PF, "crew-2", "MESSAGE").forwardingOutcome, "fail");
    EXPECT_THAT(Outcomes(), ElementsAre("rejected|480|175"));
}

TEST_P(CallTransfer, Clause_11_1_8_TheOtherPartyCallsTheTargetAndTheOldCallEnds)
{
    CallPrivately(0, "crew-1", "crew-2", {Commencement::FORCE_AUTO});
    TransferAt(*this, 1, "crew-3");
    RunUntil(2);
    EXPECT_THAT(UsersInCall(), ElementsAre("crew-1", "crew-3"));
    EXPECT_EQ(InfoIn(PF, "crew-1", "MESSAGE").requestType, "transfer-private-call-request");
    EXPECT_EQ(InfoIn(InvitationOf("crew-3")).callTransfer, true);
    EXPECT_EQ(First(PF, "crew-3", "INVITE").Get("Priv-Answer-Mode"), "Auto");
    EXPECT_EQ(InfoIn(PF, "crew-2", "MESSAGE").transferOutcome, "success");
    ExpectCleanEnd(*this);
    EXPECT_THAT(Answers(), ElementsAre("crew-1|crew-2|crew-2", "crew-1|crew-3|crew-3"));
}

TEST_P(CallTransfer, Clause_11_1_8_2_1_IfItFailsTheOldCallGoesOn)
{
    mcptt.GrantAlias("crew-3", "duty");
    SetAnswering("crew-3", Answering::DECLINE);
    CallPrivately(0, "crew-1", "crew-2");
    TransferAt(*this, 1, "duty", true);
    RunUntil(5);
    EXPECT_EQ(InfoIn(PF, "crew-1", "MESSAGE").calledPartyId, UserId("crew-3"));
    EXPECT_EQ(InfoIn(PF, "crew-2", "MESSAGE").transferOutcome, "fail");
    EXPECT_THAT(UsersInCall(), ElementsAre("crew-1", "crew-2"));
}

TEST_P(CallTransfer, Clause_11_1_8_3_1_TheTargetMustBeAllowed)
{
    Profile("crew-1").allowTransfer = false;
    Profile("crew-2").allowTransferToAnyUser = false;
    Profile("crew-2").transferUsers = {"crew-4"};
    CallPrivately(0, "crew-1", "crew-2");
    Do(1, "crew-1", [](Client& client) { client.Transfer("crew-3"); });
    TransferAt(*this, 1, "crew-3");
    RunUntil(2);
    EXPECT_THAT(Sent("crew-1", PF, "MESSAGE"), IsEmpty());
    EXPECT_EQ(WarningCodeOf(First(PF, "crew-2", "403 MESSAGE")), 170);
    TransferAt(*this, 3, "crew-4");
    RunUntil(4);
    EXPECT_THAT(UsersInCall(), ElementsAre("crew-1", "crew-4"));
}

void
AnnounceAndTransfer(Testbed& bed)
{
    bed.SetAnswering("crew-3", Answering::MANUAL, 1);
    bed.CallPrivately(0, "crew-1", "crew-2");
    bed.CallPrivately(2.5, "crew-2", "crew-3");
    TransferAt(bed, 5, "crew-3");
}

TEST_P(CallTransfer, Clause_11_1_8_2_3_AnAnnouncedTransferReplacesTheTargetsCall)
{
    AnnounceAndTransfer(*this);
    RunUntil(5.5);
    EXPECT_THAT(UsersInCall(), ElementsAre("crew-1", "crew-3"));
    EXPECT_EQ(InfoIn(Sent(PF, "crew-3", "re-INVITE").at(ByKind(0, 1))).transferAnnounced, true);
    const SipMessage old = First("crew-3", PF, Ringing("200"));
    EXPECT_EQ(Sent(PF, "crew-3", "INVITE").at(ByKind(1, 0)).Get("Replaces"),
              std::string(old.Get("Call-ID")) + ";from-tag=" + old.GetKeys().fromTag +
                  ";to-tag=" + old.GetKeys().toTag);
    ExpectCleanEnd(*this);
}

TEST_P(CallTransfer, Clause_11_1_8_2_3_TheTransferredUserIsOnHoldAndStopsTalking)
{
    AnnounceAndTransfer(*this);
    mcptt.AddDrop({"MESSAGE", "crew-2", PF, {}, Seconds(EPOCH), Seconds(EPOCH + 8)});
    Press(4, "crew-1", 2, "");
    Press(7, "crew-1", 0.2, "");
    RunUntil(7.5);
    // RFC 3264 clause 8.4
    EXPECT_THAT(Sent(PF, "crew-1", "re-INVITE").back().FindBody(SDP_TYPE)->text,
                HasSubstr("a=sendonly\r\n"));
    EXPECT_THAT(First(PF, "crew-2", "200 re-INVITE").FindBody(SDP_TYPE)->text,
                HasSubstr("a=recvonly\r\n"));
    EXPECT_THAT(Query("SELECT outcome, cause FROM floor_requests ORDER BY time_s"),
                ElementsAre("granted|", "denied|call on hold"));
    // In frames of 20 ms, from the grant at 4.022 s to the re-INVITE at 5.022 s.
    EXPECT_THAT(Query("SELECT frames_sent FROM receptions"), ElementsAre("50"));
}

TEST_P(CallTransfer, Clause_11_1_8_2_1_AnAnnouncedTransferThatIsRefusedEndsTheHold)
{
    Profile("crew-2").allowTransferToAnyUser = false;
    AnnounceAndTransfer(*this);
    Press(6, "crew-1", 1, "");
    RunUntil(8);
    EXPECT_THAT(Sent(PF, "crew-1", "re-INVITE"), SizeIs(2));
    EXPECT_THAT(Query("SELECT listener, frames_sent - frames_played FROM receptions"),
                ElementsAre("crew-2|0"));
}

TEST_P(CallTransfer, Clause_11_1_8_2_1_AnAnnouncedTransferThatFailsEndsTheHold)
{
    Profile("crew-1").allowPrivateCall = false;
    CallPrivately(0, "crew-2", "crew-1");
    CallPrivately(1, "crew-2", "crew-3");
    TransferAt(*this, 2, "crew-3");
    Press(3, "crew-1", 1, "");
    RunUntil(5);
    EXPECT_EQ(InfoIn(PF, "crew-2", "MESSAGE").transferOutcome, "fail");
    EXPECT_THAT(Query("SELECT outcome FROM floor_requests"), ElementsAre("granted"));
}

TEST_F(CallTransfer, AHoldEndsIfTheOutcomeOfTheTransferNeverComes)
{
    Profile("crew-1").allowPrivateCall = false;
    mcptt.AddDrop({"MESSAGE", "crew-1", PF});
    CallPrivately(0, "crew-2", "crew-1", {Commencement::AUTO, false});
    CallPrivately(1, "crew-2", "crew-3");
    TransferAt(*this, 2, "crew-3");
    Press(10, "crew-1", 1, "");
    Press(400, "crew-1", 1, "");
    RunUntil(402);
    EXPECT_THAT(Query("SELECT outcome FROM floor_requests ORDER BY time_s"),
                ElementsAre("denied", "granted"));
}

TEST_P(RedirectionRobustness, EachMessageOfAForwardingDroppedInTurn)
{
    DropEachMessageInTurn(
        3,
        [](Testbed& bed) {
            bed.mcptt.GetProfile("crew-2").forwarding = {Forwarding::IMMEDIATE, "crew-3"};
            bed.CallPrivately(0, "crew-1", "crew-2", {Commencement::AUTO, false});
            bed.RunUntil(4.9);
            EXPECT_THAT(bed.UsersInCall(), ElementsAre("crew-1", "crew-3"));
            bed.HangUp(5, "crew-1");
        },
        [](Testbed& bed) {
            EXPECT_EQ(bed.attempts.at(CallId{1}).outcome, CallOutcome::ESTABLISHED);
        });
}

TEST_P(RedirectionRobustness, EachMessageOfAnAnnouncedTransferDroppedInTurn)
{
    DropEachMessageInTurn(3, [](Testbed& bed) {
        bed.SetTimer("T7", 100);
        AnnounceAndTransfer(bed);
        bed.RunUntil(10);
        EXPECT_THAT(bed.UsersInCall(), ElementsAre("crew-1", "crew-3"));
    });
}

MCPTT_FOR_BOTH_SESSIONS(CallForwarding);
MCPTT_FOR_BOTH_SESSIONS(CallTransfer);
MCPTT_FOR_ALL_SESSIONS(RedirectionRobustness);

} // namespace
} // namespace ns3::mcptt
