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
    /// With this step the user has hung up, has declined, or is being rung. Call it before Step().
    void StepAside(ParticipantRecord::Step step, int64_t time);

    // After the last step, these say in turn when the user was owed the voice.

    /// The call or the run ended.
    void Close(int64_t end);
    /// In a group's call, the user is owed the voice for wanting it, invited or not.
    void FollowWishes(const TimeSpans& wishes);
    /// For a call in which every member counts as invited.
    void LimitToWishes(const TimeSpans& wishes);
    /// No one is owed voice while talking.
    void LeaveOut(const TimeSpans& ownBursts);

    /// From each JOINED to its LEFT or LOST.
    const std::vector<TimeSpan>& GetStays() const
    {
        return m_stays;
    }

    /// Whether hearing nothing of this burst is the system's fault. `flight` is how long voice may
    /// take: who goes before that has missed nothing. Only the time from `since` counts.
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
    std::vector<TimeSpan> m_ringing; ///< These two last from a StepAside() to the next JOINED
    std::vector<TimeSpan> m_declined;
};

} // namespace ns3::mcptt

#endif // MCPTT_LISTENER_PRESENCE_H
