// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-results-fixture.h"

#include "ns3/mcptt-deployment-helper.h"

#include "ns3/double.h"
#include "ns3/mobility-model.h"

namespace ns3::mcptt
{
namespace
{

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

class HelperUse : public SimulationTest
{
  protected:
    HelperUse()
    {
        m_mcptt.AddUsers("crew", 3);
        m_mcptt.AddGroup("ops", {"crew"});
        m_mcptt.SetWarningHandler([this](const std::string& text) { m_warnings.push_back(text); });
    }

    static Vector PositionOf(const McpttHelper& mcptt, const std::string& user)
    {
        return mcptt.GetClient(user)->GetNode()->GetObject<MobilityModel>()->GetPosition();
    }

    McpttHelper m_mcptt;
    std::vector<std::string> m_warnings;
};

TEST_F(HelperUse, AllUsersAreAffiliatedWhenTheWarmUpEnds)
{
    EXPECT_TRUE(m_mcptt.Run(Seconds(2)));
    for (const std::string& user : m_mcptt.GetUserNames("crew"))
    {
        EXPECT_TRUE(m_mcptt.GetClient(user)->IsAffiliated("ops")) << user;
    }
    EXPECT_THAT(m_warnings, IsEmpty());
}

TEST_F(HelperUse, ARunGoesOnWhereTheLastEndedAndTellsOfAnEarlyStop)
{
    m_mcptt.Run(Seconds(3));
    m_mcptt.Press(Seconds(4), "crew-1", "ops", Seconds(1));
    Simulator::Stop(Seconds(2));
    EXPECT_FALSE(m_mcptt.Run(Seconds(3)));
    EXPECT_TRUE(m_mcptt.Run(Seconds(3)));
    EXPECT_EQ(Simulator::Now(), Seconds(8));
    EXPECT_TRUE(m_mcptt.GetClient("crew-3")->IsInCall("ops"));
}

TEST_F(HelperUse, OverlappingPressesHoldTheButtonUntilTheLastEnds)
{
    m_mcptt.Press(Seconds(3), "crew-1", "ops", Seconds(3));
    m_mcptt.Press(Seconds(4), "crew-1", "ops", Seconds(1));
    m_mcptt.Run(Seconds(5.5));
    EXPECT_TRUE(m_mcptt.GetClient("crew-1")->IsPttPressed());
    m_mcptt.Run(Seconds(1));
    EXPECT_FALSE(m_mcptt.GetClient("crew-1")->IsPttPressed());
}

TEST_F(HelperUse, AScriptedPressTakesTheButtonFromGeneratedTalk)
{
    m_mcptt.AddGroup("other", {"crew"}).receiveOnly = {"crew-2", "crew-3"};
    m_mcptt.AddTalkTraffic("other", 1);
    m_mcptt.Run(Seconds(3));
    const Ptr<Client> talker = m_mcptt.GetClient("crew-1");
    while (!talker->IsPttPressed())
    {
        m_mcptt.Run(MilliSeconds(50));
    }
    m_mcptt.Press(Simulator::Now(), "crew-1", "ops", Seconds(25));
    m_mcptt.Run(Seconds(24));
    EXPECT_TRUE(talker->IsInCall("ops"));
    EXPECT_TRUE(talker->IsPttPressed());
}

TEST_F(HelperUse, OneButtonCannotBeHeldForTwoGroups)
{
    m_mcptt.AddGroup("other", {"crew"});
    m_mcptt.Press(Seconds(3), "crew", "ops", Seconds(3));
    EXPECT_THAT([&] { m_mcptt.Press(Seconds(5), "crew-2", "other", Seconds(1)); },
                FailsWith<InputError>("one PTT button"));
}

TEST_F(HelperUse, TheDeploymentIsFixedOnceItIsInstalled)
{
    EXPECT_THAT([&] { m_mcptt.GetTransports(); }, FailsWith<InputError>("before Install()"));
    m_mcptt.Run(Seconds(2));
    EXPECT_THAT([&] { m_mcptt.AddUser("late"); }, FailsWith<InputError>("after Install()"));
    EXPECT_THAT([&] { m_mcptt.Install(); }, FailsWith<InputError>("only once"));
    EXPECT_THAT([&] { m_mcptt.Schedule(Seconds(1), "crew", &Client::HangUp); },
                FailsWith<InputError>("in the past"));
}

TEST_F(HelperUse, DocumentsMustNameWhatExists)
{
    m_mcptt.AddUser("guest");
    m_mcptt.GetGroup("ops").required = {"guest"};
    EXPECT_THAT([&] { m_mcptt.Install(); }, FailsWith<InputError>("is not a member"));
    m_mcptt.GetProfile("guest").home = "mian";
    EXPECT_THAT([&] { m_mcptt.Install(); }, FailsWith<InputError>("unknown system \"mian\""));
}

TEST_F(HelperUse, ASetThatClashesIsNotAddedInPart)
{
    m_mcptt.AddUser("unit-2");
    EXPECT_THAT([&] { m_mcptt.AddUsers("unit", 3); }, FailsWith<InputError>("used twice"));
    EXPECT_NO_THROW(m_mcptt.AddUser("unit-1"));
}

TEST_F(HelperUse, AUserWhoNeverRegistersIsNamedTwice)
{
    m_mcptt.AddOutage({"crew-2"});
    m_mcptt.Run(Seconds(5));
    EXPECT_THAT(m_warnings,
                ElementsAre(HasSubstr("at the end of the warm-up: \"crew-2\""),
                            HasSubstr("1 of 3 users were never registered")));
}

TEST_F(HelperUse, AFaultThatMatchesNothingDrawsAWarning)
{
    m_mcptt.AddDrop({"BYE", "crew"});
    m_mcptt.Run(Seconds(3));
    EXPECT_THAT(m_warnings, ElementsAre("the drop of \"BYE\" from \"crew\" matched no datagram"));
}

TEST_F(HelperUse, TalkThatTheSystemCannotCarryDrawsAWarning)
{
    // Spurts of 4.7 s that are 4 s apart fill at most 54 % of the time.
    m_mcptt.AddTalkTraffic("ops", 0.9)->SetAttribute("Turnaround", TimeValue(Seconds(4)));
    m_mcptt.Run(Seconds(100));
    EXPECT_THAT(m_warnings, ElementsAre(HasSubstr("carried less than their activity: \"ops\"")));
}

TEST_F(HelperUse, TalkThatTheSystemCarriesDrawsNone)
{
    m_mcptt.AddTalkTraffic("ops", 0.5);
    m_mcptt.Run(Seconds(100));
    EXPECT_THAT(m_warnings, IsEmpty());
}

TEST_F(HelperUse, UsersAreUniformInTheirDisc)
{
    const auto users = m_mcptt.AddUsers("scene", 400, {Vector(1000, 0, 0), 100});
    m_mcptt.Install();
    int inner = 0;
    for (const std::string& user : users)
    {
        const double distance = CalculateDistance(PositionOf(m_mcptt, user), {1000, 0, 1.5});
        EXPECT_LE(distance, 100);
        inner += distance < 50 ? 1 : 0;
    }
    EXPECT_NEAR(inner, 100, 30); // A quarter of the area; the standard deviation is 8.7
}

TEST_F(HelperUse, AUserTravelsToTheDestinationAndStops)
{
    m_mcptt.AddUser("engine", {Vector(0, 0, 0), 0, 10, Vector(100, 0, 0)});
    m_mcptt.Run(Seconds(4));
    EXPECT_NEAR(PositionOf(m_mcptt, "engine").x, 40, 1e-6);
    m_mcptt.Run(Seconds(16));
    EXPECT_NEAR(PositionOf(m_mcptt, "engine").x, 100, 1e-6);
}

TEST_F(HelperUse, AUserWithASpeedRoamsInTheDisc)
{
    m_mcptt.AddUser("patrol", {Vector(500, 0, 0), 20, 5});
    m_mcptt.Run(Seconds(2));
    const Vector earlier = PositionOf(m_mcptt, "patrol");
    m_mcptt.Run(Seconds(60));
    EXPECT_NE(PositionOf(m_mcptt, "patrol"), earlier);
    EXPECT_LE(CalculateDistance(PositionOf(m_mcptt, "patrol"), {500, 0, 1.5}), 20);
}

TEST_F(HelperUse, AnotherUserMovesNobody)
{
    McpttHelper larger;
    larger.AddUser("first");
    larger.AddUsers("crew", 5);
    larger.Install();
    m_mcptt.Install();
    EXPECT_EQ(PositionOf(larger, "crew-3"), PositionOf(m_mcptt, "crew-3"));
    EXPECT_NE(PositionOf(m_mcptt, "crew-2"), PositionOf(m_mcptt, "crew-3"));
}

} // namespace
} // namespace ns3::mcptt
