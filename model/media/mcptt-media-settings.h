// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_MEDIA_SETTINGS_H
#define MCPTT_MEDIA_SETTINGS_H

#include "ns3/nstime.h"
#include "ns3/object-factory.h"
#include "ns3/object.h"

// This folder models a handset's voice path. VoiceSource is the talker's microphone and encoder.
// Playout is the listener's jitter buffer, decoder and loudspeaker, and a PlayoutPolicy chooses the
// length of that buffer. MediaSettings holds the delays of both.

namespace ns3::mcptt
{

/// The size of a voice frame and the delays in a handset, each an attribute. Clients share one,
/// unless a script gives a client its own.
class MediaSettings : public Object
{
  public:
    static TypeId GetTypeId();

    /// The whole RTP payload of 20 ms of speech.
    uint32_t GetFrameBytes() const
    {
        return m_frameBytes;
    }

    /// From a frame's first sound at the microphone to its packet: capture, framing and encoding.
    Time GetSendDelay() const;

    /// How long the first frame of a talk spurt waits for the decoder.
    const Time& GetJitterBuffer() const
    {
        return m_jitterBuffer;
    }

    /// Makes the PlayoutPolicy of a listener.
    const ObjectFactory& GetPlayout() const
    {
        return m_playout;
    }

    /// From the jitter buffer to the loudspeaker: decoding and playback.
    Time GetRenderDelay() const;

  private:
    uint32_t m_frameBytes = 0;
    Time m_captureDelay;
    Time m_encodeDelay;
    Time m_jitterBuffer;
    Time m_decodeDelay;
    Time m_playbackDelay;
    ObjectFactory m_playout;
};

} // namespace ns3::mcptt

#endif // MCPTT_MEDIA_SETTINGS_H
