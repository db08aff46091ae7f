// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-alias-fixture.h"

#include <cmath>

namespace ns3::mcptt
{
namespace
{

using namespace ::testing;

/// The parameter numbers a message, or seeds the chance events of a run.
class AliasLoss : public AliasTest, public WithParamInterface<size_t>
{
  protected:
    Ptr<UniformRandomVariable> MakeRandom() const
    {
        const auto random = CreateObject<UniformRandomVariable>();
        random->SetStream(static_cast<int64_t>(GetParam()));
        return random;
    }

    /// Expects that only the registrations' timers run.
    void ExpectNothingUnderWay()
    {
        for (const Handset& handset : handsets)
        {
            EXPECT_EQ(handset.host.entity->GetHoldings().runningTimers, 1);
        }
        EXPECT_EQ(access.entity->GetHoldings().runningTimers, 1);
        ExpectQuiet();
    }
};

class AliasStartLoss : public AliasLoss
{
};

TEST_P(AliasStartLoss, OneLossCostsOneRetransmission)
{
    drops = [this](const Copy&) { return copies.size() == GetParam() + 1; };
    Grant("duty", {"ann"});
    Boot("ann", MilliSeconds(500 + 100));
    ExpectHolders("duty", {"ann"});
}

TEST_P(AliasStartLoss, OutageFromThisMessageOnIsMadeGood)
{
    drops = [this](const Copy& copy) {
        return copies.size() > GetParam() && copy.time < Seconds(100);
    };
    Grant("duty", {"ann"});
    Boot("ann", Seconds(200));
    ExpectHolders("duty", {"ann"});
    ExpectNothingUnderWay();
}

INSTANTIATE_TEST_SUITE_P(Aliases, AliasStartLoss, Range<size_t>(0, 24));

class AliasTakeOverLoss : public AliasLoss
{
};

TEST_P(AliasTakeOverLoss, SurvivesTheLossOfAnyMessage)
{
    Grant("duty", {"ann", "bob"}, 1);
    Boot("ann");
    Boot("bob").Activate("duty");
    drops = [this, lost = copies.size() + GetParam()](const Copy&) {
        return copies.size() == lost + 1;
    };
    RunFor(Seconds(1));
    ExpectHolders("duty", {"bob"});
    RunFor(Seconds(60));
    ExpectNothingUnderWay();
    EXPECT_EQ(controlling.entity->GetHoldings().dialogs, 1);
}

INSTANTIATE_TEST_SUITE_P(Aliases, AliasTakeOverLoss, Range<size_t>(0, 36));

TEST_P(AliasLoss, LastWishPrevailsAfterLossOutagesAndRestarts)
{
    const auto random = MakeRandom();
    Names cut;
    drops = [&](const Copy& copy) {
        return cut.count(copy.sender) != 0 || random->GetValue() < 0.2;
    };
    const Texts aliases{"duty", "desk", "far"};
    const Texts senders{"ann", "access", "core", "controlling", "north"};
    for (const std::string& alias : aliases)
    {
        Grant(alias, {"ann"}, 1).home = alias == "far" ? "north" : "main";
    }
    ClientAliases& ann = Boot("ann", Seconds(0));
    ClientRegistration& registration = handsets.front().registration;
    Names wanted(aliases.begin(), aliases.end());
    for (int step = 0; step < 60; ++step)
    {
        const std::string& alias = aliases[random->GetInteger(0, 2)];
        const uint32_t choice = random->GetInteger(0, 9);
        if (choice == 0)
        {
            registration.Stop();
        }
        else if (choice <= 2)
        {
            registration.Start();
        }
        else if (choice == 3)
        {
            cut = cut.empty() ? Names{senders[random->GetInteger(0, 4)]} : Names{};
        }
        else if (wanted.insert(alias).second)
        {
            ann.Activate(alias);
        }
        else
        {
            wanted.erase(alias);
            ann.Deactivate(alias);
        }
        // From 1 ms to 100 s
        RunFor(Seconds(std::pow(10, random->GetValue(-3, 2))));
    }
    drops = {};
    registration.Start();
    RunFor(Seconds(200));
    for (const std::string& alias : aliases)
    {
        ExpectHolders(alias, Texts(wanted.count(alias), "ann"));
    }
    EXPECT_EQ(access.entity->GetHoldings().machines, wanted.size());
    ExpectNothingUnderWay();
}

TEST_P(AliasLoss, RivalsNeverExceedTheLimitAndComeToAgree)
{
    const auto random = MakeRandom();
    const Texts users{"ann", "bob", "cat"};
    const std::map<std::string, uint32_t> limits{{"duty", 1}, {"desk", 2}};
    for (const auto& [alias, limit] : limits)
    {
        Grant(alias, users, limit);
    }
    drops = [&](const Copy&) { return random->GetValue() < 0.1; };
    for (const std::string& user : users)
    {
        Boot(user, Seconds(0));
    }
    for (int step = 0; step < 60; ++step)
    {
        ClientAliases& client = clients.at(users[random->GetInteger(0, 2)]);
        const std::string alias = random->GetInteger(0, 1) == 0 ? "duty" : "desk";
        if (random->GetInteger(0, 3) == 0)
        {
            client.Deactivate(alias);
        }
        else
        {
            client.Activate(alias);
        }
        RunFor(Seconds(std::pow(10, random->GetValue(-3, 0.5))));
        EXPECT_THAT(Resolve(alias), SizeIs(Le(limits.at(alias))));
    }
    RunFor(Seconds(100));
    drops = {};
    for (const auto& [alias, limit] : limits)
    {
        ExpectHolders(alias, Resolve(alias));
    }
    ExpectNothingUnderWay();
}

INSTANTIATE_TEST_SUITE_P(Aliases, AliasLoss, Range<size_t>(0, 10));

class AliasOutage : public AliasTest
{
};

TEST_F(AliasOutage, BusyOwnerIsAskedAgainWhileTheClientWaits)
{
    Grant("duty", {"ann"});
    owningImpostor = [](const SipMessage&, SipResponder& responder) {
        const bool busy = Simulator::Now() < Seconds(5);
        if (busy)
        {
            responder.Respond(SipMessage::Response(503).Add("Retry-After", "10"));
        }
        return busy;
    };
    const ClientAliases& ann = Boot("ann", Seconds(10));
    EXPECT_FALSE(ann.IsSettled() || servedAliases.IsActivated(User("ann"), AliasId("duty")));
    RunFor(Seconds(2));
    ExpectHolders("duty", {"ann"});
    EXPECT_THAT(States("core", "PUBLISH"), SizeIs(2));
    EXPECT_THAT(States("ann", "PUBLISH"), SizeIs(1));
}

TEST_F(AliasOutage, DeactivationReachesAnOwnerThatWasAway)
{
    Grant("duty", {"ann"});
    ClientAliases& ann = Boot("ann");
    Silence({"core"}, Seconds(100));
    ann.Deactivate("duty");
    RunFor(Seconds(40));
    EXPECT_TRUE(ann.IsSettled());
    EXPECT_THAT(Resolve("duty"), ElementsAre("ann"));
    RunFor(Seconds(100));
    ExpectHolders("duty", {});
    EXPECT_EQ(access.entity->GetHoldings().machines, 0);
}

TEST_F(AliasOutage, ClientThatWasAwayDoesNotTakeItsAliasBack)
{
    Grant("duty", {"ann", "bob"}, 1);
    Boot("ann", Seconds(0)).Activate("duty");
    Boot("bob");
    handsets.front().registration.Stop();
    clients.at("bob").Activate("duty");
    RunFor(Seconds(1));
    handsets.front().registration.Start();
    RunFor(Seconds(1));
    ExpectHolders("duty", {"bob"});
}

} // namespace
} // namespace ns3::mcptt
