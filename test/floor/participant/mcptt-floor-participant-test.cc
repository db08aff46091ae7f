// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-scripted-floor-test.h"

// The procedures of TS 24.380 clause 6.2.4.

namespace ns3::mcptt
{
namespace
{

constexpr uint16_t DUAL = FloorIndicator::DUAL_FLOOR;

class FloorParticipantTest : public ScriptedFloorTest
{
  protected:
    /// Sends a message that asks for a Floor Ack, and checks that it gets one.
    void ExpectAck(Type type, std::optional<QueuePurpose> purpose = {})
    {
        Sent();
        m_messages.clear();
        FloorMessage message(type);
        message.ackRequired = true;
        message.queuePurpose = purpose;
        Send(message);
        ASSERT_EQ(Sent(), Types{Type::ACK});
        EXPECT_EQ(m_messages[0].ackedType, type);
        EXPECT_EQ(m_messages[0].source, FloorSource::PARTICIPANT);
    }

    uint32_t RunningTimers() const
    {
        return m_entity->GetHoldings().runningTimers;
    }
};

TEST_F(FloorParticipantTest, C6_2_4_1_MessageWithoutAProcedureIsDiscarded)
{
    Join();
    Send(Type::GRANTED);
    Send(Type::REVOKE);
    Send(Type::REQUEST);
    EXPECT_EQ(State(), "U: has no permission");
    EXPECT_EQ(Sent(), Types{});
}

TEST_F(FloorParticipantTest, C6_2_4_3_2_And_3_TakenStartsT103AndIdleStopsIt)
{
    Join();
    ExpectAck(Type::TAKEN);
    EXPECT_EQ(RunningTimers(), 1U);
    ExpectAck(Type::IDLE);
    EXPECT_EQ(RunningTimers(), 0U);
}

TEST_F(FloorParticipantTest, C6_2_4_3_4_And_6_VoiceRestartsT103WhoseExpiryEndsTheBurst)
{
    Join();
    Send(Type::TAKEN);
    RunMs(3000);
    const size_t transitions = m_transitions.size();
    SendVoice();
    RunMs(3999);
    EXPECT_TRUE(m_receptions.empty());
    EXPECT_EQ(m_transitions.size(), transitions);
    RunMs(1);
    EXPECT_EQ(m_receptions.size(), 1U);
    EXPECT_STREQ(m_transitions.back().clause, "6.2.4.3.6");
}

TEST_F(FloorParticipantTest, C6_2_4_3_5_PlainRequestHasOnlyALocation)
{
    JoinAndPress();
    ASSERT_EQ(Sent(), Types{Type::REQUEST});
    EXPECT_EQ(m_messages[0].ssrc, SERVER_SSRC);
    EXPECT_EQ(m_messages[0].location.value().type, 0);
    EXPECT_FALSE(m_messages[0].priority);
    EXPECT_FALSE(m_messages[0].indicator);
    EXPECT_EQ(State(), "U: pending Request");
}

TEST_F(FloorParticipantTest, C6_2_4_3_5_RequestHasTheCallTypeAndAtMostTheNegotiatedPriority)
{
    m_options.floorPriority = 9;
    m_server.floor->priority = 4;
    Join();
    m_media->SetPriority(Priority::EMERGENCY);
    Press();
    EXPECT_EQ(m_messages.at(0).priority, 4);
    EXPECT_EQ(m_messages[0].indicator, 0x1000);
}

TEST_F(FloorParticipantTest, C6_2_4_3_8_And_9_UnicastMediaIsStoppedAndResumed)
{
    Join();
    m_media->SetUnicastMedia(false);
    m_media->SetUnicastMedia(true);
    ASSERT_EQ(Sent(), Types(2, Type::UNICAST_MEDIA_FLOW_CONTROL));
    EXPECT_EQ(m_messages[0].resumeMedia, false);
    EXPECT_EQ(m_messages[1].resumeMedia, true);
}

TEST_F(FloorParticipantTest, C6_2_4_4_2_GrantIsReportedOnArrivalAndItsSsrcIsUsed)
{
    JoinAndPress();
    FloorMessage granted(Type::GRANTED);
    granted.audioSsrc = 77;
    Send(granted);
    ExpectPress(Outcome::GRANTED, false);
    EXPECT_EQ(Simulator::Now() - m_presses[0].pressed, MilliSeconds(2 * DELAY_MS));
    EXPECT_EQ(State(), "U: has permission");
    EXPECT_EQ(RunningTimers(), 0U);
    RunMs(SEND_MS + DELAY_MS);
    EXPECT_EQ(DecodeRtpHeader(m_voice.at(0)->bytes)->ssrc, 77U);
}

TEST_F(FloorParticipantTest, C6_2_4_4_4_AfterDenyNothingIsSentUntilANewPress)
{
    JoinAndPress();
    Deny(DenyCause::ANOTHER_HAS_PERMISSION);
    Send(Type::IDLE);
    RunMs(5000);
    Release();
    ExpectPress(Outcome::DENIED, true);
    EXPECT_EQ(Sent(), Types{Type::REQUEST});
    Press();
    EXPECT_EQ(Sent(), Types(2, Type::REQUEST));
}

TEST_F(FloorParticipantTest, C8_2_6_2_OnlyCauses1And7AreContention)
{
    Join();
    for (const uint16_t cause : {1, 2, 3, 4, 5, 6, 7, 255})
    {
        Press();
        Deny(cause);
        Release();
        EXPECT_EQ(m_presses.back().outcome, Outcome::DENIED);
        EXPECT_EQ(m_presses.back().contended, cause == 1 || cause == 7) << cause;
        EXPECT_STRNE(m_presses.back().cause, "");
    }
    EXPECT_EQ(m_presses.size(), 8U);
}

TEST_F(FloorParticipantTest, C6_2_4_4_5_And_6_RequestIsSentC101TimesAndThenFails)
{
    JoinAndPress();
    RunMs(3 * 500 - DELAY_MS - 1);
    EXPECT_TRUE(m_presses.empty());
    RunMs(1);
    ExpectPress(Outcome::FAILED, false);
    EXPECT_EQ(Sent(), Types(3, Type::REQUEST));
    EXPECT_EQ(State(), "U: has no permission");
}

TEST_F(FloorParticipantTest, C6_2_4_4_8_LettingGoWithdrawsTheRequest)
{
    JoinAndPress();
    Release();
    ExpectPress(Outcome::ABANDONED, false);
    EXPECT_EQ(Sent(), (Types{Type::REQUEST, Type::RELEASE}));
    EXPECT_EQ(State(), "U: pending Release");
}

TEST_F(FloorParticipantTest, C6_2_4_4_11_TakenDeniesAnOrdinaryRequest)
{
    JoinAndPress();
    ExpectAck(Type::TAKEN);
    ExpectPress(Outcome::DENIED, true);
    EXPECT_EQ(State(), "U: has no permission");
}

TEST_F(FloorParticipantTest, C6_2_4_4_11_TakenLeavesPendingARequestThatTheServerKeeps)
{
    for (int reason = 0; reason < 4; ++reason)
    {
        m_options.preemptive = reason == 0;
        m_options.audioCutIn = reason == 1;
        m_server.floor->queueing = reason == 2;
        Join();
        m_media->SetPriority(reason == 3 ? Priority::EMERGENCY : Priority::NORMAL);
        Press();
        Send(Type::TAKEN);
        EXPECT_EQ(State(), "U: pending Request") << reason;
    }
}

TEST_F(FloorParticipantTest, C6_2_4_4_7_And_6_6_And_9_2_VoiceIsPlayedWhileWaiting)
{
    JoinAndPress();
    SendVoice();
    Send(Type::QUEUE_POSITION_INFO);
    SendVoice();
    m_media->Release();
    SendVoice();
    EXPECT_EQ(State(), "U: pending Release");
    EXPECT_EQ(FramesPlayed(), 3U);
}

TEST_F(FloorParticipantTest, C6_2_4_5_3_ReleaseFollowsTheLastFrame)
{
    JoinAndTalk();
    RunMs(1000);
    m_media->Release();
    RunMs(SEND_MS - 20 + DELAY_MS - 1);
    EXPECT_EQ(m_voice.size(), 49U);
    EXPECT_EQ(m_messages.size(), 1U);
    RunMs(1);
    EXPECT_EQ(m_voice.size(), 50U);
    EXPECT_EQ(m_messages.at(1).type, Type::RELEASE);
    EXPECT_FALSE(m_messages[1].indicator);
    ExpectAck(Type::IDLE);
    EXPECT_EQ(State(), "U: has no permission");
    EXPECT_EQ(RunningTimers(), 0U);
}

TEST_F(FloorParticipantTest, C6_2_4_5_4_RevokeStopsVoiceAtOnceAndTheHeldButtonAsksNoMore)
{
    JoinAndTalk();
    RunMs(SEND_MS);
    Send(Type::REVOKE);
    Send(Type::REVOKE); // 6.2.4.6.7
    EXPECT_EQ(State(), "U: pending Release");
    Send(Type::TAKEN);
    Send(Type::IDLE);
    RunMs(5000);
    Release();
    EXPECT_EQ(m_voice.size(), 1U);
    ASSERT_EQ(Sent(), (Types{Type::REQUEST, Type::RELEASE}));
    EXPECT_EQ(m_messages[1].indicator, 0x8000);
    ExpectPress(Outcome::GRANTED, false);
}

TEST_F(FloorParticipantTest, C6_2_4_5_4_ReleaseRepeatsTheGBitOfRevoke)
{
    JoinAndTalk();
    Send(Type::REVOKE, DUAL);
    ASSERT_EQ(Sent().size(), 2U);
    EXPECT_TRUE(m_messages[1].Indicates(DUAL));
}

TEST_F(FloorParticipantTest, C6_2_4_5_5_And_6_8_RepeatedGrantIsOnlyAcknowledged)
{
    JoinAndPress();
    ExpectAck(Type::GRANTED);
    ExpectAck(Type::GRANTED);
    Release();
    ExpectAck(Type::GRANTED);
    EXPECT_EQ(State(), "U: pending Release");
    ExpectPress(Outcome::GRANTED, false);
    EXPECT_EQ(m_bursts.size(), 2U);
}

TEST_F(FloorParticipantTest, C6_2_4_5_6_To_8_OverriddenTalkerHearsTheOtherUntilIdle)
{
    JoinAndTalk();
    Send(Type::TAKEN);
    SendVoice();
    Send(Type::TAKEN, DUAL);
    SendVoice();
    Send(Type::IDLE);
    SendVoice();
    Send(Type::IDLE, DUAL);
    SendVoice();
    EXPECT_TRUE(m_media->IsTalking());
    EXPECT_EQ(FramesPlayed(), 2U);
}

TEST_F(FloorParticipantTest, C6_2_4_5_3_And_7_OverridingTalkerHearsTheOtherAndReleasesWithTheGBit)
{
    JoinAndTalk(DUAL);
    SendVoice();
    Send(Type::IDLE);
    SendVoice();
    Release();
    EXPECT_TRUE(m_messages.at(1).Indicates(DUAL));
    EXPECT_EQ(FramesPlayed(), 1U);
    Send(Type::IDLE);
    Press();
    Release();
    EXPECT_FALSE(m_messages.at(3).indicator);
}

TEST_F(FloorParticipantTest, C6_2_4_6_2_And_3_ReleaseIsSentC100Times)
{
    JoinAndPress();
    m_media->Release();
    RunMs(3 * 500 - 1);
    EXPECT_EQ(State(), "U: pending Release");
    RunMs(1);
    EXPECT_EQ(State(), "U: has no permission");
    EXPECT_EQ(Sent(), (Types{Type::REQUEST, Type::RELEASE, Type::RELEASE, Type::RELEASE}));
}

TEST_F(FloorParticipantTest, C6_2_4_6_4_IdleCompletesABroadcast)
{
    int completions = 0;
    m_options.broadcast = true;
    m_options.onBroadcastCompleted = [&completions] { ++completions; };
    JoinAndTalk();
    EXPECT_EQ(m_messages.at(0).indicator, 0x4000);
    Release();
    Send(Type::IDLE, FloorIndicator::BROADCAST);
    EXPECT_EQ(State(), "Releasing");
    EXPECT_EQ(completions, 1);
}

TEST_F(FloorParticipantTest, C6_2_4_7_2_And_8_2_CallIsReleasedInTwoSteps)
{
    JoinAndTalk();
    RunMs(SEND_MS);
    m_media->Stop();
    EXPECT_EQ(State(), "Releasing");
    SendVoice();
    Send(Type::REVOKE);
    Release();
    EXPECT_EQ(Sent(), Types{Type::REQUEST});
    EXPECT_EQ(m_voice.size(), 1U);
    EXPECT_TRUE(m_bursts.back().ended);
    EXPECT_EQ(FramesPlayed(), 0U);
    End();
    EXPECT_EQ(State(), "Start-stop");
}

TEST_F(FloorParticipantTest, C6_2_4_7_4_And_6_CancelResultStopsT134)
{
    m_options.userId = "sip:alice@example.org";
    Join();
    m_media->CancelQueuedRequests({"sip:bob@example.org"});
    ASSERT_EQ(Sent(), Types{Type::QUEUED_FLOOR_REQUESTS});
    EXPECT_EQ(m_messages[0].queuePurpose, QueuePurpose::CANCEL_REQUEST);
    EXPECT_EQ(m_messages[0].userId, "sip:alice@example.org");
    EXPECT_THAT(m_messages[0].queuedUsers, testing::ElementsAre("sip:bob@example.org"));
    EXPECT_EQ(RunningTimers(), 1U);
    ExpectAck(Type::QUEUED_FLOOR_REQUESTS, QueuePurpose::CANCEL_RESULT);
    EXPECT_EQ(RunningTimers(), 0U);
}

TEST_F(FloorParticipantTest, C6_2_4_7_5_T134ExpiresWithoutARepeat)
{
    Join();
    m_media->CancelQueuedRequests({});
    RunMs(2000);
    EXPECT_STREQ(m_transitions.back().clause, "6.2.4.7.5");
    EXPECT_EQ(Sent().size(), 1U);
}

TEST_F(FloorParticipantTest, C6_2_4_7_4_AudioCutInHasNoQueueToCancel)
{
    m_options.audioCutIn = true;
    Join();
    m_media->CancelQueuedRequests({});
    EXPECT_EQ(Sent(), Types{});
}

TEST_F(FloorParticipantTest, C6_2_4_9_3_And_4_And_12_HeldButtonTakesTheGrantAtOnce)
{
    JoinAndQueue();
    ExpectAck(Type::TAKEN);
    RunMs(2000);
    EXPECT_EQ(State(), "U: queued");
    EXPECT_TRUE(m_presses.empty());
    Send(Type::GRANTED);
    ExpectPress(Outcome::QUEUED_GRANTED, true);
    EXPECT_TRUE(m_media->IsTalking());
    EXPECT_EQ(RunningTimers(), 0U);
}

TEST_F(FloorParticipantTest, C6_2_4_9_5_DenyEndsAQueuedRequest)
{
    JoinAndQueue();
    ExpectAck(Type::DENY);
    ExpectPress(Outcome::DENIED, true);
    EXPECT_EQ(State(), "U: has no permission");
}

TEST_F(FloorParticipantTest, C6_2_4_9_6_LettingGoLeavesTheQueueAndACrossingGrantIsNotUsed)
{
    JoinAndQueue();
    Release();
    Send(Type::GRANTED);
    RunMs(200);
    ExpectPress(Outcome::ABANDONED, true);
    EXPECT_EQ(Sent(), (Types{Type::REQUEST, Type::RELEASE}));
    EXPECT_TRUE(m_voice.empty());
}

TEST_F(FloorParticipantTest, C6_2_4_9_7_And_9_PositionInfoStopsT104)
{
    JoinAndQueue();
    m_media->RequestQueuePosition();
    EXPECT_EQ(Sent(), (Types{Type::REQUEST, Type::QUEUE_POSITION_REQUEST}));
    ExpectAck(Type::QUEUE_POSITION_INFO);
    EXPECT_EQ(RunningTimers(), 0U);
}

TEST_F(FloorParticipantTest, C6_2_4_9_8_IdleEndsAQueuedRequestUnlessOnlyADualFloorEnds)
{
    JoinAndQueue();
    Send(Type::IDLE, DUAL);
    EXPECT_EQ(State(), "U: queued");
    ExpectAck(Type::IDLE);
    ExpectPress(Outcome::FAILED, true);
    EXPECT_EQ(State(), "U: has no permission");
}

TEST_F(FloorParticipantTest, C6_2_4_9_10_And_11_QueueIsLeftAfterC104UnansweredRequests)
{
    JoinAndQueue();
    m_media->RequestQueuePosition();
    RunMs(3 * 500);
    const Type ask = Type::QUEUE_POSITION_REQUEST;
    EXPECT_EQ(Sent(), (Types{Type::REQUEST, ask, ask, ask, Type::RELEASE}));
    ExpectPress(Outcome::FAILED, true);
    EXPECT_EQ(State(), "U: pending Release");
}

TEST_F(FloorParticipantTest, C6_2_4_9_15_CancelNotificationDeniesTheRequest)
{
    JoinAndQueue();
    ExpectAck(Type::QUEUED_FLOOR_REQUESTS, QueuePurpose::CANCEL_NOTIFICATION);
    ExpectPress(Outcome::DENIED, true);
    EXPECT_EQ(State(), "U: has no permission");
}

/// Unlike ClientMedia, it never accepts a grant from the queue.
struct AbsentUser : FloorParticipant::Client
{
    MOCK_METHOD(void, SendFloorMessage, (FloorMessage), (override));
    MOCK_METHOD(void, OnFloorGranted, (std::optional<uint32_t>), (override));
    MOCK_METHOD(void, OnRequestQueued, (), (override));
    MOCK_METHOD(void, OnGrantOffered, (), (override));
    MOCK_METHOD(void, OnRequestDenied, (const char*, bool), (override));
    MOCK_METHOD(void, OnRequestFailed, (const char*), (override));
    MOCK_METHOD(void, OnFloorRevoked, (bool), (override));
    MOCK_METHOD(void, OnFloorReleased, (), (override));
    MOCK_METHOD(void, OnBroadcastCompleted, (), (override));
    MOCK_METHOD(void, OnEndOfMedia, (), (override));
};

TEST_F(FloorParticipantTest, C6_2_4_9_13_GrantThatIsNotAcceptedWithinT132IsReleased)
{
    testing::StrictMock<AbsentUser> user;
    EXPECT_CALL(user, OnRequestQueued());
    EXPECT_CALL(user, OnGrantOffered());
    FloorParticipant participant(m_scope, user);
    participant.RequestImplicitly();
    participant.Receive(FloorMessage(Type::QUEUE_POSITION_INFO));
    participant.AcceptGrant(); // There is none yet
    participant.Receive(FloorMessage(Type::GRANTED));
    participant.RequestQueuePosition(); // Not while T132 runs (6.2.4.9.9)
    RunMs(1999);

    EXPECT_CALL(user, SendFloorMessage(testing::Field(&FloorMessage::type, Type::RELEASE)));
    EXPECT_CALL(user, OnRequestFailed(testing::_));
    RunMs(1);
    EXPECT_EQ(State(), "U: has no permission");
}

} // namespace
} // namespace ns3::mcptt
