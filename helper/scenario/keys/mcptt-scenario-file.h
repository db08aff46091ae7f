// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SCENARIO_FILE_H
#define MCPTT_SCENARIO_FILE_H

#include "ns3/mcptt-setting.h"

#include <string_view>
#include <utility>

// From text to settings. All functions throw InputError.

namespace ns3::mcptt
{

/// A key, such as "users.crew.count", and the text of its new value.
using Override = std::pair<std::string, std::string>;

/// The content of a scenario file.
std::string ReadScenarioFile(const std::string& path);

/// Error messages call the text by this `name`.
Setting ParseToml(std::string_view text, const std::string& name);

/// Reads "KEY=VALUE".
Override ParseOverride(const std::string& argument);

/// Replaces or adds a setting. An element of a list goes by its index; the index after the last
/// adds one. A value that is not TOML is a string.
void ApplyOverride(Setting& root, const Override& change);

} // namespace ns3::mcptt

#endif // MCPTT_SCENARIO_FILE_H
