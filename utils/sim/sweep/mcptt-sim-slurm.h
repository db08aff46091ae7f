// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIM_SLURM_H
#define MCPTT_SIM_SLURM_H

#include "ns3/mcptt-sim-parts.h"

namespace ns3::mcptt::sim
{

inline constexpr Option TASK_OPTION{"task", "SWEEP:N", "(what --slurm has each node run)"};

/// Has a job array make the missing parts, and collects them, until it ends or this is interrupted.
void RunWithSlurm(const Plan& plan, Parts& parts);

/// Makes one part on a node: replication N of the one point that the arguments give.
void RunSlurmTask(const Arguments& arguments, const Point& point);

} // namespace ns3::mcptt::sim

#endif // MCPTT_SIM_SLURM_H
