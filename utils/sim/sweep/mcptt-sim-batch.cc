// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sim-batch.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-results-file.h"
#include "ns3/mcptt-sim-child.h"
#include "ns3/mcptt-sim-interrupt.h"
#include "ns3/mcptt-sim-parts.h"
#include "ns3/mcptt-sim-progress.h"
#include "ns3/mcptt-sim-scenario.h"
#include "ns3/mcptt-sim-slurm.h"

#include "ns3/log.h"

#include <algorithm>
#include <atomic>
#include <csignal>
#include <iostream>
#include <list>
#include <sched.h>
#include <sstream>
#include <sys/mman.h>
#include <sys/wait.h>
#include <thread>

namespace ns3::mcptt::sim
{

NS_LOG_COMPONENT_DEFINE("McpttSweepBatch");

namespace
{

constexpr std::chrono::milliseconds POLL_INTERVAL{10};
constexpr size_t MOST_WARNINGS = 10;

/// Counts the cores that this process may use. On a cluster, they are fewer than the node has.
int64_t
CountCores()
{
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0
               ? CPU_COUNT(&cores)
               : std::max(1U, std::thread::hardware_concurrency());
}

/// A job in a child process, which is killed if it outlives this.
class Worker
{
  public:
    Worker(const Plan& plan, const Job& job)
        : m_plan(plan),
          m_job(job)
    {
        void* memory =
            mmap(nullptr, sizeof(Share), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
        if (memory == MAP_FAILED)
        {
            throw std::bad_alloc();
        }
        m_share = new (memory) Share(0);
        m_child = StartChild([&] {
            SimulatePart(plan, job, [this](double share) { *m_share = share; });
            return DONE;
        });
        NS_LOG_INFO("process " << m_child << " runs " << job.point.GetLabel() << ", replication "
                               << job.replication);
    }

    ~Worker()
    {
        if (m_child != 0)
        {
            kill(m_child, SIGKILL);
            waitpid(m_child, nullptr, 0);
        }
        munmap(m_share, sizeof(Share));
    }

    Worker(const Worker&) = delete;
    Worker& operator=(const Worker&) = delete;

    double GetShare() const
    {
        return *m_share;
    }

    /// Whether the process has ended. If it crashed, this writes its part.
    bool Reap()
    {
        int status = 0;
        if (waitpid(m_child, &status, WNOHANG) == 0)
        {
            return false;
        }
        NS_LOG_INFO("process " << m_child << ' ' << DescribeExit(status));
        m_child = 0;
        // The part of a process that ended well may be in the database already.
        if (status != 0 && !IsInterrupted() && !HasPart(m_plan, m_job))
        {
            WriteFailedPart(m_plan, m_job, "its process " + DescribeExit(status));
        }
        return true;
    }

  private:
    using Share = std::atomic<double>;

    const Plan& m_plan;
    const Job& m_job;
    Share* m_share; ///< How much of the run is done, in memory that both processes see
    pid_t m_child = 0;
};

void
RunLocally(const Plan& plan, Parts& parts)
{
    const std::vector<Job> jobs = parts.GetMissing();
    const auto most = static_cast<size_t>(plan.arguments.GetNumber("jobs").value_or(CountCores()));
    ProgressDisplay display(static_cast<double>(jobs.size()), "runs");
    std::list<Worker> workers;
    for (size_t started = 0; (started < jobs.size() || !workers.empty()) && !IsInterrupted();)
    {
        while (started < jobs.size() && workers.size() < most)
        {
            workers.emplace_back(plan, jobs[started++]);
        }
        parts.Collect();
        auto done = static_cast<double>(started);
        for (const Worker& worker : workers)
        {
            done -= 1 - worker.GetShare();
        }
        if (!plan.arguments.Has("quiet"))
        {
            display.Update(done);
        }
        std::this_thread::sleep_for(POLL_INTERVAL);
        workers.remove_if([](Worker& worker) { return worker.Reap(); });
    }
}

/// Says, when a sweep begins, why the runs of a similar one are of no use to it.
void
MentionOtherSweeps(const Plan& plan)
{
    const sql::Database database = OpenResultsForReading(plan.database);
    if (sql::QueryInteger(database, "SELECT 1 FROM sweep_runs WHERE sweep = ?", {plan.sweep}))
    {
        return;
    }
    const int64_t others =
        sql::QueryInteger(database,
                          "SELECT count(*) FROM runs JOIN stored_sweep_values USING (run_id) "
                          "WHERE status = 'complete' AND key = ?",
                          {plan.keys.front()})
            .value_or(0);
    if (others > 0)
    {
        std::cerr << "Not reusing " << others << (others == 1 ? " run" : " runs")
                  << " of an earlier sweep in " << plan.database
                  << ": the program, a CSV file, the scenario or the varied keys differ\n";
    }
}

void
PrintProblems(const Plan& plan, const std::vector<Point>& points)
{
    const sql::Database database = OpenResultsForReading(plan.database);
    sql::Statement runs(database,
                        "SELECT replication, error, warnings FROM sweep_runs WHERE sweep = ? AND "
                        "point = ? AND replication <= ? ORDER BY 1");
    std::set<std::string> seen;
    for (const Point& point : points)
    {
        for (runs.With({plan.sweep, point.GetLabel(), plan.runs}); runs.Next();)
        {
            const std::string where = point.GetLabel() + ", replication " + runs.Text(0);
            if (!runs.IsNull(1))
            {
                std::cerr << "error: " << where << " failed: " << runs.Text(1) << '\n';
            }
            std::istringstream warnings(runs.Text(2));
            for (std::string line; std::getline(warnings, line);)
            {
                if (seen.insert(line).second && seen.size() <= MOST_WARNINGS)
                {
                    PrintWarning(std::string(where).append(": ").append(line));
                }
            }
        }
    }
    if (seen.size() > MOST_WARNINGS)
    {
        PrintWarning("the view sweep_runs has " + std::to_string(seen.size() - MOST_WARNINGS) +
                     " more warnings");
    }
}

} // namespace

bool
RunBatch(const Plan& plan, const std::vector<Point>& points)
{
    DeferInterrupts();
    Parts parts(plan);
    if (!plan.arguments.Has("slurm")) // The tasks of an earlier job may still be writing
    {
        parts.DiscardUnfinished();
    }
    if (!plan.arguments.Has("quiet"))
    {
        MentionOtherSweeps(plan);
    }
    parts.Expect(points);
    const size_t total = points.size() * plan.runs;
    if (const size_t done = total - parts.GetMissing().size();
        done > 0 && !plan.arguments.Has("quiet"))
    {
        std::cerr << done << " of " << total << " runs are done already\n";
    }
    try
    {
        (plan.arguments.Has("slurm") ? RunWithSlurm : RunLocally)(plan, parts);
        if (IsInterrupted())
        {
            parts.Pool();
            std::cerr << "Interrupted. Run the same command again to go on.\n";
            return false;
        }
        parts.Collect();
        parts.Close();
    }
    catch (const RunError& error)
    {
        throw RunError(error.what() + std::string("\nFinished runs are kept. Once the cause is "
                                                  "gone, run the same command again to go on."));
    }
    PrintProblems(plan, points);
    return true;
}

int64_t
CountFailed(const Plan& plan, const Point& point)
{
    return sql::QueryInteger(OpenResultsForReading(plan.database),
                             "SELECT count(error) FROM sweep_runs WHERE sweep = ? AND point = ?",
                             {plan.sweep, point.GetLabel()})
        .value_or(0);
}

} // namespace ns3::mcptt::sim
