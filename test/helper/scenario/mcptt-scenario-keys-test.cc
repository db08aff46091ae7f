// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-scenario-test.h"

#include "ns3/double.h"
#include "ns3/mobility-model.h"
#include "ns3/pointer.h"
#include "ns3/uinteger.h"

namespace ns3::mcptt
{
namespace
{

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

using ScenarioKeys = ScenarioFixture;

template <typename Value>
auto
AttributeOf(const Ptr<Object>& object, const char* name)
{
    Value value;
    object->GetAttribute(name, value);
    return value.Get();
}

Ptr<RandomVariableStream>
AnswerDelayOf(const McpttHelper& mcptt, const char* user)
{
    PointerValue value;
    mcptt.GetClient(user)->GetAttribute("AnswerDelay", value);
    return value.Get<RandomVariableStream>();
}

/// Every table, with keys that are not at their defaults.
constexpr const char* RICH = R"(
[simulation]
duration = "1.5 min"
warm_up = "3s"
seed = 7
run = 9
[network]
model = "ideal"
delay = "0.25ms"
loss = 0.125
core_delay = "0ms"
[systems.county]
[service]
pre-emptive-floor-priority = 9
[media]
frame_bytes = 60
[timers]
SipT1 = "250ms"
C101 = 7
[results]
detail = "media"
[kpi.access]
limit = "200ms"
required_share = 1
[security]
uri = "kms.county.example"
key_period = "1h"
key_offset = "1min"
encryption_time = "1ms"
decryption_time = "2ms"
[aliases.duty]
home = "county"
max-simultaneous-activations = 2
[calls.help]
type = "first-to-answer"
callers = "zoe"
to = "crew"
ring = 2
rate = "90/h"
[emergencies.fall]
users = "crew"
groups = "ops"
[users.zoe]
home = "county"
security = true
privacy = true
answer_probability = 0.5
forward = { when = "immediate", to_alias = "duty" }
position = ["1km", "-20m", "3m"]
floor_priority = 200
profile = { MaxAffiliationsN2 = 4, ImplicitAffiliations = ["ops"] }
[users."Ünit \"7\"; x.y"]
[users.crew]
count = 4
answer_delay = "ns3::UniformRandomVariable[Min=5|Max=6]"
aliases = ["duty"]
forward = { when = "no-answer", to = "zoe" }
profile = { PrivateCallList = ["zoe", "crew"], ListOfAllowedFAsToCall = ["duty"] }
[groups.ops]
members = ["zoe", "crew"]
home = "county"
split = 2
queueing = true
activity = 0.25
[groups.ops.document]
on-network-required = ["crew-1", "crew-4"]
on-network-hang-timer = "7s"
[[actions]]
user = "crew"
do = "hang-up"
[[actions]]
user = "zoe"
do = "private-call"
to = "crew-1"
[[actions]]
user = "crew"
do = "activate-alias"
alias = "duty"
[[faults]]
do = "outage"
entity = "pf:county"
)";

TEST_F(ScenarioKeys, AnEmptyFileHasTheDefaultsOfTheInterface)
{
    McpttHelper& mcptt = Read("[users.chief]");
    EXPECT_EQ(mcptt.GetNetwork()->GetInstanceTypeId().GetName(), "ns3::mcptt::LteNetwork");
    for (const char* line : {"duration = \"60s\"",
                             "warm_up = \"2s\"",
                             "seed = 1",
                             "run = 1",
                             "model = \"lte\"",
                             "core_delay = \"1ms\"",
                             "cells = 1",
                             "site_distance = \"1732m\"",
                             "bandwidth = \"10MHz\"",
                             "[systems.main]",
                             "frame_bytes = 33",
                             "detail = \"signalling\"",
                             "answer = \"auto\"",
                             "answer_delay = \"2s\"",
                             "floor_priority = 1"})
    {
        EXPECT_THAT(Complete(), HasSubstr(std::string("\n") + line + "\n"));
    }
    EXPECT_THAT(m_scenario->GetWarnings(), IsEmpty());
}

TEST_F(ScenarioKeys, GlobalTablesReachTheirObjects)
{
    McpttHelper& mcptt = Read(RICH);
    EXPECT_EQ(m_scenario->GetDuration(), Seconds(90));
    EXPECT_EQ(mcptt.GetWarmUp(), Seconds(3));
    EXPECT_EQ(RngSeedManager::GetSeed(), 7U);
    EXPECT_EQ(RngSeedManager::GetRun(), 9U);
    EXPECT_EQ(AttributeOf<TimeValue>(mcptt.GetNetwork(), "Delay"), MicroSeconds(250));
    EXPECT_EQ(AttributeOf<DoubleValue>(mcptt.GetNetwork(), "Loss"), 0.125);
    EXPECT_EQ(mcptt.GetCoreDelay(), Seconds(0));
    EXPECT_EQ(mcptt.GetServiceConfiguration().preemptivePriority, 9U);
    EXPECT_EQ(mcptt.GetMediaSettings()->GetFrameBytes(), 60U);
    EXPECT_EQ(mcptt.GetTimers()->Get(TimerId::SipT1), MilliSeconds(250));
    EXPECT_EQ(mcptt.GetTimers()->Get(CounterId::C101), 7U);
    const ResultsOptions& results = m_scenario->GetResultsOptions();
    EXPECT_EQ(results.detail, ResultsDetail::MEDIA);
    EXPECT_EQ(results.targets[Kpi::ACCESS].limit, MilliSeconds(200));
    EXPECT_EQ(results.targets[Kpi::ACCESS].share, 1);
}

TEST_F(ScenarioKeys, UserTablesReachEachOfTheirUsers)
{
    McpttHelper& mcptt = Read(RICH);
    const UserProfile& zoe = mcptt.GetProfile("zoe");
    EXPECT_EQ(zoe.home, "county");
    EXPECT_EQ(zoe.floorPriority, 200);
    EXPECT_EQ(zoe.maxAffiliations, 4U);
    EXPECT_THAT(zoe.implicitAffiliations, ElementsAre("ops-1"));
    EXPECT_EQ(mcptt.GetProfile("crew-4").home, "main");
    EXPECT_NE(AnswerDelayOf(mcptt, "crew-1"), AnswerDelayOf(mcptt, "crew-4"));
    EXPECT_NEAR(AnswerDelayOf(mcptt, "crew-4")->GetValue(), 5.5, 0.5);
    mcptt.Install();
    EXPECT_EQ(mcptt.GetClient("zoe")->GetNode()->GetObject<MobilityModel>()->GetPosition(),
              Vector(1000, -20, 4.5));
}

TEST_F(ScenarioKeys, KeysOfPrivateCallsReachTheirObjects)
{
    McpttHelper& mcptt = Read(RICH);
    const UserProfile& zoe = mcptt.GetProfile("zoe");
    EXPECT_TRUE(zoe.security && zoe.privacy && zoe.forwarding.toAlias);
    EXPECT_EQ(zoe.forwarding.when, Forwarding::IMMEDIATE);
    EXPECT_EQ(zoe.forwarding.to, "duty");
    EXPECT_EQ(AttributeOf<DoubleValue>(mcptt.GetClient("zoe"), "AnswerProbability"), 0.5);
    const UserProfile& last = mcptt.GetProfile("crew-4");
    EXPECT_FALSE(last.security || last.privacy || last.forwarding.toAlias);
    EXPECT_EQ(last.forwarding.when, Forwarding::NO_ANSWER);
    EXPECT_EQ(last.privateCallList.size(), 5U);
    EXPECT_THAT(last.aliasesToCall, ElementsAre("duty"));
    const AliasDocument& duty = mcptt.GetAlias("duty");
    EXPECT_EQ(duty.users.size(), 4U);
    EXPECT_EQ(duty.home, "county");
    EXPECT_EQ(duty.maxActivations, 2U);
    EXPECT_EQ(AttributeOf<TimeValue>(mcptt.GetKeyManagementServer(), "KeyOffset"), Minutes(1));
    EXPECT_EQ(mcptt.GetKeyManagementServer()->GetDecryptionTime(), MilliSeconds(2));
    EXPECT_DOUBLE_EQ(AttributeOf<DoubleValue>(mcptt.GetCallTraffic().at(0), "Rate"), 0.025);
}

TEST_F(ScenarioKeys, ASplitGroupDealsMembersAndListsInOrder)
{
    McpttHelper& mcptt = Read(RICH);
    EXPECT_THAT(mcptt.GetGroupNames("ops"), ElementsAre("ops-1", "ops-2", "ops-3"));
    EXPECT_THAT(mcptt.GetGroup("ops-1").members, ElementsAre("zoe", "crew-1"));
    EXPECT_THAT(mcptt.GetGroup("ops-1").required, ElementsAre("crew-1"));
    EXPECT_THAT(mcptt.GetGroup("ops-2").required, IsEmpty());
    const GroupDocument& last = mcptt.GetGroup("ops-3");
    EXPECT_THAT(last.members, ElementsAre("crew-4"));
    EXPECT_THAT(last.required, ElementsAre("crew-4"));
    EXPECT_EQ(last.home, "county");
    EXPECT_TRUE(last.queueing);
    EXPECT_EQ(last.hangTime, Seconds(7));
}

TEST_F(ScenarioKeys, TheCompleteScenarioReadsAsItself)
{
    Read(RICH, {"users.zoe.answer=manual", "actions.0.at=4s"});
    const std::string complete = Complete();
    EXPECT_LT(complete.find("[users.zoe]"), complete.find("[users.crew]"));
    EXPECT_THAT(complete, HasSubstr("answer = \"manual\""));
    EXPECT_NO_THROW(Read(complete).GetClient("Ünit \"7\"; x.y"));
    EXPECT_EQ(Complete(), complete);
}

TEST_F(ScenarioKeys, PoliciesAndMarksAreKeys)
{
    const std::string fair = "ns3::mcptt::FairFloor[LongTalk=3s]";
    Read(CREW, {"systems.main.floor_policy=" + fair, "marking.voice_dscp=34"});
    const McpttHelper& mcptt = Read(Complete());
    EXPECT_EQ(AttributeOf<UintegerValue>(mcptt.GetMarking(), "VoiceDscp"), 34U);
    EXPECT_EQ(AttributeOf<ObjectFactoryValue>(mcptt.GetControllingFunction(), "FloorPolicy")
                  .GetTypeId()
                  .GetName(),
              "ns3::mcptt::FairFloor");
    for (const char* key :
         {"\nringing = ", "\nmbms_policy = ", "\nplayout = ", "\nresource_selection = "})
    {
        EXPECT_THAT(Complete(), HasSubstr(key));
    }
    EXPECT_THAT(ErrorOf(CREW, {"marking.voice_dscp=64"}), HasSubstr("from 0 to 63"));
}

TEST_F(ScenarioKeys, TheManualNamesEveryKey)
{
    const std::string manual = ReadFile(MCPTT_SOURCE_DIR "/doc/source/scenario-keys.rst");
    for (const char* toml : {RICH, "network.model = 'lte'"})
    {
        Read(toml);
        std::istringstream lines(Complete());
        for (std::string line; std::getline(lines, line);)
        {
            const std::string key = line.substr(0, line.find(" = "));
            EXPECT_TRUE(key == line || manual.find("``" + key + "``") != std::string::npos ||
                        manual.find("." + key + "``") != std::string::npos)
                << key;
        }
    }
}

TEST_F(ScenarioKeys, AByteOrderMarkAndWindowsLineEndsAreAccepted)
{
    Read("\xEF\xBB\xBF[simulation]\r\nduration = \"40 ms\"\r\n");
    EXPECT_EQ(m_scenario->GetDuration(), MilliSeconds(40));
    EXPECT_THAT(ErrorOf("\xEF\xBB\xBF[simulation]\r\n\r\nsed = 1\r\n"), HasSubstr("s.toml:3:"));
}

TEST_F(ScenarioKeys, UnitsTakeAnyCaseAndASpace)
{
    const McpttHelper& mcptt = Read("network = {bandwidth = '5 mhz', site_distance = ' 1.5KM'}");
    EXPECT_EQ(AttributeOf<DoubleValue>(mcptt.GetNetwork(), "Bandwidth"), 5e6);
    EXPECT_EQ(AttributeOf<DoubleValue>(mcptt.GetNetwork(), "SiteDistance"), 1500);
}

TEST_F(ScenarioKeys, OverridesNeedNoQuotesAndTheLastWins)
{
    McpttHelper& mcptt = Read(CREW,
                              {"users.crew.count=9",
                               "users.crew.count = 5",
                               "network.delay=40 ms",
                               "users.1e3={}",
                               "users.\"a.b\".answer=never",
                               "groups.ops.members=[crew-5, 1e3, a.b]"});
    EXPECT_EQ(mcptt.GetUserNames("crew").size(), 5U);
    EXPECT_EQ(AttributeOf<TimeValue>(mcptt.GetNetwork(), "Delay"), MilliSeconds(40));
    EXPECT_THAT(mcptt.GetGroup("ops").members, ElementsAre("crew-5", "1e3", "a.b"));
    EXPECT_EQ(m_scenario->GetResultsOptions().parameters.at(2),
              (std::pair<std::string, std::string>("network.delay", "40 ms")));
}

TEST_F(ScenarioKeys, AnOverrideReplacesAValueThatWouldBeRefused)
{
    EXPECT_EQ(ErrorOf("network.model = 'other'", {"network.model=ideal"}), "accepted");
}

TEST_F(ScenarioKeys, OverridesCanAddAnAction)
{
    Read(CREW, {"actions.0.user=crew-1", "actions.0.do=hang-up"});
    EXPECT_THAT(Complete(),
                HasSubstr("[[actions]]\nat = \"2s\"\nuser = \"crew-1\"\ndo = \"hang-up\""));
}

TEST_F(ScenarioKeys, WhatCanHaveNoEffectDrawsAWarning)
{
    Read(std::string(CREW) + R"([[actions]]
at = "1s"
user = "crew"
do = "hang-up"
[[actions]]
at = "60s"
user = "crew"
do = "hang-up")",
         {"network.bandwidth=5MHz", "users.crw.count=5"});
    EXPECT_THAT(m_scenario->GetWarnings(),
                ElementsAre("s.toml:1: network: the model \"ideal\" does not use \"bandwidth\"",
                            HasSubstr("--set users.crw: this makes a new table"),
                            HasSubstr("s.toml:7: actions.0.at: this is during the warm-up"),
                            HasSubstr("s.toml:11: actions.1.at: the run has ended")));
    Read(CREW, {"systems.main.workers=2", "systems.mian.workers=2"});
    EXPECT_THAT(m_scenario->GetWarnings(),
                ElementsAre(HasSubstr("--set systems.mian: this makes a new table")));
    Read("simulation.duration = '1s'");
    EXPECT_THAT(m_scenario->GetWarnings(),
                ElementsAre(HasSubstr("includes the warm-up"), HasSubstr("no users")));
}

TEST_F(ScenarioKeys, ADrawIsNeverANegativeDelay)
{
    const auto delay =
        AnswerDelayOf(Read(CREW, {"users.crew.answer_delay=ns3::NormalRandomVariable[Mean=0]"}),
                      "crew-1");
    for (int i = 0; i < 100; ++i)
    {
        EXPECT_GE(delay->GetValue(), 0);
    }
}

} // namespace
} // namespace ns3::mcptt
