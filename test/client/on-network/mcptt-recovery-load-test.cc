// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-scenario-test.h"

// Recovery must not drown a server that takes time for each message.

namespace ns3::mcptt
{
namespace
{

using testing::AllOf;
using testing::Each;
using testing::IsEmpty;
using testing::Not;

constexpr int USERS = 300;

/// 30 groups of ten talk from 120 s on, and the participating function is out until 250 s. It takes
/// 6 ms for a message, so one message from each user is 1.8 s of work.
class RecoveryUnderLoad : public ScenarioFixture, public testing::WithParamInterface<int>
{
  protected:
    void Run()
    {
        Read(R"(simulation = { warm_up = "120s", duration = "370s" }
network.model = "ideal"
systems.main.sip_time = "6ms"
users.crew.count = 300
groups.team = { members = ["crew"], split = 10, activity = 0.2 }
[[faults]]
do = "outage"
entity = "pf:main"
end = "250s"
start = ")" + std::to_string(250 - GetParam()) +
             "s\"\n");
        Simulate();
    }

    int Count(const std::string& rows)
    {
        return std::stoi(Select("count(*)", rows).at(0));
    }

    int CountSent(const std::string& entity, const std::string& name, int from)
    {
        return Count("messages WHERE event = 'tx' AND entity LIKE '" + entity + "' AND name = '" +
                     name + "' AND time_s >= " + std::to_string(from));
    }
};

TEST_P(RecoveryUnderLoad, AllAreServedWithinAMinuteAndTheSignallingIsBounded)
{
    Run();
    EXPECT_THAT(
        Select("outcome", "floor_requests WHERE time_s BETWEEN 310 AND 360 AND NOT contended"),
        AllOf(Not(IsEmpty()), Each("'granted'")));
    // Each burst is heard by the nine others of its group.
    EXPECT_THAT(Select("count(*)",
                       "receptions WHERE time_s BETWEEN 310 AND 360 AND frames_played > 0 "
                       "GROUP BY burst_id"),
                AllOf(Not(IsEmpty()), Each("9")));
    EXPECT_EQ(Count("server_load WHERE refused > 0"), 0);

    // A user is invited to a call that the outage has left, and to each of the group's new calls.
    const int calls = Count("calls WHERE requested_s >= 250 AND joined_call_id IS NULL");
    EXPECT_LE(CountSent("cf:main", "INVITE", 250), USERS + 9 * calls);
    // No client has lost its link, so none checks its registration.
    EXPECT_EQ(CountSent("crew-%", "REGISTER", 250) + CountSent("crew-%", "OPTIONS", 250), 0);
    // There is one notice for each other function, which is repeated at most ten times.
    EXPECT_LE(CountSent("pf:main", "OPTIONS", 250), 2 * 11);
    EXPECT_EQ(CountSent("%", "OPTIONS", 310), 0);
}

/// The outages end while the BYEs of idle calls are repeated, and after those have timed out.
INSTANTIATE_TEST_SUITE_P(Seconds, RecoveryUnderLoad, testing::Values(45, 70));

} // namespace
} // namespace ns3::mcptt
