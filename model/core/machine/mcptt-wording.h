// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_WORDING_H
#define MCPTT_WORDING_H

#include "ns3/mcptt-error.h"

#include <string>
#include <string_view>
#include <vector>

// These functions word the errors and warnings that users read.

namespace ns3::mcptt
{

/// In double quotes and escaped, which also makes it a TOML string.
std::string Quote(std::string_view text);

/// The shortest decimal text that gives the same number again.
std::string FormatNumber(double value);

/// A share as a percentage with two decimals. It is rounded down, so that a share that fails never
/// looks as if it passed.
std::string FormatPercent(double share);

/// Says that a value is not in its range.
std::string DescribeRange(const std::string& given,
                          const std::string& least,
                          const std::string& most);

/// The first few, quoted: `"a", "b", "c" and 7 more`.
std::string ListSome(const std::vector<std::string>& names);

/// Says that there is no such `kind` of thing, and names the nearest of the valid choices.
std::string DescribeUnknown(const std::string& kind,
                            const std::string& given,
                            const std::vector<std::string>& choices);

/// The row of a table that has this `name`. Throws InputError, with the nearest, if none has.
template <typename Rows>
const auto&
FindRow(const Rows& rows, const char* kind, const std::string& name)
{
    std::vector<std::string> names;
    for (const auto& row : rows)
    {
        if (name == row.name)
        {
            return row;
        }
        names.emplace_back(row.name);
    }
    throw InputError(DescribeUnknown(kind, name, names));
}

} // namespace ns3::mcptt

#endif // MCPTT_WORDING_H
