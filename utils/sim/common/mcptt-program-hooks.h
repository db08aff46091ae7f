// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_PROGRAM_HOOKS_H
#define MCPTT_PROGRAM_HOOKS_H

#include <functional>
#include <string>

namespace ns3::mcptt
{

class ResultsHelper;
class Scenario;

/**
 * What a program of your own adds to each run. Any of the functions may be empty.
 *
 * A process simulates at most one run: `sweep` and `size` start a fresh copy of the program for
 * each. The functions can therefore share variables of `main()`, which every run finds as they were
 * when ProgramMain() was called. An exception fails the run, with its message as the cause.
 *
 * The first two functions are also called when a scenario is only checked, so they should write no
 * files.
 */
struct ProgramHooks
{
    /// Called when the scenario has been read. It can set a network, add users and set attributes.
    std::function<void(Scenario&)> beforeInstall;
    /// Called when the nodes have their devices and addresses. It can install a FlowMonitor and
    /// connect trace sinks.
    std::function<void(Scenario&)> afterInstall;
    /// Called when the simulation has stopped, before the results are finished. It can add metrics.
    std::function<void(Scenario&, ResultsHelper&)> afterRun;

    /// Any text that stands for what else decides the results, such as the contents of a file that
    /// the program reads itself. A sweep reuses only the runs that were made with the same text.
    std::string variant;
};

} // namespace ns3::mcptt

#endif // MCPTT_PROGRAM_HOOKS_H
