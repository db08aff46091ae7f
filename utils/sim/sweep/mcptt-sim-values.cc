// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sim-values.h"

#include "ns3/mcptt-quantity.h"
#include "ns3/mcptt-scenario-file.h"
#include "ns3/mcptt-wording.h"

#include <algorithm>
#include <boost/algorithm/string/trim.hpp>
#include <charconv>
#include <cmath>
#include <iomanip>
#include <limits>
#include <sstream>

namespace ns3::mcptt::sim
{
namespace
{

constexpr std::pair<Dimension, const char*> UNITS[] = {{Dimension::TIME, "ms"},
                                                       {Dimension::LENGTH, "m"},
                                                       {Dimension::SPEED, "m/s"},
                                                       {Dimension::FREQUENCY, "MHz"},
                                                       {Dimension::POWER, "dBm"},
                                                       {Dimension::GAIN, "dB"},
                                                       {Dimension::RATE, "/min"}};

/// Splits at the commas outside brackets, braces and quotes.
std::vector<std::string>
SplitValues(const std::string& text)
{
    std::vector<std::string> values(1);
    int depth = 0;
    bool quoted = false;
    bool escaped = false;
    for (const char c : text)
    {
        if (c == ',' && depth == 0 && !quoted)
        {
            values.emplace_back();
            continue;
        }
        values.back() += c;
        quoted ^= c == '"' && !escaped;
        escaped = quoted && !escaped && c == '\\';
        depth += !quoted && (c == '[' || c == '{') ? 1 : 0;
        depth -= !quoted && (c == ']' || c == '}') ? 1 : 0;
    }
    return values;
}

std::optional<double>
ReadAs(const std::string& text, Dimension dimension)
{
    constexpr double MOST = std::numeric_limits<double>::max();
    try
    {
        return ReadQuantity(Setting::Text(text), dimension, -MOST, MOST);
    }
    catch (const InputError&)
    {
        return std::nullopt;
    }
}

} // namespace

Axis
ParseAxis(const std::string& argument)
{
    Override given;
    try
    {
        given = ParseOverride(argument);
    }
    catch (const InputError&)
    {
        throw InputError("--vary " + argument +
                         ": expected KEY=VALUES, as in users.crew.count=10,20,50");
    }
    Axis axis{given.first, {}};
    for (std::string& value : SplitValues(given.second))
    {
        boost::trim(value);
        if (value.empty())
        {
            throw InputError("--vary " + argument + ": a value is empty");
        }
        if (std::count(axis.values.begin(), axis.values.end(), value) != 0)
        {
            throw InputError("--vary " + axis.key + ": " + Quote(value) + " is given twice");
        }
        axis.values.push_back(value);
    }
    return axis;
}

std::optional<Number>
ReadNumber(const std::string& text)
{
    const std::string bare = boost::trim_copy_if(text, [](char c) { return c == '"'; });
    double amount = 0;
    const auto parsed = std::from_chars(bare.data(), bare.data() + bare.size(), amount);
    if (parsed.ec == std::errc() && *parsed.ptr == '\0' && std::isfinite(amount))
    {
        return Number{amount, ""};
    }
    for (const auto& [dimension, unit] : UNITS)
    {
        if (const auto value = ReadAs(bare, dimension))
        {
            const double one = ReadAs(std::string("1") + unit, dimension).value_or(1);
            return Number{std::stod(FormatRounded(*value / one)), unit};
        }
    }
    return std::nullopt;
}

std::string
FormatRounded(double amount)
{
    constexpr int DIGITS = 12;
    const int whole = static_cast<int>(std::log10(std::max(1.0, std::abs(amount))));
    std::ostringstream out;
    out << std::fixed << std::setprecision(std::max(1, DIGITS - whole)) << amount;
    std::string text = out.str();
    text.erase(text.find_last_not_of('0') + 1);
    text.erase(text.find_last_not_of('.') + 1);
    return text == "-0" ? "0" : text;
}

} // namespace ns3::mcptt::sim
