// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-off-network-floor.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttOffNetworkFloor");

namespace
{

/// The SSRC of the participant who gets the floor by a Floor Granted or a Floor Taken.
uint32_t
GrantedSsrc(const FloorMessage& message)
{
    return message.audioSsrc.value_or(message.ssrc);
}

} // namespace

// clang-format off
const OffNetworkFloor::Fsm::Table OffNetworkFloor::TABLE = [] {
  using F = OffNetworkFloor;
  const Fsm::From NOT_ASKING{START_STOP, SILENCE, NO_PERMISSION};
  const Fsm::From IN_SESSION{SILENCE, NO_PERMISSION, HAS_PERMISSION, PENDING_REQUEST, PENDING_GRANTED, QUEUED};
  return Fsm::Table{"off-network floor participant",
   {"Start-stop", "O: silence", "O: has no permission", "O: has permission", "O: pending request",
    "O: pending granted", "O: queued"},
   {"call established - originating", "call established - originating, button up",
    "call established - terminating", "R: MCPTT call release", "PTT button pressed",
    "PTT button released", "S: Floor Queue Position Request", "S: RTP media", "R: RTP media",
    "R: Floor Request", "R: Floor Granted to me", "R: Floor Granted to other", "R: Floor Taken",
    "R: Floor Deny", "R: Floor Release", "R: Floor Queue Position Request",
    "R: Floor Queue Position Info", "T201 expired", "T203 expired", "T204 expired", "T205 expired",
    "T206 expired", "T207 expired", "T230 expired", "T233 expired"},
   {
    // from           event               guard                         action                     to               clause
    {NOT_ASKING,      PTT_PRESSED,        &F::MayNotTalk,               &F::RefuseReceiveOnly,     STAY,            "7.2.3.2.9"},

    {START_STOP,      ORIGINATED,         ALWAYS,                       &F::GrantToSelf,           HAS_PERMISSION,  "7.2.3.2.2"},
    {START_STOP,      ORIGINATED_IDLE,    ALWAYS,                       &F::EnterSilence,          SILENCE,         "7.2.1"},
    {START_STOP,      TERMINATED,         &F::IsPrivate,                &F::AwaitMedia,            NO_PERMISSION,   "7.2.3.2.4"},
    {START_STOP,      TERMINATED,         &F::IsBroadcast,              &F::AwaitMedia,            NO_PERMISSION,   "7.2.3.2.9"},
    {START_STOP,      TERMINATED,         ALWAYS,                       &F::EnterSilence,          SILENCE,         "7.2.3.2.3"},
    {START_STOP,      PTT_PRESSED,        ALWAYS,                       &F::BeginRequest,          PENDING_REQUEST, "7.2.3.2.5"},
    {START_STOP,      R_TAKEN,            ALWAYS,                       &F::NoteTaken,             NO_PERMISSION,   "7.2.3.2.6"},
    {START_STOP,      R_GRANTED_TO_OTHER, ALWAYS,                       &F::NoteGranted,           NO_PERMISSION,   "7.2.3.2.7"},
    {START_STOP,      R_MEDIA,            ALWAYS,                       &F::Listen,                NO_PERMISSION,   "7.2.3.2.8"},

    {SILENCE,         PTT_PRESSED,        ALWAYS,                       &F::BeginRequest,          PENDING_REQUEST, "7.2.3.3.2"},
    {SILENCE,         R_MEDIA,            ALWAYS,                       &F::Listen,                NO_PERMISSION,   "7.2.3.3.3"},
    {SILENCE,         R_GRANTED_TO_OTHER, ALWAYS,                       &F::NoteGranted,           NO_PERMISSION,   "7.2.3.3.4"},
    {SILENCE,         R_REQUEST,          &F::IsPrivate,                &F::GrantRequest,          PENDING_GRANTED, "7.2.3.3.5"},
    {SILENCE,         R_TAKEN,            ALWAYS,                       &F::NoteTaken,             NO_PERMISSION,   "7.2.3.3.6"},
    {SILENCE,         T230_EXPIRY,        ALWAYS,                       &F::ReportInactivity,      START_STOP,      "7.2.3.3.7"},

    {NO_PERMISSION,   PTT_PRESSED,        ALWAYS,                       &F::BeginRequest,          PENDING_REQUEST, "7.2.3.4.2"},
    {NO_PERMISSION,   R_RELEASE,          &F::IsFromKnown,              &F::EnterSilence,          SILENCE,         "7.2.3.4.3"},
    {NO_PERMISSION,   T203_EXPIRY,        ALWAYS,                       &F::EnterSilence,          SILENCE,         "7.2.3.4.4"},
    {NO_PERMISSION,   R_GRANTED_TO_OTHER, &F::IsFromCurrent,            &F::NoteGranted,           STAY,            "7.2.3.4.5"},
    {NO_PERMISSION,   R_MEDIA,            &F::IsFromKnownOrFirst,       &F::Listen,                STAY,            "7.2.3.4.6"},

    {HAS_PERMISSION,  S_MEDIA,            ALWAYS,                       &F::TimeBurst,             STAY,            "7.2.3.5.2"},
    {HAS_PERMISSION,  R_RELEASE,          ALWAYS,                       &F::Dequeue,               STAY,            "7.2.3.5.3"},
    {HAS_PERMISSION,  R_REQUEST,          &F::IsPreemptive,             &F::YieldFloor,            PENDING_GRANTED, "7.2.3.5.7"},
    {HAS_PERMISSION,  R_REQUEST,          &F::IsQueueable,              &F::Enqueue,               STAY,            "7.2.3.5.4"},
    {HAS_PERMISSION,  R_REQUEST,          ALWAYS,                       &F::DenyRequest,           STAY,            "7.2.3.5.4"},
    {HAS_PERMISSION,  PTT_RELEASED,       &F::HasQueued,                &F::HandOver,              PENDING_GRANTED, "7.2.3.5.6"},
    {HAS_PERMISSION,  PTT_RELEASED,       ALWAYS,                       &F::ReleaseFloor,          SILENCE,         "7.2.3.5.5"},
    {HAS_PERMISSION,  R_POSITION_REQUEST, ALWAYS,                       &F::SendPosition,          STAY,            "7.2.3.5.8"},
    {HAS_PERMISSION,  T206_EXPIRY,        ALWAYS,                       &F::WarnOfLimit,           STAY,            "7.2.3.5.9"},
    {HAS_PERMISSION,  T207_EXPIRY,        &F::HasQueued,                &F::HandOver,              PENDING_GRANTED, "7.2.3.5.10"},
    {HAS_PERMISSION,  T207_EXPIRY,        ALWAYS,                       &F::ReleaseFloor,          SILENCE,         "7.2.3.5.11"},

    {PENDING_REQUEST, R_MEDIA,            &F::IsFromKnownOrFirst,       &F::ListenWhileRequesting, STAY,            "7.2.3.6.2"},
    {PENDING_REQUEST, R_POSITION_INFO,    &F::IsFromKnownOrFirst,       &F::TakePosition,          QUEUED,          "7.2.3.6.3"},
    {PENDING_REQUEST, R_DENY,             &F::IsFromKnownOrFirst,       &F::TakeDeny,              NO_PERMISSION,   "7.2.3.6.4"},
    {PENDING_REQUEST, PTT_RELEASED,       ALWAYS,                       &F::ReleaseToSilence,      SILENCE,         "7.2.3.6.5"},
    {PENDING_REQUEST, T201_EXPIRY,        &F::MayRepeatRequest,         &F::RepeatRequest,         STAY,            "7.2.3.6.9"},
    {PENDING_REQUEST, T201_EXPIRY,        ALWAYS,                       &F::TakeIdleFloor,         HAS_PERMISSION,  "7.2.3.6.6"},
    {PENDING_REQUEST, R_GRANTED_TO_ME,    &F::IsFromKnownOrFirst,       &F::TakeGrant,             HAS_PERMISSION,  "7.2.3.6.7"},
    {PENDING_REQUEST, R_GRANTED_TO_OTHER, &F::IsFromKnownOrFirst,       &F::YieldToGranted,        STAY,            "7.2.3.6.8"},
    {PENDING_REQUEST, R_REQUEST,          &F::WinsRace,                 &F::YieldToRequest,        STAY,            "7.2.3.6.10"},
    {PENDING_REQUEST, R_TAKEN,            ALWAYS,                       &F::YieldToTaken,          STAY,            "7.2.3.6.11"},

    {PENDING_GRANTED, R_MEDIA,            &F::IsFromCurrent,            &F::CompleteHandOver,      NO_PERMISSION,   "7.2.3.7.2"},
    {PENDING_GRANTED, T205_EXPIRY,        &F::MayRepeatGrant,           &F::RepeatGrant,           STAY,            "7.2.3.7.3"},
    {PENDING_GRANTED, T205_EXPIRY,        &F::HasQueued,                &F::AwaitUser,             STAY,            "7.2.3.7.4"},
    {PENDING_GRANTED, T205_EXPIRY,        ALWAYS,                       &F::EnterSilence,          SILENCE,         "7.2.3.7.5"},
    {PENDING_GRANTED, T233_EXPIRY,        &F::HasQueued,                &F::GrantNext,             STAY,            "7.2.3.7.7"},
    {PENDING_GRANTED, T233_EXPIRY,        ALWAYS,                       &F::GiveUpHandOver,        SILENCE,         "7.2.3.7.6"},
    {PENDING_GRANTED, PTT_PRESSED,        ALWAYS,                       &F::RefuseDuringHandOver,  STAY,            "7.2.3.7.8"},
    {PENDING_GRANTED, R_RELEASE,          ALWAYS,                       &F::Dequeue,               STAY,            "7.2.3.7.9"},
    {PENDING_GRANTED, R_REQUEST,          &F::IsFromCurrent,            &F::RepeatGrant,           STAY,            "7.2.3.7.10"},
    {PENDING_GRANTED, R_REQUEST,          ALWAYS,                       &F::DenyRequest,           STAY,            "7.2.3.7.10"},

    {QUEUED,          R_MEDIA,            &F::IsFromKnown,              &F::FollowArbitrator,      STAY,            "7.2.3.8.2"},
    {QUEUED,          R_POSITION_INFO,    &F::IsFromKnown,              &F::TakePosition,          STAY,            "7.2.3.8.3"},
    {QUEUED,          R_DENY,             &F::IsFromKnown,              &F::TakeDeny,              NO_PERMISSION,   "7.2.3.8.4"},
    {QUEUED,          PTT_RELEASED,       ALWAYS,                       &F::LeaveQueue,            NO_PERMISSION,   "7.2.3.8.5"},
    {QUEUED,          R_GRANTED_TO_ME,    &F::IsFromKnown,              &F::OfferGrant,            STAY,            "7.2.3.8.6"},
    {QUEUED,          T233_EXPIRY,        ALWAYS,                       &F::MissGrant,             SILENCE,         "7.2.3.8.7"},
    {QUEUED,          PTT_PRESSED,        &F::IsGrantOffered,           &F::BeginPermission,       HAS_PERMISSION,  "7.2.3.8.8"},
    {QUEUED,          R_GRANTED_TO_OTHER, &F::IsFromKnown,              &F::NoteGranted,           STAY,            "7.2.3.8.9"},
    {QUEUED,          T203_EXPIRY,        ALWAYS,                       &F::RequestAfresh,         PENDING_REQUEST, "7.2.3.8.10"},
    {QUEUED,          S_POSITION_REQUEST, ALWAYS,                       &F::BeginPositionRequest,  STAY,            "7.2.3.8.11"},
    {QUEUED,          T204_EXPIRY,        &F::MayRepeatPositionRequest, &F::RepeatPositionRequest, STAY,            "7.2.3.8.12"},
    {QUEUED,          T204_EXPIRY,        ALWAYS,                       &F::GiveUpQueue,           SILENCE,         "7.2.3.8.13"},

    {IN_SESSION,      CALL_RELEASE,       ALWAYS,                       &F::Reset,                 START_STOP,      "7.2.3.9.2"},
   }};
}();

// clang-format on

OffNetworkFloor::OffNetworkFloor(const Scope& scope,
                                 Client& client,
                                 const OffNetworkMedia::Options& options,
                                 uint32_t ssrc)
    : m_machine(*this, scope, TABLE, START_STOP),
      m_t203(scope, TimerId::T203, Firing(T203_EXPIRY)),
      m_scope(scope),
      m_client(client),
      m_options(options),
      m_sender(scope, client, options, ssrc),
      m_claims(options, ssrc),
      m_t201(scope, TimerId::T201, Firing(T201_EXPIRY)),
      m_t204(scope, TimerId::T204, Firing(T204_EXPIRY)),
      m_t205(scope, TimerId::T205, Firing(T205_EXPIRY)),
      m_t206(scope, TimerId::T206, Firing(T206_EXPIRY)),
      m_t207(scope, TimerId::T207, Firing(T207_EXPIRY)),
      m_t230(scope, TimerId::T230, Firing(T230_EXPIRY)),
      m_t233(scope, TimerId::T233, Firing(T233_EXPIRY))
{
}

void
OffNetworkFloor::Establish(OffNetworkMedia::Role role, bool wantsFloor)
{
    m_originator = role == OffNetworkMedia::Role::ORIGINATING;
    if (m_originator)
    {
        m_machine.Fire(wantsFloor && !MayNotTalk() ? ORIGINATED : ORIGINATED_IDLE);
    }
    else
    {
        m_machine.Fire(TERMINATED);
    }
}

void
OffNetworkFloor::SetCallType(Priority callType, bool raisedByUser)
{
    // Another user's upgrade does not raise the talker. If it did, the user who is in the emergency
    // could never pre-empt.
    m_claims.SetCallType(callType, raisedByUser && m_machine.In(HAS_PERMISSION));
}

void
OffNetworkFloor::Receive(const FloorMessage& message)
{
    if (const auto event = EventOf(message))
    {
        m_machine.Fire(*event, {message.ssrc, &message});
    }
}

/// Empty for an answer to someone else, and for what off-network floor control does not use.
std::optional<OffNetworkFloor::Event>
OffNetworkFloor::EventOf(const FloorMessage& message) const
{
    const std::string& self = m_options.mcpttId;
    if (message.userId.empty())
    {
        return std::nullopt;
    }
    switch (message.type)
    {
    case FloorMessageType::REQUEST:
        return R_REQUEST;
    case FloorMessageType::GRANTED:
        return message.userId == self ? R_GRANTED_TO_ME : R_GRANTED_TO_OTHER;
    case FloorMessageType::TAKEN:
        return R_TAKEN;
    case FloorMessageType::DENY:
        return message.userId == self ? std::optional(R_DENY) : std::nullopt;
    case FloorMessageType::RELEASE:
        return R_RELEASE;
    case FloorMessageType::QUEUE_POSITION_REQUEST:
        return R_POSITION_REQUEST;
    case FloorMessageType::QUEUE_POSITION_INFO:
        return message.queuedUserId == self ? std::optional(R_POSITION_INFO) : std::nullopt;
    default:
        return std::nullopt;
    }
}

std::function<void()>
OffNetworkFloor::Firing(Event event)
{
    return [this, event] { m_machine.Fire(event); };
}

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
    m_sender.SendRequest(m_claims.GetCallType());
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

/// This also starts T203. Without it, a queued user would wait for ever if the arbitrator vanished.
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
    m_sender.Send(FloorMessageType::RELEASE);
    StopRequestTimers();
    m_queue.Clear();
}

void
OffNetworkFloor::GiveUpHandOver()
{
    m_sender.Send(FloorMessageType::RELEASE);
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
    m_sender.Send(FloorMessageType::QUEUE_POSITION_REQUEST);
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
    m_sender.SendRelease();
    EnterSilence();
}

void
OffNetworkFloor::GrantToSelf()
{
    m_sender.SendGranted(m_claims.Own(), m_queue);
    BeginPermission();
}

void
OffNetworkFloor::TakeIdleFloor()
{
    NS_LOG_INFO(m_options.mcpttId << " has had no answer, and takes the floor");
    m_sender.SendTaken(m_claims.GetCallType());
    BeginPermission();
}

void
OffNetworkFloor::BeginPermission()
{
    StopRequestTimers();
    m_t203.Stop();
    m_candidate.reset();
    m_claims.SetHolder(m_claims.Own());
    m_current = m_claims.GetHolder().ssrc;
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
    m_client.OnPermissionEnded(false);
}

void
OffNetworkFloor::HandOver()
{
    GrantNext();
    m_client.OnPermissionEnded(false);
}

void
OffNetworkFloor::YieldFloor(const Input& input)
{
    GrantRequest(input);
    m_client.OnPermissionEnded(true);
}

void
OffNetworkFloor::GrantRequest(const Input& input)
{
    Dequeue(input);
    Grant(m_claims.Of(*input.message));
}

void
OffNetworkFloor::GrantNext()
{
    Grant(m_queue.Pop());
}

void
OffNetworkFloor::RepeatGrant()
{
    m_sender.SendGranted(m_claims.GetHolder(), m_queue);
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
        m_sender.SendDeny(*input.message, DenyCause::QUEUE_FULL);
        return;
    }
    m_queue.Insert(m_claims.Of(*input.message));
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
    m_sender.SendDeny(*input.message, DenyCause::ANOTHER_HAS_PERMISSION);
}

void
OffNetworkFloor::SendPosition(const Input& input)
{
    m_sender.SendPosition(*input.message, m_queue.InfoOf(input.message->userId));
}

void
OffNetworkFloor::AdoptQueue(const FloorMessage& granted)
{
    m_queue.Import(granted.queue.value_or(std::vector<QueuedParticipant>()),
                   m_claims.GetCallType());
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
    m_claims.SetHolder(std::move(claim));
    m_c205 = 0;
    RepeatGrant();
}

} // namespace ns3::mcptt
