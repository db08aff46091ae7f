// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-units.h"

#include "ns3/mcptt-wording.h"

#include <boost/algorithm/string/predicate.hpp>
#include <boost/algorithm/string/trim.hpp>
#include <charconv>
#include <cmath>
#include <optional>

namespace ns3::mcptt
{
namespace
{

struct Unit
{
    Dimension dimension;
    const char* name;
    double factor;
    bool written; ///< The first such unit that divides a value is used to write it
};

// clang-format off
constexpr Unit UNITS[] = {
    {Dimension::TIME,      "h",    3600e9,   false},
    {Dimension::TIME,      "min",  60e9,     false},
    {Dimension::TIME,      "s",    1e9,      true},
    {Dimension::TIME,      "ms",   1e6,      true},
    {Dimension::TIME,      "us",   1e3,      true},
    {Dimension::TIME,      "ns",   1,        true},
    {Dimension::LENGTH,    "km",   1e3,      false},
    {Dimension::LENGTH,    "m",    1,        true},
    {Dimension::SPEED,     "km/h", 1 / 3.6,  false},
    {Dimension::SPEED,     "mph",  0.44704,  false},
    {Dimension::SPEED,     "m/s",  1,        true},
    {Dimension::FREQUENCY, "GHz",  1e9,      false},
    {Dimension::FREQUENCY, "MHz",  1e6,      true},
    {Dimension::FREQUENCY, "kHz",  1e3,      true},
    {Dimension::FREQUENCY, "Hz",   1,        true},
    {Dimension::POWER,     "dBm",  1,        true},
    {Dimension::GAIN,      "dBi",  1,        false},
    {Dimension::GAIN,      "dB",   1,        true},
    {Dimension::RATE,      "/h",   1 / 3600.0, false},
    {Dimension::RATE,      "/min", 1 / 60.0, true},
    {Dimension::RATE,      "/s",   1,        true},
};

// clang-format on

/// The number at the start of a text, and what follows it.
std::optional<std::pair<double, std::string>>
Split(const std::string& given)
{
    const std::string text = boost::trim_copy(given);
    const char* end = text.data() + text.size();
    double number = 0;
    const auto parsed = std::from_chars(text.data() + (text[0] == '+' ? 1 : 0), end, number);
    if (parsed.ec != std::errc() || *parsed.ptr == ',')
    {
        return std::nullopt;
    }
    return std::pair(number, boost::trim_copy(std::string(parsed.ptr, end)));
}

const Unit*
FindUnit(const std::string& name)
{
    for (const Unit& unit : UNITS)
    {
        if (boost::iequals(name, unit.name))
        {
            return &unit;
        }
    }
    return nullptr;
}

double
Parse(const std::string& text, Dimension dimension)
{
    const auto parts = Split(text);
    if (dimension == Dimension::NONE)
    {
        if (!parts || !parts->second.empty())
        {
            throw InputError("expected a number without a unit, not " + Quote(text));
        }
        return parts->first;
    }
    if (!parts)
    {
        throw InputError("expected a number with a decimal point, if any, and one of the units " +
                         ListSome(ListUnits(dimension)) + ", not " + Quote(text));
    }
    const auto& [number, name] = *parts;
    if (name.empty())
    {
        throw InputError(boost::trim_copy(text) + " needs a unit, inside the quotes: one of " +
                         ListSome(ListUnits(dimension)));
    }
    const Unit* unit = FindUnit(name);
    if (!unit || unit->dimension != dimension)
    {
        throw InputError(DescribeUnknown("unit", name, ListUnits(dimension)));
    }
    return number * unit->factor;
}

} // namespace

std::vector<std::string>
ListUnits(Dimension dimension)
{
    std::vector<std::string> names;
    for (const Unit& unit : UNITS)
    {
        if (unit.dimension == dimension)
        {
            names.emplace_back(unit.name);
        }
    }
    return names;
}

Dimension
FindDimension(const std::string& text)
{
    const auto parts = Split(text);
    const Unit* unit = parts ? FindUnit(parts->second) : nullptr;
    return unit ? unit->dimension : Dimension::NONE;
}

double
ParseQuantity(const std::string& text, Dimension dimension, double least, double most)
{
    const double value = Parse(text, dimension);
    if (!(value >= least && value <= most))
    {
        throw InputError(
            DescribeRange(text, FormatQuantity(least, dimension), FormatQuantity(most, dimension)));
    }
    return value;
}

std::string
FormatQuantity(double value, Dimension dimension)
{
    for (const Unit& unit : UNITS)
    {
        if (unit.dimension == dimension && unit.written &&
            (unit.factor == 1 || std::fmod(value, unit.factor) == 0))
        {
            return FormatNumber(value / unit.factor) + unit.name;
        }
    }
    return FormatNumber(value);
}

} // namespace ns3::mcptt
