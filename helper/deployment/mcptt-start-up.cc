// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-start-up.h"

namespace ns3::mcptt
{
namespace
{

/// The default hang time. Only after it can a call have ended, and calls begin at their usual rate.
constexpr double LEAST_SECONDS = 30;
constexpr double SECONDS_AFTER_SPREAD = 10;
/// About 19 in 20 talk spurts of the default talk model are shorter.
constexpr double LONG_TALK_SECONDS = 10;

} // namespace

Time
StartUp::GetBurstEnd(const Time& duration) const
{
    if (!spread || duration <= warmUp)
    {
        return {};
    }
    const Time length = Max(Seconds(LEAST_SECONDS), *spread + Seconds(SECONDS_AFTER_SPREAD));
    return warmUp + Min(length, (duration - warmUp) / 2);
}

Time
StartUp::GetEnd(const Time& duration) const
{
    // A fault spoils the talk bursts that are under way, and those began up to T2 before it. Few
    // are that long, so only the likely ones are worth measuring the thick of the start for.
    const Time thickEnd = warmUp + spread.value_or(Time()) + Seconds(SECONDS_AFTER_SPREAD);
    const Time likely = Min(firstFault - Seconds(LONG_TALK_SECONDS), thickEnd);
    const Time beforeFault = Max(Max(firstFault - longestBurst, likely), warmUp);
    return Min(GetBurstEnd(duration), Min(firstAction, beforeFault));
}

} // namespace ns3::mcptt
