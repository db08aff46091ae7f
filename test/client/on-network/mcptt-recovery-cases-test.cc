// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-scenario-test.h"

// Whole scenarios in which a group or a radio once stayed dead long after an outage.

namespace ns3::mcptt
{
namespace
{

using testing::ElementsAre;

class RecoveryCase : public ScenarioFixture
{
  protected:
    static constexpr const char* FIREGROUND = R"(network.model = "lte-fast"
users.crew = { count = 4, position = ["100m", "0m"] }
users.ff.position = ["100m", "0m"]
groups.ops.members = ["crew", "ff"]
)";

    static std::string Outage(const std::string& entity, double start, double end)
    {
        return "[[faults]]\ndo = \"outage\"\nentity = \"" + entity + "\"\nstart = \"" +
               std::to_string(start) + "s\"\nend = \"" + std::to_string(end) + "s\"\n";
    }

    static std::string Press(double at,
                             const std::string& user,
                             const std::string& key = "group = \"ops\"")
    {
        return "[[actions]]\ndo = \"ptt\"\nat = \"" + std::to_string(at) + "s\"\nuser = \"" + user +
               "\"\n" + key + "\n";
    }

    void Run(int seconds, const std::string& toml)
    {
        Read("simulation.duration = \"" + std::to_string(seconds) + "s\"\n" + toml);
        Simulate();
    }
};

/// A confirmed set-up takes 4 × (10 + 1) ms.
TEST_F(RecoveryCase, AGroupLivesOnAfterAnOutageOfItsControllingFunction)
{
    Run(320,
        CREW + Outage("cf:main", 10, 80) + Press(5, "crew-1") + Press(100, "crew-1") +
            Press(300, "crew-1"));
    EXPECT_THAT(Select("outcome, CAST(round(access_ms) AS INT)", "floor_requests"),
                ElementsAre("'granted',44", "'granted',44", "'granted',44"));
}

TEST_F(RecoveryCase, AUserWhoMissedTheReleaseOfACallCanTalk)
{
    Run(220,
        FIREGROUND + Outage("ff", 20, 90) + Press(5, "crew-1") + Press(100, "ff") +
            Press(120, "ff") + Press(200, "ff"));
    EXPECT_THAT(Select("outcome", "floor_requests"),
                ElementsAre("'granted'", "'granted'", "'granted'", "'granted'"));
}

TEST_F(RecoveryCase, AUserWhoMissedTheInvitationHearsEveryBurstAfterComingBack)
{
    std::string toml = FIREGROUND + Outage("ff", 4, 45);
    for (int at = 5; at < 600; at += 20)
    {
        toml += Press(at, "crew-1");
    }
    Run(600, toml);
    EXPECT_THAT(Select("count(*)", "receptions WHERE listener = 'ff' AND frames_played > 0"),
                ElementsAre("28"));
}

TEST_F(RecoveryCase, APressStartsACallAndDoesNotJoinOneThatHasEnded)
{
    Run(550,
        R"(network.model = "ideal"
users.u2 = {}
groups.g1.members = ["u2"]
groups.g2.members = ["u2"]
groups.tmp.constituents = ["g1", "g2"]
)" + Outage("cf:main", 17.37, 97.37) +
            Outage("pf:main", 11.912, 91.912) + Press(3.672, "u2", "group = \"g2\"") +
            Press(20.115, "u2", "priority = \"imminent-peril\"") +
            Press(516, "u2", "group = \"tmp\""));
    EXPECT_THAT(Select("outcome, warning, joined_call_id IS NULL", "calls WHERE requested_s = 516"),
                ElementsAre("'established',148,1"));
}

} // namespace
} // namespace ns3::mcptt
