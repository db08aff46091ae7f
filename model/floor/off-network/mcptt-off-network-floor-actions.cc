// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-off-network-floor.h"

#include <algorithm>

namespace ns3::mcptt
{
namespace
{

/// Of the participant who gets the floor by a Floor Granted or a Floor Taken.
uint32_t
GrantedSsrc(const FloorMessage& message)
{
    return message.audioSsrc.value_or(message.ssrc);
}

} // namespace

void
OffNetworkFloor::EnterSilence()
{
    Reset();
    m_t230.Start(m_options.hangTime.value_or(m_scope.Get(TimerId::T230)));
}

void
OffNetworkFloor::AwaitMedia()
{
    m_t230.Stop();
    m_t203.Extend();
}

void
OffNetworkFloor::NoteTaken(const Input& input)
{
    m_current = GrantedSsrc(*input.message);
    AwaitMedia();
}

void
OffNetworkFloor::NoteGranted(const Input& input)
{
    m_candidate = GrantedSsrc(*input.message);
    AwaitMedia();
    m_client.OnEndOfMedia();
}

void
OffNetworkFloor::Listen(const Input& input)
{
    m_current = input.sender;
    m_candidate.reset();
    AwaitMedia();
}

/// The sender is the arbitrator from now on. If it was the candidate, there is none any more.
void
OffNetworkFloor::FollowArbitrator(const Input& input)
{
    m_current = input.sender;
    if (m_candidate == input.sender)
    {
        m_candidate.reset();
    }
    m_t203.Extend();
}

void
OffNetworkFloor::ReportInactivity()
{
    m_client.OnInactivity();
}

void
OffNetworkFloor::Reset()
{
    StopRequestTimers();
    for (ProtocolTimer* timer : {&m_t203, &m_t205, &m_t206, &m_t207, &m_t230})
    {
        timer->Stop();
    }
    m_current.reset();
    m_candidate.reset();
    m_queue.Clear();
    m_client.OnEndOfMedia();
}

void
OffNetworkFloor::RefuseReceiveOnly()
{
    m_client.OnRequestDenied(DenyCause::RECEIVE_ONLY);
}

void
OffNetworkFloor::RefuseDuringHandOver()
{
    m_client.OnRequestDenied(DenyCause::ANOTHER_HAS_PERMISSION);
}

void
OffNetworkFloor::BeginRequest()
{
    m_t230.Stop();
    m_c201 = 0;
    RepeatRequest();
}

void
OffNetworkFloor::RepeatRequest()
{
    FloorMessage request = ComposeWithCallType(FloorMessageType::REQUEST, m_callType);
    if (m_options.floorPriority > 0)
    {
        request.priority = m_options.floorPriority;
    }
    if (m_options.queueing)
    {
        request.indicator =
            request.indicator.value_or(FloorIndicator::NORMAL) | FloorIndicator::QUEUEING;
    }
    m_client.SendFloorMessage(request);
    ++m_c201;
    m_t201.Start();
}

void
OffNetworkFloor::RestartCount()
{
    m_c201 = 1;
    m_t201.Start();
}

void
OffNetworkFloor::RequestAfresh()
{
    Reset();
    BeginRequest();
}

void
OffNetworkFloor::ListenWhileRequesting(const Input& input)
{
    m_c201 = 1;
    FollowArbitrator(input);
}

void
OffNetworkFloor::YieldToRequest()
{
    RestartCount();
    m_client.OnRequestOutranked();
}

void
OffNetworkFloor::YieldToTaken(const Input& input)
{
    m_current = GrantedSsrc(*input.message);
    RestartCount();
}

void
OffNetworkFloor::YieldToGranted(const Input& input)
{
    RestartCount();
    NoteGranted(input);
}

void
OffNetworkFloor::TakeDeny(const Input& input)
{
    StopRequestTimers();
    FollowArbitrator(input);
    m_client.OnRequestDenied(input.message->rejectCause.value_or(DenyCause::OTHER));
}

/// It also runs T203, without which a queued user would wait for ever for a vanished arbitrator.
void
OffNetworkFloor::TakePosition(const Input& input)
{
    m_t201.Stop();
    m_t204.Stop();
    FollowArbitrator(input);
    const auto& info = input.message->queueInfo;
    m_client.OnRequestQueued(info ? info->position : QueueInfo::POSITION_UNKNOWN);
}

void
OffNetworkFloor::TakeGrant(const Input& input)
{
    AdoptQueue(*input.message);
    BeginPermission();
}

void
OffNetworkFloor::OfferGrant(const Input& input)
{
    AdoptQueue(*input.message);
    if (!m_t233.IsRunning())
    {
        m_t233.Start();
    }
    m_client.OnEndOfMedia();
    m_client.OnGrantOffered();
}

void
OffNetworkFloor::MissGrant()
{
    EnterSilence();
    m_client.OnRequestFailed("grant not taken");
}

void
OffNetworkFloor::LeaveQueue()
{
    m_client.SendFloorMessage(Compose(FloorMessageType::RELEASE));
    StopRequestTimers();
    m_queue.Clear();
}

void
OffNetworkFloor::GiveUpHandOver()
{
    m_client.SendFloorMessage(Compose(FloorMessageType::RELEASE));
    EnterSilence();
}

void
OffNetworkFloor::BeginPositionRequest()
{
    m_c204 = 0;
    RepeatPositionRequest();
}

void
OffNetworkFloor::RepeatPositionRequest()
{
    m_client.SendFloorMessage(Compose(FloorMessageType::QUEUE_POSITION_REQUEST));
    ++m_c204;
    m_t204.Start();
}

void
OffNetworkFloor::GiveUpQueue()
{
    EnterSilence();
    m_client.OnRequestFailed("no answer to Floor Queue Position Request");
}

void
OffNetworkFloor::ReleaseToSilence()
{
    SendRelease();
    EnterSilence();
}

void
OffNetworkFloor::GrantToSelf()
{
    SendGranted(OwnClaim());
    BeginPermission();
}

void
OffNetworkFloor::TakeIdleFloor()
{
    FloorMessage taken = ComposeWithCallType(FloorMessageType::TAKEN, m_callType);
    taken.audioSsrc = m_ssrc;
    m_client.SendFloorMessage(taken);
    BeginPermission();
}

void
OffNetworkFloor::BeginPermission()
{
    StopRequestTimers();
    m_t203.Stop();
    m_current = m_ssrc;
    m_candidate.reset();
    m_holder = OwnClaim();
    m_client.OnEndOfMedia();
    m_client.OnFloorGranted();
}

void
OffNetworkFloor::TimeBurst()
{
    if (!m_t206.IsRunning() && !m_t207.IsRunning())
    {
        m_t206.Start();
    }
}

void
OffNetworkFloor::WarnOfLimit()
{
    m_t207.Start();
}

void
OffNetworkFloor::ReleaseFloor()
{
    ReleaseToSilence();
    m_client.OnPermissionEnded();
}

void
OffNetworkFloor::HandOver()
{
    GrantNext();
    m_client.OnPermissionEnded();
}

void
OffNetworkFloor::YieldFloor(const Input& input)
{
    GrantRequest(input);
    m_client.OnPermissionEnded();
}

void
OffNetworkFloor::GrantRequest(const Input& input)
{
    Dequeue(input);
    Grant(ClaimOf(input));
}

void
OffNetworkFloor::GrantNext()
{
    Grant(m_queue.Pop());
}

void
OffNetworkFloor::RepeatGrant()
{
    SendGranted(m_holder);
    ++m_c205;
    m_t205.Start();
}

void
OffNetworkFloor::AwaitUser()
{
    m_c205 = 1;
    m_t233.Start();
}

void
OffNetworkFloor::CompleteHandOver()
{
    m_t205.Stop();
    m_t233.Stop();
    m_queue.Clear();
    AwaitMedia();
}

void
OffNetworkFloor::Enqueue(const Input& input)
{
    const bool queued = m_queue.InfoOf(input.message->userId).position != QueueInfo::NOT_QUEUED;
    if (!queued && m_queue.Size() >= m_options.queueLimit)
    {
        SendDeny(input, DenyCause::QUEUE_FULL);
        return;
    }
    m_queue.Insert(ClaimOf(input));
    SendPosition(input);
}

void
OffNetworkFloor::Dequeue(const Input& input)
{
    m_queue.Remove(input.message->userId);
}

void
OffNetworkFloor::DenyRequest(const Input& input)
{
    // A user who is told no must not be granted the floor later.
    Dequeue(input);
    SendDeny(input, DenyCause::ANOTHER_HAS_PERMISSION);
}

void
OffNetworkFloor::SendPosition(const Input& input)
{
    FloorMessage info = Compose(FloorMessageType::QUEUE_POSITION_INFO);
    info.audioSsrc = input.sender;
    info.queuedUserId = input.message->userId;
    info.queueInfo = m_queue.InfoOf(info.queuedUserId);
    m_client.SendFloorMessage(info);
}

void
OffNetworkFloor::AdoptQueue(const FloorMessage& granted)
{
    m_queue.Import(granted.queue.value_or(std::vector<QueuedParticipant>()), m_callType);
    m_queue.Remove(m_options.mcpttId);
}

void
OffNetworkFloor::StopRequestTimers()
{
    m_t201.Stop();
    m_t204.Stop();
    m_t233.Stop();
}

void
OffNetworkFloor::Grant(FloorClaim claim)
{
    m_t206.Stop();
    m_t207.Stop();
    m_t230.Stop();
    m_current = claim.ssrc;
    m_holder = std::move(claim);
    m_c205 = 0;
    RepeatGrant();
}

FloorMessage
OffNetworkFloor::Compose(FloorMessageType type) const
{
    FloorMessage message(type, m_ssrc);
    message.userId = m_options.mcpttId;
    return message;
}

/// With a Floor Indicator, unless the call is a normal one.
FloorMessage
OffNetworkFloor::ComposeWithCallType(FloorMessageType type, Priority callType) const
{
    FloorMessage message = Compose(type);
    const uint16_t bits = FloorIndicator::OfCall(callType, IsBroadcast());
    if (bits != FloorIndicator::NORMAL)
    {
        message.indicator = bits;
    }
    return message;
}

void
OffNetworkFloor::SendGranted(const FloorClaim& claim)
{
    FloorMessage granted = ComposeWithCallType(FloorMessageType::GRANTED, claim.callType);
    granted.userId = claim.userId;
    granted.audioSsrc = claim.ssrc;
    granted.priority = claim.priority;
    if (IsPrivate())
    {
        const Time limit = m_scope.Get(TimerId::T206) + m_scope.Get(TimerId::T207);
        granted.duration = std::min<int64_t>(limit.GetMilliSeconds() / 1000, UINT16_MAX);
    }
    if (HasQueued())
    {
        granted.queue = m_queue.Export();
    }
    m_client.SendFloorMessage(granted);
}

void
OffNetworkFloor::SendDeny(const Input& request, uint16_t cause)
{
    FloorMessage deny(FloorMessageType::DENY, m_ssrc);
    deny.userId = request.message->userId;
    deny.rejectCause = cause;
    m_client.SendFloorMessage(deny);
}

void
OffNetworkFloor::SendRelease()
{
    FloorMessage release = Compose(FloorMessageType::RELEASE);
    if (!IsBroadcast())
    {
        release.indicator = FloorIndicator::NORMAL;
    }
    m_client.SendFloorMessage(release);
}

} // namespace ns3::mcptt
