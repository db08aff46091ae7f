// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-call-test.h"
#include "mcptt-scenario-test.h"

namespace ns3::mcptt
{
namespace
{

using testing::ElementsAre;
using testing::HasSubstr;

/// crew-1 is at home in main, crew-2 in north and crew-3 in south, which owns their group.
class SeveralSystems : public CallTest
{
  protected:
    SeveralSystems()
        : CallTest(3)
    {
        mcptt.AddSystem("north");
        mcptt.AddSystem("south");
        mcptt.SetSystemDelay("main", "north", MilliSeconds(20));
        mcptt.SetSystemDelay("south", "main", MilliSeconds(7));
        Profile("crew-2").home = "north";
        Profile("crew-3").home = Ops().home = "south";
    }

    Rows Transits()
    {
        return Query("SELECT talker, listener, round(transit_ms) FROM receptions WHERE "
                     "frames_played = frames_sent ORDER BY 1, 2");
    }
};

MCPTT_FOR_BOTH_SESSIONS(SeveralSystems);

TEST_P(SeveralSystems, GroupVoiceTakesTheDelayOfEachPairOrTheCoreDelay)
{
    CallGroup(1, "crew-1");
    Press(2, "crew-1", 1);
    Press(4, "crew-2", 1);
    ExpectCleanEnd(*this);
    EXPECT_THAT(Query("SELECT round(access_ms) FROM floor_requests ORDER BY time_s"),
                ElementsAre("34.0", "22.0"));
    EXPECT_THAT(Transits(),
                ElementsAre("crew-1|crew-2|28.0",
                            "crew-1|crew-3|28.0",
                            "crew-2|crew-1|28.0",
                            "crew-2|crew-3|22.0"));
}

TEST_P(SeveralSystems, ChatCallGathersMembersOfAllSystems)
{
    Ops().chat = true;
    CallGroup(1, "crew");
    Press(2, "crew-1", 1);
    RunUntil(4);
    EXPECT_THAT(Transits(), ElementsAre("crew-1|crew-2|28.0", "crew-1|crew-3|28.0"));
}

TEST_P(SeveralSystems, PrivateCallIsControlledInTheCallersSystem)
{
    Profile("crew-1").security = Profile("crew-2").security = true;
    CallPrivately(1, "crew-1", "crew-2");
    Press(2, "crew-1", 1, "");
    ExpectCleanEnd(*this);
    EXPECT_THAT(Transits(), ElementsAre("crew-1|crew-2|41.0"));
}

TEST_P(SeveralSystems, FirstToAnswerCallFindsTheHoldersOfAnAliasOfAnotherSystem)
{
    mcptt.GrantAlias("crew-2", "medic").home = "north";
    mcptt.GrantAlias("crew-3", "medic");
    SetAnswering("crew-2", Answering::MANUAL, 3);
    SetAnswering("crew-3", Answering::MANUAL, 1);
    CallOptions options;
    options.toAlias = true;
    CallFirstToAnswer(1, "crew-1", {"medic"}, options);
    ExpectCleanEnd(*this);
    EXPECT_THAT(Answers(), ElementsAre("crew-1|medic|crew-3"));
}

TEST_P(SeveralSystems, PrivateCallIsForwardedAndTransferredToOtherSystems)
{
    Profile("crew-2").forwarding = {Forwarding::IMMEDIATE, "crew-3"};
    Profile(*mcptt.AddUsers("chief", 1).begin()).home = "north";
    CallPrivately(1, "crew-1", "crew-2");
    RunUntil(3);
    EXPECT_THAT(UsersInCall(), ElementsAre("crew-1", "crew-3"));
    Do(4, "crew-3", [](Client& client) { client.Transfer("chief-1"); });
    RunUntil(8);
    EXPECT_THAT(UsersInCall(), testing::UnorderedElementsAre("crew-1", "chief-1"));
}

TEST_P(SeveralSystems, AffiliationAndEmergencyCrossSystems)
{
    Do(0, "crew-2", [](Client& client) { client.Deaffiliate("ops"); });
    CallGroup(1, "crew-1", Priority::EMERGENCY, true);
    RunUntil(2);
    EXPECT_THAT(UsersInCall(), ElementsAre("crew-1", "crew-3"));
    Do(3, "crew-2", [](Client& client) { client.Affiliate("ops"); });
    RunUntil(4);
    EXPECT_THAT(UsersInCall(), testing::SizeIs(3));
    EXPECT_EQ(mcptt.GetClient("crew-2")->GetGroupPriority("ops"), Priority::EMERGENCY);
    Downgrade(5, "crew-1", true);
    RunUntil(6);
    EXPECT_EQ(mcptt.GetClient("crew-2")->GetGroupPriority("ops"), Priority::NORMAL);
}

TEST_F(SeveralSystems, ControllingFunctionOffersNoNorefersub)
{
    CallGroup(1, "crew-1");
    Upgrade(2, "crew-1");
    RunUntil(3);
    for (const char* name : {"200 INVITE", "200 re-INVITE"})
    {
        const SipMessage response = First("cf:south", PF, name);
        EXPECT_FALSE(response.HasToken("Supported", "norefersub"));
        EXPECT_TRUE(response.HasToken("Supported", "tdialog"));
    }
    EXPECT_FALSE(First("cf:south", "pf:north", "INVITE").HasToken("Supported", "norefersub"));
}

class SystemKeys : public ScenarioFixture
{
  protected:
    const std::string agencies = std::string(CREW) + R"([systems.main]
delays = { north = "20ms" }
[systems.north]
[users.police]
home = "north"
[groups.patrol]
members = ["police"]
home = "north"
[groups.joint]
constituents = ["ops", "patrol"]
[[actions]]
at = "3s"
user = "police"
do = "ptt"
group = "joint"
)";
};

TEST_F(SystemKeys, CompleteScenarioRepeatsDelaysAndConstituents)
{
    Read(agencies, {"simulation.duration=8s"});
    Read(Complete());
    Simulate();
    EXPECT_THAT(Select("CAST(round(transit_ms) AS INTEGER)", "receptions"),
                ElementsAre("43", "43", "43"));
}

TEST_F(SystemKeys, TalkOfAConstituentGoesToItsTemporaryGroup)
{
    Read(agencies, {"simulation.duration=30s", "groups.ops.activity=0.9"});
    Simulate();
    EXPECT_THAT(Select("target", "calls"), ElementsAre("'joint'"));
    EXPECT_THAT(Select("listener", "receptions WHERE frames_played > 0"),
                testing::Contains("'police'"));
}

TEST_F(SystemKeys, GeneratedTalkNeedsAMemberWhomBothDocumentsLetTalk)
{
    for (const auto& [busy, silenced] : {std::pair{"patrol", "joint"}, {"joint", "patrol"}})
    {
        McpttHelper& mcptt = Read(agencies, {std::string("groups.") + busy + ".activity=0.5"});
        mcptt.GetGroup("ops").receiveOnly = mcptt.GetGroup("ops").memberSet;
        mcptt.GetGroup(silenced).receiveOnly = {"police"};
        EXPECT_THAT([&] { mcptt.Install(); },
                    testing::ThrowsMessage<InputError>(HasSubstr("may only listen")));
    }
}

TEST_F(SystemKeys, MistakesAreNamed)
{
    const std::pair<const char*, const char*> cases[]{
        {"systems.main.delays.nort=1ms", "north"},
        {"systems.main.delays.main=1ms", "core delay"},
        {"systems.north.delays.main=1ms", "both directions"},
        {"systems.main.delays.north=-1ms", "systems.main.delays.north"},
        {"groups.joint.constituents=[\"ops\", \"ops\"]", "at least two"},
        {"groups.joint.constituents=[\"ops\", \"patro\"]", "patrol"},
        {"groups.joint.members=[\"crew\"]", "in place of"},
        {"groups.more.constituents=[\"ops\", \"patrol\"]", "already a constituent"},
        {"groups.more.constituents=[\"joint\", \"patrol\"]", "cannot be a constituent"},

    };
    for (const auto& [change, text] : cases)
    {
        EXPECT_THAT(ErrorOf(agencies, {change}), HasSubstr(text)) << change;
    }
}

TEST_F(SystemKeys, SettingsThatATemporaryGroupCannotHonourAreRefused)
{
    const std::pair<const char*, const char*> cases[]{
        {"groups.joint.type=chat", "chat group"},
        {"groups.joint.confirmed_setup=false", "unconfirmed"},
    };
    for (const auto& [change, text] : cases)
    {
        McpttHelper& mcptt = Read(agencies, {change});
        EXPECT_THAT([&] { mcptt.Install(); }, testing::ThrowsMessage<InputError>(HasSubstr(text)));
    }
}

} // namespace
} // namespace ns3::mcptt
