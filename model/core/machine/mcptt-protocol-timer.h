// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_PROTOCOL_TIMER_H
#define MCPTT_PROTOCOL_TIMER_H

#include "ns3/mcptt-scope.h"

#include "ns3/event-id.h"

#include <functional>

namespace ns3::mcptt
{

/// A traced timer that stops when it is destroyed.
class ProtocolTimer
{
  public:
    /// A timer whose length is an attribute.
    ProtocolTimer(const Scope& scope, TimerId id, std::function<void()> onExpiry);
    /// A timer whose length is worked out at each start. `name` is static text.
    ProtocolTimer(const Scope& scope, const char* name, std::function<void()> onExpiry);
    ~ProtocolTimer();
    ProtocolTimer(const ProtocolTimer&) = delete;
    ProtocolTimer& operator=(const ProtocolTimer&) = delete;

    /// Starts or restarts with the attribute's length, or else the length last given.
    void Start();
    /// Starts or restarts.
    void Start(const Time& length);
    /// As Start(), but a restart costs no event and is not traced: for timers that every RTP
    /// packet restarts.
    void Extend();
    void Stop();

    bool IsRunning() const
    {
        return m_running;
    }

    /// Since the last Start() or Extend(). Only while it IsRunning().
    Time GetElapsed() const;

  private:
    void Arm(int64_t length);
    void Wake();
    void SetRunning(bool running);

    int64_t m_deadline = 0; ///< In time steps, as m_length
    int64_t m_length = 0;
    bool m_running = false;
    std::optional<TimerId> m_id;
    const Scope& m_scope;
    const char* m_name;
    std::function<void()> m_onExpiry;
    EventId m_event;
};

} // namespace ns3::mcptt

#endif // MCPTT_PROTOCOL_TIMER_H
