// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIM_CHILD_H
#define MCPTT_SIM_CHILD_H

#include <functional>
#include <string>
#include <sys/types.h>
#include <vector>

// ns-3 has one simulator and much other state for each process. A sweep therefore reads and runs
// scenarios only in copies of itself, each of which starts as clean as `run` does.

namespace ns3::mcptt::sim
{

/// Does the work in a copy of this process, which ends with the work's exit status, or when this
/// process does. No database may be open.
pid_t StartChild(const std::function<int()>& work);

/// What the work returns in such a copy. Its InputError or other error is thrown here.
std::string AskChild(const std::function<std::string()>& work);

/// The standard output of a program on the PATH. Throws RunError if it fails.
/// The program does not see the environment variables that are `hidden`.
std::string RunProgram(std::vector<std::string> words, const std::vector<std::string>& hidden = {});

/// Puts a status from waitpid() into words.
std::string DescribeExit(int status);

} // namespace ns3::mcptt::sim

#endif // MCPTT_SIM_CHILD_H
