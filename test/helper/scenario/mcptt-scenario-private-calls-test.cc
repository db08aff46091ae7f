// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-scenario-test.h"

#include "ns3/mcptt-call-list-check.h"
#include "ns3/mcptt-results-ladder.h"

namespace ns3::mcptt
{
namespace
{

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

/// On the ideal network, a message takes 22 ms from one user to another.
class ScenarioPrivateCalls : public ScenarioFixture
{
  protected:
    void Play(const std::string& actions, Rows overrides = {})
    {
        overrides.insert(overrides.begin(),
                         {"simulation.duration=10s", "users.ann={}", "users.bob={}"});
        Read("actions = [" + actions + "]\n" + CREW, overrides)
            .SetWarningHandler([this](const std::string& text) { m_warnings.push_back(text); });
        Simulate();
    }

    static constexpr const char* CALL_BOB = R"({user = "ann", do = "private-call", to = "bob"},)";
    static constexpr const char* CALL_CREW =
        R"({user = "ann", do = "first-to-answer", to = ["crew", "bob", "crew-1"]},)";

    Rows m_warnings;
};

TEST_F(ScenarioPrivateCalls, CommencementDecidesWhetherItRings)
{
    Play(R"({user = "ann", do = "private-call", to = "bob", commencement = "manual"},
            {user = "crew-1", do = "private-call", to = "crew-2", commencement = "force-auto"})",
         {"users.crew.answer=never"});
    EXPECT_THAT(
        Select("answered_by, ringing_ms, answer_ms, rung, unselected_bytes", "private_calls"),
        ElementsAre("'bob',44.0,2044.0,1,0", "'crew-2',NULL,44.0,0,0"));
}

TEST_F(ScenarioPrivateCalls, ACallWithoutFloorControlHasNoFloorMessages)
{
    Play(R"({user = "ann", do = "private-call", to = "bob", floor_control = false},
            {at = "3s", user = "bob", do = "ptt", hold = "1s"})");
    EXPECT_THAT(Select("listener, frames_played", "receptions"), ElementsAre("'ann',50"));
    EXPECT_THAT(Select("name", "messages WHERE protocol = 'floor'"), IsEmpty());
}

TEST_F(ScenarioPrivateCalls, EachUserWhoIsCancelledCostsSixMessages)
{
    // INVITE, 180, CANCEL, 200, 487 and ACK.
    Play(CALL_CREW, {"users.bob.answer_delay=1s"});
    EXPECT_THAT(Select("answered_by, answer_ms, invited, rung, unselected, unselected_messages",
                       "private_calls"),
                ElementsAre("'bob',1044.0,4,4,3,18"));
    EXPECT_EQ(Select("unselected_bytes", "private_calls"),
              Select("sum(bytes)", "messages WHERE call_id = 1 AND entity LIKE 'crew-%'"));
}

TEST_F(ScenarioPrivateCalls, ABusyUserIsInvitedButNotRungAndNoMessagesGiveNoCost)
{
    Play(std::string(R"({user = "crew-1", do = "private-call", to = "crew-2"},
                        {user = "crew-3", do = "group-call", group = "ops"},)") +
             CALL_CREW,
         {"actions.2.at=3s", "results.detail=kpi", "users.bob.answer=never"});
    EXPECT_THAT(
        Select("answered_by, invited, rung, unselected, unselected_messages", "private_calls"),
        ElementsAre("'crew-2',1,0,0,NULL", "'crew-3',4,2,3,NULL"));
}

TEST_F(ScenarioPrivateCalls, ForwardingByHandAndTransferReachTheirTargets)
{
    Play(CALL_BOB + std::string(R"({at = "3s", user = "bob", do = "forward", to = "crew-1"},
                                   {at = "5s", user = "crew-1", do = "transfer", to_alias = "x"})"),
         {"users.bob.answer=never", "users.zoe.aliases=[x]"});
    EXPECT_THAT(Select("caller, answered_by, invited, unselected", "private_calls"),
                ElementsAre("'ann','crew-1',2,1", "'ann','zoe',1,0"));
}

TEST_F(ScenarioPrivateCalls, AnAliasIsReachedOnlyWhileItIsActive)
{
    Play(R"({at = "2s", user = "bob", do = "deactivate-alias", alias = "duty"},
            {at = "3s", user = "ann", do = "private-call", to_alias = "duty"},
            {at = "4s", user = "bob", do = "activate-alias", alias = "duty"},
            {at = "4s", user = "crew", do = "activate-alias", alias = "duty"},
            {at = "5s", user = "ann", do = "first-to-answer", to_alias = "duty"})",
         {"users.bob.aliases=[duty]"});
    EXPECT_THAT(Select("warning, answered_by", "calls"), ElementsAre("145,NULL", "NULL,'bob'"));
    EXPECT_THAT(m_scenario->GetWarnings(),
                ::testing::Contains(HasSubstr("not among the aliases of \"crew-1\"")));
}

TEST_F(ScenarioPrivateCalls, ASignatureIsBadOnlyForItsUserAndWhileTheFaultLasts)
{
    Play(CALL_BOB + std::string(R"({at = "5s", user = "ann", do = "private-call", to = "bob"})"),
         {"users.bob.security=true",
          R"(faults=[{do = "bad-signature", entity = "ann", end = "4s"},
                     {do = "bad-signature", entity = "bob"}])"});
    EXPECT_THAT(Select("sip_status, warning", "calls"), ElementsAre("488,136", "200,NULL"));
    EXPECT_THAT(m_warnings, ElementsAre(HasSubstr("bad signature of \"bob\" matched no")));
}

TEST_F(ScenarioPrivateCalls, TheLadderShowsWhoAnsweredAmongMany)
{
    Play(CALL_CREW, {"users.crew.count=30", "users.bob.answer_delay=1s"});
    std::ostringstream ladder;
    PrintLadder(m_path, 1, ladder);
    EXPECT_THAT(ladder.str(), HasSubstr("..., established, answered by bob\n"));
    EXPECT_THAT(ladder.str(), HasSubstr("cf:main   bob       crew-1    crew-2    28 others\n"));
    EXPECT_THAT(ladder.str(), HasSubstr("CANCEL x28\n"));
}

TEST_F(ScenarioPrivateCalls, AListThatNoSipMessageHoldsIsRefused)
{
    // Each entry is longer than its name, and a message has at most 8 MiB.
    const Rows users(8 * 1024 * 1024 / 225, std::string(225, 'x'));
    EXPECT_NO_THROW(CheckCallList(users, 20'000));
    EXPECT_THAT([&] { CheckCallList(users, users.size()); },
                ::testing::ThrowsMessage<InputError>(HasSubstr("one SIP message")));
}

} // namespace
} // namespace ns3::mcptt
