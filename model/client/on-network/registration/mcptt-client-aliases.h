// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CLIENT_ALIASES_H
#define MCPTT_CLIENT_ALIASES_H

#include "ns3/mcptt-client-presence.h"

namespace ns3::mcptt
{

/// Activates a user's functional aliases, and learns which are active (TS 24.379 clause 9A.2.1).
/// Once authorised it asks for those of the profile, and takes over none of them. It takes aliases
/// by name. The arguments of its constructor must outlive it.
class ClientAliases : private ClientPresence
{
  public:
    ClientAliases(const Scope& scope,
                  SipAgent& agent,
                  ClientRegistration& registration,
                  const UserProfile& profile);

    /// These may be called at any time. If others hold all activations of the alias, it takes one
    /// over where that is allowed. An alias that is refused, or later taken over, is not asked for
    /// again.
    void Activate(const std::string& name);
    void Deactivate(const std::string& name);

    /// Whether the last NOTIFY said "activated".
    bool IsActive(const std::string& name) const;
    /// Whether it has the outcome of all that it asked for. Always true if that is nothing.
    bool IsSettled() const;
    /// The URI that calls show: that of the first active alias in the order of asking. Empty if
    /// none is active.
    std::string GetActiveId() const;

    using ClientPresence::Close;
    using ClientPresence::Hurry;

  private:
    struct Wish
    {
        std::string name;
        bool mayTakeOver = false;
    };

    Presence MakeWish() const override;
    std::string MakeFilter() const override;
    std::string_view GetRequestType() const override;
    bool OnState(const PresenceTuple& state) override;
    void ForgetState() override;
    void Ask() override;

    std::vector<Wish>::iterator FindWish(const std::string& name);
    void JudgeOutcome(const Names& offered);

    std::vector<Wish> m_wanted; ///< In the order of asking
    Names m_active;             ///< From the last NOTIFY
    bool m_used;                ///< Until an alias is wanted, nothing is sent
    bool m_takingOver = false;  ///< The wish has <take-over>
};

} // namespace ns3::mcptt

#endif // MCPTT_CLIENT_ALIASES_H
