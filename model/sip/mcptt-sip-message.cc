// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sip-message.h"

#include "ns3/mcptt-sip-parser.h"
#include "ns3/mcptt-sip-writer.h"

#include <algorithm>

namespace ns3::mcptt
{
namespace
{

// Enough for most messages, so that their fields are allocated once.
constexpr size_t USUAL_FIELDS = 16;
constexpr size_t USUAL_FIELD_BYTES = 512;

/// RFC 3261 clause 7.3.3, and RFCs 3515, 3841, 3892, 4028 and 6665.
constexpr std::pair<std::string_view, std::string_view> COMPACT_NAMES[] = {
    {"a", "Accept-Contact"},
    {"b", "Referred-By"},
    {"c", "Content-Type"},
    {"d", "Request-Disposition"},
    {"e", "Content-Encoding"},
    {"f", "From"},
    {"i", "Call-ID"},
    {"j", "Reject-Contact"},
    {"k", "Supported"},
    {"l", "Content-Length"},
    {"m", "Contact"},
    {"o", "Event"},
    {"r", "Refer-To"},
    {"s", "Subject"},
    {"t", "To"},
    {"u", "Allow-Events"},
    {"v", "Via"},
    {"x", "Session-Expires"},
};

/// RFC 3261 clause 21, and RFCs 3903, 4028, 4412, 6086 and 6665.
constexpr std::pair<uint16_t, std::string_view> REASON_PHRASES[] = {
    {100, "Trying"},
    {180, "Ringing"},
    {181, "Call Is Being Forwarded"},
    {182, "Queued"},
    {183, "Session Progress"},
    {200, "OK"},
    {202, "Accepted"},
    {300, "Multiple Choices"},
    {301, "Moved Permanently"},
    {302, "Moved Temporarily"},
    {305, "Use Proxy"},
    {380, "Alternative Service"},
    {400, "Bad Request"},
    {401, "Unauthorized"},
    {402, "Payment Required"},
    {403, "Forbidden"},
    {404, "Not Found"},
    {405, "Method Not Allowed"},
    {406, "Not Acceptable"},
    {407, "Proxy Authentication Required"},
    {408, "Request Timeout"},
    {410, "Gone"},
    {412, "Conditional Request Failed"},
    {413, "Request Entity Too Large"},
    {414, "Request-URI Too Long"},
    {415, "Unsupported Media Type"},
    {416, "Unsupported URI Scheme"},
    {417, "Unknown Resource-Priority"},
    {420, "Bad Extension"},
    {421, "Extension Required"},
    {422, "Session Interval Too Small"},
    {423, "Interval Too Brief"},
    {469, "Bad Info Package"},
    {480, "Temporarily Unavailable"},
    {481, "Call/Transaction Does Not Exist"},
    {482, "Loop Detected"},
    {483, "Too Many Hops"},
    {484, "Address Incomplete"},
    {485, "Ambiguous"},
    {486, "Busy Here"},
    {487, "Request Terminated"},
    {488, "Not Acceptable Here"},
    {489, "Bad Event"},
    {491, "Request Pending"},
    {493, "Undecipherable"},
    {500, "Server Internal Error"},
    {501, "Not Implemented"},
    {502, "Bad Gateway"},
    {503, "Service Unavailable"},
    {504, "Server Time-out"},
    {505, "Version Not Supported"},
    {513, "Message Too Large"},
    {600, "Busy Everywhere"},
    {603, "Decline"},
    {604, "Does Not Exist Anywhere"},
    {606, "Not Acceptable"},
};

/// An unknown status counts as the first of its class (RFC 3261 clause 8.1.3.2).
std::string_view
ReasonPhrase(uint16_t status)
{
    std::string_view phrase;
    for (const auto& [known, itsPhrase] : REASON_PHRASES)
    {
        if (known == status || known == status / 100 * 100)
        {
            phrase = itsPhrase;
        }
    }
    return phrase;
}

std::string_view
EssenceOf(std::string_view type)
{
    constexpr std::string_view XML = "+xml";
    type = SipBareValue(type);
    if (type.size() > XML.size() && SipEqual(type.substr(type.size() - XML.size()), XML))
    {
        type.remove_suffix(XML.size());
    }
    return type;
}

} // namespace

std::optional<std::string_view>
SipFindField(const std::vector<SipField>& fields, std::string_view name)
{
    for (const SipField& field : fields)
    {
        if (SipEqual(field.name, name))
        {
            return field.value;
        }
    }
    return std::nullopt;
}

std::string_view
SipBody::Get(std::string_view name) const
{
    return SipFindField(headers, name).value_or("");
}

SipMessage
SipMessage::Request(std::string_view method, std::string_view uri)
{
    SipMessage request;
    request.m_method = method;
    SipBlankControls(request.m_method);
    request.m_uri = uri;
    return request;
}

SipMessage
SipMessage::Response(uint16_t status, std::string_view reason)
{
    SipMessage response;
    response.m_status = status;
    response.m_reason = reason.empty() ? ReasonPhrase(status) : reason;
    SipBlankControls(response.m_reason);
    return response;
}

SipMessage
SipMessage::Timeout()
{
    SipMessage response = Response(408);
    response.m_timeout = true;
    return response;
}

SipMessage
SipMessage::TransportError()
{
    SipMessage response = Response(503);
    response.m_timeout = true;
    return response;
}

std::optional<SipMessage>
SipMessage::Parse(std::string_view bytes, const Endpoint& source, CallId call)
{
    std::optional<SipMessage> message(std::in_place);
    message->m_source = source;
    message->m_call = call;
    if (!SipParser(*message).Read(bytes))
    {
        message.reset();
    }
    return message;
}

std::string
SipMessage::Encode() const
{
    return SipWriter(*this).Write();
}

bool
SipMessage::Has(std::string_view name) const
{
    return Find(name) != nullptr;
}

std::string_view
SipMessage::Get(std::string_view name) const
{
    const Line* line = Find(name);
    return line ? ValueAt(*line) : "";
}

template <typename Predicate>
bool
SipMessage::AnyValue(std::string_view name, Predicate predicate) const
{
    name = FullName(name);
    for (const Line& line : m_lines)
    {
        if (!IsNamed(line, name))
        {
            continue;
        }
        for (std::string_view list = ValueAt(line); !list.empty();)
        {
            const std::string_view value = SipTakeItem(list, ',');
            if (!value.empty() && predicate(value))
            {
                return true;
            }
        }
    }
    return false;
}

std::vector<std::string_view>
SipMessage::GetAll(std::string_view name) const
{
    std::vector<std::string_view> values;
    AnyValue(name, [&values](std::string_view value) {
        values.push_back(value);
        return false;
    });
    return values;
}

bool
SipMessage::HasToken(std::string_view name, std::string_view token) const
{
    return AnyValue(name, [token](std::string_view value) {
        return SipEqual(SipBareValue(value), token);
    });
}

std::optional<std::string_view>
SipMessage::GetParameter(std::string_view name, std::string_view parameter) const
{
    std::optional<std::string_view> found;
    AnyValue(name, [&found, parameter](std::string_view value) {
        found = SipParameter(value, parameter);
        return found.has_value();
    });
    return found;
}

std::string_view
SipMessage::GetUriOf(std::string_view name) const
{
    std::string_view list = Get(name);
    return SipUriOf(SipTakeItem(list, ','));
}

std::optional<uint32_t>
SipMessage::GetNumber(std::string_view name) const
{
    std::string_view list = Get(name);
    return SipNumber(SipBareValue(SipTakeItem(list, ',')));
}

SipMessage&
SipMessage::Add(std::string_view name, std::string_view value)
{
    if (MayBeAdded(name))
    {
        Append(FullName(name), value);
        SipBlankControls(m_text, m_text.size() - value.size());
    }
    return *this;
}

SipMessage&
SipMessage::Set(std::string_view name, std::string_view value)
{
    // Adding comes first, since the value may be a view of a field that goes.
    const size_t before = m_lines.size();
    Add(name, value);
    RemoveAmong(before, name);
    return *this;
}

SipMessage&
SipMessage::Remove(std::string_view name)
{
    RemoveAmong(m_lines.size(), name);
    return *this;
}

SipMessage&
SipMessage::CopyFrom(const SipMessage& other, std::string_view name)
{
    name = FullName(name);
    // By index, since `other` may be this message.
    for (size_t i = 0, count = other.m_lines.size(); i < count; ++i)
    {
        const Line line = other.m_lines[i];
        if (other.IsNamed(line, name))
        {
            Append(other.NameAt(line), other.ValueAt(line));
        }
    }
    return *this;
}

SipMessage&
SipMessage::Include(SipMessage content)
{
    const auto own = static_cast<std::ptrdiff_t>(m_lines.size());
    m_text.reserve(m_text.size() + content.m_text.size());
    for (const Line& line : content.m_lines)
    {
        const std::string_view name = content.NameAt(line);
        if (std::none_of(m_lines.begin(), m_lines.begin() + own, [this, name](const Line& ours) {
                return IsNamed(ours, name);
            }))
        {
            Append(name, content.ValueAt(line));
        }
    }
    m_bodies.insert(m_bodies.end(),
                    std::make_move_iterator(content.m_bodies.begin()),
                    std::make_move_iterator(content.m_bodies.end()));
    return *this;
}

SipMessage&
SipMessage::AddBody(SipBody body)
{
    m_bodies.push_back(std::move(body));
    return *this;
}

SipMessage&
SipMessage::AddBody(std::string type, std::string text)
{
    return AddBody({std::move(type), std::move(text)});
}

const SipBody*
SipMessage::FindBody(std::string_view type) const
{
    type = EssenceOf(type);
    for (const SipBody& part : m_bodies)
    {
        if (SipEqual(EssenceOf(part.type), type))
        {
            return &part;
        }
    }
    return nullptr;
}

std::string_view
SipMessage::FullName(std::string_view name)
{
    if (name.size() == 1)
    {
        for (const auto& [compact, full] : COMPACT_NAMES)
        {
            if (SipEqual(name, compact))
            {
                return full;
            }
        }
    }
    return name;
}

bool
SipMessage::MayBeAdded(std::string_view name)
{
    name = FullName(name);
    return SipIsToken(name) && !SipEqual(name, "Content-Type") && !SipEqual(name, "Content-Length");
}

std::string_view
SipMessage::NameAt(const Line& line) const
{
    return {m_text.data() + line.offset, line.nameSize};
}

std::string_view
SipMessage::ValueAt(const Line& line) const
{
    return {m_text.data() + line.offset + line.nameSize, line.valueSize};
}

bool
SipMessage::IsNamed(const Line& line, std::string_view fullName) const
{
    return line.nameSize == fullName.size() && SipEqual(NameAt(line), fullName);
}

const SipMessage::Line*
SipMessage::Find(std::string_view name) const
{
    name = FullName(name);
    for (const Line& line : m_lines)
    {
        if (IsNamed(line, name))
        {
            return &line;
        }
    }
    return nullptr;
}

void
SipMessage::Append(std::string_view name, std::string_view value)
{
    // The arguments may be views of m_text, so its old buffer must outlive the copying.
    std::string old;
    const size_t size = m_text.size() + name.size() + value.size();
    if (size > m_text.capacity())
    {
        old.reserve(std::max(2 * size, USUAL_FIELD_BYTES));
        old += m_text;
        old.swap(m_text);
    }
    m_lines.reserve(USUAL_FIELDS);
    m_lines.push_back({static_cast<uint32_t>(m_text.size()),
                       static_cast<uint32_t>(name.size()),
                       static_cast<uint32_t>(value.size())});
    m_text.append(name).append(value);
}

void
SipMessage::RemoveAmong(size_t lineCount, std::string_view name)
{
    // The text stays: nothing reads it but through m_lines.
    name = FullName(name);
    const auto end = m_lines.begin() + static_cast<std::ptrdiff_t>(lineCount);
    m_lines.erase(std::remove_if(m_lines.begin(),
                                 end,
                                 [this, name](const Line& line) { return IsNamed(line, name); }),
                  end);
}

} // namespace ns3::mcptt
