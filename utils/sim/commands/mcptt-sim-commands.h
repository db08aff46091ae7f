// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIM_COMMANDS_H
#define MCPTT_SIM_COMMANDS_H

#include "ns3/mcptt-sim.h"

// Each command has a file of its own, and a place in the list in mcptt-program.cc.

namespace ns3::mcptt::sim
{

Command RunCommand();
Command CheckCommand();
Command KeysCommand();
Command SummaryCommand();
Command LadderCommand();
Command ReportCommand();
Command SweepCommand();
Command SizeCommand();
Command MergeCommand();
Command ServeCommand();

} // namespace ns3::mcptt::sim

#endif // MCPTT_SIM_COMMANDS_H
