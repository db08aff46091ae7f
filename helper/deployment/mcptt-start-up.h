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
    /// later. It returns an earlier time where that would leave out more than half of the talk, or
    /// any scripted action or fault. Without generated talk it returns zero.
    Time GetEnd(const Time& duration) const;

    Time warmUp;
    std::optional<Time> spread{};     ///< The longest StartSpread of any generated talk
    Time firstScripted = Time::Max(); ///< From when actions and faults have their effects
};

} // namespace ns3::mcptt

#endif // MCPTT_START_UP_H
