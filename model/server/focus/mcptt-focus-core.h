// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_FOCUS_CORE_H
#define MCPTT_FOCUS_CORE_H

#include "ns3/mcptt-directory.h"
#include "ns3/mcptt-floor-rules.h"
#include "ns3/mcptt-group-affiliations.h"
#include "ns3/mcptt-return-notices.h"
#include "ns3/mcptt-warning.h"

namespace ns3::mcptt
{

/// What the procedures of a controlling or non-controlling function share. The destructor of a
/// derived class must shut the agent down.
class FocusCore
{
  public:
    virtual ~FocusCore() = default;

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

    /// The function's public service identity.
    const std::string& GetServiceId() const
    {
        return m_serviceId;
    }

    Transport& GetTransport() const
    {
        return *m_transport;
    }

    SipAgent& GetAgent()
    {
        return m_agent;
    }

    GroupAffiliations& GetAffiliations()
    {
        return m_affiliations;
    }

    ReturnNotices& GetNotices()
    {
        return m_notices;
    }

    /// Whether this member is reached through the function that a ReturnNotices has named.
    bool IsReachedThrough(const std::string& member, std::optional<uint32_t> function) const;

    /// For a call that too few can join. It has Retry-After if more members are yet to affiliate.
    SipMessage RefusalForTooFew(const GroupDocument& group, const Rejection& rejection) const;

    /// For the call of a group that an INVITE with this body starts.
    FloorRules RulesFor(const GroupDocument& group, const McpttInfo& info) const;
    /// An INVITE without bodies from one of the function's sessions (TS 24.379 clause 6.3.3.1.2).
    SipMessage NewInvite(const std::string& session, const std::string& to) const;
    /// Adds the session's Contact and the function's asserted identity.
    void Introduce(const std::string& session, SipMessage& message) const;

  protected:
    FocusCore(Entity& entity,
              Ptr<const Directory> directory,
              const System& system,
              const std::string& serviceId,
              Ptr<Transport> transport);

    const Scope& GetScope() const
    {
        return m_scope;
    }

  private:
    virtual void OnRequest(const SipMessage& request, SipResponder responder) = 0;
    virtual void OnAffiliation(const GroupDocument& group,
                               const UserProfile& user,
                               bool affiliated) = 0;
    /// These two are the handlers of ReturnNotices.
    virtual void OnFunctionBack(std::optional<uint32_t> function) = 0;
    virtual void OnMemberBack(const GroupDocument& group, const UserProfile* user) = 0;

    Scope m_scope;
    Ptr<const Directory> m_directory;
    const System& m_system;
    const std::string& m_serviceId;
    Ptr<Transport> m_transport;
    SipAgent m_agent;
    GroupAffiliations m_affiliations;
    ReturnNotices m_notices;
};

/// A member as floor control knows it.
FloorUser FloorUserOf(const UserProfile& user, const GroupDocument& group);

} // namespace ns3::mcptt

#endif // MCPTT_FOCUS_CORE_H
