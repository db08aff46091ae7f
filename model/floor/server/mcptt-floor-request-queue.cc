// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-floor-request-queue.h"

#include "ns3/mcptt-floor-interface.h"

#include <algorithm>
#include <tuple>

namespace ns3::mcptt
{

const FloorRequest*
FloorQueue::Front() const
{
    return m_entries.empty() ? nullptr : &m_entries.front().request;
}

const FloorRequest*
FloorQueue::Find(const FloorInterface& user) const
{
    const size_t index = IndexOf(user);
    return index < Size() ? &m_entries[index].request : nullptr;
}

QueueInfo
FloorQueue::InfoOf(const FloorInterface& user) const
{
    const size_t index = IndexOf(user);
    return index < Size() ? InfoAt(index) : QueueInfo{};
}

void
FloorQueue::Insert(const FloorRequest& request)
{
    Remove(*request.user);
    const auto firstLower = std::find_if(m_entries.begin(), m_entries.end(), [&](const Entry& it) {
        return std::tie(it.request.rank, it.request.priority) <
               std::tie(request.rank, request.priority);
    });
    m_entries.insert(firstLower, {request});
}

void
FloorQueue::Remove(const FloorInterface& user)
{
    const size_t index = IndexOf(user);
    if (index < Size())
    {
        m_entries.erase(m_entries.begin() + static_cast<ptrdiff_t>(index));
    }
}

std::vector<FloorInterface*>
FloorQueue::RemoveIf(const std::function<bool(const FloorInterface&)>& match)
{
    std::vector<FloorInterface*> removed;
    std::vector<Entry> kept;
    for (Entry& entry : m_entries)
    {
        if (match(*entry.request.user))
        {
            removed.push_back(entry.request.user);
        }
        else
        {
            kept.push_back(std::move(entry));
        }
    }
    m_entries = std::move(kept);
    return removed;
}

void
FloorQueue::AnnounceChanges()
{
    for (size_t index = 0; index < Size(); ++index)
    {
        const QueueInfo info = InfoAt(index);
        Entry& entry = m_entries[index];
        if (entry.announced != info.position)
        {
            entry.announced = info.position;
            entry.request.user->SendPosition(info);
        }
    }
}

size_t
FloorQueue::IndexOf(const FloorInterface& user) const
{
    const auto found = std::find_if(m_entries.begin(), m_entries.end(), [&](const Entry& entry) {
        return entry.request.user == &user;
    });
    return found - m_entries.begin();
}

QueueInfo
FloorQueue::InfoAt(size_t index) const
{
    const size_t position = index + 1;
    return {position < QueueInfo::NOT_QUEUED ? static_cast<uint8_t>(position)
                                             : QueueInfo::POSITION_UNKNOWN,
            m_entries[index].request.priority};
}

} // namespace ns3::mcptt
