// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-call-list-check.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-resource-lists.h"
#include "ns3/mcptt-sip-framer.h"

#include <algorithm>

namespace ns3::mcptt
{
namespace
{

/// The room for the rest of the INVITE, on any hop and with the longest names that are allowed.
constexpr size_t OTHER_BYTES = 5000;

} // namespace

void
CheckCallList(const std::vector<std::string>& users, size_t count)
{
    std::vector<std::string> ids(users.size());
    std::transform(users.begin(), users.end(), ids.begin(), UserId);
    std::sort(ids.begin(), ids.end(), [](const std::string& a, const std::string& b) {
        return a.size() > b.size();
    });
    ids.resize(std::min(count, ids.size()));
    SipMessage invite = SipMessage::Request("INVITE");
    AddRecipients(invite, ids);
    const size_t bytes = invite.FindBody(RESOURCE_LISTS_TYPE)->text.size();
    if (const size_t room = SipFramer::MAX_MESSAGE_BYTES - OTHER_BYTES; bytes > room)
    {
        throw InputError("a list of these " + std::to_string(ids.size()) + " users takes " +
                         std::to_string(bytes) + " bytes, but one SIP message has room for " +
                         std::to_string(room) +
                         "; ring fewer, or call a functional alias of theirs");
    }
}

} // namespace ns3::mcptt
