// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIM_POINTS_H
#define MCPTT_SIM_POINTS_H

#include "ns3/mcptt-sim-plan.h"

#include <iosfwd>

// These functions print the rows of `sweep_kpis` and `sweep_metrics` for the points of a sweep.

namespace ns3::mcptt::sim
{

void PrintPoints(const Plan& plan, const std::vector<Point>& points, std::ostream& out);

/// The warnings and the assumptions of their runs.
void PrintCircumstances(const Plan& plan, const std::vector<Point>& points, std::ostream& out);

/// Explains the column `unmeasured` of `sweep_verdicts`.
std::string DescribeUnmeasured(const std::string& kpis);

/// A JSON array.
std::string PointsAsJson(const Plan& plan, const std::vector<Point>& points);

} // namespace ns3::mcptt::sim

#endif // MCPTT_SIM_POINTS_H
