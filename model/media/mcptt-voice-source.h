// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_VOICE_SOURCE_H
#define MCPTT_VOICE_SOURCE_H

#include "ns3/mcptt-datagram.h"
#include "ns3/mcptt-media-settings.h"
#include "ns3/mcptt-rtp.h"
#include "ns3/mcptt-scope.h"

#include "ns3/event-id.h"

#include <functional>

namespace ns3::mcptt
{

/// A talker's microphone and encoder: one RTP packet for every 20 ms of speech, each sent when it
/// has been captured and encoded. A burst is reported when its first and last packets are sent.
class VoiceSource
{
  public:
    using Sender = std::function<void(const DatagramPtr& packet)>;

    /// `onFinished` runs when the speech before Finish() has all been sent.
    VoiceSource(const Scope& scope,
                const MediaSettings& settings,
                Sender send,
                std::function<void()> onFinished);
    ~VoiceSource();
    VoiceSource(const VoiceSource&) = delete;
    VoiceSource& operator=(const VoiceSource&) = delete;

    /// The user starts to speak. A burst that is still being sent goes on as it was.
    void Start(uint32_t ssrc, uint8_t payloadType, uint32_t srtpBytes = 0);
    /// The user stops speaking. What was said is still sent (TS 22.179 R-6.15.3.2-017).
    void Finish();
    /// Ends the burst at once, and discards the speech that has not been sent.
    void Abort();
    /// The same when the system, and not another user, has taken the floor away.
    void CutOff();

    /// The rest of the burst is sent with this SSRC.
    void SetSsrc(uint32_t ssrc)
    {
        m_header.ssrc = ssrc;
    }

    /// From Start() to the last packet.
    bool IsSending() const
    {
        return m_sending;
    }

  private:
    void SendFrame();
    void EndIfAllSent();

    const Scope& m_scope;
    Ptr<const MediaSettings> m_settings;
    Sender m_send;
    std::function<void()> m_onFinished;
    RtpHeader m_header; ///< The next packet's header
    uint32_t m_clockOffset;
    uint32_t m_srtpBytes = 0;
    bool m_sending = false;
    std::optional<int64_t> m_framesSpoken; ///< Known once the user has stopped
    BurstRecord m_burst{};
    EventId m_nextFrame;
};

} // namespace ns3::mcptt

#endif // MCPTT_VOICE_SOURCE_H
