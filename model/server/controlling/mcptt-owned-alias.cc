// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-owned-alias.h"

#include "ns3/mcptt-admission.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttOwnedAlias");

OwnedAlias::OwnedAlias(const Scope& scope, SipAgent& agent, const AliasDocument& document)
    : m_scope(scope),
      m_agent(agent),
      m_document(document)
{
}

void
OwnedAlias::OnPublish(const SipMessage& request, SipResponder& responder, const UserProfile& user)
{
    User& entry = UserOf(user);
    const auto presence = ReadPresence(m_scope, responder);
    if (!presence || RefusesPrecondition(responder, entry.entityTag))
    {
        return;
    }
    const uint32_t expires = request.GetNumber("Expires").value_or(0);
    const PresenceTuple* tuple = presence->FindTuple(user.id);
    const FunctionalAlias wish =
        tuple && !tuple->aliases.empty() ? tuple->aliases.front() : FunctionalAlias{};
    const bool takesOver =
        (tuple && tuple->takeOver) || wish.status == AliasStatus::TAKE_OVER_POSSIBLE;
    if (expires != 0 && RefusesActivation(responder, entry, takesOver))
    {
        return;
    }
    responder.Respond(AcceptPublication(m_agent, expires, entry.entityTag));
    if (presence->entity != m_document.id || !tuple)
    {
        return;
    }
    entry.publishId = presence->publishId;
    entry.takeOverPossible = false;
    const bool changes = entry.active != (expires != 0);
    if (expires != 0)
    {
        Activate(entry, wish.user);
    }
    else
    {
        Deactivate(entry);
    }
    if (changes)
    {
        m_resolvers.Notify([this](const std::string&) { return MakeResolution(); });
    }
}

/// The local policy: only those who may activate the alias are told about it.
void
OwnedAlias::OnSubscribe(SipResponder& responder, const UserProfile& user)
{
    if (!Refuses(responder, {{!IsListed(user), {403}}}))
    {
        User& entry = UserOf(user);
        entry.subscribers.Accept(m_agent, m_scope, std::move(responder), "", MakeStatus(entry));
    }
}

void
OwnedAlias::OnResolution(const SipMessage& request, SipResponder& responder)
{
    if (request.GetNumber("Expires") != 0U)
    {
        m_resolvers.Accept(m_agent, m_scope, std::move(responder), "", MakeResolution());
        return;
    }
    // A fetch leaves nothing here, and its NOTIFY counts towards the call that caused it.
    const Scope scope(m_scope.GetEntity(), request.GetCall());
    SipNotifier fetch(m_agent,
                      scope,
                      std::move(responder),
                      SipMessage::Response(200),
                      MakeResolution(),
                      {});
    fetch.End("timeout");
    fetch.Close();
}

std::vector<std::string>
OwnedAlias::GetHolders() const
{
    std::vector<std::string> mcpttIds;
    mcpttIds.reserve(m_holders.size());
    for (const User* holder : m_holders)
    {
        mcpttIds.push_back(holder->profile->id);
    }
    return mcpttIds;
}

bool
OwnedAlias::IsListed(const UserProfile& user) const
{
    return m_document.users.count(user.name) != 0;
}

/// Steps 4a to 6. The limit of step 5 does not apply to a holder's refresh, nor to a take-over,
/// which is needed only when the limit is reached.
bool
OwnedAlias::RefusesActivation(SipResponder& responder, User& user, bool takesOver) const
{
    const bool listed = IsListed(*user.profile);
    const bool full = !user.active && m_holders.size() >= m_document.maxActivations;
    const bool mayTakeOver = m_document.allowTakeover && user.profile->allowAliasTakeover &&
                             m_document.maxActivations > 0;
    user.takeOverPossible = listed && full && mayTakeOver && !takesOver;
    return Refuses(responder,
                   {
                       {!listed, {403}},
                       {full && !takesOver, {403}},
                       {takesOver && !mayTakeOver, {403}},
                   });
}

/// Step 12. A take-over ends the oldest activation, as in clause 9A.2.2.3.6.
void
OwnedAlias::Activate(User& user, const std::string& clientId)
{
    if (!user.active)
    {
        if (m_holders.size() >= m_document.maxActivations)
        {
            NS_LOG_INFO(user.profile->name << " takes over " << m_document.id);
            Deactivate(*m_holders.front());
        }
        m_holders.push_back(&user);
    }
    user.active = true;
    user.clientId = clientId;
    user.expires = static_cast<int64_t>(Simulator::Now().GetSeconds()) + SIP_FOREVER;
    Notify(user);
}

void
OwnedAlias::Deactivate(User& user)
{
    m_holders.erase(std::remove(m_holders.begin(), m_holders.end(), &user), m_holders.end());
    user.active = false;
    user.entityTag.clear();
    Notify(user);
}

void
OwnedAlias::Notify(User& user) const
{
    user.subscribers.Notify([&](const std::string&) { return MakeStatus(user); });
}

/// Clause 9A.2.2.3.5.
SipMessage
OwnedAlias::MakeStatus(const User& user) const
{
    PresenceTuple tuple{user.profile->id};
    if (user.active)
    {
        tuple.aliases.push_back(
            {"", user.clientId, AliasStatus::ACTIVATED, FormatDateTime(user.expires)});
    }
    else if (user.takeOverPossible)
    {
        tuple.aliases.push_back({"", "", AliasStatus::TAKE_OVER_POSSIBLE});
    }
    return PresenceContent(
        {m_document.id, {std::move(tuple)}, user.publishId, PresenceKind::FUNCTIONAL_ALIAS});
}

/// Clause 9A.2.2.3.8. The "user" is an MCPTT ID: a client ID could not be called.
SipMessage
OwnedAlias::MakeResolution() const
{
    PresenceTuple tuple{m_document.id};
    for (const User* holder : m_holders)
    {
        tuple.aliases.push_back({"", holder->profile->id});
    }
    return PresenceContent({m_document.id, {std::move(tuple)}, "", PresenceKind::FUNCTIONAL_ALIAS});
}

OwnedAlias::User&
OwnedAlias::UserOf(const UserProfile& profile)
{
    User& user = m_users[&profile];
    user.profile = &profile;
    return user;
}

} // namespace ns3::mcptt
