// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_PROGRAM_H
#define MCPTT_PROGRAM_H

#include "ns3/mcptt-program-hooks.h"

// This folder holds the commands of mcptt-sim, one in each file. ProgramMain() finds the command
// that the command line names, executes it, and turns its errors into messages and an exit status.
// The commands share the code in utils/sim/common. `sweep` and `size` do their work in
// utils/sim/sweep, and `report` in utils/sim/report.

namespace ns3::mcptt
{

/**
 * Does all that mcptt-sim does, and returns the exit status. A program of your own that calls it
 * has every command, and its scenarios can name the policies and networks that it has registered:
 *
 *     int main(int argc, char* argv[])
 *     {
 *         return ns3::mcptt::ProgramMain(argc, argv);
 *     }
 *
 * Call it once, before creating nodes, random variables or threads. It takes over the signals
 * SIGINT, SIGTERM and SIGHUP. With an installed module, link mcptt::program.
 */
int ProgramMain(int argc, char* argv[], const ProgramHooks& hooks = {});

} // namespace ns3::mcptt

#endif // MCPTT_PROGRAM_H
