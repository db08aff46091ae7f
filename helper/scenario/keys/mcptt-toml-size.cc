// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-toml-size.h"

#include <algorithm>

namespace ns3::mcptt
{
namespace
{

constexpr size_t MOST_VALUES = 10'000'000;

/// The position of the last byte of the string that begins at `first`.
size_t
SkipString(std::string_view text, size_t first)
{
    const char quote = text[first];
    const std::string triple(3, quote);
    const size_t quotes = text.substr(first, 3) == triple ? 3 : 1;
    for (size_t at = first + quotes; at < text.size(); ++at)
    {
        if (text[at] == quote && quotes == 1)
        {
            return at;
        }
        if (text.substr(at, 3) == triple)
        {
            // Up to two quotes of the string's own may come before those that close it.
            return std::min({text.find_first_not_of(quote, at), at + 5, text.size()}) - 1;
        }
        at += quote == '"' && text[at] == '\\' ? 1 : 0;
    }
    return text.size() - 1;
}

} // namespace

std::optional<TomlExcess>
FindTomlExcess(std::string_view text)
{
    size_t values = 0;
    size_t dots = 0; // Of the present key or number
    for (size_t at = 0; at < text.size(); ++at)
    {
        switch (text[at])
        {
        case '"':
        case '\'':
            at = SkipString(text, at);
            break;
        case '#':
            at = std::min(text.find('\n', at), text.size()) - 1;
            break;
        case '.':
            ++dots;
            break;
        case '=':
        case ',':
        case ']':
            values += 1 + dots;
            dots = 0;
            break;
        case '\n':
            dots = 0;
            break;
        default:
            break;
        }
        if (dots > MOST_TOML_DEPTH || values > MOST_VALUES)
        {
            const std::string_view before = text.substr(0, at);
            return TomlExcess{1 + static_cast<int>(std::count(before.begin(), before.end(), '\n')),
                              dots > MOST_TOML_DEPTH ? TOML_TOO_DEEP
                                                     : "a scenario file can have at most " +
                                                           std::to_string(MOST_VALUES) + " values"};
        }
    }
    return std::nullopt;
}

} // namespace ns3::mcptt
