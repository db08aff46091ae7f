// SPDX-License-Identifier: GPL-2.0-only

// A script's own metrics, and the record of its command line and attributes.

#include "mcptt-simulator-fixture.h"

#include "ns3/mcptt-attribute-changes.h"
#include "ns3/mcptt-deployment-helper.h"
#include "ns3/mcptt-results-file.h"
#include "ns3/mcptt-results-merge.h"

#include "ns3/command-line.h"
#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/string.h"

#include <cmath>

namespace ns3::mcptt
{
namespace
{

using namespace testing;

class Metrics : public SimulatorFixture
{
  protected:
    struct Metric
    {
        std::string name;
        double value;
        std::string unit = "";
    };

    /// Adds a run to the point "k=1" of a sweep, by way of a database of its own.
    void AddReplication(const std::vector<Metric>& metrics, RunStatus status = RunStatus::COMPLETE)
    {
        const std::string part = m_folder + "/part-" + std::to_string(++m_replications) + ".db";
        ResultsHelper results(part);
        for (const auto& [name, value, unit] : metrics)
        {
            results.AddMetric(name, value, unit);
        }
        results.Finish(status);
        OpenResultsForWriting(part).Execute(
            "INSERT INTO sweep_runs VALUES (1, 's', 'k=1', " + std::to_string(m_replications) +
            ", NULL, NULL); INSERT INTO stored_sweep_values VALUES (1, 0, 'k', '1', 1, '')");
        MergeResults({part}, m_path);
    }

    double Pooled(const std::string& column) const
    {
        return std::stod(Select(column, "sweep_metrics").at(0));
    }

    int m_replications = 0;
};

TEST_F(Metrics, AreStoredInTheirOrderAndShownAsTextAndJson)
{
    Begin();
    m_results->AddMetric("wait", 12.5, "µs");
    m_results->AddMetric("Jain's \"index\"", -0.25);
    m_results->AddMetric("ratio", NAN, "%");
    FinishAt(1);
    EXPECT_THAT(
        Select("name,value,unit", "metrics"),
        ElementsAre("'wait',12.5,'µs'", "'Jain''s \"index\"',-0.25,''", "'ratio',NULL,'%'"));
    ASSERT_EQ(Sim({"summary", m_path}), 0) << Err();
    EXPECT_THAT(Out(),
                HasSubstr("Metrics:\n  wait: 12.5 µs\n  Jain's \"index\": -0.25\n"
                          "  ratio: no value\n"));
    ASSERT_EQ(Sim({"summary", m_path, "--json"}), 0) << Err();
    EXPECT_THAT(Out(),
                HasSubstr(R"("metrics":[{"name":"wait","value":12.5,"unit":"µs"},)"
                          R"({"name":"Jain's \"index\"","value":-0.25,"unit":""},)"
                          R"({"name":"ratio","value":null,"unit":"%"}])"));
}

TEST_F(Metrics, BadOnesAreRefusedAndLeaveNoRow)
{
    Begin();
    m_results->AddMetric(std::string(100, 'n'), -1e100, std::string(20, 'u'));
    const std::vector<std::pair<Metric, std::string>> cases{
        {{"", 1}, "needs a name"},
        {{"  ", 1}, "needs a name"},
        {{std::string(101, 'n'), 1}, "longer than 100 bytes"},
        {{"a", 1, std::string(21, 'u')}, "longer than 20 bytes"},
        {{"a\nb", 1}, R"("a\x0Ab" has a control character)"},
        {{std::string("a\0b", 3), 1}, R"("a\x00b" has a control character)"},
        {{"a", 1, "\xB5s"}, R"("\xB5s" has a control character or is not UTF-8)"},
        {{"a", INFINITY}, "inf is out of range"},
        {{"a", -1.1e100}, "out of range"},
        {{std::string(100, 'n'), 2}, "already has the metric"}};
    for (const auto& each : cases)
    {
        const Metric& bad = each.first;
        EXPECT_THAT([&] { m_results->AddMetric(bad.name, bad.value, bad.unit); },
                    FailsWith<InputError>(each.second));
    }
    for (int i = 1; i < 1000; ++i)
    {
        m_results->AddMetric(std::to_string(i), i);
    }
    EXPECT_THAT([&] { m_results->AddMetric("a", 1); }, FailsWith<InputError>("at most 1000"));
    FinishAt(1);
    EXPECT_THAT([&] { m_results->AddMetric("a", 1); }, FailsWith<RunError>("has ended"));
    EXPECT_THAT(Select("count(*)", "metrics"), ElementsAre("1000"));
}

TEST_F(Metrics, APointHasTheirMeanWithStudentsInterval)
{
    AddReplication({{"m", 1e9 + 1}});
    EXPECT_THAT(Select("runs,low,high", "sweep_metrics"), ElementsAre("1,NULL,NULL"));
    for (const double value : {2, 3, 4, 5})
    {
        AddReplication({{"m", 1e9 + value}});
    }
    // The variance of 1 to 5 is 2.5, and t(0.975, 4) is 2.776445.
    const double half = 2.776445 * std::sqrt(2.5 / 5);
    EXPECT_NEAR(Pooled("mean - 1e9"), 3, 1e-5);
    EXPECT_NEAR(Pooled("low - 1e9"), 3 - half, 1e-5);
    EXPECT_NEAR(Pooled("high - 1e9"), 3 + half, 1e-5);
    EXPECT_THAT(Select("runs,minimum - 1e9,maximum - 1e9", "sweep_metrics"),
                ElementsAre("5,1.0,5.0"));
}

TEST_F(Metrics, RunsWithoutAValueAreCountedAndNotAveraged)
{
    AddReplication({{"some", 2}, {"never", NAN}, {"delay", 1, "s"}});
    AddReplication({{"some", NAN}, {"delay", 500, "ms"}});
    AddReplication({});
    AddReplication({{"some", 4}});
    AddReplication({{"some", 1000}}, RunStatus::FAILED);
    EXPECT_THAT(Select("name,unit,runs,runs_without_value,mean", "sweep_metrics"),
                ElementsAre("'some','',2,2,3.0",
                            "'never','',0,4,NULL",
                            "'delay','s',1,3,1.0",
                            "'delay','ms',1,3,500.0"));
    OpenResultsForWriting(m_path).Execute("DELETE FROM runs WHERE run_id = 4");
    EXPECT_THAT(Select("name", "sweep_metrics"), IsEmpty());
}

TEST_F(Metrics, CanBeMergedWithRunsOfTheReleasedFormats)
{
    std::filesystem::copy_file(MCPTT_SOURCE_DIR "/test/data/format-2.db", m_path);
    AddReplication({{"m", 7}});
    MergeResults({MCPTT_SOURCE_DIR "/test/data/format-1.db"}, m_path);
    EXPECT_THAT(Select("name,value", "metrics JOIN runs USING (run_id) WHERE command_line NOTNULL"),
                ElementsAre("'m',7.0"));
    EXPECT_THAT(Select("count(command_line)", "runs"), ElementsAre("1"));
    EXPECT_THAT(Select("sweep,mean", "sweep_metrics"), ElementsAre("'s',7.0"));
}

class Origin : public SimulatorFixture
{
  protected:
    Origin()
    {
        Config::Reset();
    }

    ~Origin() override
    {
        Config::Reset();
    }

    /// `change` is called when the results already watch the helper.
    Rows Record(const std::function<void(McpttHelper&)>& change)
    {
        McpttHelper mcptt;
        mcptt.AddUsers("crew", 2);
        mcptt.AddGroup("ops", {"crew"});
        mcptt.AddTalkTraffic("ops", 0.3);
        mcptt.Install();
        Begin();
        m_results->Watch(mcptt);
        change(mcptt);
        mcptt.Run(Seconds(2.1));
        m_results->Finish();
        return Select("object,attribute,value,default_value",
                      "run_attributes WHERE attribute NOT LIKE '%::Activity'");
    }
};

TEST_F(Origin, OnlyWhatWasChangedIsListed)
{
    Config::SetDefault("ns3::mcptt::Client::AnswerProbability", StringValue("1.0"));
    EXPECT_THAT(Record([](McpttHelper&) {}), IsEmpty());
    EXPECT_THAT(Select("object,value", "run_attributes"), ElementsAre("'talk:ops','0.3'"));
}

TEST_F(Origin, DefaultsAreListedOnceAndObjectsWhereTheyDifferFromThem)
{
    Config::SetDefault("ns3::mcptt::Client::AnswerProbability", DoubleValue(0.123456789));
    CommandLine().Parse({"script", "--ns3::mcptt::Timers::T4=1234567ms"});
    const Rows rows = Record([](McpttHelper& mcptt) {
        mcptt.GetNetwork()->SetAttribute("Loss", DoubleValue(0.01));
        mcptt.GetClient("crew-2")->SetAttribute("AnswerProbability", DoubleValue(1));
        mcptt.GetClient("crew-1")->SetAttribute("AnswerDelay",
                                                StringValue("ns3::UniformRandomVariable[Max=3]"));
    });
    EXPECT_THAT(
        rows,
        ElementsAre("'default','ns3::mcptt::Client::AnswerProbability','0.123456789','1'",
                    "'default','ns3::mcptt::Timers::T4','1234.567s','30s'",
                    AllOf(StartsWith("'network',"), EndsWith("::Loss','0.01','0'")),
                    "'client:crew-1','ns3::mcptt::Client::AnswerDelay',"
                    "'ns3::UniformRandomVariable[Max=3]','ns3::ConstantRandomVariable[Constant=2]'",
                    "'client:crew-2','ns3::mcptt::Client::AnswerProbability','1','0.123456789'"));
}

TEST_F(Origin, ARandomTimeOfAScenarioIsListedWithItsDistribution)
{
    Write("s.toml", R"toml(
simulation.duration = "3s"
network.model = "ideal"
users.a = {answer_delay = "ns3::UniformRandomVariable[Min=2|Max=3]"}
)toml");
    ASSERT_EQ(Sim({"run", "s.toml"}), 0) << Err();
    EXPECT_THAT(
        Select("value", "run_attributes WHERE object = 'client:a'"),
        ElementsAre("'ns3::mcptt::ClampedVariable[Of=ns3::UniformRandomVariable[Min=2|Max=3]]'"));
}

TEST_F(Origin, ReadingAttributesTakesNoRandomStream)
{
    const auto client = CreateObject<Client>();
    const uint64_t before = RngSeedManager::GetNextStreamIndex();
    EXPECT_THAT(AttributeChanges().Find(*client), IsEmpty());
    EXPECT_EQ(RngSeedManager::GetNextStreamIndex(), before + 1);
}

TEST_F(Origin, TheCommandLineIsQuotedForAShellAndCutOffIfLong)
{
    Write("it's \xFF.toml",
          "simulation.duration = \"3s\"\nnetwork.model = \"ideal\"\nusers.a = {}");
    ASSERT_EQ(Sim({"run", "it's \xFF.toml", "--set", "network.loss=0"}), 0) << Err();
    ASSERT_EQ(Sim({"run",
                   "it's \xFF.toml",
                   "--set",
                   "network.loss=0." + std::string(50, '0'),
                   "--db",
                   std::string(2000, '/') + m_path,
                   "--pcap",
                   std::string(2100, '/') + m_path + ".pcap"}),
              0)
        << Err();
    const Rows lines = Select("command_line", "runs");
    ASSERT_THAT(lines, SizeIs(2));
    EXPECT_THAT(lines[0], EndsWith(R"( run ''it''\''''s \xFF.toml'' --set network.loss=0')"));
    EXPECT_THAT(lines[1], AllOf(EndsWith("/ ...'"), SizeIs(Lt(4200))));
}

} // namespace
} // namespace ns3::mcptt
