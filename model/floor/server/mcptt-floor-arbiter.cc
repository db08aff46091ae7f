// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-floor-arbiter.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-floor-interface.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttFloorArbiter");

namespace
{

using G = FloorArbiter;

} // namespace

// clang-format off
const FloorArbiter::GeneralMachine::Table FloorArbiter::TABLE{
    "floor server general",
    {"Start-stop", "G: Floor Idle", "G: Floor Taken", "G: pending Floor Revoke", "Releasing"},
    {"call initialised", "floor became idle", "R: Floor Request", "R: pre-emptive Floor Request",
     "R: Implicit floor request", "R: Floor Release", "R: RTP media", "R: client release",
     "R: Queued Floor Requests", "R: Unicast Media Flow Control", "buffer empty", "T1 expired",
     "T2 expired", "T3 expired", "T4 expired", "T7 expired", "T20 expired", "call release 1",
     "call release 2"},
    {
        // from              event               guard                 action                 to              clause
        {START_STOP,         CALL_INITIALISED,   ALWAYS,               NO_ACTION,             IDLE,           "6.3.4.2.2"},

        {IDLE,               ENTERED_IDLE,       &G::MustDrain,        &G::Drain,             TAKEN,          "6.3.2.2"},
        {IDLE,               ENTERED_IDLE,       &G::HasOverrider,     &G::PromoteOverrider,  TAKEN,          "6.3.4.3.2"},
        {IDLE,               ENTERED_IDLE,       &G::HasQueue,         &G::GrantQueued,       TAKEN,          "6.3.4.3.2"},
        {IDLE,               ENTERED_IDLE,       ALWAYS,               &G::AnnounceIdle,      STAY,           "6.3.4.3.2"},
        {IDLE,               REQUEST,            &G::IsAlone,          &G::DenyAlone,         STAY,           "6.3.4.3.3"},
        {IDLE,               REQUEST,            ALWAYS,               &G::Grant,             TAKEN,          "6.3.4.3.3"},
        {IDLE,               T7_EXPIRY,          &G::MayRepeatIdle,    &G::RepeatIdle,        STAY,           "6.3.4.3.4"},
        {IDLE,               T4_EXPIRY,          ALWAYS,               &G::ReportInactivity,  STAY,           "6.3.4.3.5"},
        {IDLE,               IMPLICIT_REQUEST,   &G::IsAlone,          &G::DenyAlone,         STAY,           "6.3.4.3.6"},
        {IDLE,               IMPLICIT_REQUEST,   ALWAYS,               &G::Grant,             TAKEN,          "6.3.4.3.6"},
        {{START_STOP, IDLE}, MEDIA_FLOW,         ALWAYS,               &G::SetMediaFlow,      STAY,           "6.3.4.3.7"},

        // The burst has ended, but its listeners still hear it from the buffer.
        {TAKEN,              BUFFER_EMPTY,       &G::IsDraining,       &G::EndBurst,          IDLE,           "6.3.2.2"},
        {TAKEN,              REQUEST,            &G::IsDraining,       &G::ResumeBurst,       STAY,           "6.3.2.2"},
        {TAKEN,              PREEMPTIVE_REQUEST, &G::IsDraining,       &G::CutDrain,          IDLE,           "6.3.2.2"},
        {TAKEN,              IMPLICIT_REQUEST,   &G::IsDraining,       &G::CutDrain,          IDLE,           "6.3.2.2"},

        {TAKEN,              T1_EXPIRY,          ALWAYS,               &G::EndBurst,          IDLE,           "6.3.4.4.3"},
        {TAKEN,              T2_EXPIRY,          ALWAYS,               &G::RevokeTooLong,     PENDING_REVOKE, "6.3.4.4.4"},
        {TAKEN,              RTP,                ALWAYS,               &G::Distribute,        STAY,           "6.3.4.4.5"},
        {TAKEN,              RELEASE,            ALWAYS,               &G::EndBurst,          IDLE,           "6.3.4.4.6"},
        {TAKEN,              PREEMPTIVE_REQUEST, &G::MayOverride,      &G::Override,          STAY,           "6.3.4.4.7"},
        {TAKEN,              PREEMPTIVE_REQUEST, ALWAYS,               &G::Preempt,           PENDING_REVOKE, "6.3.4.4.7"},
        {TAKEN,              REQUEST,            ALWAYS,               &G::SendGranted,       STAY,           "6.3.4.4.8"},
        {TAKEN,              T20_EXPIRY,         &G::MayRepeatGranted, &G::RepeatGranted,     STAY,           "6.3.4.4.9"},
        {TAKEN,              T20_EXPIRY,         ALWAYS,               NO_ACTION,             STAY,           "6.3.4.4.10"},
        {{TAKEN, PENDING_REVOKE},
                             CLIENT_RELEASE,     ALWAYS,               &G::EndBurst,          IDLE,           "6.3.4.4.11"},
        {TAKEN,              IMPLICIT_REQUEST,   ALWAYS,               &G::Preempt,           PENDING_REVOKE, "6.3.4.4.12"},
        {{START_STOP, TAKEN, PENDING_REVOKE},
                             CANCEL_QUEUED,      ALWAYS,               &G::CancelQueued,      STAY,           "6.3.4.4.13"},
        {TAKEN,              MEDIA_FLOW,         ALWAYS,               &G::SetMediaFlow,      STAY,           "6.3.4.4.14"},

        {PENDING_REVOKE,     PREEMPTIVE_REQUEST, ALWAYS,               &G::QueueFirst,        STAY,           "6.3.4.4.7"},
        {PENDING_REVOKE,     IMPLICIT_REQUEST,   ALWAYS,               &G::QueueFirst,        STAY,           "6.3.4.4.12"},
        {PENDING_REVOKE,     RTP,                ALWAYS,               &G::DistributeInGrace, STAY,           "6.3.4.5.3"},
        {PENDING_REVOKE,     RELEASE,            ALWAYS,               &G::EndBurst,          IDLE,           "6.3.4.5.4"},
        {PENDING_REVOKE,     T3_EXPIRY,          ALWAYS,               &G::EndBurst,          IDLE,           "6.3.4.5.5"},
        {PENDING_REVOKE,     T1_EXPIRY,          ALWAYS,               &G::EndBurst,          IDLE,           "6.3.4.5.6"},
        {PENDING_REVOKE,     MEDIA_FLOW,         ALWAYS,               &G::SetMediaFlow,      STAY,           "6.3.4.5.8"},

        {{START_STOP, IDLE, TAKEN, PENDING_REVOKE},
                             CALL_RELEASE_1,     ALWAYS,               &G::StopAll,           RELEASING,      "6.3.4.6.2"},
        {RELEASING,          CALL_RELEASE_2,     ALWAYS,               NO_ACTION,             START_STOP,     "6.3.4.7.2"},
    }};

// clang-format on

FloorArbiter::FloorArbiter(const Scope& scope,
                           const FloorRules& rules,
                           std::function<void()> onInactivity)
    : m_session(scope, rules),
      m_machine(*this, scope, TABLE, START_STOP),
      m_dual(m_session),
      m_queue(m_session),
      m_setUp(*this, m_session),
      m_buffer(m_session.GetDistributor(FloorSlot::GENERAL),
               rules.bufferLimit,
               [this] { m_machine.Fire(BUFFER_EMPTY); }),
      m_onInactivity(std::move(onInactivity)),
      m_t1(scope, TimerId::T1, [this] { m_machine.Fire(T1_EXPIRY); }),
      m_t2(scope, TimerId::T2, [this] { m_machine.Fire(T2_EXPIRY); }),
      m_t3(scope, TimerId::T3, [this] { m_machine.Fire(T3_EXPIRY); }),
      m_t4(scope, TimerId::T4, [this] { m_machine.Fire(T4_EXPIRY); }),
      m_t7(scope, TimerId::T7, [this] { m_machine.Fire(T7_EXPIRY); }),
      m_t20(scope, TimerId::T20, [this] { m_machine.Fire(T20_EXPIRY); })
{
    if (rules.hangTime && !rules.hangTime->IsStrictlyPositive())
    {
        throw InputError("a call's hang time must be more than zero");
    }
}

void
FloorArbiter::Start(const std::function<void()>& serveInitiator)
{
    m_machine.Fire(CALL_INITIALISED);
    serveInitiator();
    if (m_machine.In(IDLE))
    {
        m_machine.Fire(ENTERED_IDLE);
    }
    ServeOutranking();
}

void
FloorArbiter::Leave(FloorInterface& user)
{
    const bool wasMember = user.IsMember();
    if (wasMember)
    {
        const bool talker = m_session.Holds(user, FloorSlot::GENERAL);
        const bool overrider = m_session.Holds(user, FloorSlot::DUAL);
        m_session.Remove(user);
        Withdraw(user);
        if (talker)
        {
            m_machine.Fire(CLIENT_RELEASE);
        }
        if (overrider)
        {
            m_dual.Fire(DualFloor::CLIENT_RELEASE);
        }
    }
    m_setUp.NoteDeparture(wasMember);
}

void
FloorArbiter::Withdraw(const FloorInterface& user)
{
    m_queue.Remove(user);
    m_queue.AnnounceChanges();
    if (m_setUp.IsDeferred(user))
    {
        m_setUp.StartWithoutInitiator();
    }
}

void
FloorArbiter::Release()
{
    if (m_closed)
    {
        return;
    }
    m_setUp.Abandon();
    m_queue.Clear();
    m_machine.Fire(CALL_RELEASE_1);
    m_dual.Fire(DualFloor::CALL_RELEASE_1);
    for (FloorInterface* member : m_session.GetMembers())
    {
        member->Release();
    }
}

void
FloorArbiter::Close()
{
    Release();
    NS_ASSERT_MSG(m_setUp.IsDeserted(), "the floor is closed before its participants");
    m_closed = true;
    m_dual.Fire(DualFloor::CALL_RELEASE_2);
    m_machine.Fire(CALL_RELEASE_2);
}

void
FloorArbiter::Fire(Event event, const FloorInput& input)
{
    if (event == RTP)
    {
        m_machine.FireQuietly(event, input);
    }
    else
    {
        m_machine.Fire(event, input);
    }
}

void
FloorArbiter::FireForTalker(Event event, DualFloor::Event dualEvent, const FloorInput& input)
{
    if (m_session.Holds(*input.user, FloorSlot::GENERAL))
    {
        Fire(event, input);
    }
    else if (m_session.Holds(*input.user, FloorSlot::DUAL))
    {
        m_dual.Fire(dualEvent, input);
    }
}

FloorDecision
FloorArbiter::Decide(const FloorRequest& request) const
{
    if (IsReserved())
    {
        return FloorDecision::QUEUE;
    }
    return m_session.GetRules().audioCutIn ? FloorDecision::PREEMPT : m_queue.Decide(request);
}

bool
FloorArbiter::IsAlone() const
{
    return m_session.GetMembers().size() == 1 &&
           !(m_session.GetRules().buffering && m_setUp.AwaitsFirstMember());
}

bool
FloorArbiter::IsDraining() const
{
    return m_session.GetGrant(FloorSlot::GENERAL)->ended;
}

bool
FloorArbiter::MustDrain() const
{
    return !m_buffer.IsEmpty();
}

bool
FloorArbiter::HasOverrider() const
{
    return m_session.GetGrant(FloorSlot::DUAL) != nullptr;
}

bool
FloorArbiter::HasQueue() const
{
    return m_queue.Size() > 0;
}

bool
FloorArbiter::MayOverride() const
{
    return m_session.GetRules().dualFloor && !HasOverrider();
}

bool
FloorArbiter::MayRepeatIdle() const
{
    return m_c7 < m_session.GetScope().Get(CounterId::C7);
}

bool
FloorArbiter::MayRepeatGranted() const
{
    return m_c20 < m_session.GetScope().Get(CounterId::C20);
}

void
FloorArbiter::AnnounceIdle()
{
    m_session.ClearGrant(FloorSlot::GENERAL);
    m_c7 = 0;
    RepeatIdle();
    StartT4();
}

void
FloorArbiter::RepeatIdle()
{
    ++m_c7;
    m_session.Tell(m_session.MakeIdle(), [](const auto&) { return true; });
    m_t7.Start();
}

void
FloorArbiter::ReportInactivity()
{
    StartT4();
    if (m_onInactivity)
    {
        m_onInactivity();
    }
}

void
FloorArbiter::DenyAlone(const FloorInput& input)
{
    if (Simulator::Now() >= m_returnDue) // Otherwise T101 brings the request again.
    {
        NS_LOG_INFO(input.user->GetUser().mcpttId << " is denied for being alone in the call");
        input.user->Send(m_session.MakeDeny(DenyCause::ONLY_ONE_PARTICIPANT));
    }
}

void
FloorArbiter::AwaitReturn(const Time& longest)
{
    m_returnDue = Simulator::Now() + longest;
}

void
FloorArbiter::Grant(const FloorInput& input)
{
    m_t4.Stop();
    m_t7.Stop();
    m_session.Grant(FloorSlot::GENERAL, *input.request);
    NS_LOG_INFO(input.user->GetUser().mcpttId << " is granted the floor");
    if (m_setUp.AwaitsFirstMember())
    {
        m_buffer.Hold();
    }
    SendGranted();
    m_session.Tell(m_session.MakeTaken(FloorSlot::GENERAL),
                   [&input](const auto& user) { return &user != input.user; });
    m_t1.Start();
}

void
FloorArbiter::GrantQueued()
{
    const FloorRequest request = *m_queue.Front();
    m_queue.Remove(*request.user);
    Grant({request.user, nullptr, nullptr, &request});
    m_c20 = 1;
    m_t20.Start();
    m_queue.AnnounceChanges();
}

void
FloorArbiter::SendGranted()
{
    Burst().request.user->Send(m_session.MakeGranted(FloorSlot::GENERAL));
}

void
FloorArbiter::RepeatGranted()
{
    ++m_c20;
    SendGranted();
    m_t20.Start();
}

void
FloorArbiter::Distribute(const FloorInput& input)
{
    if (!m_t2.IsRunning())
    {
        m_t2.Start();
        Burst().stops = Simulator::Now() + m_session.GetScope().Get(TimerId::T2);
    }
    m_t20.Stop();
    DistributeInGrace(input);
    if (HasQueue() && m_session.GetRules().policy->ReviewsQueue())
    {
        ReviewHead(FloorDecision::PREEMPT);
    }
}

void
FloorArbiter::DistributeInGrace(const FloorInput& input)
{
    m_t1.Extend();
    m_buffer.Put(*input.datagram);
}

void
FloorArbiter::EndBurst()
{
    StopBurstTimers();
    m_session.EndGrant(FloorSlot::GENERAL);
    if (!MustDrain())
    {
        m_buffer.Clear(); // The next burst is not delayed
    }
    m_machine.Fire(ENTERED_IDLE);
}

void
FloorArbiter::Drain()
{
    // Only the talker has finished. The listeners' Floor Idle follows the last packet.
    if (FloorInterface* talker = Burst().request.user)
    {
        talker->Send(m_session.MakeIdle());
    }
}

void
FloorArbiter::ResumeBurst()
{
    Burst().ended = false;
    Burst().request.since = Simulator::Now();
    Burst().stops.reset();
    Withdraw(*Burst().request.user);
    SendGranted();
    m_t1.Start();
}

void
FloorArbiter::CutDrain(const FloorInput& input)
{
    m_buffer.Clear();
    m_queue.InsertPreemptive(*input.request);
    EndBurst();
}

void
FloorArbiter::RevokeTooLong()
{
    Revoke(RevokeCause::BURST_TOO_LONG);
}

void
FloorArbiter::Preempt(const FloorInput& input)
{
    m_buffer.Clear();
    m_queue.InsertPreemptive(*input.request);
    Revoke(RevokeCause::PRE_EMPTED);
    m_queue.AnnounceChanges();
}

void
FloorArbiter::QueueFirst(const FloorInput& input)
{
    m_buffer.Clear();
    m_queue.InsertPreemptive(*input.request);
    m_queue.AnnounceChanges();
}

void
FloorArbiter::Revoke(uint16_t cause)
{
    StopBurstTimers();
    NS_LOG_INFO(Burst().request.user->GetUser().mcpttId << " is revoked with cause " << cause);
    Burst().request.user->Send(m_session.MakeRevoke(cause));
    if (m_session.GetRules().audioCutIn) // T3 is then zero (clause 6.3.4.5.1)
    {
        m_machine.Fire(T3_EXPIRY);
    }
    else
    {
        m_t3.Start();
    }
}

void
FloorArbiter::Override(const FloorInput& input)
{
    m_dual.Fire(DualFloor::REQUEST, input);
    Withdraw(*input.user);
}

void
FloorArbiter::PromoteOverrider()
{
    m_dual.Promote();
    m_t1.Start(m_session.GetScope().Get(TimerId::T11));
    if (Burst().stops)
    {
        m_t2.Start(*Burst().stops - Simulator::Now());
    }
    ServeOutranking();
}

void
FloorArbiter::ServeOutranking()
{
    // A talker who did not come from the queue may rank below a request that waits there.
    if (HasQueue())
    {
        ReviewHead(FloorDecision::QUEUE);
    }
    m_queue.AnnounceChanges();
}

/// Lets the head of the queue pre-empt, if the policy says so. With `placing` PREEMPT the request
/// stays first. With QUEUE it is placed anew, behind its equals.
void
FloorArbiter::ReviewHead(FloorDecision placing)
{
    if (m_queue.Decide(*m_queue.Front()) == FloorDecision::PREEMPT)
    {
        FloorRequest request = *m_queue.Front();
        request.decision = placing;
        Fire(PREEMPTIVE_REQUEST, {request.user, nullptr, nullptr, &request});
    }
}

void
FloorArbiter::CancelQueued(const FloorInput& input)
{
    m_queue.Cancel(*input.user, *input.message);
}

void
FloorArbiter::SetMediaFlow(const FloorInput& input)
{
    input.user->SetWantsMedia(*input.message->resumeMedia);
    m_session.RefreshListeners();
}

void
FloorArbiter::StopBurstTimers()
{
    m_t1.Stop();
    m_t2.Stop();
    m_t3.Stop();
    m_t20.Stop();
}

void
FloorArbiter::StopAll()
{
    StopBurstTimers();
    m_t4.Stop();
    m_t7.Stop();
    m_buffer.Clear();
}

void
FloorArbiter::StartT4()
{
    m_t4.Start(m_session.GetRules().hangTime.value_or(m_session.GetScope().Get(TimerId::T4)));
}

FloorGrant&
FloorArbiter::Burst()
{
    NS_ASSERT_MSG(m_session.GetGrant(FloorSlot::GENERAL), "nobody has the floor");
    return *m_session.GetGrant(FloorSlot::GENERAL);
}

} // namespace ns3::mcptt
