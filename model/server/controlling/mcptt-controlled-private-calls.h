// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CONTROLLED_PRIVATE_CALLS_H
#define MCPTT_CONTROLLED_PRIVATE_CALLS_H

#include "ns3/mcptt-private-session.h"

#include "ns3/object-factory.h"

namespace ns3::mcptt
{

class OwnedAliases;

/// The private and first-to-answer calls of a controlling function, and the messages that transfer
/// and forward them (TS 24.379 clauses 11.1.1.4.2, 11.1.8.4 and 11.1.9.4).
class ControlledPrivateCalls
{
  public:
    ControlledPrivateCalls(FocusCore& core,
                           OwnedAliases& aliases,
                           const ObjectFactory& ringing,
                           UserLocator locator);

    void Close()
    {
        CloseAll(m_sessions);
    }

    void OnInvite(CallRequest request);
    void OnMessage(SipResponder message, McpttInfo info);

  private:
    using Users = std::vector<const UserProfile*>;

    /// The users who have these MCPTT IDs. Unknown IDs and `except` are left out.
    Users Known(const std::vector<std::string>& ids, const std::string& except) const;
    void CallAlias(CallRequest request, const std::string& aliasId, const Users& holders);
    void Start(CallRequest request, const Users& targets);
    void PassOn(SipResponder message, McpttInfo info);

    FocusCore& m_core;
    OwnedAliases& m_aliases;
    const ObjectFactory& m_ringingType;
    Ptr<RingingPolicy> m_ringing; ///< Made for the first call, so that it can be chosen until then
    UserLocator m_locator;
    PrivateEmergencies m_emergencies;
    std::map<uint64_t, PrivateSession> m_sessions;
    uint64_t m_started = 0;
};

} // namespace ns3::mcptt

#endif // MCPTT_CONTROLLED_PRIVATE_CALLS_H
