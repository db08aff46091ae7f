// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-testbed.h"

namespace ns3::mcptt
{
namespace
{

using namespace ::testing;

TEST(AliasDeployment, UserOfAnotherSystemTakesOverAndDeactivates)
{
    Testbed bed(2);
    bed.mcptt.AddSystem("north");
    bed.mcptt.GetProfile("crew-2").home = "north";
    bed.mcptt.GrantAlias("crew", "duty").maxActivations = 1;
    const auto holders = [&bed] {
        Testbed::Rows users;
        for (const char* user : {"crew-1", "crew-2"})
        {
            EXPECT_TRUE(bed.mcptt.GetClient(user)->IsReady()) << user;
            if (bed.mcptt.GetClient(user)->IsAliasActive("duty"))
            {
                users.emplace_back(user);
            }
        }
        return users;
    };
    bed.Do(1, "crew-1", [](Client& client) { client.ActivateAlias("duty"); });
    bed.Do(3, "crew-2", [](Client& client) { client.ActivateAlias("duty"); });
    bed.Do(5, "crew-2", [](Client& client) { client.DeactivateAlias("duty"); });

    bed.RunUntil(0.5);
    EXPECT_THAT(holders(), SizeIs(1));
    bed.RunUntil(2);
    EXPECT_THAT(holders(), ElementsAre("crew-1"));
    bed.RunUntil(4);
    EXPECT_THAT(holders(), ElementsAre("crew-2"));
    bed.RunUntil(6);
    EXPECT_THAT(holders(), IsEmpty());
    EXPECT_THAT(bed.Query("SELECT to_state FROM transitions WHERE machine = 'functional alias' AND "
                          "entity = 'pf:north' AND time_s > 103 AND from_state <> to_state"),
                ElementsAre("activating",
                            "take-over-possible",
                            "activating",
                            "activated",
                            "deactivating",
                            "deactivated"));
}

} // namespace
} // namespace ns3::mcptt
