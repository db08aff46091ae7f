// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_PACER_H
#define MCPTT_PACER_H

#include "ns3/event-id.h"
#include "ns3/nstime.h"

#include <chrono>
#include <functional>

namespace ns3::mcptt
{

/// Holds the simulation back to the wall clock, from its next event on. Time that is lost is not
/// made up, since to an outside client the timers would then expire early.
class Pacer
{
  public:
    static constexpr std::chrono::milliseconds STEP{1};
    /// The simulation catches up with a lag that is no longer than this.
    static constexpr std::chrono::milliseconds TOLERANCE{100};

    /// Calls `onStep` in each step, when the wall clock has reached it.
    explicit Pacer(std::function<void()> onStep);
    ~Pacer();
    Pacer(const Pacer&) = delete;
    Pacer& operator=(const Pacer&) = delete;

    /// How far the simulation has fallen behind for good.
    std::chrono::duration<double> GetLostTime() const
    {
        return m_lost;
    }

  private:
    using Clock = std::chrono::steady_clock;

    void Start();
    void Step();

    std::function<void()> m_onStep;
    EventId m_next;
    Clock::time_point m_due;
    Clock::duration m_lost{};
};

} // namespace ns3::mcptt

#endif // MCPTT_PACER_H
