// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-voice-source.h"

#include "ns3/mcptt-turn.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttVoiceSource");

VoiceSource::VoiceSource(const Scope& scope,
                         const MediaSettings& settings,
                         Sender send,
                         std::function<void()> onFinished)
    : m_scope(scope),
      m_settings(&settings),
      m_send(std::move(send)),
      m_onFinished(std::move(onFinished)),
      m_clockOffset(scope.RandomBits())
{
    // Both counters start at random (RFC 3550 clause 5.1).
    m_header.sequence = static_cast<uint16_t>(scope.RandomBits());
}

VoiceSource::~VoiceSource()
{
    m_nextFrame.Cancel();
}

void
VoiceSource::Start(uint32_t ssrc, uint8_t payloadType, uint32_t srtpBytes)
{
    m_framesSpoken.reset();
    if (m_sending)
    {
        return;
    }
    m_sending = true;
    m_srtpBytes = srtpBytes;
    m_burst = {CallId::NONE, BurstId::NONE, Simulator::Now(), 0, false};

    // The sampling clock runs on through silence, and the sequence number does not.
    const int64_t ticks =
        m_burst.started.GetMicroSeconds() * (VOICE_FRAME_TICKS / VOICE_FRAME_MS) / 1000;
    m_header.timestamp = m_clockOffset + static_cast<uint32_t>(ticks);
    m_header.ssrc = ssrc;
    m_header.payloadType = payloadType;
    m_nextFrame = Simulator::Schedule(m_settings->GetSendDelay(), &VoiceSource::SendFrame, this);
}

void
VoiceSource::Finish()
{
    if (m_sending && !m_framesSpoken)
    {
        const int64_t frame = MilliSeconds(VOICE_FRAME_MS).GetTimeStep();
        m_framesSpoken = ((Simulator::Now() - m_burst.started).GetTimeStep() + frame - 1) / frame;
        EndIfAllSent();
    }
}

void
VoiceSource::Abort()
{
    if (!m_sending)
    {
        return;
    }
    m_sending = false;
    Simulator::Remove(m_nextFrame);
    if (m_burst.framesSent > 0)
    {
        NS_LOG_DEBUG(m_scope.GetEntity().GetName()
                     << " ends a burst of " << m_burst.framesSent << " frames");
        m_burst.ended = true;
        m_scope.Report(m_burst);
    }
}

void
VoiceSource::CutOff()
{
    m_burst.cutOff = !m_framesSpoken;
    Abort();
}

void
VoiceSource::SendFrame()
{
    const Turn turn;
    m_nextFrame = Simulator::Schedule(MilliSeconds(VOICE_FRAME_MS), &VoiceSource::SendFrame, this);
    m_header.marker = m_burst.framesSent == 0;
    if (m_header.marker)
    {
        m_burst.call = m_scope.GetCall();
        m_burst.burst = NewBurstId();
        m_scope.Report(m_burst);
    }
    const Time spoken =
        m_burst.started + MilliSeconds(VOICE_FRAME_MS) * int64_t{m_burst.framesSent};
    m_send(MakeDatagram(
        EncodeVoicePacket(m_header, m_settings->GetFrameBytes(), m_srtpBytes),
        {Protocol::RTP, "RTP", m_burst.call, m_burst.burst, Simulator::Now(), spoken}));
    ++m_burst.framesSent;
    ++m_header.sequence;
    m_header.timestamp += VOICE_FRAME_TICKS;
    EndIfAllSent();
}

void
VoiceSource::EndIfAllSent()
{
    if (m_framesSpoken && m_burst.framesSent >= *m_framesSpoken)
    {
        Abort();
        m_onFinished();
    }
}

} // namespace ns3::mcptt
