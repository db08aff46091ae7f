// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-client-presence.h"

#include "ns3/mcptt-sip-conventions.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttClientPresence");

ClientPresence::ClientPresence(const Scope& scope,
                               SipAgent& agent,
                               ClientRegistration& registration,
                               const UserProfile& profile,
                               const char* retryTimer)
    : m_profile(profile),
      m_exchange(*this, scope, agent, registration.GetServer(), registration.GetPublicationQueue()),
      m_retry(scope, retryTimer, [this] { Ask(); }),
      m_registration(registration)
{
    registration.AddObserver([this](bool authorised) { OnAuthorisation(authorised); });
}

/// Clauses 9.2.1.1 and 9A.2.1.1: the subscription comes first.
void
ClientPresence::Ask()
{
    m_exchange.Subscribe();
    if (m_informed)
    {
        m_exchange.Publish();
    }
}

std::string_view
ClientPresence::GetRequestType() const
{
    return {};
}

const std::string&
ClientPresence::GetTupleId() const
{
    return m_registration.GetClientId();
}

void
ClientPresence::OnWishChanged()
{
    m_settled = false;
    if (m_registration.IsAuthorised())
    {
        m_retry.Reset();
        Ask();
    }
}

bool
ClientPresence::IsStalled() const
{
    return m_retry.IsRunning() || !m_exchange.IsInUse();
}

/// Clauses 9.2.1.2, 9.2.1.3, 9A.2.1.2 and 9A.2.1.3.
SipMessage
ClientPresence::NewPresenceRequest(const char* method, uint32_t expires) const
{
    SipMessage request = m_registration.NewRequest(method, PRESENCE_EVENT, expires);
    McpttInfo info;
    info.requestUri = m_profile.id;
    if (request.GetMethod() == "SUBSCRIBE")
    {
        info.requestType = GetRequestType();
    }
    AddInfo(request, info);
    return request;
}

void
ClientPresence::OnFailure(const SipMessage& cause)
{
    NS_LOG_INFO("a publication or subscription of " << m_profile.name << " fails with "
                                                    << cause.GetStatus());
    m_settled = false;
    if (HasWarning(cause, warning::USER_UNKNOWN))
    {
        m_registration.Recover();
    }
    else if (IsTemporaryFailure(cause))
    {
        m_retry.Start(cause);
    }
}

void
ClientPresence::OnAuthorisation(bool authorised)
{
    m_exchange.Reset();
    m_retry.Reset();
    ForgetState();
    m_informed = false;
    m_settled = false;
    if (authorised)
    {
        Ask();
    }
}

} // namespace ns3::mcptt
