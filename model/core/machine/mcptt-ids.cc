// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-ids.h"

#include "ns3/simulation-singleton.h"

#include <cctype>
#include <charconv>

namespace ns3::mcptt
{
namespace
{

struct LabelCounters
{
    uint32_t calls = 0;
    uint32_t bursts = 0;
};

std::string
SipUri(std::string_view name, std::string_view domain)
{
    return "sip:" + PercentEncode(name) + "@" + std::string(domain);
}

} // namespace

CallId
NewCallId()
{
    return CallId{++SimulationSingleton<LabelCounters>::Get()->calls};
}

BurstId
NewBurstId()
{
    return BurstId{++SimulationSingleton<LabelCounters>::Get()->bursts};
}

std::string
UserId(std::string_view name)
{
    return SipUri(name, "mcptt.example");
}

std::string
GroupId(std::string_view name)
{
    return SipUri(name, "groups.mcptt.example");
}

std::string
AliasId(std::string_view name)
{
    return SipUri(name, "aliases.mcptt.example");
}

std::string
PublicUserId(std::string_view name)
{
    return SipUri(name, "ims.example");
}

std::string
ServiceId(std::string_view entityName)
{
    return SipUri(entityName, "servers.mcptt.example");
}

std::string
NameOf(std::string_view uri)
{
    const size_t colon = uri.find(':');
    const size_t at = uri.find('@');
    if (colon == std::string_view::npos || at == std::string_view::npos || at < colon)
    {
        return std::string(uri);
    }
    return PercentDecode(uri.substr(colon + 1, at - colon - 1));
}

std::string
PercentEncode(std::string_view text)
{
    constexpr std::string_view HEX = "0123456789ABCDEF";
    std::string encoded;
    encoded.reserve(text.size());
    for (const char c : text)
    {
        const auto byte = static_cast<unsigned char>(c);
        if ((byte < 0x80 && std::isalnum(byte)) || c == '-' || c == '_' || c == '.' || c == '~')
        {
            encoded += c;
        }
        else
        {
            encoded += {'%', HEX[byte >> 4], HEX[byte & 0xF]};
        }
    }
    return encoded;
}

std::string
PercentDecode(std::string_view text)
{
    std::string decoded;
    decoded.reserve(text.size());
    for (size_t i = 0; i < text.size(); ++i)
    {
        const char* digits = text.data() + i + 1;
        uint8_t byte = 0;
        if (text[i] == '%' && i + 2 < text.size() &&
            std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2)
        {
            decoded += static_cast<char>(byte);
            i += 2;
        }
        else
        {
            decoded += text[i];
        }
    }
    return decoded;
}

} // namespace ns3::mcptt
