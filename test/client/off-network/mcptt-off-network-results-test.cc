// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-off-network-test.h"

#include "ns3/mcptt-error.h"

namespace ns3::mcptt
{
namespace
{

using namespace testing;
using OffNetworkResults = OffNetworkTest;

TEST_F(OffNetworkResults, AccessTimesAreThoseOfTheFormulas)
{
    Press(0, "crew-1", 1);
    Press(10, "crew-2", 1);
    HangUp(20, "crew-1");
    HangUp(21, "crew");
    ExpectCleanEnd(*this);
    // TFG1 for a new call, and C201 x T201 for an idle floor.
    EXPECT_THAT(Query("SELECT access_ms FROM floor_requests"), ElementsAre("150.0", "120.0"));
    EXPECT_THAT(Query("SELECT transit_ms, frames_sent - frames_played FROM receptions"),
                AllOf(SizeIs(6), Each("1.0|0")));
    EXPECT_THAT(Query("SELECT type, ended_s - 100 FROM calls"),
                ElementsAre("off-network-group|21.0"));
    EXPECT_THAT(Query("SELECT DISTINCT peer FROM messages WHERE event = 'tx'"), ElementsAre("ops"));
    EXPECT_THAT(Query("SELECT * FROM floor_overlaps"), IsEmpty());
}

TEST_F(OffNetworkResults, AMemberOutOfReachMissesTheBurstAndTheLossHasItsCause)
{
    Cut(0, 10, "crew-4");
    Press(1, "crew-1", 1.15);
    RunUntil(5);
    EXPECT_THAT(Query("SELECT samples, misses FROM kpi_summary WHERE kpi = 'mouth-to-ear'"),
                ElementsAre("3|1"));
    EXPECT_THAT(Query("SELECT DISTINCT entity, cause FROM losses WHERE cause != 'port closed'"),
                ElementsAre("crew-4|fault"));
}

TEST_F(OffNetworkResults, TwoWhoCannotHearEachOtherHoldTheFloorAtOnce)
{
    CallGroup(0, "crew-1");
    Cut(1, 10, "crew-4");
    Press(2, "crew-1", 3);
    Press(4, "crew-4", 3);
    RunUntil(9);
    // From the grant at 4.12 s to the last frame, which is encoded after the release at 5 s.
    EXPECT_THAT(Query("SELECT group_name, first_talker, second_talker, duration_ms BETWEEN 880 AND "
                      "940 FROM floor_overlaps"),
                ElementsAre("ops|crew-1|crew-4|1"));
}

TEST_F(OffNetworkResults, AnOnNetworkTeamTalksBesideIt)
{
    mcptt.AddUsers("desk", 2);
    mcptt.AddGroup("office", {"desk"});
    Press(0, "crew-1", 1);
    Press(0, "desk-1", 1, "office");
    RunUntil(2);
    EXPECT_THAT(Query("SELECT talker, transit_ms, count(*) FROM receptions GROUP BY 1, 2"),
                ElementsAre("crew-1|1.0|3", "desk-1|22.0|1"));
}

TEST_F(OffNetworkResults, AGroupCannotMixTheModes)
{
    mcptt.AddUser("desk");
    mcptt.AddGroup("mixed", {"desk", "crew-1"});
    EXPECT_THAT([&] { mcptt.Install(); },
                ThrowsMessage<InputError>(HasSubstr("could never hear each other")));
}

TEST_F(OffNetworkResults, WhatNeedsAServerIsRefused)
{
    RunUntil(0);
    EXPECT_THAT([&] { mcptt.GetClient("crew-1")->CallFirstToAnswer({"crew-2"}); },
                ThrowsMessage<InputError>(HasSubstr("is off-network")));
}

} // namespace
} // namespace ns3::mcptt
