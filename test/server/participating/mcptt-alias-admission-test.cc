// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-alias-fixture.h"

namespace ns3::mcptt
{
namespace
{

using namespace ::testing;

constexpr auto ALIAS = PresenceKind::FUNCTIONAL_ALIAS;

/// Requests that the module's own entities never send. Ann and bob may activate "duty", one at a
/// time.
class AliasAdmission : public AliasTest
{
  protected:
    AliasAdmission()
        : duty(Grant("duty", {"ann", "bob"}, 1)),
          peer(AddHost("peer", coreNetwork))
    {
    }

    /// A request of clause 9A.2.1.2 or 9A.2.1.3, from ann.
    SipMessage FromAnn(const std::string& method,
                       const std::string& about = "ann",
                       const Presence& wish = Wish("ann", CLIENT_ID)) const
    {
        McpttInfo info;
        info.requestUri = UserId(about);
        info.requestType = method == "PUBLISH" ? "" : "functional-alias-status-determination";
        SipMessage request = FromUser("ann", method.c_str(), PRESENCE_EVENT, info);
        return method == "PUBLISH" ? request.AddBody(PIDF_TYPE, EncodePresence(wish)) : request;
    }

    static Presence Wish(const std::string& entity, const std::string& client)
    {
        return {UserId(entity), {{client, {}, {{AliasId("duty")}}}}, "p1", ALIAS};
    }

    /// A request of clauses 9A.2.2.2.6 to 9A.2.2.2.8 with this body.
    SipMessage ToOwner(const char* method,
                       const std::string& user,
                       const std::string& alias,
                       const char* type,
                       const std::string& body) const
    {
        return NewOwnerRequest(method,
                               SIP_FOREVER,
                               northSystem.participatingId,
                               system.controllingId,
                               AliasId(alias),
                               user.empty() ? "" : UserId(user))
            .AddBody(type, body);
    }

    static Presence Claim(const std::string& user)
    {
        return {AliasId("duty"), {{UserId(user), {}, {{"", CLIENT_ID}}}}, "p1", ALIAS};
    }

    SipMessage Publish(const std::string& user,
                       const Presence& claim,
                       const std::string& alias = "duty") const
    {
        return ToOwner("PUBLISH", user, alias, PIDF_TYPE, EncodePresence(claim));
    }

    SipMessage Watch(const std::string& user,
                     const std::string& tupleId,
                     const std::string& alias = "duty") const
    {
        return ToOwner("SUBSCRIBE",
                       user,
                       alias,
                       SIMPLE_FILTER_TYPE,
                       EncodeTupleFilter(tupleId, ALIAS));
    }

    AliasDocument& duty;
    Host& peer;
};

TEST_F(AliasAdmission, Clause_9A_2_2_2_3_And_4_ClientIsRefused)
{
    Host& stranger = AddHost("stranger", accessNetwork);
    Host& ann = LogOn("ann");
    for (const char* method : {"PUBLISH", "SUBSCRIBE"})
    {
        EXPECT_EQ(Outcome(stranger, FromAnn(method)), "404/141");
        EXPECT_EQ(Outcome(ann, FromAnn(method, "bob")), "403");
        EXPECT_EQ(Outcome(ann, FromAnn(method).Set("P-Preferred-Service", "urn:other")), "403");
    }
    const SipMessage tooBrief = Ask(ann, FromAnn("PUBLISH").Set("Expires", "3600"));
    EXPECT_EQ(tooBrief.GetStatus(), 423);
    EXPECT_EQ(tooBrief.Get("Min-Expires"), "4294967295");
    EXPECT_EQ(Outcome(ann, FromAnn("PUBLISH").Add("SIP-If-Match", "stale")), "412");
    EXPECT_THAT(Sent("core", "PUBLISH"), IsEmpty());
}

TEST_F(AliasAdmission, Clause_9A_2_2_2_3_BodyAboutAnotherIsAcceptedAndIgnored)
{
    Host& ann = LogOn("ann");
    EXPECT_EQ(Outcome(ann, FromAnn("PUBLISH", "ann", Wish("bob", CLIENT_ID))), "200");
    EXPECT_EQ(Outcome(ann, FromAnn("PUBLISH", "ann", Wish("ann", "urn:uuid:other"))), "200");
    EXPECT_THAT(Sent("core", "PUBLISH"), IsEmpty());
}

TEST_F(AliasAdmission, Clause_9A_2_2_2_3_ExpiresZeroDeactivatesWhatIsListed)
{
    Host& ann = LogOn("ann");
    EXPECT_EQ(Outcome(ann, FromAnn("PUBLISH")), "200");
    EXPECT_THAT(Resolve("duty"), ElementsAre("ann"));
    EXPECT_EQ(Outcome(ann, FromAnn("PUBLISH").Set("Expires", "0")), "200");
    EXPECT_THAT(Resolve("duty"), IsEmpty());
}

TEST_F(AliasAdmission, Clause_9A_2_2_2_6_TakeOverNeedsNoOfferBeforeIt)
{
    Boot("bob");
    Presence wish = Wish("ann", CLIENT_ID);
    wish.tuples[0].takeOver = true;
    EXPECT_EQ(Outcome(LogOn("ann"), FromAnn("PUBLISH", "ann", wish)), "200");
    EXPECT_TRUE(servedAliases.IsActivated(User("ann"), duty.id));
    ExpectHolders("duty", {"ann"});
}

TEST_F(AliasAdmission, AffiliationThatDeclaresTheAliasNamespaceStaysOne)
{
    McpttInfo info;
    info.requestUri = UserId("ann");
    std::string body = EncodePresence({UserId("ann"), {{CLIENT_ID, {{GroupId("ops")}}}}, "p1"});
    body.insert(body.find(" entity="), " xmlns:f='urn:3gpp:ns:mcpttPresInfoFA:1.0'");
    Ask(LogOn("ann"), FromUser("ann", "PUBLISH", PRESENCE_EVENT, info).AddBody(PIDF_TYPE, body));
    EXPECT_THAT(OwnedGroups("ann"), ElementsAre("ops"));
}

TEST_F(AliasAdmission, Clause_9A_2_2_3_3_PublishIsRefused)
{
    Grant("far", {"ann"}).home = "north";
    EXPECT_EQ(Outcome(peer, Publish("ann", Claim("ann")).Set("Expires", "3600")), "423");
    EXPECT_EQ(Outcome(peer, Publish("ann", Claim("ann")).Set("P-Asserted-Service", "urn:other")),
              "403");
    EXPECT_EQ(Outcome(peer, Publish("ann", Claim("ann"), "unknown")), "403");
    EXPECT_EQ(Outcome(peer, Publish("ann", Claim("ann"), "far")), "403");
    EXPECT_EQ(Outcome(peer, Publish("cat", Claim("cat"))), "403");
    EXPECT_EQ(Outcome(peer, Publish("nobody", Claim("nobody"))), "403");
    EXPECT_EQ(Outcome(peer, Publish("ann", Claim("ann")).Add("SIP-If-Match", "stale")), "412");
    const std::string body = EncodePresence(Claim("ann"));
    EXPECT_EQ(
        Outcome(peer,
                ToOwner("PUBLISH", "ann", "duty", PIDF_TYPE, body.substr(0, body.size() - 3))),
        "400");
    EXPECT_EQ(controlling.entity->GetMalformedCount(), 1);
    EXPECT_THAT(Resolve("duty"), IsEmpty());
}

TEST_F(AliasAdmission, Clause_9A_2_2_3_3_Steps8And9AcceptAndIgnore)
{
    Presence otherAlias = Claim("ann");
    otherAlias.entity = AliasId("other");
    EXPECT_EQ(Outcome(peer, Publish("ann", otherAlias)), "200");
    EXPECT_EQ(Outcome(peer, Publish("ann", Claim("bob"))), "200");
    EXPECT_EQ(Outcome(peer, Publish("cat", Claim("cat")).Set("Expires", "0")), "200")
        << "step 4a is for activations";
    EXPECT_THAT(Resolve("duty"), IsEmpty());
}

TEST_F(AliasAdmission, Clause_9A_2_2_3_3_Steps5And6JudgeAnAliasInUse)
{
    Presence byElement = Claim("bob");
    byElement.tuples[0].takeOver = true;
    Presence byStatus = Claim("ann");
    byStatus.tuples[0].aliases[0].status = AliasStatus::TAKE_OVER_POSSIBLE;
    EXPECT_EQ(Outcome(peer, Publish("ann", Claim("ann"))), "200");
    EXPECT_EQ(Outcome(peer, Publish("ann", Claim("ann"))), "200") << "a refresh";
    EXPECT_EQ(Outcome(peer, Publish("bob", Claim("bob"))), "403");
    duty.allowTakeover = false;
    EXPECT_EQ(Outcome(peer, Publish("bob", byElement)), "403");
    duty.allowTakeover = true;
    User("bob").allowAliasTakeover = false;
    EXPECT_EQ(Outcome(peer, Publish("bob", byElement)), "403");
    EXPECT_THAT(Resolve("duty"), ElementsAre("ann"));

    User("bob").allowAliasTakeover = true;
    EXPECT_EQ(Outcome(peer, Publish("bob", byElement)), "200");
    EXPECT_THAT(Resolve("duty"), ElementsAre("bob"));
    EXPECT_EQ(Outcome(peer, Publish("ann", byStatus)), "200");
    EXPECT_THAT(Resolve("duty"), ElementsAre("ann"));
}

TEST_F(AliasAdmission, Clause_9A_2_2_3_4_And_7_SubscribeIsRefused)
{
    EXPECT_EQ(Outcome(peer, Watch("ann", UserId("ann")).Set("Expires", "3600")), "423");
    EXPECT_EQ(Outcome(peer, Watch("ann", UserId("ann"), "unknown")), "403");
    EXPECT_EQ(Outcome(peer, Watch("cat", UserId("cat"))), "403");
    EXPECT_EQ(Outcome(peer, Watch("ann", UserId("bob"))), "403");
    EXPECT_EQ(Outcome(peer, Watch("", duty.id).Set("Expires", "3600")), "423");
    EXPECT_EQ(Outcome(peer, Watch("", AliasId("unknown"), "unknown")), "403");
}

TEST_F(AliasAdmission, Clause_9A_2_2_3_8_LastingSubscriptionLearnsEveryChange)
{
    Subscribe(peer, Watch("", duty.id));
    Boot("ann");
    Boot("bob").Activate("duty");
    RunFor(Seconds(1));
    clients.at("bob").Deactivate("duty");
    RunFor(Seconds(1));
    Texts states;
    for (const SipMessage& notify : peer.notifications)
    {
        states.push_back(BodyOf(notify, PIDF_TYPE));
    }
    const auto only = [](const std::string& user) {
        return HasSubstr("<status><mcpttPIFA10:functionalAlias user=\"sip:" + user +
                         "@mcptt.example\"/></status>");
    };
    EXPECT_THAT(
        states,
        ElementsAre(HasSubstr("<status/>"), only("ann"), only("bob"), HasSubstr("<status/>")));
}

} // namespace
} // namespace ns3::mcptt
