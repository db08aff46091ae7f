// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_ALIAS_FIXTURE_H
#define MCPTT_ALIAS_FIXTURE_H

#include "mcptt-registration-fixture.h"

#include "ns3/mcptt-client-aliases.h"
#include "ns3/mcptt-owned-aliases.h"
#include "ns3/mcptt-served-aliases.h"

namespace ns3::mcptt
{

/// Adds the procedures for functional aliases, a user "cat", and a second system, "north", of which
/// there is only the controlling function.
class AliasTest : public RegistrationTest
{
  protected:
    AliasTest();
    ~AliasTest() override;

    AliasDocument& Grant(const std::string& alias,
                         const Texts& users,
                         uint32_t maxActivations = 100);
    /// A client that starts now, and runs for `length`.
    ClientAliases& Boot(const std::string& user, const Time& length = Seconds(1));
    /// The users to whom the controlling function of "main" resolves the alias. It waits if it
    /// must.
    Texts Resolve(const std::string& alias);
    /// Expects that all clients have settled, and that they and both functions agree on these
    /// users.
    void ExpectHolders(const std::string& alias, const Texts& users);
    /// Expects that nothing more is sent.
    void ExpectQuiet();
    /// The pidf bodies of Sent() that are about aliases.
    Texts States(const std::string& sender, const std::string& name) const;

    /// Answers for either controlling function. The impostors of the base class are taken.
    Impostor owningImpostor;
    System& northSystem;
    Host& north;
    ServedAliases servedAliases;
    OwnedAliases ownedAliases;
    OwnedAliases northAliases;
    std::map<std::string, ClientAliases> clients;
};

} // namespace ns3::mcptt

#endif // MCPTT_ALIAS_FIXTURE_H
