// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-scenario-test.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-ideal-sidelink.h"
#include "ns3/mcptt-lte-sidelink.h"
#include "ns3/mcptt-sidelink-channel.h"

#include "ns3/double.h"
#include "ns3/pointer.h"
#include "ns3/propagation-loss-model.h"

#include <gmock/gmock.h>

namespace ns3::mcptt
{
namespace
{

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::ThrowsMessage;

using SidelinkKeys = ScenarioFixture;

TEST_F(SidelinkKeys, ReachTheChannel)
{
    const auto sidelink = DynamicCast<LteSidelink>(Read(CREW,
                                                        {"sidelink.period=80ms",
                                                         "sidelink.mcs=4",
                                                         "sidelink.propagation=free-space",
                                                         "sidelink.frequency=400MHz"})
                                                       .GetSidelink());
    const SidelinkPool pool = sidelink->GetChannel()->MakePool();
    EXPECT_EQ(pool.GetSettings().period, 80U);
    EXPECT_EQ(pool.GetTransportBlockBytes(), 408U / 8);
    PointerValue loss;
    sidelink->GetChannel()->GetAttribute("PathLoss", loss);
    EXPECT_EQ(loss.Get<FriisPropagationLossModel>()->GetFrequency(), 400e6);
}

TEST_F(SidelinkKeys, OfTheOtherModelDrawAWarning)
{
    DoubleValue range;
    Read(CREW,
         {"users.crew.mode=off-network",
          "sidelink.model=ideal",
          "sidelink.range=2km",
          "sidelink.mcs=4"})
        .GetSidelink()
        ->GetAttribute("Range", range);
    EXPECT_EQ(range.Get(), 2000);
    EXPECT_THAT(m_scenario->GetWarnings(), ElementsAre(HasSubstr("does not use \"mcs\"")));
}

TEST_F(SidelinkKeys, ThatDoNotFitTogetherAreRefused)
{
    EXPECT_THAT([&] { Read(CREW, {"sidelink.bandwidth=5MHz"}); },
                ThrowsMessage<InputError>(HasSubstr("the control pool has 1 to 12 blocks")));
    EXPECT_THAT([&] { Read(CREW, {"sidelink.period=50ms"}); },
                ThrowsMessage<InputError>(HasSubstr("40, 80, 160 or 320 ms")));
}

TEST_F(SidelinkKeys, AGrantTooSmallForTheVoiceDrawsAWarning)
{
    Read(CREW, {"users.crew.mode=off-network", "media.frame_bytes=61"});
    EXPECT_THAT(m_scenario->GetWarnings(), IsEmpty());
    // A block of five holds 101 bytes, and a frame needs 47 for its headers.
    Read(CREW, {"users.crew.mode=off-network", "sidelink.grant_blocks=5", "media.frame_bytes=54"});
    EXPECT_THAT(m_scenario->GetWarnings(), IsEmpty());
    Read(CREW, {"users.crew.mode=off-network", "sidelink.grant_blocks=5", "media.frame_bytes=60"});
    EXPECT_THAT(m_scenario->GetWarnings(), ElementsAre(HasSubstr("carries only 47 of")));
}

} // namespace
} // namespace ns3::mcptt
