// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CONTROLLED_GROUPS_H
#define MCPTT_CONTROLLED_GROUPS_H

#include "ns3/mcptt-group-session.h"
#include "ns3/mcptt-temporary-session.h"

namespace ns3::mcptt
{

/// The ongoing calls of the groups that a controlling function owns, and admission to them
/// (TS 24.379 clauses 10.1.1.4.2, 10.1.1.4.5.1 and 10.1.2.4.1.1).
class ControlledGroups
{
  public:
    explicit ControlledGroups(FocusCore& core);

    void Close();

    void OnInvite(CallRequest request);
    /// Takes an alert, or a cancellation outside a call (clause 12.1.3).
    void OnMessage(SipResponder message, const McpttInfo& info);
    /// Takes a SUBSCRIBE to the conference events of a call (clause 10.1.3.4.1).
    void OnSubscribe(SipResponder subscribe, const McpttInfo& info);
    Priority GetPriority(const std::string& group) const;
    void OnAffiliation(const GroupDocument& group, const UserProfile& user, bool affiliated);
    /// These two are the handlers of ReturnNotices.
    void OnFunctionBack(std::optional<uint32_t> function);
    void OnMemberBack(const GroupDocument& group, const UserProfile* user);

  private:
    /// Makes the checks that the group document alone decides.
    static bool DocumentRefuses(CallRequest& request,
                                const GroupDocument& group,
                                const UserProfile* user);

    void Start(CallRequest request, const GroupDocument& group, const UserProfile& user);
    void Join(CallRequest request, const GroupDocument& group, const UserProfile& user);
    void EnterTemporary(CallRequest request, const GroupDocument& group, const UserProfile& user);
    void Rejoin(CallRequest request, const GroupDocument* group, const UserProfile* user);
    const GroupDocument* FindOwnGroup(const std::string& id) const;
    /// Whether the caller is affiliated, or this request affiliates it (clause 9.2.2.3.6).
    bool MayTakePart(const CallRequest& request, const GroupDocument& group) const;
    void AffiliateCaller(const CallRequest& request,
                         const GroupDocument& group,
                         const UserProfile& user);
    bool LacksAffiliatedMembers(const GroupDocument& group) const;
    GroupSession* FindSession(const GroupDocument& group);
    /// The session of the group, if there is one and the request is addressed to its identity.
    GroupSession* FindAddressed(const SipMessage& request, const GroupDocument* group);

    FocusCore& m_core;
    std::map<std::string, GroupEmergency> m_emergencies; ///< By group, as are the sessions
    std::map<std::string, GroupSession> m_sessions;
    std::map<std::string, TemporarySession> m_temporarySessions;
};

} // namespace ns3::mcptt

#endif // MCPTT_CONTROLLED_GROUPS_H
