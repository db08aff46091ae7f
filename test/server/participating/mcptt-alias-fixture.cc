// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-alias-fixture.h"

#include <algorithm>

namespace ns3::mcptt
{

AliasTest::AliasTest()
    : northSystem(directory.AddSystem("north")),
      north(AddHost("north",
                    coreNetwork,
                    [this](const SipMessage& request, SipResponder responder) {
                        if (!(owningImpostor && owningImpostor(request, responder)))
                        {
                            EXPECT_TRUE(northAliases.Offer(request, responder));
                        }
                    })),
      servedAliases(access.scope,
                    access.agent,
                    core.agent,
                    directory,
                    coreResolver,
                    system,
                    registrar),
      ownedAliases(controlling.scope, controlling.agent, directory, coreResolver, system),
      northAliases(north.scope, north.agent, directory, coreResolver, northSystem)
{
    coreResolver.Add(northSystem.controllingId, north.agent.GetLocal());
    participatingImpostor = [this](const SipMessage& request, SipResponder& responder) {
        return servedAliases.Offer(request, responder);
    };
    controllingImpostor = [this](const SipMessage& request, SipResponder& responder) {
        return (owningImpostor && owningImpostor(request, responder)) ||
               ownedAliases.Offer(request, responder);
    };
    AddUser("cat", {});
}

AliasTest::~AliasTest()
{
    drops = {};
    for (Host& host : hosts)
    {
        host.agent.Shutdown();
    }
}

AliasDocument&
AliasTest::Grant(const std::string& alias, const Texts& users, uint32_t maxActivations)
{
    for (const std::string& user : users)
    {
        directory.GrantAlias(alias, User(user)).maxActivations = maxActivations;
    }
    return *directory.FindAlias(AliasId(alias));
}

ClientAliases&
AliasTest::Boot(const std::string& user, const Time& length)
{
    Handset& handset = Start(user, {});
    const auto place = clients.try_emplace(user,
                                           handset.host.scope,
                                           handset.host.agent,
                                           handset.registration,
                                           User(user));
    RunFor(length);
    return place.first->second;
}

AliasTest::Texts
AliasTest::Resolve(const std::string& alias)
{
    Texts names;
    int calls = 0;
    ownedAliases.Resolve(
        Scope(*controlling.entity, CallId{7}),
        AliasId(alias),
        [&](const Texts& ids) {
            ++calls;
            std::transform(ids.begin(), ids.end(), std::back_inserter(names), NameOf);
        });
    if (calls == 0)
    {
        RunFor(SipTimeout(controlling.scope) + MilliSeconds(1));
    }
    EXPECT_EQ(calls, 1);
    return names;
}

void
AliasTest::ExpectHolders(const std::string& alias, const Texts& users)
{
    for (const auto& [user, client] : clients)
    {
        const bool holds = std::count(users.begin(), users.end(), user) != 0;
        EXPECT_TRUE(client.IsSettled()) << user;
        EXPECT_EQ(client.IsActive(alias), holds) << user << " as " << alias;
        EXPECT_EQ(servedAliases.IsActivated(User(user), AliasId(alias)), holds)
            << user << " as " << alias;
    }
    EXPECT_EQ(Resolve(alias), users) << alias;
}

void
AliasTest::ExpectQuiet()
{
    const size_t before = copies.size();
    RunFor(Seconds(300));
    EXPECT_EQ(copies.size(), before);
}

AliasTest::Texts
AliasTest::States(const std::string& sender, const std::string& name) const
{
    Texts states;
    for (const SipMessage& message : Sent(sender, name, "urn:3gpp:ns:mcpttPresInfoFA:1.0"))
    {
        states.push_back(BodyOf(message, PIDF_TYPE));
    }
    return states;
}

} // namespace ns3::mcptt
