// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIM_FINGERPRINT_H
#define MCPTT_SIM_FINGERPRINT_H

#include <string>

namespace ns3::mcptt::sim
{

/// Sixteen hexadecimal digits that are the same on every machine.
std::string Fingerprint(const std::string& text);

/// The fingerprint of this program, of the libraries of ns-3 and of the module that it has loaded,
/// and of the environment variables through which ns-3 changes their defaults.
const std::string& FingerprintOfCode();

} // namespace ns3::mcptt::sim

#endif // MCPTT_SIM_FINGERPRINT_H
