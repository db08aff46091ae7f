// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-server-queue.h"

#include "ns3/mcptt-turn.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttServerQueue");

namespace
{

/// Any other request continues or ends something that was admitted before.
bool
AsksForNewWork(const SipMessage& request)
{
    return request.GetKeys().toTag.empty() && request.GetMethod() != "CANCEL" &&
           request.GetNumber("Expires") != 0U;
}

} // namespace

ServerQueue::ServerQueue(ServerCapacity capacity, DialogPriorities priorities)
    : m_capacity(std::move(capacity)),
      m_priorities(std::move(priorities)),
      m_tally{Simulator::Now()}
{
}

ServerQueue::~ServerQueue()
{
    for (Job& job : m_running)
    {
        job.done.Cancel();
    }
}

/// Step 1 of TS 24.379 clause 10.1.1.3.1.1 and its like, with the exception in their notes.
std::optional<SipMessage>
ServerQueue::Refuse(const SipMessage& request)
{
    if (m_running.size() < m_capacity.workers || CountWaiting() < m_capacity.queueLimit ||
        !AsksForNewWork(request) || m_priorities.AsksForPriority(request))
    {
        return std::nullopt;
    }
    NS_LOG_INFO("Refuses " << request.GetMethod() << ", since " << CountWaiting()
                           << " messages wait");
    ++m_tally.refused;
    const auto seconds = static_cast<uint32_t>(std::ceil(m_capacity.retryAfter.GetSeconds()));
    return SipMessage::Response(500).Add("Retry-After", std::to_string(seconds));
}

void
ServerQueue::Queue(const SipMessage& message, std::function<void()> work)
{
    std::string callId(message.Get("Call-ID"));
    const Priority priority = Learn(callId, message, message.GetStatus());
    WaitingAt(priority).push_back({std::move(callId), Simulator::Now(), std::move(work)});
    StartNext();
}

void
ServerQueue::OnSending(const SipMessage& request, uint16_t status)
{
    Learn(std::string(request.Get("Call-ID")), request, status);
}

std::optional<ServerLoadRecord>
ServerQueue::TakeLoad()
{
    const Time elapsed = Simulator::Now() - m_tally.start;
    if (!elapsed.IsStrictlyPositive())
    {
        return std::nullopt;
    }
    CountBusyTime();
    const Tally tally = std::exchange(m_tally, {Simulator::Now()});
    ServerLoadRecord load;
    load.utilisation = std::min(1.0, tally.busySeconds / elapsed.GetSeconds() / m_capacity.workers);
    load.queueLength = static_cast<uint32_t>(CountWaiting());
    load.served = tally.served;
    load.refused = tally.refused;
    if (tally.served > 0)
    {
        load.meanWait = Seconds(tally.waitedSeconds / tally.served);
    }
    return load;
}

Priority
ServerQueue::Learn(const std::string& callId, const SipMessage& message, uint16_t status)
{
    const Priority before = m_priorities.Get(callId);
    m_priorities.Learn(callId, message, status);
    const Priority priority = m_priorities.Get(callId);
    if (priority <= before)
    {
        return before;
    }
    // The waiting messages of an upgraded call move up with it. Otherwise the upgrade would
    // overtake the ACK that came before it.
    for (const Priority lower : {Priority::IMMINENT_PERIL, Priority::NORMAL})
    {
        if (lower < priority)
        {
            std::deque<Job>& jobs = WaitingAt(lower);
            const auto own = std::stable_partition(jobs.begin(), jobs.end(), [&](const Job& job) {
                return job.callId != callId;
            });
            std::move(own, jobs.end(), std::back_inserter(WaitingAt(priority)));
            jobs.erase(own, jobs.end());
        }
    }
    return priority;
}

std::deque<ServerQueue::Job>&
ServerQueue::WaitingAt(Priority priority)
{
    return m_waiting.at(static_cast<size_t>(priority));
}

size_t
ServerQueue::CountWaiting() const
{
    size_t count = 0;
    for (const std::deque<Job>& jobs : m_waiting)
    {
        count += jobs.size();
    }
    return count;
}

void
ServerQueue::StartNext()
{
    const auto jobs = std::find_if(m_waiting.rbegin(), m_waiting.rend(), [](const auto& waiting) {
        return !waiting.empty();
    });
    if (jobs == m_waiting.rend() || m_running.size() == m_capacity.workers)
    {
        return;
    }
    CountBusyTime();
    Job& job = m_running.emplace_back(std::move(jobs->front()));
    jobs->pop_front();
    job.done = Simulator::Schedule(m_capacity.sipTime, &ServerQueue::Finish, this);
    ++m_tally.served;
    m_tally.waitedSeconds += (Simulator::Now() - job.arrived).GetSeconds();
}

void
ServerQueue::Finish()
{
    NS_ASSERT(!m_running.empty() && m_running.size() <= m_capacity.workers);
    const Turn turn;
    CountBusyTime();
    const std::function<void()> work = std::move(m_running.front().work);
    m_running.pop_front();
    work();
    StartNext();
}

void
ServerQueue::CountBusyTime()
{
    const Time now = Simulator::Now();
    const Time elapsed = now - std::exchange(m_busyCountedUntil, now);
    m_tally.busySeconds += elapsed.GetSeconds() * static_cast<double>(m_running.size());
}

} // namespace ns3::mcptt
