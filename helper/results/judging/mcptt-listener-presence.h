// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_LISTENER_PRESENCE_H
#define MCPTT_LISTENER_PRESENCE_H

#include "ns3/mcptt-records.h"
#include "ns3/mcptt-time-spans.h"

namespace ns3::mcptt
{

/// One user's part in one call: when they were in it, and when they ought to have heard it.
class ListenerPresence
{
  public:
    /// Takes the steps in the order of time. `byClient` is false for a function's report.
    void Step(ParticipantRecord::Step step, bool byClient, int64_t time);
    /// Marks a step after which the user is owed nothing for a while: hanging up, declining, or
    /// being rung. Call it before Step().
    void StepAside(ParticipantRecord::Step step, int64_t time);

    // After the last step, these functions work out when the user was owed the voice.

    /// Nothing is owed after `end`, when the call or the run ended.
    void Close(int64_t end);
    /// In a group call, a user who wants the group is owed its voice even without an invitation.
    void FollowWishes(const TimeSpans& wishes);
    /// In an off-network call every member counts as invited, and is owed the voice only while
    /// wanting the group.
    void LimitToWishes(const TimeSpans& wishes);
    /// No one is owed voice while talking.
    void LeaveOut(const TimeSpans& ownBursts);

    /// The times in the call, each from a JOINED to the next LEFT or LOST.
    const std::vector<TimeSpan>& GetStays() const
    {
        return m_stays;
    }

    /// Whether hearing nothing of this burst is the system's fault. `flight` is how long voice may
    /// take; a user who leaves sooner has missed nothing. Only the time from `since` counts.
    bool OughtToHear(const TimeSpan& burst, int64_t flight, int64_t since = 0) const;

    /// How many of a burst's frames were sent while the user was owed them, and early enough to be
    /// played `flight` later.
    int64_t FramesDue(const TimeSpan& burst, int64_t frames, int64_t flight) const;

    /// Whether the user was owed the voice at this time, and for long enough to play it.
    bool IsOwedAt(int64_t time, int64_t flight) const;

  private:
    bool IsNews(ParticipantRecord::Step step, bool byClient) const;
    bool IsOwed() const;
    TimeSpans::const_iterator FirstOwedAfter(int64_t time) const;

    std::optional<ParticipantRecord::Step> m_last;
    bool m_lastByClient = false;
    int64_t m_invited = 0;
    TimeSpans m_stays;
    TimeSpans m_owed;
    // Each of these spans lasts from a StepAside() to the next JOINED.
    std::vector<TimeSpan> m_ringing;
    std::vector<TimeSpan> m_declined;
};

} // namespace ns3::mcptt

#endif // MCPTT_LISTENER_PRESENCE_H
