// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-scenario-test.h"

namespace ns3::mcptt
{
namespace
{

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class StartAndStop : public ScenarioFixture
{
  protected:
    McpttHelper& ReadCrew(const std::string& more = "")
    {
        McpttHelper& mcptt = Read("simulation.duration = \"40s\"\n" + (CREW + more));
        mcptt.SetWarningHandler([this](const std::string& text) { m_warnings.push_back(text); });
        return mcptt;
    }

    Rows FirstMessageOf(const std::string& user) const
    {
        return Select("time_s, name",
                      "messages WHERE entity = '" + user +
                          "' AND event = 'tx' ORDER BY seq LIMIT 1");
    }

    Rows m_warnings;
};

TEST_F(StartAndStop, AClientStartsAtItsStartTimeAndIsNotLate)
{
    McpttHelper& mcptt = ReadCrew();
    mcptt.GetClient("crew-1")->SetStartTime(Seconds(10));
    mcptt.GetClient("crew-2")->SetAttribute("StartTime", TimeValue(MilliSeconds(1999)));
    mcptt.GetClient("crew-3")->SetStartTime(Seconds(100));
    Simulate();
    EXPECT_THAT(FirstMessageOf("crew-1"), ElementsAre("10.0,'REGISTER'"));
    EXPECT_THAT(FirstMessageOf("crew-2"), ElementsAre("1.999,'REGISTER'"));
    EXPECT_THAT(FirstMessageOf("crew-3"), IsEmpty());
    EXPECT_THAT(m_warnings, IsEmpty());
}

TEST_F(StartAndStop, ALaterUserWhoNeverRegistersIsStillWarnedOf)
{
    ReadCrew("[[faults]]\ndo = \"outage\"\nentity = \"crew-1\"\n")
        .GetClient("crew-1")
        ->SetStartTime(Seconds(10));
    Simulate();
    EXPECT_THAT(m_warnings, ElementsAre(HasSubstr("1 of 3 users were never registered")));
}

TEST_F(StartAndStop, AClientThatStopsBeforeItStartsStaysOff)
{
    ReadCrew().GetClient("crew-1")->SetStopTime(NanoSeconds(1));
    Simulate();
    EXPECT_THAT(FirstMessageOf("crew-1"), IsEmpty());
    EXPECT_THAT(m_warnings, IsEmpty());
}

TEST_F(StartAndStop, GeneratedTrafficLeavesOutAUserWhoIsOff)
{
    const Ptr<Client> client = ReadCrew(R"(activity = 0.5
spurt_length = "200ms"
[calls.c]
callers = ["crew"]
to = ["crew-2", "crew-3"]
rate = "1/s"
holding_time = "100ms"
[emergencies.e]
users = ["crew"]
rate = "1/s"
duration = "100ms"
talk = false
)")
                                   .GetClient("crew-1");
    client->SetStartTime(Seconds(15));
    client->SetStopTime(Seconds(30));
    Simulate();
    EXPECT_THAT(Select("min(time_s) >= 15, max(time_s) <= 30",
                       "(SELECT time_s FROM floor_requests WHERE user = 'crew-1' "
                       "UNION SELECT requested_s FROM calls WHERE caller = 'crew-1')"),
                ElementsAre("1,1"));
}

} // namespace
} // namespace ns3::mcptt
