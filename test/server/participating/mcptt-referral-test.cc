// SPDX-License-Identifier: GPL-2.0-only

// The steps in which a REFER is treated otherwise than the INVITE that it stands for.

#include "mcptt-call-test.h"

#include "ns3/mcptt-location-info.h"
#include "ns3/mcptt-resource-lists.h"
#include "ns3/mcptt-sip-uri.h"

namespace ns3::mcptt
{
namespace
{

using namespace testing;

class Referral : public Test, public SessionChoice, public Testbed
{
  protected:
    using Change = std::function<void(SipMessage&, McpttInfo&)>;

    Referral()
        : SessionChoice(Sessions::PRE_ESTABLISHED)
    {
    }

    /// Lets crew-1 make and end the call whose REFER the test then varies.
    void Rehearse(bool ofGroup)
    {
        ofGroup ? CallGroup(0, "crew-1") : CallPrivately(0, "crew-1", "crew-2");
        HangUp(1, "crew");
        RunUntil(2);
        refer = First("crew-1", PF, "REFER");
    }

    /// Sends the REFER again, with `change` made to the INVITE in it.
    std::string ReferWith(const Change& change)
    {
        SipMessage invite = UnfoldInvite(refer, ServiceId(PF)).value();
        McpttInfo info = InfoOf(invite).value();
        change(invite, info);
        invite.GetBodies().at(0).text = EncodeInfo(info);
        return Probe("crew-1", PF, refer, [&](SipMessage& changed, McpttInfo&) {
            changed.Remove("Refer-To").Remove("Require").Remove("Content-ID").GetBodies().clear();
            FoldInvite(changed, invite, "list@mcptt.example");
        });
    }

    SipMessage LastInvite() const
    {
        return Sent(PF, CF, "INVITE").back();
    }

    UserProfile& caller = mcptt.GetProfile("crew-1");
    SipMessage refer;
};

TEST_F(Referral, Ts24379_10_1_1_3_1_2_TheParticipatingFunctionJudgesThePriority)
{
    caller.allowEmergencyGroupCall = false;
    Rehearse(true);
    EXPECT_EQ(ReferWith([](auto&, auto& info) { info.emergency = true; }), "403|150");
    EXPECT_EQ(ReferWith([](auto&, auto& info) {
                  info.emergency = true;
                  info.alert = false;
              }),
              "403|");
    EXPECT_THAT(Sent(PF, CF, "INVITE"), SizeIs(1));
}

TEST_F(Referral, Ts24379_10_1_2_3_2_1_AnAlertOrPerilWithoutTheRightIsRefused)
{
    Ops().chat = true;
    caller.allowAlert = false;
    caller.allowImminentPerilCall = false;
    Rehearse(true);
    EXPECT_EQ(ReferWith([](auto&, auto& info) { info.emergency = info.alert = true; }), "403|");
    EXPECT_EQ(ReferWith([](auto&, auto& info) { info.imminentPeril = true; }), "403|");
    EXPECT_THAT(Sent(PF, CF, "INVITE"), SizeIs(1));
}

TEST_F(Referral, Ts24379_10_1_2_2_2_1_TheOlderFormHasTheGroupInReferTo)
{
    Ops().chat = true;
    Rehearse(true);
    SipUri group = SipUri::Parse(RecipientsOf(refer).at(0)).value();
    group.headers.push_back({"Privacy", "id"});
    group.headers.push_back({"Resource-Priority", "mcpttp.1"});
    EXPECT_EQ(Probe("crew-1",
                    PF,
                    refer,
                    [&](SipMessage& older, auto&) {
                        older.Set("Refer-To", SipNameAddr(group.ToString())).Remove("Require");
                        older.GetBodies().clear();
                    }),
              "200|");
    ASSERT_THAT(Sent(CF, PF, "200 INVITE"), SizeIs(2));
    EXPECT_EQ(InfoOf(LastInvite()).value().requestUri, GroupId("ops"));
    EXPECT_EQ(LastInvite().Get("Privacy"), "id");
    EXPECT_EQ(LastInvite().Get("Resource-Priority"), "mcpttp.1");
}

TEST_F(Referral, Ts24379_11_1_1_2_2_1_TheOlderFormHasTheServiceInReferTo)
{
    Rehearse(false);
    SipUri service = SipUri::Parse(ServiceId(CF)).value();
    service.headers = SipUri::Parse(RecipientsOf(refer).at(0)).value().headers;
    EXPECT_EQ(Probe("crew-1",
                    PF,
                    refer,
                    [&](SipMessage& older, auto&) {
                        older.Set("Refer-To", SipNameAddr(service.ToString()));
                        older.GetBodies().clear();
                        AddRecipients(older, {UserId("crew-3")});
                    }),
              "200|");
    EXPECT_THAT(RecipientsOf(LastInvite()), ElementsAre(UserId("crew-3")));
}

TEST_F(Referral, Ts24379_11_1_1_2_2_1_APrivateCallNeedsNoAcceptContact)
{
    Rehearse(false);
    ReferWith([](auto& invite, auto&) { invite.Remove("Accept-Contact"); });
    EXPECT_FALSE(LastInvite().Has("Accept-Contact"));
    EXPECT_THAT(Sent(CF, PF, "200 INVITE"), SizeIs(2));
}

TEST_F(Referral, Ts24379_11_1_1_3_1_2_AForcedAnswerIsJudgedBeforeTheTarget)
{
    Rehearse(false);
    caller.allowForceAutoAnswer = false;
    caller.allowPrivateCallToAnyUser = false;
    caller.privateCallList = {"crew-3"};
    EXPECT_EQ(ReferWith([](auto& invite, auto&) { invite.Add("Priv-Answer-Mode", "Auto"); }),
              "403|143");
}

TEST_F(Referral, Ts24379_11_1_1_3_1_2_PrivAnswerModeManualIsPassedOn)
{
    Rehearse(false);
    ReferWith([](auto& invite, auto&) { invite.Add("Priv-Answer-Mode", "Manual"); });
    EXPECT_EQ(LastInvite().Get("Priv-Answer-Mode"), "Manual");
}

TEST_F(Referral, Ts24379_6_3_2_1_4_TheRefersLocationGoesOnOnlyIfTheProfileAllows)
{
    Rehearse(true);
    for (const bool allowed : {true, false})
    {
        caller.allowLocationWhenTalking = allowed;
        EXPECT_EQ(Probe("crew-1",
                        PF,
                        refer,
                        [](auto& located, auto&) { located.AddBody(LOCATION_INFO_TYPE, "<a/>"); }),
                  "200|");
        EXPECT_EQ(LastInvite().FindBody(LOCATION_INFO_TYPE) != nullptr, allowed);
    }
}

TEST_F(Referral, Ts24379_6_2_4_2_LeavingIsAReferWithMethodBye)
{
    caller.privacy = true;
    Rehearse(true);
    const SipMessage leaving = Sent("crew-1", PF, "REFER").at(1);
    EXPECT_EQ(leaving.GetUri(), refer.GetUri());
    EXPECT_FALSE(leaving.GetParameter("To", "tag"));
    EXPECT_EQ(leaving.Get("Refer-Sub"), "false");
    EXPECT_TRUE(leaving.HasToken("Supported", "norefersub"));
    EXPECT_EQ(leaving.GetUriOf("Refer-To"),
              SentControl(PF, "crew-1", "Connect").at(0).sessionIdentity + ";method=BYE");
    EXPECT_EQ(leaving.Get("Target-Dialog"), refer.Get("Target-Dialog"));
    EXPECT_EQ(leaving.Get("Privacy"), "id");
}

TEST_F(Referral, Ts24379_6_3_2_1_7_TheReferBecomesAByeToTheSessionIdentity)
{
    caller.privacy = true;
    Rehearse(true);
    const SipMessage accepted = Sent(PF, "crew-1", "200 REFER").at(1);
    EXPECT_EQ(accepted.Get("Refer-Sub"), "false");
    EXPECT_TRUE(accepted.HasToken("Supported", "norefersub"));
    const SipMessage bye = First(PF, CF, "BYE");
    EXPECT_EQ(bye.GetUri(), First(CF, PF, "200 INVITE").GetUriOf("Contact"));
    EXPECT_EQ(bye.GetUriOf("P-Asserted-Identity"), ServiceId(PF));
    EXPECT_EQ(bye.Get("Privacy"), "id");
    EXPECT_EQ(Probe("crew-1",
                    PF,
                    Sent("crew-1", PF, "REFER").at(1),
                    [](auto& leaving, auto&) {
                        leaving.Set("P-Preferred-Identity", SipNameAddr(PublicUserId("nobody")));
                    }),
              "403|141");
}

} // namespace
} // namespace ns3::mcptt
