// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-on-network-participant.h"

#include "ns3/simulator.h"

namespace ns3::mcptt
{

// clang-format off
const FloorParticipant::Fsm::Table FloorParticipant::TABLE = [] {
  using P = FloorParticipant;
  const Fsm::From IN_CALL{NO_PERMISSION, PENDING_REQUEST, HAS_PERMISSION, PENDING_RELEASE, QUEUED};
  return Fsm::Table{"floor participant",
   {"Start-stop", "U: has no permission", "U: pending Request", "U: has permission",
    "U: pending Release", "U: queued", "Releasing"},
   {"call established", "implicit floor request", "PTT button pressed", "PTT button released",
    "grant accepted", "service back", "S: Floor Queue Position Request", "S: Queued Floor Requests",
    "S: Unicast Media Flow Control", "R: Floor Granted", "R: Floor Taken", "R: Floor Deny",
    "R: Floor Idle", "R: Floor Revoke", "R: Floor Queue Position Info", "R: Queued Floor Requests",
    "R: RTP media", "T100 expired", "T101 expired", "T103 expired", "T104 expired", "T132 expired",
    "T134 expired", "R: MCPTT call release - 1", "R: MCPTT call release - 2"},
   {
    // from            event               guard                         action                     to               clause
    {START_STOP,       ESTABLISHED,        ALWAYS,                       NO_ACTION,                 NO_PERMISSION,   "6.2.4.2.3"},
    {START_STOP,       IMPLICIT_REQUEST,   ALWAYS,                       &P::AwaitAnswer,           PENDING_REQUEST, "6.2.4.2.2"},
    {{NO_PERMISSION, PENDING_RELEASE},
                       IMPLICIT_REQUEST,   ALWAYS,                       &P::AwaitAnswer,           PENDING_REQUEST, "14.5"},

    {NO_PERMISSION,    R_IDLE,             ALWAYS,                       &P::NoteIdle,              STAY,            "6.2.4.3.2"},
    {NO_PERMISSION,    R_TAKEN,            ALWAYS,                       &P::NoteTaken,             STAY,            "6.2.4.3.3"},
    {NO_PERMISSION,    R_MEDIA,            ALWAYS,                       &P::NoteMedia,             STAY,            "6.2.4.3.4"},
    {NO_PERMISSION,    PTT_PRESSED,        ALWAYS,                       &P::BeginRequest,          PENDING_REQUEST, "6.2.4.3.5"},
    {NO_PERMISSION,    T103_EXPIRY,        ALWAYS,                       NO_ACTION,                 STAY,            "6.2.4.3.6"},
    {NO_PERMISSION,    S_FLOW_CONTROL,     ALWAYS,                       &P::Send,                  STAY,            "6.2.4.3.8"},

    {PENDING_REQUEST,  R_GRANTED,          ALWAYS,                       &P::TakeGrant,             HAS_PERMISSION,  "6.2.4.4.2"},
    {PENDING_REQUEST,  R_DENY,             ALWAYS,                       &P::TakeDeny,              NO_PERMISSION,   "6.2.4.4.4"},
    {PENDING_REQUEST,  T101_EXPIRY,        &P::MayRepeatRequest,         &P::RepeatRequest,         STAY,            "6.2.4.4.5"},
    {PENDING_REQUEST,  T101_EXPIRY,        ALWAYS,                       &P::GiveUpRequest,         NO_PERMISSION,   "6.2.4.4.6"},
    {PENDING_REQUEST,  R_MEDIA,            ALWAYS,                       &P::NoteMedia,             STAY,            "6.2.4.4.7"},
    {PENDING_REQUEST,  PTT_RELEASED,       ALWAYS,                       &P::BeginRelease,          PENDING_RELEASE, "6.2.4.4.8"},
    {PENDING_REQUEST,  R_POSITION_INFO,    ALWAYS,                       &P::EnterQueue,            QUEUED,          "6.2.4.4.9"},
    {PENDING_REQUEST,  R_TAKEN,            &P::AwaitsOwnAnswer,          &P::NoteTaken,             STAY,            "6.2.4.4.11"},
    {PENDING_REQUEST,  R_TAKEN,            ALWAYS,                       &P::YieldToTalker,         NO_PERMISSION,   "6.2.4.4.11"},

    {HAS_PERMISSION,   PTT_RELEASED,       ALWAYS,                       &P::BeginRelease,          PENDING_RELEASE, "6.2.4.5.3"},
    {HAS_PERMISSION,   R_REVOKE,           ALWAYS,                       &P::ObeyRevoke,            PENDING_RELEASE, "6.2.4.5.4"},
    {HAS_PERMISSION,   R_GRANTED,          ALWAYS,                       &P::Acknowledge,           STAY,            "6.2.4.5.5"},
    {HAS_PERMISSION,   R_MEDIA,            &P::HearsOtherTalker,         &P::NoteMedia,             STAY,            "6.2.4.5.6"},
    {HAS_PERMISSION,   R_IDLE,             &P::EndsDualFloor,            &P::EndDualFloor,          STAY,            "6.2.4.5.7"},
    {HAS_PERMISSION,   R_TAKEN,            &P::IsDualFloor,              &P::NoteOverride,          STAY,            "6.2.4.5.8"},
    // The server's T1 ends a burst whose voice does not arrive, and revokes nothing. It grants a
    // talker's request again whether or not that has happened (clauses 6.3.4.3.3 and 6.3.4.4.8).
    {HAS_PERMISSION,   R_IDLE,             &P::ShowsLapse,               &P::AskAgain,              STAY,            "6.3.4.4.3"},
    {HAS_PERMISSION,   SERVICE_BACK,       &P::MayHaveLapsed,            &P::SendRequest,           STAY,            "6.3.4.4.3"},

    {PENDING_RELEASE,  T100_EXPIRY,        &P::MayRepeatRelease,         &P::RepeatRelease,         STAY,            "6.2.4.6.2"},
    {PENDING_RELEASE,  T100_EXPIRY,        ALWAYS,                       &P::EndRelease,            NO_PERMISSION,   "6.2.4.6.3"},
    {PENDING_RELEASE,  R_IDLE,             &P::EndsBroadcast,            &P::EndBroadcast,          RELEASING,       "6.2.4.6.4"},
    {PENDING_RELEASE,  R_IDLE,             ALWAYS,                       &P::EndReleaseByIdle,      NO_PERMISSION,   "6.2.4.6.4"},
    {PENDING_RELEASE,  R_TAKEN,            ALWAYS,                       &P::EndReleaseByTaken,     NO_PERMISSION,   "6.2.4.6.5"},
    {PENDING_RELEASE,  R_MEDIA,            ALWAYS,                       &P::NoteMedia,             STAY,            "6.2.4.6.6"},
    {PENDING_RELEASE,  R_REVOKE,           ALWAYS,                       NO_ACTION,                 STAY,            "6.2.4.6.7"},
    {PENDING_RELEASE,  R_GRANTED,          ALWAYS,                       &P::Acknowledge,           STAY,            "6.2.4.6.8"},

    {IN_CALL,          CALL_RELEASE_1,     ALWAYS,                       &P::StopAllTimers,         RELEASING,       "6.2.4.7.2"},
    {IN_CALL,          S_QUEUED_REQUESTS,  &P::HasQueue,                 &P::BeginCancel,           STAY,            "6.2.4.7.4"},
    {IN_CALL,          T134_EXPIRY,        ALWAYS,                       NO_ACTION,                 STAY,            "6.2.4.7.5"},
    {IN_CALL,          R_QUEUED_REQUESTS,  &P::IsCancelResult,           &P::TakeCancelResult,      STAY,            "6.2.4.7.6"},
    {RELEASING,        CALL_RELEASE_2,     ALWAYS,                       NO_ACTION,                 START_STOP,      "6.2.4.8.2"},

    {QUEUED,           R_MEDIA,            ALWAYS,                       &P::NoteMedia,             STAY,            "6.2.4.9.2"},
    {QUEUED,           R_TAKEN,            ALWAYS,                       &P::NoteTaken,             STAY,            "6.2.4.9.3"},
    {QUEUED,           R_GRANTED,          ALWAYS,                       &P::OfferGrant,            STAY,            "6.2.4.9.4"},
    {QUEUED,           R_DENY,             ALWAYS,                       &P::TakeDeny,              NO_PERMISSION,   "6.2.4.9.5"},
    {QUEUED,           PTT_RELEASED,       ALWAYS,                       &P::BeginRelease,          PENDING_RELEASE, "6.2.4.9.6"},
    {QUEUED,           R_POSITION_INFO,    ALWAYS,                       &P::NotePosition,          STAY,            "6.2.4.9.7"},
    {QUEUED,           R_IDLE,             &P::IsDualFloor,              &P::Acknowledge,           STAY,            "6.2.4.9.8"},
    {QUEUED,           R_IDLE,             ALWAYS,                       &P::DropRequest,           NO_PERMISSION,   "6.2.4.9.8"},
    {QUEUED,           S_POSITION_REQUEST, &P::IsWaitingInQueue,         &P::BeginPositionRequest,  STAY,            "6.2.4.9.9"},
    {QUEUED,           T104_EXPIRY,        &P::MayRepeatPositionRequest, &P::RepeatPositionRequest, STAY,            "6.2.4.9.10"},
    {QUEUED,           T104_EXPIRY,        ALWAYS,                       &P::GiveUpQueue,           PENDING_RELEASE, "6.2.4.9.11"},
    {QUEUED,           GRANT_ACCEPTED,     &P::IsGrantOffered,           &P::BeginTalking,          HAS_PERMISSION,  "6.2.4.9.12"},
    {QUEUED,           T132_EXPIRY,        ALWAYS,                       &P::DeclineGrant,          NO_PERMISSION,   "6.2.4.9.13"},
    {QUEUED,           R_QUEUED_REQUESTS,  &P::IsCancelNotice,           &P::TakeCancelNotice,      NO_PERMISSION,   "6.2.4.9.15"},
   }};
}();

// clang-format on

FloorParticipant::FloorParticipant(const Scope& scope, Client& client)
    : m_machine(*this, scope, TABLE, START_STOP),
      m_t103(scope,
             TimerId::T103,
             [this] {
                 m_machine.Fire(T103_EXPIRY);
                 m_client.OnEndOfMedia();
             }),
      m_t100(scope, TimerId::T100, [this] { m_machine.Fire(T100_EXPIRY); }),
      m_t101(scope, TimerId::T101, [this] { m_machine.Fire(T101_EXPIRY); }),
      m_t104(scope, TimerId::T104, [this] { m_machine.Fire(T104_EXPIRY); }),
      m_t132(scope, TimerId::T132, [this] { m_machine.Fire(T132_EXPIRY); }),
      m_t134(scope, TimerId::T134, [this] { m_machine.Fire(T134_EXPIRY); }),
      m_scope(scope),
      m_client(client)
{
}

void
FloorParticipant::Establish()
{
    AwaitFirstNews();
    m_machine.Fire(ESTABLISHED);
}

bool
FloorParticipant::RequestImplicitly()
{
    AwaitFirstNews();
    return m_machine.Fire(IMPLICIT_REQUEST);
}

/// One who joins is told at once who has the floor (clause 6.3.5.2.2).
void
FloorParticipant::AwaitFirstNews()
{
    if (m_machine.In(START_STOP) && !m_terms.opensLate)
    {
        m_awaitsVoice = true;
        m_awaitedSince = Simulator::Now();
    }
}

Time
FloorParticipant::GetTalkerSilence() const
{
    if (m_awaitsVoice)
    {
        return Simulator::Now() - m_awaitedSince;
    }
    return m_t103.IsRunning() ? m_t103.GetElapsed() : Time();
}

void
FloorParticipant::OnServiceBack()
{
    m_machine.Fire(SERVICE_BACK);
}

void
FloorParticipant::Request()
{
    m_machine.Fire(PTT_PRESSED);
}

void
FloorParticipant::Release()
{
    m_machine.Fire(PTT_RELEASED);
}

void
FloorParticipant::AcceptGrant()
{
    m_machine.Fire(GRANT_ACCEPTED);
}

void
FloorParticipant::RequestQueuePosition()
{
    m_machine.Fire(S_POSITION_REQUEST);
}

void
FloorParticipant::CancelQueuedRequests(const std::string& ownId, std::vector<std::string> userIds)
{
    FloorMessage message(FloorMessageType::QUEUED_FLOOR_REQUESTS);
    message.userId = ownId;
    message.queuePurpose = QueuePurpose::CANCEL_REQUEST;
    message.queuedUsers = std::move(userIds);
    m_machine.Fire(S_QUEUED_REQUESTS, &message);
}

void
FloorParticipant::SetUnicastMedia(bool wanted)
{
    FloorMessage message(FloorMessageType::UNICAST_MEDIA_FLOW_CONTROL);
    message.resumeMedia = wanted;
    m_machine.Fire(S_FLOW_CONTROL, &message);
}

void
FloorParticipant::BeginCallRelease()
{
    m_machine.Fire(CALL_RELEASE_1);
}

void
FloorParticipant::CompleteCallRelease()
{
    m_machine.Fire(CALL_RELEASE_2);
}

void
FloorParticipant::Receive(const FloorMessage& message)
{
    static constexpr std::pair<FloorMessageType, Event> EVENTS[] = {
        {FloorMessageType::TAKEN, R_TAKEN},
        {FloorMessageType::IDLE, R_IDLE},
        {FloorMessageType::GRANTED, R_GRANTED},
        {FloorMessageType::DENY, R_DENY},
        {FloorMessageType::REVOKE, R_REVOKE},
        {FloorMessageType::QUEUE_POSITION_INFO, R_POSITION_INFO},
        {FloorMessageType::QUEUED_FLOOR_REQUESTS, R_QUEUED_REQUESTS},
    };
    for (const auto& [type, event] : EVENTS)
    {
        if (type == message.type)
        {
            m_machine.Fire(event, &message);
        }
    }
}

} // namespace ns3::mcptt
