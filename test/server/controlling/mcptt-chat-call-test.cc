// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-call-test.h"

namespace ns3::mcptt
{
namespace
{

using namespace testing;
using BroadcastCall = CallTest;

class ChatCall : public CallTest
{
  protected:
    ChatCall()
    {
        Ops().chat = true;
    }

    void Deaffiliate(const std::string& user)
    {
        Do(0, user, [](Client& client) { client.Deaffiliate("ops"); });
    }
};

TEST_P(ChatCall, Clause_10_1_2_4_1_1_MembersJoinByThemselvesAndTheSessionOutlastsSilence)
{
    CallGroup(0, "crew-1");
    CallGroup(1, "crew-2");
    Press(100, "crew-3", 1);
    RunUntil(102);
    EXPECT_THAT(UsersInCall(), ElementsAre("crew-1", "crew-2", "crew-3"));
    HangUp(103, "crew-1");
    HangUp(104, "crew-2");
    ExpectCleanEnd(*this);
    EXPECT_EQ(InfoIn(RequestOf("crew-1")).sessionType, "chat");
    EXPECT_THAT(Sent(CF, PF, "INVITE"), IsEmpty());
    EXPECT_THAT(Query("SELECT type, outcome, warning FROM calls"), Each("chat|established|"));
    EXPECT_THAT(Query("SELECT access_ms FROM floor_requests"), ElementsAre("22.0"));
    EXPECT_THAT(Query("SELECT listener, frames_sent - frames_played FROM receptions"),
                ElementsAre("crew-1|0", "crew-2|0"));
}

TEST_P(ChatCall, Clause_10_1_2_3_1_1_JoiningAffiliatesImplicitly)
{
    Deaffiliate("crew-1");
    CallGroup(1, "crew-1");
    RunUntil(2);
    EXPECT_TRUE(mcptt.GetClient("crew-1")->IsAffiliated("ops"));
    EXPECT_THAT(UsersInCall(), ElementsAre("crew-1"));
}

TEST_P(ChatCall, Clause_10_1_2_Refusals)
{
    mcptt.AddGroup("closed", {"crew"}).chat = true;
    mcptt.GetGroup("closed").allowJoin = false;
    mcptt.AddUser("guest");
    mcptt.AddGroup("pair", {"crew"}).chat = true;
    mcptt.GetGroup("pair").maxParticipants = 2;
    Profile("crew-1").allowChatGroupCall = false;
    Profile("crew-2").maxAffiliations = 1;
    CallGroup(0, "crew-1");
    CallGroup(1, "crew-2", "pair");
    CallGroup(2, "crew-3", "closed");
    CallGroup(3, "guest");
    CallGroup(4, "crew-3", "pair");
    CallGroup(5, "crew-4", "pair");
    Do(6, "crew-1", [this](Client&) { Profile("crew-1").allowChatGroupCall = true; });
    CallGroup(7, "crew-1", "pair");
    RunUntil(8);
    EXPECT_FALSE(mcptt.GetClient("guest")->IsAffiliated("ops"));
    const SipMessage invite = Sent(PF, CF, "INVITE").back();
    EXPECT_EQ(Probe(PF, CF, invite, [](auto&, auto& info) { info.sessionType = "prearranged"; }),
              "404|118");
    EXPECT_EQ(
        Probe(PF, CF, invite, [](auto& m, auto&) { m.Set("Contact", "<sip:a@b.c>;isfocus"); }),
        "403|");
    EXPECT_THAT(Outcomes(),
                ElementsAre("rejected|403|108",
                            "rejected|486|102",
                            "rejected|403|106",
                            "rejected|403|116",
                            "established|200|",
                            "established|200|",
                            "rejected|486|122"));
}

TEST_P(ChatCall, Clause_10_1_2_4_1_2_AnEmergencyInvitesThoseWhoHaveNotJoined)
{
    SetAnswering("crew-4", Answering::NEVER);
    CallGroup(0, "crew-1");
    CallGroup(0.5, "crew-2");
    Upgrade(1, "crew-1");
    RunUntil(2);
    EXPECT_EQ(InfoIn(PF, "crew-2", "re-INVITE").emergency, true);
    EXPECT_EQ(InfoIn(PF, "crew-3", "INVITE").emergency, true);
    EXPECT_THAT(UsersInCall(), SizeIs(4));
    EXPECT_EQ(AgreedPriority(), Priority::EMERGENCY);
}

TEST_P(ChatCall, Clause_10_1_2_4_1_1_AnEmergencyStartsTheSessionAndIsHeardAtOnce)
{
    Do(0, "crew-1", [](Client& client) { client.PressPtt("ops", {Priority::EMERGENCY}); });
    Do(1, "crew-1", &Client::ReleasePtt);
    RunUntil(2);
    EXPECT_THAT(Query("SELECT p50_ms FROM kpi_summary WHERE kpi = 'emergency-access'"),
                ElementsAre("22.0"));
    EXPECT_THAT(Query("SELECT frames_sent - frames_played FROM receptions"),
                ElementsAre("0", "0", "0"));
}

TEST_P(ChatCall, Clause_6_3_3_1_8_AJoinerWithoutResourcePriorityIsCorrectedByUpdate)
{
    Deaffiliate("crew-4");
    CallGroup(1, "crew-1", Priority::IMMINENT_PERIL);
    CallGroup(2, "crew-4");
    RunUntil(3);
    EXPECT_FALSE(RequestOf("crew-4").Has("Resource-Priority"));
    EXPECT_EQ(First(PF, "crew-4", "UPDATE").Get("Resource-Priority"), "mcpttp.8");
    EXPECT_TRUE(MediaOf(First(PF, CF, "200 UPDATE")));
    EXPECT_EQ(AgreedPriority(), Priority::IMMINENT_PERIL);
}

TEST_P(BroadcastCall, Clause_6_2_8_2_OnlyTheInitiatorTalksAndTheCallEndsWithTheBurst)
{
    Do(0, "crew-1", [](Client& client) {
        client.CallGroup("ops", {Priority::NORMAL, false, true});
    });
    Press(0.5, "crew-2", 0.2);
    Press(1, "crew-1", 2);
    RunUntil(4);
    EXPECT_THAT(UsersInCall(), IsEmpty());
    ExpectCleanEnd(*this);
    EXPECT_EQ(InfoIn(InvitationOf("crew-2")).broadcast, true);
    EXPECT_THAT(Query("SELECT user, outcome FROM floor_requests"),
                ElementsAre("crew-2|denied", "crew-1|granted"));
    EXPECT_THAT(Query("SELECT frames_sent - frames_played FROM receptions"),
                ElementsAre("0", "0", "0"));
}

MCPTT_FOR_BOTH_SESSIONS(BroadcastCall);
MCPTT_FOR_BOTH_SESSIONS(ChatCall);

} // namespace
} // namespace ns3::mcptt
