// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-call-test.h"

#include "ns3/mcptt-conference-info.h"

namespace ns3::mcptt
{
namespace
{

using namespace testing;
using ConferenceEventLoss = SessionTest;

void
Watch(Testbed& bed, double at, const std::string& users)
{
    bed.Do(at, users, [](Client& client) { client.WatchParticipants("ops"); });
}

Testbed::Rows
SeenBy(const Testbed& bed, const std::string& user)
{
    return bed.mcptt.GetClient(user)->GetParticipants("ops");
}

class ConferenceEvents : public CallTest
{
  protected:
    using Change = std::function<void(SipMessage&, McpttInfo&)>;

    ConferenceEvents()
    {
        Ops().chat = true;
    }

    /// crew-1 watches a call with crew-2.
    void Begin()
    {
        CallGroup(0, "crew-1");
        CallGroup(0.5, "crew-2");
        Watch(*this, 1, "crew-1");
        RunUntil(2);
    }

    /// The participating function's identity of the last call (clause 4.5).
    std::string SessionOfCrew1() const
    {
        const SipMessage answer = ResponsesTo("crew-1", 200).back();
        return SessionIdentity(ServiceId(PF), SessionTokenOf(answer.GetUriOf("Contact")));
    }

    /// "version state +joined -left" of each document that crew-1 was sent.
    Rows Documents() const
    {
        Rows rows;
        for (const SipMessage& notify : Sent(PF, "crew-1", "NOTIFY"))
        {
            const SipBody* body = notify.FindBody(CONFERENCE_INFO_TYPE);
            if (const auto info = body ? DecodeConferenceInfo(body->text) : std::nullopt)
            {
                std::string& row = rows.emplace_back(std::to_string(info->version));
                row += info->partial ? " partial" : " full";
                for (const ConferenceUser& user : info->users)
                {
                    row += (user.left ? " -" : " +") + NameOf(user.entity);
                }
            }
        }
        return rows;
    }

    std::string Resubscribe(const std::string& from, const std::string& to, const Change& change)
    {
        return Probe(from, to, First(from, to, "SUBSCRIBE"), change);
    }

    /// Our client never fetches, so it refuses the NOTIFY.
    void Fetch()
    {
        Resubscribe("crew-1", PF, [](auto& subscribe, auto&) { subscribe.Set("Expires", "0"); });
    }

    /// Hands crew-1 this document in its subscription.
    void Forge(const ConferenceInfo& document)
    {
        const SipMessage genuine = Sent(PF, "crew-1", "NOTIFY").back();
        Probe(PF, "crew-1", genuine, [&](SipMessage& notify, McpttInfo&) {
            notify.Set("Call-ID", genuine.Get("Call-ID"));
            notify.GetBodies().back().text = EncodeConferenceInfo(document);
        });
    }
};

TEST_P(ConferenceEvents, Clauses_10_1_3_2_And_6_3_3_4_TheMessagesHaveTheirFields)
{
    mcptt.GrantAlias("crew-2", "duty");
    Begin();
    const SipMessage subscribe = First("crew-1", PF, "SUBSCRIBE");
    EXPECT_EQ(subscribe.GetUri(), SessionOfCrew1());
    EXPECT_EQ(subscribe.Get("Event"), "conference");
    EXPECT_EQ(subscribe.Get("Expires"), "4294967295");
    EXPECT_EQ(subscribe.Get("Accept"), "application/conference-info+xml");
    EXPECT_EQ(subscribe.Get("P-Preferred-Service"), MCPTT_ICSI);
    EXPECT_EQ(InfoIn("crew-1", PF, "SUBSCRIBE").requestUri, GroupId("ops"));
    EXPECT_EQ(First(PF, CF, "SUBSCRIBE").GetUri(), First(CF, PF, "200 INVITE").GetUriOf("Contact"));
    EXPECT_EQ(InfoIn(PF, CF, "SUBSCRIBE").callingUserId, UserId("crew-1"));
    EXPECT_EQ(First(PF, "crew-1", "200 SUBSCRIBE").GetUriOf("Contact"), subscribe.GetUri());

    const SipMessage notify = First(PF, "crew-1", "NOTIFY");
    EXPECT_EQ(notify.GetUriOf("P-Asserted-Identity"), ServiceId(CF));
    EXPECT_EQ(notify.Get("Expires"), "3600");
    EXPECT_EQ(notify.Get("P-Preferred-Service"), MCPTT_ICSI);
    EXPECT_EQ(InfoIn(PF, "crew-1", "NOTIFY").callingGroupId, GroupId("ops"));
    EXPECT_EQ(InfoIn(PF, "crew-1", "NOTIFY").requestUri, UserId("crew-1"));
    EXPECT_THAT(notify.GetBodies().back().text,
                AllOf(HasSubstr("entity=\"" + GroupId("ops")), HasSubstr(AliasId("duty"))));
    EXPECT_THAT(SeenBy(*this, "crew-1"), ElementsAre("crew-1", "crew-2"));
    EXPECT_THAT(SeenBy(*this, "crew-2"), IsEmpty());
    EXPECT_THAT(Sent(PF, "crew-2", "NOTIFY"), IsEmpty());
}

TEST_P(ConferenceEvents, Clause_10_1_3_4_2_ChangesArePartialAndAtLeastFiveSecondsApart)
{
    Begin();
    CallGroup(10, "crew-3");
    CallGroup(11, "crew-4");
    HangUp(12, "crew-2");
    RunUntil(15);
    EXPECT_THAT(SeenBy(*this, "crew-1"), ElementsAre("crew-1", "crew-2", "crew-3"));
    RunUntil(15.1);
    EXPECT_THAT(SeenBy(*this, "crew-1"), ElementsAre("crew-1", "crew-3", "crew-4"));
    EXPECT_THAT(
        Documents(),
        ElementsAre("1 full +crew-1 +crew-2", "2 partial +crew-3", "3 partial -crew-2 +crew-4"));
}

TEST_P(ConferenceEvents, Rfc4575_3_3_TheEndOfTheCallTerminatesItWithNoresource)
{
    Begin();
    HangUp(3, "crew-2");
    ExpectCleanEnd(*this);
    EXPECT_EQ(Sent(PF, "crew-1", "NOTIFY").back().Get("Subscription-State"),
              "terminated;reason=noresource");
    EXPECT_THAT(Documents(), SizeIs(1));
    EXPECT_THAT(Sent("crew-1", PF, "SUBSCRIBE"), SizeIs(1));
    EXPECT_THAT(SeenBy(*this, "crew-1"), IsEmpty());
}

TEST_P(ConferenceEvents, Clause_10_1_3_4_4_AWatcherWhoLeavesUnsubscribesAndRejoinsWithout)
{
    CallGroup(0, "crew");
    Begin();
    HangUp(3, "crew-1");
    CallGroup(4, "crew-1");
    RunUntil(20);
    EXPECT_EQ(Sent(PF, CF, "SUBSCRIBE").back().Get("Expires"), "0");
    EXPECT_THAT(Sent(PF, CF, "200 NOTIFY"), SizeIs(2));
    EXPECT_THAT(Documents(), SizeIs(1));
    EXPECT_THAT(SeenBy(*this, "crew-1"), IsEmpty());
}

TEST_P(ConferenceEvents, ItWaitsForACallThatIsBeingSetUpAndNeedsACall)
{
    Ops().chat = false;
    SetAnswering("crew-2", Answering::MANUAL);
    SetAnswering("crew-4", Answering::NEVER);
    Watch(*this, 0, "crew-3");
    CallGroup(1, "crew-1");
    Watch(*this, 1, "crew-1");
    Watch(*this, 2, "crew-1");
    Watch(*this, 2, "crew-2");
    RunUntil(10);
    EXPECT_THAT(SeenBy(*this, "crew-1"), ElementsAre("crew-1", "crew-2", "crew-3"));
    EXPECT_EQ(SeenBy(*this, "crew-2"), SeenBy(*this, "crew-1"));
    EXPECT_THAT(Sent(PF, CF, "SUBSCRIBE"), SizeIs(2));
}

TEST_P(ConferenceEvents, Rfc4575_5_6_AUserWhoAsksForPrivacyIsAnonymous)
{
    Profile("crew-2").privacy = true;
    CallGroup(0, "crew-3");
    Begin();
    HangUp(3, "crew-2");
    RunUntil(4);
    EXPECT_THAT(Documents(),
                ElementsAre("1 full +crew-1 +anonymous1 +crew-3", "2 partial -anonymous1"));
}

TEST_P(ConferenceEvents, Rfc4575_4_6_AnOldVersionIsDiscardedAndAGapBringsTheWholeList)
{
    Begin();
    Forge({GroupId("ops"), 1, false, true, {{UserId("ghost")}}});
    EXPECT_THAT(Sent("crew-1", PF, "SUBSCRIBE"), SizeIs(1));
    Forge({GroupId("ops"), 3, true, false, {{UserId("ghost")}}});
    EXPECT_THAT(Documents(), ElementsAre("1 full +crew-1 +crew-2", "2 full +crew-1 +crew-2"));
    EXPECT_THAT(SeenBy(*this, "crew-1"), ElementsAre("crew-1", "crew-2"));
}

TEST_P(ConferenceEvents, Clause_10_1_3_2_AFetchGetsTheWholeListInItsOneNotify)
{
    Begin();
    Fetch();
    EXPECT_EQ(Sent(PF, "crew-1", "200 SUBSCRIBE").back().Get("Expires"), "0");
    const SipMessage last = Sent(PF, "crew-1", "NOTIFY").back();
    EXPECT_EQ(last.Get("Subscription-State"), "terminated;reason=timeout");
    EXPECT_THAT(Documents(), AllOf(SizeIs(2), Each("1 full +crew-1 +crew-2")));
    HangUp(5, "crew");
    ExpectCleanEnd(*this);
}

TEST_P(ConferenceEvents, Clauses_10_1_3_3_And_10_1_3_4_1_Refusals)
{
    mcptt.AddGroup("other", {"crew"});
    Begin();
    const Change otherGroup = [](auto&, auto& info) { info.requestUri = GroupId("other"); };
    const Change otherType = [](auto& m, auto&) { m.Set("Accept", "text/plain"); };
    const Change noBody = [](auto& m, auto&) { m.GetBodies().clear(); };
    const Change otherSession = [](SipMessage& m, auto&) {
        m = SipMessage::Request("SUBSCRIBE", m.GetUri() + "x").Include(m);
    };
    for (const auto& [from, to] : {std::pair("crew-1", PF), std::pair(PF, CF)})
    {
        EXPECT_EQ(Resubscribe(from, to, otherGroup), "404|137");
        EXPECT_EQ(Resubscribe(from, to, otherSession), "404|137");
        EXPECT_EQ(Resubscribe(from, to, otherType), "406|");
        EXPECT_EQ(Resubscribe(from, to, noBody), "400|");
    }
    EXPECT_EQ(Resubscribe(PF, CF, [](auto& m, auto&) { m.Remove("P-Asserted-Service"); }), "403|");
    EXPECT_EQ(Resubscribe(PF, CF, [](auto&, auto& info) { info.callingUserId = UserId("crew-3"); }),
              "403|138");
    EXPECT_THAT(SeenBy(*this, "crew-1"), SizeIs(2));
}

TEST_P(ConferenceEvents, Clause_10_1_3_4_1_TheGroupDocumentMayForbidIt)
{
    Ops().allowConferenceState = false;
    Begin();
    EXPECT_EQ(WarningCodeOf(First(PF, "crew-1", "403 SUBSCRIBE")), 138);
    Watch(*this, 3, "crew-1");
    HangUp(4, "crew");
    ExpectCleanEnd(*this);
    EXPECT_THAT(Sent(PF, "crew-1", "403 SUBSCRIBE"), SizeIs(2));
}

TEST_P(ConferenceEvents, Clause_10_1_3_4_1_ABroadcastHasNoSubscriptions)
{
    Ops().chat = false;
    Begin();
    HangUp(3, "crew");
    Do(40, "crew-1", [](Client& client) {
        client.CallGroup("ops", {Priority::NORMAL, false, true});
    });
    RunUntil(41);
    const size_t before = Sent("crew-1", PF, "SUBSCRIBE").size();
    Watch(*this, 41, "crew-1");
    RunUntil(42);
    EXPECT_THAT(Sent("crew-1", PF, "SUBSCRIBE"), SizeIs(before));
    const std::string session = SessionOfCrew1();
    const Change toBroadcast = [&](SipMessage& m, auto&) {
        m = SipMessage::Request("SUBSCRIBE", session).Include(m);
    };
    EXPECT_EQ(Resubscribe("crew-1", PF, toBroadcast), "480|105");
}

TEST_P(ConferenceEvents, AListTooLongForOneDatagramComesInParts)
{
    const std::string crowd(220, 'x');
    mcptt.AddUsers(crowd, 120);
    mcptt.AddGroup("all", {"crew-1", crowd}).chat = true;
    CallGroup(0, crowd, "all");
    CallGroup(1, "crew-1", "all");
    Do(2, "crew-1", [](Client& client) { client.WatchParticipants("all"); });
    RunUntil(3);
    EXPECT_THAT(mcptt.GetClient("crew-1")->GetParticipants("all"), SizeIs(121));
    EXPECT_THAT(Documents(), ElementsAre(StartsWith("1 full"), StartsWith("2 partial")));
    Fetch();
    const SipMessage last = Sent(CF, PF, "NOTIFY").back();
    EXPECT_EQ(last.Get("Subscription-State"), "terminated;reason=timeout");
    EXPECT_THAT(last.GetBodies().at(1).text, HasSubstr("version=\"2\""));
    EXPECT_THAT(Documents().back(), StartsWith("1 full"));
}

void
TellComingAndGoing(Testbed& bed)
{
    bed.Ops().chat = true;
    bed.CallGroup(0, "crew-1");
    bed.CallGroup(0, "crew-2");
    Watch(bed, 0, "crew");
    bed.CallGroup(3, "crew-3");
    bed.HangUp(12, "crew-2");
    bed.HangUp(25, "crew");
}

TEST_P(ConferenceEventLoss, NoLostMessageLeavesAWrongListOrAnythingBehind)
{
    DropEachMessageInTurn(3, [](Testbed& bed) {
        TellComingAndGoing(bed);
        bed.RunUntil(24);
        EXPECT_THAT(SeenBy(bed, "crew-1"), ElementsAre("crew-1", "crew-3"));
    });
}

TEST_P(ConferenceEventLoss, HeavyLossAndOutagesLeaveNothingBehind)
{
    ForEachRun(20, 3, [](Testbed& bed) {
        bed.SetLoss(0.4);
        TellComingAndGoing(bed);
        bed.HangUp(200, "crew");
    });
    for (const char* entity : {"crew-1", PF, CF})
    {
        ForEachRun(1, 3, [entity](Testbed& bed) {
            TellComingAndGoing(bed);
            bed.Cut(2, 100, entity);
        });
    }
}

MCPTT_FOR_BOTH_SESSIONS(ConferenceEvents);
MCPTT_FOR_BOTH_SESSIONS(ConferenceEventLoss);

} // namespace
} // namespace ns3::mcptt
