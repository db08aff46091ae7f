// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_FOCUS_CORE_H
#define MCPTT_FOCUS_CORE_H

#include "ns3/mcptt-attachment.h"
#include "ns3/mcptt-directory.h"
#include "ns3/mcptt-floor-rules.h"
#include "ns3/mcptt-group-affiliations.h"
#include "ns3/mcptt-return-notices.h"
#include "ns3/mcptt-warning.h"

// This folder has what the controlling and the non-controlling function share. Each of them is the
// focus of its calls (RFC 4353): it has one SIP dialog, a leg, with every participant.
//
// FocusCore is the base of either function. It has the SIP agent, and GroupAffiliations, which
// knows who is affiliated to which group. FocusSession is the base of every call, and SessionLeg is
// a call's leg to one user. MemberLegs holds the legs to the members of a group: it invites them,
// limits their number and brings back those whom a failure has kept out. ConferenceRoster tells
// subscribers who is in the call.
//
// GroupEmergency keeps a group's emergency and imminent peril states, which outlast its calls.
// PriorityAnnouncer tells the members when they change, and Briefings does so for those who are in
// the call.

namespace ns3::mcptt
{

/// What the procedures of a controlling or non-controlling function share.
class FocusCore
{
  public:
    virtual ~FocusCore() = default;

    /// Shuts the agent down, and then closes all calls, which therefore send nothing.
    virtual void Close() = 0;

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

    Attachment& GetAttachment() const
    {
        return *m_attachment;
    }

    Transport& GetTransport() const
    {
        return m_attachment->GetTransport();
    }

    const Resolver& GetResolver() const
    {
        return m_attachment->GetResolver();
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

    /// The response that refuses a call which too few members can join. It has Retry-After if
    /// more members are yet to affiliate.
    SipMessage RefusalForTooFew(const GroupDocument& group, const Rejection& rejection) const;

    /// The floor rules that all calls of this function have in common.
    virtual FloorRules GetCommonRules();
    /// The floor rules for the group call that an INVITE with this body starts.
    FloorRules RulesFor(const GroupDocument& group, const McpttInfo& info);

  protected:
    FocusCore(Entity& entity,
              Ptr<const Directory> directory,
              const System& system,
              const std::string& serviceId,
              Ptr<Attachment> attachment);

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
    Ptr<Attachment> m_attachment;
    SipAgent m_agent;
    GroupAffiliations m_affiliations;
    ReturnNotices m_notices;
};

/// A member as floor control knows it.
FloorUser FloorUserOf(const UserProfile& user, const GroupDocument& group);

} // namespace ns3::mcptt

#endif // MCPTT_FOCUS_CORE_H
