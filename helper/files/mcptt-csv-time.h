// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CSV_TIME_H
#define MCPTT_CSV_TIME_H

#include <cstdint>
#include <optional>
#include <string>

namespace ns3::mcptt
{

/// A date, a time of day or both, as people and spreadsheets write them.
struct WrittenTime
{
    /// None if the text is neither a date nor a time. A bare number is neither.
    static std::optional<WrittenTime> Parse(const std::string& text);

    /// Days since 1970, with the day or the month first if the spelling leaves that open. None if
    /// the calendar has no such date.
    std::optional<int64_t> GetDays(bool dayFirst) const;

    bool hasDate = false;
    bool eitherOrder = false; ///< `day` is the first number, and could be the month
    int year = 0;
    int month = 0;
    int day = 0;
    std::optional<double> clock; ///< Seconds since midnight
    bool hasSeconds = false;     ///< The clock has three parts, or a fraction
    std::optional<int> zone;     ///< Seconds ahead of UTC
};

/// The seconds of "1:02:03.5". Those of "2:03" are 123, and `twoParts` is then set.
std::optional<double> ParseClock(const std::string& text, bool& twoParts);

} // namespace ns3::mcptt

#endif // MCPTT_CSV_TIME_H
