// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_RESOLVER_H
#define MCPTT_RESOLVER_H

#include "ns3/mcptt-datagram.h"

#include <unordered_map>
#include <vector>

namespace ns3::mcptt
{

/// Tells where an identity is reached on one network. It stands for DNS (RFC 3263) where the
/// identity is a function's public service identity, and for ProSe discovery where it is the MCPTT
/// ID of a user on the sidelink. It is filled before the run, and entities only read it.
class Resolver : public SimpleRefCount<Resolver>
{
  public:
    /// Adds an endpoint after those that the identity already has.
    void Add(const std::string& id, const Endpoint& endpoint);

    /// The endpoints in the order in which to try them. Empty if the identity is not on this
    /// network.
    const std::vector<Endpoint>& Resolve(const std::string& id) const;
    /// The endpoint to try first. The identity must be on this network.
    Endpoint First(const std::string& id) const;

    bool Knows(const std::string& id) const;
    /// Whether one of the identity's endpoints has this address.
    bool IsAt(const std::string& id, uint32_t address) const;

  private:
    std::unordered_map<std::string, std::vector<Endpoint>> m_endpoints;
};

} // namespace ns3::mcptt

#endif // MCPTT_RESOLVER_H
