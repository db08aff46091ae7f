// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sip-hosted-call.h"

#include "ns3/mcptt-turn.h"

namespace ns3::mcptt
{

SipHostedCall::SipHostedCall(Host& host, SipMessage invite, SipSessionCallbacks callbacks)
    : m_host(&host),
      m_invite(std::move(invite)),
      m_callbacks(std::move(callbacks)),
      m_dialogId(host.GetDialog().GetDialogId()),
      m_remoteTarget(m_invite.GetUriOf("Contact"))
{
}

SipHostedCall::~SipHostedCall()
{
    NS_ASSERT_MSG(!m_host || !Turn::IsOpen(), "a hosted call is destroyed without Close()");
    SipHostedCall::Close();
}

void
SipHostedCall::Close()
{
    SipHostedCall::End({}, {});
}

void
SipHostedCall::Progress(SipMessage response)
{
    if (IsEarly())
    {
        m_host->OnProgress(std::move(response));
    }
}

void
SipHostedCall::Accept(SipMessage response, SipRefresher /* refresher */)
{
    if (IsEarly())
    {
        m_answered = true;
        m_host->OnAccept(std::move(response));
    }
}

void
SipHostedCall::SendRequest(SipMessage request, SipResponseHandler onResponse)
{
    if (m_host)
    {
        m_host->OnSend(std::move(request), std::move(onResponse), false);
    }
}

void
SipHostedCall::RelayRequest(SipMessage request, SipResponseHandler onResponse)
{
    if (m_host)
    {
        m_host->OnSend(std::move(request), std::move(onResponse), true);
    }
}

void
SipHostedCall::End(SipMessage content, SipResponseHandler /* onDone */)
{
    if (Host* host = std::exchange(m_host, nullptr))
    {
        if (!m_answered && !IsCaller() && content.GetStatus() < 300)
        {
            content = SipMessage::Response(480).Include(std::move(content));
        }
        host->OnEnd(std::move(content), m_answered);
    }
}

void
SipHostedCall::PassResponse(const SipMessage& response)
{
    SipSessionCallbacks::Handler handler = m_callbacks.onProvisional;
    if (response.IsSuccess())
    {
        m_answered = true;
        m_remoteTarget = response.GetUriOf("Contact");
        handler = m_callbacks.onAnswered;
    }
    else if (response.GetStatus() >= 300)
    {
        m_host = nullptr;
        handler = m_callbacks.onFailed;
    }
    handler(response);
}

void
SipHostedCall::PassRequest(const SipMessage& request, SipResponder responder)
{
    const bool modifies = request.GetMethod() == "INVITE" || request.GetMethod() == "UPDATE";
    const SipRequestHandler handler = modifies ? m_callbacks.onModify : m_callbacks.onRequest;
    handler(request, std::move(responder));
}

void
SipHostedCall::PassEnd(SipEndReason reason, const SipMessage& cause)
{
    m_host = nullptr;
    const SipSessionCallbacks on = m_callbacks;
    // A call may have been answered and released without its caller's hearing of the answer.
    if (m_answered || (IsCaller() && reason == SipEndReason::BYE && cause.GetStatus() == 0))
    {
        on.onEnded(reason, cause);
    }
    else if (IsCaller())
    {
        on.onFailed(cause.GetStatus() >= 300 ? cause : SipMessage::Timeout());
    }
    else
    {
        on.onCancelled(cause);
    }
}

} // namespace ns3::mcptt
