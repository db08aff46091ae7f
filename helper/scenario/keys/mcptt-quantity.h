// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_QUANTITY_H
#define MCPTT_QUANTITY_H

#include "ns3/mcptt-attribute-text.h"
#include "ns3/mcptt-setting.h"

#include "ns3/nstime.h"

namespace ns3::mcptt
{

/// Reads a number with its unit, such as "40ms" or "10 mhz". Throws InputError.
double ReadQuantity(const Setting& setting, Dimension dimension, double least, double most);
Time ReadTime(const Setting& setting,
              const Time& least = {},
              const Time& most = NanoSeconds(LONGEST_NANOSECONDS));

/// A setting from which ReadQuantity() gives this value again.
Setting WriteQuantity(double value, Dimension dimension);
Setting WriteTime(const Time& time);

} // namespace ns3::mcptt

#endif // MCPTT_QUANTITY_H
