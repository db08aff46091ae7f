// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SCENARIO_RUN_H
#define MCPTT_SCENARIO_RUN_H

#include "ns3/mcptt-results-helper.h"
#include "ns3/mcptt-scenario-table.h"

namespace ns3::mcptt
{

/// The tables [simulation], [results] and [kpi].
struct RunDescription
{
    Time duration = Seconds(60);
    Time warmUp = Seconds(2);
    uint32_t seed = 1;
    int64_t run = 1;
    bool measuresAfterStartUp = false; ///< measure_from is "auto"
    ResultsOptions results;
};

Key SimulationKey(RunDescription& run, Diagnostics& diagnostics);
Keys ResultsKeys(ResultsOptions& results);

} // namespace ns3::mcptt

#endif // MCPTT_SCENARIO_RUN_H
