// SPDX-License-Identifier: GPL-2.0-only

// Runs the suite of utils/ns3-tree where there is no ns-3 source tree to bring its own runner.

#include "ns3/test.h"

int
main(int argc, char* argv[])
{
    return ns3::TestRunner::Run(argc, argv);
}
