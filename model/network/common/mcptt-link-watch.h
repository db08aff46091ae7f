// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_LINK_WATCH_H
#define MCPTT_LINK_WATCH_H

#include "ns3/mcptt-attachment.h"
#include "ns3/mcptt-scope.h"

namespace ns3::mcptt
{

/// Calls `onUp` whenever the entity's own link has come up again, unless the timer ServiceCheck is
/// 0, which switches this way of recovering off.
[[nodiscard]] inline Attachment::Watch
WatchReturn(const Scope& scope, Attachment& attachment, std::function<void()> onUp)
{
    return attachment.WatchLink([scope, handler = std::move(onUp)](bool up) {
        if (up && !scope.Get(TimerId::ServiceCheck).IsZero())
        {
            handler();
        }
    });
}

} // namespace ns3::mcptt

#endif // MCPTT_LINK_WATCH_H
