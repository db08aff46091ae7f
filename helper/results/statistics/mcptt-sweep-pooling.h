// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SWEEP_POOLING_H
#define MCPTT_SWEEP_POOLING_H

#include "ns3/mcptt-sqlite.h"

namespace ns3::mcptt
{

/// Whether a point of a sweep has other runs than when its row of `sweep_kpis` was worked out.
bool HasStalePoints(const sql::Database& database);

/// Works out `sweep_kpis` and `sweep_metrics` for those points. Call it within a transaction.
void PoolStalePoints(const sql::Database& database);

} // namespace ns3::mcptt

#endif // MCPTT_SWEEP_POOLING_H
