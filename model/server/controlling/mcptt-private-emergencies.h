// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_PRIVATE_EMERGENCIES_H
#define MCPTT_PRIVATE_EMERGENCIES_H

#include "ns3/mcptt-machine.h"
#include "ns3/mcptt-priority-news.h"

#include <map>

namespace ns3::mcptt
{

class FocusCore;

/// The pairs of users in the in-progress emergency private call state (TS 24.379 annex G.9). It
/// outlasts their call.
class PrivateEmergencies
{
  public:
    explicit PrivateEmergencies(FocusCore& core);

    bool IsInProgress(const UserProfile& one, const UserProfile& other) const;
    void Set(const UserProfile& one, const UserProfile& other, bool inProgress, CallId call);
    /// Answers an INVITE or re-INVITE whose indications or Resource-Priority are not acceptable
    /// (clauses 11.1.1.4.2 to 11.1.1.4.4). `other` is null while it is not known.
    bool Refuses(SipResponder& responder,
                 const UserProfile& user,
                 const UserProfile* other,
                 const McpttInfo& info) const;

  private:
    enum State : uint8_t
    {
        OFF,
        IN_PROGRESS,
    };

    enum Event : uint8_t
    {
        ACCEPTED,
        CANCELLED,
    };

    struct Pair
    {
        explicit Pair(Entity& entity);

        Scope scope;
        Machine<Pair, State, Event> machine;
    };

    using Key = std::pair<std::string, std::string>;
    static const Machine<Pair, State, Event>::Table TABLE;

    FocusCore& m_core;
    std::map<Key, Pair> m_pairs;
};

} // namespace ns3::mcptt

#endif // MCPTT_PRIVATE_EMERGENCIES_H
