// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CSV_TABLE_H
#define MCPTT_CSV_TABLE_H

#include "ns3/mcptt-csv-text.h"

#include <map>
#include <optional>

// This folder reads the user's own data: sites, a roster and a call log, from CSV files as
// spreadsheets and other systems export them. Each step uses those above it:
//
// - mcptt-input-file.h reads the bytes of a file, up to a limit.
// - mcptt-csv-text.h decodes them, and splits them into rows and cells.
// - mcptt-csv-number.h and mcptt-csv-time.h read the numbers, angles and times in a cell.
// - CsvTable, in this header, finds the header row and gives each cell by its column's name.
// - CsvMap turns the position columns into metres, and CsvTimeline the time columns into times.
// - mcptt-csv-sites.h, mcptt-csv-roster.h and mcptt-csv-call-log.h each read one kind of file.

namespace ns3::mcptt
{

/// A CSV file. Only the path is needed. The other members decide what cannot be told from the file.
struct CsvFile
{
    std::string path;
    std::string encoding = {};                       ///< A name that iconv knows
    char separator = 0;                              ///< The character between cells
    char decimal = 0;                                ///< '.' or ','
    std::optional<bool> dayFirst = {};               ///< How to read a date such as 03/04/2026
    std::map<std::string, std::string> columns = {}; ///< The file's header for a column
    std::map<std::string, std::string> units = {};   ///< The unit of a column's bare numbers
};

enum class CsvType : uint8_t
{
    TEXT,
    COUNT,
    METRES,
    SECONDS,
    DEGREES,
};

struct CsvColumn
{
    std::string name;
    CsvType type;
    std::vector<std::string> synonyms = {}; ///< In lower case, letters and digits only
};

/// The rows below a file's header, by column name. Every error is an InputError that begins with
/// file and line.
class CsvTable
{
  public:
    /// The header is the row near the top that names most of `columns`.
    CsvTable(CsvFile file, std::vector<CsvColumn> columns, std::vector<std::string>& warnings);

    const CsvFile& GetFile() const;
    const std::vector<CsvRow>& GetRows() const;
    bool Has(const std::string& column) const;
    void Require(const std::string& column) const;

    /// The cell as it is; empty if there is no such column.
    const std::string& Cell(const CsvRow& row, const std::string& column) const;
    /// The cell, with a space for each line break. It must not be empty.
    std::string Name(const CsvRow& row, const std::string& column) const;
    /// The names in a cell, which has semicolons, commas, bars or line breaks between them. A name
    /// that contains one of these stands in double quotes.
    std::vector<std::string> Names(const CsvRow& row, const std::string& column) const;
    /// In metres, seconds or degrees; none if the cell is empty.
    std::optional<double> Number(const CsvRow& row,
                                 const std::string& column,
                                 double least,
                                 double most) const;
    /// The column's unit, from the header or from `units`; empty if neither gives one.
    const std::string& GetUnit(const std::string& column) const;

    /// What a unit is in metres, seconds or degrees; none if the type has no such unit.
    static std::optional<double> FactorOf(CsvType type, const std::string& unit);
    /// The letters and digits of a text, in lower case.
    static std::string Fold(const std::string& text);

    [[noreturn]] void Fail(const CsvRow& row, const std::string& cause) const;
    /// The same, with the column and the cell before the cause.
    [[noreturn]] void Fail(const CsvRow& row,
                           const std::string& column,
                           const std::string& cause) const;

  private:
    struct Place
    {
        size_t index;
        CsvType type;
        std::string unit;
    };

    using Places = std::multimap<std::string, Place>;

    std::string Locate(int line) const;
    std::optional<std::string> MatchHeader(const CsvColumn& column, const std::string& cell) const;
    Places MatchColumns(const CsvRow& row) const;
    char FindHeader(const std::string& text);
    void CheckHeader(std::vector<std::string>& warnings) const;
    void ReadRows(const std::string& text, char separator);
    void SettleDecimalMark();

    CsvFile m_file;
    std::vector<CsvColumn> m_columns;
    CsvRow m_header;
    Places m_places;
    std::vector<CsvRow> m_rows;
    char m_decimal = 0; ///< The decimal mark that the file's numbers show
    char m_separator = 0;
    mutable size_t m_listedNames = 0; ///< How many names Names() has returned
};

} // namespace ns3::mcptt

#endif // MCPTT_CSV_TABLE_H
