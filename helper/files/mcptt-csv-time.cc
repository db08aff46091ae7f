// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-csv-time.h"

#include "ns3/mcptt-csv-number.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <ctime>
#include <vector>

namespace ns3::mcptt
{
namespace
{

constexpr const char* DIGITS = "0123456789";
constexpr const char* LETTERS = "abcdefghijklmnopqrstuvwxyz";

// clang-format off
constexpr std::array<std::string_view, 12> MONTHS{"january", "february", "march", "april", "may",
    "june", "july", "august", "september", "october", "november", "december"};
constexpr std::array<std::string_view, 7> WEEKDAYS{"monday", "tuesday", "wednesday", "thursday",
    "friday", "saturday", "sunday"};

// clang-format on

/// The position, from 1, of the name that begins with a word of three or more letters; 0 if none
/// does.
template <typename Names>
int
PlaceOf(const std::string& word, const Names& names)
{
    for (size_t i = 0; word.size() >= 3 && i < names.size(); ++i)
    {
        if (names[i].substr(0, word.size()) == word)
        {
            return static_cast<int>(i) + 1;
        }
    }
    return 0;
}

bool
IsDigits(const std::string& text, size_t most)
{
    return !text.empty() && text.size() <= most &&
           text.find_first_not_of(DIGITS) == std::string::npos;
}

/// Splits a date into its numbers and the month that it names, if any.
bool
SplitDate(const std::string& text, std::vector<std::string>& numbers, int& month)
{
    for (size_t at = 0; (at = text.find_first_not_of(" ,./-", at)) != std::string::npos;)
    {
        const bool digits = std::isdigit(static_cast<unsigned char>(text[at])) != 0;
        const std::string word =
            text.substr(at, text.find_first_not_of(digits ? DIGITS : LETTERS, at) - at);
        at += word.size();
        if (digits)
        {
            numbers.push_back(word);
        }
        else if (month == 0 && PlaceOf(word, MONTHS) != 0)
        {
            month = PlaceOf(word, MONTHS);
        }
        else if (PlaceOf(word, WEEKDAYS) == 0 && word != "t" && word != "at" && word != "st" &&
                 word != "nd" && word != "rd" && word != "th")
        {
            return false;
        }
    }
    return true;
}

bool
ParseDate(const std::string& text, WrittenTime& time)
{
    std::vector<std::string> parts;
    if (!SplitDate(text, parts, time.month))
    {
        return false;
    }
    if (parts.empty())
    {
        return time.month == 0 && text.find_first_not_of(" t") == std::string::npos;
    }
    if (time.clock && parts.size() == 1 && parts[0].size() == 8)
    {
        parts = {parts[0].substr(0, 4), parts[0].substr(4, 2), parts[0].substr(6)};
    }
    const bool named = time.month != 0;
    if (parts.size() != (named ? 2 : 3))
    {
        return false;
    }
    const bool yearFirst = parts[0].size() == 4;
    if (yearFirst)
    {
        std::reverse(parts.begin(), parts.end());
    }
    const std::string& year = parts.back();
    if (!IsDigits(parts[0], 2) || (!named && !IsDigits(parts[1], 2)) ||
        (year.size() != 2 && year.size() != 4))
    {
        return false;
    }
    time.hasDate = true;
    time.day = std::stoi(parts[0]);
    time.month = named ? time.month : std::stoi(parts[1]);
    time.year = std::stoi(year) + (year.size() == 2 ? 2000 : 0);
    // Nobody writes the month first with points.
    time.eitherOrder = !named && !yearFirst && text.find('.') == std::string::npos;
    return true;
}

/// Reads what follows the clock: "pm", "z", "+02:00".
bool
ParseSuffix(std::string text, WrittenTime& time, double& clock)
{
    constexpr double HALF_DAY = 12 * 3600;
    const auto isFiller = [](char c) {
        return c == ' ' || c == '.' || c == ':' || (c & 0x80) != 0;
    };
    text.erase(std::remove_if(text.begin(), text.end(), isFiller), text.end());
    const auto take = [&](std::string_view word) {
        const bool found = text.compare(0, word.size(), word) == 0;
        text.erase(0, found ? word.size() : 0);
        return found;
    };
    if (const bool afternoon = take("pm"); afternoon || take("am"))
    {
        if (clock >= HALF_DAY + 3600)
        {
            return false;
        }
        clock += (afternoon ? HALF_DAY : 0) - (clock >= HALF_DAY ? HALF_DAY : 0);
    }
    if (take("z") || take("utc") || take("gmt"))
    {
        time.zone = 0;
    }
    if (const bool ahead = take("+"); ahead || take("-"))
    {
        if (!IsDigits(text, 4))
        {
            return false;
        }
        const int offset = std::stoi(text) * (text.size() > 2 ? 1 : 100);
        time.zone = (ahead ? 60 : -60) * (offset / 100 * 60 + offset % 100);
        return offset <= 1400 && offset % 100 < 60;
    }
    return text.empty();
}

} // namespace

std::optional<double>
ParseClock(const std::string& text, bool& twoParts)
{
    const size_t first = text.find(':');
    const size_t last = text.rfind(':');
    if (first == std::string::npos)
    {
        return std::nullopt;
    }
    twoParts = first == last;
    const std::string hours = twoParts ? "0" : text.substr(0, first);
    const std::string minutes =
        twoParts ? text.substr(0, first) : text.substr(first + 1, last - first - 1);
    const std::string rest = text.substr(last + 1);
    const std::optional<double> seconds =
        WrittenNumber(rest).Read(rest.find(',') == std::string::npos ? '.' : ',');
    if (!IsDigits(hours, 4) || !IsDigits(minutes, 4) || (!twoParts && std::stoi(minutes) >= 60) ||
        rest.find_first_not_of("0123456789.,") != std::string::npos || !seconds || *seconds >= 60)
    {
        return std::nullopt;
    }
    return std::stoi(hours) * 3600.0 + std::stoi(minutes) * 60 + *seconds;
}

std::optional<WrittenTime>
WrittenTime::Parse(const std::string& text)
{
    std::string date = text;
    for (char& c : date)
    {
        c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    }
    WrittenTime time;
    if (const size_t colon = date.find(':'); colon != std::string::npos && colon > 0)
    {
        const size_t first = date.find_last_not_of(DIGITS, colon - 1) + 1;
        const size_t end = std::min(date.find_first_not_of("0123456789:.,", colon), date.size());
        const std::string digits = date.substr(first, end - first);
        bool twoParts = false;
        std::optional<double> clock = ParseClock(digits, twoParts);
        time.hasSeconds = !twoParts || digits.find_first_of(".,") != std::string::npos;
        if (!clock || !ParseSuffix(date.substr(end), time, *clock *= time.hasSeconds ? 1 : 60))
        {
            return std::nullopt;
        }
        time.clock = clock;
        date.resize(first);
    }
    if (!ParseDate(date, time) || (time.hasDate ? time.clock > 86400.0 : !time.clock))
    {
        return std::nullopt;
    }
    return time;
}

std::optional<int64_t>
WrittenTime::GetDays(bool dayFirst) const
{
    const bool swapped = eitherOrder && !dayFirst;
    std::tm wanted{};
    wanted.tm_year = year - 1900;
    wanted.tm_mon = (swapped ? day : month) - 1;
    wanted.tm_mday = swapped ? month : day;
    std::tm found = wanted;
    const std::time_t seconds = timegm(&found);
    if (found.tm_mon != wanted.tm_mon || found.tm_mday != wanted.tm_mday)
    {
        return std::nullopt;
    }
    return seconds / 86400;
}

} // namespace ns3::mcptt
