// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-media-test.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-playout-policy.h"
#include "ns3/mcptt-playout.h"
#include "ns3/mcptt-voice-source.h"

#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <gmock/gmock.h>

namespace ns3::mcptt
{
namespace
{

class VoiceSourceTest : public MediaTest
{
  protected:
    RtpHeader HeaderOf(size_t index) const
    {
        return DecodeRtpHeader(m_packets.at(index)->bytes).value();
    }

    void Speak(int64_t milliseconds)
    {
        m_source.Start(0x1234, 97);
        RunMs(milliseconds);
        m_source.Finish();
    }

    std::vector<DatagramPtr> m_packets;
    std::vector<Time> m_finishes;
    VoiceSource m_source{m_scope,
                         *m_settings,
                         [this](const DatagramPtr& packet) { m_packets.push_back(packet); },
                         [this] { m_finishes.push_back(Simulator::Now()); }};
};

TEST_F(VoiceSourceTest, Rfc4867_4_1_FramesAre20MsAnd320TicksApartAndTheFirstIsMarked)
{
    Speak(100);
    RunMs(1000);
    ASSERT_EQ(m_packets.size(), 5U);
    for (uint32_t n = 0; n < 5; ++n)
    {
        EXPECT_EQ(HeaderOf(n).marker, n == 0);
        EXPECT_EQ(HeaderOf(n).ssrc, 0x1234U);
        EXPECT_EQ(static_cast<uint16_t>(HeaderOf(n).sequence - HeaderOf(0).sequence), n);
        EXPECT_EQ(HeaderOf(n).timestamp - HeaderOf(0).timestamp, 320 * n);
        EXPECT_EQ(m_packets[n]->labels.sent, MilliSeconds(SEND_MS + 20 * n));
        EXPECT_EQ(m_packets[n]->labels.protocol, Protocol::RTP);
        EXPECT_EQ(m_packets[n]->labels.call, CALL);
        EXPECT_EQ(m_packets[n]->labels.burst, m_bursts.at(0).burst);
        EXPECT_EQ(m_packets[n]->bytes.size(), 12U + 33);
    }
}

TEST_F(VoiceSourceTest, Ts22179_R_6_15_3_2_017_TrailingSpeechIsSentBeforeTheBurstEnds)
{
    Speak(101);
    EXPECT_TRUE(m_source.IsSending());
    RunMs(1000);
    EXPECT_EQ(m_packets.size(), 6U);
    EXPECT_EQ(m_finishes, std::vector{MilliSeconds(SEND_MS + 5 * 20)});
    ASSERT_EQ(m_bursts.size(), 2U);
    EXPECT_FALSE(m_bursts[0].ended);
    EXPECT_TRUE(m_bursts[1].ended);
    EXPECT_EQ(m_bursts[1].framesSent, 6U);
    EXPECT_EQ(m_bursts[1].started, Seconds(0));
}

TEST_F(VoiceSourceTest, Rfc3550_5_1_TimestampRunsThroughSilenceAndSequenceDoesNot)
{
    Speak(20);
    RunMs(983);
    Speak(20);
    RunMs(1000);
    EXPECT_TRUE(HeaderOf(1).marker);
    EXPECT_EQ(HeaderOf(1).timestamp - HeaderOf(0).timestamp, 1003U * 16);
    EXPECT_EQ(static_cast<uint16_t>(HeaderOf(1).sequence - HeaderOf(0).sequence), 1);
    EXPECT_NE(m_packets[1]->labels.burst, m_packets[0]->labels.burst);
}

TEST_F(VoiceSourceTest, NoSpeechMakesNoBurst)
{
    m_source.Start(1, 97);
    m_source.Finish();
    RunMs(1000);
    EXPECT_EQ(m_finishes, std::vector{Seconds(0)});
    EXPECT_TRUE(m_packets.empty());
    EXPECT_TRUE(m_bursts.empty());
}

TEST_F(VoiceSourceTest, AbortDiscardsWhatIsNotYetSent)
{
    Speak(SEND_MS + 30);
    m_source.Abort();
    RunMs(1000);
    EXPECT_EQ(m_packets.size(), 2U);
    EXPECT_EQ(m_bursts.at(1).framesSent, 2U);
    EXPECT_TRUE(m_finishes.empty());
}

TEST_F(VoiceSourceTest, StartBeforeTheLastPacketContinuesTheBurst)
{
    Speak(100);
    RunMs(10);
    Speak(90);
    RunMs(1000);
    ASSERT_EQ(m_bursts.size(), 2U);
    EXPECT_EQ(m_bursts[1].framesSent, 10U);
}

TEST_F(VoiceSourceTest, SettingsGiveSizeAndDelay)
{
    m_settings->SetAttribute("FrameBytes", UintegerValue(60));
    m_settings->SetAttribute("CaptureDelay", TimeValue(MilliSeconds(1)));
    m_settings->SetAttribute("EncodeDelay", TimeValue(MilliSeconds(2)));
    EXPECT_FALSE(m_settings->SetAttributeFailSafe("FrameBytes", UintegerValue(17)));
    m_source.Start(1, 97, 16);
    RunMs(23);
    ASSERT_EQ(m_packets.size(), 1U);
    EXPECT_EQ(m_packets[0]->labels.sent, MilliSeconds(23));
    EXPECT_EQ(m_packets[0]->bytes.size(), 12U + 60 + 16);
}

TEST_F(VoiceSourceTest, BothCountersWrapInOneBurstAndEveryFrameIsPlayed)
{
    // The first burst shows where the clock stands, so the second can start 1 s before it wraps.
    Speak(20);
    RunMs(980);
    RunMs((0U - HeaderOf(0).timestamp - 2 * 16000) / 16);
    const uint32_t frames = 70000;
    Playout playout(m_scope, *m_settings);
    m_packets.clear();
    m_source.Start(1, 97);
    RunMs(SEND_MS);
    for (size_t n = 0; n < frames; ++n)
    {
        playout.Receive(HeaderOf(n), m_packets[n]->labels);
        RunMs(20);
    }
    playout.Flush();
    EXPECT_LT(HeaderOf(100).timestamp, HeaderOf(0).timestamp);
    ASSERT_EQ(m_receptions.size(), 1U);
    EXPECT_EQ(m_receptions[0].framesPlayed, frames);
    EXPECT_EQ(m_receptions[0].mouthToEar, MilliSeconds(SEND_MS + JITTER_MS + RENDER_MS));
}

class PlayoutTest : public MediaTest
{
  protected:
    /// A talk burst whose first frame is sent at `startMs`.
    struct Burst
    {
        uint32_t id;
        int64_t startMs;
        uint16_t firstSequence = 100;
        uint32_t ssrc = 1;
        uint32_t clockOffset = 0;
    };

    /// Lets a frame arrive `transitMs` after it was sent.
    void Carry(const Burst& burst, uint32_t frame, int64_t transitMs)
    {
        const int64_t sentMs = burst.startMs + 20 * frame;
        const RtpHeader header{frame == 0,
                               97,
                               static_cast<uint16_t>(burst.firstSequence + frame),
                               static_cast<uint32_t>(burst.clockOffset + 16 * sentMs),
                               burst.ssrc};
        const Labels labels{Protocol::RTP,
                            "RTP",
                            CALL,
                            BurstId{burst.id},
                            MilliSeconds(sentMs),
                            MilliSeconds(sentMs - SEND_MS)};
        Simulator::Schedule(MilliSeconds(sentMs + transitMs) - Simulator::Now(),
                            [this, header, labels] { m_playout->Receive(header, labels); });
    }

    /// One transit for each frame from the first; a negative one loses the frame.
    void Carry(const Burst& burst, const std::vector<int64_t>& transitsMs)
    {
        for (uint32_t frame = 0; frame < transitsMs.size(); ++frame)
        {
            if (transitsMs[frame] >= 0)
            {
                Carry(burst, frame, transitsMs[frame]);
            }
        }
    }

    void Finish()
    {
        Simulator::Run();
        m_playout->Flush();
        m_playout.reset();
    }

    /// Frames played and frames late, over all parts of a burst.
    std::pair<int, int> Count(uint32_t burst) const
    {
        std::pair count{0, 0};
        for (const ReceptionRecord& part : m_receptions)
        {
            if (part.burst == BurstId{burst})
            {
                count.first += part.framesPlayed;
                count.second += part.framesLate;
            }
        }
        return count;
    }

    std::optional<Playout> m_playout{std::in_place, m_scope, *m_settings};
};

TEST_F(PlayoutTest, Ts22179_6_15_3_1_MouthToEarIsTheSumOfAllDelays)
{
    Carry({1, 1000}, {22, 22, 22});
    Finish();
    ASSERT_EQ(m_receptions.size(), 1U);
    const ReceptionRecord& record = m_receptions[0];
    EXPECT_EQ(record.call, CALL);
    EXPECT_EQ(record.framesPlayed, 3U);
    EXPECT_EQ(record.transit, MilliSeconds(22));
    EXPECT_EQ(record.mouthToEar, MilliSeconds(SEND_MS + 22 + JITTER_MS + RENDER_MS));
    EXPECT_EQ(record.firstHeard, MilliSeconds(1000 + 22 + JITTER_MS + RENDER_MS));
}

TEST_F(PlayoutTest, FrameIsLateOnlyBeyondTheJitterBuffer)
{
    Carry({1, 0}, {10, 10 + JITTER_MS, 11 + JITTER_MS, -1, 10, 0});
    Finish();
    EXPECT_EQ(Count(1), std::pair(4, 1));
}

TEST_F(PlayoutTest, FramesThatAServerHeldBackAreAllPlayedAndDelayed)
{
    Carry({1, 0}, {500, 480, 460, 440, 420});
    Finish();
    EXPECT_EQ(Count(1), std::pair(5, 0));
    EXPECT_EQ(m_receptions.at(0).mouthToEar, MilliSeconds(SEND_MS + 500 + JITTER_MS + RENDER_MS));
}

TEST_F(PlayoutTest, DuplicatesAreIgnored)
{
    Carry({1, 0}, {10, 10, 10});
    Carry({1, 0}, {11, 40, 500});
    Finish();
    EXPECT_EQ(Count(1), std::pair(3, 0));
}

TEST_F(PlayoutTest, OvertakenFirstFrameDoesNotMoveTheAnchor)
{
    Carry({1, 0}, {45, 10, 11 + JITTER_MS});
    Finish();
    EXPECT_EQ(Count(1), std::pair(2, 1));
    EXPECT_EQ(m_receptions.at(0).transit, MilliSeconds(10));
}

TEST_F(PlayoutTest, FrameOlderThanTheWindowIsLate)
{
    Carry({1, 0}, {10, 5000});
    Carry({1, 0}, 100, 10);
    Finish();
    EXPECT_EQ(Count(1), std::pair(2, 1));
}

TEST_F(PlayoutTest, NewSpurtIsAnchoredAnewEvenWithoutItsMarker)
{
    Carry({1, 0, 100}, {10, 10});
    Carry({2, 1000, 102}, {-1, 200, 200});
    Simulator::Run();
    ASSERT_EQ(m_receptions.size(), 1U) << "the next burst reports the last";
    Finish();
    EXPECT_EQ(Count(2), std::pair(2, 0));
    EXPECT_EQ(m_receptions.at(1).mouthToEar, MilliSeconds(SEND_MS + 200 + JITTER_MS + RENDER_MS));
}

TEST_F(PlayoutTest, MarkerAnchorsASpurtThatFollowsWithoutSilence)
{
    Carry({1, 0, 100}, {10, 10});
    Carry({2, 40, 102}, {200, 200});
    Finish();
    EXPECT_EQ(Count(1), std::pair(2, 0));
    EXPECT_EQ(Count(2), std::pair(2, 0));
    EXPECT_EQ(m_receptions.at(1).transit, MilliSeconds(200));
}

TEST_F(PlayoutTest, StragglersOfEarlierSpurtsAreNeverPlayed)
{
    Carry({1, 0, 100}, {10, 1000, 2000});
    Carry({2, 500, 103}, {10, 10});
    Carry({3, 1500, 105}, {10, 10});
    Carry({4, 1700, 107}, {10, 10});
    Finish();
    EXPECT_EQ(Count(1), std::pair(1, 1));
    EXPECT_EQ(Count(4), std::pair(2, 0));
}

TEST_F(PlayoutTest, Ts24380_6_2_4_3_4_TwoSourcesArePlayedAtOnce)
{
    Carry({1, 0, 100, 1}, std::vector<int64_t>(10, 10));
    Carry({2, 45, 100, 2}, {100, 100, 100, 101 + JITTER_MS});
    Finish();
    EXPECT_EQ(Count(1), std::pair(10, 0));
    EXPECT_EQ(Count(2), std::pair(3, 1));
}

TEST_F(PlayoutTest, FramesAfterAReportMakeAPartWithoutDelays)
{
    Carry({1, 0}, {10, 10, 30, 100});
    RunMs(30);
    m_playout->Flush();
    m_playout->Flush();
    Finish();
    ASSERT_EQ(m_receptions.size(), 2U);
    EXPECT_EQ(Count(1), std::pair(3, 1));
    EXPECT_TRUE(m_receptions[0].mouthToEar);
    EXPECT_FALSE(m_receptions[1].mouthToEar);
    EXPECT_FALSE(m_receptions[1].firstHeard);
}

TEST_F(PlayoutTest, ReorderingAndLatenessAreJudgedAcrossBothWraps)
{
    Carry({1, 0, 0xFFFE, 1, 0U - 2 * 320}, {10, 50, 10, 11 + JITTER_MS, 10});
    Finish();
    ASSERT_EQ(m_receptions.size(), 1U);
    EXPECT_EQ(Count(1), std::pair(4, 1));
}

TEST_F(PlayoutTest, BurstAfterHalfOfBothCountersWasMissedIsPlayed)
{
    Carry({1, 0, 100}, {10, 10});
    Carry({2, 40 * 3600 * 1000, 100 + 40000}, {10, 10});
    Finish();
    EXPECT_EQ(Count(2), std::pair(2, 0));
}

class AdaptivePlayoutTest : public PlayoutTest
{
  protected:
    void Use(const std::string& attributes)
    {
        m_settings->SetAttribute("Playout",
                                 StringValue("ns3::mcptt::AdaptivePlayout" + attributes));
    }

    /// How long the first frame of each burst has waited in the jitter buffer, in ms.
    std::vector<int64_t> Delays() const
    {
        std::vector<int64_t> delays;
        delays.reserve(m_receptions.size());
        for (const ReceptionRecord& part : m_receptions)
        {
            delays.push_back((part.mouthToEar.value() - part.transit).GetMilliSeconds() - SEND_MS -
                             RENDER_MS);
        }
        return delays;
    }
};

TEST_F(AdaptivePlayoutTest, DelayIsWhatRecentBurstsNeededPlusTheMargin)
{
    Use("[Bursts=2]");
    Carry({1, 1000, 100}, {10, 35, 10});
    Carry({2, 2000, 103}, {10, 10, 90});
    Carry({3, 3000, 106}, {10, 10, 90});
    Carry({4, 4000, 109}, {10, 10, 10});
    Carry({5, 5000, 112}, {10, 10, 10});
    Carry({6, 6000, 115}, {10, 10, 10});
    Finish();
    EXPECT_EQ(Delays(), (std::vector<int64_t>{JITTER_MS, 25 + 10, 80 + 10, 90, 90, 20}));
    EXPECT_EQ(Count(2), std::pair(2, 1));
    EXPECT_EQ(Count(3), std::pair(3, 0));
    // Clipping is judged from these: the late frame was the last of burst 2.
    EXPECT_EQ(m_receptions[1].lastSpoken - m_receptions[1].firstSpoken, MilliSeconds(20));
    EXPECT_EQ(m_receptions[2].lastSpoken - m_receptions[2].firstSpoken, MilliSeconds(40));
}

TEST_F(AdaptivePlayoutTest, AnOutageCostsTheMostDelayOnlyWhileItIsRemembered)
{
    Use("[Bursts=1|MostDelay=150ms]");
    Carry({1, 1000, 100}, {10, 3000, 2980});
    Carry({2, 5000, 103}, {300, 280, 260}); // A slow first frame needs no buffer.
    Carry({3, 6000, 106}, {10, 10, 10});
    Finish();
    EXPECT_EQ(Delays(), (std::vector<int64_t>{JITTER_MS, 150, 20}));
}

TEST_F(AdaptivePlayoutTest, ListenerRemembersItsEarlierCalls)
{
    Use("");
    Carry({1, 1000, 100}, {10, 100});
    Finish();
    m_playout.emplace(m_scope, *m_settings);
    Carry({2, 2000, 7}, {10, 100});
    Finish();
    EXPECT_EQ(Delays(), (std::vector<int64_t>{JITTER_MS, 90 + 10}));
}

TEST_F(AdaptivePlayoutTest, BufferShrinksOnlyByThePauseBetweenBursts)
{
    Use("");
    Carry({1, 1000, 100}, {10, 10, 10});
    Carry({2, 1075, 103}, {10, 10, 10});
    Finish();
    EXPECT_EQ(Delays(), (std::vector<int64_t>{JITTER_MS, JITTER_MS - 15}));
}

TEST_F(AdaptivePlayoutTest, BoundsInTheWrongOrderAreRefused)
{
    Use("[LeastDelay=100ms|MostDelay=50ms]");
    EXPECT_THROW(m_playout->Receive({}, {}), InputError);
}

/// Lengthens the buffer by 600 ms with every spurt.
class GrowingPlayout : public PlayoutPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("GrowingPlayout").SetParent<PlayoutPolicy>().AddConstructor<GrowingPlayout>();
        return tid;
    }

    Time ChooseDelay(const Time&) override
    {
        return m_delay += MilliSeconds(600);
    }

  private:
    Time m_delay;
};

TEST_F(AdaptivePlayoutTest, OwnPolicyIsObeyedUntilItLeavesTheRange)
{
    m_settings->SetAttribute("Playout", StringValue(GrowingPlayout::GetTypeId().GetName()));
    Carry({1, 1000, 100}, {10, 610, 611});
    Finish();
    EXPECT_EQ(Delays(), std::vector<int64_t>{600});
    EXPECT_EQ(Count(1), std::pair(2, 1));
    m_playout.emplace(m_scope, *m_settings);
    EXPECT_THAT([this] { m_playout->Receive({}, {}); },
                testing::ThrowsMessage<RunError>(testing::HasSubstr("GrowingPlayout")));
}

TEST_F(PlayoutTest, FixedBufferMakesNoPolicyObject)
{
    Carry({1, 1000}, {10, 10});
    Finish();
    EXPECT_EQ(Count(1), std::pair(2, 0));
    EXPECT_FALSE(m_scope.GetEntity().GetObject<PlayoutPolicy>());
}

TEST_F(PlayoutTest, VoiceWithoutLabelsIsNotReported)
{
    Carry({0, 0}, {10, 10});
    Finish();
    EXPECT_TRUE(m_receptions.empty());
}

} // namespace
} // namespace ns3::mcptt
