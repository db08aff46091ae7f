// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_OWNED_ALIAS_H
#define MCPTT_OWNED_ALIAS_H

#include "ns3/mcptt-event-state.h"

namespace ns3::mcptt
{

/// A functional alias information entry at the controlling function that owns the alias (TS 24.379
/// clause 9A.2.2.3). The arguments of its constructor must outlive it.
class OwnedAlias
{
  public:
    OwnedAlias(const Scope& scope, SipAgent& agent, const AliasDocument& document);

    /// Activates or deactivates the alias (clause 9A.2.2.3.3, from step 4a).
    void OnPublish(const SipMessage& request, SipResponder& responder, const UserProfile& user);
    /// Takes a subscription to one user's status (clause 9A.2.2.3.4, from step 5).
    void OnSubscribe(SipResponder& responder, const UserProfile& user);
    /// Takes a SUBSCRIBE that asks who has the alias active (clause 9A.2.2.3.7, step 4).
    void OnResolution(const SipMessage& request, SipResponder& responder);

    /// The MCPTT IDs of those who have it active, in the order of activation.
    std::vector<std::string> GetHolders() const;

  private:
    /// A user information entry.
    struct User
    {
        const UserProfile* profile = nullptr;
        bool active = false;
        bool takeOverPossible = false; ///< The last PUBLISH would have passed as a take-over
        std::string clientId;
        int64_t expires = 0; ///< In simulated seconds
        std::string entityTag;
        std::string publishId; ///< The last <p-id-fa>, which every NOTIFY repeats
        Subscribers subscribers;
    };

    bool IsListed(const UserProfile& user) const;
    bool RefusesActivation(SipResponder& responder, User& user, bool takesOver) const;
    void Activate(User& user, const std::string& clientId);
    void Deactivate(User& user);
    void Notify(User& user) const;
    SipMessage MakeStatus(const User& user) const;
    SipMessage MakeResolution() const;
    User& UserOf(const UserProfile& profile);

    const Scope& m_scope;
    SipAgent& m_agent;
    const AliasDocument& m_document;
    std::unordered_map<const UserProfile*, User> m_users; ///< Never iterated
    std::vector<User*> m_holders;                         ///< In the order of activation
    Subscribers m_resolvers;
};

} // namespace ns3::mcptt

#endif // MCPTT_OWNED_ALIAS_H
