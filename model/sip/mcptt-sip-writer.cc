// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sip-writer.h"

#include <algorithm>

namespace ns3::mcptt
{
namespace
{

constexpr std::string_view CRLF = "\r\n";
constexpr std::string_view COLON = ": ";

void
WriteField(std::string& bytes, std::string_view name, std::string_view value)
{
    bytes.append(name).append(COLON).append(value);
    SipBlankControls(bytes, bytes.size() - value.size());
    bytes += CRLF;
}

/// White space or a control character would end the Request-URI early.
void
WriteRequestUri(std::string& bytes, std::string_view uri)
{
    for (const char c : uri)
    {
        if (static_cast<unsigned char>(c) <= ' ')
        {
            bytes += PercentEncode({&c, 1});
        }
        else
        {
            bytes += c;
        }
    }
}

size_t
CountIn(const std::vector<SipBody>& parts, std::string_view word)
{
    size_t count = 0;
    const auto search = [&count, word](std::string_view text) {
        for (size_t at = text.find(word); at != text.npos; at = text.find(word, at + 1))
        {
            ++count;
        }
    };
    for (const SipBody& part : parts)
    {
        search(part.type);
        search(part.text);
        for (const SipField& field : part.headers)
        {
            search(field.name);
            search(field.value);
        }
    }
    return count;
}

/// RFC 2046 clause 5.1.1: no part may hold the delimiter. Each digit that is added leaves at most
/// half of the clashes, so that no text can make the search long.
std::string
ChooseBoundary(const std::vector<SipBody>& parts)
{
    std::string boundary = "boundary";
    while (CountIn(parts, boundary) > 0)
    {
        boundary += CountIn(parts, boundary + '1') <= CountIn(parts, boundary + '2') ? '1' : '2';
    }
    return boundary;
}

} // namespace

std::string
SipWriter::Write() const
{
    // Room for the text that frames a message or a part.
    constexpr size_t FRAME_BYTES = 72;
    size_t size = FRAME_BYTES + m_message.m_uri.size() + m_message.m_reason.size() +
                  m_message.m_text.size() + m_message.m_lines.size() * (COLON.size() + CRLF.size());
    for (const SipBody& part : m_message.m_bodies)
    {
        size += FRAME_BYTES + part.type.size() + part.text.size();
    }
    std::string bytes;
    bytes.reserve(size);
    if (m_message.m_status != 0)
    {
        bytes.append("SIP/2.0 ")
            .append(std::to_string(m_message.m_status))
            .append(" ")
            .append(m_message.m_reason);
    }
    else
    {
        bytes.append(m_message.m_method).append(" ");
        WriteRequestUri(bytes, m_message.m_uri);
        bytes += " SIP/2.0";
    }
    bytes += CRLF;
    WriteFields(bytes);
    WriteBodies(bytes);
    return bytes;
}

void
SipWriter::WriteFields(std::string& bytes) const
{
    // RFC 3261 clause 7.3.1 recommends that Via be near the top.
    for (const bool via : {true, false})
    {
        for (const SipMessage::Line& line : m_message.m_lines)
        {
            if (m_message.IsNamed(line, "Via") == via)
            {
                bytes.append(m_message.NameAt(line))
                    .append(COLON)
                    .append(m_message.ValueAt(line))
                    .append(CRLF);
            }
        }
    }
}

void
SipWriter::WriteBodies(std::string& bytes) const
{
    std::string boundary;
    if (m_message.m_bodies.size() == 1)
    {
        for (const SipField& field : m_message.m_bodies[0].headers)
        {
            if (SipMessage::MayBeAdded(field.name) && !m_message.Has(field.name))
            {
                WriteField(bytes, field.name, field.value);
            }
        }
        WriteField(bytes, "Content-Type", m_message.m_bodies[0].type);
    }
    else if (!m_message.m_bodies.empty())
    {
        boundary = ChooseBoundary(m_message.m_bodies);
        bytes.append("Content-Type: multipart/mixed;boundary=").append(boundary).append(CRLF);
    }
    bytes += "Content-Length: ";
    const size_t lengthAt = bytes.size();
    bytes.append(CRLF).append(CRLF);
    const size_t bodyAt = bytes.size();
    if (m_message.m_bodies.size() == 1)
    {
        bytes += m_message.m_bodies[0].text;
    }
    else if (!m_message.m_bodies.empty())
    {
        WriteParts(bytes, boundary);
    }
    bytes.insert(lengthAt, std::to_string(bytes.size() - bodyAt));
}

void
SipWriter::WriteParts(std::string& bytes, std::string_view boundary) const
{
    for (const SipBody& part : m_message.m_bodies)
    {
        bytes.append("--").append(boundary).append(CRLF);
        WriteField(bytes, "Content-Type", part.type);
        for (const SipField& field : part.headers)
        {
            if (SipMessage::MayBeAdded(field.name))
            {
                WriteField(bytes, field.name, field.value);
            }
        }
        bytes.append(CRLF).append(part.text).append(CRLF);
    }
    bytes.append("--").append(boundary).append("--").append(CRLF);
}

} // namespace ns3::mcptt
