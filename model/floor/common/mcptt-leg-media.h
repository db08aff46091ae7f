// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_LEG_MEDIA_H
#define MCPTT_LEG_MEDIA_H

#include "ns3/mcptt-media-description.h"
#include "ns3/mcptt-priority.h"

namespace ns3::mcptt
{

/// One user's RTP and floor control ports at a controlling or non-controlling function.
class LegMedia
{
  public:
    enum class Role : uint8_t
    {
        INITIATOR, ///< Its INVITE made the call
        JOINER,    ///< Its INVITE met a call that exists
    };

    LegMedia() = default;
    virtual ~LegMedia() = default;
    LegMedia(const LegMedia&) = delete;
    LegMedia& operator=(const LegMedia&) = delete;

    /// Does both release steps of TS 24.380 clause 6.3.3 or 6.5.3, and closes the ports.
    virtual void Close() = 0;

    /// The offer for an INVITE or re-INVITE to this user (clause 14.2).
    virtual MediaDescription Offer() const = 0;
    /// Takes the answer to Offer(). The first one brings the user into the call.
    virtual void Accept(const MediaDescription& answer) = 0;

    /// Brings the user into the call, acts on an implicit floor request, and gives the answer
    /// for the 200 (OK) (clause 14.3). Call it only when that response is sent.
    virtual MediaDescription Answer(const MediaDescription& offer, Role role) = 0;
    /// Answers a re-INVITE that is no upgrade. It never asks for the floor (clause 14.5).
    virtual MediaDescription Renegotiate(const MediaDescription& offer) = 0;
    /// Answers a re-INVITE that upgrades: SetPriority(), then any implicit floor request.
    virtual MediaDescription Upgrade(const MediaDescription& offer, Priority priority) = 0;

    /// Notes the user's own emergency or imminent peril, which raises the rank of its requests.
    /// For an INVITE with such a priority, call it before Answer().
    virtual void SetPriority(Priority priority) = 0;

    virtual bool HoldsFloor() const = 0;
    /// From now on, Floor Taken does not name this user.
    virtual void RequestPrivacy() = 0;
};

} // namespace ns3::mcptt

#endif // MCPTT_LEG_MEDIA_H
