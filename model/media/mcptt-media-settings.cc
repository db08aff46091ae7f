// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-media-settings.h"

#include "ns3/mcptt-playout-policy.h"
#include "ns3/mcptt-policy.h"
#include "ns3/mcptt-rtp.h"

namespace ns3::mcptt
{

NS_OBJECT_ENSURE_REGISTERED(MediaSettings);

TypeId
MediaSettings::GetTypeId()
{
    using Self = MediaSettings;
    // clang-format off
    static const std::vector<SettingRow> settings{
        // attribute      member                  default least            most             meaning
        {"FrameBytes",    &Self::m_frameBytes,    33,     MIN_FRAME_BYTES, MAX_FRAME_BYTES, "The RTP payload of every 20 ms; the default is AMR-WB 12.65"},
        {"CaptureDelay",  &Self::m_captureDelay,  "30ms", "0s",            "1s",            "The talker's delay from the microphone to the application"},
        {"EncodeDelay",   &Self::m_encodeDelay,   "10ms", "0s",            "1s",            "The encoder's look-ahead and processing, without the frame's own 20 ms"},
        {"JitterBuffer",  &Self::m_jitterBuffer,  "60ms", "0s",            "1s",            "How long the first frame of a talk spurt waits for the listener's decoder"},
        {"DecodeDelay",   &Self::m_decodeDelay,   "5ms",  "0s",            "1s",            "The decoder's processing time"},
        {"PlaybackDelay", &Self::m_playbackDelay, "45ms", "0s",            "1s",            "The listener's delay from the application to the loudspeaker"},
        PolicyRow<PlayoutPolicy, FixedPlayout>("Playout", &Self::m_playout, "Chooses the length of a listener's jitter buffer for each talk spurt"),
    };
    // clang-format on
    static const TypeId tid = AddSettings(TypeId("ns3::mcptt::MediaSettings")
                                              .SetParent<Object>()
                                              .SetGroupName("Mcptt")
                                              .AddConstructor<MediaSettings>(),
                                          settings);
    return tid;
}

Time
MediaSettings::GetSendDelay() const
{
    return m_captureDelay + MilliSeconds(VOICE_FRAME_MS) + m_encodeDelay;
}

Time
MediaSettings::GetRenderDelay() const
{
    return m_decodeDelay + m_playbackDelay;
}

} // namespace ns3::mcptt
