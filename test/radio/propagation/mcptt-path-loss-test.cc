// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-network-test.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-fast-lte-network.h"
#include "ns3/mcptt-lte-network.h"
#include "ns3/mcptt-sidelink-paths.h"
#include "ns3/mcptt-site-link.h"

#include "ns3/boolean.h"
#include "ns3/building.h"
#include "ns3/buildings-channel-condition-model.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/hybrid-buildings-propagation-loss-model.h"
#include "ns3/itu-r-1238-propagation-loss-model.h"
#include "ns3/oh-buildings-propagation-loss-model.h"
#include "ns3/pointer.h"
#include "ns3/three-gpp-propagation-loss-model.h"

#include <cmath>

namespace ns3::mcptt
{
namespace
{

/// What ns-3's manual gives for concrete without windows.
constexpr double WALL_DB = 15;

class OwnPathLoss : public NetworkTest
{
  protected:
    OwnPathLoss()
    {
        const auto building = CreateObject<Building>();
        building->SetBoundaries({90, 110, -10, 10, 0, 10});
        building->SetExtWallsType(Building::ConcreteWithoutWindows);
    }

    template <typename Model>
    static Ptr<PropagationLossModel> WithoutShadowing()
    {
        const auto loss = CreateObject<Model>();
        for (const char* sigma : {"ShadowSigmaOutdoor", "ShadowSigmaIndoor", "ShadowSigmaExtWalls"})
        {
            loss->SetAttribute(sigma, DoubleValue(0));
        }
        return loss;
    }

    static Ptr<PropagationLossModel> UrbanMacro()
    {
        const auto loss = CreateObject<ThreeGppUmaPropagationLossModel>();
        loss->SetFrequency(763e6);
        loss->SetChannelConditionModel(CreateObject<BuildingsChannelConditionModel>());
        loss->SetAttribute("ShadowingEnabled", BooleanValue(false));
        // With walls, ns-3.37 aborts: this condition model does not say what kind they are.
        loss->SetAttributeFailSafe("BuildingPenetrationLossesEnabled", BooleanValue(false));
        return loss;
    }

    static Ptr<MobilityModel> At(const Vector& position)
    {
        const auto mobility = CreateObject<ConstantPositionMobilityModel>();
        mobility->SetPosition(position);
        return mobility;
    }

    static Ptr<PropagationLossModel> SiteLoss(const Ptr<PropagationLossModel>& model)
    {
        LteSettings settings{};
        settings.userHeight = 1.5;
        settings.pathLoss = model;
        return CreateSiteLoss(settings, LTE_DOWNLINK_HZ);
    }

    /// One user is indoors, and the other is outdoors at height 0.
    void ExpectTalk(const Ptr<AccessNetwork>& network, const Ptr<PropagationLossModel>& model)
    {
        network->SetAttribute("PathLoss", PointerValue(model));
        AddUser({100, 0, 1.5});
        AddUser({-100, 0, 0});
        network->AssignStreams(1);
        Install(*network);
        RunFor(MilliSeconds(200));
        for (const Ptr<Transport>& user : m_transports.users)
        {
            const Inbox& server = OpenMedia(m_transports.functions[0]);
            const Inbox& client = OpenMedia(user);
            Talk(client, server, 5);
            EXPECT_EQ(server.arrivals.size(), 5U);
            EXPECT_EQ(client.arrivals.size(), 5U);
        }
    }

    Ptr<MobilityModel> m_mast = At({0, 0, 25});
};

TEST_F(OwnPathLoss, HybridBuildingsCarriesTalkInLte)
{
    ExpectTalk(CreateObject<LteNetwork>(), WithoutShadowing<HybridBuildingsPropagationLossModel>());
}

TEST_F(OwnPathLoss, HybridBuildingsCarriesTalkInFastLte)
{
    ExpectTalk(CreateObject<FastLteNetwork>(),
               WithoutShadowing<HybridBuildingsPropagationLossModel>());
}

TEST_F(OwnPathLoss, UrbanMacroCarriesTalkInLte)
{
    ExpectTalk(CreateObject<LteNetwork>(), UrbanMacro());
}

TEST_F(OwnPathLoss, UrbanMacroCarriesTalkInFastLte)
{
    ExpectTalk(CreateObject<FastLteNetwork>(), UrbanMacro());
}

TEST_F(OwnPathLoss, AUserWhoWalksIntoABuildingLosesItsWall)
{
    const auto chain = CreateObject<MatrixPropagationLossModel>();
    chain->SetDefaultLoss(0);
    chain->SetNext(WithoutShadowing<OhBuildingsPropagationLossModel>());
    for (const auto& loss :
         {SiteLoss(chain), SiteLoss(WithoutShadowing<HybridBuildingsPropagationLossModel>())})
    {
        for (const double height : {0.0, 1.5})
        {
            const Ptr<MobilityModel> user = At({-100, 0, height});
            const double outdoors = loss->CalcRxPower(0, m_mast, user);
            user->SetPosition({100, 0, height});
            EXPECT_NEAR(outdoors - loss->CalcRxPower(0, m_mast, user), WALL_DB, 1e-9);
        }
    }
}

TEST_F(OwnPathLoss, EachUserOnTheGroundKeepsAShadowingOfItsOwn)
{
    const auto model = CreateObject<HybridBuildingsPropagationLossModel>();
    const Ptr<MobilityModel> one = At({-100, 0, 0});
    const Ptr<MobilityModel> other = At({-100, 0, 0});
    const auto loss = SiteLoss(model);
    const double power = loss->CalcRxPower(0, m_mast, one);
    EXPECT_NE(loss->CalcRxPower(0, m_mast, other), power);
    EXPECT_EQ(SiteLoss(model)->CalcRxPower(0, m_mast, one), power);
}

TEST_F(OwnPathLoss, UrbanMacroFollowsItsFormulaForALineOfSight)
{
    // TR 38.901 table 7.4.1-1, below the breakpoint distance of 122 m.
    const double expected = 28 + 22 * std::log10(std::hypot(100, 23.5)) + 20 * std::log10(0.763);
    EXPECT_NEAR(-SiteLoss(UrbanMacro())->CalcRxPower(0, m_mast, At({-100, 0, 0})), expected, 1e-6);
}

TEST_F(OwnPathLoss, AModelForOneBuildingIsRefusedOutdoors)
{
    const auto loss = SiteLoss(CreateObject<ItuR1238PropagationLossModel>());
    EXPECT_LT(loss->CalcRxPower(0, At({95, 0, 2}), At({105, 0, 2})), 0);
    EXPECT_THAT(
        [&] {
            loss->CalcRxPower(0, m_mast, At({100, 0, 2}));
        },
        ThrowsWith<InputError>("only within one building"));
}

TEST_F(OwnPathLoss, TheSidelinkLiftsUsersOnTheGroundForAModelOfBuildings)
{
    SidelinkPaths paths({WithoutShadowing<HybridBuildingsPropagationLossModel>(), 0, 1000, true});
    for (const double height : {0.0, 1.5})
    {
        for (const double east : {0, -100, 100})
        {
            paths.Add(AddUser({east, 0, height}));
        }
    }
    EXPECT_LT(paths.GetGain(0, 1, 0), 1e-6); // Free space alone takes over 70 dB
    EXPECT_EQ(paths.GetGain(0, 1, 0), paths.GetGain(3, 4, 0));
    EXPECT_NEAR(10 * std::log10(paths.GetGain(0, 1, 0) / paths.GetGain(0, 2, 0)), WALL_DB, 1e-9);
}

} // namespace
} // namespace ns3::mcptt
