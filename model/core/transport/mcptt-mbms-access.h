// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_MBMS_ACCESS_H
#define MCPTT_MBMS_ACCESS_H

#include <functional>

namespace ns3::mcptt
{

/// What a Transport offers if its network has MBMS. What a function sends to a multicast address
/// is then broadcast, and reaches the users who have joined that address and port.
class MbmsAccess
{
  public:
    virtual ~MbmsAccess() = default;
    /// For a user, whether it can receive the broadcast where it is. For a function, true.
    virtual bool HasMbms() const = 0;

    /// The network runs it when that changes. The transport's Attachment sets it; it may be empty.
    std::function<void()> onMbmsChange;
};

} // namespace ns3::mcptt

#endif // MCPTT_MBMS_ACCESS_H
