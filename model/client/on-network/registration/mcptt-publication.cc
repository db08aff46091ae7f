// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-publication.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttPublication");

bool
IsTemporaryFailure(const SipMessage& response)
{
    const uint16_t status = response.GetStatus();
    return status == 408 || status == 480 || status / 100 == 5;
}

RetryTimer::RetryTimer(const Scope& scope,
                       const char* name,
                       std::function<void()> onExpiry,
                       TimerId first)
    : m_scope(scope),
      m_timer(scope, name, std::move(onExpiry)),
      m_first(first)
{
}

void
RetryTimer::Start(const SipMessage& failure)
{
    constexpr uint8_t MOST_DOUBLINGS = 6;
    double least = m_scope.Get(m_first).GetSeconds() * (1 << m_doublings);
    const uint32_t asked = failure.GetNumber("Retry-After").value_or(0);
    m_asked = failure.Has("Retry-After");
    if (!m_asked)
    {
        // A request that has timed out has spaced the attempts out by itself.
        const bool unanswered = failure.GetStatus() == 408;
        const Time& most =
            m_scope.Get(unanswered ? TimerId::UnansweredRetry : TimerId::LongestRetry);
        least = std::min(least, most.GetSeconds() / 2);
    }
    m_timer.Start(Seconds(asked + least * (1 + m_scope.RandomFraction())));
    m_doublings = std::min<uint8_t>(m_doublings + 1, MOST_DOUBLINGS);
}

void
RetryTimer::Reset()
{
    m_timer.Stop();
    m_doublings = 0;
}

void
RetryTimer::Hurry()
{
    if (IsRunning() && !m_asked)
    {
        m_timer.Start(Time());
    }
}

void
PublicationQueue::Serve()
{
    if (!m_turns.empty() && !m_turns.front()->m_underWay)
    {
        m_turns.front()->Transmit();
    }
}

Publication::Publication(const Scope& scope,
                         SipAgent& agent,
                         const Endpoint& nextHop,
                         PublicationQueue& queue,
                         Callbacks callbacks)
    : m_scope(scope),
      m_agent(agent),
      m_nextHop(nextHop),
      m_queue(queue),
      m_callbacks(std::move(callbacks))
{
}

Publication::~Publication()
{
    Close();
}

void
Publication::Close()
{
    if (std::exchange(m_closed, true))
    {
        return;
    }
    m_request.Close();
    auto& turns = m_queue.m_turns;
    turns.erase(std::remove(turns.begin(), turns.end(), this), turns.end());
    m_queue.Serve();
}

void
Publication::Send()
{
    if (!m_pending)
    {
        m_pending = true;
        m_queue.m_turns.push_back(this);
        m_queue.Serve();
    }
}

void
Publication::Abandon()
{
    // A request under way keeps its turn, or a retransmission of it could undo the next one.
    auto& turns = m_queue.m_turns;
    turns.erase(std::remove(turns.begin() + (m_underWay ? 1 : 0), turns.end(), this), turns.end());
    m_abandoned = m_underWay;
    m_pending = false;
    m_entityTag.clear();
}

void
Publication::GiveUp()
{
    if (m_underWay)
    {
        m_request.GiveUp();
        OnResponse(SipMessage::Timeout(), false, false);
    }
}

void
Publication::Transmit()
{
    SipMessage request = m_callbacks.makeRequest();
    const bool conditional = !m_entityTag.empty();
    const bool removes = request.GetNumber("Expires") == 0U;
    if (conditional)
    {
        request.Add("SIP-If-Match", m_entityTag);
    }
    m_underWay = true;
    m_request = m_agent.SendRequest(m_scope,
                                    m_nextHop,
                                    std::move(request),
                                    [this, conditional, removes](const SipMessage& response) {
                                        OnResponse(response, conditional, removes);
                                    });
}

void
Publication::OnResponse(const SipMessage& response, bool conditional, bool removes)
{
    m_underWay = false;
    const bool reported = !std::exchange(m_abandoned, false);
    // After a timeout the server may hold either tag, so the next request names none.
    m_entityTag = reported && response.IsSuccess() && !removes ? response.Get("SIP-ETag") : "";
    if (reported && conditional && response.GetStatus() == 412)
    {
        NS_LOG_INFO(m_scope.GetEntity().GetName() << " has a stale entity-tag, and publishes anew");
        Transmit();
        return;
    }
    NS_ASSERT_MSG(!m_queue.m_turns.empty() && m_queue.m_turns.front() == this,
                  "a publication has transmitted out of turn");
    m_queue.m_turns.erase(m_queue.m_turns.begin());
    if (reported)
    {
        m_pending = false;
        m_callbacks.onResponse(response);
    }
    m_queue.Serve();
}

} // namespace ns3::mcptt
