// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-registration-fixture.h"

#include "ns3/mcptt-access-token.h"
#include "ns3/mcptt-error.h"

namespace ns3::mcptt
{
namespace
{

using namespace ::testing;

class Registration : public RegistrationTest
{
  protected:
    const Binding* Ann() const
    {
        return registrar.Find(UserId("ann"));
    }

    static McpttInfo About(const std::string& user)
    {
        McpttInfo info;
        info.requestUri = UserId(user);
        info.clientId = CLIENT_ID;
        return info;
    }

    /// The PUBLISH of clause 7.2.3, from ann.
    SipMessage Settings(const std::string& user) const
    {
        return FromUser("ann", "PUBLISH", POC_SETTINGS_EVENT, About(user))
            .AddBody(POC_SETTINGS_TYPE,
                     EncodePocSettings({CLIENT_ID, AnswerModeSetting::AUTOMATIC}));
    }

    /// A refresh or removal as RFC 3903 has it, without a body.
    SipMessage Bare(std::string_view entityTag, const char* expires) const
    {
        SipMessage request = Settings("ann");
        request.GetBodies().clear();
        return request.Set("SIP-If-Match", entityTag).Set("Expires", expires);
    }

    /// Lets the participating function answer the next request of this method with `response`.
    void AnswerOnce(const std::string& method, const SipMessage& response)
    {
        participatingImpostor = [method, response, done = false](const SipMessage& request,
                                                                 SipResponder& responder) mutable {
            if (request.GetMethod() != method || std::exchange(done, true))
            {
                return false;
            }
            responder.Respond(response);
            return true;
        };
    }
};

TEST_F(Registration, Clause_7_2_ClientIsAuthorisedAfterTwoRoundTrips)
{
    const Handset& ann = Start("ann", {});
    RunFor(MilliSeconds(39));
    EXPECT_FALSE(ann.registration.IsAuthorised());
    RunFor(MilliSeconds(1));
    EXPECT_TRUE(ann.registration.IsAuthorised());
    ASSERT_TRUE(Ann());
    EXPECT_EQ(Ann()->publicId, "sip:ann@ims.example");
    EXPECT_EQ(Ann()->source, ann.host.agent.GetLocal());
    EXPECT_EQ(Ann()->clientId, ann.registration.GetClientId());
    EXPECT_EQ(Ann()->answerMode, AnswerModeSetting::AUTOMATIC);

    const SipMessage registration = Sent("ann", "REGISTER").at(0);
    EXPECT_EQ(registration.GetUri(), "sip:ims.example");
    EXPECT_EQ(registration.Get("Expires"), "600000");
    EXPECT_EQ(registration.Get("Supported"), "path");
    EXPECT_TRUE(registration.GetParameter("Contact", "+g.3gpp.mcptt"));
    EXPECT_EQ(registration.GetParameter("Contact", "+g.3gpp.icsi-ref"),
              "urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt");
    const SipMessage publish = Sent("ann", "PUBLISH").at(0);
    EXPECT_EQ(publish.GetUri(), system.participatingId);
    EXPECT_EQ(publish.Get("P-Preferred-Service"), "urn:urn-7:3gpp-service.ims.icsi.mcptt");
    EXPECT_EQ(publish.Get("Event"), "poc-settings");
    EXPECT_EQ(publish.Get("Expires"), "4294967295");
    EXPECT_THAT(BodyOf(publish, MCPTT_INFO_TYPE),
                AllOf(HasSubstr("<mcptt-access-token"), HasSubstr("<mcptt-client-id")));
}

TEST_F(Registration, Clause_4_10_ClientIdIsATimeBasedUuidThatOutlivesARestart)
{
    Handset& ann = Start("ann", {});
    const std::string id = ann.registration.GetClientId();
    // 13814000-1dd2-11b2 is the start of 1970.
    EXPECT_THAT(id, MatchesRegex("urn:uuid:13814000-1dd2-11b2-[89ab][0-9a-f]{3}-[0-9a-f]{12}"));
    EXPECT_NE(Start("bob", {}).registration.GetClientId(), id);
    ann.registration.Stop();
    ann.registration.Start();
    EXPECT_EQ(ann.registration.GetClientId(), id);
}

TEST_F(Registration, UnknownHomeIsBadInput)
{
    User("ann").home = "elsewhere";
    EXPECT_THROW(Start("ann", {}), InputError);
}

TEST_F(Registration, Clause_7_2_3_NewAnswerModeIsPublishedWithoutTheToken)
{
    Handset& ann = Start("ann", {});
    RunFor(Seconds(1));
    ann.registration.SetAnswerMode(AnswerModeSetting::MANUAL);
    RunFor(Seconds(1));
    EXPECT_EQ(Ann()->answerMode, AnswerModeSetting::MANUAL);
    const SipMessage publish = Sent("ann", "PUBLISH", "poc-settings").at(1);
    EXPECT_EQ(publish.Get("SIP-If-Match"), Sent("access", "200 PUBLISH").at(0).Get("SIP-ETag"));
    EXPECT_THAT(BodyOf(publish, MCPTT_INFO_TYPE),
                AllOf(HasSubstr("<mcptt-request-uri"), Not(HasSubstr("<mcptt-access-token"))));
}

TEST_F(Registration, Clause_7_3_3_DisabledUserGets403With101AndStopsAsking)
{
    User("ann").enabled = false;
    Handset& ann = Start("ann", {"ops"});
    RunFor(Seconds(200));
    EXPECT_THAT(Sent("access", "403 PUBLISH", "\"101 service authorisation failed\""), SizeIs(1));
    EXPECT_TRUE(ann.registration.IsRefused());
    EXPECT_FALSE(ann.affiliation.IsSettled());
    EXPECT_FALSE(Ann());
    User("ann").enabled = true;
    ann.registration.Start();
    RunFor(Seconds(1));
    EXPECT_TRUE(ann.affiliation.IsAffiliated("ops"));
}

TEST_F(Registration, Clause_7_3_3_TokenOfAStrangerGets403With101)
{
    User("bob").home = "partner";
    Host& host = AddHost("ann", accessNetwork);
    Ask(host, Register(host, "ann"));
    EXPECT_EQ(Outcome(host, Authorise("ann", "nobody")), "403/101");
    EXPECT_EQ(Outcome(host, Authorise("ann", "bob")), "403/101");
}

TEST_F(Registration, Clause_7_3_3_SecondClientOfAUserGets486With164)
{
    const Host& first = LogOn("ann");
    Host& second = AddHost("bob", accessNetwork);
    Ask(second, Register(second, "bob"));
    EXPECT_EQ(Outcome(second, Authorise("bob", "ann")), "486/164");
    EXPECT_EQ(Ann()->source, first.agent.GetLocal());
}

TEST_F(Registration, Clause_7_3_4_SettingsWithoutABindingGet404With141)
{
    Host& host = AddHost("ann", accessNetwork);
    EXPECT_EQ(Outcome(host, Authorise("ann", "ann")), "404/141");
    Ask(host, Register(host, "ann"));
    EXPECT_EQ(Outcome(host, Settings("ann")), "404/141");
    Ask(host, Authorise("ann", "ann"));
    EXPECT_EQ(Outcome(host, Settings("bob")), "404/141");
    EXPECT_EQ(Outcome(host, Settings("ann")), "200");
}

TEST_F(Registration, IdentityIsAssertedOnlyForTheRegisteredSource)
{
    LogOn("ann");
    EXPECT_EQ(Outcome(AddHost("other", accessNetwork), Settings("ann")), "404/141");
    EXPECT_EQ(Ann()->answerMode, AnswerModeSetting::MANUAL);
}

TEST_F(Registration, Clause_7_3_2_RegisterWithATokenAuthorisesAndAffiliates)
{
    User("ann").implicitAffiliations = {"fire"};
    Host& host = AddHost("ann", accessNetwork);
    McpttInfo info = About("ann");
    for (const char* owner : {"nobody", "ann"})
    {
        EXPECT_FALSE(Ann());
        info.accessToken = MakeAccessToken(UserId(owner));
        SipMessage request = Register(host, "ann");
        AddInfo(request, info);
        EXPECT_EQ(Outcome(host, request), "200");
    }
    ASSERT_TRUE(Ann());
    EXPECT_FALSE(Ann()->answerMode);
    EXPECT_THAT(OwnedGroups("ann"), ElementsAre("fire"));
}

TEST_F(Registration, Clause_7_2_1_RegisterWithoutFeatureTagsLogsOff)
{
    Host& host = LogOn("ann");
    const std::string contact = SipNameAddr(host.agent.GetContactUri());
    EXPECT_TRUE(Ask(host, Register(host, "ann").Set("Contact", contact)).Has("Contact"));
    EXPECT_FALSE(Ann());
}

TEST_F(Registration, Clause_7_3_5_StopLogsOffDeregistersAndLeavesNothing)
{
    Handset& ann = Start("ann", {"ops", "fire"});
    RunFor(Seconds(1));
    ann.registration.Stop();
    EXPECT_FALSE(ann.affiliation.IsAffiliated("ops"));
    RunFor(Seconds(60));
    EXPECT_THAT(Sent("ann", "PUBLISH", "Expires: 0\r\n"), SizeIs(1));
    EXPECT_THAT(Sent("ann", "REGISTER", "Expires: 0\r\n"), SizeIs(1));
    EXPECT_FALSE(Ann());
    EXPECT_THAT(OwnedGroups("ann"), IsEmpty());
    for (const Host& host : hosts)
    {
        EXPECT_THAT(host.entity->GetHoldings(), FieldsAre(0, 0, 0)) << host.entity->GetName();
    }
}

TEST_F(Registration, Clause_7_3_6_SubscriberLearnsOfNewSettings)
{
    Host& host = AddHost("ann", accessNetwork);
    const auto subscribe = [this](const char* user) {
        return FromUser("ann", "SUBSCRIBE", POC_SETTINGS_EVENT, About(user));
    };
    Ask(host, Register(host, "ann"));
    EXPECT_EQ(Outcome(host, subscribe("ann")), "404/141");
    Ask(host, Authorise("ann", "ann"));
    EXPECT_EQ(Outcome(host, subscribe("bob")), "403");
    Subscribe(host, subscribe("ann"));
    Ask(host, Settings("ann"));
    ASSERT_THAT(host.notifications, SizeIs(2));
    EXPECT_THAT(BodyOf(host.notifications[0], POC_SETTINGS_TYPE), HasSubstr(">manual<"));
    EXPECT_THAT(BodyOf(host.notifications[1], POC_SETTINGS_TYPE), HasSubstr(">automatic<"));
    Ask(host, Register(host, "ann", 0));
    EXPECT_FALSE(host.subscription->IsActive());
}

TEST_F(Registration, Rfc3261_10_3_BadRegistrationsAreRefused)
{
    Host& host = AddHost("ann", accessNetwork);
    User("bob").home = "partner";
    const auto ann = [&host] { return Register(host, "ann"); };
    EXPECT_EQ(Outcome(host, Register(host, "nobody")), "404");
    EXPECT_EQ(Outcome(host, Register(host, "bob")), "404");
    EXPECT_EQ(Outcome(host, SipMessage::Request("REGISTER", "sip:x.example").Include(ann())),
              "404");
    EXPECT_EQ(Outcome(host, ann().Set("From", "<sip:bob@ims.example>")), "403");
    EXPECT_EQ(Outcome(host, ann().Set("Contact", "*")), "400");
    EXPECT_EQ(Outcome(host, ann().Set("Call-ID", "a").Set("CSeq", "2 REGISTER")), "200");
    EXPECT_EQ(Outcome(host, ann().Set("Call-ID", "a").Set("CSeq", "1 REGISTER")), "500");
}

TEST_F(Registration, Rfc3261_10_3_BindingIsListedShortenedAndRemoved)
{
    Host& host = LogOn("ann");
    const auto granted = [&](SipMessage request) {
        return std::string(
            Ask(host, std::move(request)).GetParameter("Contact", "expires").value_or("none"));
    };
    const std::string contact = McpttContact(host.agent.GetContactUri());
    EXPECT_EQ(granted(Register(host, "ann", 700'000)), "600000");
    EXPECT_EQ(granted(Register(host, "ann").Set("To", "<sip:%61nn@ims.example;x>")), "3600");
    EXPECT_EQ(granted(Register(host, "ann").Set("Contact", contact + ";expires=90")), "90");
    RunFor(Seconds(10));
    EXPECT_EQ(granted(Register(host, "ann", 0).Remove("Contact")), "80");
    EXPECT_EQ(granted(Register(host, "ann", 0).Set("Contact", "<sip:10.9.9.9>")), "80");
    EXPECT_TRUE(Ann());
    EXPECT_EQ(granted(Register(host, "ann", 0).Set("Contact", "*")), "none");
    EXPECT_FALSE(Ann());
}

TEST_F(Registration, NewContactReplacesTheOldAndItsAffiliations)
{
    Start("ann", {"ops"});
    RunFor(Seconds(1));
    handsets.front().host.agent.Shutdown();
    const Handset& second = Start("ann", {"fire"});
    RunFor(Seconds(1));
    EXPECT_EQ(Ann()->clientId, second.registration.GetClientId());
    EXPECT_THAT(OwnedGroups("ann"), ElementsAre("fire"));
}

TEST_F(Registration, EachBindingExpiresAtItsOwnTime)
{
    User("ann").implicitAffiliations = {"ops"};
    LogOn("bob");
    Host& host = LogOn("ann");
    Ask(host, Register(host, "ann", 60));
    RunFor(Seconds(59.9));
    EXPECT_THAT(OwnedGroups("ann"), ElementsAre("ops"));
    RunFor(Seconds(0.02));
    EXPECT_FALSE(Ann());
    EXPECT_THAT(OwnedGroups("ann"), IsEmpty());
    RunFor(Seconds(3539));
    EXPECT_TRUE(registrar.Find(UserId("bob")));
    RunFor(Seconds(1));
    EXPECT_FALSE(registrar.Find(UserId("bob")));
}

TEST_F(Registration, Rfc3903_6_SettingsAreRefreshedExpireAndAreRemovedByTheirTag)
{
    Host& host = LogOn("ann");
    const SipMessage first = Ask(host, Settings("ann").Set("Expires", "10"));
    EXPECT_EQ(first.Get("Expires"), "10");
    RunFor(Seconds(9));
    EXPECT_EQ(Outcome(host, Bare(first.Get("SIP-ETag"), "10")), "200");
    EXPECT_EQ(Outcome(host, Bare(first.Get("SIP-ETag"), "10")), "412");
    RunFor(Seconds(9));
    EXPECT_TRUE(Ann());
    RunFor(Seconds(1));
    EXPECT_FALSE(Ann());
    const SipMessage second = Ask(host, Authorise("ann", "ann"));
    EXPECT_EQ(Outcome(host, Bare(second.Get("SIP-ETag"), "0")), "200");
    EXPECT_FALSE(Ann());
}

TEST_F(Registration, Rfc3903_6_BadPublicationsAreRefused)
{
    Host& host = LogOn("ann");
    const auto withoutSettings = [this] {
        return FromUser("ann", "PUBLISH", POC_SETTINGS_EVENT, About("ann"));
    };
    EXPECT_EQ(Outcome(host, SipMessage::Request("PUBLISH", "sip:x@y").Include(Settings("ann"))),
              "404");
    EXPECT_EQ(Outcome(host, Settings("ann").Set("Event", "dialog")), "489");
    EXPECT_EQ(Outcome(host, Settings("ann").Set("SIP-If-Match", "a, b")), "400");
    EXPECT_EQ(Outcome(host, Settings("ann").Set("SIP-If-Match", "a")), "412");
    EXPECT_EQ(Outcome(host, Bare("a", "10").Remove("SIP-If-Match")), "400");
    EXPECT_EQ(Ask(host, withoutSettings()).Get("Accept"), "application/poc-settings+xml");
    EXPECT_EQ(Outcome(host, withoutSettings().AddBody(POC_SETTINGS_TYPE, "<poc")), "400");
    EXPECT_EQ(access.entity->GetMalformedCount(), 2);
    EXPECT_EQ(Ann()->answerMode, AnswerModeSetting::MANUAL);
}

TEST_F(Registration, Ts24229_5_1_1_4_1_RefreshComes600SecondsBeforeExpiry)
{
    const Handset& ann = Start("ann", {"ops"});
    RunFor(Seconds(599'400));
    EXPECT_THAT(Sent("ann", "REGISTER"), SizeIs(1));
    const size_t before = copies.size();
    RunFor(Seconds(1000));
    const auto sent = Sent("ann", "REGISTER");
    ASSERT_THAT(sent, SizeIs(2));
    EXPECT_EQ(sent[1].Get("Call-ID"), sent[0].Get("Call-ID"));
    EXPECT_EQ(sent[1].Get("CSeq"), "2 REGISTER");
    EXPECT_EQ(copies.size(), before + 2);
    EXPECT_TRUE(Ann() && ann.affiliation.IsAffiliated("ops"));
}

TEST_F(Registration, Ts24229_5_1_1_4_1_ShortRegistrationIsRefreshedAtHalfTime)
{
    participatingImpostor = [this](const SipMessage& request, SipResponder& responder) {
        return request.GetMethod() == "REGISTER" &&
               registrar.Offer(SipMessage(request).Set("Expires", "100"), responder);
    };
    Start("ann", {});
    RunFor(Seconds(251));
    EXPECT_THAT(Sent("ann", "REGISTER"), SizeIs(6));
    EXPECT_TRUE(Ann());
}

TEST_F(Registration, ExpiryDuringAnOutageIsMadeGood)
{
    const Handset& ann = Start("ann", {"ops"});
    RunFor(Seconds(599'000));
    Silence({"ann", "access"}, Seconds(2000));
    RunFor(Seconds(1999));
    EXPECT_FALSE(Ann() || ann.registration.IsAuthorised());
    RunFor(Seconds(100));
    EXPECT_TRUE(ann.affiliation.IsAffiliated("ops"));
    EXPECT_THAT(OwnedGroups("ann"), ElementsAre("ops"));
}

TEST_F(Registration, ClientWaitsForRetryAfter)
{
    AnswerOnce("REGISTER", SipMessage::Response(503).Add("Retry-After", "20"));
    const Handset& ann = Start("ann", {});
    RunFor(Seconds(20.5));
    EXPECT_THAT(Sent("ann", "REGISTER"), SizeIs(1));
    RunFor(Seconds(0.6));
    EXPECT_TRUE(ann.registration.IsAuthorised());
}

TEST_F(Registration, RefusedRegistrationIsNotRepeated)
{
    AnswerOnce("REGISTER", SipMessage::Response(403));
    const Handset& ann = Start("ann", {});
    RunFor(Seconds(200));
    EXPECT_THAT(Sent("ann", "REGISTER"), SizeIs(1));
    EXPECT_TRUE(ann.registration.IsRefused());
}

TEST_F(Registration, Rfc3903_4_1_ClientPublishesAnewAfter412)
{
    Handset& ann = Start("ann", {});
    RunFor(Seconds(1));
    AnswerOnce("PUBLISH", SipMessage::Response(412));
    ann.registration.SetAnswerMode(AnswerModeSetting::MANUAL);
    RunFor(MilliSeconds(40));
    EXPECT_FALSE(Sent("ann", "PUBLISH").back().Has("SIP-If-Match"));
    EXPECT_EQ(Ann()->answerMode, AnswerModeSetting::MANUAL);
}

TEST_F(Registration, ClientRegistersAnewAfterWarning141)
{
    Handset& ann = Start("ann", {"ops"});
    RunFor(Seconds(1));
    Ask(ann.host, Register(ann.host, "ann", 0));
    ann.registration.SetAnswerMode(AnswerModeSetting::MANUAL);
    RunFor(Seconds(2));
    ASSERT_TRUE(Ann());
    EXPECT_EQ(Ann()->answerMode, AnswerModeSetting::MANUAL);
    EXPECT_THAT(OwnedGroups("ann"), ElementsAre("ops"));
}

TEST_F(Registration, ClientRegistersAnewWhenItsSubscriptionIsEnded)
{
    Handset& ann = Start("ann", {"ops"});
    RunFor(Seconds(1));
    Ask(ann.host, Register(ann.host, "ann", 0));
    EXPECT_FALSE(ann.affiliation.IsAffiliated("ops"));
    RunFor(Seconds(3));
    EXPECT_TRUE(ann.affiliation.IsAffiliated("ops"));
}

TEST_F(Registration, SettingsWhoseAnswerWasLostAreCorrected)
{
    Handset& ann = Start("ann", {});
    RunFor(Seconds(1));
    Silence({"access"}, Seconds(40));
    ann.registration.SetAnswerMode(AnswerModeSetting::MANUAL);
    ann.registration.SetAnswerMode(AnswerModeSetting::AUTOMATIC);
    RunFor(Seconds(60));
    EXPECT_EQ(Ann()->answerMode, AnswerModeSetting::AUTOMATIC);
}

} // namespace
} // namespace ns3::mcptt
