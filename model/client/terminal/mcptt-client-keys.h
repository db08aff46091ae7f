// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CLIENT_KEYS_H
#define MCPTT_CLIENT_KEYS_H

#include "ns3/mcptt-user-habits.h"

#include <functional>
#include <memory>

namespace ns3::mcptt
{

class KeyManagementClient;
struct UserProfile;

/// A client's access to key management, on or off the network. What needs keys throws RunError if
/// the client has no KeyManagementServer.
class ClientKeys
{
  public:
    /// The profile and the habits must outlive it.
    ClientKeys(const Scope& scope, const UserProfile& profile, const UserHabits& habits);
    ~ClientKeys();

    const KeyManagementServer& GetServer() const;
    KeyManagementClient& Get();
    /// The MIKEY-SAKKE message that carries a new key to this user.
    std::string MakeKeyFor(const std::string& userId);

    /// A fault: the signatures that the client makes are spoilt while `when` is true.
    void SetSignatureFault(std::function<bool()> when)
    {
        m_spoilsSignature = std::move(when);
    }

  private:
    Scope m_scope;
    const UserProfile& m_profile;
    const UserHabits& m_habits;
    std::unique_ptr<KeyManagementClient> m_client; ///< Made on first use
    std::function<bool()> m_spoilsSignature;
};

} // namespace ns3::mcptt

#endif // MCPTT_CLIENT_KEYS_H
