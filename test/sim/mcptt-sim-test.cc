// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-simulator-fixture.h"

#include <csignal>
#include <sys/resource.h>
#include <thread>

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

/// Every source of randomness has a part in it.
constexpr const char* SCENARIO = R"(
simulation.duration = "20s"
network = {model = "ideal", loss = 0.05}
actions = [{at = "3s", user = "crew-1", do = "ptt", group = "ops"}]
[users.crew]
count = 3
[users.chief]
answer = "manual"
answer_delay = "ns3::UniformRandomVariable[Min=1|Max=2]"
[groups.ops]
members = ["crew", "chief"]
activity = 0.6
contention = 0.5
)";

/// Its folder holds the scenario s.toml.
class CommandLineUse : public SimulatorFixture
{
  protected:
    CommandLineUse()
    {
        Write("s.toml", SCENARIO);
    }

    /// Sends a signal to a run of a month as soon as it shows progress.
    int Signal(int signal) const
    {
        const pid_t child = Start({"run", "s.toml", "--set", "simulation.duration=720h"});
        while (Err().find('%') == std::string::npos)
        {
            if (waitpid(child, nullptr, WNOHANG) != 0)
            {
                throw std::runtime_error("the run ended by itself: " + Err());
            }
            std::this_thread::sleep_for(std::chrono::milliseconds(10));
        }
        kill(child, signal);
        return Wait(child);
    }

    /// All that the views hold of one run, without its run_id.
    Rows RowsOf(int run) const
    {
        const sql::Database database(m_path, sql::Database::READ);
        Rows rows;
        for (const std::string view : {"calls",
                                       "participants",
                                       "messages",
                                       "transitions",
                                       "timer_events",
                                       "floor_requests",
                                       "receptions",
                                       "kpi_summary"})
        {
            sql::Statement query(database, "SELECT * FROM " + view + " WHERE run_id = ?");
            const size_t before = rows.size();
            for (query.With({run}); query.Next();)
            {
                std::string& row = rows.emplace_back(view);
                for (int column = 1; column < query.GetColumnCount(); ++column)
                {
                    row += "|" + query.Text(column);
                }
            }
            EXPECT_GT(rows.size(), before) << view;
        }
        return rows;
    }
};

TEST_F(CommandLineUse, ARunPrintsItsKpisAndASecondAddsToTheDatabase)
{
    ASSERT_EQ(Sim({"run", "s.toml"}), 0) << Err();
    EXPECT_THAT(Out(), AllOf(StartsWith("Run 1: complete"), HasSubstr("mouth-to-ear")));
    const Rows first = RowsOf(1);
    ASSERT_EQ(Sim({"run", "--set", "simulation.run=2", "s.toml", "--set=users.crew.count=4"}), 0);
    EXPECT_THAT(Out(), StartsWith("Run 2: complete"));
    EXPECT_THAT(Select("run_id, status, run, simulated_s", "runs"),
                ElementsAre("1,'complete',1,20.0", "2,'complete',2,20.0"));
    EXPECT_THAT(Select("run_id, key, value", "run_parameters ORDER BY key"),
                ElementsAre("2,'simulation.run','2'", "2,'users.crew.count','4'"));
    EXPECT_EQ(RowsOf(1), first);
}

TEST_F(CommandLineUse, OneSeedGivesTheSameRowsAndAnotherDoesNot)
{
    Sim({"run", "s.toml"});
    Sim({"run", "s.toml", "--quiet", "--pcap", "run.pcap"});
    Sim({"run", "s.toml", "--set", "simulation.seed=2"});
    EXPECT_EQ(RowsOf(1), RowsOf(2));
    EXPECT_NE(RowsOf(1), RowsOf(3));
    EXPECT_THAT(ReadFile(m_folder + "/run.pcap"), HasSubstr("INVITE sip:"));
}

TEST_F(CommandLineUse, TheStoredScenarioRepeatsTheRunAndIsWhatCheckPrints)
{
    Sim({"run", "s.toml", "--set", "simulation.seed=5", "--set", "users.crew.count=4"});
    std::string stored;
    {
        const sql::Database database(m_path, sql::Database::READ);
        sql::Statement query(database, "SELECT scenario FROM runs");
        ASSERT_TRUE(query.Next());
        stored = query.Text(0);
    }
    Write("stored.toml", stored);
    ASSERT_EQ(Sim({"run", "stored.toml"}), 0) << Err();
    EXPECT_EQ(RowsOf(1), RowsOf(2));
    EXPECT_EQ(Sim({"check", "s.toml", "--set", "simulation.seed=5", "--set", "users.crew.count=4"}),
              0);
    EXPECT_EQ(Out(), stored);
}

TEST_F(CommandLineUse, ASignalLeavesEarlierRunsWholeAndThisOneUnfinished)
{
    Sim({"run", "s.toml"});
    const Rows first = RowsOf(1);
    EXPECT_EQ(Signal(SIGINT), 130);
    EXPECT_THAT(Out(), AllOf(StartsWith("Run 2: interrupted"), HasSubstr("mouth-to-ear")));
    EXPECT_EQ(Signal(SIGTERM), 130);
    EXPECT_EQ(Signal(SIGKILL), KILLED);
    EXPECT_EQ(Sim({"summary", "results.db", "--run", "4"}), 0);
    EXPECT_THAT(Out(), HasSubstr("unfinished"));
    EXPECT_EQ(Sim({"run", "s.toml"}), 0);
    EXPECT_THAT(
        Select("status", "runs"),
        ElementsAre("'complete'", "'interrupted'", "'interrupted'", "'running'", "'complete'"));
    EXPECT_THAT(Select("integrity_check", "pragma_integrity_check"), ElementsAre("'ok'"));
    EXPECT_EQ(RowsOf(1), first);
}

TEST_F(CommandLineUse, AUserWhoIsNotAttachedFailsTheRun)
{
    Write("lte.toml", "simulation.warm_up = '5ms'\n[users.chief]");
    EXPECT_EQ(Sim({"run", "lte.toml"}), 1);
    EXPECT_THAT(Err(), HasSubstr("chief"));
    EXPECT_THAT(Out(), IsEmpty());
    EXPECT_THAT(Select("status", "runs"), ElementsAre("'failed'"));
}

TEST_F(CommandLineUse, AForeignFileIsRefusedAndUntouched)
{
    sql::Database(m_folder + "/other.db", sql::Database::CREATE).Execute("CREATE TABLE runs (a)");
    for (const std::string name : {"s.toml", "other.db"})
    {
        const std::string before = ReadFile(m_folder + "/" + name);
        for (const Rows& words : {Rows{"run", "s.toml", "--db", name},
                                  Rows{"run", "s.toml", "--pcap", name},
                                  Rows{"summary", name},
                                  Rows{"ladder", name, "--call", "1"}})
        {
            EXPECT_EQ(Sim(words), 2);
            EXPECT_THAT(Err(), HasSubstr(name));
        }
        EXPECT_EQ(ReadFile(m_folder + "/" + name), before);
    }
    EXPECT_EQ(Files().size(), 4U); // With out and err
}

TEST_F(CommandLineUse, BadInputEndsWithStatus2AndWritesNothing)
{
    Write("typo.toml", "[network]\ndelai = '1ms'\n");
    const std::vector<std::pair<Rows, const char*>> cases{
        {{}, "Usage:"},
        {{"rnu", "s.toml"}, "did you mean \"run\""},
        {{"run"}, "takes one SCENARIO"},
        {{"run", "s.toml", "seed=1"}, "takes one SCENARIO"},
        {{"run", "none.toml"}, "none.toml: No such file"},
        {{"run", "typo.toml"},
         "typo.toml:2: network.delai: unknown key \"delai\"; did you mean \"delay\""},
        {{"run", "s.toml", "--pacp=x"}, "did you mean \"--pcap\""},
        {{"run", "s.toml", "--db"}, "--db"},
        {{"run", "s.toml", "--db", "--json"}, "--db"},
        {{"run", "s.toml", "--db", "a", "--db", "b"}, "only once"},
        {{"run", "s.toml", "--db", "none/a.db"}, "none/a.db"},
        {{"run", "s.toml", "--pcap", "./results.db"}, "cannot both be"},
        {{"run", "s.toml", "--set", "network.loss=2"}, "--set network.loss: 2 is out of range"},
        {{"check", "s.toml", "--set", "groups.ops.document.on-network-recvonly=[crew,chief]"},
         "may only listen"},
        {{"summary", "results.db"}, "results.db"},
        {{"ladder", "results.db"}, "needs --call"},
        {{"ladder", "results.db", "--call", "1x"}, "whole number"},
    };
    for (const auto& [words, message] : cases)
    {
        EXPECT_EQ(Sim(words), 2) << message;
        EXPECT_THAT(Err(), HasSubstr(message));
        EXPECT_THAT(Out(), IsEmpty());
    }
    EXPECT_EQ(Files().size(), 4U);
}

TEST_F(CommandLineUse, SummaryAndLadderReadWhatARunWrote)
{
    ASSERT_EQ(
        Sim({"run", "s.toml", "--json", "--quiet", "--db", "it's.db", "--set", "network.loss=0"}),
        0);
    EXPECT_THAT(Err(), IsEmpty());
    const std::string json = Out();
    EXPECT_EQ(sql::QueryInteger(sql::Database::Scratch(""),
                                "SELECT json_array_length(?, '$.runs[0].kpis')",
                                {json}),
              6);
    EXPECT_EQ(Sim({"summary", "it's.db", "--json"}), 0);
    EXPECT_EQ(Out(), json);
    EXPECT_EQ(Sim({"ladder", "it's.db", "--call", "1", "--user", "chief"}), 0) << Err();
    EXPECT_THAT(Out(), AllOf(HasSubstr("chief"), HasSubstr("200 INVITE")));
    EXPECT_EQ(Sim({"ladder", "it's.db", "--call", "999"}), 2);
}

TEST_F(CommandLineUse, OutputThatCannotBeWrittenIsAFailure)
{
    EXPECT_EQ(Wait(Start({"check", "s.toml"}, "/dev/full")), 1);
}

TEST_F(CommandLineUse, MemoryThatRunsOutIsAFailureWithAMessage)
{
    const auto limitMemory = [] {
        const rlimit limit{200'000'000, 200'000'000};
        setrlimit(RLIMIT_DATA, &limit);
    };
    if (Wait(Start({"--version"}, "out", limitMemory)) != 0)
    {
        GTEST_SKIP() << "a program with a sanitizer cannot start within the limit";
    }
    EXPECT_EQ(Wait(Start({"check", "/dev/zero"}, "out", limitMemory)), 1);
    EXPECT_EQ(Err(), "error: out of memory\n");
}

TEST_F(CommandLineUse, HelpAndVersionGoToStandardOutput)
{
    EXPECT_EQ(Sim({"--help"}), 0);
    EXPECT_THAT(Out(), HasSubstr("ladder DB"));
    EXPECT_EQ(Sim({"run", "-h"}), 0);
    EXPECT_THAT(Out(), HasSubstr("--pcap FILE"));
    EXPECT_EQ(Sim({"--version"}), 0);
    EXPECT_THAT(Out(), HasSubstr(MCPTT_VERSION));
}

TEST_F(CommandLineUse, TheExampleScenarioIsValidAndDrawsNoWarning)
{
    EXPECT_EQ(Sim({"check", MCPTT_SOURCE_DIR "/examples/scenarios/incident.toml"}), 0);
    EXPECT_THAT(Out(), Not(IsEmpty()));
    EXPECT_THAT(Err(), IsEmpty());
}

} // namespace
} // namespace ns3::mcptt
