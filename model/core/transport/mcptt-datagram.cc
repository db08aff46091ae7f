// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-datagram.h"

#include <arpa/inet.h>

namespace ns3::mcptt
{

std::string
FormatAddress(uint32_t address)
{
    std::string text = std::to_string(address >> 24);
    for (const int shift : {16, 8, 0})
    {
        text += '.';
        text += std::to_string(address >> shift & 0xFF);
    }
    return text;
}

uint32_t
ParseAddress(std::string_view text)
{
    in_addr address{};
    return inet_pton(AF_INET, std::string(text).c_str(), &address) == 1 ? ntohl(address.s_addr) : 0;
}

} // namespace ns3::mcptt
