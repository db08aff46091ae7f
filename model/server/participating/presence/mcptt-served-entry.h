// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SERVED_ENTRY_H
#define MCPTT_SERVED_ENTRY_H

#include "ns3/mcptt-directory.h"
#include "ns3/mcptt-presence-exchange.h"
#include "ns3/mcptt-resolver.h"

namespace ns3::mcptt
{

/// The exchange about one served user with the controlling function that owns a group or a
/// functional alias (TS 24.379 clauses 9.2.2.2.6, 9.2.2.2.7, 9A.2.2.2.6 and 9A.2.2.2.7).
class ServedEntry : protected PresenceExchange::Party
{
  public:
    /// What the entries of one user share. It must outlive them.
    struct Context
    {
        const Scope& scope;
        SipAgent& core;
        const Resolver& resolver;
        const System& system;
        const UserProfile& user;
        /// Called when an entry's status has changed or the entry is spent. Spent entries are
        /// dropped in a later event.
        std::function<void()> onChange{};
        std::string clientId{};
    };

    /// Stops the timers, and ends the exchange with the controlling function.
    void Close();

  protected:
    /// The arguments must outlive it. `subjectId` is the group or alias, `retryTimer` a name.
    ServedEntry(const Context& context,
                PresenceKind kind,
                const std::string& subjectId,
                const std::string& ownerId,
                const char* retryTimer);

    const std::string& GetSubjectId() const
    {
        return m_subjectId;
    }

    /// A wish with an empty tuple, which withdraws the publication.
    Presence MakeWithdrawal() const;
    /// Whether the controlling function holds nothing, and nothing is under way.
    bool IsUnpublished() const;

  private:
    SipMessage NewPresenceRequest(const char* method, uint32_t expires) const override;
    const std::string& GetTupleId() const override;
    std::string MakeFilter() const override;

    PresenceKind m_kind;
    const std::string& m_subjectId;
    std::string m_ownerId;
    /// Each entry has its own queue. With a shared one, all users of a system would wait for each
    /// other's round trips.
    PublicationQueue m_queue;

  protected:
    const Context& m_context;
    PresenceExchange m_exchange;
    RetryTimer m_retry; ///< Publishes again
};

} // namespace ns3::mcptt

#endif // MCPTT_SERVED_ENTRY_H
