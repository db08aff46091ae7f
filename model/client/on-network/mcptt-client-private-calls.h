// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CLIENT_PRIVATE_CALLS_H
#define MCPTT_CLIENT_PRIVATE_CALLS_H

#include "ns3/mcptt-client-call.h"

namespace ns3::mcptt
{

class ClientPrivateCall;

/// The client's procedures for private and first-to-answer calls (TS 24.379 clause 11.1), apart
/// from those that concern only one call. They take users and aliases by name.
class ClientPrivateCalls
{
  public:
    explicit ClientPrivateCalls(OnNetworkService& service);

    /// Throws InputError for a target that does not exist.
    CallId Place(CallType type,
                 const std::vector<std::string>& targets,
                 const CallOptions& options);
    /// Clause 11.1.1.2.1.2.
    void Receive(SipResponder invite, const McpttInfo& info, const MediaDescription& offer);

    /// The call that the Replaces field names; or null.
    ClientPrivateCall* FindReplacedBy(const SipMessage& invite) const;

    /// Clause 11.1.8.2.1.
    void Transfer(const std::string& target, bool toAlias);
    /// Clause 11.1.9.2.1.
    void Forward(const std::string& target, bool toAlias);
    void OnMessage(SipResponder& message, const McpttInfo& info);
    /// Sends a MESSAGE of clause 11.1.8 or 11.1.9 to another user.
    void Tell(const Scope& scope,
              const std::string& userId,
              const McpttInfo& info,
              std::function<void()> onFailure = {}) const;

  private:
    using Condition = std::function<bool(const ClientPrivateCall&)>;

    /// The most recent such call; or null.
    ClientPrivateCall* Find(const Condition& condition) const;
    ClientPrivateCall* FindEstablishedWith(const std::string& userId) const;
    std::string IdOf(const std::string& target, bool isAlias) const;

    /// Clause 11.1.8.2.2.
    void OnTransferRequest(const Scope& scope, const McpttInfo& info);
    void OnTransferResponse(const McpttInfo& info) const;

    OnNetworkService& m_service;
};

} // namespace ns3::mcptt

#endif // MCPTT_CLIENT_PRIVATE_CALLS_H
