// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CSV_TEXT_H
#define MCPTT_CSV_TEXT_H

#include <optional>
#include <string>
#include <vector>

// From a file's bytes to rows of cells in UTF-8.

namespace ns3::mcptt
{

struct CsvRow
{
    int line = 0;                   ///< The line on which the row begins
    std::vector<std::string> cells; ///< Trimmed, and without empty ones at the end
};

struct DecodedText
{
    std::string text;    ///< UTF-8, with no byte-order mark, and with lines that end in \n
    int guessedLine = 0; ///< If Windows-1252 was assumed, the first line that depends on it
};

/// `encoding` is a name that iconv knows, or empty to detect it. A byte-order mark overrides it.
/// Throws InputError, with `file` and the line, if the bytes are not text in that encoding.
DecodedText DecodeText(const std::string& bytes,
                       const std::string& encoding,
                       const std::string& file);

struct CsvFlaw
{
    int line; ///< The line on which the faulty row begins
    std::string cause;
};

/// Adds up to `most` rows that are not empty, split as in RFC 4180. It stops at a quote that does
/// not close, and where a cell, a row or the whole is too large.
std::optional<CsvFlaw> SplitRows(const std::string& text,
                                 char separator,
                                 size_t most,
                                 std::vector<CsvRow>& rows);

/// Removes white space, including no-break spaces, from both ends.
std::string Trim(std::string_view text);

} // namespace ns3::mcptt

#endif // MCPTT_CSV_TEXT_H
