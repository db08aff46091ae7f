// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-floor-terms.h"

#include "ns3/mcptt-rtcp-app.h"

#include <algorithm>

namespace ns3::mcptt
{
namespace
{

/// Whether mc_priority is of any use to this user (clauses 14.1 and 14.3.3).
bool
MayHavePriority(const FloorUser& user, const FloorRules& rules)
{
    return !user.receiveOnly && !rules.audioCutIn;
}

} // namespace

DatagramPtr
Addressed(const DatagramPtr& encoded, const FloorTerms& terms)
{
    return terms.floorSsrc
               ? MakeDatagram(WithRtcpSsrc(encoded->bytes, *terms.floorSsrc), encoded->labels)
               : encoded;
}

FloorTerms
Settle(const MediaDescription& peer, const FloorUser& user, const FloorRules& rules)
{
    FloorTerms terms;
    terms.audio = peer.audio;
    if (peer.floor && rules.floorControl)
    {
        terms.floor = peer.floor->endpoint;
        terms.queueing = peer.floor->queueing && rules.queueing;
        terms.floorSsrc = peer.floor->floorSsrc;
        if (peer.floor->priority && MayHavePriority(user, rules))
        {
            terms.maxPriority =
                std::min({*peer.floor->priority, user.userPriority, rules.priorityLevels});
        }
    }
    return terms;
}

MediaDescription
MakeOffer(const FloorAddress& own, const FloorUser& user, const FloorRules& rules)
{
    MediaDescription offer;
    offer.audio = own.audio;
    if (rules.floorControl)
    {
        FloorDescription& floor = offer.floor.emplace();
        floor.endpoint = own.floor;
        floor.queueing = rules.queueing;
        floor.floorSsrc = own.ssrc;
        if (user.userPriority > 0 && MayHavePriority(user, rules))
        {
            floor.priority = user.userPriority;
        }
    }
    return offer;
}

MediaDescription
MakeAnswer(const FloorAddress& own, const MediaDescription& offer, const FloorTerms& terms)
{
    MediaDescription answer;
    answer.audio = own.audio;
    answer.payloadType = offer.payloadType;
    if (terms.floor.port != 0)
    {
        FloorDescription& floor = answer.floor.emplace();
        floor.endpoint = own.floor;
        floor.queueing = terms.queueing;
        if (terms.maxPriority > 0) // mc_priority starts at 1; without it the priority is 0
        {
            floor.priority = terms.maxPriority;
        }
        if (terms.floorSsrc)
        {
            floor.floorSsrc = own.ssrc;
        }
    }
    return answer;
}

} // namespace ns3::mcptt
