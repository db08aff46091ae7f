// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-registration-fixture.h"

namespace ns3::mcptt
{
namespace
{

using namespace ::testing;

class Affiliating : public RegistrationTest
{
  protected:
    SipMessage About(const char* method, const std::string& user) const
    {
        McpttInfo info;
        info.requestUri = UserId(user);
        return FromUser("ann", method, PRESENCE_EVENT, info);
    }

    /// The PUBLISH of clause 9.2.1.2, from ann.
    SipMessage Publish(const Texts& groups,
                       const std::string& entity = "ann",
                       const std::string& client = CLIENT_ID) const
    {
        Presence presence{UserId(entity), {{client}}, "p1"};
        for (const std::string& group : groups)
        {
            presence.tuples[0].affiliations.push_back({GroupId(group)});
        }
        return About("PUBLISH", "ann").AddBody(PIDF_TYPE, EncodePresence(presence));
    }

    /// A request of clause 9.2.2.2.6 or 9.2.2.2.7.
    SipMessage ToOwner(const std::string& method,
                       const std::string& group,
                       const std::string& user,
                       const std::string& entity = "ops",
                       const std::string& tuple = "ann") const
    {
        SipMessage request = SipMessage::Request(method, system.controllingId);
        request.Add("P-Asserted-Service", MCPTT_ICSI).Add("Event", "presence");
        McpttInfo info;
        info.requestUri = GroupId(group);
        info.callingUserId = UserId(user);
        AddInfo(request.Add("Expires", "4294967295"), info);
        const Presence presence{GroupId(entity), {{UserId(tuple), {{"", CLIENT_ID}}}}, "p1"};
        return method == "PUBLISH"
                   ? request.AddBody(PIDF_TYPE, EncodePresence(presence))
                   : request.AddBody(SIMPLE_FILTER_TYPE, EncodeTupleFilter(UserId(tuple)));
    }

    static std::string StateIn(const SipMessage& notify)
    {
        return BodyOf(notify, PIDF_TYPE);
    }

    /// Starts ann, and lets her settle.
    ClientAffiliation& Ann(const Texts& groups)
    {
        Handset& ann = Start("ann", groups);
        RunFor(Seconds(1));
        return ann.affiliation;
    }

    /// Expects that ann's client and both functions agree on these groups.
    void ExpectEverywhere(const Texts& groups)
    {
        const ClientAffiliation& client = handsets.front().affiliation;
        EXPECT_TRUE(client.IsSettled());
        for (const GroupDocument& group : directory.GetGroups())
        {
            EXPECT_EQ(client.IsAffiliated(group.name), Value(groups, Contains(group.name)));
        }
        EXPECT_THAT(ServedGroups("ann"), UnorderedElementsAreArray(groups));
        EXPECT_THAT(OwnedGroups("ann"), UnorderedElementsAreArray(groups));
    }

    /// Expects that nothing more is sent.
    void ExpectQuiet()
    {
        const size_t before = copies.size();
        RunFor(Seconds(300));
        EXPECT_EQ(copies.size(), before);
    }
};

TEST_F(Affiliating, Clause_9_2_1_ClientSubscribesPublishesAndIsNotified)
{
    const Handset& ann = Start("ann", {"ops", "fire"});
    RunFor(MilliSeconds(100)); // Five round trips: see the manual
    ExpectEverywhere({"ops", "fire"});
    EXPECT_THAT(changes, ElementsAre("+ann ops", "+ann fire"));
    EXPECT_TRUE(owned.IsAffiliated(Group("ops"), UserId("ann"), ann.registration.GetClientId()));
    EXPECT_FALSE(owned.IsAffiliated(Group("ops"), UserId("ann"), CLIENT_ID));

    const SipMessage subscribe = Sent("ann", "SUBSCRIBE").at(0);
    EXPECT_EQ(subscribe.Get("Expires"), "4294967295");
    EXPECT_EQ(subscribe.Get("Accept"), "application/pidf+xml");
    EXPECT_EQ(DecodeTupleFilter(BodyOf(subscribe, SIMPLE_FILTER_TYPE)),
              ann.registration.GetClientId());
    const auto publishes = Sent("ann", "PUBLISH", "Event: presence");
    ASSERT_THAT(publishes, SizeIs(1));
    EXPECT_EQ(publishes[0].Get("Expires"), "4294967295");
    EXPECT_THAT(StateIn(publishes[0]),
                AllOf(HasSubstr(":p-id>"), Not(HasSubstr("status=")), Not(HasSubstr("expires="))));
    const auto notifies = Sent("access", "NOTIFY");
    ASSERT_THAT(notifies, SizeIs(3));
    EXPECT_THAT(StateIn(notifies[1]), HasSubstr("status=\"affiliating\""));
    EXPECT_THAT(StateIn(notifies[2]), Not(HasSubstr("status=\"affiliating\"")));
    ExpectQuiet();
}

TEST_F(Affiliating, Clause_9_2_2_2_6_ParticipatingFunctionNamesGroupUserAndClient)
{
    LogOn("ann");
    Ask(hosts.back(), Publish({"ops"}));
    for (const char* method : {"PUBLISH", "SUBSCRIBE"})
    {
        const SipMessage request = Sent("core", method).at(0);
        EXPECT_EQ(request.GetUri(), system.controllingId);
        EXPECT_EQ(request.GetUriOf("P-Asserted-Identity"), system.participatingId);
        EXPECT_EQ(request.Get("P-Asserted-Service"), "urn:urn-7:3gpp-service.ims.icsi.mcptt");
        EXPECT_EQ(request.Get("Expires"), "4294967295");
        const McpttInfo info = InfoOf(request).value_or(McpttInfo{});
        EXPECT_EQ(info.requestUri, "sip:ops@groups.mcptt.example");
        EXPECT_EQ(info.callingUserId, "sip:ann@mcptt.example");
    }
    const std::string client = std::string("client=\"") + CLIENT_ID + "\"";
    EXPECT_THAT(StateIn(Sent("core", "PUBLISH").at(0)), HasSubstr(client + "/>"));
    EXPECT_THAT(StateIn(Sent("controlling", "NOTIFY").at(0)),
                HasSubstr(client + " expires=\"2106-02-07T06:28:15Z\""));
}

TEST_F(Affiliating, Clause_9_2_1_2_LeavingTheLastGroupPublishesExpiresZero)
{
    ClientAffiliation& ann = Ann({"ops", "fire"});
    ann.Deaffiliate("ops");
    EXPECT_FALSE(ann.IsSettled());
    RunFor(Seconds(1));
    ExpectEverywhere({"fire"});
    EXPECT_THAT(Sent("access", "NOTIFY", "status=\"deaffiliating\""), SizeIs(1));
    EXPECT_THAT(Sent("ann", "PUBLISH", "Expires: 0\r\n"), IsEmpty());
    ann.Deaffiliate("fire");
    RunFor(Seconds(1));
    ExpectEverywhere({});
    EXPECT_THAT(Sent("ann", "PUBLISH", "Expires: 0\r\n"), SizeIs(1));
    EXPECT_THAT(changes, ElementsAre("+ann ops", "+ann fire", "-ann ops", "-ann fire"));
    EXPECT_EQ(owned.CountAffiliated(Group("ops")), 0);
    EXPECT_EQ(access.entity->GetHoldings().dialogs, 1);
    EXPECT_EQ(controlling.entity->GetHoldings().dialogs, 0);
}

TEST_F(Affiliating, Clause_9_2_2_2_7_OnlyTheFirstSubscribeHasBodies)
{
    Ann({"ops"}).Deaffiliate("ops");
    RunFor(Seconds(1));
    auto subscribes = Sent("core", "SUBSCRIBE");
    ASSERT_EQ(subscribes.size(), 2U);
    EXPECT_EQ(subscribes[0].GetBodies().size(), 2U);
    EXPECT_EQ(subscribes[1].Get("Expires"), "0");
    EXPECT_THAT(subscribes[1].GetBodies(), IsEmpty());
}

TEST_F(Affiliating, Rfc3903_4_ChangesWaitForTheResponseAndShareOnePublish)
{
    Handset& ann = Start("ann", {});
    RunFor(Seconds(1));
    ann.registration.SetAnswerMode(AnswerModeSetting::MANUAL);
    ann.affiliation.Affiliate("ops");
    ann.affiliation.Affiliate("fire");
    RunFor(MilliSeconds(19));
    EXPECT_THAT(Sent("ann", "PUBLISH", "Event: presence"), IsEmpty());
    RunFor(Seconds(1));
    EXPECT_THAT(Sent("ann", "PUBLISH", "Event: presence"), SizeIs(1));
    ExpectEverywhere({"ops", "fire"});
}

TEST_F(Affiliating, Clause_9_2_2_2_3_N2KeepsEarlierGroupsUntilOneIsLeft)
{
    User("ann").maxAffiliations = 2;
    ClientAffiliation& ann = Ann({"ops", "fire", "air"});
    ExpectEverywhere({"ops", "fire"});
    ExpectQuiet();
    ann.Deaffiliate("ops");
    RunFor(Seconds(1));
    ExpectEverywhere({"fire", "air"});
}

TEST_F(Affiliating, Clause_9_2_2_3_3_GroupsOfOthersAreRefusedAndFreeTheirPlace)
{
    User("ann").maxAffiliations = 1;
    Ann({"unknown", "police", "ops"});
    RunFor(Seconds(1));
    EXPECT_THAT(Sent("controlling", "403 PUBLISH"), SizeIs(1));
    ExpectEverywhere({"ops"});
    ExpectQuiet();
}

TEST_F(Affiliating, Clause_9_2_2_2_3_BadPublicationsAreRefused)
{
    EXPECT_EQ(Outcome(AddHost("other", accessNetwork), Publish({"ops"})), "404/141");
    Host& host = LogOn("ann");
    EXPECT_EQ(Outcome(host, SipMessage::Request("PUBLISH", "sip:x@y").Include(Publish({"ops"}))),
              "404");
    EXPECT_EQ(Outcome(host, Publish({"ops"}).Remove("P-Preferred-Service")), "403");
    EXPECT_EQ(Outcome(host, About("PUBLISH", "bob")), "403");
    EXPECT_EQ(Outcome(host, Publish({"ops"}).Remove("Expires")), "423");
    EXPECT_EQ(Ask(host, Publish({"ops"}).Set("Expires", "4294967294")).Get("Min-Expires"),
              "4294967295");
    EXPECT_EQ(Outcome(host, Publish({"ops"}).Set("SIP-If-Match", "a")), "412");
    EXPECT_EQ(Outcome(host, About("PUBLISH", "ann")), "415");
    EXPECT_EQ(Outcome(host, About("PUBLISH", "ann").AddBody(PIDF_TYPE, "<presence/>")), "400");
    SipMessage empty = Publish({"ops"});
    empty.GetBodies().clear();
    EXPECT_EQ(Outcome(host, empty), "400");
    EXPECT_THAT(ServedGroups("ann"), IsEmpty());
}

TEST_F(Affiliating, Clause_9_2_2_2_3_AnotherEntityOrClientIsAnsweredAndIgnored)
{
    Host& host = LogOn("ann");
    EXPECT_EQ(Outcome(host, Publish({"ops"}, "bob")), "200");
    EXPECT_EQ(Outcome(host, Publish({"ops"}, "ann", "urn:uuid:other")), "200");
    EXPECT_THAT(ServedGroups("ann"), IsEmpty());
}

TEST_F(Affiliating, Clause_9_2_2_2_3_ExpiresZeroLeavesEvenTheGroupsThatAreListed)
{
    User("ann").maxAffiliations = 2;
    Host& host = LogOn("ann");
    Ask(host, Publish({"ops", "ops", "fire"}));
    EXPECT_THAT(OwnedGroups("ann"), ElementsAre("ops", "fire"));
    EXPECT_EQ(Ask(host, Publish({"ops"}).Set("Expires", "0")).Get("Expires"), "0");
    EXPECT_THAT(OwnedGroups("ann"), IsEmpty());
}

TEST_F(Affiliating, Clause_9_2_2_2_4_SubscriptionsAreCheckedFilteredAndFetched)
{
    Host& host = LogOn("ann");
    Ask(host, Publish({"ops"}));
    EXPECT_EQ(Outcome(host, About("SUBSCRIBE", "bob")), "403");
    EXPECT_EQ(Outcome(host, About("SUBSCRIBE", "ann").AddBody(SIMPLE_FILTER_TYPE, "<a/>")), "488");
    Subscribe(host, About("SUBSCRIBE", "ann").Set("Expires", "0"));
    EXPECT_THAT(StateIn(host.notifications.at(0)), HasSubstr("status=\"affiliated\""));
    EXPECT_FALSE(host.subscription->IsActive());
    Subscribe(host, About("SUBSCRIBE", "ann").AddBody(SIMPLE_FILTER_TYPE, EncodeTupleFilter("x")));
    EXPECT_THAT(StateIn(host.notifications.at(1)), Not(HasSubstr("<tuple")));
}

TEST_F(Affiliating, NinthSubscriptionEndsTheFirst)
{
    Host& host = LogOn("ann");
    std::vector<std::unique_ptr<SipSubscriber>> subscriptions;
    while (subscriptions.size() < 9)
    {
        Subscribe(host, About("SUBSCRIBE", "ann"));
        subscriptions.push_back(std::move(host.subscription));
    }
    EXPECT_FALSE(subscriptions[0]->IsActive());
    EXPECT_TRUE(subscriptions[1]->IsActive());
}

TEST_F(Affiliating, Clause_9_2_2_3_OwnerChecksPublishAndSubscribeAlike)
{
    Group("fire").home = "partner";
    for (const char* method : {"PUBLISH", "SUBSCRIBE"})
    {
        SCOPED_TRACE(method);
        EXPECT_EQ(Outcome(core, ToOwner(method, "ops", "ann").Remove("P-Asserted-Service")), "403");
        EXPECT_EQ(Outcome(core, ToOwner(method, "ops", "ann").Remove("Expires")), "423");
        EXPECT_EQ(Outcome(core, ToOwner(method, "ops", "ann").Set("Expires", "3600")), "423");
        EXPECT_EQ(Outcome(core, ToOwner(method, "unknown", "ann")), "403");
        EXPECT_EQ(Outcome(core, ToOwner(method, "fire", "ann")), "403");
        EXPECT_EQ(Outcome(core, ToOwner(method, "police", "ann")), "403");
        EXPECT_EQ(Outcome(core, ToOwner(method, "ops", "nobody")), "403");
    }
    EXPECT_EQ(Outcome(core, ToOwner("SUBSCRIBE", "ops", "bob")), "403");
    EXPECT_EQ(Outcome(core, ToOwner("PUBLISH", "ops", "ann").Set("SIP-If-Match", "a")), "412");
    EXPECT_EQ(Outcome(core, ToOwner("PUBLISH", "ops", "ann", "air")), "200");
    EXPECT_EQ(Outcome(core, ToOwner("PUBLISH", "ops", "ann", "ops", "bob")), "200");
    EXPECT_THAT(changes, IsEmpty());
}

TEST_F(Affiliating, Clause_9_2_2_3_5_NotifyNamesThePublishAndARepeatChangesNothing)
{
    Subscribe(core, ToOwner("SUBSCRIBE", "ops", "ann"));
    Ask(core, ToOwner("PUBLISH", "ops", "ann"));
    Ask(core, ToOwner("PUBLISH", "ops", "ann"));
    ASSERT_THAT(core.notifications, SizeIs(3));
    EXPECT_THAT(StateIn(core.notifications[0]), Not(HasSubstr("client=")));
    EXPECT_THAT(StateIn(core.notifications[1]), AllOf(HasSubstr("client="), HasSubstr("p-id>p1<")));
    EXPECT_THAT(changes, ElementsAre("+ann ops"));
    EXPECT_EQ(owned.CountAffiliated(Group("ops")), 1);
}

TEST_F(Affiliating, Clause_9_2_2_2_15_ConfiguredGroupsComeFirstAndSurviveThePublish)
{
    User("ann").implicitAffiliations = {"air"};
    User("ann").maxAffiliations = 2;
    ClientAffiliation& ann = Ann({"ops", "fire"});
    ExpectEverywhere({"air", "ops"});
    ann.Deaffiliate("air");
    RunFor(Seconds(1));
    ExpectEverywhere({"ops", "fire"});
}

TEST_F(Affiliating, Clause_9_2_2_2_15_ConfiguredGroupsNeedNoPublish)
{
    User("ann").implicitAffiliations = {"ops"};
    Ann({"ops"});
    ExpectEverywhere({"ops"});
    EXPECT_THAT(Sent("ann", "PUBLISH", "Event: presence"), IsEmpty());
}

TEST_F(Affiliating, ConfiguredGroupThatWasLeftBeforeAuthorisationIsLeft)
{
    User("ann").implicitAffiliations = {"ops"};
    Start("ann", {}).affiliation.Deaffiliate("ops");
    RunFor(Seconds(1));
    ExpectEverywhere({});
}

TEST_F(Affiliating, Clause_9_2_2_2_13_ImplicitAffiliationIsNotifiedWhenComplete)
{
    ClientAffiliation& ann = Ann({});
    EXPECT_TRUE(served.BeginImplicit(User("ann"), Group("ops")));
    EXPECT_THAT(ServedGroups("ann"), ElementsAre("ops"));
    ExpectQuiet();
    EXPECT_TRUE(owned.IsEligible(Group("ops"), UserId("ann")));
    owned.AffiliateImplicitly(Group("ops"), UserId("ann"), handsets[0].registration.GetClientId());
    served.CompleteImplicit(User("ann"), Group("ops"));
    RunFor(Seconds(1));
    ExpectEverywhere({"ops"});
    EXPECT_THAT(changes, IsEmpty());
    ann.Affiliate("fire");
    RunFor(Seconds(1));
    ExpectEverywhere({"ops", "fire"});
    ann.Deaffiliate("ops");
    RunFor(Seconds(1));
    ExpectEverywhere({"fire"});
}

TEST_F(Affiliating, Clause_9_2_2_2_14_CancellationRemovesOnlyWhatWasImplicit)
{
    User("ann").maxAffiliations = 2;
    Ann({"ops"});
    EXPECT_FALSE(served.BeginImplicit(User("bob"), Group("ops")));
    EXPECT_TRUE(served.BeginImplicit(User("ann"), Group("fire")));
    EXPECT_TRUE(served.BeginImplicit(User("ann"), Group("ops")));
    EXPECT_FALSE(served.BeginImplicit(User("ann"), Group("air"))) << "N2";
    for (const char* group : {"ops", "fire", "air"})
    {
        served.CancelImplicit(User("ann"), Group(group));
    }
    RunFor(Seconds(1));
    ExpectEverywhere({"ops"});
    EXPECT_THAT(Sent("core", "PUBLISH"), SizeIs(1));
}

TEST_F(Affiliating, ExplicitAffiliationOutlivesACancelledImplicitOne)
{
    ClientAffiliation& ann = Ann({});
    served.BeginImplicit(User("ann"), Group("ops"));
    ann.Affiliate("ops");
    RunFor(Seconds(1));
    served.CancelImplicit(User("ann"), Group("ops"));
    RunFor(Seconds(1));
    ExpectEverywhere({"ops"});
}

TEST_F(Affiliating, ImplicitAffiliationDuringAWithdrawalIsPublishedAndTakenBack)
{
    Host& host = LogOn("ann");
    Ask(host, Publish({"ops"}));
    Silence({"core"}, MilliSeconds(200));
    Ask(host, Publish({}));
    EXPECT_TRUE(served.BeginImplicit(User("ann"), Group("ops")));
    RunFor(Seconds(1));
    EXPECT_THAT(OwnedGroups("ann"), ElementsAre("ops"));
    served.CancelImplicit(User("ann"), Group("ops"));
    RunFor(Seconds(1));
    EXPECT_THAT(OwnedGroups("ann"), IsEmpty());
}

TEST_F(Affiliating, Clause_9_2_2_2_6_TimerFRemovesTheEntryAndTheClientAsksAgain)
{
    Silence({"core"}, Seconds(32.2));
    const ClientAffiliation& ann = Ann({"ops"});
    RunFor(Seconds(31));
    EXPECT_THAT(ServedGroups("ann"), ElementsAre("ops"));
    RunFor(Seconds(0.1));
    EXPECT_THAT(ServedGroups("ann"), IsEmpty());
    EXPECT_FALSE(ann.IsSettled());
    RunFor(Seconds(2));
    ExpectEverywhere({"ops"});
}

TEST_F(Affiliating, WithdrawalIsRepeatedUntilTheOwnerHasIt)
{
    ClientAffiliation& ann = Ann({"ops"});
    Silence({"core"}, Seconds(100));
    ann.Deaffiliate("ops");
    RunFor(Seconds(99));
    EXPECT_THAT(OwnedGroups("ann"), ElementsAre("ops"));
    RunFor(Seconds(40));
    ExpectEverywhere({});
    ExpectQuiet();
}

TEST_F(Affiliating, ClientSubscribesAnewWhenANotifyThatIsDueStaysAway)
{
    ClientAffiliation& ann = Ann({});
    drops = [](const Copy& copy) {
        return copy.sender == "access" && copy.datagram->labels.name == "NOTIFY" &&
               copy.time < Seconds(33.2);
    };
    ann.Affiliate("ops");
    RunFor(Seconds(32));
    EXPECT_FALSE(ann.IsAffiliated("ops"));
    RunFor(Seconds(2));
    ExpectEverywhere({"ops"});
}

TEST_F(Affiliating, PublishFromBeforeARestartDoesNotBringBackAGroup)
{
    ClientAffiliation& ann = Ann({});
    Silence({"ann"}, MilliSeconds(1));
    ann.Affiliate("ops");
    RunFor(MilliSeconds(1));
    ann.Deaffiliate("ops");
    handsets[0].registration.Stop();
    handsets[0].registration.Start();
    RunFor(Seconds(1));
    ExpectEverywhere({});
}

TEST_F(Affiliating, RefusedClientWaitsUntilTheUserAsksAgain)
{
    ClientAffiliation& ann = Ann({});
    participatingImpostor = [](const SipMessage&, SipResponder& responder) {
        responder.Respond(403);
        return true;
    };
    ann.Affiliate("ops");
    RunFor(Seconds(1));
    ExpectQuiet();
    EXPECT_FALSE(ann.IsSettled());
    participatingImpostor = {};
    ann.Affiliate("ops");
    RunFor(Seconds(1));
    ExpectEverywhere({"ops"});
}

TEST_F(Affiliating, OverloadedOwnerIsAskedAgain)
{
    controllingImpostor = [](const SipMessage&, SipResponder& responder) {
        const bool overloaded = Simulator::Now() < Seconds(5);
        if (overloaded)
        {
            responder.Respond(503);
        }
        return overloaded;
    };
    Ann({"ops"});
    RunFor(Seconds(20));
    ExpectEverywhere({"ops"});
}

TEST_F(Affiliating, AnyNameSurvivesTheExchange)
{
    const std::string name = "a <b> & \"c\"; _x003A_@é";
    AddUser(name, {name});
    const Handset& odd = Start(name, {name});
    RunFor(Seconds(1));
    EXPECT_TRUE(odd.affiliation.IsAffiliated(name));
    EXPECT_THAT(OwnedGroups(name), ElementsAre(name));
}

TEST_F(Affiliating, GroupOf2000CostsEachMemberTheSame20Messages)
{
    constexpr uint32_t MEMBERS = 2000;
    for (uint32_t i = 0; i < MEMBERS; ++i)
    {
        Start(AddUser("crew-" + std::to_string(i), {"ops"}).name, {"ops"});
    }
    RunFor(MilliSeconds(100));
    EXPECT_EQ(owned.CountAffiliated(Group("ops")), MEMBERS);
    EXPECT_TRUE(handsets.back().affiliation.IsAffiliated("ops"));
    // Ten transactions: REGISTER, three PUBLISH, two SUBSCRIBE and four NOTIFY.
    EXPECT_EQ(copies.size(), 20 * MEMBERS);
}

TEST_F(Affiliating, DispatcherOf500GroupsGetsThreeNotifies)
{
    Texts groups;
    while (groups.size() < 500)
    {
        groups.push_back("talkgroup-" + std::to_string(groups.size()));
    }
    AddUser("dispatcher", groups);
    const Handset& dispatcher = Start("dispatcher", groups);
    RunFor(MilliSeconds(100));
    EXPECT_TRUE(dispatcher.affiliation.IsSettled());
    EXPECT_EQ(OwnedGroups("dispatcher"), groups);
    EXPECT_THAT(Sent("access", "NOTIFY"), SizeIs(3));
}

} // namespace
} // namespace ns3::mcptt
