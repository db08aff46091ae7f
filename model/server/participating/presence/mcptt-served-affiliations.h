// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SERVED_AFFILIATIONS_H
#define MCPTT_SERVED_AFFILIATIONS_H

#include "ns3/mcptt-served-presence.h"

namespace ns3::mcptt
{

class AffiliationEntry;

/// The affiliations of the users that a participating function serves (TS 24.379 clause 9.2.2.2).
/// It follows the registrar by itself. The arguments of its constructor must outlive it.
class ServedAffiliations : private ServedPresence
{
  public:
    /// `access` is the agent towards the clients, `core` the one towards other functions.
    ServedAffiliations(const Scope& scope,
                       SipAgent& access,
                       SipAgent& core,
                       const Directory& directory,
                       const Resolver& resolver,
                       const System& system,
                       Registrar& registrar);

    /// Takes a client's PUBLISH and SUBSCRIBE of presence. Returns false for other requests.
    bool Offer(const SipMessage& request, SipResponder& responder);

    /// Whether the status is "affiliating" or "affiliated" (clause 9.2.2.2.11).
    bool IsAffiliated(const UserProfile& user, const GroupDocument& group) const;

    /// Begins an implicit affiliation (clause 9.2.2.2.12). Returns false if N2 is reached or the
    /// user is not authorised. This method and the next two change nothing if the user was
    /// affiliated.
    bool BeginImplicit(const UserProfile& user, const GroupDocument& group);
    /// Call it on a 2xx from the controlling function (clause 9.2.2.2.13).
    void CompleteImplicit(const UserProfile& user, const GroupDocument& group);
    /// Call it on any other outcome (clause 9.2.2.2.14).
    void CancelImplicit(const UserProfile& user, const GroupDocument& group);

    /// Repeats the affiliations that failed because a controlling function did not answer: those at
    /// the function with this address, or without an address all of them.
    void Resume(std::optional<uint32_t> function);

  private:
    struct Member;

    std::unique_ptr<User> MakeUser(ServedEntry::Context context) const override;
    void AffiliateToConfiguredGroups(const Binding& client);
    Member& MemberOf(const Binding& client);
    AffiliationEntry* FindEntry(const UserProfile& user, const GroupDocument& group) const;

    const Directory& m_directory;
    const Registrar& m_registrar;
};

} // namespace ns3::mcptt

#endif // MCPTT_SERVED_AFFILIATIONS_H
