// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-wording.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cmath>
#include <iomanip>
#include <numeric>
#include <sstream>

namespace ns3::mcptt
{
namespace
{

constexpr size_t MOST_LISTED = 6;
/// Longer texts are compared by their beginning, so that a refusal is always quick.
constexpr size_t MOST_COMPARED = 100;

int
Lower(char c)
{
    return std::tolower(static_cast<unsigned char>(c));
}

/// Levenshtein's distance, without regard to case.
size_t
EditDistance(std::string_view a, std::string_view b)
{
    a = a.substr(0, MOST_COMPARED);
    b = b.substr(0, MOST_COMPARED);
    std::vector<size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char c : a)
    {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j < row.size(); ++j)
        {
            const size_t replaced = diagonal + (Lower(c) == Lower(b[j - 1]) ? 0 : 1);
            diagonal = row[j];
            row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
        }
    }
    return row.back();
}

/// A choice that contains what was given is nearer than any that does not.
std::pair<bool, size_t>
Remoteness(const std::string& given, const std::string& choice)
{
    const size_t distance = EditDistance(given, choice);
    const bool contains = given.size() > 3 && choice.find(given) != std::string::npos;
    return {distance > 2 && !contains, distance};
}

} // namespace

std::string
Quote(std::string_view text)
{
    constexpr std::string_view HEX = "0123456789ABCDEF";
    std::string quoted = "\"";
    for (const char c : text)
    {
        const auto byte = static_cast<unsigned char>(c);
        if (byte < 0x20 || byte == 0x7F)
        {
            quoted += {'\\', 'u', '0', '0', HEX[byte >> 4], HEX[byte & 0xF]};
        }
        else if (c == '"' || c == '\\')
        {
            quoted += {'\\', c};
        }
        else
        {
            quoted += c;
        }
    }
    return quoted + '"';
}

std::string
FormatNumber(double value)
{
    std::array<char, 32> text{};
    char* end = text.data() + text.size();
    const auto plain = std::to_chars(text.data(), end, value, std::chars_format::fixed);
    return {text.data(),
            plain.ec == std::errc() ? plain.ptr : std::to_chars(text.data(), end, value).ptr};
}

std::string
FormatPercent(double share)
{
    std::ostringstream text;
    text << std::fixed << std::setprecision(2) << std::floor(share * 1e4 + 1e-8) / 100;
    return text.str();
}

std::string
DescribeRange(const std::string& given, const std::string& least, const std::string& most)
{
    return given + " is out of range; it must be from " + least + " to " + most;
}

std::string
ListSome(const std::vector<std::string>& names)
{
    std::string list;
    for (size_t i = 0; i < std::min(names.size(), MOST_LISTED); ++i)
    {
        list += (i == 0 ? "" : ", ") + Quote(names[i]);
    }
    if (names.size() > MOST_LISTED)
    {
        list += " and " + std::to_string(names.size() - MOST_LISTED) + " more";
    }
    return list;
}

std::string
DescribeUnknown(const std::string& kind,
                const std::string& given,
                const std::vector<std::string>& choices)
{
    const std::string unknown = "unknown " + kind + " " + Quote(given);
    if (choices.empty())
    {
        return unknown + "; there is none to choose from";
    }
    if (choices.size() == 1)
    {
        return unknown + "; the only choice is " + Quote(choices[0]);
    }
    const auto nearest =
        std::min_element(choices.begin(), choices.end(), [&](const auto& a, const auto& b) {
            return Remoteness(given, a) < Remoteness(given, b);
        });
    return unknown + "; did you mean " + Quote(*nearest) + "?" +
           (choices.size() <= MOST_LISTED ? " The choices are " + ListSome(choices) : "");
}

} // namespace ns3::mcptt
