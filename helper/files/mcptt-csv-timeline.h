// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CSV_TIMELINE_H
#define MCPTT_CSV_TIMELINE_H

#include "ns3/mcptt-csv-table.h"
#include "ns3/mcptt-csv-time.h"

#include "ns3/nstime.h"

namespace ns3::mcptt
{

/// Reads the columns `date`, `time`, `end` and `duration` of a log. Throws InputError.
class CsvTimeline
{
  public:
    explicit CsvTimeline(const CsvTable& table);

    /// When a row's call starts, on a scale that all rows share.
    Time GetStart(const CsvRow& row) const;
    std::optional<Time> GetDuration(const CsvRow& row) const;
    /// Reads a moment that is written like the log's times, and gives it on the same scale.
    Time Read(const std::string& moment) const;

  private:
    enum Form : uint8_t
    {
        NUMBER,
        CLOCK,
        DATED,
        ZONED,
    };

    static Form FormOf(const std::optional<WrittenTime>& time);

    std::optional<WrittenTime> Parse(const CsvRow& row, const std::string& column) const;
    Time ReadMoment(const CsvRow& row, const std::string& column) const;
    /// None if the calendar has no such date.
    std::optional<Time> ToTime(const WrittenTime& time) const;
    void SettleDateOrder();
    void RefuseMidnight() const;
    void RefuseSpreadsheetDays() const;

    const CsvTable& m_table;
    Form m_form;
    bool m_dayFirst = true;
};

} // namespace ns3::mcptt

#endif // MCPTT_CSV_TIMELINE_H
