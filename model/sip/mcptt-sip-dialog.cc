// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sip-dialog.h"

#include "ns3/mcptt-sip-client-transaction.h"
#include "ns3/mcptt-sip-server-transaction.h"

namespace ns3::mcptt
{

SipDialog::SipDialog(const SipAgent& agent, const Scope& scope)
    : m_stack(SipStack::Of(agent)),
      m_ownerScope(&scope),
      m_scope(scope),
      m_contact(SipNameAddr(agent.GetContactUri()))
{
}

void
SipDialog::FollowScope(const Scope* scope)
{
    GetScope();
    m_ownerScope = scope;
}

void
SipDialog::Receive(const SipMessage& request, SipResponder responder)
{
    if (request.GetKeys().sequence < m_remoteSequence)
    {
        responder.Respond(500);
        return;
    }
    m_remoteSequence = request.GetKeys().sequence;
    OnRequest(request, std::move(responder));
}

void
SipDialog::Abort()
{
    Close();
}

void
SipDialog::OpenAsClient(const SipMessage& request, const Endpoint& nextHop)
{
    m_id.callId = m_stack->NewToken();
    m_id.localTag = m_stack->NewToken();
    m_local = request.Has("From") ? request.Get("From") : m_contact;
    m_local += ";tag=" + m_id.localTag;
    m_remote = request.Has("To") ? request.Get("To") : SipNameAddr(request.GetUri());
    m_remoteTarget = request.GetUri();
    m_nextHop = nextHop;
    Open();
}

void
SipDialog::OpenAsServer(const SipResponder& responder)
{
    const SipMessage& request = responder.GetRequest();
    m_id.callId = request.Get("Call-ID");
    m_id.localTag = SipStack::TransactionOf(responder)->GetToTag();
    m_local = std::string(request.Get("To")) + ";tag=" + m_id.localTag;
    m_remoteTarget = request.GetUriOf("From");
    m_remoteSequence = request.GetKeys().sequence;
    m_nextHop = request.GetSource();
    m_carrier =
        SipStack::TransactionOf(responder)->CameOverTcp() ? SipCarrier::TCP : SipCarrier::ANY;
    LearnPeer(request);
    Open();
}

void
SipDialog::LearnPeer(const SipMessage& message)
{
    const bool request = message.IsRequest();
    m_id.remoteTag = request ? message.GetKeys().fromTag : message.GetKeys().toTag;
    m_remote = message.Get(request ? "From" : "To");
    if (const std::string_view target = message.GetUriOf("Contact");
        !target.empty() && !m_fixedTargets)
    {
        m_remoteTarget = target;
    }
}

void
SipDialog::Close()
{
    if (std::exchange(m_open, false))
    {
        --m_scope.GetHoldings().dialogs;
        m_stack->Remove(*this);
    }
}

const Scope&
SipDialog::GetScope()
{
    if (m_ownerScope)
    {
        m_scope.SetCall(m_ownerScope->GetCall());
    }
    return m_scope;
}

void
SipDialog::AddContact(SipMessage& message)
{
    if (message.Has("Contact"))
    {
        m_contact = m_fixedTargets ? m_contact : std::string(message.Get("Contact"));
    }
    else
    {
        message.Add("Contact", m_contact);
    }
}

SipMessage
SipDialog::NewRequest(SipMessage content, uint32_t sequence)
{
    return SipStack::Compose(std::move(content),
                             m_remoteTarget,
                             m_stack->NewVia(),
                             m_local,
                             m_remote,
                             m_id.callId,
                             sequence);
}

std::shared_ptr<SipClientTransaction>
SipDialog::Send(SipMessage content, SipResponseHandler onResponse)
{
    return SipClientTransaction::Start(
        m_stack,
        GetScope().GetCall(),
        m_nextHop,
        m_carrier,
        NewRequest(std::move(content), ++m_localSequence),
        [dialog = shared_from_this(), handler = std::move(onResponse)](const SipMessage& response) {
            if (handler)
            {
                handler(response);
            }
        });
}

void
SipDialog::Acknowledge(SipClientTransaction& invite, const SipMessage& response)
{
    LearnPeer(response);
    invite.Acknowledge(NewRequest(SipMessage::Request("ACK"), response.GetKeys().sequence));
}

void
SipDialog::Open()
{
    if (m_stack->IsRunning())
    {
        m_open = true;
        ++m_scope.GetHoldings().dialogs;
        m_stack->Add(shared_from_this());
    }
}

} // namespace ns3::mcptt
