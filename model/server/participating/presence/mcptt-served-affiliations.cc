// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-served-affiliations.h"

#include "ns3/mcptt-affiliation-entry.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttServedAffiliations");

/// A user with the groups of its one client (clause 9.2.2.2.2).
struct ServedAffiliations::Member : User
{
    Member(ServedEntry::Context itsContext, const Directory& itsDirectory)
        : User(std::move(itsContext)),
          directory(itsDirectory)
    {
    }

    void Follow(const PresenceTuple& wish) override
    {
        std::vector<std::string> groupIds;
        groupIds.reserve(wish.affiliations.size());
        for (const Affiliation& affiliation : wish.affiliations)
        {
            groupIds.push_back(affiliation.group);
        }
        WithdrawAllBut(entries, groupIds);
        Affiliate(groupIds);
    }

    void Report(PresenceTuple& state) const override
    {
        for (const auto& [groupId, entry] : entries)
        {
            if (entry.GetStatus() != AffiliationStatus::DEAFFILIATED)
            {
                state.affiliations.push_back({std::string(groupId), "", entry.GetStatus()});
            }
        }
    }

    void DropSpentEntries() override
    {
        DropSpent(entries);
    }

    /// The policy for N2: groups that the user has stay, and new ones are taken in the order given.
    void Affiliate(const std::vector<std::string>& groupIds)
    {
        int64_t places = CountFreePlaces();
        for (const std::string& groupId : groupIds)
        {
            const auto found = entries.find(groupId);
            if (found != entries.end() && found->second.IsActive())
            {
                found->second.Fire(AffiliationEntry::INTEREST);
            }
            else if (AffiliationEntry* entry = places > 0 ? EntryOf(groupId) : nullptr)
            {
                entry->Fire(AffiliationEntry::INTEREST);
                --places;
            }
            else
            {
                NS_LOG_INFO(context.user.name
                            << " is not affiliated to " << groupId
                            << (places > 0 ? ", which has no owner" : ", since N2 is reached"));
            }
        }
    }

    /// How many more groups N2 allows.
    int64_t CountFreePlaces() const
    {
        return int64_t{context.user.maxAffiliations} -
               std::count_if(entries.begin(), entries.end(), [](const auto& entry) {
                   return entry.second.IsActive();
               });
    }

    /// Makes the entry if there is none. Returns null if the group has no controlling function.
    AffiliationEntry* EntryOf(const std::string& groupId)
    {
        const GroupDocument* group = directory.FindGroup(groupId);
        const System* owner = group ? directory.FindSystem(group->home) : nullptr;
        return owner ? &entries.try_emplace(group->id, context, *group, directory.FocusOf(*group))
                            .first->second
                     : nullptr;
    }

    const Directory& directory;
    Entries<AffiliationEntry> entries;
};

ServedAffiliations::ServedAffiliations(const Scope& scope,
                                       SipAgent& access,
                                       SipAgent& core,
                                       const Directory& directory,
                                       const Resolver& resolver,
                                       const System& system,
                                       Registrar& registrar)
    : ServedPresence(PresenceKind::AFFILIATION, scope, access, core, resolver, system, registrar),
      m_directory(directory),
      m_registrar(registrar)
{
    registrar.AddObserver(
        {[this](const Binding& client) { AffiliateToConfiguredGroups(client); }, {}});
}

bool
ServedAffiliations::Offer(const SipMessage& request, SipResponder& responder)
{
    const bool takes = IsEventRequest(request, PRESENCE_EVENT);
    if (takes)
    {
        Serve(request, responder);
    }
    return takes;
}

bool
ServedAffiliations::IsAffiliated(const UserProfile& user, const GroupDocument& group) const
{
    const AffiliationEntry* entry = FindEntry(user, group);
    return entry && entry->IsActive();
}

bool
ServedAffiliations::BeginImplicit(const UserProfile& user, const GroupDocument& group)
{
    const Binding* client = m_registrar.Find(user.id);
    if (client && !IsAffiliated(user, group) && MemberOf(*client).CountFreePlaces() > 0)
    {
        if (AffiliationEntry* entry = MemberOf(*client).EntryOf(group.id))
        {
            entry->Fire(AffiliationEntry::IMPLICIT_BEGUN);
        }
    }
    return IsAffiliated(user, group);
}

void
ServedAffiliations::CompleteImplicit(const UserProfile& user, const GroupDocument& group)
{
    if (AffiliationEntry* entry = FindEntry(user, group))
    {
        entry->Fire(AffiliationEntry::IMPLICIT_COMPLETED);
    }
}

void
ServedAffiliations::CancelImplicit(const UserProfile& user, const GroupDocument& group)
{
    if (AffiliationEntry* entry = FindEntry(user, group))
    {
        entry->Fire(AffiliationEntry::IMPLICIT_CANCELLED);
    }
}

void
ServedAffiliations::Resume(std::optional<uint32_t> function)
{
    for (const UserProfile& user : m_directory.GetUsers())
    {
        auto* const member = static_cast<Member*>(FindUser(user));
        if (!member)
        {
            continue;
        }
        std::vector<std::string> groupIds;
        for (const auto& [groupId, entry] : member->entries)
        {
            if (entry.WasInterrupted() &&
                (!function || member->context.resolver.IsAt(
                                  m_directory.FocusOf(*m_directory.FindGroup(std::string(groupId))),
                                  *function)))
            {
                groupIds.emplace_back(groupId);
            }
        }
        member->Affiliate(groupIds);
    }
}

std::unique_ptr<ServedPresence::User>
ServedAffiliations::MakeUser(ServedEntry::Context context) const
{
    return std::make_unique<Member>(std::move(context), m_directory);
}

/// Clause 9.2.2.2.15.
void
ServedAffiliations::AffiliateToConfiguredGroups(const Binding& client)
{
    std::vector<std::string> groupIds;
    for (const std::string& group : client.user->implicitAffiliations)
    {
        groupIds.push_back(GroupId(group));
    }
    MemberOf(client).Affiliate(groupIds);
}

ServedAffiliations::Member&
ServedAffiliations::MemberOf(const Binding& client)
{
    return static_cast<Member&>(UserOf(client));
}

AffiliationEntry*
ServedAffiliations::FindEntry(const UserProfile& user, const GroupDocument& group) const
{
    auto* const member = static_cast<Member*>(FindUser(user));
    if (!member)
    {
        return nullptr;
    }
    const auto entry = member->entries.find(group.id);
    return entry == member->entries.end() ? nullptr : &entry->second;
}

} // namespace ns3::mcptt
