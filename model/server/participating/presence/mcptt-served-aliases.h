// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SERVED_ALIASES_H
#define MCPTT_SERVED_ALIASES_H

#include "ns3/mcptt-served-presence.h"

namespace ns3::mcptt
{

/// The functional aliases of the users that a participating function serves (TS 24.379 clause
/// 9A.2.2.2). It follows the registrar by itself. The arguments of its constructor must outlive it.
class ServedAliases : private ServedPresence
{
  public:
    /// `access` is the agent towards the clients, `core` the one towards other functions.
    ServedAliases(const Scope& scope,
                  SipAgent& access,
                  SipAgent& core,
                  const Directory& directory,
                  const Resolver& resolver,
                  const System& system,
                  Registrar& registrar);

    /// Takes a client's PUBLISH and SUBSCRIBE about aliases. Returns false for other requests.
    /// Offer a request here before ServedAffiliations, which would take these too.
    bool Offer(const SipMessage& request, SipResponder& responder);

    /// Whether the status is "activated".
    bool IsActivated(const UserProfile& user, const std::string& aliasId) const;

  private:
    struct Holder;

    std::unique_ptr<User> MakeUser(ServedEntry::Context context) const override;

    const Directory& m_directory;
};

} // namespace ns3::mcptt

#endif // MCPTT_SERVED_ALIASES_H
