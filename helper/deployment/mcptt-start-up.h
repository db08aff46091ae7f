// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_START_UP_H
#define MCPTT_START_UP_H

#include "ns3/nstime.h"

#include <optional>

namespace ns3::mcptt
{

/// When generated talk begins, every group that is talking sets up its call at once. That burst
/// belongs to the simulation and not to the system, so a study leaves it out.
struct StartUp
{
    /// Returns when the burst is over: 30 s after the warm-up, or 10 s after the spread if that is
    /// later. But at least half of the talk is kept. Without generated talk it returns zero.
    Time GetBurstEnd(const Time& duration) const;
    /// From when to measure: the burst's end, or earlier if an action or a fault requires that.
    Time GetEnd(const Time& duration) const;

    Time warmUp;
    std::optional<Time> spread{};   ///< The longest StartSpread of any generated talk
    Time firstAction = Time::Max(); ///< The first that is not in the warm-up
    Time firstFault = Time::Max();  ///< Likewise
    Time longestBurst{};            ///< T2
};

} // namespace ns3::mcptt

#endif // MCPTT_START_UP_H
