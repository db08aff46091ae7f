// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-call-test.h"

namespace ns3::mcptt
{
namespace
{

using namespace testing;
using EmergencyPrivateCall = CallTest;

constexpr const char* AT_CF = "in-progress emergency private call state";
constexpr CallOptions URGENT{Commencement::AUTO, true, false, Priority::EMERGENCY, true};

TEST_P(EmergencyPrivateCall, Clause_11_1_1_4_2_SetUpAndDowngrade)
{
    CallPrivately(0, "crew-1", "crew-2", URGENT);
    Press(1, "crew-2", 5, "");
    Press(2, "crew-1", 1, "");
    Downgrade(4, "crew-1", true);
    ExpectCleanEnd(*this);
    EXPECT_EQ(First(PF, "crew-2", "INVITE").Get("Resource-Priority"), "mcpttp.15");
    EXPECT_EQ(InfoIn(PF, "crew-2", "INVITE").alert, true);
    EXPECT_EQ(First(PF, "crew-2", "re-INVITE").Get("Resource-Priority"), "mcpttp.1");
    EXPECT_THAT(Query("SELECT outcome FROM floor_requests"), ElementsAre("granted", "granted"));
    EXPECT_THAT(Path("crew-1", "MEPP"), ElementsAre("MEPP 4", "MEPP 2", "MEPP 3", "MEPP 1"));
    EXPECT_THAT(Path("crew-1", "MEPC"), ElementsAre("MEPC 2", "MEPC 3", "MEPC 1"));
    EXPECT_THAT(Path("crew-1", "MPEA"), ElementsAre("MPEA 2", "MPEA 3", "MPEA 4", "MPEA 1"));
    EXPECT_THAT(Path("crew-2", "MEPP"), ElementsAre("MEPP 2", "MEPP 1"));
    EXPECT_THAT(Path(CF, AT_CF), ElementsAre("true", "false"));
}

TEST_P(EmergencyPrivateCall, Clause_11_1_1_4_3_TheCalleeUpgradesAndTheCallerCancelsForIt)
{
    CallPrivately(0, "crew-1", "crew-2");
    Upgrade(1, "crew-2", Priority::EMERGENCY, true);
    Downgrade(2, "crew-1", true);
    ExpectCleanEnd(*this);
    EXPECT_EQ(InfoIn(PF, "crew-1", "re-INVITE").emergency, true);
    EXPECT_EQ(InfoIn("crew-1", PF, "200 re-INVITE").calledPartyId, UserId("crew-1"));
    EXPECT_EQ(InfoIn(PF, "crew-2", "re-INVITE").originatedBy, UserId("crew-2"));
    EXPECT_FALSE(mcptt.GetClient("crew-2")->IsInEmergency());
    EXPECT_THAT(Path("crew-2", "MPEA"), ElementsAre("MPEA 2", "MPEA 3", "MPEA 1"));
}

TEST_P(EmergencyPrivateCall, UpgradesThatCrossAreBothGranted)
{
    CallPrivately(0, "crew-1", "crew-2");
    Upgrade(1, "crew-1");
    Upgrade(1, "crew-2");
    RunUntil(15);
    EXPECT_THAT(Path("crew-1", "MEPC"), ElementsAre("MEPC 2", "MEPC 3"));
    EXPECT_THAT(Path("crew-2", "MEPC"), ElementsAre("MEPC 2", "MEPC 3"));
}

TEST_P(EmergencyPrivateCall, Clause_6_2_8_3_5_ACallThatIsDeclinedLeavesNoEmergencyBetweenTheTwo)
{
    SetAnswering("crew-2", Answering::DECLINE);
    CallPrivately(0, "crew-1", "crew-2", URGENT);
    ExpectCleanEnd(*this);
    EXPECT_THAT(Path("crew-2", "MEPP"), ElementsAre("MEPP 2", "MEPP 1"));
    EXPECT_THAT(Path(CF, AT_CF), ElementsAre("true", "false"));
}

TEST_P(EmergencyPrivateCall, AnnexG9_TheNextCallBetweenTheTwoHasEmergencyPriority)
{
    CallPrivately(0, "crew-1", "crew-2", URGENT);
    HangUp(1, "crew-1");
    CallPrivately(2, "crew-2", "crew-1");
    RunUntil(3);
    EXPECT_EQ(InfoIn(RequestOf("crew-2")).emergency, std::nullopt);
    EXPECT_EQ(InvitationOf("crew-1").Get("Resource-Priority"), "mcpttp.15");
}

TEST_P(EmergencyPrivateCall, Clause_11_1_1_2_1_2_ABusyUserStillTakesIt)
{
    CallPrivately(0, "crew-3", "crew-2");
    CallPrivately(1, "crew-1", "crew-2", URGENT);
    RunUntil(2);
    EXPECT_THAT(Outcomes(), Each("established|200|"));
}

TEST_P(EmergencyPrivateCall, Clause_11_1_1_4_UnauthorisedCallAlertAndCancellation)
{
    Profile("crew-3").allowEmergencyPrivateCall = false;
    CallPrivately(0, "crew-3", "crew-4", URGENT);
    CallPrivately(1, "crew-4", "crew-3", URGENT);
    Do(1.001, "crew-4", [this](Client&) { Profile("crew-4").allowEmergencyPrivateCall = false; });
    CallPrivately(2, "crew-1", "crew-2", URGENT);
    Do(2.001, "crew-1", [this](Client&) { Profile("crew-1").allowAlert = false; });
    Downgrade(3, "crew-1");
    Do(3.001, "crew-1", [this](Client&) { Profile("crew-1").allowCancelPrivateEmergency = false; });
    RunUntil(4);
    EXPECT_EQ(InfoIn(ResponsesTo("crew-4", 403).at(0)).emergency, false);
    EXPECT_EQ(InfoIn(PF, "crew-1", ByKind("INFO", "re-INVITE")).alert, false);
    EXPECT_EQ(InfoIn(PF, "crew-1", "403 re-INVITE").emergency, true);
    EXPECT_THAT(Outcomes(), ElementsAre("not-allowed||", "rejected|403|", "established|200|149"));
    EXPECT_THAT(Path("crew-1", "MEPP"), ElementsAre("MEPP 4", "MEPP 2", "MEPP 3", "MEPP 2"));
}

TEST_P(EmergencyPrivateCall, Clause_11_1_1_2_1_2_ThoseNotSelectedRestoreTheirSavedState)
{
    SetAnswering("crew-4", Answering::NEVER);
    CallFirstToAnswer(0, "crew-1", {"crew-2", "crew-3", "crew-4"}, URGENT);
    RunUntil(3);
    EXPECT_THAT(Path("crew-2", "MEPP"), ElementsAre("MEPP 2"));
    EXPECT_THAT(Path("crew-3", "MEPP"), ElementsAre("MEPP 2", "MEPP 1"));
    EXPECT_THAT(Path("crew-4", "MEPP"), ElementsAre("MEPP 2", "MEPP 1"));
    EXPECT_THAT(Path(CF, AT_CF), ElementsAre("true"));
}

TEST_P(EmergencyPrivateCall, Clause_11_1_1_2_1_2_ASavedStateOfInProgressStays)
{
    SetAnswering("crew-3", Answering::NEVER);
    CallOptions forced = URGENT;
    forced.commencement = Commencement::FORCE_AUTO;
    CallPrivately(0, "crew-1", "crew-3", forced);
    HangUp(1, "crew-1");
    CallFirstToAnswer(2, "crew-1", {"crew-2", "crew-3"}, URGENT);
    RunUntil(5);
    EXPECT_THAT(Path("crew-3", "MEPP"), ElementsAre("MEPP 2"));
}

TEST_P(EmergencyPrivateCall, Clause_11_1_1_2_1_1_ABadSignatureRollsAllBack)
{
    Profile("crew-2").security = true;
    Do(0, "crew-2", [](Client& client) { client.SetSignatureFault([] { return true; }); });
    CallFirstToAnswer(1, "crew-1", {"crew-2"}, URGENT);
    ExpectCleanEnd(*this);
    EXPECT_THAT(Path("crew-1", "MEPP"), ElementsAre("MEPP 4", "MEPP 1"));
    EXPECT_THAT(Path("crew-1", "MEPC"), ElementsAre("MEPC 2", "MEPC 1"));
    EXPECT_THAT(Path("crew-1", "MPEA"), ElementsAre("MPEA 2", "MPEA 1"));
    EXPECT_THAT(Path("crew-2", "MEPP"), ElementsAre("MEPP 2", "MEPP 1"));
    EXPECT_THAT(Path(CF, AT_CF), ElementsAre("true", "false"));
}

MCPTT_FOR_BOTH_SESSIONS(EmergencyPrivateCall);

} // namespace
} // namespace ns3::mcptt
