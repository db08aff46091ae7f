// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CLIENT_EMERGENCY_H
#define MCPTT_CLIENT_EMERGENCY_H

#include "ns3/mcptt-documents.h"
#include "ns3/mcptt-emergency-states.h"
#include "ns3/mcptt-unanswered-requests.h"

#include <map>

namespace ns3::mcptt
{

class OnNetworkService;

/// A client's emergency states for all groups and other users, and the procedures that need no call
/// (TS 24.379 clause 12.1.1).
class ClientEmergency
{
  public:
    using States = std::shared_ptr<EmergencyStates>;

    explicit ClientEmergency(OnNetworkService& service);

    UnansweredRequests& GetUnanswered()
    {
        return m_unanswered;
    }

    /// The states for a group or another user. They are kept while a call or request holds them, or
    /// they are not idle.
    States Of(const std::string& id);
    /// New states for a private call whose other party is not known yet. Keep() them when it is
    /// known.
    States NewPrivate();
    void Keep(const std::string& userId, States states);
    /// Drops the states that are idle and that nothing else holds.
    void Prune();
    Priority GetPriority(const std::string& id) const;
    bool HasRaised(const std::string& id) const;

    void SendAlert(const GroupDocument& group);
    void CancelAlert(const GroupDocument& group);
    /// Clause 12.1.1.5, for a group in whose call the user is not.
    void CancelEmergency(const GroupDocument& group, bool alert);
    /// Cancels the emergencies that the user has begun in groups, and clears the user's own state.
    void CancelAll(bool alert);
    /// Clause 12.1.1.3.
    void OnMessage(const McpttInfo& info, CallId call);

  private:
    void Send(const GroupDocument& group, const States& states, McpttInfo info);

    OnNetworkService& m_service;
    Scope m_scope;
    UserEmergency& m_user;
    UnansweredRequests m_unanswered;
    std::map<std::string, States> m_states;
};

} // namespace ns3::mcptt

#endif // MCPTT_CLIENT_EMERGENCY_H
