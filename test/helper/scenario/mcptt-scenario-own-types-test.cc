// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-scenario-test.h"

#include "ns3/mcptt-ideal-network.h"
#include "ns3/mcptt-ideal-sidelink.h"
#include "ns3/mcptt-policy.h"
#include "ns3/mcptt-scenario-description.h"
#include "ns3/mcptt-scenario-file.h"
#include "ns3/mcptt-scenario-reference.h"

#include "ns3/enum.h"
#include "ns3/integer.h"
#include "ns3/node-list.h"

namespace ns3::mcptt
{
namespace
{

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;
using ::testing::StartsWith;

struct Beam : Object
{
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            AddSettings(TypeId("own::Beam").SetParent<Object>().AddConstructor<Beam>(),
                        {{"Spots", &Beam::spots, 1, 1, 9, "Spots"},
                         {"Dwell", &Beam::dwell, "1s", "0s", "9s", "Dwell"}});
        return tid;
    }

    uint32_t spots = 0;
    Time dwell;
};

/// Has a row of ours, a policy, and attributes as any ns-3 class declares them.
struct Satellite : IdealNetwork
{
    static TypeId GetTypeId()
    {
        // clang-format off
        static const TypeId tid = AddSettings(
            TypeId("own::Satellite").SetParent<IdealNetwork>().AddConstructor<Satellite>()
                .AddAttribute("UEOffset", "Offset", StringValue("-3"), MakeIntegerAccessor(&Satellite::offset), MakeIntegerChecker<int32_t>(-5, 5))
                .AddAttribute("Band", "Band", EnumValue(1), MakeEnumAccessor(&Satellite::band), MakeEnumChecker(0, "L", 1, "Ka"))
                .AddAttribute("Quota", "Quota", DoubleValue(1e300), MakeDoubleAccessor(&Satellite::quota), MakeDoubleChecker<double>()),
            {{"OrbitHeight", &Satellite::height, "550km", "100km", "40000km", "The height of the orbit"},
             PolicyRow<Beam, Beam>("BeamPolicy", &Satellite::beam, "Where the beam points")});
        // clang-format on
        return tid;
    }

    int32_t offset = 0;
    int band = 0;
    double quota = 0;
    double height = 0;
    ObjectFactory beam;
};

struct Whistle : IdealSidelink
{
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            AddSettings(TypeId("own::Whistle").SetParent<IdealSidelink>().AddConstructor<Whistle>(),
                        {{"Frequency", &Whistle::frequency, "1kHz", "1Hz", "20kHz", "The pitch"}});
        return tid;
    }

    double frequency = 0;
};

/// ns-3 cannot even write this default. That must not spoil the scenarios with other models.
struct Unfinished : IdealSidelink
{
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("own::Unfinished")
                                      .SetParent<IdealSidelink>()
                                      .AddConstructor<Unfinished>()
                                      .AddAttribute("Spare",
                                                    "Spare",
                                                    ObjectFactoryValue(),
                                                    MakeObjectFactoryAccessor(&Unfinished::spare),
                                                    MakeObjectFactoryChecker());
        return tid;
    }

    ObjectFactory spare;
};

class OwnTypes : public ScenarioFixture
{
  protected:
    OwnTypes()
    {
        Satellite::GetTypeId();
        Whistle::GetTypeId();
        Unfinished::GetTypeId();
    }

    Ptr<Satellite> ReadSatellite(Rows overrides = {})
    {
        overrides.insert(overrides.begin(), "network.model=own::Satellite");
        return DynamicCast<Satellite>(Read(CREW, overrides).GetNetwork());
    }
};

TEST_F(OwnTypes, TheAttributesOfANetworkAreKeys)
{
    const auto network = ReadSatellite({"network.orbit_height=1200km",
                                        "network.ue_offset=-5",
                                        "network.band=L",
                                        "network.delay=70ms",
                                        "groups.ops.activity=0.5",
                                        "simulation.duration=10s"});
    EXPECT_EQ(network->height, 1.2e6);
    EXPECT_EQ(network->offset, -5);
    EXPECT_EQ(network->band, 0);
    Simulate();
    EXPECT_THAT(Select("status", "runs"), ElementsAre("'complete'"));
}

TEST_F(OwnTypes, DefaultsAreFilledInUnlessNoScenarioCouldGiveThem)
{
    EXPECT_EQ(ReadSatellite()->quota, 1e300);
    EXPECT_THAT(Complete(),
                AllOf(HasSubstr("orbit_height = \"550000m\"\nbeam_policy = \"own::Beam\""),
                      HasSubstr("ue_offset = -3\nband = \"Ka\""),
                      Not(HasSubstr("quota"))));
}

TEST_F(OwnTypes, APolicySurvivesAnOverrideAndTheStoredScenario)
{
    ReadSatellite({"network.beam_policy=own::Beam[Spots=2|Dwell=5s]"});
    const std::string complete = Complete();
    const auto beam = CreatePolicy<Beam>(DynamicCast<Satellite>(Read(complete).GetNetwork())->beam);
    EXPECT_EQ(beam->spots, 2U);
    EXPECT_EQ(beam->dwell, Seconds(5));
    EXPECT_EQ(Complete(), complete);
}

TEST_F(OwnTypes, AMistakeNamesItsLineAndKey)
{
    const std::pair<std::string, std::string> cases[] = {
        {"model = 'own::Satelite'",
         R"(model: unknown type "own::Satelite"; did you mean "own::Satellite")"},
        {"model = 'own::Whistle'",
         R"(model: "own::Whistle" is not a kind of ns3::mcptt::AccessNetwork)"},
        {"model = 'ns3::mcptt::CellularNetwork'",
         R"(model: "ns3::mcptt::CellularNetwork" is abstract)"},
        {"orbit_height = '1km'", "orbit_height: 1km is out of range"},
        {"band = 'X'", "band: unknown value"},
        {"beam_policy = 'own::Beam[Spots=10]'", "beam_policy: Spots: 10 is out of range"},
    };
    for (const auto& [line, error] : cases)
    {
        EXPECT_THAT(ErrorOf("[network]\n" + line), StartsWith("s.toml:2: network." + error));
    }
}

TEST_F(OwnTypes, AKeyOfAnOwnModelOnlyDrawsAWarningUnderAnother)
{
    Read(CREW, {"network.orbit_height=600km"});
    EXPECT_THAT(m_scenario->GetWarnings(),
                ElementsAre(HasSubstr(R"(does not use "orbit_height")")));
}

TEST_F(OwnTypes, ASidelinkMayShareAKeysNameWithAnotherModel)
{
    const McpttHelper& mcptt = Read(
        CREW,
        {"sidelink.model=own::Whistle", "sidelink.frequency=2kHz", "users.crew.mode=off-network"});
    EXPECT_EQ(DynamicCast<Whistle>(mcptt.GetSidelink())->frequency, 2000);
    EXPECT_THAT(m_scenario->GetWarnings(), IsEmpty());
}

TEST_F(OwnTypes, TheTypeOfABuiltInModelMeansItsShortName)
{
    Read(CREW, {"network.model=ns3::mcptt::FastLteNetwork"});
    EXPECT_THAT(Complete(), HasSubstr("model = \"lte-fast\""));
    EXPECT_THAT(ErrorOf(CREW, {"network.model=ns3::mcptt::LteNetwork", "users.crew.count=5001"}),
                HasSubstr("at most 5000 users"));
}

TEST_F(OwnTypes, TheReferenceListsThem)
{
    std::ostringstream page;
    WriteScenarioReference(page);
    EXPECT_THAT(
        page.str(),
        AllOf(HasSubstr("   * - ``orbit_height``\n     - ``own::Satellite``\n     - 550000m\n"
                        "     - 100000m to 40000000m\n     - The height of the orbit\n"),
              HasSubstr("   * - ``Dwell``\n     - 1s\n     - 0s to 9s\n")));
}

TEST_F(OwnTypes, ADescriptionIsReadWithoutBuildingAndHasTheHelpersDefaults)
{
    Setting root = ParseToml("[users.crew]\ncount = 3\n[groups.ops]\nmembers = 'nobody'", "s.toml");
    ScenarioDescription scenario;
    Diagnostics diagnostics("s.toml");
    ReadKeys(root, ScenarioKeys(scenario, diagnostics));
    EXPECT_EQ(NodeList::GetNNodes(), 0U);
    EXPECT_EQ(scenario.users.at(0).count, 3U);
    EXPECT_THAT(scenario.groups.at(0).members, ElementsAre("nobody"));
    const McpttHelper mcptt;
    EXPECT_EQ(scenario.run.warmUp, mcptt.GetWarmUp());
    EXPECT_EQ(scenario.network.coreDelay, mcptt.GetCoreDelay());
}

} // namespace
} // namespace ns3::mcptt
