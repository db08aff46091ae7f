// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-audience.h"

namespace ns3::mcptt
{

Audience::Audience(RunWriter& writer)
    : m_writer(writer)
{
}

void
Audience::Note(const WishRecord& record, NameId user, int64_t now)
{
    TimeSpans& spans = m_groups[m_writer.Name(record.group)][user];
    const bool wasWanted = !spans.empty() && spans.back().to == TimeSpan::OPEN;
    if (record.wanted && !wasWanted)
    {
        spans.push_back({now});
    }
    else if (wasWanted && !record.wanted)
    {
        spans.back().to = now;
    }
}

void
Audience::Note(const CallRecord& record)
{
    const bool offNetwork = record.type == CallType::OFF_NETWORK_GROUP ||
                            record.type == CallType::OFF_NETWORK_BROADCAST;
    if (offNetwork || record.type == CallType::PREARRANGED || record.type == CallType::CHAT)
    {
        const auto index = static_cast<size_t>(record.call);
        m_calls.resize(std::max(m_calls.size(), index + 1));
        m_calls[index] = {m_writer.Name(record.target), offNetwork};
    }
}

const Audience::Wishes&
Audience::GetWishes(CallId call) const
{
    return FindWishes(GetGroup(call));
}

std::optional<NameId>
Audience::GetGroup(CallId call) const
{
    return Find(call).group;
}

const Audience::Wishes&
Audience::FindWishes(std::optional<NameId> group) const
{
    static const Wishes none;
    const auto found = group ? m_groups.find(*group) : m_groups.end();
    return found == m_groups.end() ? none : found->second;
}

std::vector<NameId>
Audience::ListOthers(CallId call, NameId user) const
{
    const std::optional<NameId> group = GetGroup(call);
    return group ? ListOthers(*group, user) : std::vector<NameId>();
}

std::vector<NameId>
Audience::ListOthers(NameId group, NameId user) const
{
    std::vector<NameId> others;
    for (const auto& [member, spans] : FindWishes(group))
    {
        if (member != user && !spans.empty() && spans.back().to == TimeSpan::OPEN)
        {
            others.push_back(member);
        }
    }
    return others;
}

bool
Audience::IsOffNetwork(CallId call) const
{
    return Find(call).offNetwork;
}

Audience::Call
Audience::Find(CallId call) const
{
    const auto index = static_cast<size_t>(call);
    return index < m_calls.size() ? m_calls[index] : Call();
}

} // namespace ns3::mcptt
