// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-csv-text.h"

#include "ns3/mcptt-wording.h"

#include "ns3/log.h"

#include <algorithm>
#include <array>
#include <boost/spirit/home/x3.hpp>
#include <cerrno>
#include <iconv.h>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttCsvText");

namespace
{

using namespace std::string_view_literals;

constexpr size_t MOST_ROWS = 2'000'000;
constexpr size_t MOST_COLUMNS = 16'384; // As in a spreadsheet
constexpr size_t MOST_CELLS = 40'000'000;
constexpr size_t MOST_CELL_BYTES = 100'000;

constexpr std::pair<std::string_view, const char*> BYTE_ORDER_MARKS[] = {
    {"\xEF\xBB\xBF"sv, "UTF-8"},
    {"\xFF\xFE\0\0"sv, "UTF-32LE"},
    {"\0\0\xFE\xFF"sv, "UTF-32BE"},
    {"\xFF\xFE"sv, "UTF-16LE"},
    {"\xFE\xFF"sv, "UTF-16BE"},
};

/// No-break, narrow no-break and thin spaces count as white space too.
constexpr std::string_view SPACES[] = {" ", "\t", "\n", "\u00A0", "\u202F", "\u2009"};

bool
HasAt(std::string_view text, size_t index, std::string_view part)
{
    return text.substr(index, part.size()) == part;
}

/// The encoding that the file itself shows, or an empty name.
std::string
MarkedEncoding(const std::string& bytes)
{
    for (const auto& [mark, name] : BYTE_ORDER_MARKS)
    {
        if (HasAt(bytes, 0, mark))
        {
            return name;
        }
    }
    // In UTF-16, the high byte of every separator and digit is zero.
    std::array<size_t, 2> zeros{};
    for (size_t i = 0; i < bytes.size(); ++i)
    {
        zeros[i % 2] += bytes[i] == '\0' ? 1 : 0;
    }
    if (std::max(zeros[0], zeros[1]) * 16 <= bytes.size())
    {
        return "";
    }
    return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

std::string
WithPlainLineEnds(const std::string& text)
{
    std::string plain;
    plain.reserve(text.size());
    for (size_t i = 0; i < text.size(); ++i)
    {
        if (text[i] != '\r' || text[i + 1] != '\n')
        {
            plain += text[i] == '\r' ? '\n' : text[i];
        }
    }
    return plain;
}

/// Returns 0, or the line of the first byte that is not of this encoding.
int
Convert(std::string bytes, const std::string& encoding, const std::string& file, std::string& text)
{
    iconv_t converter = iconv_open("UTF-8", encoding.c_str());
    if (reinterpret_cast<intptr_t>(converter) == -1)
    {
        throw InputError(file + ": unknown encoding " + Quote(encoding) +
                         "; \"iconv -l\" lists them, such as \"windows-1250\"");
    }
    text.clear();
    char* in = bytes.data();
    size_t inLeft = bytes.size();
    bool valid = true;
    for (bool flushed = false; valid && !flushed;)
    {
        // Converters that combine accents hold the last letter back until they are flushed.
        flushed = inLeft == 0;
        std::array<char, 1 << 14> block{};
        char* out = block.data();
        size_t outLeft = block.size();
        valid = iconv(converter, flushed ? nullptr : &in, &inLeft, &out, &outLeft) != SIZE_MAX ||
                errno == E2BIG;
        text.append(block.data(), out);
    }
    iconv_close(converter);
    text = WithPlainLineEnds(text);
    return valid ? 0 : 1 + static_cast<int>(std::count(text.begin(), text.end(), '\n'));
}

CsvFlaw
TooLarge(int line, const std::string& whole, size_t most, const char* parts)
{
    return {line, whole + " can have at most " + std::to_string(most) + " " + parts};
}

} // namespace

DecodedText
DecodeText(const std::string& bytes, const std::string& encoding, const std::string& file)
{
    if (HasAt(bytes, 0, "PK\x03\x04") || HasAt(bytes, 0, "\xD0\xCF\x11\xE0"))
    {
        throw InputError(file + ": this is a workbook or an archive; save the sheet as CSV");
    }
    const std::string marked = MarkedEncoding(bytes);
    const std::string known = marked.empty() ? encoding : marked;
    DecodedText decoded;
    int badLine = Convert(bytes, known.empty() ? "UTF-8" : known, file, decoded.text);
    if (badLine != 0 && known.empty())
    {
        decoded.guessedLine = badLine;
        badLine = Convert(bytes, "windows-1252", file, decoded.text);
    }
    if (badLine != 0)
    {
        throw InputError(file + ":" + std::to_string(badLine) + ": this is not text in " +
                         (known.empty() ? "UTF-8 or windows-1252" : known) +
                         (marked.empty() ? "; name the file's code page with the key \"encoding\""
                                         : ", as which the file begins"));
    }
    NS_LOG_INFO("Decoded " << file << " as "
                           << (decoded.guessedLine != 0 ? "windows-1252"
                               : known.empty()          ? "UTF-8"
                                                        : known));
    size_t start = 0;
    while (HasAt(decoded.text, start, BYTE_ORDER_MARKS[0].first))
    {
        start += BYTE_ORDER_MARKS[0].first.size();
    }
    decoded.text.erase(0, start);
    // DOS programs end a file with Ctrl-Z.
    decoded.text.erase(decoded.text.find_last_not_of('\x1A') + 1);
    return decoded;
}

std::string
Trim(std::string_view text)
{
    for (size_t size = 0; size != text.size();)
    {
        size = text.size();
        const auto isVisibleAscii = [](char c) { return static_cast<signed char>(c) > ' '; };
        if (size > 0 && isVisibleAscii(text.front()) && isVisibleAscii(text.back()))
        {
            break;
        }
        for (const std::string_view space : SPACES)
        {
            text.remove_prefix(HasAt(text, 0, space) ? space.size() : 0);
            if (text.size() >= space.size() && HasAt(text, text.size() - space.size(), space))
            {
                text.remove_suffix(space.size());
            }
        }
    }
    return std::string(text);
}

std::optional<CsvFlaw>
SplitRows(const std::string& text, char separator, size_t most, std::vector<CsvRow>& rows)
{
    namespace x3 = boost::spirit::x3;
    using x3::lit;
    const auto byte = x3::standard::char_;
    const auto end = lit(separator) | '\n' | x3::eoi;
    const auto padding = *((lit(' ') | '\t') - lit(separator));
    const auto quoted = padding >> '"' >> *((byte - '"') | ('"' >> byte('"'))) >> '"' >> padding;
    const auto bare = !(padding >> '"') >> *(byte - end);

    const char* next = text.data();
    const char* const last = next + text.size();
    size_t cells = 0;
    for (int line = 1; next != last && rows.size() < most;)
    {
        const char* const first = next;
        CsvRow row{line, {}};
        do
        {
            std::string cell;
            if (!x3::parse(next, last, quoted >> &end, cell) && !x3::parse(next, last, bare, cell))
            {
                return CsvFlaw{line,
                               "a cell begins with a quote, but does not end with one; within "
                               "quotes, a quote is written twice"};
            }
            if (cell.size() > MOST_CELL_BYTES)
            {
                return TooLarge(line, "a cell", MOST_CELL_BYTES, "bytes");
            }
            if (row.cells.size() == MOST_COLUMNS)
            {
                return TooLarge(line, "a row", MOST_COLUMNS, "cells");
            }
            row.cells.push_back(Trim(cell));
        } while (next != last && *next++ == separator);
        line += static_cast<int>(std::count(first, next, '\n'));
        while (!row.cells.empty() && row.cells.back().empty())
        {
            row.cells.pop_back();
        }
        if (!row.cells.empty())
        {
            if (rows.size() == MOST_ROWS)
            {
                return TooLarge(row.line, "a file", MOST_ROWS, "rows");
            }
            if ((cells += row.cells.size()) > MOST_CELLS)
            {
                return TooLarge(row.line, "a file", MOST_CELLS, "cells");
            }
            row.cells.shrink_to_fit();
            rows.push_back(std::move(row));
        }
    }
    return std::nullopt;
}

} // namespace ns3::mcptt
