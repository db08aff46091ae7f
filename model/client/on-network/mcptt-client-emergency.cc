// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-client-emergency.h"

#include "ns3/mcptt-on-network-service.h"
#include "ns3/mcptt-resource-priority.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttClientEmergency");

ClientEmergency::ClientEmergency(OnNetworkService& service)
    : m_service(service),
      m_scope(service.GetEntity()),
      m_user(service.GetTerminal().GetEmergency())
{
}

ClientEmergency::States
ClientEmergency::Of(const std::string& id)
{
    States& states = m_states[id];
    if (!states)
    {
        const bool ofGroup = m_service.GetDirectory().FindGroup(id) != nullptr;
        states = std::make_shared<EmergencyStates>(m_service.GetEntity(),
                                                   m_user,
                                                   m_service.GetProfile().id,
                                                   ofGroup);
    }
    return states;
}

ClientEmergency::States
ClientEmergency::NewPrivate()
{
    return std::make_shared<EmergencyStates>(m_service.GetEntity(),
                                             m_user,
                                             m_service.GetProfile().id,
                                             false);
}

void
ClientEmergency::Keep(const std::string& userId, States states)
{
    const auto same = [&](const auto& entry) { return entry.second == states; };
    if (const auto old = std::find_if(m_states.begin(), m_states.end(), same);
        old != m_states.end())
    {
        m_states.erase(old); // The call was forwarded.
    }
    m_states[userId] = std::move(states);
}

void
ClientEmergency::Prune()
{
    for (auto place = m_states.begin(); place != m_states.end();)
    {
        const bool spent = place->second.use_count() == 1 && place->second->IsIdle();
        place = spent ? m_states.erase(place) : std::next(place);
    }
}

Priority
ClientEmergency::GetPriority(const std::string& id) const
{
    const auto found = m_states.find(id);
    return found == m_states.end() ? Priority::NORMAL : found->second->GetPriority();
}

bool
ClientEmergency::HasRaised(const std::string& id) const
{
    const auto found = m_states.find(id);
    return found != m_states.end() && found->second->IsRaised();
}

/// Clause 12.1.1.1.
void
ClientEmergency::SendAlert(const GroupDocument& group)
{
    if (!group.preconfiguredUseOnly && m_service.GetProfile().allowAlert)
    {
        McpttInfo info;
        const States states = Of(group.id);
        states->RequestAlert(info);
        Send(group, states, info);
    }
}

/// Clause 12.1.1.2.
void
ClientEmergency::CancelAlert(const GroupDocument& group)
{
    McpttInfo info;
    if (const States states = Of(group.id);
        m_service.GetProfile().allowCancelAlert && states->RequestAlertCancellation(info))
    {
        Send(group, states, info);
    }
    Prune();
}

void
ClientEmergency::CancelEmergency(const GroupDocument& group, bool alert)
{
    if (GetPriority(group.id) == Priority::EMERGENCY)
    {
        McpttInfo info;
        const States states = Of(group.id);
        states->RequestCancellation(alert && m_service.GetProfile().allowCancelAlert, false, info);
        Send(group, states, info);
    }
    else if (alert)
    {
        CancelAlert(group);
    }
}

void
ClientEmergency::CancelAll(bool alert)
{
    bool alerted = false;
    for (const auto& [id, states] : decltype(m_states)(m_states))
    {
        const GroupDocument* group = m_service.GetDirectory().FindGroup(id);
        if (group && (states->IsGranted() || (alert && states->HasOwnAlert())))
        {
            CancelEmergency(*group, alert);
        }
        alerted |= group && states->HasOwnAlert();
    }
    if (!alerted)
    {
        m_user.Fire(UserEmergency::USER_CLEARS);
    }
    Prune();
}

void
ClientEmergency::OnMessage(const McpttInfo& info, CallId call)
{
    if (const GroupDocument* group = m_service.GetDirectory().FindGroup(info.callingGroupId))
    {
        EmergencyStates& states = *Of(group->id);
        ClientCall* ongoing = m_service.FindCall(group->name);
        states.SetCall(ongoing ? ongoing->GetScope().GetCall() : call);
        if (info.alertReceived || info.emergencyReceived)
        {
            states.TakeVerdict(info);
        }
        else
        {
            states.TakeNews(info);
        }
        if (ongoing)
        {
            ongoing->FollowPriority();
        }
        Prune();
    }
}

void
ClientEmergency::Send(const GroupDocument& group, const States& states, McpttInfo info)
{
    NS_LOG_INFO(m_service.GetProfile().name
                << (info.alert == true ? " sends an alert to " : " sends a cancellation to ")
                << group.name);
    info.requestUri = group.id;
    info.associatedGroupId = m_service.GetAssociatedId(group);
    info.clientId = m_service.GetRegistration().GetClientId();
    info.functionalAlias = m_service.GetAliases().GetActiveId();
    SipMessage message = m_service.NewRequest("MESSAGE", m_service.GetHome().participatingId);
    AddInfo(message, info);
    // A loaded server must not refuse a cancellation either, or the members would disagree.
    SetResourcePriority(message, Priority::EMERGENCY, m_service.GetDirectory().service);
    if (info.alert == true)
    {
        m_service.AddLocation(message, true);
    }
    const uint32_t request = info.alert == true ? m_unanswered.NoteSent() : 0;
    m_service.GetAgent().SendDetached(
        m_scope,
        m_service.GetServer(),
        std::move(message),
        [this, kept = states, info, request](const SipMessage& response) mutable {
            m_unanswered.NoteResponse(request, response);
            std::exchange(kept, nullptr)->TakeMessageResponse(info, response);
            Prune();
        });
}

} // namespace ns3::mcptt
