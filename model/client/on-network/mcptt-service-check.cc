// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-service-check.h"

#include "ns3/mcptt-on-network-service.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttServiceCheck");

ServiceCheck::ServiceCheck(OnNetworkService& service)
    : m_service(service),
      m_scope(service.GetEntity()),
      m_link(WatchReturn(m_scope, service.GetAttachment(), [this] { OnLinkUp(); })),
      m_holdOff(m_scope, TimerId::ServiceCheck, [this] { Register(); }),
      m_retry(m_scope, "ServiceCheckRetry", [this] { Ask(); })
{
    service.GetRegistration().AddObserver([this](bool authorised) { OnAuthorisation(authorised); });
}

void
ServiceCheck::OnSwitchedOn()
{
    m_unauthorisedSince = Simulator::Now();
    if (!m_scope.Get(TimerId::ServiceCheck).IsZero())
    {
        m_service.GetAgent().ResumeWhenHeard();
    }
}

void
ServiceCheck::OnPress()
{
    if (m_scope.Get(CounterId::PressRetries) == 0)
    {
        return;
    }
    HurryAll();
    if (m_holdOff.IsRunning())
    {
        Register();
    }
}

void
ServiceCheck::NoteBusy()
{
    m_wasBusy = !m_scope.Get(TimerId::LateEntry).IsZero();
}

void
ServiceCheck::OnGroupCallEnded()
{
    if (m_service.CountGroupCalls() < m_service.GetProfile().maxSimultaneousGroupCalls &&
        std::exchange(m_wasBusy, false))
    {
        Ask();
    }
}

bool
ServiceCheck::IsFresh() const
{
    return Simulator::Now() < m_freshUntil;
}

void
ServiceCheck::OnLinkUp()
{
    NS_LOG_INFO(m_service.GetProfile().name << " has its link back");
    m_freshUntil = Simulator::Now() + m_scope.Get(TimerId::SipT2);
    // A set-up whose press is over would take the floor from a user who has something to say.
    const std::vector<ClientCall*> calls = m_service.GetCalls();
    for (auto call = calls.rbegin(); call != calls.rend(); ++call)
    {
        if ((*call)->OutlastsItsPress())
        {
            (*call)->GiveUp();
        }
    }
    for (ClientCall* call : m_service.GetCalls())
    {
        call->GetMedia().OnServiceBack();
    }
    HurryAll();
    Ask();
}

void
ServiceCheck::OnAuthorisation(bool authorised)
{
    const Time now = Simulator::Now();
    if (!authorised)
    {
        m_unauthorisedSince = now;
        m_holdOff.Stop();
        m_retry.Reset();
    }
    else if (now - m_unauthorisedSince >= m_scope.Get(TimerId::SipT1))
    {
        // The others repeat their REGISTER at intervals of up to SipT2.
        m_freshUntil = now + m_scope.Get(TimerId::SipT2);
        if (!m_scope.Get(TimerId::ServiceCheck).IsZero())
        {
            m_service.GetAgent().Resume(); // The function has been out, and is back.
        }
    }
}

void
ServiceCheck::HurryAll()
{
    m_service.GetAgent().Resume();
    m_service.GetRegistration().Hurry();
    m_service.GetAffiliation().Hurry();
    m_service.GetAliases().Hurry();
    m_service.GetPreEstablished().GetSession().Hurry();
    m_service.GetGroupCalls().GetChats().Hurry();
}

void
ServiceCheck::Ask()
{
    if (!m_holdOff.IsRunning())
    {
        m_holdOff.Start(Max(m_notBefore - Simulator::Now(), Time()));
    }
}

void
ServiceCheck::Register()
{
    m_holdOff.Stop();
    m_notBefore = Simulator::Now() + m_scope.Get(TimerId::ServiceCheck);
    m_service.GetRegistration().Check([this](const SipMessage& failure) {
        if (m_service.GetAttachment().IsUp()) // Otherwise its return brings the next check.
        {
            m_retry.Start(failure);
        }
    });
}

} // namespace ns3::mcptt
