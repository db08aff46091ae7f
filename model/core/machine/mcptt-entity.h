// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_ENTITY_H
#define MCPTT_ENTITY_H

#include "ns3/mcptt-records.h"
#include "ns3/mcptt-timers.h"
#include "ns3/mcptt-trace-source.h"

#include "ns3/application.h"
#include "ns3/random-variable-stream.h"

namespace ns3::mcptt
{

/// What an entity holds at the moment. It is the same after a call as before.
struct Holdings
{
    uint32_t machines = 0;
    uint32_t runningTimers = 0;
    uint32_t dialogs = 0;
};

/// A client or a function: an application with a name, timer settings and trace sources.
class Entity : public Application
{
  public:
    static TypeId GetTypeId();

    Entity();

    const std::string& GetName() const
    {
        return m_name;
    }

    void SetName(const std::string& name)
    {
        m_name = name;
    }

    /// The "Timers" attribute, or the defaults if it was not set.
    const Timers& GetTimers();

    /// Fixes the random streams and returns how many it used.
    virtual int64_t AssignStreams(int64_t stream);

    /// Reports measurements that are still open. Call it once, when the run ends.
    virtual void FlushMeasurements();

    const Holdings& GetHoldings() const
    {
        return m_holdings;
    }

    /// How many packets could not be decoded.
    uint64_t GetMalformedCount() const
    {
        return m_malformed;
    }

  protected:
    void DoDispose() override;

  private:
    friend class Scope;

    std::string m_name;
    Ptr<Timers> m_timers;
    Ptr<UniformRandomVariable> m_random;
    Holdings m_holdings;
    uint64_t m_malformed = 0;

    TraceSource<const TransitionRecord&> m_transitionTrace;
    TraceSource<const TimerRecord&> m_timerTrace;
    TraceSource<const CallRecord&> m_callTrace;
    TraceSource<const CallEndRecord&> m_callEndTrace;
    TraceSource<const ParticipantRecord&> m_participantTrace;
    TraceSource<const FloorRequestRecord&> m_floorRequestTrace;
    TraceSource<const BurstRecord&> m_burstTrace;
    TraceSource<const ReceptionRecord&> m_receptionTrace;
    TraceSource<const LateEntryRecord&> m_lateEntryTrace;
    TraceSource<const SpeechRecord&> m_speechTrace;
    TraceSource<const WishRecord&> m_wishTrace;
    TraceSource<const StandingRecord&> m_standingTrace;
};

} // namespace ns3::mcptt

#endif // MCPTT_ENTITY_H
