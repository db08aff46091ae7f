// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIM_SLURM_QUEUE_H
#define MCPTT_SIM_SLURM_QUEUE_H

#include "ns3/mcptt-sim-plan.h"

namespace ns3::mcptt::sim
{

/// A sweep's job, as Slurm's commands see it. The cluster that has the job is noted in the folder
/// of parts, so that a later command finds the job whatever its own options are.
class SlurmQueue
{
  public:
    explicit SlurmQueue(const Plan& plan);

    /// Jobs are found by name. A number is known only once sbatch has answered, so it would be lost
    /// if this program were killed just then.
    std::string GetJobName() const;
    std::string GetCancelCommand() const;
    /// Whether a task of the job waits or runs. Throws RunError if squeue fails.
    bool HasJob() const;
    /// The tasks that an array may have on the chosen clusters, up to `wanted`. Zero if arrays are
    /// turned off.
    size_t LimitTasks(size_t wanted) const;
    /// Hands the user's options and then these words to sbatch. Returns the job's number.
    std::string Submit(const std::vector<std::string>& words) const;

  private:
    /// Where the job was last submitted, or else where it would be. Empty for the local cluster.
    std::string GetClustersOfJob() const;

    const Plan& m_plan;
    std::string m_chosenClusters; ///< With commas between them
    std::string m_noteFile;
};

/// Throws RunError.
void WriteSlurmFile(const std::string& path, const std::string& content);

} // namespace ns3::mcptt::sim

#endif // MCPTT_SIM_SLURM_QUEUE_H
