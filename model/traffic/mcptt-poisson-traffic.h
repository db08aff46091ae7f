// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_POISSON_TRAFFIC_H
#define MCPTT_POISSON_TRAFFIC_H

#include "ns3/event-id.h"
#include "ns3/nstime.h"
#include "ns3/random-variable-stream.h"

#include <functional>
#include <string>
#include <vector>

namespace ns3::mcptt
{

/// The next value of a variable of seconds, no shorter than one voice frame.
Time DrawLength(const Ptr<RandomVariableStream>& variable);

/// Traffic whose arrivals are a Poisson process that the system cannot influence. An arrival that
/// finds no user free is blocked: it is counted and lost. Keep this object until the run ends.
class PoissonTraffic : public Object
{
  public:
    static TypeId GetTypeId();

    const std::string& GetName() const
    {
        return m_name;
    }

    /// Begins after this delay.
    void Start(const Time& delay);

    /// The arrivals so far, with those that were blocked.
    uint64_t GetOffered() const
    {
        return m_offered;
    }

    uint64_t GetBlocked() const
    {
        return m_blocked;
    }

    /// Returns the number of streams used.
    virtual int64_t AssignStreams(int64_t stream);

  protected:
    using Pool = std::vector<std::string>;

    explicit PoissonTraffic(std::string name);

    void DoDispose() override;

    /// Draws up to `count` names at random from those in the pool for which `suits` is true. It
    /// reorders the pool.
    Pool Draw(Pool& pool, size_t count, const std::function<bool(const std::string&)>& suits) const;
    /// The next value of a variable of seconds, within the range of a Time.
    static Time DrawDuration(const Ptr<RandomVariableStream>& variable);

  private:
    /// Returns false if the arrival is blocked.
    virtual bool Serve() = 0;

    void ScheduleArrival();
    void Arrive();

    std::string m_name;
    double m_rate = 0;
    /// It is separate from m_choiceRandom, so that the arrivals are the same on every system.
    Ptr<UniformRandomVariable> m_arrivalRandom;
    Ptr<UniformRandomVariable> m_choiceRandom;
    uint64_t m_offered = 0;
    uint64_t m_blocked = 0;
    EventId m_arrivalEvent;
};

} // namespace ns3::mcptt

#endif // MCPTT_POISSON_TRAFFIC_H
