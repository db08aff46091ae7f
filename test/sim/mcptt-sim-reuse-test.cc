// SPDX-License-Identifier: GPL-2.0-only

// Which runs a sweep may take from its database: only those of the same code and the same files.

#include "mcptt-simulator-fixture.h"

#include <array>
#include <cstring>
#include <sys/stat.h>

namespace ns3::mcptt
{
namespace
{

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Not;

constexpr const char* SCENARIO = R"(
simulation.duration = "6s"
network.model = "ideal"
csv.users.file = "a.csv"
)";
constexpr const char* TWO = "name,groups\nAda,ops\nBo,ops\n";
constexpr const char* THREE = "name,groups\nAda,ops\nBo,ops\nCy,ops\n";

/// The header of the ELF note that holds a build id of 20 bytes, on a little-endian machine.
constexpr std::string_view BUILD_ID("\4\0\0\0\24\0\0\0\3\0\0\0GNU\0", 16);
constexpr size_t NOTE_TYPE = 8;

class Reuse : public SimulatorFixture
{
  protected:
    Reuse()
    {
        Write("s.toml", SCENARIO);
        Write("a.csv", TWO);
        Write("b.csv", TWO);
    }

    /// Returns how many runs the command has added.
    int CountNewRuns(const Rows& words, const std::function<void()>& prepare = {})
    {
        EXPECT_EQ(Wait(Start(words, "out", prepare)), 0) << Err();
        const int before = std::exchange(m_runs, Select("run_id", "runs").size());
        return m_runs - before;
    }

    int Sweep(const std::string& vary, Rows more = {}, const std::function<void()>& prepare = {})
    {
        more.insert(more.begin(), {"sweep", "s.toml", "--vary", vary, "--runs", "1"});
        return CountNewRuns(more, prepare);
    }

    /// Sweeps with a program of these bytes.
    int SweepWith(const std::string& program)
    {
        Write("copy", program);
        chmod((m_folder + "/copy").c_str(), 0700);
        return Sweep("network.loss=0", {}, [] {
            execl("copy", "copy", "sweep", "s.toml", "--vary=network.loss=0", "--runs=1", nullptr);
            _exit(NOT_STARTED);
        });
    }

    Rows CountUsers() const
    {
        return Select("count(*)", "users GROUP BY run_id ORDER BY run_id");
    }

    int m_runs = 0;
};

TEST_F(Reuse, NotAfterAnEditOfAFileThatTheScenarioOrSetNames)
{
    EXPECT_EQ(Sweep("network.loss=0"), 1);
    EXPECT_THAT(Err(), Not(HasSubstr("Not reusing")));
    EXPECT_EQ(Sweep("network.loss=0"), 0);
    Write("a.csv", THREE);
    EXPECT_EQ(Sweep("network.loss=0"), 1);
    EXPECT_THAT(Err(), HasSubstr("Not reusing 1 run of an earlier sweep in results.db"));

    EXPECT_EQ(Sweep("network.loss=0", {"--set", "csv.users.file=b.csv"}), 1);
    Write("b.csv", THREE);
    EXPECT_EQ(Sweep("network.loss=0", {"--set", "csv.users.file=b.csv"}), 1);
    EXPECT_THAT(CountUsers(), ElementsAre("2", "3", "2", "3"));
}

TEST_F(Reuse, NotAfterAnEditOrASwapOfFilesWhoseNameIsVaried)
{
    Write("c.csv", TWO);
    const std::string files = "csv.users.file=b.csv,c.csv";
    EXPECT_EQ(Sweep(files), 2);
    EXPECT_EQ(Sweep(files), 0);
    Write("c.csv", THREE);
    EXPECT_EQ(Sweep(files), 2);
    Write("b.csv", THREE);
    Write("c.csv", TWO);
    EXPECT_EQ(Sweep(files), 2);
    EXPECT_THAT(CountUsers(), ElementsAre("2", "2", "2", "3", "3", "2"));
}

TEST_F(Reuse, NotBySizeIfTheScenarioIsValidOnlyWithTheVariedKey)
{
    Write("s.toml", std::string(SCENARIO) + "network.loss = 2");
    const Rows size{"size", "s.toml", "--vary", "network.loss=0,0.01", "--runs", "1"};
    EXPECT_EQ(Sweep("network.loss=0,0.01"), 2);
    EXPECT_EQ(CountNewRuns(size), 0);
    Write("a.csv", THREE);
    EXPECT_GT(CountNewRuns(size), 0);
}

TEST_F(Reuse, FromAnotherWorkingFolder)
{
    EXPECT_EQ(Sweep("network.loss=0"), 1);
    EXPECT_EQ(CountNewRuns({"sweep", m_folder + "/s.toml", "--vary=network.loss=0", "--runs=1"}),
              0);
}

TEST_F(Reuse, AFileIsReadOnceForAllRuns)
{
    // A pipe gives its contents once. Whoever read it again would find it empty.
    const auto feed = [] {
        std::array<int, 2> ends{};
        if (pipe(ends.data()) != 0 || write(ends[1], THREE, std::strlen(THREE)) < 0 ||
            close(ends[1]) != 0 || dup2(ends[0], STDIN_FILENO) < 0)
        {
            _exit(NOT_STARTED);
        }
    };
    EXPECT_EQ(Sweep("network.loss=0,0.1", {"--set", "csv.users.file=/dev/stdin"}, feed), 2);
    EXPECT_THAT(CountUsers(), ElementsAre("3", "3"));
}

TEST_F(Reuse, ByACopyOfTheProgramButNotByAnotherBuild)
{
    std::string program = ReadFile(MCPTT_SIM_PATH);
    const size_t note = program.find(BUILD_ID);
    if (note == std::string::npos)
    {
        GTEST_SKIP() << "the linker has written no build id of 20 bytes";
    }
    EXPECT_EQ(SweepWith(program), 1);
    EXPECT_EQ(SweepWith(program + "what strip would remove"), 0);
    program[note + BUILD_ID.size()] ^= 1;
    EXPECT_EQ(SweepWith(program), 1);

    // Without a build id, every byte of the file counts.
    program[note + NOTE_TYPE] = 0;
    EXPECT_EQ(SweepWith(program), 1);
    EXPECT_EQ(SweepWith(program), 0);
    EXPECT_EQ(SweepWith(program + "more code"), 1);
}

TEST_F(Reuse, NotWithOtherDefaultsFromTheEnvironment)
{
    EXPECT_EQ(Sweep("network.loss=0"), 1);
    EXPECT_EQ(Sweep("network.loss=0",
                    {},
                    [] { setenv("NS_ATTRIBUTE_DEFAULT", "ns3::LteEnbPhy::TxPower=20", 1); }),
              1);
}

} // namespace
} // namespace ns3::mcptt
