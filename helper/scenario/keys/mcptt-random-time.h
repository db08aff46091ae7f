// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_RANDOM_TIME_H
#define MCPTT_RANDOM_TIME_H

#include "ns3/mcptt-setting.h"

#include "ns3/ptr.h"

namespace ns3
{
class RandomVariableStream;
}

namespace ns3::mcptt
{

/// Makes a new variable at each call, so that each owner has a stream of its own.
using RandomTimeFactory = std::function<Ptr<RandomVariableStream>()>;

/// Reads a time, or an ns-3 random variable of seconds such as
/// "ns3::ExponentialRandomVariable[Mean=2]". Draws are held between 0 and a day. Throws InputError
/// for what would make ns-3 abort or draw for ever.
RandomTimeFactory ReadRandomTime(Setting& setting);

} // namespace ns3::mcptt

#endif // MCPTT_RANDOM_TIME_H
