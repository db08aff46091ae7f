// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-talk-traffic.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-scope.h"
#include "ns3/mcptt-setting-row.h"
#include "ns3/mcptt-talk-lengths.h"
#include "ns3/mcptt-talk-schedule.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttTalkTraffic");

namespace
{

constexpr const char* OUTCOME_TRACE = "FloorRequest";
/// Below this no run would see a spurt, and the schedule's seconds would lose their precision.
constexpr double LEAST_ACTIVITY = 1e-9;
/// Longer than any run, and short enough for a Time.
constexpr double NEVER_SECONDS = 1e9;

} // namespace

NS_OBJECT_ENSURE_REGISTERED(TalkTraffic);

TypeId
TalkTraffic::GetTypeId()
{
    using Self = TalkTraffic;
    // clang-format off
    static const std::vector<SettingRow> settings{
        // attribute           member                       default  least  most      meaning
        {"Activity",           &Self::m_activity,           0,       0,     1,        "The share of the time in which somebody talks"},
        {"Contention",         &Self::m_contention,         0,       0,     1,        "The probability that a second member presses during a spurt"},
        {"SpurtLength",        &Self::m_spurtLength,        SpurtLengthVariable::GetTypeId().GetName(), "The time from a grant of the floor to its release. The default is fitted to NIST's logs"},
        {"ConversationLength", &Self::m_conversationLength, ConversationLengthVariable::GetTypeId().GetName(), "The length of the talk in a conversation. The default is fitted to NIST's logs"},
        {"PauseLength",        &Self::m_pauseLength,        "ns3::UniformRandomVariable[Min=0.5|Max=1.5]", "The pause between two spurts of a conversation"},
        {"Patience",           &Self::m_patience,           "5s",    "1ms", NO_LIMIT, "How long a user waits for the floor before letting go"},
        {"Turnaround",         &Self::m_turnaround,         "100ms", "1ms", NO_LIMIT, "The least time from a release to the next talker's press"},
        {"StartSpread",        &Self::m_startSpread,        "1s",    "0s",  NO_LIMIT, "The groups that are talking at the start press within this time"},
    };
    // clang-format on
    static const TypeId tid = AddSettings(TypeId("ns3::mcptt::TalkTraffic")
                                              .SetParent<Object>()
                                              .SetGroupName("Mcptt")
                                              .AddConstructor<TalkTraffic>(),
                                          settings);
    return tid;
}

TalkTraffic::TalkTraffic()
    : m_scheduleRandom(CreateObject<UniformRandomVariable>()),
      m_choiceRandom(CreateObject<UniformRandomVariable>())
{
}

TalkTraffic::~TalkTraffic() = default;

void
TalkTraffic::SetGroup(const std::string& group)
{
    m_group = group;
}

void
TalkTraffic::Start(Time delay)
{
    if (m_activity > 0 && m_talkers.empty())
    {
        throw InputError("group '" + m_group + "' has an activity but no member who may talk");
    }
    m_beginEvent.Cancel();
    m_beginEvent = Simulator::Schedule(delay, &TalkTraffic::Begin, this);
}

void
TalkTraffic::Stop(Time delay)
{
    m_endEvent.Cancel();
    m_endEvent = Simulator::Schedule(delay, &TalkTraffic::End, this);
}

Time
TalkTraffic::GetLag() const
{
    return m_schedule ? Seconds(std::max(-GetWait(), 0.0)) : m_finalLag;
}

int64_t
TalkTraffic::AssignStreams(int64_t stream)
{
    m_spurtLength->SetStream(stream);
    m_conversationLength->SetStream(stream + 1);
    m_pauseLength->SetStream(stream + 2);
    m_scheduleRandom->SetStream(stream + 3);
    m_choiceRandom->SetStream(stream + 4);
    return 5;
}

void
TalkTraffic::DoDispose()
{
    for (EventId* event : {&m_beginEvent, &m_endEvent, &m_spurtEvent, &m_contendEvent})
    {
        event->Cancel();
    }
    while (!m_presses.empty())
    {
        Forget(&m_presses.front());
    }
    m_schedule.reset();
    m_talkers.clear();
    Object::DoDispose();
}

void
TalkTraffic::Begin()
{
    if (m_schedule || m_activity < LEAST_ACTIVITY)
    {
        return;
    }
    m_began = Simulator::Now();
    m_schedule = std::make_unique<TalkSchedule>(m_activity,
                                                TalkSchedule::Variables{m_spurtLength,
                                                                        m_conversationLength,
                                                                        m_pauseLength,
                                                                        m_scheduleRandom});

    // All the groups that are in the middle of a spurt would set up their calls in one instant.
    const bool talking = m_schedule->Peek().due == 0;
    ScheduleSpurt(Seconds(talking ? m_choiceRandom->GetValue(0, m_startSpread.GetSeconds()) : 0));
}

void
TalkTraffic::End()
{
    m_finalLag = GetLag();
    m_schedule.reset();
    for (EventId* event : {&m_beginEvent, &m_spurtEvent, &m_contendEvent})
    {
        event->Cancel();
    }
    while (!m_presses.empty())
    {
        Release(&m_presses.front());
    }
}

double
TalkTraffic::GetWait() const
{
    return m_schedule->Peek().due - (Simulator::Now() - m_began).GetSeconds();
}

void
TalkTraffic::ScheduleSpurt(Time earliest)
{
    const Time due = Seconds(std::min(GetWait(), NEVER_SECONDS));
    m_spurtEvent = Simulator::Schedule(std::max(due, earliest), &TalkTraffic::OpenSpurt, this);
}

void
TalkTraffic::OpenSpurt()
{
    if (!PressAny(m_patience, false))
    {
        // Every member is talking elsewhere; the spurt stays due.
        NS_LOG_INFO("no member of " << m_group << " is free to talk");
        ScheduleSpurt(m_turnaround);
    }
}

/// A contender who is queued waits out the spurt before patience begins to run.
void
TalkTraffic::Contend(Time spurtEnd)
{
    PressAny(spurtEnd - Simulator::Now() + m_patience, true);
}

bool
TalkTraffic::PressAny(Time limit, bool contender)
{
    std::vector<size_t> idle;
    for (size_t talker = 0; talker < m_talkers.size(); ++talker)
    {
        if (!m_talkers[talker].isUnavailable())
        {
            idle.push_back(talker);
        }
    }
    if (idle.empty())
    {
        return false;
    }
    const size_t chosen = idle[m_choiceRandom->GetInteger(0, idle.size() - 1)];
    Press& press = m_presses.emplace_back(Press{this, chosen, Simulator::Now(), contender, {}});
    ReleaseAfter(press, limit);
    m_talkers[chosen].entity->TraceConnectWithoutContext(OUTCOME_TRACE, press.GetSink());
    m_talkers[chosen].press(m_group);
    return true;
}

Callback<void, const FloorRequestRecord&>
TalkTraffic::Press::GetSink()
{
    return MakeCallback(&Press::Notify, this);
}

void
TalkTraffic::Press::Notify(const FloorRequestRecord& record)
{
    traffic->OnOutcome(*this, record);
}

void
TalkTraffic::OnOutcome(Press& press, const FloorRequestRecord& record)
{
    if (record.pressed != press.began || press.granted)
    {
        return;
    }
    if (record.outcome == FloorRequestRecord::GRANTED)
    {
        m_lastAccess = Simulator::Now() - press.began;
    }
    press.granted = record.outcome == FloorRequestRecord::GRANTED ||
                    record.outcome == FloorRequestRecord::QUEUED_GRANTED;
    press.spurt = press.granted ? BeginTalking(press) : Time();
    ReleaseAfter(press, press.spurt);
}

/// A contender who gets the floor speaks the next spurt early, so the activity stays as it is.
Time
TalkTraffic::BeginTalking(const Press& press)
{
    // An early spurt draws no contender, or a queue would run ever further ahead of the schedule.
    const bool early = press.contender && GetWait() > 0;
    const double length = std::min(m_schedule->Take().length, NEVER_SECONDS);
    m_contendEvent.Cancel();
    if (!early && m_choiceRandom->GetValue(0, 1) < m_contention)
    {
        m_contendEvent = Simulator::Schedule(Seconds(m_choiceRandom->GetValue(0, length)),
                                             &TalkTraffic::Contend,
                                             this,
                                             Simulator::Now() + Seconds(length));
    }
    return Seconds(length);
}

void
TalkTraffic::ReleaseAfter(Press& press, Time delay)
{
    press.release.Cancel();
    press.release = Simulator::Schedule(delay, &TalkTraffic::Release, this, &press);
}

void
TalkTraffic::Release(Press* press)
{
    const Talker& talker = m_talkers[press->talker];
    const bool spurtLost = !press->granted && !press->contender;
    SpeechRecord speech{press->began, press->spurt, m_group};
    Forget(press);
    talker.release();
    if (!m_schedule)
    {
        return;
    }
    if (spurtLost)
    {
        NS_LOG_INFO("a spurt of " << m_group
                                  << " is lost, because its talker did not get the floor");
        speech.length = Seconds(std::min(m_schedule->Take().length, NEVER_SECONDS));
    }
    Scope(*talker.entity).Report(speech);
    if (m_presses.empty())
    {
        // A release reaches the server in less time than a request took there and back.
        ScheduleSpurt(std::max(m_turnaround, m_lastAccess));
    }
}

void
TalkTraffic::Forget(Press* press)
{
    press->release.Cancel();
    m_talkers[press->talker].entity->TraceDisconnectWithoutContext(OUTCOME_TRACE, press->GetSink());
    m_presses.remove_if([press](const Press& held) { return &held == press; });
}

} // namespace ns3::mcptt
