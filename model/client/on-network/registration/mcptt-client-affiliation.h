// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CLIENT_AFFILIATION_H
#define MCPTT_CLIENT_AFFILIATION_H

#include "ns3/mcptt-client-presence.h"

namespace ns3::mcptt
{

/// Publishes the groups that a user wants, and learns which were granted (TS 24.379 clause 9.2.1).
/// It starts and stops by itself, with the authorisation. It takes groups by name.
/// The arguments of its constructor must outlive it.
class ClientAffiliation : private ClientPresence
{
  public:
    ClientAffiliation(const Scope& scope,
                      SipAgent& agent,
                      ClientRegistration& registration,
                      const UserProfile& profile);

    /// These may be called at any time. Changes that cannot be sent yet share one PUBLISH. If the
    /// user wants more groups than N2 allows, the earlier ones are granted.
    void Affiliate(const std::string& group);
    void Deaffiliate(const std::string& group);

    /// Whether the last NOTIFY said "affiliated".
    bool IsAffiliated(const std::string& group) const;
    /// Whether the user has asked for the group, or the server has affiliated the user to it.
    bool IsWanted(const std::string& group) const;
    /// Whether the client is authorised, and has the outcome of all that it asked for.
    bool IsSettled() const;

    using ClientPresence::Close;
    using ClientPresence::Hurry;

    /// Called when what is wanted or granted may have changed, or the authorisation has.
    std::function<void()> onChange = [] {};

  private:
    Presence MakeWish() const override;
    std::string MakeFilter() const override;
    bool OnState(const PresenceTuple& state) override;
    void ForgetState() override;
    bool Want(const std::string& group);
    bool Unwant(const std::string& group);
    void JudgeOutcome();

    std::vector<std::string> m_wanted; ///< In the order of asking
    Names m_wantedSet;                 ///< The same groups
    Names m_offered;    ///< Wanted only because the user's call is affiliating the user
    Names m_leaving;    ///< Given up, but perhaps still held by the server
    Names m_affiliated; ///< From the last NOTIFY
};

} // namespace ns3::mcptt

#endif // MCPTT_CLIENT_AFFILIATION_H
