// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sip-stack.h"

#include "ns3/mcptt-sip-client-transaction.h"
#include "ns3/mcptt-sip-dialog.h"
#include "ns3/mcptt-sip-processor.h"
#include "ns3/mcptt-sip-server-transaction.h"
#include "ns3/mcptt-sip-stray-answer.h"
#include "ns3/mcptt-turn.h"

#include "ns3/log.h"

#include <algorithm>
#include <charconv>
#include <map>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttSipStack");

namespace
{

constexpr std::string_view MAGIC_COOKIE = "z9hG4bK";
constexpr std::string_view OVER_UDP = "SIP/2.0/UDP ";
constexpr std::string_view OVER_TCP = "SIP/2.0/TCP ";

const std::vector<std::string> KNOWN_METHODS{"INVITE",
                                             "ACK",
                                             "CANCEL",
                                             "BYE",
                                             "UPDATE",
                                             "INFO",
                                             "MESSAGE",
                                             "OPTIONS",
                                             "REFER",
                                             "NOTIFY",
                                             "SUBSCRIBE",
                                             "PUBLISH",
                                             "REGISTER"};

bool
Lists(const std::vector<std::string>& list, std::string_view item)
{
    return std::find(list.begin(), list.end(), item) != list.end();
}

std::string
InHexadecimal(uint64_t number)
{
    char digits[16];
    return {digits, std::to_chars(digits, digits + sizeof digits, number, 16).ptr};
}

/// RFC 3261 clause 19.1.1.
bool
AsksForTcp(std::string_view uri)
{
    return SipEqual(SipParameter(uri, "transport").value_or(""), "tcp");
}

/// RFC 3261 clause 17.2.3.
std::string
ServerKeyOf(const SipMessage& request, std::string_view method)
{
    const SipKeys& keys = request.GetKeys();
    std::string key = keys.branch;
    key.append(" ").append(keys.sentBy).append(" ").append(method);
    if (keys.branch.compare(0, MAGIC_COOKIE.size(), MAGIC_COOKIE) != 0)
    {
        key.append(" ").append(request.Get("Call-ID")).append(" ").append(keys.fromTag);
        key.append(" ").append(std::to_string(keys.sequence));
    }
    return key;
}

template <typename Table>
typename Table::mapped_type
LookUp(const Table& table, const std::string& key)
{
    const auto found = table.find(key);
    return found == table.end() ? nullptr : found->second;
}

template <typename Table>
void
RetireFrom(Table& table, const std::string& key)
{
    if (auto entry = table.extract(key))
    {
        Retire(std::move(entry.mapped()));
    }
}

/// In the order of the keys, because stopping a timer is traced.
template <typename Table>
void
AbortAll(Table& table)
{
    const std::map<std::string, typename Table::mapped_type> sorted(table.begin(), table.end());
    table.clear();
    for (const auto& [key, value] : sorted)
    {
        value->Abort();
        Retire(value);
    }
}

} // namespace

SipStack::SipStack(Entity& entity, Transport& transport, SipRequestHandler onRequest)
    : scope(entity),
      m_onRequest(std::move(onRequest)),
      m_transport(std::make_unique<SipTransport>(
          scope,
          transport,
          [this](const DatagramPtr& message, const SipPath& from, SipFramer::Kind kind) {
              OnMessage(*message, from, kind);
          }))
{
    local = m_transport->GetLocal();
    const std::string hostPort = FormatAddress(local.address) + ":" + std::to_string(local.port);
    contactUri = "sip:" + hostPort;
    m_viaStart = std::string(OVER_UDP).append(hostPort).append(";branch=").append(MAGIC_COOKIE);
}

void
SipStack::Shutdown()
{
    m_transport.reset();
    processor = nullptr;
    lostByes.Clear();
    AbortAll(m_dialogs);
    AbortAll(m_clientTransactions);
    AbortAll(m_serverTransactions);
}

void
SipStack::Resume(std::optional<uint32_t> peer)
{
    if (m_transport)
    {
        m_transport->Resume(peer);
        lostByes.Resend(peer); // First, so that the peer has room for what follows.
        stalls.Resume(peer);
    }
}

std::string
SipStack::NewToken()
{
    // The address and the count make it unique in a run; the random part, between runs.
    if (m_tokenStart.empty())
    {
        m_tokenStart = InHexadecimal(uint64_t{scope.RandomBits() | 1U << 31} << 32 | local.address);
    }
    return m_tokenStart + InHexadecimal(++m_tokens);
}

std::string
SipStack::NewVia()
{
    return m_viaStart + NewToken();
}

std::string
SipStack::Route(const SipMessage& request, SipCarrier carrier, SipPath& path) const
{
    std::string bytes = request.Encode();
    path.tcp = carrier == SipCarrier::TCP ||
               (carrier == SipCarrier::ANY &&
                (bytes.size() > scope.GetEntity().GetTimers().GetSipUdpLimit() ||
                 m_tcpPeers.count(path.peer.address) != 0 || AsksForTcp(request.GetUri())));
    if (path.tcp) // Compose() has put the Via first.
    {
        bytes.replace(bytes.find(OVER_UDP, bytes.find('\n')), OVER_UDP.size(), OVER_TCP);
    }
    return bytes;
}

void
SipStack::Send(const SipPath& to, const DatagramPtr& message, std::function<void()> onFailure) const
{
    if (m_transport)
    {
        NS_LOG_DEBUG(scope.GetEntity().GetName()
                     << " sends to " << FormatAddress(to.peer.address) << ":\n"
                     << message->bytes);
        m_transport->Send(to, message, std::move(onFailure));
    }
}

void
SipStack::NoteSending(const SipMessage& request, uint16_t status) const
{
    if (processor)
    {
        processor->OnSending(request, status);
    }
}

SipMessage
SipStack::Compose(SipMessage content,
                  std::string_view uri,
                  std::string_view via,
                  std::string_view from,
                  std::string_view to,
                  std::string_view callId,
                  uint32_t sequence)
{
    SipMessage request = SipMessage::Request(content.GetMethod(), uri);
    request.Add("Via", via).Add("Max-Forwards", "70").Add("From", from).Add("To", to);
    request.Add("Call-ID", callId);
    request.Add("CSeq", std::to_string(sequence) + " " + content.GetMethod());
    request.Include(std::move(content));
    return request;
}

void
SipStack::Add(const std::shared_ptr<SipClientTransaction>& transaction)
{
    m_clientTransactions.emplace(transaction->GetKey(), transaction);
}

void
SipStack::Remove(const SipClientTransaction& transaction)
{
    RetireFrom(m_clientTransactions, transaction.GetKey());
}

void
SipStack::Remove(const SipServerTransaction& transaction)
{
    RetireFrom(m_serverTransactions, transaction.GetKey());
}

void
SipStack::Add(const std::shared_ptr<SipDialog>& dialog)
{
    m_dialogs.emplace(dialog->GetId().localTag, dialog);
}

void
SipStack::Remove(const SipDialog& dialog)
{
    RetireFrom(m_dialogs, dialog.GetId().localTag);
}

std::shared_ptr<SipDialog>
SipStack::FindDialog(std::string_view callId,
                     const std::string& localTag,
                     std::string_view remoteTag) const
{
    auto dialog = LookUp(m_dialogs, localTag);
    if (!dialog)
    {
        return nullptr;
    }
    const SipDialogId& id = dialog->GetId();
    const bool matches = id.callId == callId && (id.remoteTag.empty() || id.remoteTag == remoteTag);
    return matches ? dialog : nullptr;
}

std::string
SipStack::GetAllow() const
{
    std::string allow;
    for (const std::string& method : allowedMethods.empty() ? KNOWN_METHODS : allowedMethods)
    {
        allow.append(allow.empty() ? "" : ",").append(method);
    }
    return allow;
}

void
SipStack::OnMessage(const Datagram& datagram, const SipPath& from, SipFramer::Kind kind)
{
    auto message = SipMessage::Parse(datagram.bytes, from.peer, datagram.labels.call);
    const bool endsSilence = lostByes.HearFrom(from.peer.address);
    if (resumesWhenHeard && endsSilence)
    {
        Resume(from.peer.address);
    }
    else if (resumesWhenHeard && from.tcp) // Our answer would wait behind older bytes.
    {
        m_transport->Resume(from.peer.address);
    }
    if (!message || message->GetDefect() || kind != SipFramer::Kind::MESSAGE)
    {
        NS_LOG_WARN(scope.GetEntity().GetName()
                    << " has a malformed message from " << FormatAddress(from.peer.address));
        scope.CountMalformed();
        if (message && message->IsRequest() && message->GetMethod() != "ACK")
        {
            const char* defect = kind == SipFramer::Kind::BAD_LENGTH
                                     ? "Missing or Bad Content-Length"
                                     : message->GetDefect();
            const SipMessage response = kind == SipFramer::Kind::TOO_LARGE
                                            ? SipMessage::Response(513)
                                            : SipMessage::Response(400, defect);
            Send(from,
                 SipServerTransaction::Write(response, *message, NewToken(), message->GetCall()));
        }
    }
    else if (!message->IsRequest())
    {
        Process(std::move(*message), &SipStack::OnResponse);
    }
    else if (message->GetMethod() == "ACK")
    {
        if (const auto invite = FindInviteFor(*message); !invite || !invite->AbsorbAck())
        {
            Process(std::move(*message), &SipStack::OnAck);
        }
    }
    else
    {
        NoteRegistration(*message, from);
        OnRequest(std::make_shared<const SipMessage>(std::move(*message)), from);
    }
}

void
SipStack::NoteRegistration(const SipMessage& request, const SipPath& from)
{
    if (request.GetMethod() != "REGISTER")
    {
        return;
    }
    if (from.tcp || AsksForTcp(request.GetUriOf("Contact")))
    {
        m_tcpPeers.insert(from.peer.address);
    }
    else
    {
        m_tcpPeers.erase(from.peer.address);
    }
}

void
SipStack::Process(SipMessage message, void (SipStack::*step)(const SipMessage&))
{
    if (!processor)
    {
        (this->*step)(message);
        return;
    }
    const auto kept = std::make_shared<const SipMessage>(std::move(message));
    processor->Queue(*kept, [stack = shared_from_this(), step, kept] {
        const Turn turn;
        (*stack.*step)(*kept);
    });
}

/// RFC 6026 clause 7.2: a response without a transaction reaches no user of the agent.
void
SipStack::OnResponse(const SipMessage& response)
{
    const std::string key =
        SipClientTransaction::KeyFor(response.GetKeys().branch, response.GetMethod());
    if (const auto transaction = LookUp(m_clientTransactions, key))
    {
        transaction->Receive(response);
    }
    else if (response.IsSuccess() && response.GetMethod() == "INVITE" &&
             response.Get("Via").substr(0, OVER_TCP.size()) == OVER_TCP)
    {
        EndStraySession(*this, response);
    }
}

void
SipStack::OnAck(const SipMessage& ack)
{
    if (const auto dialog = FindDialogFor(ack))
    {
        dialog->OnAck(ack);
    }
}

void
SipStack::OnRequest(const std::shared_ptr<const SipMessage>& request, const SipPath& from)
{
    const auto [place, isNew] =
        m_serverTransactions.try_emplace(ServerKeyOf(*request, request->GetMethod()));
    if (!isNew)
    {
        place->second->ReceiveAgain();
        return;
    }
    const auto transaction =
        std::make_shared<SipServerTransaction>(shared_from_this(), place->first, request, from);
    place->second = transaction;

    if (!processor)
    {
        Serve(transaction, request);
    }
    else if (auto refusal = processor->Refuse(*request))
    {
        transaction->Respond(std::move(*refusal));
    }
    else
    {
        processor->Queue(*request, [stack = shared_from_this(), transaction, request] {
            const Turn turn;
            stack->Serve(transaction, request);
        });
    }
    transaction->SendTryingIfSilent();
}

void
SipStack::Serve(const std::shared_ptr<SipServerTransaction>& transaction,
                const std::shared_ptr<const SipMessage>& request)
{
    if (!transaction->IsPending()) // The agent was shut down while the request waited.
    {
        return;
    }
    SipResponder responder;
    responder.m_transaction = transaction;
    responder.m_request = request;
    Dispatch(*request, std::move(responder));
}

/// RFC 3261 clause 9.2.
void
SipStack::OnCancel(SipResponder responder)
{
    const auto invite = FindInviteFor(responder.GetRequest());
    if (!invite)
    {
        responder.Respond(481);
        return;
    }
    responder.m_transaction->SetToTag(invite->GetToTag());
    responder.Respond(200);
    invite->Cancel(responder.GetRequest());
}

void
SipStack::Dispatch(const SipMessage& request, SipResponder responder)
{
    if (request.GetMethod() == "CANCEL")
    {
        OnCancel(std::move(responder));
    }
    else if (auto refusal = Inspect(request))
    {
        NS_LOG_INFO(scope.GetEntity().GetName()
                    << " refuses " << request.GetMethod() << " with " << refusal->GetStatus());
        responder.Respond(std::move(*refusal));
    }
    else if (const auto dialog = FindDialogFor(request))
    {
        dialog->Receive(request, std::move(responder));
    }
    else if (const std::string& method = request.GetMethod();
             !request.GetKeys().toTag.empty() || method == "BYE" || method == "UPDATE" ||
             method == "INFO" || method == "NOTIFY")
    {
        responder.Respond(481);
    }
    else
    {
        m_onRequest(request, std::move(responder));
    }
}

std::optional<SipMessage>
SipStack::Inspect(const SipMessage& request) const
{
    const std::string& method = request.GetMethod();
    if (!Lists(allowedMethods.empty() ? KNOWN_METHODS : allowedMethods, method))
    {
        return SipMessage::Response(Lists(KNOWN_METHODS, method) ? 405 : 501)
            .Add("Allow", GetAllow());
    }
    if (!SipEqual(std::string_view(request.GetUri()).substr(0, 4), "sip:"))
    {
        return SipMessage::Response(416);
    }
    std::string unsupported;
    for (const std::string_view tag : request.GetAll("Require"))
    {
        if (!Lists(optionTags, tag))
        {
            unsupported.append(unsupported.empty() ? "" : ", ").append(tag);
        }
    }
    if (!unsupported.empty())
    {
        return SipMessage::Response(420).Add("Unsupported", unsupported);
    }
    if (request.GetNumber("Session-Expires").value_or(UINT32_MAX) < minSessionInterval &&
        request.HasToken("Supported", "timer")) // RFC 4028 clause 9
    {
        return SipMessage::Response(422).Add("Min-SE", std::to_string(minSessionInterval));
    }
    return std::nullopt;
}

std::shared_ptr<SipServerTransaction>
SipStack::FindInviteFor(const SipMessage& request) const
{
    return LookUp(m_serverTransactions, ServerKeyOf(request, "INVITE"));
}

std::shared_ptr<SipDialog>
SipStack::FindDialogFor(const SipMessage& request) const
{
    const SipKeys& keys = request.GetKeys();
    return keys.toTag.empty() ? nullptr
                              : FindDialog(request.Get("Call-ID"), keys.toTag, keys.fromTag);
}

} // namespace ns3::mcptt
