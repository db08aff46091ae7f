// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-testbed.h"

#include "ns3/mcptt-attachment.h"
#include "ns3/mcptt-directory.h"
#include "ns3/mcptt-ideal-sidelink.h"

namespace ns3::mcptt
{
namespace
{

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

/// The chief has both attachments. The group "street" has the chief and the on-network crew-1, and
/// the group "cave" has the chief and the off-network scout.
class BothServices : public testing::Test, protected Testbed
{
  protected:
    BothServices()
        : Testbed(1)
    {
        mcptt.SetSidelink(CreateObject<IdealSidelink>());
        chief = mcptt.AddUser("chief");
        scout = mcptt.AddUser("scout");
        mcptt.GetProfile("scout").offNetwork = true;
        mcptt.AttachToSidelink("chief");
        mcptt.AddGroup("street", {"chief", "crew-1"});
        mcptt.AddGroup("cave", {"chief", "scout"});
    }

    void SetMode(double at, Mode mode)
    {
        Do(at, "chief", [mode](Client& client) { client.SetMode(mode); });
    }

    /// Adds up the frames that this user plays.
    void CountFrames(const std::string& user)
    {
        mcptt.GetClient(user)->TraceConnectWithoutContext(
            "Reception",
            Callback<void, const ReceptionRecord&>([this, user](const ReceptionRecord& record) {
                frames[user] += record.framesPlayed;
            }));
    }

    Ptr<Client> chief;
    Ptr<Client> scout;
    std::map<std::string, uint32_t> frames;
};

TEST_F(BothServices, TheModeChoosesWhereANewCallGoes)
{
    Press(1, "chief", 1, "street");
    SetMode(3, Mode::OFF_NETWORK);
    Press(4, "chief", 1, "cave");
    SetMode(6, Mode::ON_NETWORK);
    Do(7, "chief", [](Client& client) { client.CallPrivately("crew-1"); });
    RunUntil(5.5);
    EXPECT_EQ(chief->GetMode(), Mode::OFF_NETWORK);
    EXPECT_TRUE(chief->IsInCall("street") && chief->IsInCall("cave"));
    RunUntil(8);
    EXPECT_THAT(Query("SELECT type, target, outcome FROM calls ORDER BY call_id"),
                ElementsAre("prearranged|street|established",
                            "off-network-group|cave|established",
                            "private|crew-1|established"));
}

TEST_F(BothServices, TheLoudspeakerPlaysTheCallsOfBothAtOnce)
{
    CountFrames("chief");
    CallGroup(1, "crew-1", "street");
    CallGroup(1, "scout", "cave");
    Press(3, "crew-1", 2, "street");
    Press(3, "scout", 4, "cave");
    RunUntil(20);
    // Six seconds of 20 ms frames, less the time that the two take to get the floor.
    EXPECT_THAT(frames["chief"], testing::AllOf(testing::Ge(285U), testing::Le(302U)));
}

TEST_F(BothServices, APressOnOneServiceTakesTheButtonFromTheOther)
{
    CountFrames("crew-1");
    CountFrames("scout");
    CallGroup(1, "scout", "cave");
    Do(2, "chief", [](Client& client) { client.PressPtt("street"); });
    SetMode(3, Mode::OFF_NETWORK); // The burst on the network goes on.
    Do(4, "chief", [](Client& client) { client.PressPtt("cave"); });
    Do(8, "chief", &Client::ReleasePtt);
    RunUntil(20);
    EXPECT_FALSE(chief->IsPttPressed());
    EXPECT_THAT(frames["crew-1"], testing::AllOf(testing::Ge(90U), testing::Le(101U)));
    EXPECT_THAT(frames["scout"], testing::AllOf(testing::Ge(190U), testing::Le(201U)));
}

TEST_F(BothServices, WhatNamesNoGroupGoesToTheCurrentCallInAnyMode)
{
    CountFrames("scout");
    CallGroup(1, "chief", "street");
    CallGroup(2, "scout", "cave");
    Press(3, "chief", 1, "");
    HangUp(5, "chief");
    RunUntil(10);
    EXPECT_EQ(chief->GetMode(), Mode::ON_NETWORK);
    EXPECT_THAT(frames["scout"], testing::AllOf(testing::Ge(40U), testing::Le(51U)));
    EXPECT_FALSE(chief->IsInCall("cave"));
    EXPECT_TRUE(chief->IsInCall("street"));
}

TEST_F(BothServices, AnEmergencyOnTheNetworkRaisesANewCallOffIt)
{
    Do(1, "chief", [](Client& client) { client.CallGroup("street", {Priority::EMERGENCY}); });
    SetMode(2, Mode::OFF_NETWORK);
    CallGroup(3, "chief", "cave");
    Do(5, "chief", [](Client& client) { client.EndEmergency(); });
    RunUntil(4);
    EXPECT_TRUE(chief->IsInEmergency());
    EXPECT_EQ(scout->GetGroupPriority("cave"), Priority::EMERGENCY);
    RunUntil(6);
    EXPECT_FALSE(chief->IsInEmergency());
    EXPECT_EQ(scout->GetGroupPriority("cave"), Priority::NORMAL);
    EXPECT_EQ(mcptt.GetClient("crew-1")->GetGroupPriority("street"), Priority::NORMAL);
}

TEST_F(BothServices, AnAlertOffTheNetworkRaisesANewCallOnIt)
{
    SetMode(1, Mode::OFF_NETWORK);
    Do(2, "chief", [](Client& client) { client.SendAlert("cave"); });
    SetMode(3, Mode::ON_NETWORK);
    CallGroup(4, "chief", "street");
    Do(6, "chief", [](Client& client) { client.EndEmergency(true); });
    RunUntil(5);
    EXPECT_EQ(mcptt.GetClient("crew-1")->GetGroupPriority("street"), Priority::EMERGENCY);
    RunUntil(7);
    EXPECT_FALSE(chief->IsInEmergency());
    EXPECT_EQ(mcptt.GetClient("crew-1")->GetGroupPriority("street"), Priority::NORMAL);
}

TEST_F(BothServices, SwitchingOffEndsTheCallsOfBoth)
{
    chief->SetStopTime(Seconds(EPOCH + 4));
    CallGroup(1, "crew-1", "street");
    CallGroup(1, "scout", "cave");
    Do(3, "chief", [](Client& client) { client.PressPtt(); });
    RunUntil(3.5);
    EXPECT_TRUE(chief->IsInCall("street") && chief->IsInCall("cave") && chief->IsPttPressed());
    RunUntil(60);
    EXPECT_FALSE(chief->IsInCall() || chief->IsPttPressed());
    EXPECT_EQ(chief->GetHoldings().runningTimers, 0U);
    EXPECT_EQ(chief->GetHoldings().dialogs, 0U);
}

TEST_F(BothServices, AClientNeedsAnAttachment)
{
    const auto directory = Create<Directory>();
    directory->AddUser("chief");
    const auto fresh = CreateObject<Client>();
    fresh->SetName("chief");
    EXPECT_THAT([&] { fresh->Configure(directory, {}); },
                ThrowsMessage<InputError>(
                    HasSubstr("an access attachment, a sidelink attachment or one of each")));
    EXPECT_THAT([&] { fresh->SetMode(Mode::ON_NETWORK); },
                ThrowsMessage<InputError>(HasSubstr("has not been installed")));
}

TEST_F(BothServices, AModeNeedsItsAttachment)
{
    RunUntil(1);
    EXPECT_THAT([this] { scout->SetMode(Mode::ON_NETWORK); },
                ThrowsMessage<InputError>(HasSubstr("without an access attachment")));
    EXPECT_THAT([this] { mcptt.GetClient("crew-1")->SetMode(Mode::OFF_NETWORK); },
                ThrowsMessage<InputError>(HasSubstr("without a sidelink attachment")));
    EXPECT_EQ(scout->GetMode(), Mode::OFF_NETWORK);
}

} // namespace
} // namespace ns3::mcptt
