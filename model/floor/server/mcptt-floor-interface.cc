// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-floor-interface.h"

#include "ns3/mcptt-floor-arbiter.h"
#include "ns3/mcptt-floor-denial.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttFloorInterface");

namespace
{

using U = FloorInterface;

} // namespace

// The standard has each interface store whether its user overrides, is overridden or hears two
// talkers. The guards HoldsFloor and IsTaken read the same from the session.
// clang-format off
const FloorInterface::BasicMachine::Table FloorInterface::TABLE{
    "floor server interface",
    {"Start-stop", "U: not permitted and Floor Idle", "U: not permitted and Floor Taken",
     "U: permitted", "U: pending Floor Revoke", "U: not permitted but sends media", "Releasing"},
    {"SIP session initiated", "R: implicit request at set-up", "R: Implicit floor request",
     "R: Floor Request", "R: Floor Release", "R: Floor Queue Position Request",
     "R: Queued Floor Requests", "R: media", "S: Floor Granted", "S: Floor Taken", "S: Floor Idle",
     "S: Floor Deny", "S: Floor Revoke", "S: Queued Floor Requests", "T8 expired",
     "call release 1", "call release 2"},
    {
        // from          event               guard                  action                     to              clause
        {START_STOP,     SESSION_INITIATED,  &U::IsTaken,           NO_ACTION,                 TAKEN,          "6.3.5.2.2"},
        {START_STOP,     SESSION_INITIATED,  ALWAYS,                NO_ACTION,                 IDLE,           "6.3.5.2.2"},
        {IDLE,           R_SET_UP_REQUEST,   ALWAYS,                &U::TakeAsRequest,         STAY,           "6.3.5.2.2"},
        {TAKEN,          R_SET_UP_REQUEST,   &U::PreemptsOnJoining, &U::PassImplicit,          STAY,           "6.3.5.4.8"},
        {TAKEN,          R_SET_UP_REQUEST,   &U::MayQueue,          &U::Enqueue,               STAY,           "6.3.5.2.2"},
        {TAKEN,          R_SET_UP_REQUEST,   &U::IsReserved,        &U::TakeAsRequest,         STAY,           "6.3.5.2.2"},
        {TAKEN,          R_SET_UP_REQUEST,   ALWAYS,                &U::SendStatus,            STAY,           "6.3.5.2.2"},

        {IDLE,           S_TAKEN,            ALWAYS,                &U::Forward,               TAKEN,          "6.3.5.3.3"},
        {IDLE,           R_REQUEST,          &U::IsReceiveOnly,     &U::DenyReceiveOnly,       STAY,           "6.3.5.3.4"},
        {IDLE,           R_REQUEST,          ALWAYS,                &U::PassRequest,           STAY,           "6.3.5.3.4"},
        {IDLE,           S_GRANTED,          ALWAYS,                &U::ForwardGranted,        PERMITTED,      "6.3.5.3.5"},
        {{IDLE, TAKEN, SENDS_MEDIA},
                         S_DENY,             ALWAYS,                &U::Forward,               STAY,           "6.3.5.3.6"},
        {IDLE,           R_RELEASE,          ALWAYS,                &U::Withdraw,              STAY,           "6.3.5.3.7"},
        {IDLE,           R_MEDIA,            &U::HasReleased,       &U::RevokeUnpermitted,     SENDS_MEDIA,    "6.3.5.3.8"},
        {IDLE,           R_IMPLICIT_REQUEST, &U::MayTalk,           &U::PassImplicit,          STAY,           "6.3.5.3.9"},
        {IDLE,           S_IDLE,             ALWAYS,                &U::Forward,               STAY,           "6.3.5.3.10"},

        {TAKEN,          S_IDLE,             &U::IsTaken,           &U::Forward,               STAY,           "6.3.5.4.3"},
        {TAKEN,          S_IDLE,             ALWAYS,                &U::Forward,               IDLE,           "6.3.5.4.3"},
        {TAKEN,          R_REQUEST,          &U::IsReceiveOnly,     &U::DenyReceiveOnly,       STAY,           "6.3.5.4.4"},
        {TAKEN,          R_REQUEST,          &U::IsDeferred,        NO_ACTION,                 STAY,           "6.3.2.2"},
        {TAKEN,          R_REQUEST,          &U::IsQueuedAlike,     &U::RepeatPosition,        STAY,           "6.3.5.4.4"},
        {TAKEN,          R_REQUEST,          &U::Preempts,          &U::PassPreemptive,        STAY,           "6.3.5.4.4"},
        {TAKEN,          R_REQUEST,          &U::MayQueue,          &U::Enqueue,               STAY,           "6.3.5.4.4"},
        {TAKEN,          R_REQUEST,          &U::IsQueueFull,       &U::DenyQueueFull,         STAY,           "6.3.5.4.4"},
        {TAKEN,          R_REQUEST,          ALWAYS,                &U::DenyTaken,             STAY,           "6.3.5.4.4"},
        {TAKEN,          R_RELEASE,          ALWAYS,                &U::Withdraw,              STAY,           "6.3.5.4.5"},
        {TAKEN,          R_MEDIA,            ALWAYS,                &U::RevokeUnpermitted,     SENDS_MEDIA,    "6.3.5.4.6"},
        {TAKEN,          R_POSITION_REQUEST, ALWAYS,                &U::AnswerPositionRequest, STAY,           "6.3.5.4.7"},
        {TAKEN,          R_IMPLICIT_REQUEST, &U::Preempts,          &U::PassImplicit,          STAY,           "6.3.5.4.8"},
        {{IDLE, TAKEN, PERMITTED, SENDS_MEDIA},
                         R_IMPLICIT_REQUEST, ALWAYS,                &U::TakeAsRequest,         STAY,           "6.3.5.4.8"},
        {{TAKEN, SENDS_MEDIA},
                         S_GRANTED,          ALWAYS,                &U::ForwardGranted,        PERMITTED,      "6.3.5.4.9"},
        {TAKEN,          S_TAKEN,            ALWAYS,                &U::Forward,               STAY,           "6.3.5.4.10"},
        {TAKEN,          R_CANCEL,           &U::IsDispatcher,      &U::PassCancel,            STAY,           "6.3.5.4.12"},
        {TAKEN,          R_CANCEL,           ALWAYS,                &U::RefuseCancel,          STAY,           "6.3.5.4.12"},
        {{IDLE, TAKEN, SENDS_MEDIA},
                         S_CANCEL,           ALWAYS,                &U::Forward,               STAY,           "6.3.5.4.13"},

        {PERMITTED,      R_RELEASE,          ALWAYS,                &U::PassRelease,           STAY,           "6.3.5.5.3"},
        {{PERMITTED, PENDING_REVOKE},
                         S_IDLE,             &U::HoldsFloor,        &U::Forward,               STAY,           "6.3.5.5.4"},
        {{PERMITTED, PENDING_REVOKE},
                         S_IDLE,             &U::IsTaken,           &U::ForwardAndEndRevoke,   TAKEN,          "6.3.5.5.3"},
        {PERMITTED,      S_IDLE,             ALWAYS,                &U::Forward,               IDLE,           "6.3.5.5.4"},
        {PERMITTED,      S_REVOKE,           ALWAYS,                &U::ForwardRevoke,         PENDING_REVOKE, "6.3.5.5.5"},
        {PERMITTED,      R_MEDIA,            ALWAYS,                &U::PassMedia,             STAY,           "6.3.5.5.6"},
        {PERMITTED,      R_REQUEST,          ALWAYS,                &U::PassTalkerRequest,     STAY,           "6.3.5.5.7"},
        {PERMITTED,      S_GRANTED,          ALWAYS,                &U::Forward,               STAY,           "6.3.4.4.8"},
        {PERMITTED,      S_TAKEN,            &U::HoldsFloor,        &U::Forward,               STAY,           "6.3.5.5.9"},
        {PERMITTED,      S_TAKEN,            ALWAYS,                &U::Forward,               TAKEN,          "6.3.5.5.9"},
        {PERMITTED,      R_CANCEL,           &U::IsDispatcher,      &U::PassCancel,            STAY,           "6.3.5.5.11"},
        {PERMITTED,      R_CANCEL,           ALWAYS,                &U::RefuseCancel,          STAY,           "6.3.5.5.11"},
        {PERMITTED,      S_CANCEL,           ALWAYS,                &U::Forward,               STAY,           "6.3.5.5.12"},

        {PENDING_REVOKE, T8_EXPIRY,          ALWAYS,                &U::RepeatRevoke,          STAY,           "6.3.5.6.3"},
        {PENDING_REVOKE, R_MEDIA,            ALWAYS,                &U::PassMedia,             STAY,           "6.3.5.6.4"},
        {PENDING_REVOKE, R_RELEASE,          &U::HoldsFloor,        &U::PassRelease,           STAY,           "6.3.5.6.5"},
        {PENDING_REVOKE, R_RELEASE,          ALWAYS,                &U::EndRevoke,             TAKEN,          "6.3.5.6.5"},
        {PENDING_REVOKE, S_IDLE,             ALWAYS,                &U::ForwardAndEndRevoke,   IDLE,           "6.3.5.6.6"},
        {PENDING_REVOKE, S_TAKEN,            ALWAYS,                &U::ForwardAndEndRevoke,   TAKEN,          "6.3.5.6.7"},

        // A participant that has already stopped never answers Floor Revoke. So the server gives up
        // after a silent T8 or at a new request, and keeps the participant informed meanwhile.
        {SENDS_MEDIA,    R_MEDIA,            ALWAYS,                &U::NoteMedia,             STAY,           "6.3.5.7.2"},
        {SENDS_MEDIA,    T8_EXPIRY,          &U::StillSends,        &U::RepeatRevoke,          STAY,           "6.3.5.7.3"},
        {SENDS_MEDIA,    T8_EXPIRY,          &U::IsTaken,           &U::EndRevoke,             TAKEN,          "6.3.5.7.3"},
        {SENDS_MEDIA,    T8_EXPIRY,          ALWAYS,                &U::EndRevoke,             IDLE,           "6.3.5.7.3"},
        {SENDS_MEDIA,    R_REQUEST,          &U::IsTaken,           &U::TakeAsRequest,         TAKEN,          "6.3.5.7.3"},
        {SENDS_MEDIA,    R_REQUEST,          ALWAYS,                &U::TakeAsRequest,         IDLE,           "6.3.5.7.3"},
        {SENDS_MEDIA,    R_RELEASE,          &U::IsTaken,           &U::Withdraw,              TAKEN,          "6.3.5.7.4"},
        {SENDS_MEDIA,    R_RELEASE,          ALWAYS,                &U::Withdraw,              IDLE,           "6.3.5.7.4"},
        {SENDS_MEDIA,    S_TAKEN,            ALWAYS,                &U::Forward,               STAY,           "6.3.5.7.5"},
        {SENDS_MEDIA,    S_IDLE,             ALWAYS,                &U::Forward,               STAY,           "6.3.5.7.5"},

        {{IDLE, TAKEN, PERMITTED, PENDING_REVOKE, SENDS_MEDIA},
                         CALL_RELEASE_1,     ALWAYS,                &U::StopT8,                RELEASING,      "6.3.5.8.2"},
        {RELEASING,      CALL_RELEASE_2,     ALWAYS,                NO_ACTION,                 START_STOP,     "6.3.5.9.2"},
    }};

// clang-format on

FloorInterface::FloorInterface(FloorArbiter& arbiter, FloorChannel& channel, FloorUser user)
    : m_arbiter(arbiter),
      m_session(arbiter.GetSession()),
      m_channel(channel),
      m_user(std::move(user)),
      m_machine(*this, m_session.GetScope(), TABLE, START_STOP),
      m_t8(m_session.GetScope(), TimerId::T8, [this] { m_machine.Fire(T8_EXPIRY); })
{
    m_arbiter.GetSetUp().Expect();
}

FloorInterface::FloorInterface(const FloorInterface& link, TrackInfo track)
    : m_arbiter(link.m_arbiter),
      m_session(link.m_session),
      m_channel(link.m_channel),
      m_initiator(true), // In a broadcast, the non-controlling function denies all others.
      m_wantsMedia(false),
      m_machine(*this, m_session.GetScope(), TABLE, START_STOP),
      m_t8(m_session.GetScope(), TimerId::T8, [this] { m_machine.Fire(T8_EXPIRY); }),
      m_track(std::move(track))
{
    m_session.Add(*this);
    Initiate(nullptr);
}

void
FloorInterface::Close()
{
    if (!std::exchange(m_closed, true))
    {
        Release();
        m_arbiter.Leave(*this);
        m_machine.Fire(CALL_RELEASE_2);
    }
}

FloorRank
FloorInterface::RankAt(uint8_t priority) const
{
    if (m_priority != Priority::NORMAL)
    {
        return m_priority == Priority::EMERGENCY ? FloorRank::EMERGENCY : FloorRank::IMMINENT_PERIL;
    }
    return priority >= m_session.GetRules().preemptivePriority ? FloorRank::PREEMPTIVE
                                                               : FloorRank::ORDINARY;
}

FloorRequest
FloorInterface::MakeRequest(uint8_t wantedPriority)
{
    FloorRequest request;
    request.user = this;
    request.priority =
        std::min(wantedPriority,
                 m_track ? m_session.GetRules().priorityLevels : m_channel.GetTerms().maxPriority);
    request.rank = RankAt(request.priority);
    request.since = Simulator::Now();
    return request;
}

/// Fires a request's event, after the arbiter has decided about a request that meets a talker.
void
FloorInterface::Ask(Event event, FloorRequest request)
{
    if (m_machine.In(TAKEN) && MayTalk() && !request.decision)
    {
        request.decision = m_arbiter.Decide(request);
    }
    m_machine.Fire(event, {this, nullptr, nullptr, &request});
}

void
FloorInterface::Join(bool initiator, const FloorRequest* request)
{
    if (!IsMember())
    {
        m_initiator = initiator;
        m_arbiter.GetSetUp().Join(*this, initiator, request);
    }
}

void
FloorInterface::Initiate(const FloorRequest* request)
{
    m_machine.Fire(SESSION_INITIATED);
    if (request)
    {
        RequestAtSetUp(*request);
    }
}

void
FloorInterface::RequestAtSetUp(FloorRequest request)
{
    // Floor priority alone does not pre-empt on joining (clause 6.3.5.2.2, step 3b).
    const uint8_t preemptive = m_session.GetRules().preemptivePriority;
    if (m_machine.In(TAKEN) && request.rank == FloorRank::PREEMPTIVE && preemptive > 0)
    {
        request.rank = FloorRank::ORDINARY;
        request.priority = preemptive - 1;
    }
    Ask(R_SET_UP_REQUEST, std::move(request));
}

void
FloorInterface::Receive(const FloorMessage& message)
{
    if (message.ackRequired)
    {
        Transmit(MakeFloorAck(message, FloorSource::CONTROLLING_FUNCTION, m_session.GetSsrc()));
    }
    const FloorInput input{this, &message};
    switch (message.type)
    {
    case FloorMessageType::REQUEST: {
        FloorRequest request = MakeRequest(message.priority.value_or(0));
        request.functionalAlias = message.functionalAlias;
        request.location = message.location;
        Ask(R_REQUEST, std::move(request));
        break;
    }
    case FloorMessageType::RELEASE:
        m_machine.Fire(R_RELEASE, input);
        break;
    case FloorMessageType::QUEUE_POSITION_REQUEST:
        m_machine.Fire(R_POSITION_REQUEST, input);
        break;
    case FloorMessageType::QUEUED_FLOOR_REQUESTS:
        if (message.queuePurpose == QueuePurpose::CANCEL_REQUEST)
        {
            m_machine.Fire(R_CANCEL, input);
        }
        break;
    case FloorMessageType::UNICAST_MEDIA_FLOW_CONTROL:
        if (message.resumeMedia)
        {
            m_arbiter.Fire(FloorArbiter::MEDIA_FLOW, input);
        }
        break;
    default:
        break; // The server asks for no Floor Ack, and the rest is not meant for a server
    }
}

FloorInterface::Event
FloorInterface::EventOfSending(FloorMessageType type)
{
    switch (type)
    {
    case FloorMessageType::GRANTED:
        return S_GRANTED;
    case FloorMessageType::TAKEN:
        return S_TAKEN;
    case FloorMessageType::IDLE:
        return S_IDLE;
    case FloorMessageType::DENY:
        return S_DENY;
    case FloorMessageType::REVOKE:
        return S_REVOKE;
    default:
        return S_CANCEL;
    }
}

void
FloorInterface::Send(const FloorMessage& message)
{
    const DatagramPtr encoded = MakeFloorDatagram(message, m_session.GetScope().GetCall());
    m_machine.Fire(EventOfSending(message.type), {this, &message, &encoded});
}

void
FloorInterface::Announce(const FloorMessage& message, const DatagramPtr& encoded)
{
    // Dual floor sends a plain Floor Idle while someone still talks. A queued participant would
    // drop its request (clause 6.2.4.9.8), and then ignore the grant.
    if (message.type == FloorMessageType::IDLE && !message.Indicates(FloorIndicator::DUAL_FLOOR) &&
        m_arbiter.GetQueue().Find(*this))
    {
        return;
    }
    // A non-controlling function gets one copy for all its users, and announces its own talkers
    // itself (clause 6.5.4.6).
    m_muted =
        m_track || (message.audioSsrc && m_session.FindTrunkTalker(m_channel, *message.audioSsrc));
    m_machine.FireQuietly(EventOfSending(message.type), {this, &message, &encoded});
    m_muted = false;
}

void
FloorInterface::SendStatus()
{
    bool taken = false;
    for (const FloorSlot slot : {FloorSlot::GENERAL, FloorSlot::DUAL})
    {
        if (m_session.Hears(*this, slot))
        {
            Transmit(m_session.MakeTaken(slot));
            taken = true;
        }
    }
    if (!taken)
    {
        Transmit(m_session.MakeIdle());
    }
}

void
FloorInterface::SendPosition(const QueueInfo& info)
{
    if (HasQueueing())
    {
        TransmitPosition(info);
    }
}

void
FloorInterface::SendCancelResult(const FloorMessage& request, QueueResult result)
{
    FloorMessage answer = m_session.MakeCancelMessage(QueuePurpose::CANCEL_RESULT);
    answer.queueResult = result;
    answer.userId = request.userId;
    answer.functionalAlias = request.functionalAlias;
    Send(answer);
}

void
FloorInterface::TransmitPosition(const QueueInfo& info) const
{
    FloorMessage message = m_session.Make(FloorMessageType::QUEUE_POSITION_INFO);
    message.queueInfo = info;
    Transmit(message);
}

void
FloorInterface::Transmit(const FloorMessage& message) const
{
    m_channel.Send(MakeFloorDatagram(message, m_session.GetScope().GetCall()), m_track);
}

bool
FloorInterface::IsTaken() const
{
    const FloorGrant* dual = m_session.GetGrant(FloorSlot::DUAL);
    return IsReserved() || m_session.Hears(*this, FloorSlot::GENERAL) ||
           (dual && !(dual->ended && m_session.Owns(*this, FloorSlot::GENERAL)));
}

bool
FloorInterface::IsReserved() const
{
    return m_arbiter.IsReserved();
}

bool
FloorInterface::IsDeferred() const
{
    return m_arbiter.GetSetUp().IsDeferred(*this);
}

bool
FloorInterface::IsQueuedAlike(const FloorInput& input) const
{
    // A user without queueing is in the queue only because it has pre-empted. A new floor priority
    // must not cost it that place.
    const FloorRequest* queued = m_arbiter.GetQueue().Find(*this);
    return queued && queued->rank == input.request->rank &&
           (queued->priority == input.request->priority || !HasQueueing());
}

bool
FloorInterface::MayQueue(const FloorInput& input) const
{
    return MayTalk() && HasQueueing() && input.request->decision != FloorDecision::DENY &&
           !IsQueueFull();
}

bool
FloorInterface::IsQueueFull() const
{
    const FloorQueue& queue = m_arbiter.GetQueue();
    return HasQueueing() && queue.Size() >= m_session.GetRules().queueLimit && !queue.Find(*this);
}

void
FloorInterface::Forward(const FloorInput& input)
{
    if (!m_muted)
    {
        m_channel.Send(*input.datagram, m_track);
    }
}

void
FloorInterface::ForwardGranted(const FloorInput& input)
{
    m_hasReleased = false;
    ForwardAndEndRevoke(input);
}

void
FloorInterface::ForwardRevoke(const FloorInput& input)
{
    m_revoke = *input.datagram;
    RepeatRevoke();
}

void
FloorInterface::ForwardAndEndRevoke(const FloorInput& input)
{
    StopT8();
    Forward(input);
}

void
FloorInterface::PassRequest(const FloorInput& input)
{
    m_arbiter.Fire(FloorArbiter::REQUEST, input);
}

void
FloorInterface::PassPreemptive(const FloorInput& input)
{
    m_arbiter.Fire(FloorArbiter::PREEMPTIVE_REQUEST, input);
}

void
FloorInterface::PassImplicit(const FloorInput& input)
{
    m_arbiter.Fire(FloorArbiter::IMPLICIT_REQUEST, input);
}

void
FloorInterface::PassTalkerRequest(const FloorInput& input)
{
    m_arbiter.FireForTalker(FloorArbiter::REQUEST, DualFloor::REQUEST, input);
}

void
FloorInterface::PassRelease(const FloorInput& input)
{
    m_hasReleased = true;
    m_arbiter.FireForTalker(FloorArbiter::RELEASE, DualFloor::RELEASE, input);
}

void
FloorInterface::PassMedia(const FloorInput& input)
{
    m_arbiter.FireForTalker(FloorArbiter::RTP, DualFloor::RTP, input);
}

void
FloorInterface::PassCancel(const FloorInput& input)
{
    m_arbiter.Fire(FloorArbiter::CANCEL_QUEUED, input);
}

void
FloorInterface::TakeAsRequest(const FloorInput& input)
{
    StopT8();
    Ask(R_REQUEST, *input.request);
}

void
FloorInterface::Enqueue(const FloorInput& input)
{
    m_arbiter.GetQueue().Insert(*input.request);
    m_arbiter.GetQueue().AnnounceChanges();
}

void
FloorInterface::RepeatPosition()
{
    SendPosition(m_arbiter.GetQueue().InfoOf(*this));
}

void
FloorInterface::AnswerPositionRequest()
{
    TransmitPosition(m_arbiter.GetQueue().InfoOf(*this));
}

void
FloorInterface::RefuseCancel(const FloorInput& input)
{
    SendCancelResult(*input.message, QueueResult::NOT_AUTHORISED);
}

void
FloorInterface::Deny(uint16_t cause) const
{
    NS_LOG_INFO(m_user.mcpttId << " is denied: " << DenyText(cause));
    Transmit(m_session.MakeDeny(cause));
}

void
FloorInterface::DenyReceiveOnly()
{
    Deny(DenyCause::RECEIVE_ONLY);
}

void
FloorInterface::DenyTaken()
{
    Deny(DenyCause::ANOTHER_HAS_PERMISSION);
    m_arbiter.Withdraw(*this); // A denied user must not be granted an earlier request
}

void
FloorInterface::DenyQueueFull()
{
    Deny(DenyCause::QUEUE_FULL);
}

void
FloorInterface::Withdraw()
{
    EndRevoke();
    m_arbiter.Withdraw(*this);
}

void
FloorInterface::RevokeUnpermitted()
{
    NS_LOG_INFO(m_user.mcpttId << " sends voice without permission");
    m_revoke = MakeFloorDatagram(m_session.MakeRevoke(RevokeCause::NO_PERMISSION),
                                 m_session.GetScope().GetCall());
    RepeatRevoke();
}

void
FloorInterface::RepeatRevoke()
{
    m_sentMedia = false;
    m_channel.Send(m_revoke, m_track);
    m_t8.Start();
}

void
FloorInterface::EndRevoke()
{
    StopT8();
    SendStatus();
}

} // namespace ns3::mcptt
