// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_HELPER_H
#define MCPTT_HELPER_H

// McpttHelper is declared in the header below. NIST's module has an mcptt-helper.h too, and ns-3
// keeps only the first header of a name, so a script that is built beside it must include the
// header below itself.
#include "ns3/mcptt-deployment-helper.h"

#endif // MCPTT_HELPER_H
