// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_ALIAS_ENTRY_H
#define MCPTT_ALIAS_ENTRY_H

#include "ns3/mcptt-machine.h"
#include "ns3/mcptt-served-entry.h"

namespace ns3::mcptt
{

/// The status of one functional alias of one served user, and its upkeep at the controlling
/// function that owns the alias (TS 24.379 clauses 9A.2.2.2.2, 9A.2.2.2.6 and 9A.2.2.2.7).
class AliasEntry : public ServedEntry
{
  public:
    enum Event : uint8_t
    {
        INTEREST,
        TAKE_OVER,
        NO_INTEREST,
        OWNER_CONFIRMS,
        OWNER_OFFERS,
        OWNER_OMITS,
        OWNER_REFUSES,
        OWNER_FAILS,
    };

    AliasEntry(const Context& context, const AliasDocument& alias, const System& owner);

    void Fire(Event event);

    AliasStatus GetStatus() const
    {
        return m_machine.GetState();
    }

    /// Whether it is "deactivated", and the controlling function holds nothing either.
    bool IsSpent() const;

  private:
    using StatusMachine = Machine<AliasEntry, AliasStatus, Event>;
    static const StatusMachine::Table TABLE;

    /// What it asks of the controlling function.
    enum class Request : uint8_t
    {
        CHANGE,    ///< An activation or deactivation
        TAKE_OVER, ///< Until it is confirmed
        ENQUIRY,   ///< After a refusal: whether a take-over is possible
    };

    Presence MakeWish() const override;
    bool OnState(const PresenceTuple& state) override;
    void OnFailure(const SipMessage& cause) override;

    bool MayEnquire() const;
    void TellOwner();
    void TakeOver();
    void Enquire();
    void Settle();
    void Publish(Request request);

    Request m_request = Request::CHANGE;
    StatusMachine m_machine;
};

} // namespace ns3::mcptt

#endif // MCPTT_ALIAS_ENTRY_H
