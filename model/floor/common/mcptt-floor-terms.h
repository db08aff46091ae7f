// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_FLOOR_TERMS_H
#define MCPTT_FLOOR_TERMS_H

#include "ns3/mcptt-datagram.h"
#include "ns3/mcptt-floor-rules.h"
#include "ns3/mcptt-media-description.h"

// Offer and answer between a function and one floor participant (TS 24.380 clause 14).

namespace ns3::mcptt
{

/// What offer and answer have settled.
struct FloorTerms
{
    Endpoint audio;
    Endpoint floor; ///< Port 0 if the participant has no floor control channel
    bool queueing = false;
    uint8_t maxPriority = 0;
    std::optional<uint32_t> floorSsrc; ///< The SSRC that it wants in the messages that it gets
};

/// The function's own ports and SSRC.
struct FloorAddress
{
    Endpoint audio;
    Endpoint floor;
    uint32_t ssrc;
};

/// A floor control message with the SSRC that its receiver has asked for (clause 4.3.3.1).
DatagramPtr Addressed(const DatagramPtr& encoded, const FloorTerms& terms);
/// The terms that follow from the participant's offer or answer.
FloorTerms Settle(const MediaDescription& peer, const FloorUser& user, const FloorRules& rules);
/// The function's offer (clause 14.2).
MediaDescription MakeOffer(const FloorAddress& own, const FloorUser& user, const FloorRules& rules);
/// The function's answer (clause 14.3). The caller adds the answer to an implicit floor request.
MediaDescription MakeAnswer(const FloorAddress& own,
                            const MediaDescription& offer,
                            const FloorTerms& terms);

} // namespace ns3::mcptt

#endif // MCPTT_FLOOR_TERMS_H
