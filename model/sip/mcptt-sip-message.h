// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIP_MESSAGE_H
#define MCPTT_SIP_MESSAGE_H

#include "ns3/mcptt-datagram.h"
#include "ns3/mcptt-sip-text.h"

namespace ns3::mcptt
{

/// A name and a value: a header field of a body part, or a parameter or header field of a URI.
struct SipField
{
    std::string name;
    std::string value;
};

/// The value of the first field of this name, apart from case.
std::optional<std::string_view> SipFindField(const std::vector<SipField>& fields,
                                             std::string_view name);

/// One MIME part of a message's body.
struct SipBody
{
    std::string type;
    std::string text;
    std::vector<SipField> headers{}; ///< Others than Content-Type, such as Content-ID

    /// "" if it is absent.
    std::string_view Get(std::string_view name) const;
};

/// What ties a received message to its transaction and its dialog.
struct SipKeys
{
    std::string branch; ///< Of the top Via, as is sentBy
    std::string sentBy;
    std::string fromTag;
    std::string toTag;
    uint32_t sequence = 0;
};

/**
 * A SIP request or response. A default one is neither: it is content, header fields and bodies for
 * the stack to put in a message.
 *
 * Header names match in any case and in compact form. Views are valid until the message changes.
 * Content-Type and Content-Length are not in the header list: they follow from the bodies.
 */
class SipMessage
{
  public:
    /// A request inside a dialog needs no URI.
    static SipMessage Request(std::string_view method, std::string_view uri = {});
    /// Without `reason`, the standard's phrase.
    static SipMessage Response(uint16_t status, std::string_view reason = {});
    /// The 408 that stands for a transaction's timeout (RFC 3261 clause 8.1.3.1).
    static SipMessage Timeout();
    /// The 503 that stands for a failed connection (the same clause).
    static SipMessage TransportError();

    /// Empty if the bytes are so broken that no answer is possible. See also GetDefect().
    static std::optional<SipMessage> Parse(std::string_view bytes,
                                           const Endpoint& source = {},
                                           CallId call = CallId::NONE);
    /// One body is written as it is, with its fields among the message's; several as
    /// multipart/mixed.
    std::string Encode() const;

    bool IsRequest() const
    {
        return m_status == 0 && !m_method.empty();
    }

    /// Of a request, or from the CSeq of a received response.
    const std::string& GetMethod() const
    {
        return m_method;
    }

    /// The Request-URI.
    const std::string& GetUri() const
    {
        return m_uri;
    }

    /// 0 unless it is a response.
    uint16_t GetStatus() const
    {
        return m_status;
    }

    const std::string& GetReason() const
    {
        return m_reason;
    }

    bool IsSuccess() const
    {
        return m_status / 100 == 2;
    }

    /// Whether no response came: true for Timeout() and TransportError(), false for a 408 that was
    /// received.
    bool IsTimeout() const
    {
        return m_timeout;
    }

    /// Where a received message came from.
    const Endpoint& GetSource() const
    {
        return m_source;
    }

    /// The label that rode beside a received message.
    CallId GetCall() const
    {
        return m_call;
    }

    /// For a message that stands for one that was received.
    SipMessage& SetCall(CallId call)
    {
        m_call = call;
        return *this;
    }

    /// Of a received message.
    const SipKeys& GetKeys() const
    {
        return m_keys;
    }

    /// Why a parsed message deserves a 400; null if it does not. An agent passes on no such
    /// message.
    const char* GetDefect() const
    {
        return m_defect;
    }

    bool Has(std::string_view name) const;
    /// The whole value of the first field of this name; "" if there is none.
    std::string_view Get(std::string_view name) const;
    /// The values of all fields of this name, split at commas outside quotes and <>.
    std::vector<std::string_view> GetAll(std::string_view name) const;
    /// Whether one of GetAll() is this token, apart from case and parameters.
    bool HasToken(std::string_view name, std::string_view token) const;
    /// SipParameter() of the first of GetAll() that has this parameter.
    std::optional<std::string_view> GetParameter(std::string_view name,
                                                 std::string_view parameter) const;
    /// SipUriOf() the first value.
    std::string_view GetUriOf(std::string_view name) const;
    /// SipNumber() of the first value without its parameters: for Expires and the like.
    std::optional<uint32_t> GetNumber(std::string_view name) const;

    /// Appends a field. Control characters in the value become spaces. Does nothing for
    /// Content-Type, Content-Length and a name that is no token.
    SipMessage& Add(std::string_view name, std::string_view value);
    /// Replaces all fields of this name.
    SipMessage& Set(std::string_view name, std::string_view value);
    SipMessage& Remove(std::string_view name);
    /// Appends all fields of this name that another message has.
    SipMessage& CopyFrom(const SipMessage& other, std::string_view name);
    /// Takes over the bodies of `content`, and its fields whose names this message lacks.
    SipMessage& Include(SipMessage content);

    SipMessage& AddBody(SipBody body);
    SipMessage& AddBody(std::string type, std::string text);
    /// The first part of this type, apart from case, parameters and a missing "+xml"; or null.
    const SipBody* FindBody(std::string_view type) const;

    const std::vector<SipBody>& GetBodies() const
    {
        return m_bodies;
    }

    std::vector<SipBody>& GetBodies()
    {
        return m_bodies;
    }

  private:
    friend class SipParser;
    friend class SipWriter;

    /// Where a name, and its value right after it, lie in m_text.
    struct Line
    {
        uint32_t offset;
        uint32_t nameSize;
        uint32_t valueSize;
    };

    /// The long form of a compact name (RFC 3261 clause 7.3.3); any other as it is.
    static std::string_view FullName(std::string_view name);
    static bool MayBeAdded(std::string_view name);

    std::string_view NameAt(const Line& line) const;
    std::string_view ValueAt(const Line& line) const;
    bool IsNamed(const Line& line, std::string_view fullName) const;
    const Line* Find(std::string_view name) const;
    /// Goes through GetAll() until the predicate holds.
    template <typename Predicate>
    bool AnyValue(std::string_view name, Predicate predicate) const;
    void Append(std::string_view name, std::string_view value);
    void RemoveAmong(size_t lineCount, std::string_view name);

    std::string m_method;
    std::string m_uri;
    std::string m_reason;
    std::string m_text; ///< All header fields, so that a copy costs few allocations
    std::vector<Line> m_lines;
    std::vector<SipBody> m_bodies;
    SipKeys m_keys;
    const char* m_defect = nullptr;
    Endpoint m_source;
    CallId m_call = CallId::NONE;
    uint16_t m_status = 0;
    bool m_timeout = false;
};

} // namespace ns3::mcptt

#endif // MCPTT_SIP_MESSAGE_H
