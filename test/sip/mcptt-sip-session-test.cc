// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-sip-pair-test.h"

namespace ns3::mcptt
{
namespace
{

using SipSessions = SipPairTest;
using testing::AllOf;
using testing::Ge;
using testing::Le;

TEST_F(SipSessions, Clause13_InviteAnswerAckAndBye)
{
    Invite();
    Take().Progress(SipMessage::Response(180));
    bob.session->Accept(SipMessage::Response(200).Add("Contact", "<sip:desk@10.0.0.2>"));
    RunMs(90);
    EXPECT_EQ(alice.heard, (Words{"progress 180", "answered 200"}));
    EXPECT_EQ(alice.last["ACK"].GetUri(), "sip:desk@10.0.0.2");
    EXPECT_NE(alice.last["ACK"].GetKeys().branch, alice.last["INVITE"].GetKeys().branch);
    EXPECT_EQ(bob.agent.FindSession(bob.session->GetDialogId()), bob.session.get());

    uint16_t status = 0;
    alice.session->End(SipMessage().Add("Reason", "SIP;cause=200"),
                       [&](const SipMessage& response) { status = response.GetStatus(); });
    RunMs(20);
    EXPECT_EQ(status, 200);
    EXPECT_EQ(bob.heard, (Words{"confirmed", "bye"}));
    EXPECT_EQ(alice.last["BYE"].Get("CSeq"), "2 BYE");
    EXPECT_EQ(alice.last["BYE"].Get("Reason"), "SIP;cause=200");
    EXPECT_EQ(bob.agent.FindSession(bob.session->GetDialogId()), nullptr);
    ExpectNothingLeft();
}

TEST_F(SipSessions, Clause13_3_1_4_A2xxIsRepeatedFor64T1AndThenByeEndsTheSession)
{
    alice.losses["ACK"] = ALL;
    Connect();
    ExpectNothingLeft();
    EXPECT_EQ(bob.times["200 INVITE"],
              (Times{10, 510, 1510, 3510, 7510, 11510, 15510, 19510, 23510, 27510, 31510}));
    EXPECT_EQ(alice.times["ACK"].size(), 11U);
    EXPECT_EQ(bob.times["BYE"], Times{32010});
    EXPECT_EQ(bob.heard, Words{"no ack"});
    EXPECT_EQ(alice.heard, Words{"bye"});
}

TEST_F(SipSessions, Clause15_TheCalleesByeWaitsForTheAck)
{
    alice.losses["ACK"] = 1;
    Connect();
    bob.session.reset();
    ExpectNothingLeft();
    EXPECT_EQ(bob.times["BYE"], Times{530});
}

TEST_F(SipSessions, Clause9_CancelWaitsForAProvisionalResponseAndBrings487)
{
    Invite();
    Take();
    alice.session.reset();
    ExpectNothingLeft();
    EXPECT_EQ(alice.times["CANCEL"], Times{20});
    EXPECT_EQ(alice.last["CANCEL"].Get("Via"), alice.last["INVITE"].Get("Via"));
    EXPECT_EQ(alice.last["CANCEL"].Get("CSeq"), "1 CANCEL");
    EXPECT_EQ(bob.last["200 CANCEL"].Get("To"), bob.last["487 INVITE"].Get("To"));
    EXPECT_EQ(bob.heard, Words{"cancelled"});
    EXPECT_EQ(alice.heard, Words{});
}

TEST_F(SipSessions, Clause9_1_ACancelledInviteWithoutAFinalResponseEndsAfter64T1)
{
    bob.losses["487 INVITE"] = ALL;
    Invite();
    RunMs(90);
    int64_t done = 0;
    alice.session->End({}, [&](const SipMessage&) { done = Simulator::Now().GetMilliSeconds(); });
    ExpectNothingLeft();
    EXPECT_EQ(done, 32'100);
}

TEST_F(SipSessions, Clause15_A2xxThatCrossesTheCancelGetsAckAndBye)
{
    SipSessionCallbacks on;
    on.onLateAnswer = [](const SipMessage&, SipMessage& bye) { bye.Add("Subject", "late"); };
    alice.session =
        std::make_unique<SipInviteSession>(alice.agent,
                                           alice.scope,
                                           bob.agent.GetLocal(),
                                           SipMessage::Request("INVITE", "sip:bob@example.org"),
                                           on);
    RunMs(10);
    Take();
    RunMs(90);
    alice.session->End();
    bob.session->Accept(SipMessage::Response(200));
    ExpectNothingLeft();
    EXPECT_EQ(bob.heard, (Words{"confirmed", "bye"}));
    EXPECT_EQ(alice.last["BYE"].Get("Subject"), "late");
}

TEST_F(SipSessions, Clause15_ByesThatCrossAreBothAnswered200)
{
    Connect();
    alice.session.reset();
    bob.session.reset();
    ExpectNothingLeft();
    EXPECT_EQ(alice.times["200 BYE"], Times{110});
    EXPECT_EQ(bob.times["200 BYE"], Times{110});
}

TEST_F(SipSessions, Clause14_1_AfterGlareEachSideWaitsItsOwnTime)
{
    Connect();
    std::vector<uint16_t> statuses;
    for (Side* side : {&alice, &bob})
    {
        side->session->SendRequest(SipMessage::Request("INVITE"),
                                   [&](const SipMessage& m) { statuses.push_back(m.GetStatus()); });
    }
    RunMs(5000);
    EXPECT_EQ(statuses, (std::vector<uint16_t>{200, 200}));
    EXPECT_EQ(alice.times["491 re-INVITE"], Times{110});
    EXPECT_EQ(bob.times["491 re-INVITE"], Times{110});
    EXPECT_THAT(alice.times["re-INVITE"].at(1) - 120, AllOf(Ge(2100), Le(4000)));
    EXPECT_THAT(bob.times["re-INVITE"].at(1) - 120, AllOf(Ge(0), Le(2000)));
}

TEST_F(SipSessions, Clause14_1_AReInviteWaitsUntilThePeersIsOver)
{
    Connect();
    bob.acceptsChanges = false;
    alice.session->SendRequest(SipMessage::Request("INVITE"));
    RunMs(100);
    bob.session->SendRequest(SipMessage::Request("INVITE"));
    RunMs(100);
    bob.requests.back().Respond(403);
    RunMs(100);
    EXPECT_EQ(bob.times["re-INVITE"], Times{300});
    EXPECT_EQ(alice.times["200 re-INVITE"], Times{310});
}

TEST_F(SipSessions, Clause15_1_2_ByeEndsAPendingReInviteWith487)
{
    Connect();
    bob.acceptsChanges = false;
    alice.session->SendRequest(SipMessage::Request("INVITE"));
    RunMs(100);
    alice.session->End();
    ExpectNothingLeft();
    EXPECT_EQ(bob.times["487 re-INVITE"], Times{210});
}

TEST_F(SipSessions, Clause12_2_1_2_ARequestThatTimesOutEndsTheSession)
{
    Connect();
    alice.losses["INFO"] = ALL;
    alice.session->SendRequest(SipMessage::Request("INFO"));
    ExpectNothingLeft();
    EXPECT_EQ(alice.heard, Words{"request failed"});
    EXPECT_EQ(alice.times["BYE"], Times{32'100});
}

TEST_F(SipSessions, Clause12_2_2_ARequestOutOfOrderGets500)
{
    Connect();
    alice.session->SendRequest(SipMessage::Request("OPTIONS"));
    RunMs(100);
    SipMessage stale = SipMessage::Request("BYE", "sip:bob@example.org");
    for (const char* name : {"From", "To", "Call-ID"})
    {
        stale.CopyFrom(alice.last["OPTIONS"], name);
    }
    alice.agent.SendRequest(alice.scope, bob.agent.GetLocal(), stale.Add("CSeq", "1 BYE"));
    RunMs(100);
    EXPECT_EQ(bob.times["500 BYE"], Times{210});
    EXPECT_TRUE(bob.session->IsEstablished());
}

TEST_F(SipSessions, Rfc4028_TheRefresherSendsUpdateAtHalfTheInterval)
{
    Connect(SipRefresher::UAS);
    EXPECT_EQ(alice.last["INVITE"].Get("Session-Expires"), "1800");
    EXPECT_TRUE(alice.last["INVITE"].HasToken("Supported", "timer"));
    EXPECT_EQ(bob.last["200 INVITE"].Get("Session-Expires"), "1800;refresher=uas");
    EXPECT_TRUE(bob.last["200 INVITE"].HasToken("Require", "timer"));
    RunMs(2'000'000);
    EXPECT_EQ(bob.times["UPDATE"], (Times{900'010, 1'800'030}));
    EXPECT_EQ(bob.last["UPDATE"].Get("Session-Expires"), "1800;refresher=uac");
    EXPECT_EQ(alice.times["UPDATE"], Times{});
    EXPECT_TRUE(alice.session->IsEstablished());
}

TEST_F(SipSessions, Rfc4028_WithoutARefreshByeComes32SecondsBeforeTheExpiry)
{
    Connect(SipRefresher::UAC);
    alice.agent.Shutdown();
    RunMs(1'800'000);
    EXPECT_EQ(bob.heard, Words{"expired"});
    EXPECT_EQ(bob.times["BYE"].at(0), 1'768'010);
    RunMs(1'900'000); // The unanswered BYE is sent anew for one more session interval.
    ExpectNothingLeft();
}

TEST_F(SipSessions, Rfc4028_After422TheInviteIsSentAgainWithMinSe)
{
    bob.agent.SetMinSessionInterval(3600);
    Invite();
    RunMs(20);
    ASSERT_EQ(bob.requests.size(), 1U);
    const SipMessage& second = bob.requests[0].GetRequest();
    EXPECT_EQ(second.Get("Session-Expires"), "3600");
    EXPECT_EQ(second.Get("Min-SE"), "3600");
    EXPECT_EQ(second.Get("CSeq"), "2 INVITE");
    EXPECT_EQ(second.Get("Call-ID"), bob.last["422 INVITE"].Get("Call-ID"));
    EXPECT_EQ(alice.heard, Words{});
}

TEST_F(SipSessions, Rfc4028_APeerWithoutUpdateIsRefreshedByReInviteWithTheSameOffer)
{
    bob.agent.SetAllowedMethods({"INVITE", "ACK", "CANCEL", "BYE"});
    Invite(SipMessage::Request("INVITE", "sip:bob@example.org").AddBody("application/sdp", "v=0"));
    Take().Accept(SipMessage::Response(200), SipRefresher::UAC);
    RunMs(1'000'000);
    EXPECT_EQ(alice.times["re-INVITE"], Times{900'020});
    EXPECT_EQ(alice.last["re-INVITE"].GetBodies().at(0).text, "v=0");
}

} // namespace
} // namespace ns3::mcptt
