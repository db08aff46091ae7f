// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CALL_LIST_CHECK_H
#define MCPTT_CALL_LIST_CHECK_H

#include <string>
#include <vector>

namespace ns3::mcptt
{

/// Throws InputError unless any `count` of these users fit in the INVITE of a first-to-answer call.
void CheckCallList(const std::vector<std::string>& users, size_t count);

} // namespace ns3::mcptt

#endif // MCPTT_CALL_LIST_CHECK_H
