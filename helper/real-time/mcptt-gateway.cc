// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-gateway.h"

#include "ns3/mcptt-access-token.h"
#include "ns3/mcptt-deployment-helper.h"
#include "ns3/mcptt-outside-terminal.h"
#include "ns3/mcptt-sip-conventions.h"
#include "ns3/mcptt-sip-server-transaction.h"
#include "ns3/mcptt-wording.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttGateway");

namespace
{

/// The name in the field that says which user the client is.
std::string
SenderOf(const SipMessage& message)
{
    const bool prefers = message.Has("P-Preferred-Identity") && message.GetMethod() != "REGISTER";
    return NameOf(message.GetUriOf(!message.IsRequest() ? "To"
                                   : prefers            ? "P-Preferred-Identity"
                                                        : "From"));
}

} // namespace

void
Gateway::AddVisitor(McpttHelper& mcptt)
{
    mcptt.AddUser(VISITOR);
    mcptt.SetOutside(VISITOR);
    mcptt.GetProfile(VISITOR).enabled = false;
}

Gateway::Gateway(McpttHelper& mcptt,
                 const Endpoint& local,
                 std::function<void(const std::string&)> warn)
    : m_warn(std::move(warn)),
      m_host(local.address),
      m_port(m_host, local.port, [this](const SipFramer::Frame& frame, const RealPeer& from) {
          OnFrame(frame, from);
      })
{
    std::map<std::string, Ptr<Transport>> transports; // A function's first faces its clients.
    for (const auto& [name, transport] : mcptt.GetTransports())
    {
        transports.emplace(name, transport);
    }
    for (const std::string& user : mcptt.GetOutsideUsers())
    {
        const std::string function =
            mcptt.GetParticipatingFunction(mcptt.GetProfile(user).home)->GetName();
        const FunctionAddresses addresses{GetLocal(),
                                          {transports.at(function)->GetAddress(), SIP_PORT},
                                          ServiceId(function)};
        m_terminals[user] = std::make_unique<OutsideTerminal>(*mcptt.GetClient(user),
                                                              transports.at(user),
                                                              addresses,
                                                              m_host,
                                                              m_port);
    }
    if (m_terminals.count(VISITOR) == 0)
    {
        throw InputError("a gateway needs Gateway::AddVisitor() before Install()");
    }
    for (const Ptr<Entity>& entity : mcptt.GetEntities())
    {
        if (DynamicCast<Client>(entity) && m_terminals.count(entity->GetName()) == 0)
        {
            m_simulatedUsers.insert(entity->GetName());
        }
    }
}

Gateway::~Gateway() = default;

void
Gateway::OnFrame(const SipFramer::Frame& frame, const RealPeer& from)
{
    auto message = SipMessage::Parse(frame.bytes, from.endpoint);
    if (!message || message->GetDefect() || frame.kind != SipFramer::Kind::MESSAGE)
    {
        m_host.CountDrop("malformed SIP");
        if (message && message->IsRequest() && message->GetMethod() != "ACK")
        {
            const char* defect = message->GetDefect() ? message->GetDefect() : "";
            Refuse(*message,
                   frame.kind == SipFramer::Kind::TOO_LARGE ? SipMessage::Response(513)
                                                            : SipMessage::Response(400, defect),
                   from);
        }
    }
    else if (!RefusesImpostor(*message, from))
    {
        NS_LOG_INFO("a message of " << frame.bytes.size() << " bytes from "
                                    << FormatEndpoint(from.endpoint));
        OutsideTerminal& terminal = TerminalFor(*message, from);
        terminal.PassInward(std::move(*message), from);
    }
}

bool
Gateway::RefusesImpostor(const SipMessage& request, const RealPeer& from)
{
    const bool registers = request.GetMethod() == "REGISTER";
    if (!request.IsRequest() || (!registers && request.GetMethod() != "PUBLISH"))
    {
        return false;
    }
    std::string user = registers ? NameOf(request.GetUriOf("To")) : "";
    Rejection rejection{403};
    if (m_simulatedUsers.count(user) == 0)
    {
        user = NameOf(UserOfAccessToken(InfoOf(request).value_or(McpttInfo()).accessToken));
        rejection.warning = warning::SERVICE_AUTHORISATION_FAILED;
    }
    if (m_simulatedUsers.count(user) == 0)
    {
        return false;
    }
    if (m_warnedOf.insert(user).second)
    {
        m_warn("an outside client was refused as " + Quote(user) +
               R"(, who is simulated; it needs a user with mode = "outside")");
    }
    m_host.CountDrop("in the name of a simulated user");
    Refuse(request, ResponseFor(rejection), from);
    return true;
}

void
Gateway::Refuse(SipMessage request, SipMessage response, const RealPeer& from)
{
    StampVia(request, from.endpoint);
    // Without state, a repeated request must get the same tag (RFC 3261 clause 8.2.7).
    const std::string tag = std::to_string(std::hash<std::string_view>()(request.Get("Call-ID")));
    m_port.Send(
        from,
        SipServerTransaction::Write(std::move(response), request, tag, CallId::NONE)->bytes);
}

OutsideTerminal&
Gateway::TerminalFor(const SipMessage& message, const RealPeer& from) const
{
    const bool registers = message.IsRequest() && message.GetMethod() == "REGISTER";
    if (const auto named = m_terminals.find(SenderOf(message));
        named != m_terminals.end() && (registers || named->second->Accepts(from)))
    {
        return *named->second;
    }
    for (const auto& [user, terminal] : m_terminals) // An anonymous caller does not say who it is.
    {
        if (terminal->Accepts(from) && terminal->HasCallOf(message))
        {
            return *terminal;
        }
    }
    return *m_terminals.at(VISITOR);
}

} // namespace ns3::mcptt
