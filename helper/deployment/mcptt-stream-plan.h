// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_STREAM_PLAN_H
#define MCPTT_STREAM_PLAN_H

#include "ns3/hash.h"

#include <string>

namespace ns3::mcptt
{

/// Which random streams each part of a deployment draws from. The lower half of the range belongs
/// to the networks. In the upper half a stream follows from its owner's name, so that adding a
/// user or a group disturbs no other.
struct StreamPlan
{
    /// The size of the range.
    static constexpr int64_t STREAMS = int64_t{1} << 49;

    int64_t OfAccessNetwork() const
    {
        return first;
    }

    int64_t OfSidelink() const
    {
        return first + STREAMS / 4;
    }

    /// The first of 16 streams, which is more than any entity or traffic model takes. The chance
    /// that any two of 10,000 users share them is about 1 in 100,000.
    int64_t Of(const char* purpose, const std::string& name) const
    {
        constexpr int64_t EACH = 16;
        const uint64_t slot = Hash64(purpose + (":" + name)) % (STREAMS / 2 / EACH);
        return first + STREAMS / 2 + static_cast<int64_t>(slot) * EACH;
    }

    int64_t first = STREAMS; ///< Clear of the low numbers that scripts assign
};

} // namespace ns3::mcptt

#endif // MCPTT_STREAM_PLAN_H
