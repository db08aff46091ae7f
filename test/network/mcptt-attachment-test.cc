// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-simulation-test.h"

#include "ns3/mcptt-attachment.h"
#include "ns3/mcptt-direct-network.h"

#include <gmock/gmock.h>

namespace ns3::mcptt
{
namespace
{

using ::testing::ElementsAre;
using ::testing::IsEmpty;

using AttachmentTest = SimulationTest;

TEST_F(AttachmentTest, TellsEachObserverOfEachChangeUntilItsWatchEnds)
{
    const Ptr<Transport> transport = CreateObject<DirectNetwork>()->CreateTransport();
    Attachment attachment(Attachment::Kind::ACCESS, transport, Create<Resolver>());
    std::vector<std::string> told;
    const auto watch = [&](const std::string& name) {
        return attachment.WatchLink(
            [&told, name](bool up) { told.push_back(name + (up ? " up" : " down")); });
    };
    Attachment::Watch first = watch("first");
    const Attachment::Watch second = watch("second");

    transport->BeginLinkFault("outage");
    transport->BeginLinkFault("no coverage");
    transport->EndLinkFault("outage");
    EXPECT_FALSE(attachment.IsUp());
    first.reset();
    transport->EndLinkFault("no coverage");
    EXPECT_TRUE(attachment.IsUp());
    EXPECT_THAT(told, ElementsAre("first down", "second down", "second up"));
    EXPECT_FALSE(attachment.SupportsMbms());
}

TEST(ResolverTest, GivesEndpointsInTheOrderOfTheirEntry)
{
    Resolver resolver;
    resolver.Add("sip:cf", {9, SIP_PORT});
    resolver.Add("sip:cf", {3, SIP_PORT});
    EXPECT_THAT(resolver.Resolve("sip:cf"),
                ElementsAre(Endpoint{9, SIP_PORT}, Endpoint{3, SIP_PORT}));
    EXPECT_EQ(resolver.First("sip:cf").address, 9U);
    EXPECT_TRUE(resolver.IsAt("sip:cf", 3));
    EXPECT_FALSE(resolver.IsAt("sip:cf", 4));
    EXPECT_FALSE(resolver.Knows("sip:pf"));
    EXPECT_THAT(resolver.Resolve("sip:pf"), IsEmpty());
}

} // namespace
} // namespace ns3::mcptt
