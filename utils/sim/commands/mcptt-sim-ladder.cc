// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-results-ladder.h"
#include "ns3/mcptt-sim-commands.h"

#include <iostream>
#include <sstream>

namespace ns3::mcptt::sim
{
namespace
{

ExitStatus
DrawLadder(const Arguments& arguments)
{
    const std::optional<int64_t> call = arguments.GetNumber("call");
    if (!call)
    {
        throw InputError("ladder needs --call N, where N is a call_id of the view \"calls\"");
    }
    std::ostringstream text; // A pager must not keep the database locked
    PrintLadder(arguments.operand,
                *call,
                text,
                {arguments.GetNumber("run"), arguments.GetAll("user")});
    std::cout << text.str();
    return DONE;
}

} // namespace

Command
LadderCommand()
{
    return {"ladder",
            "DB",
            "draw the message sequence of a call",
            {{"call", "N", "the call with this call_id (required)"},
             {"run", "N", "in the run with this run_id; by default the newest"},
             {"user", "NAME", "give this user a lifeline; may be repeated", true}},
            &DrawLadder};
}

} // namespace ns3::mcptt::sim
