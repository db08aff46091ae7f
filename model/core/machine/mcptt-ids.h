// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_IDS_H
#define MCPTT_IDS_H

#include <cstdint>
#include <string>
#include <string_view>

namespace ns3::mcptt
{

/// Names one call from end to end. A label for measurement: protocol logic never reads it.
enum class CallId : uint32_t
{
    NONE = 0
};

/// Names one talk burst. A label for measurement, as CallId is.
enum class BurstId : uint32_t
{
    NONE = 0
};

/// The next call label. Labels start at 1 in each simulation.
CallId NewCallId();
/// The next burst label. Labels start at 1 in each simulation.
BurstId NewBurstId();

/// The MCPTT ID of the user with this name. Any name is allowed: it is escaped.
std::string UserId(std::string_view name);
/// The MCPTT group ID of the group with this name.
std::string GroupId(std::string_view name);
/// The URI of the functional alias with this name.
std::string AliasId(std::string_view name);
/// The public user identity under which the user with this name registers.
std::string PublicUserId(std::string_view name);
/// The public service identity of a function, from its entity name, such as "pf:main".
std::string ServiceId(std::string_view entityName);
/// The name from which one of the functions above made this URI.
std::string NameOf(std::string_view uri);

/// Percent-encodes all but letters, digits and "-_.~".
std::string PercentEncode(std::string_view text);
/// Undoes percent-encoding. A stray "%" stays as it is.
std::string PercentDecode(std::string_view text);

} // namespace ns3::mcptt

#endif // MCPTT_IDS_H
