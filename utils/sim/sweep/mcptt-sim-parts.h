// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIM_PARTS_H
#define MCPTT_SIM_PARTS_H

#include "ns3/mcptt-sim-plan.h"

#include <chrono>
#include <functional>
#include <set>

// Each run of a sweep is written to a file of its own, its part. The part gets its name only when
// the run is over, and is removed only when the database has it, so a kill at any moment leaves the
// run whole in one of the two, or not begun. The part of a failed run has another name than that of
// a complete one, so it cannot replace a part that a network file system does not show yet.

namespace ns3::mcptt::sim
{

/// Simulates a job into its part, once in a process. `report` hears the share that is done.
void SimulatePart(const Plan& plan, const Job& job, const std::function<void(double)>& report);

/// Makes the part of a job that left none, as a failed run.
void WriteFailedPart(const Plan& plan, const Job& job, const std::string& error);

bool HasPart(const Plan& plan, const Job& job);

/// The folder of a sweep's parts, which only one command at a time can have.
class Parts
{
  public:
    /// Creates the database too. Throws RunError if another command has the folder.
    explicit Parts(const Plan& plan);
    ~Parts();
    Parts(const Parts&) = delete;
    Parts& operator=(const Parts&) = delete;

    /// Removes the drafts and the failed runs that an earlier command has left, so that they take
    /// no room and are tried again.
    void DiscardUnfinished() const;
    /// Notes the runs of these points that the database lacks, or has as failed.
    void Expect(const std::vector<Point>& points);
    /// Those of them that have no part yet.
    std::vector<Job> GetMissing() const;
    /// Moves parts into the database in the order of the jobs, up to the first that is missing.
    void Collect();
    /// Makes `sweep_kpis` cover all that has been moved. Collect() does so only now and then.
    void Pool();
    /// Moves what other commands have left into the database too, and removes the folder, unless
    /// a part appears in it at the last moment.
    void Close();

  private:
    using Clock = std::chrono::steady_clock;

    void Take(const std::string& file);

    const Plan& m_plan;
    int m_lock = -1;
    std::vector<Job> m_jobs;
    size_t m_collected = 0;
    Clock::time_point m_nextPooling;
};

} // namespace ns3::mcptt::sim

#endif // MCPTT_SIM_PARTS_H
