// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-base64.h"

#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/binary_from_base64.hpp>
#include <boost/archive/iterators/transform_width.hpp>

namespace ns3::mcptt
{

namespace iterators = boost::archive::iterators;

std::string
Base64Encode(std::string_view bytes)
{
    using Digit = iterators::base64_from_binary<iterators::transform_width<const char*, 6, 8>>;
    std::string text(Digit(bytes.data()), Digit(bytes.data() + bytes.size()));
    return text.append((4 - text.size() % 4) % 4, '=');
}

std::optional<std::string>
Base64Decode(std::string_view text)
{
    constexpr std::string_view ALPHABET =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::string digits(text.substr(0, text.find_last_not_of('=') + 1));
    const size_t missing = (4 - digits.size() % 4) % 4;
    const size_t padding = text.size() - digits.size();
    if (missing == 3 || (padding != 0 && padding != missing) ||
        digits.find_first_not_of(ALPHABET) != std::string::npos)
    {
        return std::nullopt;
    }
    // Boost reads only whole groups of four digits.
    digits.append(missing, 'A');
    using Byte = iterators::transform_width<iterators::binary_from_base64<const char*>, 8, 6>;
    std::string bytes(Byte(digits.c_str()), Byte(digits.c_str() + digits.size()));
    bytes.resize(bytes.size() - missing);
    return bytes;
}

} // namespace ns3::mcptt
