// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_TIME_SPANS_H
#define MCPTT_TIME_SPANS_H

#include "ns3/mcptt-rtp.h"

#include <cstdint>
#include <limits>
#include <vector>

namespace ns3::mcptt
{

/// The length of a voice frame.
inline constexpr int64_t FRAME_NS = int64_t{VOICE_FRAME_MS} * 1'000'000;

/// A stretch of simulated time, in nanoseconds.
struct TimeSpan
{
    static constexpr int64_t OPEN = std::numeric_limits<int64_t>::max();

    int64_t from = 0;
    int64_t to = OPEN;
};

/// Spans in the order of time, which do not overlap.
using TimeSpans = std::vector<TimeSpan>;

/// The time that any of these covers. They may overlap, and come in any order.
TimeSpans Unite(std::vector<TimeSpan> spans);
/// The time that `spans` cover and `holes` do not.
TimeSpans Subtract(const TimeSpans& spans, const TimeSpans& holes);
/// The time that `spans` cover before `end`.
TimeSpans Until(const TimeSpans& spans, int64_t end);

} // namespace ns3::mcptt

#endif // MCPTT_TIME_SPANS_H
