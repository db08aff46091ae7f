// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-start-up.h"

namespace ns3::mcptt
{
namespace
{

/// The default hang time. Only after it can a call have ended, and calls begin at their usual rate.
constexpr double LEAST_SECONDS = 30;
constexpr double SECONDS_AFTER_SPREAD = 10;

} // namespace

Time
StartUp::GetEnd(const Time& duration) const
{
    if (!spread || duration <= warmUp)
    {
        return {};
    }
    const Time length = Max(Seconds(LEAST_SECONDS), *spread + Seconds(SECONDS_AFTER_SPREAD));
    return Min(warmUp + Min(length, (duration - warmUp) / 2), firstScripted);
}

} // namespace ns3::mcptt
