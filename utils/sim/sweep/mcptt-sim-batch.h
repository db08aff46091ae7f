// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIM_BATCH_H
#define MCPTT_SIM_BATCH_H

#include "ns3/mcptt-sim-plan.h"

namespace ns3::mcptt::sim
{

/// Brings every replication of these points into the database, on this machine or with Slurm, and
/// prints their warnings and errors. False if it was interrupted.
bool RunBatch(const Plan& plan, const std::vector<Point>& points);

/// The replications of a point that are in the database as failed.
int64_t CountFailed(const Plan& plan, const Point& point);

} // namespace ns3::mcptt::sim

#endif // MCPTT_SIM_BATCH_H
