// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-call-test.h"

#include "ns3/mcptt-resource-lists.h"

#include "ns3/string.h"

namespace ns3::mcptt
{
namespace
{

using namespace testing;
using FirstToAnswerRobustness = SessionTest;
using FirstToAnswerValidation = SessionTest;

class FirstToAnswer : public CallTest
{
  protected:
    void CallAll()
    {
        CallFirstToAnswer(1, "crew-1", {"crew-2", "crew-3", "crew-4"});
    }

    Rows NotSelected() const
    {
        Rows users;
        for (const char* user : {"crew-2", "crew-3", "crew-4"})
        {
            for (const SipMessage& bye : Sent(PF, user, "BYE"))
            {
                if (InfoOf(bye).value_or(McpttInfo()).releaseReason == "not selected for call")
                {
                    users.emplace_back(user);
                }
            }
        }
        return users;
    }
};

TEST_P(FirstToAnswer, Clause_11_1_1_4_2_TheFirst200WinsAndTheRestAreCancelled)
{
    SetAnswering("crew-3", Answering::MANUAL, 1);
    CallAll();
    Press(3, "crew-1", 1, "");
    ExpectCleanEnd(*this);
    EXPECT_THAT(RecipientsOf(RequestOf("crew-1")), SizeIs(3));
    EXPECT_EQ(InfoIn(PF, "crew-2", "INVITE").sessionType, "first-to-answer");
    EXPECT_EQ(First(PF, "crew-2", "INVITE").Get("Priv-Answer-Mode"), "Manual");
    EXPECT_THAT(Sent(PF, CF, "180 INVITE"), SizeIs(3));
    EXPECT_THAT(ResponsesTo("crew-1", 183), SizeIs(1));
    EXPECT_THAT(Sent(PF, "crew-1", "180 INVITE"), IsEmpty());
    EXPECT_THAT(Sent("crew-2", PF, "487 INVITE"), SizeIs(1));
    EXPECT_THAT(Sent("crew-4", PF, "487 INVITE"), SizeIs(1));
    EXPECT_EQ(InfoIn(PF, "crew-1", ByKind("200 INVITE", "INFO")).calledPartyId, UserId("crew-3"));
    EXPECT_THAT(Query("SELECT type, answered_by FROM calls"),
                ElementsAre("first-to-answer|crew-3"));
    EXPECT_THAT(SetupTimesMs(), ElementsAre("1044.0"));
    EXPECT_THAT(Query("SELECT listener, frames_sent - frames_played FROM receptions"),
                ElementsAre("crew-3|0"));
}

TEST_P(FirstToAnswer, Clause_11_1_1_4_2_ThoseWhoAnswerTooLateGetByeWithTheReason)
{
    // The CANCEL meets crew-3's answer between the functions, and crew-4's on the access network.
    SetAnswering("crew-3", Answering::MANUAL, 2.001);
    SetAnswering("crew-4", Answering::MANUAL, 2.015);
    CallAll();
    RunUntil(4);
    EXPECT_THAT(UsersInCall(), ElementsAre("crew-1", "crew-2"));
    EXPECT_THAT(NotSelected(), ElementsAre("crew-3", "crew-4"));
    ExpectCleanEnd(*this);
    EXPECT_THAT(Query("SELECT user FROM participants"), UnorderedElementsAre("crew-1", "crew-2"));
}

TEST_P(FirstToAnswer, ThoseNotSelectedAreNoMisses)
{
    Profile("crew-4").enabled = false;
    SetAnswering("crew-3", Answering::NEVER);
    CallAll();
    Press(3.025, "crew-3", 1, "");
    Press(5, "crew-1", 1, "");
    RunUntil(7);
    EXPECT_THAT(NotSelected(), ElementsAre("crew-3"));
    EXPECT_THAT(Query("SELECT sum(misses) FROM kpi_summary"), ElementsAre("0"));
}

TEST_P(FirstToAnswer, Clause_11_1_1_2_1_2_AllBusyGives486)
{
    CallPrivately(0, "crew-2", "crew-3");
    Press(0, "crew-4", 3);
    CallAll();
    ExpectCleanEnd(*this);
    EXPECT_THAT(ResponsesTo("crew-1", 486), SizeIs(1));
    EXPECT_EQ(Outcomes().back(), "rejected|486|");
}

TEST_P(FirstToAnswer, Clause_11_1_1_2_1_2_MixedRefusalsGiveOne480)
{
    SetAnswering("crew-2", Answering::DECLINE);
    SetAnswering("crew-3", Answering::NEVER);
    Profile("crew-4").enabled = false;
    CallAll();
    ExpectCleanEnd(*this);
    EXPECT_THAT(Sent("crew-3", PF, "480 INVITE"), SizeIs(1));
    EXPECT_THAT(ResponsesTo("crew-1", 480), SizeIs(1));
    EXPECT_THAT(Outcomes(), ElementsAre("rejected|480|"));
}

TEST_P(FirstToAnswer, Clause_6_2_5_1_TheCallerGivesUp)
{
    CallAll();
    HangUp(2, "crew-1");
    ExpectCleanEnd(*this);
    EXPECT_THAT(Sent(PF, CF, "487 INVITE"), SizeIs(3));
    EXPECT_THAT(Outcomes(), ElementsAre("cancelled||"));
}

TEST_P(FirstToAnswer, Clause_11_1_1_2_1_2_IsNeverForwarded)
{
    Profile("crew-2").forwarding = {Forwarding::IMMEDIATE, "crew-4"};
    SetAnswering("crew-3", Answering::NEVER);
    CallFirstToAnswer(0, "crew-1", {"crew-2", "crew-3"});
    Do(1, "crew-3", [](Client& client) { client.Forward("crew-4"); });
    RunUntil(3);
    EXPECT_THAT(Sent(PF, CF, "MESSAGE"), IsEmpty());
    EXPECT_THAT(UsersInCall(), ElementsAre("crew-1", "crew-2"));
}

TEST_F(FirstToAnswer, Clause_11_1_1_2_1_1_TheClientChecksTheProfile)
{
    Profile("crew-1").allowFirstToAnswer = false;
    CallAll();
    CallFirstToAnswer(2, "crew-2", {"crew-3", "crew-4"});
    RunUntil(3);
    EXPECT_THAT(Sent("crew-1", PF, "INVITE"), IsEmpty());
    const auto asCrew1 = [](SipMessage& invite, McpttInfo&) {
        invite.Set("P-Preferred-Identity", SipNameAddr(PublicUserId("crew-1")));
    };
    EXPECT_EQ(Probe("crew-1", PF, First("crew-2", PF, "INVITE"), asCrew1), "403|156");
    EXPECT_EQ(Outcomes().front(), "not-allowed||");
}

TEST_P(FirstToAnswer, Clause_11_1_1_3_1_1_OnlyListedUsersAreCalled)
{
    Profile("crew-1").allowPrivateCallToAnyUser = false;
    Profile("crew-1").privateCallList = {"crew-4"};
    CallFirstToAnswer(0, "crew-1", {"crew-2", "crew-3"});
    CallAll();
    RunUntil(4);
    EXPECT_THAT(RecipientsOf(First(PF, CF, "INVITE")), ElementsAre(UserId("crew-4")));
    EXPECT_THAT(Outcomes(), ElementsAre("rejected|403|153", "established|200|"));
}

TEST_P(FirstToAnswer, Clause_11_1_1_4_2_AnAliasRingsAllWhoHaveItActive)
{
    mcptt.GrantAlias("crew", "duty");
    SetAnswering("crew-4", Answering::MANUAL, 1);
    Do(0, "crew-2", [](Client& client) { client.DeactivateAlias("duty"); });
    CallFirstToAnswer(1, "crew-1", {"duty"}, {Commencement::AUTO, true, true});
    RunUntil(3);
    EXPECT_THAT(Sent(CF, PF, "INVITE"), SizeIs(2));
    EXPECT_EQ(InfoIn(PF, "crew-3", "INVITE").calledAlias, AliasId("duty"));
    EXPECT_THAT(Answers(), ElementsAre("crew-1|duty|crew-4"));
}

TEST_P(FirstToAnswerValidation, Of500WhoAnswerInTheSameInstantExactlyOneIsConnected)
{
    Testbed bed(2);
    bed.mcptt.AddUsers("desk", 500);
    bed.RecordLittle(true);
    int released = 0;
    bed.SetFilter([&](const DatagramRecord& record) {
        released += record.datagram.labels.name == "BYE" &&
                    record.datagram.bytes.find("not selected for call") != std::string::npos;
        return false;
    });
    bed.CallFirstToAnswer(0, "crew-1", {"desk"});
    bed.RunUntil(3);
    EXPECT_THAT(bed.UsersInCall(), ElementsAre("crew-1", "desk-1"));
    EXPECT_EQ(released, 2 * 499); // On each of two hops
    bed.RunUntil(100);
    EXPECT_THAT(bed.Leftovers(), IsEmpty());
    EXPECT_THAT(bed.Query("SELECT count(*) FROM participants"), ElementsAre("2"));
}

TEST_P(FirstToAnswerValidation, MeanTimeToAnswerIsTheMeanOverNPlusTheSignalling)
{
    constexpr int CALLS = 500;
    constexpr double MEAN = 4;
    for (const uint32_t targets : {2U, 8U})
    {
        Testbed bed(2);
        for (const std::string& desk : bed.mcptt.AddUsers("desk", targets))
        {
            bed.mcptt.GetClient(desk)->SetAttribute(
                "AnswerDelay",
                StringValue("ns3::ExponentialRandomVariable[Mean=4]"));
        }
        bed.RecordLittle(true);
        for (int call = 0; call < CALLS; ++call)
        {
            bed.CallFirstToAnswer(40 * call, "crew-1", {"desk"});
            bed.HangUp(40 * call + 39, "crew-1");
        }
        bed.RunUntil(40 * CALLS);
        const double measured =
            std::stod(bed.Query("SELECT avg(established_s - requested_s) FROM calls").at(0));
        // The least of n exponentials is exponential, so this is three standard errors.
        EXPECT_NEAR(measured, MEAN / targets + 0.044, 3 * MEAN / targets / std::sqrt(CALLS));
    }
}

TEST_P(FirstToAnswerRobustness, EachMessageDroppedInTurnConnectsExactlyOne)
{
    DropEachMessageInTurn(4, [](Testbed& bed) {
        bed.SetAnswering("crew-4", Answering::MANUAL, 4);
        bed.CallFirstToAnswer(0, "crew-1", {"crew-2", "crew-3", "crew-4"});
        bed.RunUntil(10);
        EXPECT_THAT(bed.UsersInCall(), ElementsAre("crew-1", _));
    });
}

TEST_P(FirstToAnswerRobustness, RandomAnswersLossAndHangUpsConnectAtMostOne)
{
    ForEachRun(80, 7, [](Testbed& bed) {
        const auto random = CreateObject<UniformRandomVariable>();
        random->SetStream(0);
        bed.SetLoss(std::max(0.0, random->GetValue(-0.1, 0.3)));
        Testbed::Rows targets;
        bool hangUps = false;
        for (int index = 1; index <= 7; ++index)
        {
            const std::string user = "crew-" + std::to_string(index);
            const auto answering = static_cast<Answering>(random->GetInteger(0, 3));
            bed.SetAnswering(user, answering, 0.5 + std::pow(random->GetValue(), 6));
            if (random->GetValue() < 0.15)
            {
                hangUps = true;
                bed.HangUp(random->GetValue(0, 0.7), user);
            }
            targets.push_back(user);
        }
        bed.SetTimer("T4", 120);
        bed.CallFirstToAnswer(0, "crew-1", {targets.begin() + 1, targets.end()});
        bed.RunUntil(100);
        const CallRecord& attempt = bed.attempts.at(CallId{1});
        const Testbed::Rows connected = bed.UsersInCall();
        EXPECT_THAT(connected, Contains(Ne("crew-1")).Times(Le(1)));
        if (IsOnDemand())
        {
            EXPECT_THAT(connected, IsSubsetOf({std::string("crew-1"), attempt.answeredBy}));
        }
        if (attempt.outcome == CallOutcome::ESTABLISHED && !hangUps)
        {
            EXPECT_THAT(connected, SizeIs(2));
        }
    });
}

MCPTT_FOR_BOTH_SESSIONS(FirstToAnswer);
MCPTT_FOR_ALL_SESSIONS(FirstToAnswerRobustness);
MCPTT_FOR_BOTH_SESSIONS(FirstToAnswerValidation);

} // namespace
} // namespace ns3::mcptt
