// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_FLOOR_REQUEST_QUEUE_H
#define MCPTT_FLOOR_REQUEST_QUEUE_H

#include "ns3/mcptt-floor-session.h"

namespace ns3::mcptt
{

/// The active floor request queue, and the place where the FloorPolicy is consulted.
/// FloorRules::queueLimit keeps the queue short, so it is searched linearly.
class FloorQueue
{
  public:
    explicit FloorQueue(const FloorSession& session)
        : m_session(session)
    {
    }

    size_t Size() const
    {
        return m_entries.size();
    }

    /// Null if the queue is empty.
    const FloorRequest* Front() const;
    /// Null if the user is not queued.
    const FloorRequest* Find(const FloorInterface& user) const;
    QueueInfo InfoOf(const FloorInterface& user) const;

    /// Asks the policy about a request that meets a talker. It may be the one at Front(). Throws
    /// RunError if the answer is no decision.
    FloorDecision Decide(const FloorRequest& request) const;

    /// Puts the request where the policy wants it, in place of any earlier one of the same user.
    void Insert(const FloorRequest& request);
    /// As Insert(), but a request that the policy has allowed to pre-empt goes first.
    void InsertPreemptive(const FloorRequest& request);
    void Remove(const FloorInterface& user);
    /// Serves a dispatcher's request to cancel queued requests (clause 6.3.4.4.13).
    void Cancel(FloorInterface& dispatcher, const FloorMessage& message);

    void Clear()
    {
        m_entries.clear();
    }

    /// Sends Floor Queue Position Info to those who are new or have moved.
    void AnnounceChanges();

  private:
    struct Entry
    {
        FloorRequest request;
        uint8_t announced = 0; ///< The position that the user was last told
    };

    size_t IndexOf(const FloorInterface& user) const;
    QueueInfo InfoAt(size_t index) const;

    const FloorSession& m_session;
    std::vector<Entry> m_entries;
};

} // namespace ns3::mcptt

#endif // MCPTT_FLOOR_REQUEST_QUEUE_H
