// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIM_OUTPUT_H
#define MCPTT_SIM_OUTPUT_H

#include <string>

namespace ns3::mcptt::sim
{

/// Fills the place of a standard stream that is closed. Otherwise the next file to be opened would
/// take its number, and be given its text. Writing to that stream still fails.
void ReserveClosedStreams();

/// Gives a file this content, or else leaves it as it was. Throws InputError if it may not be
/// written, and RunError if the writing fails.
void ReplaceFile(const std::string& path, const std::string& content);

} // namespace ns3::mcptt::sim

#endif // MCPTT_SIM_OUTPUT_H
