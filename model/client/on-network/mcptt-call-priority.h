// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CALL_PRIORITY_H
#define MCPTT_CALL_PRIORITY_H

#include "ns3/mcptt-client-emergency.h"

namespace ns3::mcptt
{

/// The priority of one call in a client: what the user may ask for, and the indications and header
/// fields of the requests that do so (TS 24.379 clause 6.2.8).
class CallPriority
{
  public:
    /// What the user has asked for. In a change, NORMAL asks for a cancellation.
    struct Wish
    {
        Priority priority = Priority::NORMAL;
        bool alert = false;
    };

    /// `group` is null for a private call.
    CallPriority(OnNetworkService& service,
                 const GroupDocument* group,
                 ClientEmergency::States states);

    /// Clauses 6.2.8.1.8 and 6.2.8.3.1.1.
    static bool IsAllowed(Priority priority, const UserProfile& user, bool inGroup);

    /// Makes the indications of the first INVITE, and returns the priority that they ask for.
    Priority BeginCall(const Wish& wish);
    /// Makes the indications of a re-INVITE. Returns false if the change is not allowed, or would
    /// change nothing.
    bool BeginChange(const Wish& wish);
    /// Adds the indications, Resource-Priority and the location of an alert. Says whether it added
    /// a location.
    bool Complete(SipMessage& request, McpttInfo& info) const;
    /// Takes the final response to that request.
    void Conclude(const SipMessage& response);
    /// Whether the response shows that the client only believed an emergency or imminent peril to
    /// be in progress. If so, that belief is given up, and the INVITE is worth another try.
    bool Corrects(const SipMessage& response);

    /// Lets go of the emergency states, so that they can be pruned. Nothing may be asked after
    /// this.
    void Close()
    {
        m_states.reset();
    }

    const GroupDocument* GetGroup() const
    {
        return m_group;
    }

    const ClientEmergency::States& GetStates() const
    {
        return m_states;
    }

  private:
    void Raise(const Wish& wish);

    OnNetworkService& m_service;
    const GroupDocument* m_group;
    ClientEmergency::States m_states;
    McpttInfo m_indications; ///< Of the request that is under way
    Priority m_asked = Priority::NORMAL;
};

} // namespace ns3::mcptt

#endif // MCPTT_CALL_PRIORITY_H
