// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-temporary-group-fixture.h"

namespace ns3::mcptt
{
namespace
{

using testing::ElementsAre;
using testing::IsEmpty;
using testing::SizeIs;

using TemporaryGroupEmergency = TemporaryGroup;

MCPTT_FOR_BOTH_SESSIONS(TemporaryGroupEmergency);

TEST_F(TemporaryGroupEmergency, EmergencyInAConstituentIsTheTemporaryGroups)
{
    CallGroup(1, "crew-1", Priority::EMERGENCY, true);
    RunUntil(3);
    EXPECT_EQ(Agreed(*this), Priority::EMERGENCY);
    EXPECT_TRUE(mcptt.GetClient("crew-1")->HasRaised("ops"));
    EXPECT_EQ(mcptt.GetClient("police-1")->GetGroupPriority("patrol"), Priority::EMERGENCY);
    Do(4, "crew-1", [](Client& client) { client.Downgrade(true, "ops"); });
    RunUntil(5);
    EXPECT_EQ(Agreed(*this), Priority::NORMAL);
}

TEST_P(TemporaryGroupEmergency, EmergencyPreemptsAndReachesBothAgenciesUntilItIsCancelled)
{
    Talk(1, "crew-1", 5);
    PressWith(*this, 2, "police-1", 2, {Priority::EMERGENCY, true});
    Talk(3, "police-2", 0.5);
    RunUntil(7);
    EXPECT_EQ(Agreed(*this), Priority::EMERGENCY);
    Downgrade(8, "police-1", true);
    RunUntil(9);
    EXPECT_EQ(Agreed(*this), Priority::NORMAL);
    EXPECT_THAT(Presses(), ElementsAre("crew-1|granted", "police-1|granted", "police-2|denied"));
    EXPECT_THAT(Heard("police-1"), ElementsAre("crew-1", "crew-2", "police-2"));
}

TEST_P(TemporaryGroupEmergency,
       Ts24379_10_1_1_4_7_AnAnonymousTalkerInEmergencyPreventsTheCancellationOfOthers)
{
    Profile("police-1").privacy = true;
    Talk(1, "police-1", 6);
    Upgrade(2, "police-1"); // In mid-burst
    Downgrade(3, "crew-1");
    Downgrade(4, "police-2");
    RunUntil(5);
    EXPECT_EQ(Agreed(*this), Priority::EMERGENCY);
    EXPECT_THAT(Sent(CF, NCF, "403 re-INVITE"), SizeIs(1));
    Downgrade(6, "police-1");
    RunUntil(6.5);
    EXPECT_EQ(Agreed(*this), Priority::NORMAL);
}

TEST_F(TemporaryGroupEmergency, ATalkerWhoUpgradesInMidBurstIsNotPreemptedByFloorPriority)
{
    Profile("crew-1").floorPriority = 2;
    Talk(1, "police-1", 4);
    Upgrade(2, "police-1");
    Talk(3, "crew-1", 1);
    RunUntil(6);
    EXPECT_THAT(Presses(), ElementsAre("police-1|granted", "crew-1|denied"));
}

TEST_P(TemporaryGroupEmergency, EmergencyOutlastsItsCallAndEndsAtTng2)
{
    SetTimer("TNG2", 100);
    PressWith(*this, 1, "police-1", 1, {Priority::EMERGENCY});
    RunUntil(80);
    EXPECT_THAT(UsersInCall(), IsEmpty());
    EXPECT_EQ(Agreed(*this), Priority::EMERGENCY);
    RunUntil(105);
    EXPECT_EQ(Agreed(*this), Priority::NORMAL);
}

TEST_P(TemporaryGroupEmergency, JoinerRaisesImminentPerilForAll)
{
    Talk(1, "crew-1", 4);
    HangUp(2, "police-1");
    PressWith(*this, 3, "police-1", 1, {Priority::IMMINENT_PERIL});
    RunUntil(6);
    EXPECT_EQ(Agreed(*this), Priority::IMMINENT_PERIL);
    EXPECT_THAT(Presses(), ElementsAre("crew-1|granted", "police-1|granted"));
}

TEST_F(TemporaryGroupEmergency, AlertReachesEachOtherMemberOnce)
{
    Do(1, "police-1", [](Client& client) { client.SendAlert("joint"); });
    RunUntil(3);
    EXPECT_THAT(Sent(PF, "crew-1", "MESSAGE"), SizeIs(1));
    EXPECT_THAT(Sent("pf:north", "police-2", "MESSAGE"), SizeIs(1));
    EXPECT_EQ(InfoIn(PF, "crew-2", "MESSAGE").alert, true);
    EXPECT_EQ(InfoIn("pf:north", "police-1", "MESSAGE").alertReceived, true);
}

} // namespace
} // namespace ns3::mcptt
