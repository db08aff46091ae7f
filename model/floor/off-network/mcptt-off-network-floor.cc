// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-off-network-floor.h"

#include <algorithm>

namespace ns3::mcptt
{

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
      m_ssrc(ssrc),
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
OffNetworkFloor::ReleaseCall()
{
    m_machine.Fire(CALL_RELEASE);
}

void
OffNetworkFloor::SetCallType(Priority callType, bool raisedByUser)
{
    m_callType = callType;
    // Another's upgrade does not raise the talker, or the user in the emergency could never
    // pre-empt.
    const bool raisesTalker = raisedByUser && m_machine.In(HAS_PERMISSION);
    m_holder.callType = raisesTalker ? callType : std::min(m_holder.callType, callType);
}

void
OffNetworkFloor::Request()
{
    m_machine.Fire(PTT_PRESSED);
}

void
OffNetworkFloor::Release()
{
    m_machine.Fire(PTT_RELEASED);
}

void
OffNetworkFloor::RequestQueuePosition()
{
    m_machine.Fire(S_POSITION_REQUEST);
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

/// Clause 7.2.1.2: the lowest of what is asked, the user's priority and the number of levels.
FloorClaim
OffNetworkFloor::MakeClaim(uint32_t ssrc,
                           const std::string& userId,
                           Priority callType,
                           uint8_t asked) const
{
    const uint8_t allowed = m_options.priorityOf ? m_options.priorityOf(userId) : asked;
    const auto lowest = std::min<uint32_t>({asked, allowed, m_options.priorityLevels});
    return {ssrc, userId, callType, static_cast<uint8_t>(lowest)};
}

FloorClaim
OffNetworkFloor::ClaimOf(const Input& request) const
{
    const FloorMessage& message = *request.message;
    Priority callType = Priority::NORMAL;
    if (message.Indicates(FloorIndicator::EMERGENCY))
    {
        callType = Priority::EMERGENCY;
    }
    else if (message.Indicates(FloorIndicator::IMMINENT_PERIL))
    {
        callType = Priority::IMMINENT_PERIL;
    }
    return MakeClaim(request.sender, message.userId, callType, message.priority.value_or(0));
}

FloorClaim
OffNetworkFloor::OwnClaim() const
{
    return MakeClaim(m_ssrc, m_options.mcpttId, m_callType, m_options.floorPriority);
}

bool
OffNetworkFloor::IsPrivate() const
{
    return m_options.privateCall;
}

bool
OffNetworkFloor::IsBroadcast() const
{
    return m_options.broadcast;
}

bool
OffNetworkFloor::MayNotTalk() const
{
    return m_options.receiveOnly || (IsBroadcast() && !m_originator);
}

bool
OffNetworkFloor::HasQueued() const
{
    return m_queue.Size() > 0;
}

bool
OffNetworkFloor::IsGrantOffered() const
{
    return m_t233.IsRunning();
}

bool
OffNetworkFloor::MayRepeatRequest() const
{
    return m_c201 < m_scope.Get(CounterId::C201);
}

bool
OffNetworkFloor::MayRepeatPositionRequest() const
{
    return m_c204 < m_scope.Get(CounterId::C204);
}

bool
OffNetworkFloor::MayRepeatGrant() const
{
    return m_c205 < m_scope.Get(CounterId::C205);
}

bool
OffNetworkFloor::IsFromCurrent(const Input& input) const
{
    return m_current == input.sender;
}

bool
OffNetworkFloor::IsFromKnown(const Input& input) const
{
    return m_current == input.sender || m_candidate == input.sender;
}

bool
OffNetworkFloor::IsFromKnownOrFirst(const Input& input) const
{
    return !m_current || IsFromKnown(input);
}

bool
OffNetworkFloor::IsPreemptive(const Input& input) const
{
    return ClaimOf(input).Preempts(m_holder);
}

bool
OffNetworkFloor::IsQueueable(const Input& input) const
{
    return m_options.queueing && input.message->Indicates(FloorIndicator::QUEUEING);
}

bool
OffNetworkFloor::WinsRace(const Input& input) const
{
    const FloorClaim rival = ClaimOf(input);
    const FloorClaim own = OwnClaim();
    return rival.Outranks(own) || (!own.Outranks(rival) && rival.ssrc > own.ssrc);
}

} // namespace ns3::mcptt
