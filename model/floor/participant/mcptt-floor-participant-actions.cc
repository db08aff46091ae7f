// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-floor-denial.h"
#include "ns3/mcptt-on-network-participant.h"

#include "ns3/simulator.h"

// The guards and actions of the floor participant's table.

namespace ns3::mcptt
{

bool
FloorParticipant::MayRepeatRequest() const
{
    return m_c101 < m_scope.Get(CounterId::C101);
}

bool
FloorParticipant::MayRepeatRelease() const
{
    return m_c100 < m_scope.Get(CounterId::C100);
}

bool
FloorParticipant::MayRepeatPositionRequest() const
{
    return m_c104 < m_scope.Get(CounterId::C104);
}

// Clause 6.2.4.4.11 names only the pre-emptive request. But with audio cut-in or queueing, too, the
// server keeps a request that crossed Floor Taken, and would grant it to a client that had left.
bool
FloorParticipant::AwaitsOwnAnswer() const
{
    return m_terms.preemptive || m_terms.callPriority != Priority::NORMAL || m_terms.audioCutIn ||
           m_terms.queueing;
}

bool
FloorParticipant::IsGrantOffered() const
{
    return m_t132.IsRunning();
}

bool
FloorParticipant::IsWaitingInQueue() const
{
    return !IsGrantOffered();
}

bool
FloorParticipant::HasQueue() const
{
    return !m_terms.audioCutIn;
}

bool
FloorParticipant::HearsOtherTalker() const
{
    return m_overriding || m_overridden;
}

/// The server's T1 started before the grant arrived, so the last part of it is not counted on.
bool
FloorParticipant::MayHaveLapsed() const
{
    const Time safe = m_scope.Get(TimerId::T1) * int64_t{7} / int64_t{8};
    return Simulator::Now() - m_permittedSince > safe && m_scope.Get(CounterId::PressRetries) != 0;
}

/// An earlier Floor Idle may be one that the grant has overtaken.
bool
FloorParticipant::ShowsLapse(const Message& message) const
{
    return !IsDualFloor(message) && MayHaveLapsed();
}

bool
FloorParticipant::IsDualFloor(const Message& message) const
{
    return message->Indicates(FloorIndicator::DUAL_FLOOR);
}

bool
FloorParticipant::EndsDualFloor(const Message& message) const
{
    return m_overriding || (m_overridden && IsDualFloor(message));
}

bool
FloorParticipant::EndsBroadcast(const Message& message) const
{
    return m_terms.broadcast && !message->Indicates(FloorIndicator::NORMAL);
}

bool
FloorParticipant::IsCancelResult(const Message& message) const
{
    return message->queuePurpose == QueuePurpose::CANCEL_RESULT;
}

bool
FloorParticipant::IsCancelNotice(const Message& message) const
{
    return message->queuePurpose == QueuePurpose::CANCEL_NOTIFICATION;
}

void
FloorParticipant::AwaitAnswer()
{
    m_releasesDualFloor.reset();
    m_t100.Stop();
    m_c101 = 1;
    m_t101.Start();
}

void
FloorParticipant::BeginRequest()
{
    SendRequest();
    AwaitAnswer();
}

void
FloorParticipant::RepeatRequest()
{
    SendRequest();
    ++m_c101;
    m_t101.Start();
}

void
FloorParticipant::GiveUpRequest()
{
    m_client.OnRequestUnanswered();
}

void
FloorParticipant::TakeGrant(const Message& message)
{
    StoreGrant(message);
    BeginTalking();
}

void
FloorParticipant::TakeDeny(const Message& message)
{
    Acknowledge(message);
    StopRequestTimers();
    const uint16_t cause = message->rejectCause.value_or(DenyCause::OTHER);
    m_client.OnRequestDenied(DenyText(cause), IsContention(cause));
}

void
FloorParticipant::YieldToTalker(const Message& message)
{
    NoteTaken(message);
    StopRequestTimers();
    m_client.OnRequestDenied(DenyText(DenyCause::ANOTHER_HAS_PERMISSION), true);
}

void
FloorParticipant::EnterQueue(const Message& message)
{
    Acknowledge(message);
    m_t101.Stop();
    m_client.OnRequestQueued();
}

void
FloorParticipant::OfferGrant(const Message& message)
{
    StoreGrant(message);
    m_t104.Stop();
    m_t132.Start();
    m_client.OnGrantOffered();
}

void
FloorParticipant::BeginTalking()
{
    StopRequestTimers();
    m_permittedSince = Simulator::Now();
    m_client.OnFloorGranted(m_audioSsrc);
}

void
FloorParticipant::AskAgain(const Message& message)
{
    Acknowledge(message);
    SendRequest();
}

void
FloorParticipant::DeclineGrant()
{
    SendRelease();
    m_client.OnRequestFailed("grant not accepted in time");
}

void
FloorParticipant::BeginPositionRequest()
{
    m_c104 = 0;
    RepeatPositionRequest();
}

void
FloorParticipant::RepeatPositionRequest()
{
    m_client.SendFloorMessage(FloorMessage(FloorMessageType::QUEUE_POSITION_REQUEST));
    ++m_c104;
    m_t104.Start();
}

void
FloorParticipant::NotePosition(const Message& message)
{
    Acknowledge(message);
    m_t104.Stop();
}

void
FloorParticipant::GiveUpQueue()
{
    BeginRelease();
    m_client.OnRequestFailed("no answer to Floor Queue Position Request");
}

void
FloorParticipant::DropRequest(const Message& message)
{
    NoteIdle(message);
    StopRequestTimers();
    m_client.OnRequestFailed("floor idle while queued");
}

void
FloorParticipant::TakeCancelNotice(const Message& message)
{
    Acknowledge(message);
    StopRequestTimers();
    m_client.OnRequestDenied("queued request cancelled", true);
}

void
FloorParticipant::BeginCancel(const Message& message)
{
    Send(message);
    m_t134.Start();
}

void
FloorParticipant::TakeCancelResult(const Message& message)
{
    Acknowledge(message);
    m_t134.Stop();
}

void
FloorParticipant::BeginRelease()
{
    StopRequestTimers();
    m_c100 = 0;
    RepeatRelease();
}

void
FloorParticipant::RepeatRelease()
{
    SendRelease();
    ++m_c100;
    m_t100.Start();
}

void
FloorParticipant::ObeyRevoke(const Message& message)
{
    m_releasesDualFloor = IsDualFloor(message);
    BeginRelease();
    m_client.OnFloorRevoked();
}

void
FloorParticipant::EndRelease()
{
    m_t100.Stop();
    m_client.OnFloorReleased();
}

void
FloorParticipant::EndReleaseByIdle(const Message& message)
{
    NoteIdle(message);
    EndRelease();
}

void
FloorParticipant::EndReleaseByTaken(const Message& message)
{
    NoteTaken(message);
    EndRelease();
}

void
FloorParticipant::EndBroadcast(const Message& message)
{
    Acknowledge(message);
    StopAllTimers();
    m_client.OnBroadcastCompleted();
}

void
FloorParticipant::NoteIdle(const Message& message)
{
    Acknowledge(message);
    m_t103.Stop();
    m_awaitsVoice = false;
}

void
FloorParticipant::NoteTaken(const Message& message)
{
    Acknowledge(message);
    m_t103.Start();
    if (!std::exchange(m_awaitsVoice, true)) // A talker who is announced again is no less silent.
    {
        m_awaitedSince = Simulator::Now();
    }
}

void
FloorParticipant::NoteMedia()
{
    m_awaitsVoice = false;
    m_t103.Extend();
}

void
FloorParticipant::NoteOverride(const Message& message)
{
    Acknowledge(message);
    m_overridden = true;
}

void
FloorParticipant::EndDualFloor(const Message& message)
{
    Acknowledge(message);
    m_overriding = false;
    m_overridden = m_overridden && !IsDualFloor(message);
}

void
FloorParticipant::Acknowledge(const Message& message)
{
    if (message->ackRequired)
    {
        m_client.SendFloorMessage(MakeFloorAck(*message, FloorSource::PARTICIPANT, 0));
    }
}

void
FloorParticipant::Send(const Message& message)
{
    m_client.SendFloorMessage(*message);
}

void
FloorParticipant::SendRequest()
{
    FloorMessage request(FloorMessageType::REQUEST);
    request.priority = m_terms.floorPriority;
    if (m_terms.broadcast || m_terms.callPriority != Priority::NORMAL)
    {
        request.indicator = FloorIndicator::OfCall(m_terms.callPriority, m_terms.broadcast);
    }
    request.location = FloorLocation{}; // "Not provided"
    m_client.SendFloorMessage(std::move(request));
}

void
FloorParticipant::SendRelease()
{
    FloorMessage release(FloorMessageType::RELEASE);
    if (m_releasesDualFloor)
    {
        release.indicator = FloorIndicator::OfCall(m_terms.callPriority, m_terms.broadcast) |
                            (*m_releasesDualFloor ? FloorIndicator::DUAL_FLOOR : 0);
    }
    m_client.SendFloorMessage(std::move(release));
}

void
FloorParticipant::StoreGrant(const Message& message)
{
    Acknowledge(message);
    m_t103.Stop();
    m_awaitsVoice = false;
    m_audioSsrc = message->audioSsrc;
    m_overriding = IsDualFloor(message);
    m_overridden = false;
    if (m_overriding)
    {
        m_releasesDualFloor = true;
    }
}

void
FloorParticipant::StopRequestTimers()
{
    m_t101.Stop();
    m_t104.Stop();
    m_t132.Stop();
}

void
FloorParticipant::StopAllTimers()
{
    StopRequestTimers();
    m_t100.Stop();
    m_t103.Stop();
    m_t134.Stop();
}

} // namespace ns3::mcptt
