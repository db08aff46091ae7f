// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-program.h"

int
main(int argc, char* argv[])
{
    return ns3::mcptt::ProgramMain(argc, argv);
}
