// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-csv-table.h"

#include "ns3/mcptt-csv-number.h"
#include "ns3/mcptt-input-file.h"
#include "ns3/mcptt-wording.h"

#include "ns3/log.h"

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <cctype>
#include <cmath>
#include <set>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttCsvTable");

namespace
{

constexpr size_t MOST_ROWS_TO_HEADER = 30;
constexpr size_t MOST_LISTED_NAMES = 5'000'000;

struct CsvUnit
{
    CsvType type;
    double factor;
    std::vector<std::string> names;
};

const std::vector<CsvUnit>&
Units()
{
    static const std::vector<CsvUnit> units{
        {CsvType::METRES, 1, {"m", "metres", "meters"}},
        {CsvType::METRES, 1000, {"km"}},
        {CsvType::METRES, 0.3048, {"ft", "feet"}},
        {CsvType::SECONDS, 1e-3, {"ms"}},
        {CsvType::SECONDS, 1, {"s", "sec", "secs", "seconds"}},
        {CsvType::SECONDS, 60, {"min", "minutes"}},
        {CsvType::SECONDS, 3600, {"h", "hours"}},
        {CsvType::SECONDS, 86400, {"d", "days"}},
        {CsvType::DEGREES, 1, {"deg", "degrees"}},
    };
    return units;
}

/// Line breaks, tabs and no-break spaces all look like a space in a cell.
std::string
WithPlainSpaces(std::string text)
{
    for (const char* space : {"\n", "\t", "\u00A0", "\u202F"})
    {
        boost::replace_all(text, space, " ");
    }
    return text;
}

std::string
LineOf(const std::string& text, int line)
{
    size_t first = 0;
    while (--line > 0)
    {
        first = text.find('\n', first) + 1;
    }
    return text.substr(first, text.find('\n', first) - first);
}

} // namespace

CsvTable::CsvTable(CsvFile file, std::vector<CsvColumn> columns, std::vector<std::string>& warnings)
    : m_file(std::move(file)),
      m_columns(std::move(columns))
{
    for (const auto* settings : {&m_file.columns, &m_file.units})
    {
        for (const auto& setting : *settings)
        {
            FindRow(m_columns, "column", setting.first);
        }
    }
    const auto [text, guessedLine] =
        DecodeText(ReadInputFile(m_file.path), m_file.encoding, m_file.path);
    if (guessedLine != 0)
    {
        warnings.push_back(Locate(guessedLine) +
                           "this is not UTF-8, and was read in windows-1252 as " +
                           Quote(LineOf(text, guessedLine)) +
                           "; confirm or correct that with the key \"encoding\"");
    }
    // The accents of Latin letters, U+0300 to U+033F, all begin with this byte.
    if (const size_t accent = text.find('\xCC'); accent != std::string::npos)
    {
        const std::string_view before = std::string_view(text).substr(0, accent);
        warnings.push_back(
            Locate(1 + static_cast<int>(std::count(before.begin(), before.end(), '\n'))) +
            "an accent is stored apart from its letter here, so the name differs from one that "
            "is typed; \"uconv -x nfc\" joins them");
    }
    m_separator = FindHeader(text);
    CheckHeader(warnings);
    ReadRows(text, m_separator);
    NS_LOG_INFO(m_file.path << " has its header on line " << m_header.line << ", and "
                            << m_rows.size() << " rows with the separator '" << m_separator << "'");
    SettleDecimalMark();
}

std::string
CsvTable::Fold(const std::string& text)
{
    std::string folded;
    const std::string_view degree = "°";
    for (const char c : Trim(text.substr(0, text.find(degree))))
    {
        const auto byte = static_cast<unsigned char>(c);
        if (byte >= 0x80 || std::isalnum(byte))
        {
            folded += byte < 0x80 ? static_cast<char>(std::tolower(byte)) : c;
        }
    }
    return folded;
}

std::optional<double>
CsvTable::FactorOf(CsvType type, const std::string& unit)
{
    const std::string name = Fold(unit);
    for (const CsvUnit& known : Units())
    {
        if (known.type == type && std::count(known.names.begin(), known.names.end(), name) != 0)
        {
            return known.factor;
        }
    }
    return std::nullopt;
}

/// If the cell names this column, the unit that it adds to the name, or an empty one.
std::optional<std::string>
CsvTable::MatchHeader(const CsvColumn& column, const std::string& cell) const
{
    const std::string header = Fold(cell);
    std::vector<std::string> names = column.synonyms;
    names.push_back(Fold(column.name));
    for (const auto& [name, chosen] : m_file.columns)
    {
        if (name != column.name && Fold(chosen) == header)
        {
            return std::nullopt;
        }
    }
    if (const auto chosen = m_file.columns.find(column.name); chosen != m_file.columns.end())
    {
        const size_t bracket = cell.find_last_of("([");
        if (Fold(chosen->second) == header && bracket != std::string::npos &&
            FactorOf(column.type, cell.substr(bracket)))
        {
            return Fold(cell.substr(bracket));
        }
        names = {Fold(chosen->second)};
    }
    for (const std::string& name : names)
    {
        if (!name.empty() && header.compare(0, name.size(), name) == 0 &&
            (header == name || FactorOf(column.type, header.substr(name.size()))))
        {
            return header.substr(name.size());
        }
    }
    return std::nullopt;
}

CsvTable::Places
CsvTable::MatchColumns(const CsvRow& row) const
{
    Places places;
    for (size_t i = 0; i < row.cells.size(); ++i)
    {
        for (const CsvColumn& column : m_columns)
        {
            if (const auto unit = MatchHeader(column, row.cells[i]))
            {
                const auto given = m_file.units.find(column.name);
                places.insert(
                    {column.name,
                     {i, column.type, given == m_file.units.end() ? *unit : given->second}});
            }
        }
    }
    return places;
}

/// Returns the separator with which the header names most columns.
char
CsvTable::FindHeader(const std::string& text)
{
    const bool declared = Fold(text.substr(0, 4)) == "sep" && text.find('\n') == 5;
    const char known = m_file.separator == 0 && declared ? text[4] : m_file.separator;
    char best = 0;
    for (const char separator : known != 0 ? std::string(1, known) : ",;\t|")
    {
        std::vector<CsvRow> rows;
        SplitRows(text, separator, MOST_ROWS_TO_HEADER, rows);
        for (const CsvRow& row : rows)
        {
            if (Places places = MatchColumns(row); places.size() > m_places.size())
            {
                m_places = std::move(places);
                m_header = row;
                best = separator;
            }
        }
    }
    if (m_places.empty())
    {
        std::vector<std::string> names;
        for (const CsvColumn& column : m_columns)
        {
            names.push_back(column.name);
        }
        throw InputError(Locate(1) + "there is no header row with columns such as " +
                         ListSome(names) + "; add one, or name its words with the key \"columns\"");
    }
    return best;
}

void
CsvTable::CheckHeader(std::vector<std::string>& warnings) const
{
    std::vector<std::string> unused = m_header.cells;
    for (const auto& [name, place] : m_places)
    {
        const size_t first = m_places.lower_bound(name)->second.index;
        if (first != place.index)
        {
            Fail(m_header,
                 "both " + Quote(m_header.cells[first]) + " and " +
                     Quote(m_header.cells[place.index]) + " could be the column " + Quote(name) +
                     "; rename one, or choose with the key \"columns." + name + "\"");
        }
        if (!place.unit.empty() && !FactorOf(place.type, place.unit))
        {
            Fail(m_header, Quote(place.unit) + " is no unit for the column " + Quote(name));
        }
        unused[place.index].clear();
    }
    for (const auto& [name, header] : m_file.columns)
    {
        if (!header.empty() && !Has(name))
        {
            Fail(m_header, DescribeUnknown("header", header, m_header.cells));
        }
    }
    unused.erase(std::remove(unused.begin(), unused.end(), ""), unused.end());
    if (!unused.empty())
    {
        warnings.push_back(Locate(m_header.line) +
                           "these columns are not read: " + ListSome(unused));
    }
}

void
CsvTable::ReadRows(const std::string& text, char separator)
{
    if (const auto flaw = SplitRows(text, separator, SIZE_MAX, m_rows))
    {
        throw InputError(Locate(flaw->line) + flaw->cause);
    }
    // Files that were joined repeat their header.
    const auto isHeading = [this](const CsvRow& row) {
        return row.line <= m_header.line || row.cells == m_header.cells;
    };
    m_rows.erase(std::remove_if(m_rows.begin(), m_rows.end(), isHeading), m_rows.end());
    if (m_rows.empty())
    {
        Fail(m_header, "there are no rows below the header");
    }
    for (const CsvRow& row : m_rows)
    {
        if (row.cells.size() > m_header.cells.size())
        {
            Fail(row,
                 "this row has " + std::to_string(row.cells.size()) + " cells, and the header " +
                     std::to_string(m_header.cells.size()) + "; a cell with " +
                     Quote(std::string(1, separator)) + " in it needs quotes");
        }
        const std::string first = Fold(row.cells[0]);
        if ((&row == &m_rows.back() && first == "total") ||
            (row.cells.size() == 1 && (first.empty() || row.cells[0][0] == '#')))
        {
            Fail(row,
                 Quote(row.cells[0]) + " looks like a note or a sum, not data; delete the row");
        }
    }
}

/// A number such as 2,5 can be read in only one way, and so settles 1,234 for the whole file.
void
CsvTable::SettleDecimalMark()
{
    std::set<char> shown;
    for (const auto& [name, place] : m_places)
    {
        for (size_t i = 0; place.type != CsvType::TEXT && i < m_rows.size(); ++i)
        {
            const std::string& cell = Cell(m_rows[i], name);
            if (cell.find_first_of(".,") == std::string::npos)
            {
                continue;
            }
            const WrittenNumber number(cell);
            const bool point = number.Read('.').has_value();
            if (point != number.Read(',').has_value())
            {
                shown.insert(point ? '.' : ',');
            }
            else if (point && place.type == CsvType::DEGREES)
            {
                shown.insert(cell[cell.find_first_of(".,")]);
            }
        }
    }
    m_decimal = shown.size() == 1 ? *shown.begin() : '\0';
    NS_LOG_INFO("The numbers of " << m_file.path << " show the decimal marks "
                                  << Quote(std::string(shown.begin(), shown.end())));
    if (shown.size() > 1)
    {
        m_separator = 0; // In a file that has both marks, the separator is no evidence either.
    }
}

const CsvFile&
CsvTable::GetFile() const
{
    return m_file;
}

const std::vector<CsvRow>&
CsvTable::GetRows() const
{
    return m_rows;
}

bool
CsvTable::Has(const std::string& column) const
{
    return m_places.count(column) != 0;
}

void
CsvTable::Require(const std::string& column) const
{
    if (!Has(column))
    {
        Fail(m_header,
             "there is no column " + Quote(column) + " among " + ListSome(m_header.cells) +
                 "; name its header with the key \"columns." + column + "\"");
    }
}

const std::string&
CsvTable::Cell(const CsvRow& row, const std::string& column) const
{
    static const std::string empty;
    const auto place = m_places.find(column);
    return place == m_places.end() || place->second.index >= row.cells.size()
               ? empty
               : row.cells[place->second.index];
}

const std::string&
CsvTable::GetUnit(const std::string& column) const
{
    return m_places.find(column)->second.unit;
}

std::string
CsvTable::Name(const CsvRow& row, const std::string& column) const
{
    if (Cell(row, column).empty())
    {
        Fail(row, "the column " + Quote(column) + " is empty");
    }
    return WithPlainSpaces(Cell(row, column));
}

std::vector<std::string>
CsvTable::Names(const CsvRow& row, const std::string& column) const
{
    std::string list = Cell(row, column);
    bool quoted = false;
    for (char& c : list)
    {
        quoted ^= c == '"';
        c = !quoted && (c == ',' || c == '|' || c == '\n') ? ';' : c;
    }
    std::vector<CsvRow> rows;
    if (const auto flaw = SplitRows(list, ';', SIZE_MAX, rows))
    {
        Fail(row, column + ": in this list of names, " + flaw->cause);
    }
    std::vector<std::string> names;
    for (const CsvRow& part : rows)
    {
        for (const std::string& name : part.cells)
        {
            if (!name.empty())
            {
                names.push_back(WithPlainSpaces(name));
            }
        }
    }
    if ((m_listedNames += names.size()) > MOST_LISTED_NAMES)
    {
        Fail(row,
             "a file can have at most " + std::to_string(MOST_LISTED_NAMES) + " names in lists");
    }
    return names;
}

std::optional<double>
CsvTable::Number(const CsvRow& row, const std::string& column, double least, double most) const
{
    const std::string& cell = Cell(row, column);
    if (cell.empty())
    {
        return std::nullopt;
    }
    const WrittenNumber number(cell);
    const std::optional<double> point = m_file.decimal == ',' ? std::nullopt : number.Read('.');
    const std::optional<double> comma = m_file.decimal == '.' ? std::nullopt : number.Read(',');
    const Place& place = m_places.find(column)->second;
    const std::string& unit = number.GetUnit().empty() ? place.unit : number.GetUnit();
    const std::optional<double> factor = unit.empty() ? 1 : FactorOf(place.type, unit);
    if ((!point && !comma) || !factor)
    {
        Fail(row, column, factor || (!point && !comma) ? "is not a number" : "has an unknown unit");
    }
    char decimal = point ? '.' : ',';
    if (point && comma && *point != *comma)
    {
        // Where commas separate the cells, a point is a decimal one.
        const bool plain = m_separator == ',' && cell.find(',') == std::string::npos;
        if (m_decimal == 0 && !plain)
        {
            Fail(row,
                 column,
                 "could be " + FormatNumber(*point) + " or " + FormatNumber(*comma) +
                     ", and the file's other numbers do not settle it; set the key \"decimal\" to "
                     "\"point\" or \"comma\"");
        }
        decimal = m_decimal == 0 ? '.' : m_decimal;
    }
    const double value = (decimal == '.' ? point : comma).value_or(0) * *factor;
    if (!(value >= least && value <= most))
    {
        Fail(row,
             column + ": " + DescribeRange(Quote(cell), FormatNumber(least), FormatNumber(most)));
    }
    if (place.type == CsvType::COUNT && value != std::floor(value))
    {
        Fail(row, column, "is not a whole number");
    }
    return value;
}

std::string
CsvTable::Locate(int line) const
{
    return m_file.path + ":" + std::to_string(line) + ": ";
}

void
CsvTable::Fail(const CsvRow& row, const std::string& cause) const
{
    throw InputError(Locate(row.line) + cause);
}

void
CsvTable::Fail(const CsvRow& row, const std::string& column, const std::string& cause) const
{
    Fail(row, column + ": " + Quote(Cell(row, column)) + " " + cause);
}

} // namespace ns3::mcptt
