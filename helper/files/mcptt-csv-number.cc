// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-csv-number.h"

#include "ns3/mcptt-csv-text.h"

#include <algorithm>
#include <cctype>
#include <charconv>

namespace ns3::mcptt
{
namespace
{

constexpr const char* DIGITS = "0123456789";

void
ReplaceAll(std::string& text, std::initializer_list<std::string_view> parts, const char* with)
{
    for (const std::string_view part : parts)
    {
        for (size_t at = text.find(part); at != std::string::npos; at = text.find(part, at + 1))
        {
            text.replace(at, part.size(), with);
        }
    }
}

std::optional<double>
ParsePlain(const std::string& text)
{
    double value = 0;
    const auto parsed = std::from_chars(text.data(), text.data() + text.size(), value);
    return parsed.ec == std::errc() && *parsed.ptr == '\0' ? std::optional(value) : std::nullopt;
}

/// The digits of 1234 or 1,234; none for 12,34 or 0,123.
std::optional<std::string>
Ungroup(const std::string& whole)
{
    const size_t first = whole.find_first_not_of(DIGITS);
    if (first == std::string::npos)
    {
        return whole;
    }
    if (first == 0 || first > 3 || whole[0] == '0' || (whole.size() - first) % 4 != 0)
    {
        return std::nullopt;
    }
    std::string digits = whole.substr(0, first);
    for (size_t mark = first; mark < whole.size(); mark += 4)
    {
        if (whole[mark] != whole[first])
        {
            return std::nullopt;
        }
        digits += whole.substr(mark + 1, 3);
    }
    return digits;
}

} // namespace

WrittenNumber::WrittenNumber(std::string text)
{
    if (text.find_first_not_of("0123456789.,-") != std::string::npos)
    {
        ReplaceAll(text, {"\u2212"}, "-");
        ReplaceAll(text, {"\u00A0", "\u202F", "\u2009"}, " ");
        ReplaceAll(text, {"\u2019"}, "'");
    }
    const size_t first = text[0] == '-' || text[0] == '+' ? 1 : 0;
    m_sign = text[0] == '-' ? "-" : "";
    size_t end = std::min(text.find_first_not_of("0123456789., '", first), text.size());
    m_digits = Trim(text.substr(first, end - first));
    if ((text[end] == 'e' || text[end] == 'E') && text.find_first_of(DIGITS, end) <= end + 2)
    {
        const size_t exponent = end;
        end =
            std::min(text.find_first_not_of(DIGITS, text.find_first_of(DIGITS, end)), text.size());
        m_exponent = text.substr(exponent, end - exponent);
    }
    m_unit = Trim(text.substr(end));
}

std::optional<double>
WrittenNumber::Read(char decimal) const
{
    const size_t mark = std::min(m_digits.find(decimal), m_digits.size());
    const std::optional<std::string> whole = Ungroup(m_digits.substr(0, mark));
    if (!whole || (!m_exponent.empty() && whole->size() != mark))
    {
        return std::nullopt;
    }
    const std::string fraction = mark < m_digits.size() ? "." + m_digits.substr(mark + 1) : "";
    return ParsePlain(m_sign + *whole + fraction + m_exponent);
}

const std::string&
WrittenNumber::GetUnit() const
{
    return m_unit;
}

std::optional<double>
ParseDegrees(std::string text, const std::string& sides)
{
    ReplaceAll(text, {"\u2212"}, "-");
    ReplaceAll(text, {","}, ".");
    ReplaceAll(text,
               {"°", "º", "deg", "'", "\"", "′", "″", "\u2019", "\u201D", "\u00A0", ":"},
               " ");
    text = Trim(text);
    if (text.empty())
    {
        return std::nullopt;
    }
    double sign = 1;
    const auto sideAt = [&](size_t i) {
        return sides.find(static_cast<char>(std::toupper(static_cast<unsigned char>(text[i]))));
    };
    if (const size_t at = sideAt(0) != std::string::npos ? 0 : text.size() - 1;
        sideAt(at) != std::string::npos)
    {
        sign = sideAt(at) == 0 ? 1 : -1;
        text.erase(at, 1);
    }
    else if (text[0] == '-' || text[0] == '+')
    {
        sign = text[0] == '+' ? 1 : -1;
        text.erase(0, 1);
    }
    // Degrees, minutes and seconds, of which only the last may have a fraction.
    std::optional<double> degrees;
    for (int part = 1; !(text = Trim(text)).empty(); part *= 60)
    {
        const std::string word = text.substr(0, text.find(' '));
        text.erase(0, word.size());
        const std::optional<double> value = ParsePlain(word);
        if (!value || word[0] == '-' || part > 3600 || (part > 1 && *value >= 60) ||
            (!text.empty() && word.find('.') != std::string::npos))
        {
            return std::nullopt;
        }
        degrees = degrees.value_or(0) + sign * *value / part;
    }
    return degrees;
}

} // namespace ns3::mcptt
