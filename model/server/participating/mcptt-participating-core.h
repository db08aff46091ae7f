// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_PARTICIPATING_CORE_H
#define MCPTT_PARTICIPATING_CORE_H

#include "ns3/mcptt-call-bridge.h"
#include "ns3/mcptt-directory.h"
#include "ns3/mcptt-redirections.h"
#include "ns3/mcptt-registrar.h"
#include "ns3/mcptt-return-notices.h"
#include "ns3/mcptt-served-affiliations.h"
#include "ns3/mcptt-served-aliases.h"
#include "ns3/mcptt-served-returns.h"
#include "ns3/mcptt-served-sessions.h"

namespace ns3::mcptt
{

class ServedMbms;

/// Owns the parts of a participating function, and hands each request to the procedure that deals
/// with it (TS 24.379 clause 6.3.1).
class ParticipatingCore
{
  public:
    using Bridges = std::vector<std::unique_ptr<CallBridge>>;

    ParticipatingCore(Entity& entity,
                      Ptr<const Directory> directory,
                      const System& system,
                      Ptr<Attachment> access,
                      Ptr<Attachment> core);
    ~ParticipatingCore();

    /// Shuts the function down without a word to any peer. Nothing is sent from now on.
    void Close();

    Entity& GetEntity() const
    {
        return m_scope.GetEntity();
    }

    const Directory& GetDirectory() const
    {
        return *m_directory;
    }

    const System& GetSystem() const
    {
        return m_system;
    }

    Transport& GetAccessTransport() const
    {
        return m_access->GetTransport();
    }

    Transport& GetCoreTransport() const
    {
        return m_core->GetTransport();
    }

    Attachment& GetAccessAttachment() const
    {
        return *m_access;
    }

    /// Tells where the other functions are.
    const Resolver& GetResolver() const
    {
        return m_core->GetResolver();
    }

    SipAgent& GetAccessAgent()
    {
        return m_accessAgent;
    }

    SipAgent& GetCoreAgent()
    {
        return m_coreAgent;
    }

    const Registrar& GetRegistrar() const
    {
        return m_registrar;
    }

    ServedAffiliations& GetAffiliations()
    {
        return m_affiliations;
    }

    const ServedAliases& GetAliases() const
    {
        return m_aliases;
    }

    ServedSessions& GetSessions()
    {
        return m_sessions;
    }

    Redirections& GetRedirections()
    {
        return m_redirections;
    }

    const ReturnNotices& GetNotices() const
    {
        return m_notices;
    }

    ServedReturns& GetReturns()
    {
        return m_returns;
    }

    /// Activates an MBMS bearer. The arguments are those of ServedMbms.
    void StartMbms(Ptr<MbmsPolicy> policy, uint32_t threshold, uint32_t subchannels);

    /// Returns null if the network has no MBMS.
    ServedMbms* GetMbms() const
    {
        return m_mbms.get();
    }

    CallBridge& AddBridge(const UserProfile& user,
                          const std::string& group,
                          CallBridge::Direction direction,
                          SipResponder invite);
    /// Names the served user as the sender, and drops an alias that the user does not have.
    void Vouch(const UserProfile& user, McpttInfo& info) const;
    /// Closes and retires a bridge whose call has ended.
    void CloseBridge(const CallBridge& bridge);

    const Bridges& GetBridges(const UserProfile& user)
    {
        return m_bridges[user.name];
    }

  private:
    void OnLoggedOff(const UserProfile& user);
    void OnClientRequest(SipResponder responder);
    void OnFunctionRequest(const SipMessage& request, SipResponder responder);

    Scope m_scope;
    Ptr<const Directory> m_directory;
    const System& m_system;
    Ptr<Attachment> m_access;
    Ptr<Attachment> m_core;
    SipAgent m_accessAgent;
    SipAgent m_coreAgent;
    Registrar m_registrar;
    ServedAffiliations m_affiliations;
    ServedAliases m_aliases;
    ServedSessions m_sessions;
    Redirections m_redirections;
    ReturnNotices m_notices;
    ServedReturns m_returns;
    std::unique_ptr<ServedMbms> m_mbms;
    std::unordered_map<std::string, Bridges> m_bridges; ///< By user
};

} // namespace ns3::mcptt

#endif // MCPTT_PARTICIPATING_CORE_H
