// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-generated-call.h"

#include "ns3/mcptt-poisson-traffic.h"
#include "ns3/mcptt-turn.h"

#include "ns3/log.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/simulator.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttGeneratedCall");

namespace
{

/// How long the caller waits for the answer to the cancellation of an emergency before hanging up.
constexpr double CANCELLATION_SECONDS = 1;

/// Over a pre-established session the caller is not told who has answered. Null if nobody is in
/// the call with the caller.
Ptr<Client>
FindOtherParty(const Ptr<Client>& caller, CallId call)
{
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        for (uint32_t i = 0; i < (*node)->GetNApplications(); ++i)
        {
            const Ptr<Client> client = DynamicCast<Client>((*node)->GetApplication(i));
            if (client && client != caller && client->IsInPrivateCall() && client->SelectCall(call))
            {
                return client;
            }
        }
    }
    return nullptr;
}

} // namespace

GeneratedCall::GeneratedCall(const CallUsers& users,
                             const Ptr<Client>& caller,
                             CallId call,
                             Conduct conduct,
                             std::function<void()> onEnded)
    : m_users(users),
      m_call(call),
      m_conduct(std::move(conduct)),
      m_onEnded(std::move(onEnded)),
      m_parties{caller, nullptr}
{
    caller->TraceConnectWithoutContext("Call", MakeCallback(&GeneratedCall::OnAttempt, this));
    caller->TraceConnectWithoutContext("Participant",
                                       MakeCallback(&GeneratedCall::OnParticipant, this));
    EndAfter(caller->IsInPrivateCall() ? m_conduct.patience : Time()); // The client may refuse.
}

GeneratedCall::~GeneratedCall()
{
    Close();
}

void
GeneratedCall::Close()
{
    m_endEvent.Cancel();
    m_talkEvent.Cancel();
    ForgetPress();
    Client& caller = *m_parties[0];
    caller.TraceDisconnectWithoutContext("Call", MakeCallback(&GeneratedCall::OnAttempt, this));
    caller.TraceDisconnectWithoutContext("Participant",
                                         MakeCallback(&GeneratedCall::OnParticipant, this));
}

void
GeneratedCall::OnAttempt(const CallRecord& record)
{
    if (record.call != m_call || record.outcome == CallOutcome::PENDING)
    {
        return;
    }
    const bool established = record.outcome == CallOutcome::ESTABLISHED;
    if (established && m_conduct.options.priority == Priority::EMERGENCY)
    {
        m_endEvent.Cancel();
        m_endEvent = Simulator::Schedule(m_conduct.holding, &GeneratedCall::CancelEmergency, this);
    }
    else
    {
        EndAfter(established ? m_conduct.holding : Time());
    }
    if (established && m_conduct.spurt)
    {
        m_parties[1] = record.answeredBy.empty() ? nullptr : m_users.find(record.answeredBy);
        Pause();
    }
}

void
GeneratedCall::OnParticipant(const ParticipantRecord& record)
{
    if (record.call == m_call &&
        (record.step == ParticipantRecord::LEFT || record.step == ParticipantRecord::LOST))
    {
        EndAfter(Time());
    }
}

void
GeneratedCall::OnPressOutcome(const FloorRequestRecord& record)
{
    if (record.call != m_call)
    {
        return;
    }
    const bool granted = record.outcome == FloorRequestRecord::GRANTED ||
                         record.outcome == FloorRequestRecord::QUEUED_GRANTED;
    m_talkEvent.Cancel();
    m_talkEvent = Simulator::Schedule(granted ? DrawLength(m_conduct.spurt) : Time(),
                                      &GeneratedCall::EndTurn,
                                      this);
}

void
GeneratedCall::EndAfter(const Time& delay)
{
    m_endEvent.Cancel();
    m_endEvent = Simulator::Schedule(delay, &GeneratedCall::End, this);
}

/// An emergency that is not cancelled outlasts the call, and raises the priority of the two users'
/// next call.
void
GeneratedCall::CancelEmergency()
{
    m_talkEvent.Cancel();
    Release();
    if (m_parties[0]->SelectCall(m_call))
    {
        m_parties[0]->Downgrade(m_conduct.options.alert);
    }
    EndAfter(Seconds(CANCELLATION_SECONDS));
}

void
GeneratedCall::End()
{
    const Turn turn;
    Release();
    m_parties[0]->EndCall(m_call);
    if (m_conduct.options.priority == Priority::EMERGENCY && m_parties[0]->IsInEmergency())
    {
        m_parties[0]->EndEmergency(m_conduct.options.alert);
    }
    Close();
    std::exchange(m_onEnded, nullptr)();
}

void
GeneratedCall::Pause()
{
    m_talkEvent = Simulator::Schedule(DrawLength(m_conduct.pause), &GeneratedCall::Press, this);
}

/// A user who is talking elsewhere, or is not in the call, passes the turn.
void
GeneratedCall::Press()
{
    Ptr<Client>& talker = m_parties[m_turn];
    if (!talker)
    {
        talker = FindOtherParty(m_parties[0], m_call);
    }
    if (!talker || talker->IsPttPressed() || !talker->SelectCall(m_call))
    {
        NS_LOG_INFO("a turn to talk in the call of " << m_parties[0]->GetName() << " is passed");
        EndTurn();
        return;
    }
    m_pressing = true;
    talker->TraceConnectWithoutContext("FloorRequest",
                                       MakeCallback(&GeneratedCall::OnPressOutcome, this));
    talker->PressPtt();
}

void
GeneratedCall::EndTurn()
{
    Release();
    m_turn = 1 - m_turn;
    Pause();
}

void
GeneratedCall::Release()
{
    if (m_pressing)
    {
        ForgetPress();
        m_users.releasePtt(*m_parties[m_turn]);
    }
}

void
GeneratedCall::ForgetPress()
{
    if (std::exchange(m_pressing, false))
    {
        m_parties[m_turn]->TraceDisconnectWithoutContext(
            "FloorRequest",
            MakeCallback(&GeneratedCall::OnPressOutcome, this));
    }
}

} // namespace ns3::mcptt
