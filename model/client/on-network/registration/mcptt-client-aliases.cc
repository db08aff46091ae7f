// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-client-aliases.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttClientAliases");

ClientAliases::ClientAliases(const Scope& scope,
                             SipAgent& agent,
                             ClientRegistration& registration,
                             const UserProfile& profile)
    : ClientPresence(scope, agent, registration, profile, "AliasRetry"),
      m_used(!profile.aliases.empty())
{
    for (const std::string& name : profile.aliases)
    {
        m_wanted.push_back({name});
    }
}

void
ClientAliases::Activate(const std::string& name)
{
    m_used = true;
    const auto wish = FindWish(name);
    const bool isNew = wish == m_wanted.end();
    if (isNew)
    {
        m_wanted.push_back({name, true});
    }
    else if (!m_settled)
    {
        wish->mayTakeOver = true;
    }
    if (isNew || IsStalled())
    {
        OnWishChanged();
    }
}

void
ClientAliases::Deactivate(const std::string& name)
{
    if (const auto wish = FindWish(name); wish != m_wanted.end())
    {
        m_wanted.erase(wish);
        OnWishChanged();
    }
}

bool
ClientAliases::IsActive(const std::string& name) const
{
    return m_active.count(name) != 0;
}

bool
ClientAliases::IsSettled() const
{
    return m_settled || !m_used;
}

std::string
ClientAliases::GetActiveId() const
{
    for (const Wish& wish : m_wanted)
    {
        if (IsActive(wish.name))
        {
            return AliasId(wish.name);
        }
    }
    return {};
}

/// Clause 9A.2.1.2. Expires 0 would end every alias (clause 9A.2.2.2.3, step 13), so one of several
/// is deactivated by leaving it out.
Presence
ClientAliases::MakeWish() const
{
    PresenceTuple tuple{GetTupleId()};
    for (const Wish& wish : m_wanted)
    {
        tuple.aliases.push_back({AliasId(wish.name)});
    }
    tuple.takeOver = m_takingOver;
    return {m_profile.id, {std::move(tuple)}, "", PresenceKind::FUNCTIONAL_ALIAS};
}

std::string
ClientAliases::MakeFilter() const
{
    return {};
}

std::string_view
ClientAliases::GetRequestType() const
{
    return ALIAS_STATUS_REQUEST;
}

/// Clause 9A.2.1.3.
bool
ClientAliases::OnState(const PresenceTuple& state)
{
    Names offered;
    bool changing = false;
    m_active.clear();
    for (const FunctionalAlias& alias : state.aliases)
    {
        if (alias.status == AliasStatus::ACTIVATED)
        {
            m_active.insert(NameOf(alias.id));
        }
        else if (alias.status == AliasStatus::TAKE_OVER_POSSIBLE)
        {
            offered.insert(NameOf(alias.id));
        }
        else
        {
            changing = true;
        }
    }
    m_settled = false;
    if (!std::exchange(m_informed, true))
    {
        m_exchange.Publish();
    }
    else if (m_exchange.IsUpToDate())
    {
        // Once an alias is active, its user does not take it back from a later one unasked.
        for (Wish& wish : m_wanted)
        {
            wish.mayTakeOver = wish.mayTakeOver && !IsActive(wish.name);
        }
        if (!changing)
        {
            JudgeOutcome(offered);
        }
    }
    return changing;
}

void
ClientAliases::ForgetState()
{
    m_active.clear();
}

/// <take-over> holds for every alias of a PUBLISH, so any other change is first made without it.
void
ClientAliases::Ask()
{
    m_takingOver = false;
    if (m_used)
    {
        ClientPresence::Ask();
    }
}

std::vector<ClientAliases::Wish>::iterator
ClientAliases::FindWish(const std::string& name)
{
    return std::find_if(m_wanted.begin(), m_wanted.end(), [&name](const Wish& wish) {
        return wish.name == name;
    });
}

/// An alias that is missing was refused or taken over: while its owner cannot be reached, the
/// participating function reports it as "activating".
void
ClientAliases::JudgeOutcome(const Names& offered)
{
    const auto isLost = [&](const Wish& wish) {
        return !IsActive(wish.name) &&
               (m_takingOver || !wish.mayTakeOver || offered.count(wish.name) == 0);
    };
    m_wanted.erase(std::remove_if(m_wanted.begin(), m_wanted.end(), isLost), m_wanted.end());
    m_takingOver = std::any_of(m_wanted.begin(), m_wanted.end(), [this](const Wish& wish) {
        return !IsActive(wish.name);
    });
    m_settled = !m_takingOver;
    m_retry.Reset();
    if (m_takingOver)
    {
        NS_LOG_INFO(m_profile.name << " takes over a functional alias");
        m_exchange.Publish();
    }
}

} // namespace ns3::mcptt
