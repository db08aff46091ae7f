// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-results-summary.h"
#include "ns3/mcptt-sim-commands.h"

#include <iostream>
#include <sstream>

namespace ns3::mcptt::sim
{
namespace
{

ExitStatus
Summarise(const Arguments& arguments)
{
    std::ostringstream text; // A pager must not keep the database locked
    PrintSummary(arguments.operand,
                 text,
                 arguments.Has(JSON_OPTION.name) ? SummaryFormat::JSON : SummaryFormat::TEXT,
                 arguments.GetNumber("run"));
    std::cout << text.str();
    return DONE;
}

} // namespace

Command
SummaryCommand()
{
    return {"summary",
            "DB",
            "print the KPI table of each run in a database",
            {{"run", "N", "only the run with this run_id"}, JSON_OPTION},
            &Summarise};
}

} // namespace ns3::mcptt::sim
