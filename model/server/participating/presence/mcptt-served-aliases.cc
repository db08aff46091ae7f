// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-served-aliases.h"

#include "ns3/mcptt-alias-entry.h"

namespace ns3::mcptt
{

/// A user with its functional aliases (clause 9A.2.2.2.2).
struct ServedAliases::Holder : User
{
    Holder(ServedEntry::Context itsContext, const Directory& itsDirectory)
        : User(std::move(itsContext)),
          directory(itsDirectory)
    {
    }

    /// Clause 9A.2.2.2.3, steps 12 to 15. An alias that has no controlling function gets no entry.
    void Follow(const PresenceTuple& wish) override
    {
        std::vector<std::string> aliasIds;
        aliasIds.reserve(wish.aliases.size());
        for (const FunctionalAlias& alias : wish.aliases)
        {
            aliasIds.push_back(alias.id);
        }
        WithdrawAllBut(entries, aliasIds);
        for (const std::string& aliasId : aliasIds)
        {
            const AliasDocument* alias = directory.FindAlias(aliasId);
            if (const System* owner = alias ? directory.FindSystem(alias->home) : nullptr)
            {
                AliasEntry& entry =
                    entries.try_emplace(alias->id, context, *alias, *owner).first->second;
                entry.Fire(wish.takeOver ? AliasEntry::TAKE_OVER : AliasEntry::INTEREST);
            }
        }
    }

    void Report(PresenceTuple& state) const override
    {
        for (const auto& [aliasId, entry] : entries)
        {
            if (entry.GetStatus() != AliasStatus::DEACTIVATED)
            {
                state.aliases.push_back({std::string(aliasId), "", entry.GetStatus()});
            }
        }
    }

    void DropSpentEntries() override
    {
        DropSpent(entries);
    }

    const Directory& directory;
    Entries<AliasEntry> entries;
};

ServedAliases::ServedAliases(const Scope& scope,
                             SipAgent& access,
                             SipAgent& core,
                             const Directory& directory,
                             const Resolver& resolver,
                             const System& system,
                             Registrar& registrar)
    : ServedPresence(PresenceKind::FUNCTIONAL_ALIAS,
                     scope,
                     access,
                     core,
                     resolver,
                     system,
                     registrar),
      m_directory(directory)
{
}

bool
ServedAliases::Offer(const SipMessage& request, SipResponder& responder)
{
    const bool takes = IsAliasRequest(request);
    if (takes)
    {
        Serve(request, responder);
    }
    return takes;
}

bool
ServedAliases::IsActivated(const UserProfile& user, const std::string& aliasId) const
{
    const auto* const holder = static_cast<const Holder*>(FindUser(user));
    if (!holder)
    {
        return false;
    }
    const auto entry = holder->entries.find(aliasId);
    return entry != holder->entries.end() && entry->second.GetStatus() == AliasStatus::ACTIVATED;
}

std::unique_ptr<ServedPresence::User>
ServedAliases::MakeUser(ServedEntry::Context context) const
{
    return std::make_unique<Holder>(std::move(context), m_directory);
}

} // namespace ns3::mcptt
