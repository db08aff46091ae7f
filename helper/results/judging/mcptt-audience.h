// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_AUDIENCE_H
#define MCPTT_AUDIENCE_H

#include "ns3/mcptt-records.h"
#include "ns3/mcptt-run-writer.h"
#include "ns3/mcptt-time-spans.h"

#include <map>

namespace ns3::mcptt
{

/// Who wants to hear which group, and when. Times are in nanoseconds.
class Audience
{
  public:
    /// For each user who has ever wanted a group, the times at which that was so.
    using Wishes = std::map<NameId, TimeSpans>;

    explicit Audience(RunWriter& writer);

    void Note(const WishRecord& record, NameId user, int64_t now);
    /// Learns the group of a call.
    void Note(const CallRecord& record);

    /// The wishes for this call's group. A call that has no group has none.
    const Wishes& GetWishes(CallId call) const;
    /// Empty unless it is a group call.
    std::optional<NameId> GetGroup(CallId call) const;
    /// The users, apart from one, who want this group, or the group of this call, now.
    std::vector<NameId> ListOthers(NameId group, NameId user) const;
    std::vector<NameId> ListOthers(CallId call, NameId user) const;

    /// In an off-network call the clients report who is owed the voice, so a wish cannot add a
    /// listener. It can only take one away.
    bool IsOffNetwork(CallId call) const;

  private:
    struct Call
    {
        std::optional<NameId> group;
        bool offNetwork = false;
    };

    Call Find(CallId call) const;
    const Wishes& FindWishes(std::optional<NameId> group) const;

    RunWriter& m_writer;
    std::map<NameId, Wishes> m_groups;
    std::vector<Call> m_calls; ///< Indexed by CallId
};

} // namespace ns3::mcptt

#endif // MCPTT_AUDIENCE_H
