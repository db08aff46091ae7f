// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-results-merge.h"
#include "ns3/mcptt-sim-commands.h"

#include <iostream>

namespace ns3::mcptt::sim
{
namespace
{

ExitStatus
Merge(const Arguments& arguments)
{
    if (!arguments.Has("output"))
    {
        throw InputError("merge needs -o FILE, the database to add the runs to");
    }
    const MergeCounts counts = MergeResults(arguments.operands, arguments.Get("output"));
    std::cout << "Runs in " << arguments.Get("output") << ": " << counts.added << " added, "
              << counts.replaced << " replaced, " << counts.known << " there already\n";
    return DONE;
}

} // namespace

Command
MergeCommand()
{
    return {"merge",
            "DB...",
            "join results databases",
            {{"output", "FILE", "add the runs to this database (required)"}},
            &Merge};
}

} // namespace ns3::mcptt::sim
