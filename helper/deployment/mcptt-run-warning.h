// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_RUN_WARNING_H
#define MCPTT_RUN_WARNING_H

#include <string>

namespace ns3::mcptt
{

/// A row of `run_warnings`: something that a reader of a run's results should know.
struct RunWarning
{
    std::string kind; ///< A word for queries, such as "coverage"
    std::string text;
    bool assumption = false; ///< Nothing went wrong, but the results rest on this
};

} // namespace ns3::mcptt

#endif // MCPTT_RUN_WARNING_H
