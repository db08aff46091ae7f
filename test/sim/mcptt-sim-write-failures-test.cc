// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-simulator-fixture.h"

#include <linux/securebits.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <thread>

namespace ns3::mcptt
{
namespace
{

namespace fs = std::filesystem;

using ::testing::AllOf;
using ::testing::Contains;
using ::testing::Each;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::StartsWith;
using ::testing::UnorderedElementsAre;

constexpr const char* SCENARIO = R"(
simulation.duration = "6s"
network.model = "ideal"
users.crew.count = 3
groups.ops.members = ["crew"]
actions = [{at = "3s", user = "crew-1", do = "ptt", group = "ops", hold = "1s"}]
)";

/// Its folder holds the scenario s.toml, and results.db with one run of it.
class WriteFailures : public SimulatorFixture
{
  protected:
    void SetUp() override
    {
        Write("s.toml", SCENARIO);
        Write("chart.js", "// Chart.js v3.0.0");
        ASSERT_EQ(Sim({"run", "s.toml"}), 0) << Err();
        m_summary = Out();
    }

    /// No file may grow beyond this size, which stands in for a full disk.
    int SimWithin(rlim_t bytes, const Rows& words) const
    {
        return Wait(Start(words, "out", [bytes] {
            const rlimit limit{bytes, bytes};
            setrlimit(RLIMIT_FSIZE, &limit);
        }));
    }

    /// Without the privilege by which root ignores permissions.
    int SimUnprivileged(const Rows& words) const
    {
        return Wait(Start(words, "out", [] {
            if (geteuid() == 0 && prctl(PR_SET_SECUREBITS, SECBIT_NOROOT) != 0)
            {
                _exit(NOT_STARTED);
            }
        }));
    }

    void ExpectFirstRunWhole() const
    {
        EXPECT_EQ(Sim({"summary", "results.db", "--run", "1"}), 0) << Err();
        EXPECT_EQ(Out(), m_summary);
        EXPECT_THAT(Select("integrity_check", "pragma_integrity_check"), ElementsAre("'ok'"));
    }

    static Rows ReportTo(const std::string& file)
    {
        return {"report", "results.db", "-o", file, "--chart-js", "chart.js"};
    }

    const Rows m_sweep{"sweep", "s.toml", "--vary", "users.crew.count=2,200", "--runs", "1"};
    const Rows m_size{"size", "s.toml", "--vary", "users.crew.count=2:4", "--runs", "1"};
    std::string m_summary;
};

TEST_F(WriteFailures, ARunThatDoesNotFitIsNotShownAsComplete)
{
    EXPECT_EQ(SimWithin(fs::file_size(m_path) + 20'000,
                        {"run", "s.toml", "--set", "users.crew.count=200"}),
              1);
    EXPECT_THAT(Err(), HasSubstr("the results of this run are incomplete: results.db"));
    EXPECT_EQ(Out(), "");
    EXPECT_EQ(Sim({"summary", "results.db", "--run", "2"}), 0);
    EXPECT_THAT(Out(), AllOf(StartsWith("Run 2: failed"), HasSubstr("has no KPIs")));
    ExpectFirstRunWhole();
}

TEST_F(WriteFailures, ASweepThatDoesNotFitGoesOnOnceThereIsRoom)
{
    EXPECT_EQ(SimWithin(fs::file_size(m_path) + 60'000, m_sweep), 1);
    EXPECT_THAT(Err(), AllOf(HasSubstr("count=200, replication 1 failed"), HasSubstr("disk")));
    ExpectFirstRunWhole();
    EXPECT_EQ(Sim(m_sweep), 0) << Err();
    EXPECT_THAT(Select("status", "runs"), ElementsAre("'complete'", "'complete'", "'complete'"));
}

TEST_F(WriteFailures, WithNoRoomAtAllSweepAndSizeSaySo)
{
    for (const Rows& words : {m_sweep, m_size})
    {
        EXPECT_EQ(SimWithin(10'000, words), 1);
        EXPECT_THAT(Err(), AllOf(HasSubstr("disk"), HasSubstr("run the same command again")));
        EXPECT_EQ(Out(), "");
    }

    ExpectFirstRunWhole();
    EXPECT_EQ(Sim(m_size), 0) << Err();
    EXPECT_THAT(Select("status", "runs"), Each("'complete'"));
}

TEST_F(WriteFailures, AFailedRunThatWasNotYetCollectedIsTriedAgain)
{
    // The database is too large to grow, and the first run is too large for its own file.
    ASSERT_EQ(Sim({"run", "s.toml", "--set", "users.crew.count=200"}), 0);
    const Rows words{"sweep", "s.toml", "--vary", "users.crew.count=200", "--runs", "1"};
    EXPECT_EQ(SimWithin(250'000, words), 1);
    EXPECT_THAT(Err(), HasSubstr("run the same command again"));
    EXPECT_EQ(Sim(words), 0) << Err();
    EXPECT_THAT(Select("status", "runs"), ElementsAre("'complete'", "'complete'", "'complete'"));
}

TEST_F(WriteFailures, AMergeThatDoesNotFitAddsWholeFilesOnly)
{
    ASSERT_EQ(Sim({"run", "s.toml", "--db", "small.db"}), 0);
    ASSERT_EQ(Sim({"run", "s.toml", "--db", "large.db", "--set", "users.crew.count=200"}), 0);
    const Rows words{"merge", "small.db", "large.db", "-o", "results.db"};
    EXPECT_EQ(SimWithin(fs::file_size(m_path) + 60'000, words), 1);
    EXPECT_THAT(Err(), HasSubstr("nothing of large.db was added, but the files before it were"));
    ExpectFirstRunWhole();
    EXPECT_EQ(Sim(words), 0);
    EXPECT_THAT(Out(), HasSubstr("1 added, 0 replaced, 1 there already"));
}

TEST_F(WriteFailures, AReportThatDoesNotFitLeavesTheEarlierOne)
{
    ASSERT_EQ(Sim(ReportTo("r.html")), 0) << Err();
    const std::string earlier = ReadFile(m_folder + "/r.html");
    EXPECT_EQ(SimWithin(5000, ReportTo("r.html")), 1);
    EXPECT_THAT(Err(), HasSubstr("r.html: File too large; the earlier file is kept"));
    EXPECT_EQ(ReadFile(m_folder + "/r.html"), earlier);
    EXPECT_EQ(SimWithin(5000, ReportTo("new.html")), 1);
    EXPECT_THAT(Files(),
                UnorderedElementsAre("s.toml", "chart.js", "results.db", "r.html", "out", "err"));
}

TEST_F(WriteFailures, AReportKeepsTheLinkAndThePermissionsOfTheFileThatItReplaces)
{
    const fs::perms permissions{0640};
    Write("r.html", "");
    fs::permissions(m_folder + "/r.html", permissions);
    fs::create_symlink("r.html", m_folder + "/link.html");
    ASSERT_EQ(Sim(ReportTo("link.html")), 0) << Err();
    EXPECT_THAT(ReadFile(m_folder + "/r.html"), HasSubstr("</html>"));
    EXPECT_EQ(fs::status(m_folder + "/r.html").permissions(), permissions);
}

TEST_F(WriteFailures, ACaptureThatDoesNotFitFailsTheCommandButNotTheRun)
{
    EXPECT_EQ(Sim({"run", "s.toml", "--pcap", "/dev/full"}), 1);
    EXPECT_THAT(Err(), AllOf(HasSubstr("No space left"), HasSubstr("results.db has all of run 2")));
    EXPECT_THAT(Select("status", "runs"), ElementsAre("'complete'", "'complete'"));
}

TEST_F(WriteFailures, AReadOnlyFolderIsRefusedAndCanStillBeRead)
{
    if (SimUnprivileged({"--version"}) == NOT_STARTED)
    {
        GTEST_SKIP() << "root cannot give up its privileges here";
    }
    ASSERT_EQ(Sim({"run", "s.toml", "--db", "other.db"}), 0);
    ASSERT_EQ(Sim(ReportTo("r.html")), 0) << Err();
    const std::string report = ReadFile(m_folder + "/r.html");
    const std::string database = ReadFile(m_path);
    fs::permissions(m_folder, fs::perms(0555));
    for (const Rows& words : {Rows{"run", "s.toml"},
                              Rows{"run", "s.toml", "--db", "new.db"},
                              Rows{"run", "s.toml", "--pcap", "new.pcap"},
                              m_sweep,
                              m_size,
                              Rows{"merge", "other.db", "-o", "results.db"},
                              ReportTo("r.html")})
    {
        EXPECT_EQ(SimUnprivileged(words), 2) << words[0] << ": " << Err();
        EXPECT_THAT(Err(), HasSubstr("writ"));
    }
    EXPECT_EQ(SimUnprivileged({"summary", "results.db"}), 0);
    EXPECT_EQ(SimUnprivileged({"ladder", "results.db", "--call", "1"}), 0);
    fs::permissions(m_folder, fs::perms::owner_all);
    EXPECT_EQ(ReadFile(m_path), database);
    EXPECT_EQ(ReadFile(m_folder + "/r.html"), report);
}

TEST_F(WriteFailures, OutputThatIsFullOrClosedFailsTheCommandButKeepsTheRun)
{
    const Rows run{"run", "s.toml", "--pcap", "run.pcap"};
    ASSERT_EQ(Sim(run), 0);
    const std::string capture = ReadFile(m_folder + "/run.pcap");
    const std::function<void()> troubles[]{[] { dup2(open("/dev/full", O_WRONLY), STDOUT_FILENO); },
                                           [] {
                                               close(STDOUT_FILENO);
                                               close(STDERR_FILENO);
                                           },
                                           [] { // A reader that has gone, as after "2>&1 | head -1"
                                               std::array<int, 2> ends{};
                                               if (pipe2(ends.data(), O_CLOEXEC) == 0)
                                               {
                                                   dup2(ends[1], STDOUT_FILENO);
                                                   dup2(ends[1], STDERR_FILENO);
                                               }
                                           }};
    for (const auto& trouble : troubles)
    {
        EXPECT_EQ(Wait(Start(run, "out", trouble)), 1);
        EXPECT_EQ(ReadFile(m_folder + "/run.pcap"), capture);
    }
    EXPECT_THAT(Select("count(*)", "runs WHERE status = 'complete'"), ElementsAre("5"));
}

TEST_F(WriteFailures, ARunAndASweepShareOneDatabaseAndSayWhenTheyWaitForIt)
{
    const sql::Database database(m_path, sql::Database::WRITE);
    sql::Transaction lock(database);
    const pid_t run = Start({"run", "s.toml"});
    while (Err().find("another program has locked") == std::string::npos)
    {
        ASSERT_EQ(waitpid(run, nullptr, WNOHANG), 0) << Err();
        std::this_thread::sleep_for(std::chrono::milliseconds(20));
    }
    const pid_t sweep = Start({"sweep", "s.toml", "--vary", "users.crew.count=2,3", "--runs", "2"});
    lock.Commit();
    EXPECT_EQ(Wait(run), 0);
    EXPECT_EQ(Wait(sweep), 0);
    EXPECT_THAT(Select("count(*)", "runs WHERE status = 'complete'"), ElementsAre("6"));
    EXPECT_THAT(Select("count(DISTINCT run_id)", "receptions"), ElementsAre("6"));
    EXPECT_THAT(Files(), Not(Contains(HasSubstr("parts"))));
    ExpectFirstRunWhole();
}

} // namespace
} // namespace ns3::mcptt
