// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sip-invite-session.h"

#include "ns3/mcptt-sip-invite-usage.h"
#include "ns3/mcptt-turn.h"

namespace ns3::mcptt
{

SipMessage
SipFailureRelease()
{
    return SipMessage().Add("Reason", "SIP;cause=408");
}

bool
SipEndedByFailure(SipEndReason reason, const SipMessage& cause)
{
    return reason != SipEndReason::BYE || cause.GetParameter("Reason", "cause") == "408";
}

SipInviteSession::SipInviteSession(SipAgent& agent,
                                   const Scope& scope,
                                   const Endpoint& nextHop,
                                   SipMessage invite,
                                   SipSessionCallbacks callbacks,
                                   SipRefresher refresher)
    : m_usage(std::make_shared<SipInviteUsage>(*this, agent, scope, std::move(callbacks)))
{
    m_usage->Call(nextHop, std::move(invite), refresher);
}

SipInviteSession::SipInviteSession(SipAgent& agent,
                                   const Scope& scope,
                                   SipResponder invite,
                                   SipSessionCallbacks callbacks)
    : m_usage(std::make_shared<SipInviteUsage>(*this, agent, scope, std::move(callbacks)))
{
    m_usage->Take(std::move(invite));
}

SipInviteSession::~SipInviteSession()
{
    NS_ASSERT_MSG(m_usage->HasEnded() || !Turn::IsOpen(), "a session is destroyed without Close()");
    SipInviteSession::Close();
}

void
SipInviteSession::Close()
{
    const Turn turn;
    m_usage->Detach();
}

void
SipInviteSession::Progress(SipMessage response)
{
    m_usage->Progress(std::move(response));
}

void
SipInviteSession::Accept(SipMessage response, SipRefresher refresher)
{
    m_usage->Accept(std::move(response), refresher);
}

void
SipInviteSession::SendRequest(SipMessage request, SipResponseHandler onResponse)
{
    m_usage->GetRequests().Enqueue(std::move(request),
                                   std::move(onResponse),
                                   SipInviteRequests::OWN);
}

void
SipInviteSession::RelayRequest(SipMessage request, SipResponseHandler onResponse)
{
    m_usage->GetRequests().Enqueue(std::move(request),
                                   std::move(onResponse),
                                   SipInviteRequests::RELAYED);
}

void
SipInviteSession::SendAlertingInvite(SipMessage invite, SipResponseHandler onResponse)
{
    m_usage->GetRequests().Enqueue(std::move(invite),
                                   std::move(onResponse),
                                   SipInviteRequests::ALERTING);
}

bool
SipInviteSession::CancelAlertingInvite(SipMessage content)
{
    return m_usage->GetRequests().CancelAlerting(std::move(content));
}

void
SipInviteSession::FixTargets()
{
    m_usage->FixTargets();
}

void
SipInviteSession::WithdrawRequests()
{
    m_usage->GetRequests().Withdraw();
}

void
SipInviteSession::End(SipMessage content, SipResponseHandler onDone)
{
    const Turn turn;
    m_usage->End(std::move(content), std::move(onDone));
}

bool
SipInviteSession::IsEarly() const
{
    return m_usage->IsEarly();
}

bool
SipInviteSession::IsEstablished() const
{
    return m_usage->IsEstablished();
}

const SipMessage&
SipInviteSession::GetInvite() const
{
    return m_usage->GetInvite();
}

const SipDialogId&
SipInviteSession::GetDialogId() const
{
    return m_usage->GetId();
}

const std::string&
SipInviteSession::GetRemoteTarget() const
{
    return m_usage->GetRemoteTarget();
}

const Endpoint&
SipInviteSession::GetNextHop() const
{
    return m_usage->GetNextHop();
}

} // namespace ns3::mcptt
