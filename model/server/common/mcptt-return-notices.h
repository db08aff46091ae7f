// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_RETURN_NOTICES_H
#define MCPTT_RETURN_NOTICES_H

#include "ns3/mcptt-directory.h"
#include "ns3/mcptt-link-watch.h"
#include "ns3/mcptt-sip-agent.h"

namespace ns3::mcptt
{

/**
 * How functions tell each other who is reachable again, which TS 24.379 clause 10.1.1.4.6 leaves
 * open. A notice is an OPTIONS request (RFC 3261 clause 11). Without a body it says that its sender
 * is back from an outage. With an mcptt-info body it says so of a group's member, or of a
 * constituent.
 */
class ReturnNotices
{
  public:
    /// The address of a function that is back, or none if it is this function itself.
    using FunctionHandler = std::function<void(std::optional<uint32_t> function)>;
    /// Without `user`, the group itself has a member to invite.
    using MemberHandler = std::function<void(const GroupDocument& group, const UserProfile* user)>;

    /// The arguments must outlive it. `attachment` is that of `agent`.
    ReturnNotices(const Scope& scope,
                  SipAgent& agent,
                  Attachment& attachment,
                  const Directory& directory,
                  const std::string& serviceId,
                  FunctionHandler onFunction,
                  MemberHandler onMember = {});

    /// Takes a notice. Returns false for other requests.
    bool Offer(const SipMessage& request, SipResponder& responder);
    /// Has the function `to` call its MemberHandler.
    void Tell(const std::string& to, const GroupDocument& group, const UserProfile* user) const;

    /// Whether a function has come back so lately that requests from before may still arrive.
    bool IsJustAfterOutage() const;

  private:
    void OnLinkUp();
    void Resume(std::optional<uint32_t> function);
    std::vector<std::string> ListOtherFunctions() const;
    SipMessage NewNotice(const std::string& to) const;

    const Scope& m_scope;
    SipAgent& m_agent;
    const Resolver& m_resolver;
    const Directory& m_directory;
    const std::string& m_serviceId;
    FunctionHandler m_onFunction;
    MemberHandler m_onMember;
    Attachment::Watch m_link;
    Time m_settled; ///< When the last return is no longer recent
};

} // namespace ns3::mcptt

#endif // MCPTT_RETURN_NOTICES_H
