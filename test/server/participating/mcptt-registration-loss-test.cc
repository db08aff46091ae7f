// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-registration-fixture.h"

#include <cmath>

namespace ns3::mcptt
{
namespace
{

using namespace ::testing;

/// The parameter numbers a message, or seeds the chance events of a run.
class RegistrationLoss : public RegistrationTest, public WithParamInterface<size_t>
{
  protected:
    /// Expects that all three entities agree on ann's groups, and hold nothing else.
    void ExpectSettledOn(const Names& groups)
    {
        const Handset& ann = handsets.front();
        EXPECT_TRUE(ann.affiliation.IsSettled());
        for (const GroupDocument& group : directory.GetGroups())
        {
            EXPECT_EQ(ann.affiliation.IsAffiliated(group.name), groups.count(group.name) != 0);
        }
        EXPECT_THAT(ServedGroups("ann"), UnorderedElementsAreArray(groups));
        EXPECT_THAT(OwnedGroups("ann"), UnorderedElementsAreArray(groups));
        EXPECT_EQ(ann.host.entity->GetHoldings().runningTimers, 1) << "the refresh";
        EXPECT_EQ(ann.host.entity->GetHoldings().dialogs, 1);
        EXPECT_EQ(access.entity->GetHoldings().runningTimers, 1) << "the expiry";
        EXPECT_EQ(access.entity->GetHoldings().machines, groups.size());
    }
};

class SingleLoss : public RegistrationLoss
{
};

TEST_P(SingleLoss, CostsOneRetransmission)
{
    drops = [this](const Copy&) { return copies.size() == GetParam() + 1; };
    const Handset& ann = Start("ann", {"ops"});
    RunFor(MilliSeconds(500 + 100));
    EXPECT_TRUE(ann.affiliation.IsSettled() && ann.affiliation.IsAffiliated("ops"));
    RunFor(Seconds(60));
    ExpectSettledOn({"ops"});
    EXPECT_EQ(access.entity->GetHoldings().dialogs, 2) << "one to each side";
    EXPECT_EQ(controlling.entity->GetHoldings().dialogs, 1);
}

TEST_P(SingleLoss, OutageFromThisMessageOnIsMadeGood)
{
    drops = [this](const Copy& copy) {
        return copies.size() > GetParam() && copy.time < Seconds(100);
    };
    Handset& ann = Start("ann", {"ops"});
    RunFor(Seconds(200));
    ExpectSettledOn({"ops"});
    ann.affiliation.Deaffiliate("ops");
    ann.affiliation.Affiliate("fire");
    RunFor(Seconds(100));
    ExpectSettledOn({"fire"});
}

INSTANTIATE_TEST_SUITE_P(Registration, SingleLoss, Range<size_t>(0, 20));

TEST_P(RegistrationLoss, LastWishPrevailsAfterLossOutagesAndRestarts)
{
    const auto random = CreateObject<UniformRandomVariable>();
    random->SetStream(static_cast<int64_t>(GetParam()));
    Names cut;
    drops = [&](const Copy& copy) {
        return cut.count(copy.sender) != 0 || random->GetValue() < 0.2;
    };
    const Texts groups = User("ann").groups;
    const Texts senders{"ann", "access", "core", "controlling"};
    Handset& ann = Start("ann", {});
    Names wanted;
    auto mode = AnswerModeSetting::AUTOMATIC;
    for (int step = 0; step < 60; ++step)
    {
        const std::string& group = groups[random->GetInteger(0, 2)];
        switch (random->GetInteger(0, 9))
        {
        case 0:
            ann.registration.Stop();
            break;
        case 1:
        case 2:
            ann.registration.Start();
            break;
        case 3:
            mode = static_cast<AnswerModeSetting>(random->GetInteger(0, 1));
            ann.registration.SetAnswerMode(mode);
            break;
        case 4:
            cut = cut.empty() ? Names{senders[random->GetInteger(0, 3)]} : Names{};
            break;
        default:
            if (wanted.insert(group).second)
            {
                ann.affiliation.Affiliate(group);
            }
            else
            {
                wanted.erase(group);
                ann.affiliation.Deaffiliate(group);
            }
        }
        // From 1 ms to 100 s
        RunFor(Seconds(std::pow(10, random->GetValue(-3, 2))));
    }
    drops = {};
    ann.registration.Start();
    RunFor(Seconds(200));
    ExpectSettledOn(wanted);
    EXPECT_EQ(registrar.Find(UserId("ann"))->answerMode, mode);
}

INSTANTIATE_TEST_SUITE_P(Registration, RegistrationLoss, Range<size_t>(0, 20));

} // namespace
} // namespace ns3::mcptt
