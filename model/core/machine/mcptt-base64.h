// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_BASE64_H
#define MCPTT_BASE64_H

#include <optional>
#include <string>
#include <string_view>

namespace ns3::mcptt
{

/// RFC 4648 clause 4: with padding and without line breaks.
std::string Base64Encode(std::string_view bytes);
/// Empty if the text is not base64. Padding may be absent; white space may not be present.
std::optional<std::string> Base64Decode(std::string_view text);

} // namespace ns3::mcptt

#endif // MCPTT_BASE64_H
