// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SERVED_PRESENCE_H
#define MCPTT_SERVED_PRESENCE_H

#include "ns3/mcptt-registrar.h"
#include "ns3/mcptt-served-entry.h"
#include "ns3/mcptt-turn.h"

#include "ns3/event-id.h"

// This folder keeps the affiliations and the functional aliases of a participating function's
// users. Both work in the same way: the client publishes what it wants, the function passes each
// wish on to the controlling function that owns the group or alias, and it notifies the client of
// the outcome.
//
// ServedPresence is the side towards the clients, and ServedAffiliations and ServedAliases are its
// two kinds. ServedEntry is the side towards an owner, for one user and one group or alias. Its two
// kinds, AffiliationEntry and AliasEntry, hold the state machines.

namespace ns3::mcptt
{

/// How a participating function deals with its clients about their affiliations, or about their
/// functional aliases (TS 24.379 clauses 9.2.2.2.3 to 9.2.2.2.5 and 9A.2.2.2.3 to 9A.2.2.2.5).
class ServedPresence
{
  public:
    ServedPresence(const ServedPresence&) = delete;
    ServedPresence& operator=(const ServedPresence&) = delete;

  protected:
    /// The standard's user information entry and client information entry in one, since a user has
    /// one client.
    struct User
    {
        explicit User(ServedEntry::Context itsContext);
        virtual ~User() = default;

        /// The client wants what this tuple lists, and nothing else.
        virtual void Follow(const PresenceTuple& wish) = 0;
        /// Lists the entries for a NOTIFY.
        virtual void Report(PresenceTuple& state) const = 0;
        virtual void DropSpentEntries() = 0;

        ServedEntry::Context context;
        std::string entityTag;
        std::string publishId; ///< The last <p-id>, which every NOTIFY repeats
        Subscribers subscribers;
        bool changed = false;
    };

    /// Entries by the ID of their group or alias.
    template <typename Entry>
    using Entries = std::map<std::string_view, Entry>;

    template <typename Entry>
    static void DropSpent(Entries<Entry>& entries)
    {
        for (auto next = entries.begin(); next != entries.end();)
        {
            if (const auto entry = next++; entry->second.IsSpent())
            {
                auto spent = entries.extract(entry);
                spent.mapped().Close();
                Retire(std::make_shared<decltype(spent)>(std::move(spent)));
            }
        }
    }

    /// Fires NO_INTEREST at all entries but these.
    template <typename Entry>
    static void WithdrawAllBut(Entries<Entry>& entries, const std::vector<std::string>& ids)
    {
        const std::set<std::string_view> kept(ids.begin(), ids.end());
        for (auto& [id, entry] : entries)
        {
            if (kept.count(id) == 0)
            {
                entry.Fire(Entry::NO_INTEREST);
            }
        }
    }

    /// The arguments must outlive it.
    ServedPresence(PresenceKind kind,
                   const Scope& scope,
                   SipAgent& access,
                   SipAgent& core,
                   const Resolver& resolver,
                   const System& system,
                   Registrar& registrar);
    virtual ~ServedPresence();

    /// Answers a client's PUBLISH or SUBSCRIBE.
    void Serve(const SipMessage& request, SipResponder& responder);
    /// Makes the user's entry if there is none yet.
    User& UserOf(const Binding& client);
    User* FindUser(const UserProfile& profile) const;

  private:
    virtual std::unique_ptr<User> MakeUser(ServedEntry::Context context) const = 0;

    void OnPublish(const SipMessage& request, SipResponder& responder, const Binding& sender);
    void OnSubscribe(const SipMessage& request, SipResponder& responder, const Binding& sender);
    void OnLoggedOff(const Binding& client);

    void NotifySoon(User& user);
    void NotifyChanged();
    void Notify(User& user) const;
    SipMessage MakeNotify(const User& user, const std::string& onlyClient) const;

    PresenceKind m_kind;
    const Scope& m_scope;
    SipAgent& m_access;
    SipAgent& m_core;
    const Resolver& m_resolver;
    const System& m_system;
    const Registrar& m_registrar;
    std::unordered_map<const UserProfile*, std::unique_ptr<User>> m_users; ///< Never iterated
    std::vector<User*> m_changed; ///< The users whose subscribers are still to be notified
    EventId m_notifyEvent;
};

} // namespace ns3::mcptt

#endif // MCPTT_SERVED_PRESENCE_H
