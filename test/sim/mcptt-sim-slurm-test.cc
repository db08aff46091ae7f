// SPDX-License-Identifier: GPL-2.0-only

// `--slurm` against scripts that stand in for Slurm's commands. utils/checks/check-slurm.sh has a
// real one.

#include "mcptt-simulator-fixture.h"

#include <csignal>
#include <sys/stat.h>
#include <thread>

namespace ns3::mcptt
{
namespace
{

using ::testing::AllOf;
using ::testing::Each;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::SizeIs;

/// Notes the job in the file "queued-CLUSTER". Like Slurm, it refuses an array that is too large.
constexpr const char* SBATCH = R"sh(
cluster=${SBATCH_CLUSTERS:-${SLURM_CLUSTERS:-$SITE_CLUSTER}}
array=
for word; do
    case $word in
        --cluster=* | --clusters=*) cluster=${word##*[=,]} ;;
        --array=0-*) array=${word#*0-} ;;
    esac
done
[ -z "$array" ] || [ "$array" -lt "${MOST_TASKS:-1001}" ] || exit 1
echo "${array:-none}" >>arrays
echo "$word" >"queued-${cluster:-local}"
echo "7${cluster:+;$cluster}"
)sh";

/// Shows the job once, and runs it when it is next asked, unless there is a file "hold". The
/// scripts "before" and "after" go around the tasks.
constexpr const char* SQUEUE = R"sh(
clusters=$SLURM_CLUSTERS
for word; do
    case $word in --clusters=*) clusters=${word#*=} ;; esac
done
for cluster in $(echo "${clusters:-local}" | tr , ' '); do
    [ -z "$clusters" ] || echo "CLUSTER: $cluster"
    [ -f "queued-$cluster" ] && ! env | grep -q ^SQUEUE_ || continue
    if [ -f hold ] || [ ! -f shown ]; then
        touch shown
        echo 7_0
        continue
    fi
    . ./before
    for task in $(seq 0 "$(tail -n 1 arrays | sed s/none/0/)"); do
        SLURM_ARRAY_TASK_ID=$task sh "$(cat "queued-$cluster")" >>tasks.log 2>&1
    done
    . ./after
    rm "queued-$cluster" shown
done
)sh";

/// Every cluster but "large" has the LIMITS of the test.
constexpr const char* SCONTROL = R"sh(
[ "$LIMITS" != fail ] || exit 1
case $* in
    *--clusters=large*) echo "MaxArraySize            = 1001" ;;
    *) printf '%b\n' "MaxJobCount             = 10000\n${LIMITS:-MaxArraySize = 1001}" ;;
esac
)sh";

class MockSlurm : public SimulatorFixture
{
  protected:
    using Variables = std::map<std::string, std::string>;

    MockSlurm()
    {
        Write("s.toml",
              "simulation.duration = '6s'\nnetwork.model = 'ideal'\n"
              "csv.users.file = 'a.csv'");
        Write("a.csv", "name,groups\nAda,ops\nBo,ops\n");
        Write("before", "");
        Write("after", "");
        for (const auto& [name, script] :
             Variables{{"sbatch", SBATCH}, {"squeue", SQUEUE}, {"scontrol", SCONTROL}})
        {
            Write(name, "#!/bin/sh" + script);
            chmod((m_folder + "/" + name).c_str(), 0700);
        }
    }

    /// A sweep of three runs.
    pid_t StartSweep(Rows more, const Variables& variables = {}, const char* wait = "1") const
    {
        more.insert(more.begin(),
                    {"sweep", "s.toml", "--vary=network.loss=0", "--runs=3", "--slurm"});
        more.insert(more.end(), {"--file-wait", wait});
        return Start(more, "out", [&] {
            clearenv();
            setenv("PATH", (m_folder + ":/usr/bin:/bin").c_str(), 1);
            for (const auto& [name, value] : variables)
            {
                setenv(name.c_str(), value.c_str(), 1);
            }
        });
    }

    void ExpectComplete(pid_t sweep) const
    {
        EXPECT_EQ(Wait(sweep), 0) << Err() << ReadFile(m_folder + "/tasks.log");
        EXPECT_THAT(Select("status", "runs"), AllOf(SizeIs(3), Each("'complete'")));
    }

    /// Runs a whole sweep into a new database, and returns the last index of its array.
    std::string SweepAnew(const Rows& more, const Variables& variables) const
    {
        Remove("results.db");
        Remove("arrays");
        ExpectComplete(StartSweep(more, variables));
        return ReadFile(m_folder + "/arrays");
    }

    void AwaitMessage(pid_t sweep, const std::string& text) const
    {
        while (Err().find(text) == std::string::npos)
        {
            ASSERT_EQ(waitpid(sweep, nullptr, WNOHANG), 0) << Err();
            std::this_thread::sleep_for(std::chrono::milliseconds(5));
        }
    }

    void Remove(const std::string& name) const
    {
        std::filesystem::remove(m_folder + "/" + name);
    }

    /// Hides the parts that the tasks write, until ShowParts().
    void HideParts() const
    {
        Write("after", "mkdir hidden; mv *.parts/*.db hidden; echo *.parts >folder");
    }

    void ShowParts() const
    {
        std::string folder;
        std::ifstream(m_folder + "/folder") >> folder;
        const std::filesystem::path parts = m_folder + "/" + folder;
        std::filesystem::create_directory(parts);
        for (const auto& part : std::filesystem::directory_iterator(m_folder + "/hidden"))
        {
            std::filesystem::rename(part, parts / part.path().filename());
        }
    }
};

TEST_F(MockSlurm, APartThatShowsLateIsWaitedFor)
{
    HideParts();
    const pid_t sweep = StartSweep({}, {}, "60");
    ASSERT_NO_FATAL_FAILURE(AwaitMessage(sweep, "Waiting up to 60 s for the files of 3 runs"));
    ShowParts();
    ExpectComplete(sweep);
}

TEST_F(MockSlurm, APartThatShowsAfterTheWaitReplacesItsFailureWithoutAnotherJob)
{
    HideParts();
    EXPECT_EQ(Wait(StartSweep({})), 1);
    EXPECT_THAT(Select("error", "sweep_runs"), AllOf(SizeIs(3), Each(HasSubstr("no result"))));
    ShowParts();
    ExpectComplete(StartSweep({}));
    EXPECT_THAT(Err(), Not(HasSubstr("Submitted")));
}

TEST_F(MockSlurm, AFailureDoesNotOverwriteAPartThatShowsAtTheLastMoment)
{
    // The log is read after the last look for the part. As a pipe, it tells when that is.
    Write("after", R"(
        mkdir hidden; mv *.parts/*-1.db hidden
        log=$(echo *.parts)/task-0.log; mkfifo "$log"
        timeout 60 sh -c 'exec 3>"$0"; mv hidden/* *.parts' "$log" >/dev/null 2>&1 &
    )");
    ExpectComplete(StartSweep({}));
}

TEST_F(MockSlurm, AJobOnAnotherClusterIsWaitedFor)
{
    for (const char* option : {"clusters=far", "cluster=far", "clusters=near,far"})
    {
        EXPECT_EQ(SweepAnew({"--sbatch", option}, {{"SLURM_CLUSTERS", "other"}}), "2\n") << option;
    }
    for (const char* variable : {"SBATCH_CLUSTERS", "SLURM_CLUSTERS", "SITE_CLUSTER"})
    {
        EXPECT_EQ(SweepAnew({}, {{variable, "far"}}), "2\n") << variable;
    }
}

TEST_F(MockSlurm, TheFiltersOfSqueueDoNotHideTheJob)
{
    EXPECT_EQ(SweepAnew({}, {{"SQUEUE_STATES", "RUNNING"}, {"SQUEUE_PARTITION", "debug"}}), "2\n");
}

TEST_F(MockSlurm, ACommandWithOtherOptionsFindsTheJobOnItsCluster)
{
    Write("hold", "");
    const pid_t first = StartSweep({"--sbatch", "clusters=far"});
    ASSERT_NO_FATAL_FAILURE(AwaitMessage(first, "Submitted job 7 "));
    kill(first, SIGINT);
    Wait(first);
    EXPECT_THAT(Err(), HasSubstr("scancel --clusters far --name mcptt-"));
    const pid_t second = StartSweep({});
    ASSERT_NO_FATAL_FAILURE(AwaitMessage(second, "submitted earlier"));
    Remove("hold");
    ExpectComplete(second);
    EXPECT_EQ(ReadFile(m_folder + "/arrays"), "2\n");
}

TEST_F(MockSlurm, TheArrayKeepsToTheLimitsOfTheClusters)
{
    EXPECT_EQ(SweepAnew({}, {{"MOST_TASKS", "2"}, {"LIMITS", "MaxArraySize    = 2"}}), "1\n");
    EXPECT_EQ(SweepAnew({}, {{"MOST_TASKS", "0"}, {"LIMITS", "MaxArraySize    = 0"}}), "none\n");
    EXPECT_EQ(
        SweepAnew({},
                  {{"MOST_TASKS", "1"},
                   {"LIMITS", "MaxArraySize = 9\\nSchedulerParameters = defer,max_array_tasks=1"}}),
        "0\n");
    const Variables small{{"LIMITS", "MaxArraySize = 2"}};
    EXPECT_EQ(SweepAnew({"--sbatch", "clusters=large"}, small), "2\n");
    EXPECT_EQ(SweepAnew({"--sbatch", "clusters=large,small"}, small), "1\n");
}

TEST_F(MockSlurm, WithoutScontrolTheUserCanGiveTheLimit)
{
    const Variables site{{"MOST_TASKS", "2"}, {"LIMITS", "fail"}};
    EXPECT_EQ(Wait(StartSweep({}, site)), 1);
    EXPECT_THAT(Err(), AllOf(HasSubstr("give --tasks"), HasSubstr("sbatch ended with status 1")));
    EXPECT_EQ(SweepAnew({"--tasks", "2"}, site), "1\n");
}

TEST_F(MockSlurm, TheTasksReadTheFilesAsTheyWereAtSubmission)
{
    Write("before", "echo Cy,ops >>a.csv; rm s.toml");
    ExpectComplete(StartSweep({}));
    EXPECT_THAT(Select("count(*)", "users GROUP BY run_id"), ElementsAre("2", "2", "2"));
}

TEST_F(MockSlurm, ItsOptionsAreChecked)
{
    for (const Rows& options : {Rows{"--tasks=2"},
                                Rows{"--file-wait=2"},
                                Rows{"--slurm", "--tasks=0"},
                                Rows{"--slurm", "--tasks=100001"},
                                Rows{"--slurm", "--file-wait=3601"}})
    {
        Rows words{"sweep", "s.toml", "--vary=network.loss=0"};
        words.insert(words.end(), options.begin(), options.end());
        EXPECT_EQ(Sim(words), 2);
        EXPECT_THAT(Err(), HasSubstr(options.back().substr(0, options.back().find('='))));
    }
}

} // namespace
} // namespace ns3::mcptt
