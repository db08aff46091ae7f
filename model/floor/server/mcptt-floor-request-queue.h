// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_FLOOR_REQUEST_QUEUE_H
#define MCPTT_FLOOR_REQUEST_QUEUE_H

#include "ns3/mcptt-floor-message.h"

#include <functional>

namespace ns3::mcptt
{

class FloorInterface;

/// The part of the effective priority (TS 24.380 clause 4.1.1.4) that decides pre-emption: a
/// request pre-empts a talker of a lower rank.
enum class FloorRank : uint8_t
{
    ORDINARY,
    PREEMPTIVE,
    IMMINENT_PERIL,
    EMERGENCY,
};

/// A Floor Request or an implicit one, as the server has understood it.
struct FloorRequest
{
    FloorInterface* user = nullptr;
    FloorRank rank = FloorRank::ORDINARY;
    uint8_t priority = 0;              ///< Within the negotiated maximum
    std::optional<uint32_t> audioSsrc; ///< Promised in mc_ssrc
    std::string functionalAlias;
    std::optional<FloorLocation> location;
};

/// The active floor request queue: by rank, then floor priority, then arrival.
/// FloorRules::queueLimit keeps it short, so it is searched linearly.
class FloorQueue
{
  public:
    size_t Size() const
    {
        return m_entries.size();
    }

    /// Null if the queue is empty.
    const FloorRequest* Front() const;
    /// Null if the user is not queued.
    const FloorRequest* Find(const FloorInterface& user) const;
    QueueInfo InfoOf(const FloorInterface& user) const;

    /// Replaces any earlier request of the same user.
    void Insert(const FloorRequest& request);
    void Remove(const FloorInterface& user);
    /// Returns the users whom it removed.
    std::vector<FloorInterface*> RemoveIf(const std::function<bool(const FloorInterface&)>& match);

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

    std::vector<Entry> m_entries;
};

} // namespace ns3::mcptt

#endif // MCPTT_FLOOR_REQUEST_QUEUE_H
