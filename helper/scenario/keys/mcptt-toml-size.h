// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_TOML_SIZE_H
#define MCPTT_TOML_SIZE_H

#include <optional>
#include <string>
#include <string_view>

namespace ns3::mcptt
{

/// How deep the tables and lists of a scenario may be nested.
inline constexpr size_t MOST_TOML_DEPTH = 16;
inline constexpr const char* TOML_TOO_DEEP = "tables and lists are nested too deeply";

struct TomlExcess
{
    int line;
    std::string cause;
};

/// Finds what toml++ must not be given: it recurses once for each part of a dotted key, and takes
/// over a hundred times the size of a short value. The text need not be valid.
std::optional<TomlExcess> FindTomlExcess(std::string_view text);

} // namespace ns3::mcptt

#endif // MCPTT_TOML_SIZE_H
