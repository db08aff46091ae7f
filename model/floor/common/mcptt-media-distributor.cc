// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-media-distributor.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttMediaDistributor");

MediaDistributor::MediaDistributor(Collector collect)
    : m_collect(std::move(collect))
{
}

void
MediaDistributor::Send(const DatagramPtr& packet)
{
    if (!m_valid)
    {
        m_listeners.clear();
        m_collect(m_listeners);
        m_valid = true;
    }
    for (const Destination& listener : m_listeners)
    {
        listener.port->Send(listener.peer, packet);
    }
}

MediaBuffer::MediaBuffer(MediaDistributor& distributor, size_t limit, std::function<void()> onEmpty)
    : m_distributor(distributor),
      m_limit(limit),
      m_onEmpty(std::move(onEmpty))
{
}

MediaBuffer::~MediaBuffer()
{
    Clear();
}

void
MediaBuffer::Put(const DatagramPtr& packet)
{
    if (!m_holding && !m_delay)
    {
        m_distributor.Send(packet);
        return;
    }
    m_waiting.push_back({Simulator::Now(), packet});
    // A buffer that was full when it resumed needs room for the network's jitter.
    if (m_waiting.size() > (m_holding ? m_limit : 2 * m_limit))
    {
        NS_LOG_INFO("the media buffer is full, and loses its oldest packet");
        m_waiting.pop_front();
    }
    else if (m_delay && m_waiting.size() == 1)
    {
        ScheduleNext();
    }
}

void
MediaBuffer::Hold()
{
    Clear();
    m_holding = true;
}

void
MediaBuffer::Resume()
{
    if (m_holding && !m_waiting.empty())
    {
        m_delay = Simulator::Now() - m_waiting.front().arrived;
        NS_LOG_INFO("the buffered burst is sent with a delay of " << m_delay->As(Time::MS));
        // The first packet is scheduled too, so that members who join at this instant get it.
        ScheduleNext();
    }
    m_holding = false;
}

void
MediaBuffer::Clear()
{
    if (m_delay)
    {
        m_next.Cancel();
    }
    m_waiting.clear();
    m_holding = false;
    m_delay.reset();
}

void
MediaBuffer::ScheduleNext()
{
    // A pause between bursts is cut to a second. Otherwise the listeners would stay behind, and
    // could not have the floor, for as long as this talker goes on.
    m_delay = Min(*m_delay, Simulator::Now() + Seconds(1) - m_waiting.front().arrived);
    m_next = Simulator::Schedule(m_waiting.front().arrived + *m_delay - Simulator::Now(),
                                 &MediaBuffer::SendDue,
                                 this);
}

void
MediaBuffer::SendDue()
{
    while (!m_waiting.empty() && m_waiting.front().arrived + *m_delay <= Simulator::Now())
    {
        m_distributor.Send(m_waiting.front().packet);
        m_waiting.pop_front();
    }
    if (m_waiting.empty())
    {
        m_onEmpty();
    }
    else
    {
        ScheduleNext();
    }
}

} // namespace ns3::mcptt
