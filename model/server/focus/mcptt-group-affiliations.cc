// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-group-affiliations.h"

#include "ns3/mcptt-admission.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttGroupAffiliations");

GroupAffiliations::GroupAffiliations(const Scope& scope,
                                     SipAgent& agent,
                                     const Directory& directory,
                                     std::string serviceId,
                                     ChangeHandler onChange)
    : m_scope(scope),
      m_agent(agent),
      m_directory(directory),
      m_serviceId(std::move(serviceId)),
      m_onChange(std::move(onChange))
{
}

bool
GroupAffiliations::Offer(const SipMessage& request, SipResponder& responder)
{
    if (!IsEventRequest(request, PRESENCE_EVENT))
    {
        return false;
    }
    // Clauses 9.2.2.3.3 and 9.2.2.3.4 have steps 1 to 5 in common.
    const auto info = ReadEventRequest(m_serviceId, "P-Asserted-Service", m_scope, responder);
    if (!info || RefusesInterval(responder))
    {
        return true;
    }
    const GroupDocument* group = m_directory.FindGroup(info->requestUri);
    if (!group || !IsEligible(*group, info->callingUserId))
    {
        NS_LOG_INFO(info->callingUserId << " may not affiliate to " << info->requestUri);
        responder.Respond(403);
    }
    else if (request.GetMethod() == "PUBLISH")
    {
        OnPublish(request, responder, {*group, *m_directory.FindUser(info->callingUserId)});
    }
    else
    {
        OnSubscribe(request, responder, {*group, *m_directory.FindUser(info->callingUserId)});
    }
    return true;
}

bool
GroupAffiliations::IsAffiliated(const GroupDocument& group,
                                const std::string& mcpttId,
                                std::string_view clientId) const
{
    const auto entry = m_groups.find(&group);
    if (entry == m_groups.end())
    {
        return false;
    }
    const auto member = entry->second.members.find(mcpttId);
    if (member == entry->second.members.end())
    {
        return false;
    }
    const std::vector<std::string>& clients = member->second.clientIds;
    return std::any_of(clients.begin(), clients.end(), [clientId](const std::string& client) {
        return clientId.empty() || client == clientId;
    });
}

uint32_t
GroupAffiliations::CountAffiliated(const GroupDocument& group) const
{
    const auto entry = m_groups.find(&group);
    return entry == m_groups.end() ? 0 : entry->second.affiliated;
}

bool
GroupAffiliations::ExpectsMore(const GroupDocument& group) const
{
    const auto entry = m_groups.find(&group);
    return entry == m_groups.end() ||
           std::any_of(group.members.begin(), group.members.end(), [&](const std::string& name) {
               const UserProfile& user = *m_directory.FindUser(UserId(name));
               const auto member = entry->second.members.find(user.id);
               return user.enabled &&
                      (member == entry->second.members.end() || !member->second.everAffiliated);
           });
}

bool
GroupAffiliations::IsEligible(const GroupDocument& group, const std::string& mcpttId) const
{
    const UserProfile* user = m_directory.FindUser(mcpttId);
    return m_directory.FindSystem(group.home) && m_directory.FocusOf(group) == m_serviceId &&
           group.constituents.empty() && user && group.HasMember(user->name);
}

void
GroupAffiliations::AffiliateImplicitly(const GroupDocument& group,
                                       const std::string& mcpttId,
                                       const std::string& clientId)
{
    if (!IsAffiliated(group, mcpttId, clientId))
    {
        const Subject subject{group, *m_directory.FindUser(mcpttId)};
        std::vector<std::string> clientIds = MemberOf(subject).clientIds;
        clientIds.push_back(clientId);
        SetClients(subject, std::move(clientIds));
    }
}

/// Clause 9.2.2.3.3, from step 6.
void
GroupAffiliations::OnPublish(const SipMessage& request,
                             SipResponder& responder,
                             const Subject& subject)
{
    Member& member = MemberOf(subject);
    const auto presence = ReadPresence(m_scope, responder);
    if (!presence || RefusesPrecondition(responder, member.entityTag))
    {
        return;
    }
    const uint32_t expires = request.GetNumber("Expires").value_or(0);
    responder.Respond(AcceptPublication(m_agent, expires, member.entityTag));
    const PresenceTuple* tuple = presence->FindTuple(subject.user.id);
    if (presence->entity != subject.group.id || !tuple)
    {
        return;
    }
    std::vector<std::string> clientIds;
    for (const Affiliation& affiliation : tuple->affiliations)
    {
        if (expires != 0 && !affiliation.client.empty())
        {
            clientIds.push_back(affiliation.client);
        }
    }
    const bool changes = clientIds.empty() != member.clientIds.empty();
    member.publishId = presence->publishId;
    SetClients(subject, std::move(clientIds));
    if (changes && m_onChange)
    {
        m_onChange(subject.group, subject.user, !member.clientIds.empty());
    }
}

/// Clause 9.2.2.3.4. Nobody is authorised for the whole group's data (clause 9.2.2.3.9, step 5).
void
GroupAffiliations::OnSubscribe(const SipMessage& request,
                               SipResponder& responder,
                               const Subject& subject)
{
    if (!Refuses(responder, {{TupleFilterOf(request) != subject.user.id, {403}}}))
    {
        MemberOf(subject).subscribers.Accept(m_agent,
                                             m_scope,
                                             std::move(responder),
                                             "",
                                             MakeNotify(subject));
    }
}

void
GroupAffiliations::SetClients(const Subject& subject, std::vector<std::string> clientIds)
{
    Member& member = MemberOf(subject);
    uint32_t& affiliated = m_groups[&subject.group].affiliated;
    affiliated -= member.clientIds.empty() ? 0 : 1;
    affiliated += clientIds.empty() ? 0 : 1;
    NS_LOG_INFO(subject.user.name << " is affiliated to " << subject.group.name << " at "
                                  << clientIds.size() << " clients");
    member.everAffiliated |= !clientIds.empty();
    member.clientIds = std::move(clientIds);
    member.expires = static_cast<int64_t>(Simulator::Now().GetSeconds()) + SIP_FOREVER;
    member.subscribers.Notify([&](const std::string&) { return MakeNotify(subject); });
}

/// Clause 9.2.2.3.5.
SipMessage
GroupAffiliations::MakeNotify(const Subject& subject)
{
    const Member& member = MemberOf(subject);
    Presence presence{subject.group.id, {{subject.user.id}}, member.publishId};
    for (const std::string& clientId : member.clientIds)
    {
        Affiliation& affiliation = presence.tuples.front().affiliations.emplace_back();
        affiliation.client = clientId;
        affiliation.expires = FormatDateTime(member.expires);
    }
    return PresenceContent(presence);
}

GroupAffiliations::Member&
GroupAffiliations::MemberOf(const Subject& subject)
{
    return m_groups[&subject.group].members[subject.user.id];
}

} // namespace ns3::mcptt
