// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-printable.h"

#include <boost/locale/utf.hpp>

namespace ns3::mcptt
{

std::string
MakePrintable(std::string_view text)
{
    constexpr std::string_view HEX = "0123456789ABCDEF";
    std::string printable;
    for (auto next = text.begin(); next != text.end();)
    {
        auto end = next;
        // What is not UTF-8 comes out above the last code point.
        const uint32_t code = boost::locale::utf::utf_traits<char>::decode(end, text.end());
        if (code < 0x20 || (code >= 0x7F && code < 0xA0) || code > 0x10FFFF)
        {
            const auto byte = static_cast<unsigned char>(*next++);
            printable += {'\\', 'x', HEX[byte >> 4], HEX[byte & 0xF]};
        }
        else
        {
            printable.append(next, end);
            next = end;
        }
    }
    return printable;
}

} // namespace ns3::mcptt
