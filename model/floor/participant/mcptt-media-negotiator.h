// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_MEDIA_NEGOTIATOR_H
#define MCPTT_MEDIA_NEGOTIATOR_H

#include "ns3/mcptt-floor-sender.h"
#include "ns3/mcptt-media-description.h"

#include <functional>

namespace ns3::mcptt
{

/// What a client wants of the media plane of one call.
struct MediaOptions
{
    std::string userId; ///< The user's own MCPTT ID
    bool floorControl = true;
    std::optional<uint8_t> floorPriority; ///< Empty: the default priority
    bool preemptive = false;              ///< That priority pre-empts a talker
    bool queueing = true;                 ///< The client supports it; the SDP answer decides
    bool audioCutIn = false;
    bool broadcast = false;
    bool opensLate = false; ///< Floor control may wait for several members to answer
    uint32_t srtpBytes = 0; ///< Added to each voice packet
    /// The user's broadcast is over (clause 6.2.4.6.4). It runs in the middle of the media's work,
    /// so it must not call the media.
    std::function<void()> onBroadcastCompleted;
};

/// Fills in a client's SDP offers and answers for one call (TS 24.380 clause 14), and settles the
/// terms of floor control. `own` is always the description of the client's ports.
class MediaNegotiator
{
  public:
    /// `options` must outlive this object.
    MediaNegotiator(const MediaOptions& options, uint32_t floorSsrc)
        : m_options(options),
          m_ownFloorSsrc(floorSsrc)
    {
    }

    void SetHolding(bool holding)
    {
        m_holding = holding;
    }

    /// The SSRC for the floor control messages that the client sends (clause 4.3.3.1).
    uint32_t GetPeerFloorSsrc() const
    {
        return m_peerFloorSsrc;
    }

    /// The caller adds any implicit floor request.
    MediaDescription Offer(MediaDescription own) const;
    MediaDescription Answer(MediaDescription own, const MediaDescription& offer) const;
    /// Takes the floor control part of the peer's offer or answer.
    void Settle(const FloorDescription& peer, FloorSender::Terms& terms);

  private:
    const MediaOptions& m_options;
    uint32_t m_ownFloorSsrc;
    uint32_t m_peerFloorSsrc = 0;
    bool m_holding = false;
};

} // namespace ns3::mcptt

#endif // MCPTT_MEDIA_NEGOTIATOR_H
