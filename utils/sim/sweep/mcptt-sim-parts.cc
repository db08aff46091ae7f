// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sim-parts.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-input-file.h"
#include "ns3/mcptt-printable.h"
#include "ns3/mcptt-results-file.h"
#include "ns3/mcptt-results-merge.h"
#include "ns3/mcptt-sim-scenario.h"
#include "ns3/mcptt-sim-values.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cstring>
#include <fcntl.h>
#include <filesystem>
#include <unistd.h>

namespace ns3::mcptt::sim
{

NS_LOG_COMPONENT_DEFINE("McpttSweepParts");

namespace
{

namespace fs = std::filesystem;

// Pooling reads all of a point's runs again, so it gets at most a twentieth of a sweep's time.
constexpr int WAIT_PER_POOLING = 20;
constexpr std::chrono::seconds LEAST_POOLING_INTERVAL{5};
constexpr int PROGRESS_STEPS = 200;
constexpr const char* DRAFT_PREFIX = "draft-";
constexpr const char* FAILED_PREFIX = "failed-";

std::string
CompletePartOf(const Plan& plan, const Job& job)
{
    return plan.GetFolder() + "/" + plan.GetUid(job) + ".db";
}

std::string
FailedPartOf(const Plan& plan, const Job& job)
{
    return plan.GetFolder() + "/" + FAILED_PREFIX + plan.GetUid(job) + ".db";
}

[[noreturn]] void
RefuseFolder(const Plan& plan, int error)
{
    const std::string message = "cannot write in " + plan.GetFolder() + ": " + std::strerror(error);
    if (error == EACCES || error == EROFS)
    {
        throw InputError(message + " (the database's folder must be writable)");
    }
    throw RunError(message);
}

std::set<fs::path>
ListFiles(const Plan& plan)
{
    return {fs::directory_iterator(plan.GetFolder()), fs::directory_iterator()};
}

/// An empty file that no other process writes.
std::string
MakeDraft(const Plan& plan)
{
    std::string name = plan.GetFolder() + "/" + DRAFT_PREFIX + "XXXXXX";
    const int file = mkstemp(name.data());
    if (file < 0)
    {
        RefuseFolder(plan, errno);
    }
    close(file);
    return name;
}

void
Label(const sql::Database& database,
      const Plan& plan,
      const Job& job,
      const std::string& error,
      const std::string& warnings)
{
    sql::Transaction transaction(database);
    sql::Statement(database,
                   "INSERT OR IGNORE INTO runs (run_id, status, run, module_version, ns3_version, "
                   "started_utc) VALUES (1, 'failed', ?, ?, ?, datetime())")
        .With({job.replication, MCPTT_VERSION, MCPTT_NS3_VERSION})
        .Run();
    // A run's rows must not depend on how its sweep was started, so they name only the program.
    sql::Statement(database, "UPDATE runs SET uid = ?, status = ?, command_line = ?")
        .With({plan.GetUid(job),
               error.empty() ? "complete" : "failed",
               MakePrintable(plan.program.filename().string())})
        .Run();
    sql::Statement(database,
                   "INSERT INTO sweep_runs VALUES (1, ?, ?, ?, nullif(?, ''), nullif(?, ''))")
        .With({plan.sweep, job.point.GetLabel(), job.replication, error, warnings})
        .Run();
    sql::Statement add(database, "INSERT INTO stored_sweep_values VALUES (1, ?, ?, ?, ?, ?)");
    int position = 0;
    for (const auto& [key, value] : job.point.values)
    {
        const std::optional<Number> number = ReadNumber(value);
        add.With({position++,
                  key,
                  value,
                  number ? sql::Value(number->amount) : std::nullopt,
                  number ? sql::Value(number->unit) : std::nullopt})
            .Run();
    }
    transaction.Commit();
}

void
Publish(const std::string& draft,
        const Plan& plan,
        const Job& job,
        const std::string& error,
        const std::string& warnings)
{
    try
    {
        Label(OpenResultsForWriting(draft), plan, job, error, warnings);
    }
    catch (const RunError&)
    {
        fs::remove(draft); // On a full disk, its room may let the failure be recorded
        fs::remove(draft + "-journal");
        throw;
    }
    fs::rename(draft, error.empty() ? CompletePartOf(plan, job) : FailedPartOf(plan, job));
}

} // namespace

void
SimulatePart(const Plan& plan, const Job& job, const std::function<void(double)>& report)
{
    const std::string draft = MakeDraft(plan);
    std::string warnings;
    const auto warn = [&](const std::string& text) {
        warnings += (warnings.empty() ? "" : "\n") + text;
    };
    std::string error;
    try
    {
        const InputFileSource copies(
            [&](const std::string& path) { return plan.inputs.Get(path); });
        InstalledScenario scenario({plan.text, plan.arguments.operand},
                                   plan.GetOverrides(job),
                                   plan.arguments.hooks,
                                   warn);
        ResultsHelper results(draft, scenario.GetResultsOptions());
        results.Watch(scenario.GetHelper());
        for (int step = 1; step < PROGRESS_STEPS; ++step)
        {
            Simulator::Schedule(scenario.GetDuration() / PROGRESS_STEPS * step,
                                [&report, step] { report(1.0 * step / PROGRESS_STEPS); });
        }
        const bool complete = scenario.GetHelper().Run(scenario.GetDuration());
        scenario.Finish(results, complete ? RunStatus::COMPLETE : RunStatus::FAILED);
        error = complete ? "" : "the simulation stopped before its end";
    }
    catch (const std::bad_alloc&)
    {
        error = "out of memory";
    }
    catch (const std::exception& failure)
    {
        error = failure.what();
    }
    Publish(draft, plan, job, error, warnings);
}

void
WriteFailedPart(const Plan& plan, const Job& job, const std::string& error)
{
    Publish(MakeDraft(plan), plan, job, error, "");
}

bool
HasPart(const Plan& plan, const Job& job)
{
    return fs::exists(CompletePartOf(plan, job)) || fs::exists(FailedPartOf(plan, job));
}

Parts::Parts(const Plan& plan)
    : m_plan(plan)
{
    OpenResultsForWriting(plan.database);
    if (std::error_code error; !fs::create_directory(plan.GetFolder(), error) && error)
    {
        RefuseFolder(plan, error.value());
    }
    // Unlike flock(), this lock is not inherited, so it ends with a process that is killed.
    m_lock = open((plan.GetFolder() + "/lock").c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
    if (m_lock < 0)
    {
        RefuseFolder(plan, errno);
    }
    if (lockf(m_lock, F_TLOCK, 0) != 0)
    {
        const bool taken = errno == EACCES || errno == EAGAIN;
        throw RunError(taken ? "another command is running this sweep into " + plan.database
                             : "cannot lock " + plan.GetFolder() + ": " + std::strerror(errno));
    }
}

Parts::~Parts()
{
    if (m_lock >= 0)
    {
        close(m_lock);
    }
}

void
Parts::DiscardUnfinished() const
{
    for (const fs::path& file : ListFiles(m_plan))
    {
        const std::string name = file.filename();
        if (name.rfind(FAILED_PREFIX, 0) == 0 || name.rfind(DRAFT_PREFIX, 0) == 0)
        {
            fs::remove(file);
        }
    }
}

void
Parts::Expect(const std::vector<Point>& points)
{
    const sql::Database database = OpenResultsForReading(m_plan.database);
    // With the replications outermost, the first runs are a fair sample of the work to come.
    for (int64_t replication = 1; replication <= m_plan.runs; ++replication)
    {
        for (const Point& point : points)
        {
            const Job job{point, replication};
            if (!sql::QueryInteger(database,
                                   "SELECT 1 FROM runs WHERE uid = ? AND status = 'complete'",
                                   {m_plan.GetUid(job)}))
            {
                m_jobs.push_back(job);
            }
        }
    }
}

std::vector<Job>
Parts::GetMissing() const
{
    std::vector<Job> missing;
    for (size_t i = m_collected; i < m_jobs.size(); ++i)
    {
        if (!HasPart(m_plan, m_jobs[i]))
        {
            missing.push_back(m_jobs[i]);
        }
    }
    return missing;
}

void
Parts::Collect()
{
    for (; m_collected < m_jobs.size() && HasPart(m_plan, m_jobs[m_collected]); ++m_collected)
    {
        // In the database, a complete run replaces a failed one, and never the other way round.
        const Job& job = m_jobs[m_collected];
        for (const std::string& file : {CompletePartOf(m_plan, job), FailedPartOf(m_plan, job)})
        {
            if (fs::exists(file))
            {
                Take(file);
            }
        }
    }
}

void
Parts::Take(const std::string& file)
{
    NS_LOG_INFO("moving " << file << " into " << m_plan.database);
    MergeRuns({file}, m_plan.database);
    fs::remove(file);
    if (Clock::now() >= m_nextPooling)
    {
        Pool();
    }
}

void
Parts::Pool()
{
    const Clock::time_point start = Clock::now();
    PoolSweeps(m_plan.database);
    m_nextPooling =
        Clock::now() + LEAST_POOLING_INTERVAL + WAIT_PER_POOLING * (Clock::now() - start);
}

void
Parts::Close()
{
    for (const fs::path& file : ListFiles(m_plan))
    {
        if (file.extension() == ".db")
        {
            Take(file);
        }
    }
    Pool();
    close(std::exchange(m_lock, -1)); // On NFS, an open file keeps its folder
    for (const fs::path& file : ListFiles(m_plan))
    {
        if (file.extension() != ".db")
        {
            fs::remove_all(file);
        }
    }
    std::error_code notEmpty; // The same command will take a part that has come late
    fs::remove(m_plan.GetFolder(), notEmpty);
}

} // namespace ns3::mcptt::sim
