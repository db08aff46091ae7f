// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-csv-timeline.h"

#include "ns3/mcptt-csv-number.h"
#include "ns3/mcptt-wording.h"

#include "ns3/log.h"

#include <array>
#include <cmath>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttCsvTimeline");

namespace
{

constexpr double DAY_SECONDS = 86400;
/// 250 years, which a Time can hold.
constexpr double MOST_SECONDS = 8e9;
/// The years 2000 to 2099 as a spreadsheet counts days.
constexpr double FIRST_SPREADSHEET_DAY = 36526;
constexpr double LAST_SPREADSHEET_DAY = 73050;

constexpr std::array FORM_NAMES{"a number",
                                "a time of day without a date",
                                "a date and time without a zone",
                                "a date and time with a zone"};

/// A double that counts from 1970 is exact to the microsecond, and no further.
Time
FromSeconds(double seconds)
{
    return Time::From(int64x64_t(std::llround(seconds * 1e6)), Time::US);
}

/// The seconds in the last part of "14:05", which only the column's unit can tell.
double
LastPartOf(const CsvTable& table, const CsvRow& row, const std::string& column)
{
    const double unit = CsvTable::FactorOf(CsvType::SECONDS, table.GetUnit(column)).value_or(0);
    if (unit != 1 && unit != 60)
    {
        table.Fail(row,
                   column,
                   "could be hours and minutes, or minutes and seconds; set the key \"units." +
                       column + R"(" to "min" or "s", the unit of its last part)");
    }
    return unit;
}

} // namespace

CsvTimeline::CsvTimeline(const CsvTable& table)
    : m_table(table),
      m_form(FormOf(Parse(table.GetRows()[0], table.Has("time") ? "time" : "date")))
{
    if (m_form == NUMBER)
    {
        RefuseSpreadsheetDays();
    }
    else if (m_form == CLOCK)
    {
        RefuseMidnight();
    }
    else
    {
        SettleDateOrder();
    }
}

CsvTimeline::Form
CsvTimeline::FormOf(const std::optional<WrittenTime>& time)
{
    if (!time || !time->hasDate)
    {
        return time ? CLOCK : NUMBER;
    }
    return time->zone ? ZONED : DATED;
}

/// The time in a cell, with the row's date if the cell has none. None if the cell may be a number.
std::optional<WrittenTime>
CsvTimeline::Parse(const CsvRow& row, const std::string& column) const
{
    const std::string& cell = m_table.Cell(row, column);
    std::optional<WrittenTime> time = WrittenTime::Parse(cell);
    if (cell.empty() || (time ? !time->clock : cell.find(':') != std::string::npos))
    {
        m_table.Require(column == "date" ? "time" : column);
        m_table.Fail(row, column, "is not a time, such as 2026-03-04 14:05:30, 14:05:30 or 12.5");
    }
    if (!time && m_table.Has("date"))
    {
        m_table.Require("time");
        m_table.Fail(row, column, "is not a time of day, such as 14:05:30");
    }
    if (time && !time->hasDate && column != "date" && m_table.Has("date"))
    {
        std::optional<WrittenTime> date = WrittenTime::Parse(m_table.Cell(row, "date"));
        if (!date || !date->hasDate)
        {
            m_table.Fail(row, "date", "is not a date, such as 2026-03-04");
        }
        date->clock = time->clock;
        date->hasSeconds = time->hasSeconds;
        date->zone = time->zone;
        return date;
    }
    return time;
}

/// One date that can be read in only one way, such as 13/04/2026, decides the order for all rows.
void
CsvTimeline::SettleDateOrder()
{
    if (const std::optional<bool> given = m_table.GetFile().dayFirst)
    {
        m_dayFirst = *given;
        return;
    }
    const CsvRow* open = nullptr;
    for (const CsvRow& row : m_table.GetRows())
    {
        const auto time = Parse(row, m_table.Has("time") ? "time" : "date");
        if (!time || time->GetDays(true) == time->GetDays(false))
        {
            continue;
        }
        if (!time->GetDays(true) || !time->GetDays(false))
        {
            m_dayFirst = time->GetDays(true).has_value();
            NS_LOG_INFO("Line " << row.line << " puts the " << (m_dayFirst ? "day" : "month")
                                << " first");
            return;
        }
        open = open ? open : &row;
    }
    if (open)
    {
        m_table.Fail(*open,
                     m_table.Has("date") ? "date" : "time",
                     "could have the day or the month first, and no other date settles it; set the "
                     "key \"date_order\" to \"day-first\" or \"month-first\"");
    }
}

void
CsvTimeline::RefuseMidnight() const
{
    Time previous = GetStart(m_table.GetRows()[0]);
    for (const CsvRow& row : m_table.GetRows())
    {
        const Time start = GetStart(row);
        if (Abs(start - previous) > Hours(12))
        {
            m_table.Fail(row,
                         "time",
                         "is over 12 hours from the row above, so the log may pass midnight; add "
                         "a column \"date\"");
        }
        previous = start;
    }
}

void
CsvTimeline::RefuseSpreadsheetDays() const
{
    if (!m_table.GetUnit("time").empty())
    {
        return;
    }
    for (const CsvRow& row : m_table.GetRows())
    {
        const double number = GetStart(row).GetSeconds();
        if (number < FIRST_SPREADSHEET_DAY || number > LAST_SPREADSHEET_DAY)
        {
            return;
        }
    }
    m_table.Fail(m_table.GetRows()[0],
                 "time",
                 "could be seconds, or a spreadsheet's count of days; set the key \"units.time\" "
                 "to \"s\" or \"days\"");
}

std::optional<Time>
CsvTimeline::ToTime(const WrittenTime& time) const
{
    const std::optional<int64_t> days = time.hasDate ? time.GetDays(m_dayFirst) : 0;
    const double seconds = static_cast<double>(days.value_or(0)) * DAY_SECONDS +
                           time.clock.value_or(0) - time.zone.value_or(0);
    return days && std::abs(seconds) <= MOST_SECONDS ? std::optional(FromSeconds(seconds))
                                                     : std::nullopt;
}

Time
CsvTimeline::ReadMoment(const CsvRow& row, const std::string& column) const
{
    const std::optional<WrittenTime> time = Parse(row, column);
    std::optional<Time> moment;
    if (!time)
    {
        moment = FromSeconds(m_table.Number(row, column, -MOST_SECONDS, MOST_SECONDS).value_or(0));
    }
    else if (m_form == CLOCK && !time->hasSeconds)
    {
        // "14:05" is a time of day, or the minutes and seconds since the log began.
        moment = FromSeconds(time->clock.value_or(0) / 60 * LastPartOf(m_table, row, column));
    }
    else
    {
        moment = ToTime(*time);
    }
    if (FormOf(time) != m_form)
    {
        m_table.Fail(row,
                     column,
                     std::string("is ") + FORM_NAMES.at(FormOf(time)) + ", but the first row has " +
                         FORM_NAMES.at(m_form));
    }
    if (!moment)
    {
        m_table.Fail(row,
                     m_table.Has("date") ? "date" : column,
                     std::string("is no date") + (!time || !time->eitherOrder ? ""
                                                  : m_dayFirst ? " with the day first"
                                                               : " with the month first"));
    }
    return *moment;
}

Time
CsvTimeline::GetStart(const CsvRow& row) const
{
    return ReadMoment(row, m_table.Has("time") ? "time" : "date");
}

std::optional<Time>
CsvTimeline::GetDuration(const CsvRow& row) const
{
    const std::string& cell = m_table.Cell(row, "duration");
    bool twoParts = false;
    if (const std::optional<double> clock = ParseClock(cell, twoParts))
    {
        const bool open = twoParts && cell.find_first_of(".,") == std::string::npos;
        return FromSeconds(*clock * (open ? LastPartOf(m_table, row, "duration") : 1));
    }
    if (const std::optional<double> seconds = m_table.Number(row, "duration", 0, DAY_SECONDS))
    {
        return FromSeconds(*seconds);
    }
    if (m_table.Cell(row, "end").empty())
    {
        return std::nullopt;
    }
    const Time duration = ReadMoment(row, "end") - GetStart(row);
    if (duration.IsStrictlyNegative() || duration > Days(1))
    {
        m_table.Fail(row, "end", "is not within a day after the start");
    }
    return duration;
}

Time
CsvTimeline::Read(const std::string& moment) const
{
    const std::optional<WrittenTime> time = WrittenTime::Parse(moment);
    std::optional<Time> value = time ? ToTime(*time) : std::nullopt;
    if (const WrittenNumber number(moment); !time && m_form == NUMBER)
    {
        const std::string& unit =
            number.GetUnit().empty() ? m_table.GetUnit("time") : number.GetUnit();
        const double seconds =
            number.Read('.').value_or(NAN) *
            CsvTable::FactorOf(CsvType::SECONDS, unit.empty() ? "s" : unit).value_or(NAN);
        if (std::abs(seconds) <= MOST_SECONDS)
        {
            value = FromSeconds(seconds);
        }
    }
    if (!value || FormOf(time) != m_form || (time && time->eitherOrder))
    {
        throw InputError(m_table.GetFile().path + ": the start " + Quote(moment) + " must be " +
                         FORM_NAMES.at(m_form) + ", as in the log" +
                         (m_form >= DATED ? ", with the date as in 2026-03-04" : ""));
    }
    return *value;
}

} // namespace ns3::mcptt
