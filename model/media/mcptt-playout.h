// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_PLAYOUT_H
#define MCPTT_PLAYOUT_H

#include "ns3/mcptt-datagram.h"
#include "ns3/mcptt-media-settings.h"
#include "ns3/mcptt-rtp.h"
#include "ns3/mcptt-scope.h"

namespace ns3::mcptt
{

/**
 * A listener's jitter buffer, decoder and loudspeaker, for up to two talkers at once.
 *
 * The first frame of a talk spurt to arrive waits for as long as the PlayoutPolicy says, and so
 * fixes the turn of all the others. A frame's fate is therefore known as it arrives: none is
 * stored, and no event is scheduled.
 */
class Playout
{
  public:
    Playout(const Scope& scope, const MediaSettings& settings);
    Playout(const Playout&) = delete;
    Playout& operator=(const Playout&) = delete;

    /// The header decides whether and when the frame is played; the labels only measure it.
    void Receive(const RtpHeader& header, const Labels& labels);
    /// Takes a frame that came over MBMS. That path is slower, so a spurt that began by unicast
    /// pauses once, to fill the jitter buffer again.
    void ReceiveBroadcast(const RtpHeader& header, const Labels& labels);

    /// Reports what has arrived since the last report. Call it when a burst seems to have ended:
    /// frames that still follow are played as before, and make a further part.
    void Flush();

  private:
    /// What every frame touches comes first.
    struct Spurt
    {
        bool Includes(const RtpHeader& header) const;
        bool CameAfter(const RtpHeader& header) const;

        int64_t turn = 0;  ///< When the newest frame is decoded, in time steps
        uint64_t seen = 0; ///< Bit n: the nth frame before the newest has arrived
        uint32_t ssrc = 0;
        uint32_t timestamp = 0; ///< The newest frame's timestamp
        uint16_t sequence = 0;  ///< The newest frame's sequence number
        bool timed = false;     ///< The delays of a played frame have been taken
        bool broadcast = false; ///< A frame that came over MBMS has fixed the turns
        /// What the policy has chosen. It is negative with FixedPlayout, which is never called.
        int32_t delayUs = -1;
        ReceptionRecord record;
    };

    bool SelectSpurt(const RtpHeader& header, int64_t now);
    void Anchor(int64_t now, const Spurt& previous);
    int64_t DelayOf(const Spurt& spurt) const;
    void NoteFrame(int64_t lateness) const;
    void Measure(const Labels& labels, int64_t now, std::optional<int64_t> turn);
    void Report(ReceptionRecord& record) const;

    int64_t m_frameLength; ///< In time steps
    Spurt m_current;       ///< The spurt of the last frame that arrived
    Spurt m_other;
    const Scope& m_scope;
    Ptr<const MediaSettings> m_settings;
};

} // namespace ns3::mcptt

#endif // MCPTT_PLAYOUT_H
