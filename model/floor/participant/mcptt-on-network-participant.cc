// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-on-network-participant.h"

#include "ns3/mcptt-floor-denial.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttFloorParticipant");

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
      m_talker(scope,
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

/// The server tells a user who joins at once who has the floor (clause 6.3.5.2.2).
void
FloorParticipant::AwaitFirstNews()
{
    if (m_machine.In(START_STOP) && !m_terms.opensLate)
    {
        m_talker.Await();
    }
}

void
FloorParticipant::CancelQueuedRequests(const std::string& ownId, std::vector<std::string> userIds)
{
    const FloorMessage message = FloorSender::MakeCancel(ownId, std::move(userIds));
    m_machine.Fire(S_QUEUED_REQUESTS, &message);
}

void
FloorParticipant::SetUnicastMedia(bool wanted)
{
    const FloorMessage message = FloorSender::MakeFlowControl(wanted);
    m_machine.Fire(S_FLOW_CONTROL, &message);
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

/// Whether the server's T1 may have ended the burst. T1 started before the grant arrived, so its
/// last eighth is left as a margin.
bool
FloorParticipant::MayHaveLapsed() const
{
    const Time safe = m_scope.Get(TimerId::T1) * int64_t{7} / int64_t{8};
    return Simulator::Now() - m_permittedSince > safe && m_scope.Get(CounterId::PressRetries) != 0;
}

/// A Floor Idle that comes sooner shows no lapse: the grant may merely have overtaken it.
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
    m_sender.SetReleasesDualFloor({});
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
    NS_LOG_INFO(m_scope.GetEntity().GetName()
                << " has no answer to " << m_c101 << " Floor Requests");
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
    NS_LOG_INFO(m_scope.GetEntity().GetName() << " asks again, because its grant has lapsed");
    Acknowledge(message);
    SendRequest();
}

void
FloorParticipant::DeclineGrant()
{
    m_sender.SendRelease();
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
    m_sender.SendRelease();
    ++m_c100;
    m_t100.Start();
}

void
FloorParticipant::ObeyRevoke(const Message& message)
{
    m_sender.SetReleasesDualFloor(IsDualFloor(message));
    BeginRelease();
    const uint16_t cause = message->rejectCause.value_or(RevokeCause::OTHER);
    m_client.OnFloorRevoked(cause == RevokeCause::PRE_EMPTED ||
                            cause == RevokeCause::ONLY_ONE_CLIENT);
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
    m_talker.Stop();
}

void
FloorParticipant::NoteTaken(const Message& message)
{
    Acknowledge(message);
    m_talker.NoteTaken();
}

void
FloorParticipant::NoteMedia()
{
    m_talker.NoteVoice();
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
    m_sender.Acknowledge(*message);
}

void
FloorParticipant::Send(const Message& message)
{
    m_client.SendFloorMessage(*message);
}

void
FloorParticipant::SendRequest()
{
    m_sender.SendRequest();
}

void
FloorParticipant::StoreGrant(const Message& message)
{
    Acknowledge(message);
    m_talker.Stop();
    m_audioSsrc = message->audioSsrc;
    m_overriding = IsDualFloor(message);
    m_overridden = false;
    if (m_overriding)
    {
        m_sender.SetReleasesDualFloor(true);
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
    m_talker.Stop();
    m_t134.Stop();
}

} // namespace ns3::mcptt
