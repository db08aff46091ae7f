// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-off-network-queue.h"

#include "ns3/assert.h"

#include <algorithm>
#include <tuple>

namespace ns3::mcptt
{

bool
FloorClaim::Outranks(const FloorClaim& other) const
{
    return std::tie(callType, priority) > std::tie(other.callType, other.priority);
}

bool
FloorClaim::Preempts(const FloorClaim& talker) const
{
    return talker.callType != Priority::EMERGENCY && Outranks(talker);
}

QueueInfo
OffNetworkQueue::InfoOf(const std::string& userId) const
{
    const size_t index = IndexOf(userId);
    return index < Size() ? InfoAt(index) : QueueInfo{};
}

void
OffNetworkQueue::Insert(const FloorClaim& claim)
{
    const size_t index = IndexOf(claim.userId);
    if (index < Size() && !claim.Outranks(m_claims[index]) && !m_claims[index].Outranks(claim))
    {
        m_claims[index] = claim;
        return;
    }
    Remove(claim.userId);
    const auto outranked = [&](const FloorClaim& other) { return claim.Outranks(other); };
    m_claims.insert(std::find_if(m_claims.begin(), m_claims.end(), outranked), claim);
}

void
OffNetworkQueue::Remove(const std::string& userId)
{
    const size_t index = IndexOf(userId);
    if (index < Size())
    {
        m_claims.erase(m_claims.begin() + static_cast<ptrdiff_t>(index));
    }
}

FloorClaim
OffNetworkQueue::Pop()
{
    NS_ASSERT_MSG(!m_claims.empty(), "the floor is handed to an empty queue");
    FloorClaim first = std::move(m_claims.front());
    m_claims.erase(m_claims.begin());
    return first;
}

void
OffNetworkQueue::Clear()
{
    m_claims.clear();
}

std::vector<QueuedParticipant>
OffNetworkQueue::Export() const
{
    std::vector<QueuedParticipant> queue;
    queue.reserve(Size());
    for (const FloorClaim& claim : m_claims)
    {
        queue.push_back({claim.ssrc, claim.userId, InfoAt(queue.size())});
    }
    return queue;
}

void
OffNetworkQueue::Import(const std::vector<QueuedParticipant>& queue, Priority callType)
{
    Clear();
    for (const QueuedParticipant& queued : queue)
    {
        m_claims.push_back({queued.ssrc, queued.userId, callType, queued.info.priority});
    }
}

size_t
OffNetworkQueue::IndexOf(const std::string& userId) const
{
    const auto named = [&](const FloorClaim& claim) { return claim.userId == userId; };
    return std::find_if(m_claims.begin(), m_claims.end(), named) - m_claims.begin();
}

QueueInfo
OffNetworkQueue::InfoAt(size_t index) const
{
    const bool fits = index + 1 < QueueInfo::NOT_QUEUED;
    return {fits ? static_cast<uint8_t>(index + 1) : QueueInfo::POSITION_UNKNOWN,
            m_claims[index].priority};
}

} // namespace ns3::mcptt
