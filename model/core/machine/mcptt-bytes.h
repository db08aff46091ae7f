// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_BYTES_H
#define MCPTT_BYTES_H

#include <cstdint>
#include <string>
#include <string_view>

namespace ns3::mcptt
{

/// Builds a message in network byte order.
class ByteWriter
{
  public:
    /// Appends the low `size` bytes of a number.
    void Number(uint64_t value, size_t size)
    {
        while (size-- > 0)
        {
            m_bytes += static_cast<char>(value >> (8 * size));
        }
    }

    void U8(uint8_t value)
    {
        Number(value, 1);
    }

    void U16(uint16_t value)
    {
        Number(value, 2);
    }

    void U32(uint32_t value)
    {
        Number(value, 4);
    }

    void Bytes(std::string_view bytes)
    {
        m_bytes += bytes;
    }

    /// Appends zeros up to the next multiple of `alignment`.
    void PadTo(size_t alignment)
    {
        m_bytes.append((alignment - m_bytes.size() % alignment) % alignment, '\0');
    }

    /// Fills in a length that was not known when its place was written.
    void PatchU16(size_t offset, uint16_t value)
    {
        m_bytes.at(offset) = static_cast<char>(value >> 8);
        m_bytes.at(offset + 1) = static_cast<char>(value);
    }

    void Reserve(size_t size)
    {
        m_bytes.reserve(size);
    }

    size_t Size() const
    {
        return m_bytes.size();
    }

    std::string Take()
    {
        return std::move(m_bytes);
    }

  private:
    std::string m_bytes;
};

/// Reads a message in network byte order. Past the end it yields zeros and Ok() turns false, so a
/// decoder need check only once.
class ByteReader
{
  public:
    explicit ByteReader(std::string_view bytes)
        : m_rest(bytes)
    {
    }

    std::string_view Bytes(size_t size)
    {
        if (size > m_rest.size())
        {
            m_ok = false;
            m_rest = {};
            return {};
        }
        const std::string_view bytes = m_rest.substr(0, size);
        m_rest.remove_prefix(size);
        return bytes;
    }

    uint64_t Number(size_t size)
    {
        uint64_t value = 0;
        for (const char byte : Bytes(size))
        {
            value = value << 8 | static_cast<uint8_t>(byte);
        }
        return value;
    }

    uint8_t U8()
    {
        return static_cast<uint8_t>(Number(1));
    }

    uint16_t U16()
    {
        return static_cast<uint16_t>(Number(2));
    }

    uint32_t U32()
    {
        return static_cast<uint32_t>(Number(4));
    }

    size_t Remaining() const
    {
        return m_rest.size();
    }

    bool Ok() const
    {
        return m_ok;
    }

  private:
    std::string_view m_rest;
    bool m_ok = true;
};

} // namespace ns3::mcptt

#endif // MCPTT_BYTES_H
