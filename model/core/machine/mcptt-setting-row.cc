// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-setting-row.h"

#include "ns3/mcptt-attribute-text.h"

#include "ns3/abort.h"

#include <cmath>
#include <limits>

namespace ns3::mcptt
{

SettingRow::SettingRow(Text name,
                       Ptr<const AttributeAccessor> accessor,
                       Text initial,
                       Text least,
                       Text most,
                       Text meaning)
    : SettingRow(name, accessor, EmptyAttributeValue(), nullptr, meaning)
{
    constexpr double ANY = std::numeric_limits<double>::max();
    const Dimension dimension = FindDimension(initial);
    NS_ABORT_MSG_IF(dimension == Dimension::NONE, "The default of " << name << " needs a unit");
    const double from = ParseQuantity(least, dimension, -ANY, ANY);
    const double to = *most == '\0' ? ANY : ParseQuantity(most, dimension, from, ANY);
    const double value = ParseQuantity(initial, dimension, from, to);
    if (dimension == Dimension::TIME)
    {
        const auto time = [](double nanoseconds) { return NanoSeconds(std::llround(nanoseconds)); };
        attribute.initialValue = Create<TimeValue>(time(value));
        attribute.checker = MakeTimeChecker(time(from), to == ANY ? Time::Max() : time(to));
    }
    else
    {
        attribute.initialValue = Create<DoubleValue>(value);
        attribute.checker = MakeQuantityChecker(dimension, from, to);
    }
}

SettingRow::SettingRow(Text name,
                       Ptr<const AttributeAccessor> accessor,
                       const AttributeValue& initial,
                       Ptr<const AttributeChecker> checker,
                       Text meaning)
    : attribute()
{
    attribute.name = name;
    attribute.help = meaning;
    attribute.initialValue = initial.Copy();
    attribute.accessor = accessor;
    attribute.checker = checker;
}

TypeId
AddSettings(TypeId type, const std::vector<SettingRow>& rows)
{
    for (const SettingRow& row : rows)
    {
        const TypeId::AttributeInformation& a = row.attribute;
        // A C++ script gives a bare number, so the attribute's help names the unit.
        const std::string unit = FormatQuantity(0.5, GetDimension(*a.checker)).substr(3);
        const std::string help = unit.empty() ? a.help : a.help + " (" + unit + ")";
        type.AddAttribute(a.name, help, *a.initialValue, a.accessor, a.checker);
    }
    return type;
}

} // namespace ns3::mcptt
