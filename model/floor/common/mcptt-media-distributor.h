// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_MEDIA_DISTRIBUTOR_H
#define MCPTT_MEDIA_DISTRIBUTOR_H

#include "ns3/mcptt-transport.h"

#include "ns3/event-id.h"

#include <deque>
#include <functional>
#include <optional>

namespace ns3::mcptt
{

/// Sends one talker's RTP packets to all who hear that talker.
class MediaDistributor
{
  public:
    struct Destination
    {
        const Port* port;
        Endpoint peer;
    };

    using Collector = std::function<void(std::vector<Destination>& listeners)>;

    /// `collect` appends the present listeners.
    explicit MediaDistributor(Collector collect);

    /// Notes that the listeners have changed. They are collected again before the next packet.
    void Invalidate()
    {
        m_valid = false;
    }

    void Send(const DatagramPtr& packet);

  private:
    Collector m_collect;
    std::vector<Destination> m_listeners;
    bool m_valid = false;
};

/**
 * Keeps a talk burst that nobody can hear yet (TS 24.380 clause 6.3.2.2).
 *
 * Once resumed, it delays every packet by as much as the first one waited. The packets thus keep
 * their spacing, and a listener with a small jitter buffer can play them all.
 */
class MediaBuffer
{
  public:
    /// `onEmpty` runs whenever the last packet that waited has been sent.
    MediaBuffer(MediaDistributor& distributor, size_t limit, std::function<void()> onEmpty);
    ~MediaBuffer();
    MediaBuffer(const MediaBuffer&) = delete;
    MediaBuffer& operator=(const MediaBuffer&) = delete;

    /// Sends the packet, at once unless it is held or delayed.
    void Put(const DatagramPtr& packet);

    void Hold();
    void Resume();
    /// Discards what waits, and ends the hold and the delay.
    void Clear();

    bool IsEmpty() const
    {
        return m_waiting.empty();
    }

  private:
    struct Waiting
    {
        Time arrived;
        DatagramPtr packet;
    };

    void ScheduleNext();
    void SendDue();

    MediaDistributor& m_distributor;
    size_t m_limit;
    std::function<void()> m_onEmpty;
    std::deque<Waiting> m_waiting;
    bool m_holding = false;
    std::optional<Time> m_delay;
    EventId m_next;
};

} // namespace ns3::mcptt

#endif // MCPTT_MEDIA_DISTRIBUTOR_H
