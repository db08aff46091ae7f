// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-controlling-core.h"

#include "ns3/mcptt-admission.h"
#include "ns3/mcptt-policy.h"
#include "ns3/mcptt-resource-lists.h"

namespace ns3::mcptt
{

ControllingCore::ControllingCore(Entity& entity,
                                 Ptr<const Directory> directory,
                                 const System& system,
                                 Ptr<Attachment> attachment,
                                 const ObjectFactory& floorPolicy,
                                 const ObjectFactory& ringing,
                                 UserLocator locator)
    : FocusCore(entity, directory, system, system.controllingId, attachment),
      m_floorPolicyType(floorPolicy),
      m_aliases(GetScope(), GetAgent(), *directory, GetResolver(), system),
      m_groups(*this),
      m_privateCalls(*this, m_aliases, ringing, std::move(locator))
{
    GetAgent().Support(RECIPIENT_LIST_INVITE);
}

void
ControllingCore::Close()
{
    GetAgent().Shutdown();
    m_privateCalls.Close();
    m_groups.Close();
}

FloorRules
ControllingCore::GetCommonRules()
{
    if (!m_floorPolicy)
    {
        m_floorPolicy = CreatePolicy<FloorPolicy>(m_floorPolicyType);
    }
    FloorRules rules = FocusCore::GetCommonRules();
    rules.policy = m_floorPolicy;
    return rules;
}

void
ControllingCore::OnAffiliation(const GroupDocument& group, const UserProfile& user, bool affiliated)
{
    m_groups.OnAffiliation(group, user, affiliated);
}

void
ControllingCore::OnFunctionBack(std::optional<uint32_t> function)
{
    m_groups.OnFunctionBack(function);
}

void
ControllingCore::OnMemberBack(const GroupDocument& group, const UserProfile* user)
{
    m_groups.OnMemberBack(group, user);
}

void
ControllingCore::OnRequest(const SipMessage& request, SipResponder responder)
{
    if (m_aliases.Offer(request, responder) || GetAffiliations().Offer(request, responder))
    {
        return;
    }
    const auto info = ReadRequest(GetServiceId(), GetScope(), responder, true);
    if (!info)
    {
        return;
    }
    if (request.GetMethod() == "SUBSCRIBE")
    {
        m_groups.OnSubscribe(std::move(responder), *info);
        return;
    }
    if (request.GetMethod() == "INVITE")
    {
        CallRequest call{std::move(responder),
                         *info,
                         MediaOf(request).value_or(MediaDescription())};
        IsPrivateSession(*info) ? m_privateCalls.OnInvite(std::move(call))
                                : m_groups.OnInvite(std::move(call));
    }
    else if (!AcceptsMcpttService(request))
    {
        responder.Respond(403);
    }
    else if (HasIndication(*info))
    {
        m_groups.OnMessage(std::move(responder), *info);
    }
    else
    {
        m_privateCalls.OnMessage(std::move(responder), *info);
    }
}

} // namespace ns3::mcptt
