// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-entity.h"

#include "ns3/pointer.h"
#include "ns3/trace-source-accessor.h"

namespace ns3::mcptt
{

NS_OBJECT_ENSURE_REGISTERED(Entity);

TypeId
Entity::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::mcptt::Entity")
            .SetParent<Application>()
            .SetGroupName("Mcptt")
            .AddAttribute("Timers",
                          "Timer lengths and counter limits",
                          PointerValue(),
                          MakePointerAccessor(&Entity::m_timers),
                          MakePointerChecker<Timers>())
            .AddTraceSource("Transition",
                            "A row of a state table was taken",
                            MakeTraceSourceAccessor(&Entity::m_transitionTrace),
                            "ns3::mcptt::TransitionRecord")
            .AddTraceSource("Timer",
                            "A timer started, stopped or expired",
                            MakeTraceSourceAccessor(&Entity::m_timerTrace),
                            "ns3::mcptt::TimerRecord")
            .AddTraceSource("Call",
                            "A call attempt began or has its outcome",
                            MakeTraceSourceAccessor(&Entity::m_callTrace),
                            "ns3::mcptt::CallRecord")
            .AddTraceSource("CallEnd",
                            "A call was released",
                            MakeTraceSourceAccessor(&Entity::m_callEndTrace),
                            "ns3::mcptt::CallEndRecord")
            .AddTraceSource("Participant",
                            "A user was invited to a call, joined it or left it",
                            MakeTraceSourceAccessor(&Entity::m_participantTrace),
                            "ns3::mcptt::ParticipantRecord")
            .AddTraceSource("FloorRequest",
                            "A press of the PTT button has its outcome",
                            MakeTraceSourceAccessor(&Entity::m_floorRequestTrace),
                            "ns3::mcptt::FloorRequestRecord")
            .AddTraceSource("Burst",
                            "A talk burst began or ended",
                            MakeTraceSourceAccessor(&Entity::m_burstTrace),
                            "ns3::mcptt::BurstRecord")
            .AddTraceSource("Reception",
                            "A listener has played a talk burst",
                            MakeTraceSourceAccessor(&Entity::m_receptionTrace),
                            "ns3::mcptt::ReceptionRecord")
            .AddTraceSource("LateEntry",
                            "The user asked to enter a call that was under way",
                            MakeTraceSourceAccessor(&Entity::m_lateEntryTrace),
                            "ns3::mcptt::LateEntryRecord")
            .AddTraceSource("Speech",
                            "The user has let go of the PTT button",
                            MakeTraceSourceAccessor(&Entity::m_speechTrace),
                            "ns3::mcptt::SpeechRecord")
            .AddTraceSource("Wish",
                            "The user has begun or ceased to want a group's voice",
                            MakeTraceSourceAccessor(&Entity::m_wishTrace),
                            "ns3::mcptt::WishRecord")
            .AddTraceSource("Standing",
                            "The client has gained or lost its registration or an affiliation",
                            MakeTraceSourceAccessor(&Entity::m_standingTrace),
                            "ns3::mcptt::StandingRecord");
    return tid;
}

Entity::Entity()
    : m_random(CreateObject<UniformRandomVariable>())
{
}

const Timers&
Entity::GetTimers()
{
    if (!m_timers)
    {
        m_timers = CreateObject<Timers>();
    }
    return *m_timers;
}

int64_t
Entity::AssignStreams(int64_t stream)
{
    m_random->SetStream(stream);
    return 1;
}

void
Entity::FlushMeasurements()
{
    // Functions measure nothing that stays open.
}

void
Entity::DoDispose()
{
    m_timers = nullptr;
    Application::DoDispose();
}

} // namespace ns3::mcptt
