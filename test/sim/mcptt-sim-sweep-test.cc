// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-simulator-fixture.h"

#include <csignal>
#include <random>
#include <thread>

namespace ns3::mcptt
{
namespace
{

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::IsSupersetOf;
using ::testing::Not;

constexpr const char* SCENARIO = R"(
simulation.duration = "10s"
network = {model = "ideal", loss = 0.05}
users.crew.count = 3
groups.ops = {members = ["crew"], activity = 0.7}
)";

class Sweeps : public SimulatorFixture
{
  protected:
    Sweeps()
    {
        Write("s.toml", SCENARIO);
    }

    static Rows Sweep(const Rows& more = {})
    {
        Rows words{"sweep",
                   "s.toml",
                   "--vary",
                   "users.crew.count=2,3",
                   "--vary",
                   "network.delay=5ms,0.02s",
                   "--runs",
                   "2"};
        words.insert(words.end(), more.begin(), more.end());
        return words;
    }

    void Use(const std::string& database)
    {
        m_path = m_folder + "/" + database;
    }

    /// Every row of every table, without the wall clock's columns.
    Rows Dump(const std::string& database)
    {
        Use(database);
        Rows rows;
        for (const std::string& table : Select("name", "sqlite_master WHERE type = 'table'"))
        {
            std::string columns = table;
            for (const std::string& name :
                 Select("name",
                        "pragma_table_info(" + table +
                            ") WHERE name NOT IN ('wall_s', 'started_utc')"))
            {
                columns += ",[" + name.substr(1, name.size() - 2) + "]";
            }
            const Rows more = Select(columns, table);
            rows.insert(rows.end(), more.begin(), more.end());
        }
        return rows;
    }

    /// The first of a process's children that is simulating, once there is one.
    pid_t AwaitWorker(pid_t parent) const
    {
        const std::string id = std::to_string(parent);
        const std::string children = "/proc/" + id + "/task/" + id + "/children";
        while (waitpid(parent, nullptr, WNOHANG) == 0)
        {
            pid_t child = 0;
            if (Err().find(" runs") != std::string::npos && std::ifstream(children) >> child)
            {
                return child;
            }
            std::this_thread::sleep_for(std::chrono::milliseconds(5));
        }
        throw std::runtime_error("the sweep ended by itself: " + Err());
    }
};

TEST_F(Sweeps, EveryCombinationIsRunWithEachReplicationAndEqualsASingleRun)
{
    ASSERT_EQ(Sim(Sweep({"--json"})), 0) << Err();
    EXPECT_EQ(sql::QueryInteger(sql::Database::Scratch(""),
                                "SELECT json_array_length(?, '$.points')",
                                {Out()}),
              4);
    EXPECT_EQ(Select("run", "runs WHERE status = 'complete'"),
              (Rows{"1", "1", "1", "1", "2", "2", "2", "2"}));
    EXPECT_THAT(Select("value, number, unit, runs", "sweep_points WHERE first_run_id = 4"),
                ElementsAre("'3',3.0,'',2", "'0.02s',20.0,'ms',2"));
    EXPECT_EQ(Files().size(), 4U); // No parts are left

    ASSERT_EQ(Sim({"run", "s.toml", "--set", "network.delay=20ms", "--set", "simulation.run=2"}),
              0);
    const std::string columns = "time_s, entity, event, name, bytes";
    EXPECT_THAT(Select(columns, "messages WHERE run_id = 8"), Not(IsEmpty()));
    EXPECT_EQ(Select(columns, "messages WHERE run_id = 8"),
              Select(columns, "messages WHERE run_id = 9"));
}

TEST_F(Sweeps, KilledAtRandomMomentsAndResumedItGivesTheRowsOfOneLeftAlone)
{
    const auto start = std::chrono::steady_clock::now();
    ASSERT_EQ(Sim(Sweep({"--db", "alone.db", "--jobs", "1"})), 0) << Err();
    const auto whole = std::chrono::steady_clock::now() - start;
    std::random_device random;
    for (const int signal : {SIGKILL, SIGINT, SIGKILL, SIGKILL})
    {
        const pid_t child = Start(Sweep({"--jobs", "3"}));
        std::this_thread::sleep_for(whole * std::uniform_real_distribution(0.05, 0.5)(random));
        kill(child, signal);
        Wait(child);
    }
    ASSERT_EQ(Sim(Sweep()), 0) << Err();
    EXPECT_EQ(Dump("results.db"), Dump("alone.db"));
}

TEST_F(Sweeps, NoRunIsRepeatedUnlessTheScenarioChanges)
{
    ASSERT_EQ(Sim({"sweep", "s.toml", "--vary", "users.crew.count=2", "--runs", "1"}), 0) << Err();
    const Rows first = Select("run_id, wall_s", "runs");
    Write("s.toml", std::string(SCENARIO) + "# A comment\n");
    ASSERT_EQ(Sim({"sweep", "s.toml", "--vary", "users.crew.count=2,3", "--runs", "2"}), 0);
    EXPECT_THAT(Err(), HasSubstr("1 of 4 runs are done already"));
    EXPECT_THAT(Select("run_id, wall_s", "runs"), IsSupersetOf(first));
    EXPECT_EQ(Select("count(*), count(DISTINCT sweep)", "sweep_runs"), Rows{"4,1"});

    Write("s.toml", std::string(SCENARIO) + "media.frame_bytes = 40\n");
    ASSERT_EQ(Sim({"sweep", "s.toml", "--vary", "users.crew.count=2", "--runs", "1"}), 0);
    EXPECT_EQ(Select("count(*), count(DISTINCT sweep)", "sweep_runs"), Rows{"5,2"});
}

TEST_F(Sweeps, ARunThatFailsDoesNotEndItAndIsNotStoredTwice)
{
    Write("s.toml", "simulation = {duration = '1s', warm_up = '5ms'}\n[users.chief]");
    for (int attempt = 0; attempt < 2; ++attempt)
    {
        EXPECT_EQ(Sim({"sweep", "s.toml", "--vary", "network.model=lte,ideal", "--runs", "1"}), 1);
        EXPECT_THAT(Err(), AllOf(HasSubstr("model=lte, replication 1 failed"), HasSubstr("chief")));
        EXPECT_THAT(Select("status", "runs ORDER BY run_id"),
                    ElementsAre("'failed'", "'complete'"));
    }
}

TEST_F(Sweeps, ARunThatCrashesDoesNotEndItAndASecondCommandIsRefused)
{
    const Rows words{"sweep",
                     "s.toml",
                     "--vary",
                     "simulation.duration=720h,5s",
                     "--runs",
                     "1",
                     "--jobs",
                     "1"};
    const pid_t sweep = Start(words);
    const pid_t worker = AwaitWorker(sweep);
    EXPECT_EQ(Sim(words), 1);
    EXPECT_THAT(Err(), HasSubstr("another command"));
    kill(worker, SIGKILL);
    EXPECT_EQ(Wait(sweep), 1);
    EXPECT_THAT(
        Select("status, error", "runs JOIN sweep_runs USING (run_id)"),
        ElementsAre(AllOf(HasSubstr("'failed'"), HasSubstr("signal 9")), "'complete',NULL"));
}

TEST_F(Sweeps, BadInputIsFoundBeforeTheFirstRun)
{
    const std::vector<std::pair<Rows, const char*>> cases{
        {{"sweep", "s.toml"}, "needs --vary"},
        {Sweep({"--vary", "network.loss=0,2"}), "network.loss=2: "},
        {Sweep({"--vary", "network.loss=0,0"}), "given twice"},
        {Sweep({"--vary", "network.loss=0,"}), "empty"},
        {Sweep({"--vary", "network.los=0"}), "did you mean \"loss\""},
        {Sweep({"--vary", "simulation.run=1,2"}), "use --runs"},
        {Sweep({"--set", "network.delay=1ms"}), "has this key too"},
        {Sweep({"--sbatch", "time=1"}), "needs --slurm"},
        {Sweep({"--jobs", "1001"}), "--jobs takes at most 1000"},
        {{"sweep", "s.toml", "--vary", "simulation.seed=1", "--runs", "100001"}, "at most 100000"},
        {{"sweep",
          "s.toml",
          "--vary",
          "simulation.seed=1,2,3,4,5,6,7,8,9,10,11",
          "--runs",
          "100000"},
         "at most 1000000 runs in all"},
        {Sweep({"--db", "s.toml"}), "not a results database"},
        {{"size", "s.toml", "--vary", "users.crew.count=9:2"}, "LOW must be below HIGH"},
        {{"size", "s.toml", "--vary", "users.crew.count=9"}, "expected LOW:HIGH"},
        {{"size", "s.toml", "--vary", "network.delay=1ms:2m"}, "units of the same kind"},
        {{"size", "s.toml", "--vary", "network.delay=1:2"}, "unit"},
        {{"size", "s.toml", "--vary", "network.loss=0:2"}, "out of range"},
        {{"size", "s.toml", "--vary", "network.loss=0:1:0"}, "step"},
        {{"size", "s.toml", "--vary", "network.bandwidth=6MHz:9MHz"}, "fewer than two"},
        {{"size", "s.toml", "--vary", "network.loss=0:1", "--max-runs", "4"}, "from --runs"},
        {{"merge", "s.toml"}, "needs -o"},
        {{"merge", "s.toml", "-o", "all.db"}, "not a results database"},
    };
    for (const auto& [words, message] : cases)
    {
        EXPECT_EQ(Sim(words), 2) << message;
        EXPECT_THAT(Err(), HasSubstr(message));
    }
    EXPECT_EQ(Files().size(), 3U);
}

TEST_F(Sweeps, MergeAddsEachRunOnceWithTheRowsOfEveryTable)
{
    const auto sweep = [this](const char* values, const char* database) {
        return Sim({"sweep",
                    "s.toml",
                    "--vary",
                    std::string("users.crew.count=") + values,
                    "--runs",
                    "1",
                    "--db",
                    database});
    };
    ASSERT_EQ(sweep("2,3", "a.db") + sweep("3,4", "b.db") + sweep("2,3,4", "whole.db"), 0) << Err();
    const std::string before = ReadFile(m_folder + "/a.db");
    ASSERT_EQ(Sim({"merge", "a.db", "b.db", "a.db", "-o", "all.db"}), 0) << Err();
    EXPECT_THAT(Out(), HasSubstr("3 added, 0 replaced, 3 there already"));
    EXPECT_EQ(Dump("all.db"), Dump("whole.db"));
    EXPECT_EQ(ReadFile(m_folder + "/a.db"), before);

    // Two single runs are two runs, however alike.
    ASSERT_EQ(Sim({"run", "s.toml", "--db", "a.db"}) + Sim({"run", "s.toml", "--db", "b.db"}), 0);
    ASSERT_EQ(Sim({"merge", "a.db", "b.db", "-o", "all.db"}), 0);
    EXPECT_THAT(Out(), HasSubstr("2 added"));
    EXPECT_EQ(Sim({"merge", "a.db", "-o", "./a.db"}), 2);
}

TEST_F(Sweeps, MergeReplacesAnUnfinishedCopyAndRefusesATableThatItWouldLose)
{
    ASSERT_EQ(Sim({"run", "s.toml", "--db", "whole.db"}), 0) << Err();
    std::filesystem::copy(m_folder + "/whole.db", m_folder + "/early.db");
    const sql::Database early(m_folder + "/early.db", sql::Database::WRITE);
    early.Execute("UPDATE runs SET status = 'running'; DELETE FROM stored_receptions");
    ASSERT_EQ(Sim({"merge", "early.db", "whole.db", "early.db", "-o", "all.db"}), 0) << Err();
    EXPECT_THAT(Out(), HasSubstr("1 added, 1 replaced, 1 there already"));
    EXPECT_EQ(Dump("all.db"), Dump("whole.db"));

    early.Execute("CREATE TABLE notes (text)");
    EXPECT_EQ(Sim({"merge", "whole.db", "early.db", "-o", "new.db"}), 2);
    EXPECT_THAT(Err(), HasSubstr("\"notes\""));
    EXPECT_FALSE(std::filesystem::exists(m_folder + "/new.db"));
}

/// The press starts a call with an unconfirmed answer (TS 24.379 clause 10.1.1.4.2). The INVITE is
/// processed by the participating, the controlling and again the participating function, the 183 by
/// the controlling, and the 200 by the participating one. With six hops of 10 ms, access takes
/// 60 ms + 5 x sip_time if no message waits for a worker.
constexpr const char* FIXED_TIME = R"(
simulation = {duration = "6s", warm_up = "4s"}
network = {model = "ideal", delay = "10ms", core_delay = "10ms"}
results.detail = "kpi"
systems.main.workers = 100
users.talker = {}
users.listener = {}
groups.ops = {members = ["talker", "listener"], confirmed_setup = false}
actions = [{at = "4s", user = "talker", do = "ptt", group = "ops", hold = "1s"}]
[kpi]
access.required_share = 0.5
mouth-to-ear.required_share = 0
late-entry.required_share = 0
clipping.required_share = 0
voice-loss.limit = 1
)";

class Sizing : public SimulatorFixture
{
  protected:
    /// The named members of the JSON answer.
    Rows Size(const Rows& more, const Rows& members)
    {
        Write("s.toml", m_scenario);
        Rows words{"size", "s.toml", "--json"};
        words.insert(words.end(), more.begin(), more.end());
        EXPECT_EQ(Sim(words), 0) << Err();
        const sql::Database database = sql::Database::Scratch("");
        sql::Statement query(database, "SELECT quote(json_extract(?, '$.' || ?))");
        Rows values;
        for (const std::string& member : members)
        {
            query.With({Out(), member}).Next();
            values.push_back(query.Text(0));
        }
        return values;
    }

    std::string m_scenario = FIXED_TIME;
};

TEST_F(Sizing, ItFindsTheProcessingTimeThatTheFormulaGives)
{
    // 60 + 5 x 48 is the limit itself, and so a miss.
    EXPECT_THAT(Size({"--vary", "systems.main.sip_time=40ms:0.06s:1ms", "--runs", "4"},
                     {"key", "value", "verdict", "first_failing", "kpi"}),
                ElementsAre("'systems.main.sip_time'", "'47ms'", "'found'", "'48ms'", "'access'"));
    EXPECT_THAT(Select("value, verdict", "sizings"), ElementsAre("'47ms','found'"));
}

TEST_F(Sizing, WithLeastItFindsTheWorkersAndNamesTheFunction)
{
    // Three calls at once have 15 ms to spare, so a call fails if it once waits 45 ms for a worker.
    m_scenario += R"(
        [users.crew]
        count = 4
        [groups.more]
        members = ["crew"]
        split = 2
        confirmed_setup = false
    )";
    EXPECT_THAT(Size({"--vary",
                      "systems.main.workers=1:6",
                      "--least",
                      "--runs",
                      "4",
                      "--set",
                      "systems.main.sip_time=45ms",
                      "--set",
                      "kpi.access.required_share=0.7",
                      "--set",
                      R"(actions.1={user="crew-1", do="ptt", group="more-1"})",
                      "--set",
                      R"(actions.2={user="crew-3", do="ptt", group="more-2"})"},
                     {"value", "verdict", "resource"}),
                ElementsAre("3", "'found'", "'pf:main'"));
}

TEST_F(Sizing, TheLimitOnLostVoiceDecidesToo)
{
    EXPECT_THAT(Size({"--vary",
                      "network.loss=0,0.1",
                      "--runs",
                      "4",
                      "--set",
                      "kpi.voice-loss.limit=0.01",
                      "--set",
                      "kpi.access.required_share=0"},
                     {"value", "kpi", "resource"}),
                ElementsAre("0", "'voice-loss'", "'loss: random loss'"));
    EXPECT_EQ(Sim({"summary", "results.db"}), 0);
    EXPECT_THAT(Out(), AllOf(HasSubstr("limit 1 %: pass"), HasSubstr("limit 1 %: FAIL")));
}

TEST_F(Sizing, ItSaysSoWhenThereIsNoLimitInTheRangeOrTooFewSamples)
{
    const auto verdict = [this](const std::string& values, Rows more = {"--runs", "4"}) {
        more.insert(more.end(), {"--vary", "systems.main.sip_time=" + values});
        return Size(more, {"verdict", "value"});
    };
    EXPECT_THAT(verdict("1ms,2ms", {"--runs", "1", "--max-runs", "1"}),
                ElementsAre("'too-few-samples'", "'2ms'"));
    EXPECT_THAT(verdict("1ms,2ms"), ElementsAre("'all-pass'", "'2ms'"));
    EXPECT_THAT(verdict("90ms,99ms"), ElementsAre("'all-fail'", "NULL"));
    EXPECT_THAT(verdict("1ms,99ms", {"--runs", "4", "--least"}), ElementsAre("'reversed'", "NULL"));
    EXPECT_THAT(verdict("1ms,2ms", {"--runs", "4", "--set", "actions=[]"}),
                ElementsAre("'too-few-samples'", "NULL"));
}

TEST_F(Sizing, ItAddsReplicationsAtTheLimitUntilItIsSure)
{
    // A run has one sample. To show a share of 0.5 takes six without a miss: 0.5^6 < 0.025 < 0.5^5.
    const Rows range{"--vary", "systems.main.sip_time=41ms:55ms:1ms", "--runs", "1", "--max-runs"};
    const auto size = [&](const char* most) {
        Rows words = range;
        words.emplace_back(most);
        return Size(words, {"verdict", "value", "sure_pass", "sure_fail"});
    };
    EXPECT_THAT(size("5"), ElementsAre("'too-few-samples'", "'47ms'", "NULL", "NULL"));
    EXPECT_THAT(Select("max(runs)", "sweep_points"), ElementsAre("5"));
    EXPECT_THAT(size("6"), ElementsAre("'found'", "'47ms'", "'47ms'", "'48ms'"));
}

TEST_F(Sizing, ItSaysWhenAFailureDoesNotDependOnTheKey)
{
    const Rows members{"verdict", "unaffected", "resource"};
    EXPECT_THAT(Size({"--vary", "systems.main.sip_time=90ms,99ms"}, members),
                ElementsAre("'all-fail'", "'[]'", ::testing::_));
    m_scenario += R"(
        [users.away]
        count = 8
        [[faults]]
        do = "outage"
        entity = "away"
    )";
    EXPECT_THAT(Size({"--vary", "systems.main.sip_time=1ms,2ms"}, members),
                ElementsAre("'all-fail'", R"('["availability"]')", "'gap: outage'"));
    EXPECT_THAT(Out(), HasSubstr("availability does not depend on systems.main.sip_time"));
    EXPECT_THAT(Out(), HasSubstr("rests on an ideal network"));
}

TEST_F(Sizing, ABandwidthTakesOnlyItsAllowedValues)
{
    Size({"--vary", "network.bandwidth=2MHz:12000kHz", "--runs", "1"}, {});
    EXPECT_THAT(Select("range", "sizings"), ElementsAre("'3MHz,5MHz,10MHz'"));
}

} // namespace
} // namespace ns3::mcptt
