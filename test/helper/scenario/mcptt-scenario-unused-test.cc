// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-scenario-test.h"

namespace ns3::mcptt
{
namespace
{

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

constexpr const char* OFF_NETWORK = R"([users.crew]
count = 2
mode = "off-network"
)";

class UnusedRadio : public ScenarioFixture
{
  protected:
    Rows WarningsOf(const std::string& toml, const Rows& overrides = {})
    {
        Read(toml, overrides);
        return m_scenario->GetWarnings();
    }
};

TEST_F(UnusedRadio, ThePowerOfTheNetworkPointsToThatOfTheSidelink)
{
    EXPECT_THAT(WarningsOf(std::string(OFF_NETWORK) + "[network]\nuser_tx_power = '31dBm'"),
                ElementsAre("s.toml:5: network.user_tx_power: this has no effect, since every "
                            "user is off-network; off-network users have sidelink.tx_power"));
}

TEST_F(UnusedRadio, EachKeyOfTheNetworkIsNamedOnce)
{
    EXPECT_THAT(WarningsOf(OFF_NETWORK,
                           {"network.model=lte-fast",
                            "network.core_delay=77ms",
                            "network.indoor_share=0.5",
                            "network.loss=0.1"}),
                ElementsAre(HasSubstr("does not use \"loss\""),
                            HasSubstr("network.model: this has no effect"),
                            HasSubstr("network.core_delay: this has no effect"),
                            HasSubstr("network.indoor_share: this has no effect")));
}

TEST_F(UnusedRadio, TheCellsMatterOnlyWhileUsersAreSpreadOverThem)
{
    Rows area{"network.cells=3", "network.site_distance=200m", "network.user_height=2m"};
    EXPECT_THAT(WarningsOf(OFF_NETWORK, area), IsEmpty());
    area.emplace_back("users.crew.position=['0m', '0m']");
    EXPECT_THAT(WarningsOf(OFF_NETWORK, area),
                ElementsAre(HasSubstr("network.cells"), HasSubstr("network.site_distance")));
}

TEST_F(UnusedRadio, TheSidelinkIsUnusedWithoutOffNetworkUsers)
{
    EXPECT_THAT(WarningsOf(CREW, {"sidelink.tx_power=31dBm", "sidelink.period=80ms"}),
                ElementsAre(HasSubstr("sidelink.period: this has no effect, since no user is off"),
                            HasSubstr("on-network users have network.user_tx_power")));
}

TEST_F(UnusedRadio, NeitherIsUnusedWithUsersOfBothKinds)
{
    EXPECT_THAT(WarningsOf(std::string(OFF_NETWORK) + "[users.chief]",
                           {"sidelink.tx_power=31dBm", "network.user_tx_power=31dBm"}),
                IsEmpty());
}

TEST_F(UnusedRadio, TheDefaultsOfACompleteScenarioDrawNoWarning)
{
    for (const char* toml : {CREW, OFF_NETWORK})
    {
        Read(toml);
        EXPECT_THAT(WarningsOf(Complete()), IsEmpty());
    }
}

} // namespace
} // namespace ns3::mcptt
