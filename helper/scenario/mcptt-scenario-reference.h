// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SCENARIO_REFERENCE_H
#define MCPTT_SCENARIO_REFERENCE_H

#include <iosfwd>

namespace ns3::mcptt
{

/// Prints the manual's page of all scenario keys, in reStructuredText, from the rows that read
/// them. It includes the networks, sidelinks and policies that the program has registered.
void WriteScenarioReference(std::ostream& out);

} // namespace ns3::mcptt

#endif // MCPTT_SCENARIO_REFERENCE_H
