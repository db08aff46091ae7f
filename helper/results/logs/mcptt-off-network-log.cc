// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-off-network-log.h"

#include <algorithm>

namespace ns3::mcptt
{

OffNetworkLog::OffNetworkLog(RunWriter& writer)
    : m_writer(writer),
      m_addOverlap(
          writer.Prepare("INSERT INTO stored_floor_overlaps VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)"))
{
}

void
OffNetworkLog::Note(const CallRecord& record)
{
    if (record.type == CallType::OFF_NETWORK_PRIVATE)
    {
        m_calls.try_emplace(record.call, Call{{m_writer.Name(""), record.call}});
    }
    else if (record.type == CallType::OFF_NETWORK_GROUP ||
             record.type == CallType::OFF_NETWORK_BROADCAST)
    {
        const bool broadcast = record.type == CallType::OFF_NETWORK_BROADCAST;
        m_calls.try_emplace(
            record.call,
            Call{{m_writer.Name(record.target), broadcast ? record.call : CallId::NONE}});
    }
}

bool
OffNetworkLog::Note(const ParticipantRecord& record)
{
    const auto call = m_calls.find(record.call);
    if (call == m_calls.end())
    {
        return false;
    }
    std::set<NameId>& participants = call->second.participants;
    if (record.step == ParticipantRecord::JOINED)
    {
        return participants.insert(m_writer.Name(record.user)).second && participants.size() == 1;
    }
    const bool leaves =
        record.step == ParticipantRecord::LEFT || record.step == ParticipantRecord::LOST;
    return leaves && participants.erase(m_writer.Name(record.user)) != 0 && participants.empty();
}

void
OffNetworkLog::Note(const BurstRecord& record, NameId talker, int64_t now)
{
    const auto call = m_calls.find(record.call);
    if (call != m_calls.end() && record.ended)
    {
        EndTalk(call->second.floor, record.burst, now);
    }
    else if (call != m_calls.end())
    {
        m_talks[call->second.floor].push_back(
            {record.burst, record.call, talker, record.started.GetNanoSeconds()});
    }
}

void
OffNetworkLog::Finish(int64_t runEnd)
{
    for (const auto& [floor, talks] : m_talks)
    {
        while (!talks.empty())
        {
            EndTalk(floor, talks.front().burst, runEnd);
        }
    }
}

void
OffNetworkLog::EndTalk(const Floor& floor, BurstId burst, int64_t now)
{
    std::vector<Talk>& talks = m_talks[floor];
    const auto ending = std::find_if(talks.begin(), talks.end(), [&](const Talk& talk) {
        return talk.burst == burst;
    });
    if (ending == talks.end())
    {
        return;
    }
    for (auto other = talks.begin(); other != talks.end(); ++other)
    {
        const Talk& first = *std::min(ending, other);
        const Talk& second = *std::max(ending, other);
        if (other != ending && second.started < now)
        {
            const auto group =
                floor.second == CallId::NONE ? std::optional(floor.first) : std::nullopt;
            m_writer.Add(m_addOverlap,
                         {m_writer.NextSeq(),
                          second.started,
                          now,
                          group,
                          first.call,
                          first.talker,
                          second.call,
                          second.talker});
        }
    }
    talks.erase(ending);
}

} // namespace ns3::mcptt
