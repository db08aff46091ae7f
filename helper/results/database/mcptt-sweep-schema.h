// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SWEEP_SCHEMA_H
#define MCPTT_SWEEP_SCHEMA_H

#include <string>

namespace ns3::mcptt
{

/// The part of format 1 that holds sweeps and the answers of `size`.
std::string SweepSchema();

/// What format 3 changes in them: `sweep_kpis` pools the samples of all replications.
std::string PooledSweepSchema();

} // namespace ns3::mcptt

#endif // MCPTT_SWEEP_SCHEMA_H
