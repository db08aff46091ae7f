// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-quantity.h"

#include "ns3/mcptt-wording.h"

#include <cmath>

namespace ns3::mcptt
{

double
ReadQuantity(const Setting& setting, Dimension dimension, double least, double most)
{
    if (dimension == Dimension::NONE)
    {
        return setting.AsReal(least, most);
    }
    if (setting.kind == Setting::LIST || setting.kind == Setting::TABLE)
    {
        throw InputError("expected a number with a decimal point, if any, and one of the units " +
                         ListSome(ListUnits(dimension)) + ", not " + setting.ToToml());
    }
    return ParseQuantity(setting.text, dimension, least, most);
}

Time
ReadTime(const Setting& setting, const Time& least, const Time& most)
{
    return NanoSeconds(std::llround(ReadQuantity(setting,
                                                 Dimension::TIME,
                                                 static_cast<double>(least.GetNanoSeconds()),
                                                 static_cast<double>(most.GetNanoSeconds()))));
}

Setting
WriteQuantity(double value, Dimension dimension)
{
    return dimension == Dimension::NONE ? Setting::Real(value)
                                        : Setting::Text(FormatQuantity(value, dimension));
}

Setting
WriteTime(const Time& time)
{
    return WriteQuantity(static_cast<double>(time.GetNanoSeconds()), Dimension::TIME);
}

} // namespace ns3::mcptt
