// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-call-test.h"
#include "mcptt-schema-check.h"

#include "ns3/mcptt-resource-lists.h"
#include "ns3/mcptt-sip-uri.h"

// What only pre-established sessions have. The tests of calls run over them too.

namespace ns3::mcptt
{
namespace
{

using namespace testing;

constexpr const char* AT_CLIENT = "pre-established session (client)";
constexpr const char* AT_SERVER = "pre-established session (participating function)";

class SessionLife : public CallTest
{
  protected:
    void Want(double at, bool wanted)
    {
        Do(at, "crew-1", [wanted](Client& client) { client.SetPreEstablished(wanted); });
    }

    void AtServer(double at, void (ParticipatingFunction::*action)(const std::string&))
    {
        Do(at, "crew-1", [this, action](Client&) {
            (PeekPointer(mcptt.GetParticipatingFunction())->*action)("crew-1");
        });
    }
};

class SessionCall : public Test, public SessionChoice, public Testbed
{
  protected:
    SessionCall()
        : SessionChoice(Sessions::PRE_ESTABLISHED)
    {
    }

    Rows States(const std::string& entity, const std::string& machine)
    {
        return Query("SELECT clause FROM transitions WHERE time_s >= 100 AND entity = '" + entity +
                     "' AND machine = '" + machine + "' ORDER BY seq");
    }

    Rows TimesSent(const std::string& name, const std::string& peer)
    {
        return Query(
            "SELECT round(time_s - 100, 3) FROM messages WHERE event != 'rx' AND name = '" + name +
            "' AND entity = 'pf:main' AND peer = '" + peer + "' GROUP BY 1");
    }
};

TEST_F(SessionLife, Clauses_8_2_and_8_4_1_EstablishedRefreshedAndReleasedByTheClient)
{
    Want(0, true);
    Want(1000, false);
    ExpectCleanEnd(*this);
    const SipMessage invite = First("crew-1", PF, "INVITE");
    EXPECT_EQ(invite.GetUri(), PreEstablishedServiceId("main"));
    EXPECT_THAT(invite.GetAll("Accept-Contact"), SizeIs(2));
    EXPECT_EQ(invite.Get("P-Preferred-Service"), MCPTT_ICSI);
    EXPECT_TRUE(invite.HasToken("Supported", "timer"));
    EXPECT_FALSE(MediaOf(invite).value().floor.value().implicitRequest);
    const SipMessage answer = First(PF, "crew-1", "200 INVITE");
    EXPECT_TRUE(answer.GetParameter("Contact", "isfocus"));
    EXPECT_TRUE(answer.HasToken("Supported", "norefersub"));
    EXPECT_EQ(answer.GetParameter("Session-Expires", "refresher"), "uac");
    EXPECT_THAT(Sent("crew-1", PF, "UPDATE"), SizeIs(1)); // Halfway through 1,800 s
    EXPECT_THAT(Sent("crew-1", PF, "BYE"), SizeIs(1));
    EXPECT_THAT(Sent(PF, CF, "INVITE"), IsEmpty());
    EXPECT_THAT(Outcomes(), IsEmpty());
}

TEST_F(SessionLife, Clause_8_3_EitherSideModifiesIt)
{
    Want(0, true);
    Do(1, "crew-1", &Client::ModifyPreEstablished);
    AtServer(2, &ParticipatingFunction::ModifyPreEstablished);
    Press(3, "crew-1", 1);
    RunUntil(5);
    EXPECT_TRUE(MediaOf(First(PF, "crew-1", "200 UPDATE")).value().floor);
    EXPECT_TRUE(MediaOf(First("crew-1", PF, "200 UPDATE")).value().floor);
    EXPECT_THAT(Sent("crew-1", PF, "REFER"), SizeIs(1));
    EXPECT_THAT(Query("SELECT frames_sent - frames_played FROM receptions"),
                ElementsAre("0", "0", "0"));
}

TEST_F(SessionLife, Clause_8_4_2_TheServersReleaseEndsItsCallAndTheClientBeginsAnew)
{
    SetTimer("LateEntry", 0);
    Want(0, true);
    CallGroup(1, "crew-1");
    AtServer(2, &ParticipatingFunction::ReleasePreEstablished);
    RunUntil(2.1);
    EXPECT_THAT(UsersInCall(), ElementsAre("crew-2", "crew-3", "crew-4"));
    CallGroup(20, "crew-1");
    Want(21, false);
    ExpectCleanEnd(*this);
    EXPECT_THAT(Sent("crew-1", PF, "INVITE"), SizeIs(2));
    EXPECT_THAT(Sent("crew-1", PF, "REFER"), SizeIs(2));
    EXPECT_THAT(Outcomes(), Each("established|200|"));
}

TEST_F(SessionCall, Clause_10_1_1_2_2_1_TheReferAndItsResponse)
{
    Press(0, "crew-1", 1);
    RunUntil(2);
    const SipMessage refer = First("crew-1", PF, "REFER");
    EXPECT_EQ(refer.Get("Refer-Sub"), "false");
    EXPECT_TRUE(refer.HasToken("Supported", "norefersub"));
    EXPECT_TRUE(refer.HasToken("Require", "multiple-refer"));
    EXPECT_TRUE(refer.GetParameter("Target-Dialog", "local-tag"));
    EXPECT_FALSE(refer.GetParameter("To", "tag"));
    EXPECT_EQ(refer.Get("P-Preferred-Service"), MCPTT_ICSI);
    const std::string id(SipUriOf(refer.FindBody(RESOURCE_LISTS_TYPE)->Get("Content-ID")));
    EXPECT_EQ(refer.GetUriOf("Refer-To"), "cid:" + id);
    const SipUri target = SipUri::Parse(RecipientsOf(refer).at(0)).value();
    EXPECT_THAT(RecipientsOf(refer).at(0), StartsWith(GroupId("ops") + "?"));
    EXPECT_EQ(target.GetHeader("Accept-Contact"), "*;+g.3gpp.mcptt;require;explicit");
    EXPECT_THAT(std::string(target.GetHeader("body").value()),
                AllOf(HasSubstr(">prearranged<"), HasSubstr("mc_implicit_request")));
    EXPECT_EQ(First(PF, "crew-1", "200 REFER").Get("Refer-Sub"), "false");
    EXPECT_THAT(Sent(PF, "crew-1", "NOTIFY"), IsEmpty());
}

TEST_F(SessionCall, Clause_9_3_2_ConnectAndDisconnectTakeThePlaceOfSip)
{
    Press(0, "crew-1", 1);
    HangUp(2, "crew-1");
    ExpectCleanEnd(*this);
    const SessionControl connect = SentControl(PF, "crew-2", "Connect").at(0);
    EXPECT_EQ(connect.sessionType, SessionControl::PREARRANGED);
    EXPECT_EQ(connect.groupId, GroupId("ops"));
    EXPECT_EQ(connect.invitingUserId, UserId("crew-1"));
    EXPECT_EQ(SentControl(PF, "crew-2", "Disconnect").at(0).sessionIdentity,
              connect.sessionIdentity);
    EXPECT_EQ(SentControl(PF, "crew-1", "Connect").at(0).confirmed, false);
    EXPECT_EQ(First(PF, CF, "200 INVITE").Get("P-Answer-State"), "Unconfirmed");
    EXPECT_EQ(Sent("crew-1", PF, "REFER").at(1).GetUriOf("Refer-To"),
              connect.sessionIdentity + ";method=BYE");
    EXPECT_THAT(Sent(PF, "crew-2", "INVITE"), IsEmpty());
    // To the members' participating function and back: 2 x (10 + 1 + 1) ms.
    EXPECT_THAT(Query("SELECT access_ms FROM floor_requests"), ElementsAre("24.0"));
    EXPECT_THAT(Query("SELECT frames_sent - frames_played FROM receptions"), ElementsAre("0", "0"));
    EXPECT_THAT(States("crew-1", AT_CLIENT), ElementsAre("9.2.2.3.5", "9.2.2.4.2", "9.2.2.4.6"));
    EXPECT_THAT(States("crew-2", AT_CLIENT), ElementsAre("9.2.2.3.2", "9.2.2.4.5"));
}

TEST_F(SessionCall, Clause_9_3_2_4_8_T55RepeatsConnectUntilC55)
{
    SetTimer("LateEntry", 0);
    mcptt.AddDrop({"Connect", PF, "crew-3"});
    CallGroup(0, "crew-1");
    ExpectCleanEnd(*this);
    EXPECT_THAT(TimesSent("Connect", "crew-3"), ElementsAre("0.012", "2.012", "4.012"));
    EXPECT_THAT(TimesSent("BYE", "crew-3"), ElementsAre("6.012"));
    EXPECT_THAT(States(PF, AT_SERVER), Contains("9.3.2.4.9"));
}

TEST_F(SessionCall, Clause_9_3_2_5_3_T56RepeatsDisconnectUntilC56)
{
    mcptt.AddDrop({"Acknowledge", "crew-2", PF, {}, Seconds(EPOCH + 1)});
    CallPrivately(0, "crew-1", "crew-2");
    HangUp(1, "crew-1");
    ExpectCleanEnd(*this);
    EXPECT_THAT(TimesSent("Disconnect", "crew-2"), ElementsAre("1.012", "3.012", "5.012"));
    EXPECT_THAT(States("crew-2", AT_CLIENT), Contains("9.2.2.3.4").Times(2));
}

TEST_F(SessionCall, AMemberWhomConnectNeverReachesMissesTheBurst)
{
    mcptt.AddDrop({"Connect", PF, "crew-3"});
    Press(0, "crew-1", 2);
    RunUntil(10);
    EXPECT_THAT(Query("SELECT samples, misses FROM kpi_summary WHERE kpi = 'mouth-to-ear'"),
                ElementsAre("2|1"));
}

TEST_F(SessionCall, Clause_6_3_2_2_5_3_AnEmergencyReplacesTheSessionWhichIsThenMadeAnew)
{
    CallGroup(0, "crew-1", Priority::EMERGENCY);
    Press(1, "crew-1", 1);
    Downgrade(3, "crew-1");
    ExpectCleanEnd(*this);
    const SipMessage invite = First(PF, "crew-2", "INVITE");
    const SipMessage bye = First("crew-2", PF, "BYE");
    EXPECT_EQ(invite.Get("Replaces"),
              std::string(bye.Get("Call-ID")) + ";from-tag=" + bye.GetKeys().toTag +
                  ";to-tag=" + bye.GetKeys().fromTag);
    EXPECT_EQ(First("crew-2", PF, "INVITE").GetUri(), PreEstablishedServiceId("main"));
    EXPECT_THAT(Query("SELECT frames_sent - frames_played FROM receptions"), ElementsAre("0", "0"));
}

TEST_F(SessionCall, Clause_11_1_1_2_2_1_ConnectCarriesTheKey)
{
    mcptt.GetProfile("crew-1").security = true;
    CallPrivately(0, "crew-1", "crew-2");
    RunUntil(1);
    EXPECT_EQ(SentControl(PF, "crew-2", "Connect").at(0).keyMessage,
              MediaOf(First(PF, CF, "INVITE")).value().keyManagement);
    EXPECT_THAT(UsersInCall(), ElementsAre("crew-1", "crew-2"));
}

TEST_F(SessionCall, Ts24380_14_3_5_AJoinerWhoPreEmptsAsksAtOnce)
{
    mcptt.GetProfile("crew-3").floorPriority = 2;
    Press(0, "crew-1", 5);
    HangUp(1, "crew-3");
    Press(2, "crew-3", 1);
    RunUntil(4);
    // Three round trips: to join, to ask, and for the talker to release.
    EXPECT_THAT(Query("SELECT access_ms FROM floor_requests WHERE user = 'crew-3'"),
                ElementsAre("66.0"));
}

TEST_F(SessionCall, ASecondCallAtOnceIsOnDemand)
{
    mcptt.AddGroup("other", {"crew"});
    CallGroup(0, "crew-1");
    Press(1, "crew-1", 1, "other");
    ExpectCleanEnd(*this);
    EXPECT_EQ(InfoOf(First("crew-1", PF, "INVITE")).value().requestUri, GroupId("other"));
    EXPECT_THAT(Query("SELECT frames_sent - frames_played FROM receptions"), ElementsAre("0", "0"));
}

TEST_F(SessionCall, RefersThatOurClientNeverSends)
{
    CallGroup(0, "crew-1");
    HangUp(1, "crew");
    RunUntil(2);
    const SipMessage refer = First("crew-1", PF, "REFER");
    const auto with = [&](const char* name, const std::string& value) {
        return Probe("crew-1", PF, refer, [&](SipMessage& m, auto&) { m.Set(name, value); });
    };
    EXPECT_EQ(with("Refer-Sub", "true"), "421|");
    EXPECT_EQ(with("Target-Dialog", "other;local-tag=a;remote-tag=b"), "481|");
    EXPECT_EQ(with("Refer-To", "<cid:other@mcptt.example>"), "403|145");
    EXPECT_EQ(with("P-Preferred-Identity", SipNameAddr(PublicUserId("nobody"))), "404|141");
}

using ReferralSchema = SchemaTest;

TEST_F(ReferralSchema, TheBodiesInsideTheUrisValidateOnceUnescaped)
{
    Testbed bed(4);
    bed.mcptt.GrantAlias("crew-1", "driver");
    bed.Do(0, "crew", [](Client& client) { client.SetPreEstablished(true); });
    bed.Press(1, "crew-1", 1);
    bed.HangUp(3, "crew");
    bed.CallFirstToAnswer(4, "crew-1", {"crew-2", "crew-3"});
    bed.HangUp(5, "crew-1");
    bed.CallPrivately(6,
                      "crew-1",
                      "crew-4",
                      {Commencement::AUTO, true, false, Priority::EMERGENCY, true});
    bed.RunUntil(7);
    int documents = 0;
    for (const SipMessage& refer : bed.Sent("crew-1", PF, "REFER"))
    {
        for (const std::string& target : RecipientsOf(refer))
        {
            EXPECT_TRUE(IsValid(refer.FindBody(RESOURCE_LISTS_TYPE)->text));
            const std::string body = PercentDecode(target.substr(target.find("body=") + 5));
            for (size_t at = body.find("<?xml"); at != std::string::npos;
                 at = body.find("<?xml", at + 1))
            {
                EXPECT_TRUE(IsValid(body.substr(at, body.find("\r\n--", at) - at)));
                ++documents;
            }
        }
    }
    EXPECT_EQ(documents, 2 + 2 + 2); // Two have a location, and one has two targets
}

using SessionRobustness = SessionTest;

/// After the story, every user must be able to start a call that connects all over their sessions.
void
ExpectSessionsUsable(Testbed& bed)
{
    bed.SetFilter([](const DatagramRecord&) { return false; });
    bed.SetAnswering("crew", Answering::AUTO);
    int connects = 0;
    const auto count = MakeBoundCallback(
        +[](int* total, const DatagramRecord& record) {
            *total += record.datagram.labels.name == "Connect";
        },
        &connects);
    const Ptr<Transport> access = bed.mcptt.GetTransports().front().transport;
    access->TraceConnectWithoutContext("Tx", count);
    double at = LONG_AFTER;
    for (const std::string& user : bed.mcptt.GetUserNames("crew"))
    {
        bed.CallGroup(at += 1, user);
        bed.RunUntil(at += 0.5);
        EXPECT_THAT(bed.UsersInCall(), SizeIs(3));
        bed.HangUp(at, "crew");
    }
    access->TraceDisconnectWithoutContext("Tx", count);
    EXPECT_EQ(connects, 3 * 3);
}

TEST_F(SessionRobustness, EachMessageDroppedInTurnLeavesTheSessionUsable)
{
    Testbed::sessions = Sessions::PRE_ESTABLISHED;
    const Story stories[] = {
        [](Testbed& bed) {
            bed.Press(0, "crew-1", 1);
            bed.HangUp(2, "crew-2");
        },
        [](Testbed& bed) {
            bed.CallFirstToAnswer(0, "crew-1", {"crew-2", "crew-3"});
            bed.HangUp(5, "crew-1");
        },
        [](Testbed& bed) {
            bed.CallGroup(0, "crew-1", Priority::EMERGENCY);
            bed.Downgrade(3, "crew-1");
        },
        [](Testbed& bed) {
            bed.SetAnswering("crew-2", Answering::NEVER);
            bed.CallPrivately(0, "crew-1", "crew-2");
            bed.HangUp(1, "crew-1");
        },
    };
    for (const Story& story : stories)
    {
        EXPECT_GT(DropEachMessageInTurn(3, story, ExpectSessionsUsable), 10U);
    }
}

} // namespace
} // namespace ns3::mcptt
