// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sip-agent.h"

#include "ns3/mcptt-sip-client-transaction.h"
#include "ns3/mcptt-sip-dialog.h"
#include "ns3/mcptt-sip-server-transaction.h"
#include "ns3/mcptt-turn.h"

namespace ns3::mcptt
{

Time
SipTimeout(const Scope& scope)
{
    return scope.Get(TimerId::SipT1) * int64_t{64};
}

void
SipRequestHandle::GiveUp()
{
    const bool pending = IsPending();
    m_handler.reset();
    if (const auto transaction = m_transaction.lock(); transaction && pending)
    {
        const Turn turn;
        transaction->Abandon();
    }
}

SipResponder::SipResponder(SipMessage request, SipResponseHandler onResponse)
    : m_standIn(std::make_unique<SipResponseHandler>(std::move(onResponse)))
{
    Substitute(std::move(request));
}

SipResponder&
SipResponder::operator=(SipResponder&& other) noexcept
{
    if (this != &other)
    {
        Respond(500);
        m_transaction = std::move(other.m_transaction);
        m_request = std::move(other.m_request);
        m_standIn = std::move(other.m_standIn);
        m_substituted = other.m_substituted;
    }
    return *this;
}

SipResponder::~SipResponder()
{
    Close();
}

void
SipResponder::Close()
{
    Respond(500);
}

bool
SipResponder::IsPending() const
{
    return m_standIn || (m_transaction && m_transaction->IsPending());
}

void
SipResponder::Substitute(SipMessage request)
{
    m_request = std::make_shared<const SipMessage>(std::move(request));
    m_substituted = true;
}

void
SipResponder::SetCancelHandler(std::function<void(const SipMessage& cancel)> handler)
{
    if (m_transaction && m_transaction->IsPending())
    {
        m_transaction->onCancelled = std::move(handler);
    }
}

void
SipResponder::SetCall(CallId call)
{
    if (m_transaction)
    {
        m_transaction->SetCall(call);
    }
}

void
SipResponder::Respond(SipMessage response)
{
    if (m_standIn && response.GetStatus() >= 200)
    {
        (*std::exchange(m_standIn, nullptr))(response);
    }
    else if (m_transaction && m_transaction->IsPending())
    {
        m_transaction->Respond(std::move(response));
    }
}

void
SipResponder::Respond(uint16_t status)
{
    if (IsPending())
    {
        Respond(SipMessage::Response(status));
    }
}

SipAgent::SipAgent(Entity& entity, Ptr<Transport> transport, SipRequestHandler onRequest)
    : m_stack(std::make_shared<SipStack>(entity, *transport, std::move(onRequest)))
{
}

SipAgent::~SipAgent()
{
    const Turn turn;
    Shutdown();
    Retire(std::move(m_stack));
}

void
SipAgent::Shutdown()
{
    const Turn turn;
    m_stack->Shutdown();
}

const Endpoint&
SipAgent::GetLocal() const
{
    return m_stack->local;
}

const std::string&
SipAgent::GetContactUri() const
{
    return m_stack->contactUri;
}

std::string
SipAgent::NewToken()
{
    return m_stack->NewToken();
}

void
SipAgent::SetAllowedMethods(std::vector<std::string> methods)
{
    m_stack->allowedMethods = std::move(methods);
}

void
SipAgent::Support(std::string optionTag)
{
    m_stack->optionTags.push_back(std::move(optionTag));
}

void
SipAgent::SetMinSessionInterval(uint32_t seconds)
{
    m_stack->minSessionInterval = seconds;
}

void
SipAgent::SetProcessor(SipProcessor* processor)
{
    m_stack->processor = processor;
}

void
SipAgent::Resume(std::optional<uint32_t> peer)
{
    m_stack->Resume(peer);
}

void
SipAgent::ResumeWhenHeard()
{
    m_stack->resumesWhenHeard = true;
}

SipRequestHandle
SipAgent::SendRequest(const Scope& scope,
                      const Endpoint& nextHop,
                      SipMessage request,
                      SipResponseHandler onResponse)
{
    SipRequestHandle handle;
    handle.m_handler = std::make_shared<SipResponseHandler>(std::move(onResponse));
    handle.m_transaction =
        StartTransaction(scope,
                         nextHop,
                         std::move(request),
                         [weak = std::weak_ptr(handle.m_handler)](const SipMessage& response) {
                             if (const auto handler = weak.lock(); handler && *handler)
                             {
                                 std::exchange(*handler, nullptr)(response);
                             }
                         });
    return handle;
}

void
SipAgent::SendDetached(const Scope& scope,
                       const Endpoint& nextHop,
                       SipMessage request,
                       SipResponseHandler onResponse)
{
    StartTransaction(scope, nextHop, std::move(request), std::move(onResponse));
}

bool
SipAgent::IsRunning() const
{
    return m_stack->IsRunning();
}

std::shared_ptr<SipClientTransaction>
SipAgent::StartTransaction(const Scope& scope,
                           const Endpoint& nextHop,
                           SipMessage request,
                           SipResponseHandler onResponse)
{
    const std::string uri = request.GetUri();
    const std::string to = request.Has("To") ? std::string(request.Get("To")) : SipNameAddr(uri);
    std::string from(request.Get("From"));
    if (from.empty())
    {
        from = SipNameAddr(GetContactUri());
    }
    if (!SipParameter(from, "tag"))
    {
        from += ";tag=" + NewToken();
    }
    const std::string callId =
        request.Has("Call-ID") ? std::string(request.Get("Call-ID")) : NewToken();
    std::string_view cseq = request.Get("CSeq");
    const uint32_t sequence = SipNumber(SipTakeItem(cseq, ' ')).value_or(1);
    return SipClientTransaction::Start(
        m_stack,
        scope.GetCall(),
        nextHop,
        SipCarrier::ANY,
        SipStack::Compose(std::move(request), uri, m_stack->NewVia(), from, to, callId, sequence),
        std::move(onResponse));
}

SipInviteSession*
SipAgent::FindSession(const SipDialogId& id) const
{
    const auto dialog = m_stack->FindDialog(id.callId, id.localTag, id.remoteTag);
    return dialog ? dialog->GetSession() : nullptr;
}

} // namespace ns3::mcptt
