// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-results-fixture.h"

#include "ns3/mcptt-deployment-helper.h"
#include "ns3/mcptt-fast-lte-network.h"

#include "ns3/constant-velocity-mobility-model.h"

namespace ns3::mcptt
{
namespace
{

using ::testing::ElementsAre;
using ::testing::IsEmpty;

class ResultsPositionsTest : public ResultsFixture
{
  protected:
    void AddUser(const std::string& name, const Vector& position, const Vector& velocity)
    {
        const auto mobility = CreateObject<ConstantVelocityMobilityModel>();
        mobility->SetPosition(position);
        mobility->SetVelocity(velocity);
        const auto node = CreateObject<Node>();
        node->AggregateObject(mobility);
        m_mcptt.AddUser(name, node);
    }

    void Record()
    {
        Begin();
        m_mcptt.Install();
        m_results->Watch(m_mcptt);
        FinishAt(3000);
    }

    McpttHelper m_mcptt;
};

TEST_F(ResultsPositionsTest, UsersHaveTheirModeAndTheirFirstAndLastPositions)
{
    AddUser("driver", {100, 50, 1.5}, {10, -5, 0});
    AddUser("scout", {-20, 30, 1.5}, {});
    m_mcptt.GetProfile("scout").offNetwork = true;
    Record();
    EXPECT_THAT(Select("name,mode,x_m,y_m,round(end_x_m),round(end_y_m)", "users ORDER BY name"),
                ElementsAre("'driver','on-network',100.0,50.0,130.0,35.0",
                            "'scout','off-network',-20.0,30.0,-20.0,30.0"));
    EXPECT_THAT(Select("cell", "cells"), IsEmpty()) << "an ideal network has no radio cells";
}

TEST_F(ResultsPositionsTest, CellsHaveTheirSiteAndAnAzimuthUnlessOmnidirectional)
{
    const auto network = CreateObject<FastLteNetwork>();
    network->SetSites({{{0, 0, 0}, 2, 45}, {{900, -300, 0}, 1}});
    m_mcptt.SetNetwork(network);
    AddUser("chief", {100, 50, 1.5}, {});
    Record();
    EXPECT_THAT(Select("cell,x_m,y_m,azimuth", "cells"),
                ElementsAre("1,0.0,0.0,45.0", "2,0.0,0.0,225.0", "3,900.0,-300.0,NULL"));
}

} // namespace
} // namespace ns3::mcptt
