// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-talker-stays.h"

#include <algorithm>

namespace ns3::mcptt
{

TalkerStays::TalkerStays(Sink sink)
    : m_sink(std::move(sink))
{
}

void
TalkerStays::Note(const ParticipantRecord& record, NameId user, NameId reporter, int64_t now)
{
    const Key key{record.call, user};
    if (reporter == user)
    {
        PassHeld(key);
    }
    const bool isVerdict =
        record.step != ParticipantRecord::INVITED && record.step != ParticipantRecord::RINGING;
    if (reporter != user && (isVerdict || m_held.count(key) != 0))
    {
        m_held[key].push_back({record, reporter, now});
    }
    else
    {
        m_sink(record, reporter, now);
    }
}

void
TalkerStays::NoteTalkBegun(const ParticipantRecord& joined, NameId user, int64_t started)
{
    const auto held = m_held.find({joined.call, user});
    const Step* first = held == m_held.end() ? nullptr : &held->second.front();
    const bool selected = first && first->record.step == ParticipantRecord::JOINED;
    m_sink(joined, user, selected ? std::min(first->time, started) : started);
}

void
TalkerStays::NoteTalkEnded(CallId call, NameId user, int64_t now)
{
    if (const auto held = m_held.find({call, user}); held != m_held.end())
    {
        for (Step& step : held->second)
        {
            step.time = now;
        }
    }
}

void
TalkerStays::Finish()
{
    while (!m_held.empty())
    {
        PassHeld(m_held.begin()->first);
    }
}

void
TalkerStays::PassHeld(const Key& key)
{
    if (const auto held = m_held.extract(key))
    {
        for (const Step& step : held.mapped())
        {
            m_sink(step.record, step.reporter, step.time);
        }
    }
}

} // namespace ns3::mcptt
