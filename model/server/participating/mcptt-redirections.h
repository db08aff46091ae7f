// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_REDIRECTIONS_H
#define MCPTT_REDIRECTIONS_H

#include "ns3/mcptt-documents.h"
#include "ns3/mcptt-info.h"
#include "ns3/mcptt-sip-agent.h"
#include "ns3/mcptt-warning.h"

#include <deque>

namespace ns3::mcptt
{

class ParticipatingCore;

/// A participating function's part in the transfer and forwarding of private calls (TS 24.379
/// clauses 6.3.2.6, 11.1.8.3 and 11.1.9.3).
class Redirections
{
  public:
    explicit Redirections(ParticipatingCore& core);

    /// Checks a served user's MESSAGE, and passes it on to the controlling function.
    void Originate(SipResponder message, const UserProfile& user, McpttInfo info);
    /// Looks at a MESSAGE for a served user, and remembers any target that it asks the user to
    /// call.
    void Note(const UserProfile& user, const McpttInfo& info);
    /// Forwards a call to `user` as its profile says, if the limits allow. Returns the response
    /// to the INVITE.
    Rejection Forward(const Scope& scope, const UserProfile& user, const McpttInfo& invite);
    /// Whether the user was asked to call this target. Each such request permits one call.
    bool Redeem(const UserProfile& user, const std::string& targetId);

  private:
    struct Mapping
    {
        const UserProfile* user;
        std::string targetId;
        Time expiry;
    };

    ParticipatingCore& m_core;
    std::deque<Mapping> m_mappings; ///< Oldest first
};

} // namespace ns3::mcptt

#endif // MCPTT_REDIRECTIONS_H
