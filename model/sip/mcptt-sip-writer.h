// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIP_WRITER_H
#define MCPTT_SIP_WRITER_H

#include "ns3/mcptt-sip-message.h"

namespace ns3::mcptt
{

/// Turns a message into bytes for SipMessage::Encode() (RFC 3261 clause 7, RFC 2046 clause 5.1).
class SipWriter
{
  public:
    explicit SipWriter(const SipMessage& message)
        : m_message(message)
    {
    }

    std::string Write() const;

  private:
    void WriteFields(std::string& bytes) const;
    void WriteBodies(std::string& bytes) const;
    void WriteParts(std::string& bytes, std::string_view boundary) const;

    const SipMessage& m_message;
};

} // namespace ns3::mcptt

#endif // MCPTT_SIP_WRITER_H
