// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_FLOOR_ARBITER_H
#define MCPTT_FLOOR_ARBITER_H

#include "ns3/mcptt-dual-floor.h"
#include "ns3/mcptt-floor-request-queue.h"
#include "ns3/mcptt-floor-set-up.h"

namespace ns3::mcptt
{

/// The arbitration logic of a floor control server: the general floor control operation of
/// TS 24.380 clause 6.3.4. It owns the parts that all of a call's interfaces share.
class FloorArbiter
{
  public:
    enum Event : uint8_t
    {
        CALL_INITIALISED,
        ENTERED_IDLE,
        REQUEST,
        PREEMPTIVE_REQUEST,
        IMPLICIT_REQUEST,
        RELEASE,
        RTP,
        CLIENT_RELEASE,
        CANCEL_QUEUED,
        MEDIA_FLOW,
        BUFFER_EMPTY,
        T1_EXPIRY,
        T2_EXPIRY,
        T3_EXPIRY,
        T4_EXPIRY,
        T7_EXPIRY,
        T20_EXPIRY,
        CALL_RELEASE_1,
        CALL_RELEASE_2,
    };

    FloorArbiter(const Scope& scope, const FloorRules& rules, std::function<void()> onInactivity);

    FloorSession& GetSession()
    {
        return m_session;
    }

    FloorQueue& GetQueue()
    {
        return m_queue;
    }

    FloorSetUp& GetSetUp()
    {
        return m_setUp;
    }

    MediaBuffer& GetBuffer()
    {
        return m_buffer;
    }

    /// Until floor control starts, the floor is kept for the initiator.
    bool IsReserved() const
    {
        return m_machine.In(START_STOP) && !m_closed;
    }

    bool IsReleased() const
    {
        return m_machine.In(RELEASING) || m_closed;
    }

    /// What becomes of a request while the floor is taken (clause 6.3.5.4.4).
    FloorDecision Decide(const FloorRequest& request) const;

    /// The user has left, or will never come.
    void Leave(FloorInterface& user);
    /// Starts floor control. The floor is announced as idle unless `serveInitiator` takes it.
    void Start(const std::function<void()>& serveInitiator);
    /// See FloorServer::AwaitReturn().
    void AwaitReturn(const Time& longest);
    /// Release step 1 for the whole call (clause 6.3.3).
    void Release();
    /// Does Release(), and then step 2. Every interface must have been closed.
    void Close();

    /// Hands an event to the general machine.
    void Fire(Event event, const FloorInput& input);
    /// Hands a talker's REQUEST, RELEASE or RTP to the machine whose floor that talker holds.
    void FireForTalker(Event event, DualFloor::Event dualEvent, const FloorInput& input);
    /// Forgets any request of the user that waits.
    void Withdraw(const FloorInterface& user);

  private:
    enum State : uint8_t
    {
        START_STOP,
        IDLE,
        TAKEN,
        PENDING_REVOKE,
        RELEASING,
    };

    using GeneralMachine = Machine<FloorArbiter, State, Event, FloorInput>;
    static const GeneralMachine::Table TABLE;

    bool IsAlone() const;
    bool IsDraining() const;
    bool MustDrain() const;
    bool HasOverrider() const;
    bool HasQueue() const;
    bool MayOverride() const;
    bool MayRepeatIdle() const;
    bool MayRepeatGranted() const;

    void AnnounceIdle();
    void RepeatIdle();
    void ReportInactivity();
    void DenyAlone(const FloorInput& input);
    void Grant(const FloorInput& input);
    void GrantQueued();
    void SendGranted();
    void RepeatGranted();
    void Distribute(const FloorInput& input);
    void DistributeInGrace(const FloorInput& input);
    void EndBurst();
    void Drain();
    void ResumeBurst();
    void CutDrain(const FloorInput& input);
    void RevokeTooLong();
    void Preempt(const FloorInput& input);
    void QueueFirst(const FloorInput& input);
    void Revoke(uint16_t cause);
    void Override(const FloorInput& input);
    void PromoteOverrider();
    void ServeOutranking();
    void ReviewHead(FloorDecision placing);
    void CancelQueued(const FloorInput& input);
    void SetMediaFlow(const FloorInput& input);
    void StopBurstTimers();
    void StopAll();
    void StartT4();
    FloorGrant& Burst();

    FloorSession m_session;
    GeneralMachine m_machine;
    DualFloor m_dual;
    FloorQueue m_queue;
    FloorSetUp m_setUp;
    MediaBuffer m_buffer;
    std::function<void()> m_onInactivity;
    bool m_closed = false;
    Time m_returnDue; ///< Until when a lone participant's request is left unanswered
    uint32_t m_c7 = 0;
    uint32_t m_c20 = 0;
    ProtocolTimer m_t1;
    ProtocolTimer m_t2;
    ProtocolTimer m_t3;
    ProtocolTimer m_t4;
    ProtocolTimer m_t7;
    ProtocolTimer m_t20;
};

} // namespace ns3::mcptt

#endif // MCPTT_FLOOR_ARBITER_H
