// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIM_FINGERPRINT_H
#define MCPTT_SIM_FINGERPRINT_H

#include <string>

namespace ns3::mcptt::sim
{

/// Sixteen hexadecimal digits that are the same on every machine.
std::string Fingerprint(const std::string& text);

/// The fingerprint of this program, of every library that it has loaded and that uses ns-3, and of
/// the defaults of attributes that the program or the environment has changed.
const std::string& FingerprintOfCode();

} // namespace ns3::mcptt::sim

#endif // MCPTT_SIM_FINGERPRINT_H
