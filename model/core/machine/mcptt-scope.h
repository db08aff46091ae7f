// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SCOPE_H
#define MCPTT_SCOPE_H

#include "ns3/mcptt-entity.h"

namespace ns3::mcptt
{

/// Where a machine, a timer or a procedure lives: its entity and the label of its call. The parts
/// of one call refer to one Scope, so that all follow when its label changes.
class Scope
{
  public:
    explicit Scope(Entity& entity, CallId call = CallId::NONE)
        : m_entity(&entity),
          m_call(call)
    {
    }

    Entity& GetEntity() const
    {
        return *m_entity;
    }

    CallId GetCall() const
    {
        return m_call;
    }

    void SetCall(CallId call)
    {
        m_call = call;
    }

    const Time& Get(TimerId id) const
    {
        return m_entity->GetTimers().Get(id);
    }

    uint32_t Get(CounterId id) const
    {
        return m_entity->GetTimers().Get(id);
    }

    /// Uniform in [0, 1), from the entity's stream.
    double RandomFraction() const
    {
        return m_entity->m_random->GetValue(0, 1);
    }

    /// For tags, SSRCs and the like.
    uint32_t RandomBits() const
    {
        return static_cast<uint32_t>(RandomFraction() * 0x1p32);
    }

    Holdings& GetHoldings() const
    {
        return m_entity->m_holdings;
    }

    void CountMalformed() const
    {
        ++m_entity->m_malformed;
    }

    void Report(const TransitionRecord& record) const
    {
        m_entity->m_transitionTrace(record);
    }

    void Report(const TimerRecord& record) const
    {
        m_entity->m_timerTrace(record);
    }

    void Report(const CallRecord& record) const
    {
        m_entity->m_callTrace(record);
    }

    void Report(const CallEndRecord& record) const
    {
        m_entity->m_callEndTrace(record);
    }

    void Report(const ParticipantRecord& record) const
    {
        m_entity->m_participantTrace(record);
    }

    void Report(const FloorRequestRecord& record) const
    {
        m_entity->m_floorRequestTrace(record);
    }

    void Report(const BurstRecord& record) const
    {
        m_entity->m_burstTrace(record);
    }

    void Report(const ReceptionRecord& record) const
    {
        m_entity->m_receptionTrace(record);
    }

    void Report(const LateEntryRecord& record) const
    {
        m_entity->m_lateEntryTrace(record);
    }

    void Report(const SpeechRecord& record) const
    {
        m_entity->m_speechTrace(record);
    }

    void Report(const WishRecord& record) const
    {
        m_entity->m_wishTrace(record);
    }

    void Report(const StandingRecord& record) const
    {
        m_entity->m_standingTrace(record);
    }

  private:
    Entity* m_entity;
    CallId m_call;
};

} // namespace ns3::mcptt

#endif // MCPTT_SCOPE_H
