// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-call-test.h"

// Requests that our own entities never send.

namespace ns3::mcptt
{
namespace
{

class GroupCallAdmission : public CallTest
{
  protected:
    GroupCallAdmission()
    {
        mcptt.AddGroup("template", {"crew"}).preconfiguredUseOnly = true;
        mcptt.AddUser("outsider");
        mcptt.GetProfile("outsider").enabled = false;
        CallGroup(0, "crew-1");
        HangUp(1, "crew");
        RunUntil(2);
    }

    std::string Resend(const std::string& from,
                       const std::string& to,
                       const std::function<void(SipMessage&, McpttInfo&)>& change)
    {
        return Probe(from, to, First(from, to, "INVITE"), change);
    }
};

void
OfferOtherCodec(SipMessage& invite, McpttInfo&)
{
    std::string& sdp = invite.GetBodies().at(0).text;
    sdp.replace(sdp.find("AMR-WB"), 6, "G7221");
}

TEST_F(GroupCallAdmission, Clause_10_1_1_3_1_1_OriginatingParticipatingFunction)
{
    EXPECT_EQ(Resend("crew-1", PF, OfferOtherCodec), "488|");
    EXPECT_EQ(Resend("crew-1", PF, [](auto&, auto& info) { info.requestUri = GroupId("none"); }),
              "404|142");
    EXPECT_EQ(Resend("crew-1", PF, [](auto& invite, auto&) { invite.GetBodies().resize(1); }),
              "400|");
}

TEST_F(GroupCallAdmission, Clause_10_1_1_3_1_1_AClientCannotClaimAnothersIdentity)
{
    EXPECT_EQ(Probe("outsider", PF, First("crew-1", PF, "INVITE"), [](auto&, auto&) {}), "404|141");
}

TEST_F(GroupCallAdmission, Clause_10_1_1_4_2_ControllingFunction)
{
    EXPECT_EQ(Resend(PF, CF, OfferOtherCodec), "488|");
    EXPECT_EQ(Resend(PF, CF, [](auto& invite, auto&) { invite.Remove("Accept-Contact"); }), "403|");
    EXPECT_EQ(Resend(PF, CF, [](auto&, auto& info) { info.requestUri = GroupId("none"); }),
              "404|113");
    EXPECT_EQ(Resend(PF, CF, [](auto&, auto& info) { info.sessionType = "chat"; }), "404|117");
    EXPECT_EQ(Resend(PF, CF, [](auto&, auto& info) { info.requestUri = GroupId("template"); }),
              "403|167");
}

TEST_F(GroupCallAdmission, Clause_10_1_1_3_2_TerminatingParticipatingFunction)
{
    EXPECT_EQ(Resend(CF, PF, [](auto& invite, auto&) { invite.Set("Contact", "<sip:cf@x>"); }),
              "403|104");
    EXPECT_EQ(Resend(CF, PF, [](auto&, auto& info) { info.requestUri = UserId("outsider"); }),
              "480|146");
    EXPECT_EQ(Resend(CF, PF, [](auto&, auto& info) { info.requestUri = UserId("nobody"); }),
              "404|");
}

} // namespace
} // namespace ns3::mcptt
