// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-call-priority.h"

#include "ns3/mcptt-on-network-service.h"
#include "ns3/mcptt-resource-priority.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttCallPriority");

CallPriority::CallPriority(OnNetworkService& service,
                           const GroupDocument* group,
                           ClientEmergency::States states)
    : m_service(service),
      m_group(group),
      m_states(std::move(states))
{
}

bool
CallPriority::IsAllowed(Priority priority, const UserProfile& user, bool inGroup)
{
    switch (priority)
    {
    case Priority::EMERGENCY:
        return inGroup ? user.allowEmergencyGroupCall : user.allowEmergencyPrivateCall;
    case Priority::IMMINENT_PERIL:
        return inGroup && user.allowImminentPerilCall;
    case Priority::NORMAL:
        break;
    }
    return true;
}

Priority
CallPriority::BeginCall(const Wish& wish)
{
    // Annex G.1: all calls of a user in emergency are emergency calls, where they may be.
    const bool implied = m_service.GetTerminal().GetEmergency().IsSet() &&
                         IsAllowed(Priority::EMERGENCY, m_service.GetProfile(), m_group) &&
                         (!m_group || m_group->allowEmergencyCall);
    const Wish effective{implied ? Priority::EMERGENCY : wish.priority, wish.alert};
    Raise(effective);
    return std::max(effective.priority, m_asked);
}

bool
CallPriority::BeginChange(const Wish& wish)
{
    const UserProfile& user = m_service.GetProfile();
    const Priority present = m_states->GetPriority();
    if (wish.priority != Priority::NORMAL)
    {
        if (!IsAllowed(wish.priority, user, m_group))
        {
            return false;
        }
        Raise(wish);
        return HasIndication(m_indications);
    }
    // Clauses 6.2.8.1.10 and 6.2.8.3.1.2. Who may cancel a group's emergency is the server's
    // policy.
    const bool allowed = present == Priority::IMMINENT_PERIL
                             ? user.allowCancelImminentPeril
                             : m_group || user.allowCancelPrivateEmergency;
    if (present == Priority::NORMAL || !allowed)
    {
        return false;
    }
    m_indications = {};
    m_states->RequestCancellation(wish.alert && user.allowCancelAlert, true, m_indications);
    m_asked = Priority::NORMAL;
    return true;
}

bool
CallPriority::Complete(SipMessage& request, McpttInfo& info) const
{
    info.emergency = m_indications.emergency;
    info.alert = m_indications.alert;
    info.imminentPeril = m_indications.imminentPeril;
    info.originatedBy = m_indications.originatedBy;
    if (m_asked != Priority::NORMAL || HasIndication(info))
    {
        SetResourcePriority(request, m_asked, m_service.GetDirectory().service);
    }
    if (info.alert == true)
    {
        m_service.AddLocation(request, true);
    }
    return info.alert == true;
}

void
CallPriority::Conclude(const SipMessage& response)
{
    m_states->TakeResponse(std::exchange(m_indications, {}), response);
}

bool
CallPriority::Corrects(const SipMessage& response)
{
    if (m_asked == Priority::NORMAL || HasIndication(m_indications) ||
        response.GetStatus() != 403 || response.Has("Warning"))
    {
        return false;
    }
    NS_LOG_INFO(m_service.GetProfile().name
                << " was wrong about a priority in progress, and calls again");
    if (m_states->GetPriority() == m_asked)
    {
        m_states->Forget();
    }
    m_asked = m_states->GetPriorityToAsk();
    return true;
}

void
CallPriority::Raise(const Wish& wish)
{
    m_indications = {};
    if (wish.priority == Priority::EMERGENCY)
    {
        m_states->RequestEmergency(wish.alert && m_service.GetProfile().allowAlert, m_indications);
    }
    else if (wish.priority == Priority::IMMINENT_PERIL)
    {
        m_states->RequestImminentPeril(m_indications);
    }
    m_asked = m_states->GetPriorityToAsk();
}

} // namespace ns3::mcptt
