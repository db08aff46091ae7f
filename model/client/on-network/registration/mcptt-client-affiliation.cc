// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-client-affiliation.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttClientAffiliation");

ClientAffiliation::ClientAffiliation(const Scope& scope,
                                     SipAgent& agent,
                                     ClientRegistration& registration,
                                     const UserProfile& profile)
    : ClientPresence(scope, agent, registration, profile, "AffiliationRetry")
{
}

void
ClientAffiliation::Affiliate(const std::string& group)
{
    m_leaving.erase(group);
    m_offered.erase(group);
    if (Want(group) || IsStalled())
    {
        OnWishChanged();
    }
    onChange();
}

void
ClientAffiliation::Deaffiliate(const std::string& group)
{
    // Until the first NOTIFY, the client does not know of implicit affiliations.
    if (Unwant(group) || !m_informed)
    {
        m_leaving.insert(group);
        OnWishChanged();
    }
    onChange();
}

bool
ClientAffiliation::IsAffiliated(const std::string& group) const
{
    return m_affiliated.count(group) != 0;
}

bool
ClientAffiliation::IsWanted(const std::string& group) const
{
    return m_wantedSet.count(group) != 0 && m_offered.count(group) == 0;
}

bool
ClientAffiliation::IsSettled() const
{
    return m_settled;
}

Presence
ClientAffiliation::MakeWish() const
{
    Presence wish{m_profile.id, {{GetTupleId()}}};
    for (const std::string& group : m_wanted)
    {
        wish.tuples.front().affiliations.push_back({GroupId(group)});
    }
    return wish;
}

std::string
ClientAffiliation::MakeFilter() const
{
    return EncodeTupleFilter(GetTupleId());
}

bool
ClientAffiliation::OnState(const PresenceTuple& state)
{
    Names held;
    bool changing = false;
    m_affiliated.clear();
    for (const Affiliation& affiliation : state.affiliations)
    {
        const std::string group = NameOf(affiliation.group);
        if (affiliation.status == AffiliationStatus::AFFILIATED)
        {
            m_affiliated.insert(group);
            m_offered.erase(group);
        }
        else
        {
            changing = true;
        }
        if (affiliation.status != AffiliationStatus::DEAFFILIATING)
        {
            held.insert(group);
            // The next PUBLISH would undo an implicit affiliation that it did not list.
            if (m_leaving.count(group) == 0 && Want(group) && !IsAffiliated(group))
            {
                m_offered.insert(group);
            }
        }
    }
    m_settled = false;
    // A PUBLISH from an earlier authorisation may yet arrive, and bring back a group that was left.
    if (!std::exchange(m_informed, true) && (held != m_wantedSet || !m_leaving.empty()))
    {
        m_exchange.Publish();
    }
    else if (m_exchange.IsUpToDate() && !changing)
    {
        JudgeOutcome();
    }
    onChange();
    return changing;
}

void
ClientAffiliation::ForgetState()
{
    m_affiliated.clear();
    onChange();
}

bool
ClientAffiliation::Want(const std::string& group)
{
    const bool isNew = m_wantedSet.insert(group).second;
    if (isNew)
    {
        m_wanted.push_back(group);
    }
    return isNew;
}

bool
ClientAffiliation::Unwant(const std::string& group)
{
    const bool wasWanted = m_wantedSet.erase(group) != 0;
    if (wasWanted)
    {
        m_wanted.erase(std::find(m_wanted.begin(), m_wanted.end(), group));
    }
    return wasWanted;
}

/// A NOTIFY does not say why a group is missing. If the user profile gives no reason either, the
/// controlling function could not be reached (clause 9.2.2.2.6), and the client asks again.
void
ClientAffiliation::JudgeOutcome()
{
    m_leaving.clear();
    if (m_affiliated != m_wantedSet)
    {
        for (const std::string& group : m_affiliated)
        {
            Want(group);
        }
        const Names memberships(m_profile.groups.begin(), m_profile.groups.end());
        for (const std::string& group : std::vector(m_wanted))
        {
            if (!IsAffiliated(group) && memberships.count(group) == 0)
            {
                Unwant(group);
            }
        }
    }
    m_settled = m_affiliated.size() >= std::min<size_t>(m_wanted.size(), m_profile.maxAffiliations);
    if (m_settled)
    {
        m_retry.Reset();
    }
    else if (!m_retry.IsRunning())
    {
        NS_LOG_INFO(m_profile.name << " has " << m_affiliated.size() << " of " << m_wanted.size()
                                   << " affiliations, and will ask again");
        m_retry.Start();
    }
}

} // namespace ns3::mcptt
