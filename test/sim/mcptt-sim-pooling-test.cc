// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-simulator-fixture.h"

namespace ns3::mcptt
{
namespace
{

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

constexpr const char* LOSSY = R"(
network = {model = "ideal", loss = 0.05}
results.detail = "kpi"
users.crew.count = 4
groups.ops = {members = ["crew"], activity = 0.5}
)";

class Pooling : public SimulatorFixture
{
  protected:
    void Sweep(Rows more)
    {
        Write("s.toml", LOSSY);
        more.insert(more.begin(), {"sweep", "s.toml", "--vary", "simulation.seed=1"});
        ASSERT_EQ(Sim(more), 0) << Err();
    }
};

TEST_F(Pooling, SharesAndPercentilesAreThoseOfAllSamplesTogether)
{
    Sweep({"--runs", "12"});
    for (const std::string kpi : {"access", "mouth-to-ear", "clipping"})
    {
        const std::string where = " WHERE kpi = '" + kpi + "'";
        const std::string samples = "kpi_samples JOIN kpi_summary USING (run_id, kpi)" + where;
        EXPECT_EQ(Select("samples,met_share", "sweep_kpis" + where),
                  Select("count(*),total(value_ms < limit_ms) / count(*)", samples));
        const int64_t count = std::stoi(Select("count(*)", samples).at(0));
        for (const auto& [column, permille] :
             {std::pair("p50_ms", 500), {"p95_ms", 950}, {"p999_ms", 999}})
        {
            const std::string rank = std::to_string((count * permille + 999) / 1000 - 1);
            EXPECT_EQ(Select(column, "sweep_kpis" + where),
                      Select("value_ms",
                             samples + " ORDER BY value_ms NULLS LAST LIMIT 1 OFFSET " + rank));
        }
    }
    EXPECT_EQ(Select("samples,misses", "sweep_kpis WHERE kpi = 'voice-loss'"),
              Select("sum(frames_due),sum(frames_lost)", "voice_loss"));
    EXPECT_THAT(Select("pass,verdict", "sweep_verdicts"), ElementsAre("0,'fail'"));
    EXPECT_THAT(Out(), AllOf(HasSubstr("Verdict: FAIL;"), HasSubstr("rests on an ideal network")));
}

TEST_F(Pooling, TheStartIsLeftOutUnlessTheUserSaysFromWhenToMeasure)
{
    Sweep({"--runs", "1"});
    Sweep({"--runs", "1", "--set", "simulation.measure_from=0s"});
    EXPECT_THAT(Select("measure_from_s", "runs ORDER BY run_id"),
                ElementsAre("31.0", "0.0")); // 2 + 58 / 2
}

TEST_F(Pooling, OneRunGivesNoIntervalAndNoCertainty)
{
    Sweep({"--runs", "1", "--json", "--set", "simulation.duration=10min"});
    EXPECT_THAT(Select("met_low,verdict", "sweep_kpis WHERE kpi = 'voice-loss'"),
                ElementsAre("NULL,'unsure'"));
    EXPECT_THAT(Out(), HasSubstr(R"("kind":"instant-servers")"));
}

TEST_F(Pooling, APointThatHasLostRunsShowsNothingUntilItIsPooledAgain)
{
    Sweep({"--runs", "3"});
    sql::Database(m_path, sql::Database::WRITE)
        .Execute("UPDATE runs SET status = 'failed' WHERE run_id = 2");
    EXPECT_THAT(Select("kpi", "sweep_kpis"), IsEmpty());
    ASSERT_EQ(Sim({"merge", "results.db", "-o", "new.db"}), 0) << Err();
    m_path = m_folder + "/new.db";
    EXPECT_THAT(Select("runs", "sweep_kpis WHERE kpi = 'availability'"), ElementsAre("2"));
}

TEST_F(Pooling, AKpiThatMissedOnlyBeforeMeasuringBeganKeepsSizeFromBeingSure)
{
    // The one set-up takes four hops of 300 ms, and its call never ends.
    Write("s.toml", R"(
        simulation = {duration = "10min", warm_up = "20s"}
        network = {model = "ideal", delay = "300ms"}
        results.detail = "kpi"
        timers.T4 = "1h"
        kpi = {access.limit = "2s", mouth-to-ear.limit = "2s"}
        users.crew.count = 2
        groups.ops = {members = ["crew"], activity = 0.9}
    )");
    ASSERT_EQ(
        Sim({"size", "s.toml", "--vary", "users.crew.count=2,3", "--runs", "2", "--max-runs", "2"}),
        0)
        << Err();
    EXPECT_THAT(Select("verdict", "sizings"), ElementsAre("'too-few-samples'"));
    EXPECT_THAT(Select("unmeasured", "sweep_verdicts"), ::testing::Each("'end-to-end-access'"));
    EXPECT_THAT(Out(),
                AllOf(HasSubstr("misses in end-to-end-access before measuring"),
                      HasSubstr("for want of samples: emergency-access")));
}

TEST_F(Pooling, AWarningNamesThePointWhoseFiguresItHas)
{
    Write("s.toml", R"(
        simulation.duration = "3s"
        network.model = "lte-fast"
        users.far.position = ["90km", "0m"]
    )");
    ASSERT_EQ(Sim({"sweep", "s.toml", "--vary", "users.far.count=2,4", "--runs", "1"}), 0) << Err();
    EXPECT_THAT(
        Out(),
        AllOf(::testing::ContainsRegex("covers 2 of 2[^\n]*=2\"; with other figures at [^\n]*=4"),
              HasSubstr("not yet registered"),
              HasSubstr("never registered")));
}

TEST_F(Pooling, SizeSaysWhenItsLimitIsThatOfSwitchingOn)
{
    // The server takes 100 ms for each of the several messages with which a user logs on.
    Write("s.toml", R"(
        simulation = {duration = "20s", warm_up = "2s"}
        network.model = "ideal"
        results.detail = "kpi"
        systems.main.sip_time = "100ms"
        users.crew.count = 10
        groups.ops.members = ["crew"]
    )");
    ASSERT_EQ(Sim({"size",
                   "s.toml",
                   "--vary",
                   "systems.main.sip_time=100ms,101ms",
                   "--runs",
                   "2",
                   "--max-runs",
                   "2"}),
              0)
        << Err();
    EXPECT_THAT(Out(),
                AllOf(HasSubstr("the limit of switching on"),
                      HasSubstr("pf:main is overloaded throughout")));
}

TEST_F(Pooling, CheckNamesUsersWhomNoCellCovers)
{
    Write("s.toml", R"(
        network.model = "lte-fast"
        users.near.position = ["100m", "0m"]
        users.far.position = ["90km", "0m"]
    )");
    EXPECT_EQ(Sim({"check", "s.toml"}), 0);
    EXPECT_THAT(Err(), HasSubstr("no cell covers 1 of 2 users where they start: \"far\""));
}

} // namespace

} // namespace ns3::mcptt
