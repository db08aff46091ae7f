// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-recovery-fixture.h"

#include "ns3/mcptt-controlling-function.h"
#include "ns3/mcptt-directory.h"
#include "ns3/mcptt-late-entry.h"

// Whom a function brings into an ongoing call, and whom it does not.

namespace ns3::mcptt
{
namespace
{

using testing::ElementsAre;
using testing::IsEmpty;
using testing::SizeIs;

class LateEntryTest : public RecoveryFixture
{
  protected:
    explicit LateEntryTest(uint32_t members = 4)
        : RecoveryFixture(members)
    {
        SetTimer("T4", 3600);
    }

    /// Makes "ops" and a group of the user "guest" the constituents of "joint".
    void Regroup()
    {
        mcptt.AddUser("guest");
        mcptt.AddGroup("guests", {"guest"});
        mcptt.AddTemporaryGroup("joint", {"ops", "guests"});
    }
};

MCPTT_FOR_BOTH_SESSIONS(LateEntryTest);

TEST_P(LateEntryTest, Ts24379_10_1_1_4_6_AMemberWhoComesBackIsInvited)
{
    Cut(0, 300, "crew-2");
    Press(1, "crew-1", 2);
    RunUntil(299);
    EXPECT_FALSE(IsInCall("crew-2"));
    RunUntil(300.2);
    EXPECT_TRUE(IsInCall("crew-2"));
}

TEST_F(LateEntryTest, Ts24379_10_1_1_5_3_2_TheOnlyMemberOfAConstituentIsInvitedToo)
{
    Regroup();
    Cut(0, 300, "guest");
    Press(1, "crew-1", 2, "joint");
    RunUntil(300.2);
    EXPECT_TRUE(IsInCall("guest", "joint"));
}

TEST_F(LateEntryTest, AConstituentThatHadNobodyEntersWhenAMemberAffiliates)
{
    Regroup();
    Do(0, "guest", [](Client& client) { client.Deaffiliate("guests"); });
    Press(1, "crew-1", 2, "joint");
    Do(20, "guest", [](Client& client) { client.Affiliate("guests"); });
    RunUntil(20.2);
    EXPECT_TRUE(IsInCall("guest", "joint"));
}

/// The first INVITE times out after 32 s, and the next follows within LateEntry = 1 s.
TEST_F(LateEntryTest, AMemberWhoseInvitationWasMerelyLostIsInvitedAgain)
{
    mcptt.AddDrop({"INVITE", PF, "crew-2", 7});
    Press(1, "crew-1", 2);
    RunUntil(33);
    EXPECT_FALSE(IsInCall("crew-2"));
    RunUntil(34.1);
    EXPECT_TRUE(IsInCall("crew-2"));
}

TEST_F(LateEntryTest, WithoutLateEntryTheMemberStaysOut)
{
    SetTimer("LateEntry", 0);
    Cut(0, 300, "crew-2");
    Press(1, "crew-1", 2);
    RunUntil(400);
    EXPECT_FALSE(IsInCall("crew-2"));
    EXPECT_EQ(CountInvitations("crew-2"), 1U);
}

TEST_P(LateEntryTest, NobodyWhoHungUpDeclinedOrLetItRingIsInvitedAgain)
{
    mcptt.AddUser("loyal");
    Directory::AddMember(Ops(), mcptt.GetProfile("loyal"));
    SetAnswering("crew-3", Answering::DECLINE);
    SetAnswering("crew-4", Answering::MANUAL, 1000);
    Press(1, "crew-1", 2);
    HangUp(5, "crew-2");
    for (const char* entity : {"crew", PF, CF})
    {
        Cut(100, 150, entity);
    }
    RunUntil(300);
    EXPECT_THAT(UsersInCall(), ElementsAre("crew-1", "loyal"));
    for (const char* user : {"crew-2", "crew-3", "crew-4"})
    {
        EXPECT_EQ(CountInvitations(user), 1U) << user;
    }
}

/// The server takes the member for lost when the session is not refreshed.
TEST_P(LateEntryTest, AMemberWhoHungUpDuringAnOutageStaysOut)
{
    Press(1, "crew-1", 2);
    Cut(5, 2500, "crew-2");
    HangUp(10, "crew-2");
    RunUntil(2600);
    EXPECT_THAT(UsersInCall(), ElementsAre("crew-1", "crew-3", "crew-4"));
}

TEST_F(LateEntryTest, AConstituentThatIsInvitedAgainLeavesOutWhoHungUp)
{
    Regroup();
    Cut(0, 300, "crew-1");
    Press(1, "guest", 2, "joint");
    for (const char* user : {"crew-2", "crew-3", "crew-4"})
    {
        HangUp(5, user);
    }
    RunUntil(301);
    EXPECT_THAT(UsersInCall(), ElementsAre("crew-1", "guest"));
    EXPECT_EQ(CountInvitations("crew-2", "ncf:main"), 1U);
}

/// Notes when it is asked to invite.
struct WaitingCall : LateEntry::Call
{
    bool TakesLateEntry() const override
    {
        return true;
    }

    bool InviteLate(const std::string& /* name */) override
    {
        invited.push_back(Simulator::Now());
        return true;
    }

    std::vector<Time> invited;
};

TEST_F(LateEntryTest, Rfc3261_20_33_NewsOfAMemberDoesNotCutRetryAfterShort)
{
    RunUntil(0);
    const Time refused = Simulator::Now();
    const Scope scope(*mcptt.GetControllingFunction());
    WaitingCall call;
    LateEntry lateEntry(scope, call);
    lateEntry.NoteAbsence("crew-2", Absence::Of(SipMessage::Response(500).Add("Retry-After", "7")));
    lateEntry.Hurry("crew-2");
    RunUntil(10);
    EXPECT_THAT(call.invited, ElementsAre(refused + Seconds(7)));
}

TEST_P(LateEntryTest, AMemberWhoWasBusyEntersWhenItsOtherCallEnds)
{
    mcptt.AddGroup("side", {"crew-2", "crew-3"});
    Profile("crew-2").maxSimultaneousGroupCalls = 1;
    Press(1, "crew-3", 2, "side");
    Press(5, "crew-1", 2);
    HangUp(100, "crew-2");
    RunUntil(99);
    EXPECT_EQ(CountInvitations("crew-2"), 2U); // One to each call
    EXPECT_FALSE(IsInCall("crew-2"));
    RunUntil(100.2);
    EXPECT_TRUE(IsInCall("crew-2"));
}

TEST_P(LateEntryTest, AChatMemberWhoFoundTheCallFullEntersWhenThereIsRoom)
{
    Ops().chat = true;
    Ops().maxParticipants = 3;
    for (int i = 1; i <= 4; ++i)
    {
        CallGroup(i, "crew-" + std::to_string(i));
    }
    HangUp(50, "crew-1");
    RunUntil(ByKind(50.2, 52.2)); // A re-INVITE rings for 2 s.
    EXPECT_THAT(UsersInCall(), ElementsAre("crew-2", "crew-3", "crew-4"));
}

TEST_F(LateEntryTest, AFullConstituentInvitesTheNextMemberWhenThereIsRoom)
{
    Regroup();
    Ops().maxParticipants = 3;
    Press(1, "guest", 2, "joint");
    HangUp(50, "crew-1");
    RunUntil(50.2);
    EXPECT_THAT(UsersInCall(), ElementsAre("crew-2", "crew-3", "crew-4", "guest"));
}

TEST_F(LateEntryTest, AnotherInvitationDoesNotKeepACallAlive)
{
    Cut(0, 300, "crew-2");
    Press(1, "crew-1", 2);
    HangUp(40, "crew-3");
    HangUp(40, "crew-4");
    RunUntil(40.1);
    EXPECT_EQ(CountInvitations("crew-2"), 2U);
    EXPECT_THAT(UsersInCall(), IsEmpty());
    ExpectCleanEnd(*this);
}

/// An invitation takes 32 s to time out. The waits are at least 0.5, 1, 2, 4, 8 and then 15 s, and
/// at most twice that.
TEST_F(LateEntryTest, InvitationsToAnUnreachableMemberBackOff)
{
    Cut(0, 5000, "crew-2");
    Press(1, "crew-1", 2);
    RunUntil(1 + 3000);
    EXPECT_LE(CountInvitations("crew-2"), 6 + (3000 - 5 * 32 - 15.5) / (32 + 15));
    EXPECT_GE(CountInvitations("crew-2"), 5 + (3000 - 5 * 32 - 31.0) / (32 + 30));
}

class LargeLateEntryTest : public LateEntryTest
{
  protected:
    LargeLateEntryTest()
        : LateEntryTest(100)
    {
        mcptt.AddUsers("base", 2);
        Directory::AddMember(Ops(), mcptt.GetProfile("base-1"));
        Directory::AddMember(Ops(), mcptt.GetProfile("base-2"));
    }
};

/// All invitations time out at 33 s, and all members are back at 33.2 s. One enters in each 100 ms.
TEST_F(LargeLateEntryTest, InvitationsAreSpacedOut)
{
    SetTimer("LateEntrySpacing", 0.1);
    Cut(0, 33.2, "crew");
    Press(1, "base-1", 2);
    RunUntil(38.27);
    EXPECT_THAT(UsersInCall(), SizeIs(2 + 51));
    RunUntil(43.2);
    EXPECT_THAT(UsersInCall(), SizeIs(2 + 100));
}

} // namespace
} // namespace ns3::mcptt
