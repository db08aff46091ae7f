// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_OFF_NETWORK_PRIVATE_CALLS_H
#define MCPTT_OFF_NETWORK_PRIVATE_CALLS_H

#include "ns3/mcptt-off-network-service.h"

namespace ns3::mcptt
{

class OffNetworkPrivateCall;
struct MonpMessage;

/// A client's off-network private calls (TS 24.379 clause 11.2), and its own MONP port.
class OffNetworkPrivateCalls
{
  public:
    explicit OffNetworkPrivateCalls(OffNetworkService& service);
    ~OffNetworkPrivateCalls();

    /// Returns the attempt's label.
    CallId Place(const UserProfile& target, const CallOptions& options);

    /// Closes every call control and the port, without a message to the other users.
    void Close();

    // What the calls use.

    void Send(const UserProfile& peer, const MonpMessage& message, CallId call, Priority priority);
    /// Whether the user has as many calls as clause 11.2.2.1 allows.
    bool IsFull() const;
    /// Closes and retires the call control for this user.
    void Forget(const UserProfile& peer);

  private:
    OffNetworkPrivateCall& ControlFor(const UserProfile& peer);
    bool MayCall(const UserProfile& target, const CallOptions& options) const;
    void Receive(const DatagramPtr& datagram, const Endpoint& from);

    OffNetworkService& m_service;
    Scope m_scope;
    std::unique_ptr<Port> m_port;
    /// One for each other user, by name (clause 11.2.2.2)
    std::map<std::string, std::unique_ptr<OffNetworkPrivateCall>> m_calls;
};

} // namespace ns3::mcptt

#endif // MCPTT_OFF_NETWORK_PRIVATE_CALLS_H
