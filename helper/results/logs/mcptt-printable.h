// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_PRINTABLE_H
#define MCPTT_PRINTABLE_H

#include <string>
#include <string_view>

namespace ns3::mcptt
{

/// The text with each control character, and each byte that is not UTF-8, written as \xNN. Such a
/// text is safe in a terminal and in JSON.
std::string MakePrintable(std::string_view text);

} // namespace ns3::mcptt

#endif // MCPTT_PRINTABLE_H
