// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_OWNED_ALIASES_H
#define MCPTT_OWNED_ALIASES_H

#include "ns3/mcptt-event-state.h"
#include "ns3/mcptt-resolver.h"

namespace ns3::mcptt
{

class OwnedAlias;

/// Who has activated the functional aliases that a controlling function owns (TS 24.379 clause
/// 9A.2.2.3), and the resolution of any alias. The arguments of its constructor must outlive it.
class OwnedAliases
{
  public:
    using ResolutionHandler = std::function<void(std::vector<std::string> mcpttIds)>;

    OwnedAliases(const Scope& scope,
                 SipAgent& agent,
                 const Directory& directory,
                 const Resolver& resolver,
                 const System& system);
    ~OwnedAliases();
    OwnedAliases(const OwnedAliases&) = delete;
    OwnedAliases& operator=(const OwnedAliases&) = delete;

    /// Takes PUBLISH and SUBSCRIBE about aliases. Returns false for other requests.
    /// GroupAffiliations would take these too, so it comes second.
    bool Offer(const SipMessage& request, SipResponder& responder);

    /**
     * Finds the users who have the alias active, in the order of activation; none on any failure.
     *
     * If the alias is unknown or owned here, it calls `done` at once. Otherwise it asks the owner
     * (clause 9A.2.2.2.8) with the label of `scope`, which need not outlive the call. That cannot
     * be cancelled: `done` is called exactly once, within 64 x SipT1, unless this object goes
     * first.
     */
    void Resolve(const Scope& scope, const std::string& aliasId, ResolutionHandler done);

  private:
    struct Fetch;

    /// Null unless it is owned here.
    OwnedAlias* FindAlias(const std::string& aliasId);

    const Scope& m_scope;
    SipAgent& m_agent;
    const Directory& m_directory;
    const Resolver& m_resolver;
    const System& m_system;
    std::unordered_map<const AliasDocument*, std::unique_ptr<OwnedAlias>>
        m_aliases; ///< Never iterated
    std::list<Fetch> m_fetches;
};

} // namespace ns3::mcptt

#endif // MCPTT_OWNED_ALIASES_H
