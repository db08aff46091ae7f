// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_OFF_NETWORK_QUEUE_H
#define MCPTT_OFF_NETWORK_QUEUE_H

#include "ns3/mcptt-floor-message.h"

namespace ns3::mcptt
{

/// A request for the floor, with the priority that TS 24.380 clause 7.2.1.2 gives it.
struct FloorClaim
{
    /// Claims rank by the type of call, then the floor priority.
    bool Outranks(const FloorClaim& other) const;
    /// As Outranks(), except that one emergency never pre-empts another (step 1c).
    bool Preempts(const FloorClaim& talker) const;

    uint32_t ssrc = 0;
    std::string userId;
    Priority callType = Priority::NORMAL;
    uint8_t priority = 0;
};

/// The queue that passes from one off-network floor arbitrator to the next: by rank, then arrival.
class OffNetworkQueue
{
  public:
    size_t Size() const
    {
        return m_claims.size();
    }

    /// The position is QueueInfo::NOT_QUEUED for a user who is not in the queue.
    QueueInfo InfoOf(const std::string& userId) const;

    /// A user who repeats a request keeps the place, unless its rank has changed.
    void Insert(const FloorClaim& claim);
    void Remove(const std::string& userId);
    /// The queue must not be empty.
    FloorClaim Pop();
    void Clear();

    /// The queue as Floor Granted carries it.
    std::vector<QueuedParticipant> Export() const;
    /// Takes the queue from a Floor Granted, which does not tell each request's type of call.
    void Import(const std::vector<QueuedParticipant>& queue, Priority callType);

  private:
    size_t IndexOf(const std::string& userId) const;
    QueueInfo InfoAt(size_t index) const;

    std::vector<FloorClaim> m_claims;
};

} // namespace ns3::mcptt

#endif // MCPTT_OFF_NETWORK_QUEUE_H
