// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_FLOOR_POLICY_H
#define MCPTT_FLOOR_POLICY_H

#include "ns3/mcptt-priority.h"

#include "ns3/nstime.h"
#include "ns3/object.h"

#include <optional>
#include <string_view>

// TS 24.380 clause 4.1.1.4 leaves it to a local policy whether a request that meets a talker
// pre-empts, queues or is denied. A FloorPolicy makes that decision, and orders the queue. The
// floor control server carries the decision out, and keeps to the protocol whatever it is.
//
// The attribute "FloorPolicy" of ControllingFunction chooses the type. The function makes one
// object, which serves all its calls.

namespace ns3::mcptt
{

/// The effective priority of a request or a talker, in rising order.
enum class FloorRank : uint8_t
{
    ORDINARY,
    PREEMPTIVE,     ///< The floor priority is at least the service's pre-emptive priority.
    IMMINENT_PERIL, ///< The user is in imminent peril.
    EMERGENCY,      ///< The user is in emergency.
};

/// A user who asks for the floor, waits for it or holds it.
struct FloorContender
{
    /// The MCPTT ID, or empty if the server does not know it. The text is valid only until the
    /// policy has answered.
    std::string_view user;
    FloorRank rank = FloorRank::ORDINARY;
    uint8_t priority = 0; ///< The floor priority, within the negotiated maximum
    Time since;           ///< When the request arrived. For a talker, when it was granted.
    Time talked;          ///< How long the user has held the floor since joining this call
};

/// A request that meets a talker.
struct FloorContest
{
    FloorContender request;
    /// If two users hold the floor, this is the higher in rank, or else the one who overrides.
    FloorContender talker;
    /// The head of the queue, which can be an earlier request of the same user. It is empty if
    /// nobody waits, and when the head itself is reviewed.
    std::optional<FloorContender> next;
    size_t queueLength = 0;
    Priority callPriority = Priority::NORMAL;
};

/// What becomes of a request that meets a talker.
enum class FloorDecision : uint8_t
{
    PREEMPT, ///< The talker is revoked, or overridden if the group has dual floor.
    QUEUE,   ///< The request waits. It is denied if the user cannot queue or the queue is full.
    DENY,
};

/// Arbitrates the floor of on-network calls.
class FloorPolicy : public Object
{
  public:
    static TypeId GetTypeId();

    /// The server does not ask about a receive-only user, or in a group with audio cut-in.
    virtual FloorDecision Decide(const FloorContest& contest) = 0;

    /// A request that enters the queue is placed before the first that it goes before, or else
    /// last. One that pre-empts is placed first.
    virtual bool GoesBefore(const FloorContender& request, const FloorContender& waiting) = 0;

    /// If this is true, Decide() reviews the head of the queue at each of the talker's voice
    /// packets. Any answer but PREEMPT leaves the request in its place.
    virtual bool ReviewsQueue() const
    {
        return false;
    }
};

/// The default. A request pre-empts if its rank is above that of the talker and of everyone who
/// waits. Otherwise it queues: by rank, then floor priority, then arrival.
class PriorityFloor : public FloorPolicy
{
  public:
    static TypeId GetTypeId();

    FloorDecision Decide(const FloorContest& contest) override;
    bool GoesBefore(const FloorContender& request, const FloorContender& waiting) override;
};

/// Shares the floor among users of the same rank. Those who have talked least go first in the
/// queue. Once a burst has lasted for the attribute "LongTalk", a user who has talked less than
/// the talker pre-empts, unless the talker is in emergency or imminent peril.
class FairFloor : public PriorityFloor
{
  public:
    static TypeId GetTypeId();

    FloorDecision Decide(const FloorContest& contest) override;
    bool GoesBefore(const FloorContender& request, const FloorContender& waiting) override;
    bool ReviewsQueue() const override;

  private:
    Time m_longTalk;
};

} // namespace ns3::mcptt

#endif // MCPTT_FLOOR_POLICY_H
