// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-media-negotiator.h"

#include <algorithm>

namespace ns3::mcptt
{

MediaDescription
MediaNegotiator::Offer(MediaDescription own) const
{
    own.receives = !m_holding;
    if (own.floor)
    {
        own.floor->queueing = m_options.queueing;
        own.floor->priority = m_options.floorPriority;
        own.floor->floorSsrc = m_ownFloorSsrc;
    }
    return own;
}

MediaDescription
MediaNegotiator::Answer(MediaDescription own, const MediaDescription& offer) const
{
    own.sends = offer.receives; // TS 24.379 clause 6.2.2, steps 3 c) and d)
    own.receives = !m_holding && offer.sends;
    if (own.floor && offer.floor)
    {
        // The answer has no attribute that the offer lacks (clause 14.3).
        own.floor->queueing = m_options.queueing && offer.floor->queueing;
        own.floor->priority = offer.floor->priority;
        if (offer.floor->floorSsrc)
        {
            own.floor->floorSsrc = m_ownFloorSsrc;
        }
    }
    else
    {
        own.floor.reset();
    }
    return own;
}

void
MediaNegotiator::Settle(const FloorDescription& peer, FloorSender::Terms& terms)
{
    m_peerFloorSsrc = peer.floorSsrc.value_or(m_ownFloorSsrc);
    terms.queueing = m_options.queueing && peer.queueing;
    // A request never asks for more than was negotiated (clause 6.2.4.3.5). An empty optional is
    // less than any priority.
    terms.floorPriority = std::min(m_options.floorPriority, peer.priority);
}

} // namespace ns3::mcptt
