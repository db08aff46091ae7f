// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-scripted-floor-test.h"

// Negotiation (TS 24.380 clause 14), call set-up, and the measurement of presses and bursts.

namespace ns3::mcptt
{
namespace
{

class ClientMediaTest : public ScriptedFloorTest
{
  protected:
    void InviteByPress()
    {
        Invite(true);
        Press();
    }

    /// The 200 (OK) arrives and accepts the implicit request.
    void AcceptImplicit(bool granted)
    {
        m_server.floor->implicitRequest = true;
        m_server.floor->granted = granted;
        m_media->Accept(m_server);
    }
};

TEST_F(ClientMediaTest, C14_2_And_5_OnlyTheFirstOfferHasMcGranted)
{
    m_options.floorPriority = 5;
    Invite(true);
    EXPECT_EQ(m_client.audio.address, m_clientHost->GetAddress());
    EXPECT_NE(m_client.audio, m_client.floor.value().endpoint);
    EXPECT_TRUE(m_client.audioSsrc && m_client.floor->floorSsrc);
    EXPECT_TRUE(m_client.floor->queueing && m_client.floor->implicitRequest);
    EXPECT_TRUE(m_client.floor->granted);
    EXPECT_EQ(m_client.floor->priority, 5);
    m_media->Accept(m_server);
    EXPECT_FALSE(m_media->Offer(true).floor->granted);
    EXPECT_FALSE(m_media->Offer(false).floor->implicitRequest);
}

TEST_F(ClientMediaTest, C14_3_AnswerHasOnlyWhatWasOffered)
{
    m_server.floor->floorSsrc.reset();
    Join();
    EXPECT_FALSE(m_client.floor->queueing || m_client.floor->priority || m_client.floor->floorSsrc);
    m_server.payloadType = 104;
    m_server.floor->queueing = true;
    m_server.floor->priority = 3;
    m_server.floor->floorSsrc = 1;
    const MediaDescription second = m_media->Answer(m_server);
    EXPECT_EQ(second.audio, m_client.audio);
    EXPECT_EQ(second.payloadType, 104);
    EXPECT_TRUE(second.floor->queueing && second.floor->floorSsrc);
    EXPECT_EQ(second.floor->priority, 3);
}

TEST_F(ClientMediaTest, C6_2_4_4_2_And_14_4_AnswerGrantsTheFloorAndGivesTheSsrc)
{
    InviteByPress();
    m_media->SetAcknowledgedSetup(true);
    m_media->SetPriority(Priority::IMMINENT_PERIL);
    m_server.floor->ssrc = 55;
    AcceptImplicit(true);
    ExpectPress(Outcome::GRANTED, false);
    EXPECT_EQ(m_presses[0].pressed, Seconds(0));
    EXPECT_EQ(m_presses[0].priority, Priority::IMMINENT_PERIL);
    EXPECT_TRUE(m_presses[0].acknowledgedSetup);
    RunMs(1000);
    EXPECT_EQ(Sent(), Types{});
    EXPECT_EQ(DecodeRtpHeader(m_voice.at(0)->bytes)->ssrc, 55U);

    Release();
    Send(Type::IDLE);
    Press();
    Send(Type::GRANTED);
    EXPECT_FALSE(m_presses.at(1).acknowledgedSetup);
}

TEST_F(ClientMediaTest, C6_2_4_2_2_ImplicitRequestIsRepeatedExplicitlyAfterT101)
{
    InviteByPress();
    AcceptImplicit(false);
    EXPECT_EQ(State(), "U: pending Request");
    EXPECT_EQ(Sent(), Types{});
    RunMs(500);
    EXPECT_EQ(Sent(), Types{Type::REQUEST});
}

TEST_F(ClientMediaTest, C6_2_4_2_2_MessagesBeforeThe200AreStored)
{
    InviteByPress();
    Send(Type::QUEUE_POSITION_INFO);
    Send(Type::GRANTED);
    EXPECT_TRUE(m_presses.empty());
    AcceptImplicit(false);
    ExpectPress(Outcome::QUEUED_GRANTED, true);
}

TEST_F(ClientMediaTest, FloorGrantedAfterTheButtonWentUpIsReleasedWithoutVoice)
{
    for (const bool inAnswer : {true, false})
    {
        m_messages.clear();
        m_presses.clear();
        InviteByPress();
        Release();
        ExpectPress(Outcome::ABANDONED, false);
        AcceptImplicit(inAnswer);
        Send(Type::GRANTED);
        RunMs(200);
        EXPECT_EQ(Sent(), Types{Type::RELEASE});
        EXPECT_EQ(m_presses.size(), 1U);
    }
    EXPECT_TRUE(m_voice.empty());
    EXPECT_TRUE(m_bursts.empty());
}

TEST_F(ClientMediaTest, SecondPressBeforeThe200TakesOverTheImplicitRequest)
{
    InviteByPress();
    Release();
    const Time second = Simulator::Now();
    Press();
    AcceptImplicit(true);
    ASSERT_EQ(m_presses.size(), 2U);
    EXPECT_EQ(m_presses[1].outcome, Outcome::GRANTED);
    EXPECT_EQ(m_presses[1].pressed, second);
}

TEST_F(ClientMediaTest, C14_3_5_JoinerAsksExplicitlyForTheSamePress)
{
    InviteByPress();
    Send(Type::TAKEN);
    m_media->Accept(m_server);
    EXPECT_EQ(Sent(), Types{Type::REQUEST});
    Send(Type::GRANTED);
    ExpectPress(Outcome::GRANTED, false);
    EXPECT_EQ(m_presses[0].pressed, Seconds(0));
}

TEST_F(ClientMediaTest, PressWhileRingingIsRequestedWithTheAnswer)
{
    Create();
    Press();
    m_client = m_media->Answer(m_server);
    EXPECT_EQ(Sent(), Types{Type::REQUEST});
}

TEST_F(ClientMediaTest, PressDuringTrailingSpeechOrPendingReleaseWaitsForTheRelease)
{
    for (const int gapMs : {1, 100})
    {
        m_messages.clear();
        JoinAndTalk();
        RunMs(200);
        m_media->Release();
        RunMs(gapMs);
        m_presses.clear();
        const Time pressed = Simulator::Now();
        Press();
        RunMs(100);
        EXPECT_EQ(Sent(), (Types{Type::REQUEST, Type::RELEASE}));
        Send(Type::IDLE);
        EXPECT_EQ(Sent(), (Types{Type::REQUEST, Type::RELEASE, Type::REQUEST}));
        EXPECT_TRUE(m_presses.empty());
        Send(Type::GRANTED);
        ExpectPress(Outcome::GRANTED, false);
        EXPECT_EQ(m_presses[0].pressed, pressed);
    }
}

TEST_F(ClientMediaTest, C14_5_UpgradeStandsForThePressWhicheverAnswerComesFirst)
{
    for (const bool grantFirst : {true, false})
    {
        m_presses.clear();
        Join();
        m_media->Offer(true);
        Press();
        Send(grantFirst ? Type::GRANTED : Type::TAKEN);
        EXPECT_EQ(m_media->IsTalking(), grantFirst);
        AcceptImplicit(false);
        Send(Type::GRANTED);
        ExpectPress(Outcome::GRANTED, false);
        EXPECT_EQ(Sent(), Types{});
    }
}

TEST_F(ClientMediaTest, C14_5_UpgradeOutlivesOnlyTheDenialOfTheRequestBeforeIt)
{
    for (const bool granted : {true, false})
    {
        m_presses.clear();
        Join();
        Press();
        m_media->Offer(true);
        AcceptImplicit(false);
        Send(Type::DENY);
        EXPECT_TRUE(m_presses.empty());
        Send(granted ? Type::GRANTED : Type::DENY);
        ASSERT_EQ(m_presses.size(), 1U);
        EXPECT_EQ(m_presses[0].outcome, granted ? Outcome::GRANTED : Outcome::DENIED);
    }
}

TEST_F(ClientMediaTest, C14_5_UpgradeWithoutAPressGivesTheFloorBack)
{
    Join();
    m_media->Offer(true);
    Send(Type::GRANTED);
    Send(Type::IDLE);
    AcceptImplicit(false);
    EXPECT_EQ(Sent(), Types{Type::RELEASE});
    EXPECT_TRUE(m_presses.empty());
}

TEST_F(ClientMediaTest, RefusedUpgradeFallsBackOnAFloorRequest)
{
    Join();
    m_media->Offer(true);
    Press();
    m_media->WithdrawOffer();
    EXPECT_EQ(Sent(), Types{Type::REQUEST});
}

TEST_F(ClientMediaTest, RenegotiationDoesNotDisturbATalker)
{
    JoinAndTalk();
    m_media->Offer(true);
    AcceptImplicit(false);
    m_media->Answer(m_server);
    EXPECT_EQ(State(), "U: has permission");
    EXPECT_TRUE(m_media->IsTalking());
    EXPECT_EQ(Sent(), Types{Type::REQUEST});
}

TEST_F(ClientMediaTest, FailedSetupGivesThePressItsCauseOnce)
{
    InviteByPress();
    m_media->Press(); // The button is already down
    m_media->DenyPress("not affiliated");
    m_media->FailPress("timed out");
    Release();
    End();
    ExpectPress(Outcome::DENIED, false);
    EXPECT_STREQ(m_presses[0].cause, "not affiliated");
}

TEST_F(ClientMediaTest, PressFailsWhenTheCallEndsUnderItOrHasEnded)
{
    JoinAndPress();
    m_media->Stop();
    ExpectPress(Outcome::FAILED, false);
    Release();
    Press();
    EXPECT_EQ(m_presses.at(1).outcome, Outcome::FAILED);
    InviteByPress();
    End();
    EXPECT_EQ(m_presses.at(2).outcome, Outcome::FAILED);
}

TEST_F(ClientMediaTest, FlushAbandonsThePressAndClosingAddsNothing)
{
    JoinAndPress();
    m_media->Flush();
    End();
    ExpectPress(Outcome::ABANDONED, false);
}

TEST_F(ClientMediaTest, PressThatIsHandedOverKeepsItsTime)
{
    InviteByPress();
    const Time since = m_media->HandOverPress().value();
    EXPECT_FALSE(m_media->IsPressed());
    EXPECT_FALSE(m_media->HandOverPress());
    Join();
    m_media->Press(since);
    Send(Type::GRANTED);
    ExpectPress(Outcome::GRANTED, false);
    EXPECT_EQ(m_presses[0].pressed, Seconds(0));
}

TEST_F(ClientMediaTest, FrameThatTrailsFloorIdleIsAFurtherPart)
{
    Join();
    Send(Type::TAKEN);
    SendVoice();
    Send(Type::IDLE);
    ASSERT_EQ(m_receptions.size(), 1U);
    EXPECT_EQ(m_receptions[0].transit, MilliSeconds(DELAY_MS));
    SendVoice();
    RunMs(4000);
    ASSERT_EQ(m_receptions.size(), 2U);
    EXPECT_EQ(m_receptions[1].framesPlayed, 1U);
}

TEST_F(ClientMediaTest, WithoutFloorControlAPressIsGrantedAtOnceAndBothSidesTalk)
{
    m_server.floor.reset();
    Join();
    EXPECT_FALSE(m_client.floor);
    EXPECT_EQ(m_clientHost->GetOpenPortCount(), 1U);
    m_media->Press();
    ExpectPress(Outcome::GRANTED, false);
    SendVoice();
    RunMs(90);
    Release();
    RunMs(4000);
    EXPECT_EQ(m_voice.size(), 5U);
    EXPECT_EQ(m_receptions.size(), 1U);
    EXPECT_TRUE(m_transitions.empty());
}

TEST_F(ClientMediaTest, WithoutFloorControlAnEarlyPressIsGrantedByTheAnswer)
{
    m_options.floorControl = false;
    InviteByPress();
    EXPECT_FALSE(m_client.floor);
    EXPECT_TRUE(m_presses.empty());
    m_media->Accept(m_server);
    ExpectPress(Outcome::GRANTED, false);
}

TEST_F(ClientMediaTest, OnlyTheNegotiatedPeerIsHeard)
{
    const auto stranger = m_serverHost->OpenMedia([](const DatagramPtr&, const Endpoint&) {});
    const auto intrude = [&] {
        stranger->Send(m_client.floor->endpoint,
                       MakeFloorDatagram(FloorMessage(Type::GRANTED), CALL));
        stranger->Send(m_client.audio, NextFrame());
        RunMs(DELAY_MS);
    };
    InviteByPress();
    intrude();
    AcceptImplicit(false);
    intrude();
    EXPECT_EQ(State(), "U: pending Request");
    EXPECT_EQ(FramesPlayed(), 0U);
}

TEST_F(ClientMediaTest, C6_2_4_1_MalformedPacketsAreCountedAndIgnored)
{
    Join();
    m_floorPort->Send(m_client.floor->endpoint, MakeDatagram("nonsense", {}));
    m_voicePort->Send(m_client.audio, MakeDatagram("nonsense", {}));
    m_voicePort->Send(m_client.audio, MakeDatagram(EncodeVoicePacket({true, 8, 1, 1, 1}, 33), {}));
    RunMs(DELAY_MS);
    EXPECT_EQ(m_entity->GetMalformedCount(), 3U);
    EXPECT_EQ(m_entity->GetHoldings().runningTimers, 0U);
}

} // namespace
} // namespace ns3::mcptt
