// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIM_BOTTLENECK_H
#define MCPTT_SIM_BOTTLENECK_H

#include "ns3/mcptt-sim-trial.h"

namespace ns3::mcptt::sim
{

/// One measure of a resource, as a mean over the replications of two values.
struct Evidence
{
    std::string resource;
    std::string measure;
    std::optional<double> passing;
    double failing;
};

struct Bottleneck
{
    std::string resource;           ///< Empty if none is short
    bool overloaded = false;        ///< It is a function or a cell that is full
    std::vector<Evidence> evidence; ///< Of the busiest function and cell, and of the losses
};

/// Finds the resource that makes a KPI fail. `passing`, which may be null, is for comparison.
Bottleneck FindBottleneck(const Plan& plan,
                          const KpiResult& kpi,
                          const Trial& failing,
                          const Trial* passing);

} // namespace ns3::mcptt::sim

#endif // MCPTT_SIM_BOTTLENECK_H
