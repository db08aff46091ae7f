// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_OFF_NETWORK_FLOOR_H
#define MCPTT_OFF_NETWORK_FLOOR_H

#include "ns3/mcptt-machine.h"
#include "ns3/mcptt-off-network-claims.h"
#include "ns3/mcptt-off-network-sender.h"
#include "ns3/mcptt-protocol-timer.h"

namespace ns3::mcptt
{

/// The off-network floor participant of TS 24.380 clause 7.2.3, which is also the floor arbitrator
/// while it has permission. It uses one SSRC for floor control and voice.
class OffNetworkFloor
{
  public:
    /// The rest of the client. It may give the floor further inputs from these calls.
    class Client : public OffNetworkSender::Outlet
    {
      public:
        virtual void OnFloorGranted() = 0;
        /// The request is queued, or its place has been told again.
        virtual void OnRequestQueued(uint8_t position) = 0;
        /// The request gives way to a simultaneous one.
        virtual void OnRequestOutranked() = 0;
        /// A queued request is granted: Request() takes the floor, until T233 expires.
        virtual void OnGrantOffered() = 0;
        /// `cause` is a DenyCause.
        virtual void OnRequestDenied(uint16_t cause) = 0;
        /// `cause` is static text.
        virtual void OnRequestFailed(const char* cause) = 0;
        /// The floor was released, handed over, pre-empted or held for too long.
        virtual void OnPermissionEnded(bool preempted) = 0;
        /// The talker's burst is over.
        virtual void OnEndOfMedia() = 0;
        virtual void OnInactivity() = 0;
    };

    /// `options` must outlive this object.
    OffNetworkFloor(const Scope& scope,
                    Client& client,
                    const OffNetworkMedia::Options& options,
                    uint32_t ssrc);

    /// The call is established. `wantsFloor`: the user's button is down.
    void Establish(OffNetworkMedia::Role role, bool wantsFloor);

    void ReleaseCall()
    {
        m_machine.Fire(CALL_RELEASE);
    }

    void SetCallType(Priority callType, bool raisedByUser = false);

    /// The PTT button is pressed.
    void Request()
    {
        m_machine.Fire(PTT_PRESSED);
    }

    /// The user gives up the floor, or the request for it.
    void Release()
    {
        m_machine.Fire(PTT_RELEASED);
    }

    void RequestQueuePosition()
    {
        m_machine.Fire(S_POSITION_REQUEST);
    }

    void Receive(const FloorMessage& message);

    /// Whether voice from this source is to be played.
    bool ReceiveMedia(uint32_t ssrc)
    {
        return m_machine.FireQuietly(R_MEDIA, {ssrc, nullptr});
    }

    void NoteMediaSent()
    {
        m_machine.FireQuietly(S_MEDIA);
    }

    bool IsRequesting() const
    {
        return m_machine.In(PENDING_REQUEST) || m_machine.In(QUEUED);
    }

    const char* GetStateName() const
    {
        return m_machine.GetStateName();
    }

  private:
    enum State : uint8_t
    {
        START_STOP,
        SILENCE,
        NO_PERMISSION,
        HAS_PERMISSION,
        PENDING_REQUEST,
        PENDING_GRANTED,
        QUEUED,
    };

    enum Event : uint8_t
    {
        ORIGINATED,
        ORIGINATED_IDLE,
        TERMINATED,
        CALL_RELEASE,
        PTT_PRESSED,
        PTT_RELEASED,
        S_POSITION_REQUEST,
        S_MEDIA,
        R_MEDIA,
        R_REQUEST,
        R_GRANTED_TO_ME,
        R_GRANTED_TO_OTHER,
        R_TAKEN,
        R_DENY,
        R_RELEASE,
        R_POSITION_REQUEST,
        R_POSITION_INFO,
        T201_EXPIRY,
        T203_EXPIRY,
        T204_EXPIRY,
        T205_EXPIRY,
        T206_EXPIRY,
        T207_EXPIRY,
        T230_EXPIRY,
        T233_EXPIRY,
    };

    /// What has arrived. Voice has no message.
    struct Input
    {
        uint32_t sender = 0;
        const FloorMessage* message = nullptr;
    };

    using Fsm = Machine<OffNetworkFloor, State, Event, Input>;

    std::optional<Event> EventOf(const FloorMessage& message) const;
    std::function<void()> Firing(Event event);

    // Guards

    bool IsPrivate() const
    {
        return m_options.privateCall;
    }

    bool IsBroadcast() const
    {
        return m_options.broadcast;
    }

    bool MayNotTalk() const
    {
        return m_options.receiveOnly || (IsBroadcast() && !m_originator);
    }

    bool HasQueued() const
    {
        return m_queue.Size() > 0;
    }

    bool IsGrantOffered() const
    {
        return m_t233.IsRunning();
    }

    bool MayRepeatRequest() const
    {
        return m_c201 < m_scope.Get(CounterId::C201);
    }

    bool MayRepeatPositionRequest() const
    {
        return m_c204 < m_scope.Get(CounterId::C204);
    }

    bool MayRepeatGrant() const
    {
        return m_c205 < m_scope.Get(CounterId::C205);
    }

    bool IsFromCurrent(const Input& input) const
    {
        return m_current == input.sender;
    }

    bool IsFromKnown(const Input& input) const
    {
        return m_current == input.sender || m_candidate == input.sender;
    }

    bool IsFromKnownOrFirst(const Input& input) const
    {
        return !m_current || IsFromKnown(input);
    }

    bool IsPreemptive(const Input& input) const
    {
        return m_claims.Of(*input.message).Preempts(m_claims.GetHolder());
    }

    bool IsQueueable(const Input& input) const
    {
        return m_options.queueing && input.message->Indicates(FloorIndicator::QUEUEING);
    }

    bool WinsRace(const Input& input) const
    {
        return m_claims.WinsRace(*input.message);
    }

    // Actions of a listener
    void EnterSilence();
    void AwaitMedia();
    void NoteTaken(const Input& input);
    void NoteGranted(const Input& input);
    void Listen(const Input& input);
    void FollowArbitrator(const Input& input);
    void ReportInactivity();
    void Reset();

    // Actions of a requester
    void RefuseReceiveOnly();
    void RefuseDuringHandOver();
    void BeginRequest();
    void RepeatRequest();
    void RestartCount();
    void RequestAfresh();
    void ListenWhileRequesting(const Input& input);
    void YieldToRequest();
    void YieldToTaken(const Input& input);
    void YieldToGranted(const Input& input);
    void TakeDeny(const Input& input);
    void TakePosition(const Input& input);
    void TakeGrant(const Input& input);
    void OfferGrant(const Input& input);
    void MissGrant();
    void LeaveQueue();
    void BeginPositionRequest();
    void RepeatPositionRequest();
    void GiveUpQueue();
    void ReleaseToSilence();
    void GiveUpHandOver();

    // Actions of an arbitrator
    void GrantToSelf();
    void TakeIdleFloor();
    void BeginPermission();
    void TimeBurst();
    void WarnOfLimit();
    void ReleaseFloor();
    void HandOver();
    void YieldFloor(const Input& input);
    void GrantRequest(const Input& input);
    void GrantNext();
    void RepeatGrant();
    void AwaitUser();
    void CompleteHandOver();
    void Enqueue(const Input& input);
    void Dequeue(const Input& input);
    void DenyRequest(const Input& input);
    void SendPosition(const Input& input);

    void AdoptQueue(const FloorMessage& granted);
    void StopRequestTimers();
    void Grant(FloorClaim claim);

    static const Fsm::Table TABLE;

    // What every voice packet touches comes first.
    Fsm m_machine;
    std::optional<uint32_t> m_current;   ///< The SSRC of the current floor arbitrator
    std::optional<uint32_t> m_candidate; ///< The SSRC of the user who has been granted the floor
    ProtocolTimer m_t203;

    const Scope& m_scope;
    Client& m_client;
    const OffNetworkMedia::Options& m_options;
    OffNetworkSender m_sender;
    OffNetworkClaims m_claims;
    bool m_originator = false;
    OffNetworkQueue m_queue;
    uint32_t m_c201 = 0;
    uint32_t m_c204 = 0;
    uint32_t m_c205 = 0;
    ProtocolTimer m_t201;
    ProtocolTimer m_t204;
    ProtocolTimer m_t205;
    ProtocolTimer m_t206;
    ProtocolTimer m_t207;
    ProtocolTimer m_t230;
    ProtocolTimer m_t233;
};

} // namespace ns3::mcptt

#endif // MCPTT_OFF_NETWORK_FLOOR_H
