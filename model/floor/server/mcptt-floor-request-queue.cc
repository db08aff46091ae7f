// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-floor-request-queue.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-floor-interface.h"

#include "ns3/log.h"

#include <algorithm>
#include <set>
#include <utility>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttFloorQueue");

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

FloorDecision
FloorQueue::Decide(const FloorRequest& request) const
{
    const auto talker = m_session.DescribeTalker();
    if (!talker)
    {
        return FloorDecision::QUEUE;
    }
    FloorContest contest{Describe(request), *talker, {}, Size(), m_session.GetPriority()};
    if (Front() && Front() != &request)
    {
        contest.next = Describe(*Front());
    }
    FloorPolicy& policy = *m_session.GetRules().policy;
    const FloorDecision decision = policy.Decide(contest);
    if (decision > FloorDecision::DENY)
    {
        throw RunError("the floor policy " + policy.GetInstanceTypeId().GetName() +
                       " has answered " + std::to_string(static_cast<int>(decision)) +
                       ", which is not PREEMPT, QUEUE or DENY");
    }
    return decision;
}

void
FloorQueue::Insert(const FloorRequest& request)
{
    Remove(*request.user);
    const FloorContender newcomer = Describe(request);
    const auto passed = std::find_if(m_entries.begin(), m_entries.end(), [&](const Entry& entry) {
        return m_session.GetRules().policy->GoesBefore(newcomer, Describe(entry.request));
    });
    NS_LOG_INFO(newcomer.user << " is queued at position " << passed - m_entries.begin() + 1);
    m_entries.insert(passed, {request});
}

void
FloorQueue::InsertPreemptive(const FloorRequest& request)
{
    if (request.decision != FloorDecision::PREEMPT)
    {
        Insert(request);
        return;
    }
    Remove(*request.user);
    m_entries.insert(m_entries.begin(), {request});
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

void
FloorQueue::Cancel(FloorInterface& dispatcher, const FloorMessage& message)
{
    const std::set<std::string> named(message.queuedUsers.begin(), message.queuedUsers.end());
    const bool wasEmpty = m_entries.empty();
    FloorMessage notification = m_session.MakeCancelMessage(QueuePurpose::CANCEL_NOTIFICATION);
    notification.userId = message.userId;
    size_t removed = 0;
    for (Entry& entry : std::exchange(m_entries, {}))
    {
        if (named.empty() || named.count(entry.request.user->GetUser().mcpttId) > 0)
        {
            entry.request.user->Send(notification);
            ++removed;
        }
        else
        {
            m_entries.push_back(std::move(entry));
        }
    }
    NS_LOG_INFO(dispatcher.GetUser().mcpttId << " cancels " << removed << " queued requests");
    const QueueResult outcome = removed == 0             ? QueueResult::NONE_QUEUED
                                : removed < named.size() ? QueueResult::SOME_NOT_QUEUED
                                                         : QueueResult::REMOVED;
    dispatcher.SendCancelResult(message, wasEmpty ? QueueResult::QUEUE_EMPTY : outcome);
    AnnounceChanges();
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
