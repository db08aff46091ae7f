// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SCENARIO_CSV_H
#define MCPTT_SCENARIO_CSV_H

#include "ns3/mcptt-diagnostics.h"
#include "ns3/mcptt-scenario-keys.h"

namespace ns3::mcptt
{

/// The key of the table [csv]. Reading it adds the sites, users, groups and actions of its files to
/// `root`, as if the scenario file had them.
Key CsvKey(Setting& root, Diagnostics& diagnostics);

/// Takes the table [csv], if there is one, out of a scenario and reads it with that key.
void ExpandCsv(Setting& root, Diagnostics& diagnostics);

} // namespace ns3::mcptt

#endif // MCPTT_SCENARIO_CSV_H
