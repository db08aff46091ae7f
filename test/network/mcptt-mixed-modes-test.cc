// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-results-fixture.h"

#include "ns3/mcptt-deployment-helper.h"
#include "ns3/mcptt-ideal-sidelink.h"
#include "ns3/mcptt-lte-network.h"

#include "ns3/uinteger.h"

namespace ns3::mcptt
{
namespace
{

using MixedModes = ResultsFixture;

TEST_F(MixedModes, LteAndTheSidelinkShareNoAddress)
{
    McpttHelper mcptt;
    mcptt.SetNetwork(CreateObject<LteNetwork>());
    mcptt.AddUser("on");
    mcptt.AddUser("off");
    mcptt.GetProfile("off").offNetwork = true;
    mcptt.Install();
    Begin();
    EXPECT_NO_THROW(m_results->Watch(mcptt));
}

TEST_F(MixedModes, LteRefusesMarksThatHidePriorityCalls)
{
    McpttHelper mcptt;
    mcptt.SetNetwork(CreateObject<LteNetwork>());
    mcptt.AddUser("on");
    mcptt.GetMarking()->SetAttribute("VoiceDscp", UintegerValue(46));
    EXPECT_THAT([&] { mcptt.Install(); }, FailsWith<InputError>("other calls cannot have 46"));
}

/// The user "on" has only the access network, "off" only the sidelink, and "both" has both.
class BothAttachments : public ResultsFixture
{
  protected:
    BothAttachments()
    {
        m_mcptt.SetSidelink(CreateObject<IdealSidelink>());
        for (const char* user : {"on", "both", "off"})
        {
            m_mcptt.AddUser(user, Placement{Vector(0, 0, 0)});
        }
        m_mcptt.AttachToSidelink("both");
        m_mcptt.GetProfile("off").offNetwork = true;
        m_mcptt.AddGroup("town", {"on", "both"});
        m_mcptt.AddGroup("cellar", {"off", "both"});
    }

    McpttHelper m_mcptt;
};

TEST_F(BothAttachments, AUserHearsTheGroupsOfBothNetworks)
{
    m_mcptt.Install();
    Begin();
    m_results->Watch(m_mcptt);
    m_mcptt.Press(Seconds(3), "on", "town", Seconds(1));
    m_mcptt.Press(Seconds(8), "off", "cellar", Seconds(2));
    m_mcptt.Run(Seconds(12));
    m_results->Finish();
    EXPECT_THAT(Select("talker,listener,frames_played > 0", "receptions ORDER BY time_s"),
                ::testing::ElementsAre("'on','both',1", "'off','both',1"));
}

TEST_F(BothAttachments, TheModelDoesNotReadFromAProfileWhereAUserIsAttached)
{
    m_mcptt.AddUser("far", Placement{Vector(0, 0, 0)});
    m_mcptt.GetProfile("far").offNetwork = true;
    m_mcptt.Install();
    for (const char* user : {"off", "far"})
    {
        UserProfile& profile = m_mcptt.GetProfile(user);
        EXPECT_EQ(FormatAddress(profile.sidelinkAddress).substr(0, 10), "192.168.0.");
        profile.sidelinkAddress = 0;
        profile.offNetwork = false;
    }
    m_mcptt.Schedule(Seconds(3), "off", [](Client& client) { client.CallPrivately("far"); });
    m_mcptt.Run(Seconds(4));
    EXPECT_TRUE(m_mcptt.GetClient("far")->IsInPrivateCall());
}

TEST_F(BothAttachments, AWorkingSidelinkDoesNotHideAGapInCoverage)
{
    m_mcptt.Install();
    Begin();
    m_results->Watch(m_mcptt);
    std::vector<Ptr<Transport>> own;
    for (const auto& [name, transport] : m_mcptt.GetTransports())
    {
        if (name == "both")
        {
            own.push_back(transport);
        }
    }
    ASSERT_EQ(own.size(), 2U);
    At(3000, [&] { own[0]->BeginLinkFault("no coverage"); });
    At(4000, [&] { own[1]->BeginLinkFault("outage"); });
    At(5000, [&] { own[1]->EndLinkFault("outage"); });
    FinishAt(8000);
    EXPECT_THAT(Select("user,start_s,end_s,cause", "service_gaps WHERE start_s > 2"),
                ::testing::ElementsAre("'both',3.0,8.0,'no coverage'"));
}

TEST_F(BothAttachments, MembersWithoutACommonNetworkAreStillRefused)
{
    m_mcptt.AddGroup("all", {"both", "on", "off"});
    EXPECT_THAT([&] { m_mcptt.Install(); }, FailsWith<InputError>("could never hear each other"));
}

TEST_F(BothAttachments, AnOutsideClientCannotHaveTheSidelink)
{
    m_mcptt.SetOutside("both");
    EXPECT_THAT([&] { m_mcptt.Install(); }, FailsWith<InputError>("no outside client can be"));
}

} // namespace
} // namespace ns3::mcptt
