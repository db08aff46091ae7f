// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SCENARIO_ADVICE_H
#define MCPTT_SCENARIO_ADVICE_H

#include "ns3/mcptt-scenario-description.h"

namespace ns3::mcptt
{

/// Warns of what is valid in each table, but probably not meant in the scenario as a whole: keys of
/// a radio that no user is on, and a sidelink that is too slow. Call it after BuildScenario().
void WarnOfMisfits(const McpttHelper& mcptt,
                   const ScenarioDescription& scenario,
                   Diagnostics& diagnostics);

} // namespace ns3::mcptt

#endif // MCPTT_SCENARIO_ADVICE_H
