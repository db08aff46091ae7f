// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-listener-presence.h"

#include <algorithm>

namespace ns3::mcptt
{
namespace
{

using Record = ParticipantRecord;

/// A user who enters a call with less than this left of a burst need not hear any of it.
constexpr int64_t ENTRY_MARGIN_NS = 300'000'000;

} // namespace

void
ListenerPresence::Step(Record::Step step, bool byClient, int64_t time)
{
    if (step == m_last)
    {
        m_lastByClient = m_lastByClient || byClient;
        return;
    }
    if (!IsNews(step, byClient))
    {
        return;
    }
    const bool wasOwed = IsOwed();
    // An invitation that rings or is refused never made the user a listener.
    const bool withdrawn =
        m_last == Record::INVITED && (step == Record::RINGING || step == Record::REFUSED);
    if (m_last == Record::JOINED)
    {
        m_stays.back().to = time;
    }
    m_last = step;
    m_lastByClient = byClient;
    if (step == Record::JOINED)
    {
        m_stays.push_back({time});
        m_ringing = Until(m_ringing, time);
        m_declined = Until(m_declined, time);
    }
    else if (step == Record::INVITED)
    {
        m_invited = time;
    }
    if (IsOwed() && !wasOwed)
    {
        m_owed.push_back({time});
    }
    else if (wasOwed && !IsOwed())
    {
        m_owed.back().to = withdrawn ? m_invited : time;
    }
}

void
ListenerPresence::StepAside(Record::Step step, int64_t time)
{
    // If the invitation makes the client ring, no voice was owed while it was on its way.
    (step == Record::RINGING ? m_ringing : m_declined)
        .push_back({m_last == Record::INVITED ? m_invited : time});
}

bool
ListenerPresence::IsNews(Record::Step step, bool byClient) const
{
    // A function learns of a step later than the client, or never. What it then reports does not
    // overrule the client, except by inviting the user again.
    const bool stale = !byClient && m_lastByClient;
    switch (step)
    {
    case Record::INVITED:
        return m_last != Record::JOINED && m_last != Record::RINGING;
    case Record::RINGING:
        return m_last != Record::JOINED && !(stale && m_last != Record::INVITED);
    case Record::REFUSED:
        return m_last != Record::JOINED && !(stale && m_last == Record::LOST);
    case Record::JOINED:
        return !stale || m_last == Record::INVITED || m_last == Record::RINGING;
    case Record::LEFT:
        return m_last != Record::LOST; // Voice stays owed when a failed call is cleared up.
    case Record::LOST:
        return !m_last || IsOwed() || (byClient && m_last == Record::RINGING);
    }
    return false;
}

bool
ListenerPresence::IsOwed() const
{
    return m_last == Record::INVITED || m_last == Record::JOINED || m_last == Record::LOST;
}

void
ListenerPresence::Close(int64_t end)
{
    m_owed = Until(m_owed, end);
}

void
ListenerPresence::FollowWishes(const TimeSpans& wishes)
{
    // A user who affiliates again wants to be invited again.
    for (TimeSpan& aside : m_declined)
    {
        for (const TimeSpan& wish : wishes)
        {
            aside.to = wish.from > aside.from ? std::min(aside.to, wish.from) : aside.to;
        }
    }
    m_owed = Subtract(Subtract(wishes, Unite(m_ringing)), Unite(m_declined));
}

void
ListenerPresence::LimitToWishes(const TimeSpans& wishes)
{
    m_owed = Subtract(m_owed, Subtract(m_owed, wishes));
}

void
ListenerPresence::LeaveOut(const TimeSpans& ownBursts)
{
    m_owed = Subtract(m_owed, ownBursts);
}

bool
ListenerPresence::IsOwedAt(int64_t time, int64_t flight) const
{
    const auto span = FirstOwedAfter(time);
    return span != m_owed.end() && span->from <= time && span->to - flight >= time;
}

TimeSpans::const_iterator
ListenerPresence::FirstOwedAfter(int64_t time) const
{
    return std::partition_point(m_owed.begin(), m_owed.end(), [time](const TimeSpan& span) {
        return span.to <= time;
    });
}

bool
ListenerPresence::OughtToHear(const TimeSpan& burst, int64_t flight, int64_t since) const
{
    for (auto span = FirstOwedAfter(burst.from); span != m_owed.end() && span->from <= burst.to;
         ++span)
    {
        const int64_t from = std::max({burst.from, span->from, since});
        const bool cameInTime = from == burst.from || burst.to - from >= ENTRY_MARGIN_NS;
        if (cameInTime && span->to - from >= flight)
        {
            return true;
        }
    }
    return false;
}

int64_t
ListenerPresence::FramesDue(const TimeSpan& burst, int64_t frames, int64_t flight) const
{
    int64_t covered = 0;
    for (auto span = FirstOwedAfter(burst.from); span != m_owed.end() && span->from <= burst.to;
         ++span)
    {
        const int64_t from = std::max(burst.from, span->from);
        const int64_t to = std::min(burst.to, span->to - flight);
        if (from == burst.from && to == burst.to)
        {
            return frames;
        }
        covered += std::max<int64_t>(to - from, 0);
    }
    if (covered == 0)
    {
        return 0;
    }
    // Rounded down, so that a frame on the edge is never taken for lost.
    return static_cast<int64_t>(static_cast<double>(frames) * static_cast<double>(covered) /
                                static_cast<double>(burst.to - burst.from));
}

} // namespace ns3::mcptt
