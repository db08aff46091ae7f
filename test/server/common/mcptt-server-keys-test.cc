// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-scenario-test.h"

#include "ns3/uinteger.h"

namespace ns3::mcptt
{
namespace
{

using ::testing::HasSubstr;
using ServerKeys = ScenarioFixture;

TEST_F(ServerKeys, ApplyToBothFunctionsOfTheirSystemOnly)
{
    const McpttHelper& mcptt =
        Read(std::string(CREW) + "[systems.county]\nsip_time = '2ms'\nworkers = 4\n"
                                 "queue_limit = 70\nretry_after = '9s'\n",
             {"simulation.duration=2500ms"});
    for (const Ptr<ServerFunction>& function :
         {Ptr<ServerFunction>(mcptt.GetParticipatingFunction("county")),
          Ptr<ServerFunction>(mcptt.GetControllingFunction("county"))})
    {
        TimeValue time;
        UintegerValue number;
        function->GetAttribute("SipTime", time);
        EXPECT_EQ(time.Get(), MilliSeconds(2));
        function->GetAttribute("RetryAfter", time);
        EXPECT_EQ(time.Get(), Seconds(9));
        function->GetAttribute("Workers", number);
        EXPECT_EQ(number.Get(), 4U);
        function->GetAttribute("QueueLimit", number);
        EXPECT_EQ(number.Get(), 70U);
    }
    Simulate();
    EXPECT_EQ(Select("entity,count(*),max(time_s)", "server_load GROUP BY entity"),
              (Rows{"'cf:county',3,2.5", "'ncf:county',3,2.5", "'pf:county',3,2.5"}));
}

TEST_F(ServerKeys, ValuesOutOfRangeAreRefused)
{
    for (const std::string key : {"sip_time=-1ms", "workers=0", "queue_limit=-1", "retry_after=2h"})
    {
        EXPECT_THAT(ErrorOf(CREW, {"systems.main." + key}),
                    HasSubstr("systems.main." + key.substr(0, key.find('='))));
    }
}

} // namespace
} // namespace ns3::mcptt
