// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_PRIORITY_CHANGES_H
#define MCPTT_PRIORITY_CHANGES_H

#include "ns3/mcptt-call-priority.h"
#include "ns3/mcptt-call-signalling.h"

namespace ns3::mcptt
{

class ClientCall;

/// The upgrades and downgrades of one call (TS 24.379 clauses 10.1.1.2.1.3 to 5 and 11.1.1.2.1.4
/// and 5). Each takes a re-INVITE, so it waits for the call to be established and for the change
/// before it.
class PriorityChanges
{
  public:
    /// `priority` and `signalling` are those of `call`.
    PriorityChanges(ClientCall& call, CallPriority& priority, CallSignalling& signalling);

    /// The wish takes the place of any other that is still waiting.
    void Ask(const CallPriority::Wish& wish);
    /// Sends the change that is waiting, if that is possible now.
    void SendNext();

    bool IsWaiting() const
    {
        return m_next.has_value();
    }

  private:
    void OnResponse(uint32_t request, const SipMessage& response);

    ClientCall& m_call;
    CallPriority& m_priority;
    CallSignalling& m_signalling;
    std::optional<CallPriority::Wish> m_next;
    bool m_underWay = false; ///< A re-INVITE has no final response yet
};

} // namespace ns3::mcptt

#endif // MCPTT_PRIORITY_CHANGES_H
