// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-alias-fixture.h"
#include "mcptt-schema-check.h"

namespace ns3::mcptt
{
namespace
{

using namespace ::testing;

constexpr const char* DUTY = "sip:duty@aliases.mcptt.example";
constexpr const char* TAKE_OVER = "<mcpttPIFA10:take-over>true<";
constexpr const char* OFFERED = "status=\"take-over-possible\"";

class Aliases : public AliasTest
{
};

TEST_F(Aliases, UserWithoutAliasesSendsNothingAndIsSettled)
{
    Grant("duty", {"bob"});
    ClientAliases& ann = Boot("ann", Seconds(0));
    EXPECT_TRUE(ann.IsSettled());
    RunFor(Seconds(1));
    ann.Deactivate("duty");
    ExpectQuiet();
    ExpectHolders("duty", {});
    EXPECT_EQ(ann.GetActiveId(), "");
    EXPECT_THAT(Sent("ann", "SUBSCRIBE"), SizeIs(1)) << "to the affiliations";
    EXPECT_THAT(States("ann", "PUBLISH"), IsEmpty());
    EXPECT_THAT(States("access", "NOTIFY"), IsEmpty());
}

TEST_F(Aliases, Clause_9A_2_1_ClientSubscribesPublishesAndIsNotified)
{
    Grant("duty", {"ann"});
    const ClientAliases& ann = Boot("ann", MilliSeconds(75));
    EXPECT_FALSE(ann.IsSettled());
    RunFor(MilliSeconds(25)); // Five round trips: see the manual
    ExpectHolders("duty", {"ann"});
    EXPECT_EQ(ann.GetActiveId(), DUTY);

    const SipMessage subscribe =
        Sent("ann", "SUBSCRIBE", ">functional-alias-status-determination<").at(0);
    EXPECT_EQ(subscribe.Get("Expires"), "4294967295");
    EXPECT_EQ(subscribe.Get("Accept"), "application/pidf+xml");
    EXPECT_EQ(BodyOf(subscribe, SIMPLE_FILTER_TYPE), "");
    const SipMessage publish = Sent("ann", "PUBLISH", "p-id-fa").at(0);
    EXPECT_EQ(publish.GetUri(), system.participatingId);
    EXPECT_EQ(publish.Get("Expires"), "4294967295");
    EXPECT_EQ(InfoOf(publish).value_or(McpttInfo{}).requestUri, "sip:ann@mcptt.example");
    EXPECT_THAT(
        States("ann", "PUBLISH"),
        ElementsAre(AllOf(HasSubstr("entity=\"sip:ann@mcptt.example\""),
                          HasSubstr("<status><mcpttPIFA10:functionalAlias functionalAliasID="
                                    "\"sip:duty@aliases.mcptt.example\"/></status>"))));
    EXPECT_THAT(
        States("access", "NOTIFY"),
        ElementsAre(Not(HasSubstr(DUTY)), HasSubstr("\"activating\""), HasSubstr("\"activated\"")));
    RunFor(MilliSeconds(100));
    EXPECT_THAT(copies, SizeIs(8 + 16)) << "to log on and learn of no groups, and for the alias";
    ExpectQuiet();
}

TEST_F(Aliases, Clause_9A_2_2_2_6_ParticipatingFunctionNamesAliasUserAndClient)
{
    Grant("duty", {"ann"});
    Boot("ann");
    for (const char* method : {"PUBLISH", "SUBSCRIBE"})
    {
        const SipMessage request = Sent("core", method).at(0);
        EXPECT_EQ(request.GetUri(), system.controllingId);
        EXPECT_EQ(request.GetUriOf("P-Asserted-Identity"), system.participatingId);
        EXPECT_EQ(request.Get("Expires"), "4294967295");
        const McpttInfo info = InfoOf(request).value_or(McpttInfo{});
        EXPECT_EQ(info.requestUri, DUTY);
        EXPECT_EQ(info.callingUserId, "sip:ann@mcptt.example");
    }
    const std::string user = "user=\"" + handsets.front().registration.GetClientId();
    EXPECT_THAT(States("core", "PUBLISH"),
                ElementsAre(HasSubstr(user + "\" status=\"activating\"/>")));
    EXPECT_THAT(BodyOf(Sent("core", "SUBSCRIBE").at(0), SIMPLE_FILTER_TYPE),
                HasSubstr(R"(prefix="mcpttPIFA10" urn="urn:3gpp:ns:mcpttPresInfoFA:1.0")"));
    EXPECT_THAT(States("controlling", "NOTIFY"),
                ElementsAre(AllOf(HasSubstr(user), HasSubstr("expires=\"2106-02-07T06:28:15Z\""))));
}

TEST_F(Aliases, Clause_9A_2_1_2_OnlyTheLastDeactivationHasExpiresZero)
{
    Grant("duty", {"ann"});
    Grant("a <&> \"é\"", {"ann"});
    ClientAliases& ann = Boot("ann");
    handsets.front().affiliation.Affiliate("ops");
    EXPECT_EQ(ann.GetActiveId(), DUTY) << "the first of the profile";
    ann.Deactivate("duty");
    EXPECT_EQ(ann.GetActiveId(), AliasId("a <&> \"é\""));
    RunFor(Seconds(1));
    ExpectHolders("duty", {});
    ExpectHolders("a <&> \"é\"", {"ann"});
    EXPECT_EQ(Sent("ann", "PUBLISH", "p-id-fa").back().Get("Expires"), "4294967295");
    EXPECT_EQ(Sent("core", "PUBLISH", "p-id-fa").back().Get("Expires"), "0");

    ann.Deactivate("a <&> \"é\"");
    RunFor(Seconds(1));
    ExpectHolders("a <&> \"é\"", {});
    EXPECT_EQ(Sent("ann", "PUBLISH", "p-id-fa").back().Get("Expires"), "0");
    EXPECT_THAT(OwnedGroups("ann"), ElementsAre("ops")) << "affiliations are apart";
    EXPECT_TRUE(handsets.front().affiliation.IsAffiliated("ops"));
    ExpectQuiet();
    EXPECT_EQ(access.entity->GetHoldings().machines, 1);
    EXPECT_EQ(controlling.entity->GetHoldings().dialogs, 1);
}

TEST_F(Aliases, RepeatedActivationSendsNothing)
{
    Grant("duty", {"ann"});
    Boot("ann").Activate("duty");
    ExpectQuiet();
}

TEST_F(Aliases, Clause_9A_2_2_3_3_UnknownAndForbiddenAliasesAreGivenUp)
{
    Grant("duty", {"bob"});
    Grant("lost", {"ann"}).home = "nowhere";
    ClientAliases& ann = Boot("ann");
    ann.Activate("nobody");
    ann.Activate("duty");
    RunFor(Seconds(1));
    for (const char* alias : {"duty", "lost", "nobody"})
    {
        ExpectHolders(alias, {});
    }
    EXPECT_THAT(Sent("controlling", "403 PUBLISH"), SizeIs(1));
    ExpectQuiet();
    EXPECT_EQ(access.entity->GetHoldings().machines, 0);
}

TEST_F(Aliases, Clause_9A_2_2_3_3_StartingClientNeitherExceedsTheLimitNorTakesOver)
{
    Grant("duty", {"ann", "bob", "cat"}, 2);
    Boot("cat");
    Boot("ann");
    Boot("bob");
    ExpectHolders("duty", {"cat", "ann"});
    EXPECT_THAT(Sent("controlling", "403 PUBLISH"), SizeIs(1));
    EXPECT_THAT(States("access", "NOTIFY").back(), HasSubstr(OFFERED));
    ExpectQuiet();

    clients.at("cat").Deactivate("duty");
    RunFor(Seconds(1));
    ExpectHolders("duty", {"ann"});
    clients.at("bob").Activate("duty");
    RunFor(Seconds(1));
    ExpectHolders("duty", {"ann", "bob"});
    EXPECT_THAT(States("bob", "PUBLISH"), Each(Not(HasSubstr(TAKE_OVER))));
}

TEST_F(Aliases, Clause_9A_2_1_2_TakeOverEndsTheOldestActivationForGood)
{
    Grant("duty", {"ann", "bob", "cat"}, 2);
    Grant("own", {"bob"}).allowTakeover = false;
    Boot("cat");
    Boot("ann");
    Boot("bob").Activate("duty");
    RunFor(Seconds(1));
    ExpectHolders("duty", {"ann", "bob"});
    ExpectHolders("own", {"bob"});
    EXPECT_THAT(
        States("bob", "PUBLISH"),
        ElementsAre(Not(HasSubstr(TAKE_OVER)), Not(HasSubstr(TAKE_OVER)), HasSubstr(TAKE_OVER)));
    EXPECT_THAT(States("core", "PUBLISH").back(), AllOf(HasSubstr(TAKE_OVER), HasSubstr(OFFERED)));
    EXPECT_EQ(clients.at("cat").GetActiveId(), "");
    ExpectQuiet();

    clients.at("cat").Activate("duty");
    RunFor(Seconds(1));
    ExpectHolders("duty", {"bob", "cat"});
    EXPECT_EQ(controlling.entity->GetHoldings().dialogs, 3) << "one for each activation";
}

TEST_F(Aliases, ActivationBeforeTheAuthorisationMayTakeOver)
{
    Grant("duty", {"ann", "bob"}, 1);
    Boot("ann");
    Boot("bob", Seconds(0)).Activate("duty");
    RunFor(Seconds(1));
    ExpectHolders("duty", {"bob"});
}

TEST_F(Aliases, Clause_9A_2_2_3_3_TakeOverNeedsTheLeaveOfBothDocuments)
{
    Grant("duty", {"ann", "bob"}, 1).allowTakeover = false;
    Grant("desk", {"ann", "cat"}, 1);
    User("cat").allowAliasTakeover = false;
    Boot("ann");
    Boot("bob").Activate("duty");
    Boot("cat").Activate("desk");
    RunFor(Seconds(1));
    ExpectHolders("duty", {"ann"});
    ExpectHolders("desk", {"ann"});
    EXPECT_THAT(States("access", "NOTIFY"), Each(Not(HasSubstr(OFFERED))));
    ExpectQuiet();
}

TEST_F(Aliases, RefusedTakeOverIsNotRepeated)
{
    Grant("duty", {"ann", "bob"}, 1);
    owningImpostor = [](const SipMessage& request, SipResponder& responder) {
        const bool refuses = BodyOf(request, PIDF_TYPE).find(TAKE_OVER) != std::string::npos;
        if (refuses)
        {
            responder.Respond(403);
        }
        return refuses;
    };
    Boot("ann");
    Boot("bob").Activate("duty");
    RunFor(Seconds(1));
    ExpectHolders("duty", {"ann"});
    ExpectQuiet();
}

TEST_F(Aliases, SimultaneousTakeOversLeaveOneHolder)
{
    Grant("duty", {"ann", "bob", "cat"}, 1);
    for (const char* user : {"ann", "bob", "cat"})
    {
        Boot(user);
    }
    clients.at("bob").Activate("duty");
    clients.at("cat").Activate("duty");
    RunFor(Seconds(1));
    ExpectHolders("duty", {"cat"});
    ExpectQuiet();
}

TEST_F(Aliases, Clause_7_3_5_LoggingOffDeactivatesAndLoggingOnActivatesAgain)
{
    Grant("duty", {"ann", "bob"}, 1);
    const ClientAliases& ann = Boot("ann");
    Boot("bob");
    for (Handset& handset : handsets)
    {
        handset.registration.Stop();
    }
    RunFor(Seconds(60));
    EXPECT_FALSE(ann.IsActive("duty") || ann.IsSettled());
    EXPECT_THAT(Resolve("duty"), IsEmpty());
    EXPECT_EQ(access.entity->GetHoldings().machines, 0);
    EXPECT_EQ(access.entity->GetHoldings().dialogs, 0);
    EXPECT_EQ(controlling.entity->GetHoldings().dialogs, 0);
    for (Handset& handset : handsets)
    {
        handset.registration.Start();
    }
    RunFor(Seconds(1));
    ExpectHolders("duty", {"ann"});
}

TEST_F(Aliases, Clause_9A_2_2_2_8_AliasOfAnotherSystemIsFetchedWithTheLabelOfTheCall)
{
    Grant("duty", {"ann", "bob"}).home = "north";
    EXPECT_THAT(Resolve("duty"), IsEmpty());
    Boot("bob");
    Boot("ann");
    copies.clear();
    ExpectHolders("duty", {"bob", "ann"});
    EXPECT_THAT(copies, SizeIs(4));
    for (const Copy& copy : copies)
    {
        EXPECT_EQ(copy.datagram->labels.call, CallId{7}) << copy.datagram->labels.name;
    }
    const SipMessage subscribe = Sent("controlling", "SUBSCRIBE").at(0);
    EXPECT_EQ(subscribe.GetUri(), northSystem.controllingId);
    EXPECT_EQ(subscribe.Get("Expires"), "0");
    EXPECT_EQ(subscribe.Get("Accept"), "application/pidf+xml");
    EXPECT_EQ(InfoOf(subscribe).value_or(McpttInfo{}).requestUri, DUTY);
    EXPECT_EQ(DecodeTupleFilter(BodyOf(subscribe, SIMPLE_FILTER_TYPE)), DUTY);
    EXPECT_EQ(Sent("north", "NOTIFY").at(0).Get("Subscription-State"), "terminated;reason=timeout");
    ExpectQuiet();
    EXPECT_EQ(controlling.entity->GetHoldings().dialogs, 0);
    EXPECT_EQ(controlling.entity->GetHoldings().runningTimers, 0);
    EXPECT_EQ(north.entity->GetHoldings().dialogs, 2) << "one for each activation";
}

TEST_F(Aliases, ResolutionThatFailsFindsNobody)
{
    Grant("duty", {"ann"}).home = "north";
    Boot("ann");
    Silence({"north"}, Seconds(32));
    EXPECT_THAT(Resolve("duty"), IsEmpty());
    RunFor(Seconds(1));

    owningImpostor = [](const SipMessage&, SipResponder& responder) {
        responder.Respond(403);
        return true;
    };
    EXPECT_THAT(Resolve("duty"), IsEmpty());

    owningImpostor = [this](const SipMessage&, SipResponder& responder) {
        SipMessage state;
        state.AddBody(PIDF_TYPE, "<presence");
        SipNotifier(north.agent,
                    north.scope,
                    std::move(responder),
                    SipMessage::Response(200),
                    state,
                    {})
            .End();
        return true;
    };
    EXPECT_THAT(Resolve("duty"), IsEmpty());
    EXPECT_EQ(controlling.entity->GetMalformedCount(), 1);
    EXPECT_EQ(controlling.entity->GetHoldings().dialogs, 0);
}

TEST_F(Aliases, MoreHoldersThanADatagramHoldsAreResolved)
{
    Texts users;
    for (int i = 1; i <= 1100; ++i)
    {
        users.push_back(AddUser("crew-" + std::to_string(i), {}).name);
        Grant("duty", {users.back()}, 1100).home = "north";
        Boot(users.back(), MilliSeconds(1));
    }
    RunFor(Seconds(1));
    ExpectHolders("duty", users);
}

class AliasSchema : public AliasTest
{
};

TEST_F(AliasSchema, EveryBodyOfATakeOverAndAResolutionIsValid)
{
    if (!std::getenv("MCPTT_REFERENCE_DIR"))
    {
        GTEST_SKIP() << "MCPTT_REFERENCE_DIR is not set";
    }

    struct Judge : SchemaTest
    {
        using SchemaTest::IsValid;
    };

    Grant("duty", {"ann", "bob"}, 1).home = "north";
    Boot("ann");
    Boot("bob").Activate("duty");
    RunFor(Seconds(1));
    ExpectHolders("duty", {"bob"});
    clients.at("bob").Deactivate("duty");
    RunFor(Seconds(1));

    // One of each shape, since xmllint takes long to start.
    std::map<std::string, std::string> bodies;
    for (const Copy& copy : copies)
    {
        const SipMessage message = SipMessage::Parse(copy.datagram->bytes).value_or(SipMessage{});
        if (copy.datagram->bytes.find("PresInfoFA") == std::string::npos &&
            !IsAliasRequest(message))
        {
            continue;
        }
        for (const char* type : {PIDF_TYPE, MCPTT_INFO_TYPE})
        {
            const std::string body = BodyOf(message, type);
            bodies[body.substr(0, body.find("<mcpttPIFA10:p-id-fa>"))] = body;
        }
    }
    bodies.erase("");
    EXPECT_THAT(bodies, SizeIs(Ge(10)));
    for (const auto& [shape, body] : bodies)
    {
        EXPECT_TRUE(Judge::IsValid(body));
    }
}

TEST(AliasBody, Clause_9A_3_1_2_IsReadWithAnyPrefix)
{
    const Presence presence = DecodePresence(R"(
        <presence xmlns="urn:ietf:params:xml:ns:pidf" xmlns:f="urn:3gpp:ns:mcpttPresInfoFA:1.0"
                  entity="sip:a@b">
          <tuple id="urn:uuid:1"><status>
            <f:functionalAlias functionalAliasID="sip:f@b" status="take-over-possible"/>
            <f:functionalAlias user="urn:uuid:1" status="asleep" expires="2030-01-01T00:00:00Z"/>
            <functionalAlias functionalAliasID="sip:foreign@b"/>
            <f:take-over>1</f:take-over>
          </status></tuple>
          <f:p-id-fa>7</f:p-id-fa>
        </presence>)")
                                  .value_or(Presence{});
    const auto aliases =
        ElementsAre(FieldsAre("sip:f@b", "", AliasStatus::TAKE_OVER_POSSIBLE, ""),
                    FieldsAre("", "urn:uuid:1", AliasStatus::DEACTIVATED, "2030-01-01T00:00:00Z"));
    EXPECT_THAT(presence,
                FieldsAre("sip:a@b",
                          ElementsAre(FieldsAre("urn:uuid:1", IsEmpty(), aliases, true)),
                          "7",
                          PresenceKind::FUNCTIONAL_ALIAS));
}

} // namespace
} // namespace ns3::mcptt
