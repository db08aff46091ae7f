// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_AFFILIATION_ENTRY_H
#define MCPTT_AFFILIATION_ENTRY_H

#include "ns3/mcptt-machine.h"
#include "ns3/mcptt-served-entry.h"

namespace ns3::mcptt
{

/// The status of one served user in one group, and its upkeep at the group's controlling function
/// (TS 24.379 clauses 9.2.2.2.2, 9.2.2.2.6 and 9.2.2.2.7).
class AffiliationEntry : public ServedEntry
{
  public:
    enum Event : uint8_t
    {
        INTEREST,
        NO_INTEREST,
        IMPLICIT_BEGUN,
        IMPLICIT_COMPLETED,
        IMPLICIT_CANCELLED,
        OWNER_CONFIRMS,
        OWNER_OMITS,
        OWNER_FAILS,
    };

    AffiliationEntry(const Context& context,
                     const GroupDocument& group,
                     const std::string& ownerId);

    void Fire(Event event);

    AffiliationStatus GetStatus() const
    {
        return m_machine.GetState();
    }

    /// Whether it is "affiliating" or "affiliated", and so counts towards N2.
    bool IsActive() const;
    /// Whether it is "deaffiliated", and the controlling function holds nothing either.
    bool IsSpent() const;

    /// Whether the client wants it, and it is "deaffiliated" only because the owner did not answer.
    bool WasInterrupted() const
    {
        return m_interrupted;
    }

  private:
    using StatusMachine = Machine<AffiliationEntry, AffiliationStatus, Event>;
    static const StatusMachine::Table TABLE;

    Presence MakeWish() const override;
    bool OnState(const PresenceTuple& state) override;
    void OnFailure(const SipMessage& cause) override;

    bool IsImplicit() const;

    bool IsImplicitOnly() const;
    void TellOwner();
    void BeginImplicit();
    void EndImplicit();

    bool m_implicit = false; ///< The request that began an implicit affiliation has no outcome yet
    bool m_interrupted = false;
    bool m_mayBeOvertaken = false; ///< A PUBLISH that has timed out may yet arrive over TCP
    StatusMachine m_machine;
};

} // namespace ns3::mcptt

#endif // MCPTT_AFFILIATION_ENTRY_H
