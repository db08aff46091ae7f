// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-scenario-reference.h"
#include "ns3/mcptt-sim-commands.h"

#include <iostream>

namespace ns3::mcptt::sim
{
namespace
{

ExitStatus
PrintKeys(const Arguments& /* arguments */)
{
    WriteScenarioReference(std::cout);
    return DONE;
}

} // namespace

Command
KeysCommand()
{
    return {"keys", "", "list every scenario key, with its default and meaning", {}, &PrintKeys};
}

} // namespace ns3::mcptt::sim
