// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_FLOOR_INTERFACE_H
#define MCPTT_FLOOR_INTERFACE_H

#include "ns3/mcptt-dual-floor.h"
#include "ns3/mcptt-floor-terms.h"

namespace ns3::mcptt
{

class FloorArbiter;
class FloorTrunk;

/// A floor control server's interface towards one participant: that participant's ports, and the
/// basic floor control operation of TS 24.380 clause 6.3.5.
class FloorInterface
{
  public:
    FloorInterface(FloorArbiter& arbiter, Transport& transport, FloorUser user);
    /// For a user behind a non-controlling function. It has no ports, and is in the call at once.
    FloorInterface(FloorInterface& link, TrackInfo track);
    ~FloorInterface();

    const FloorUser& GetUser() const
    {
        return m_user;
    }

    void RequestPrivacy()
    {
        m_user.privacy = true;
    }

    MediaDistributor::Destination GetMediaDestination() const
    {
        return {m_audioPort.get(), m_terms.audio};
    }

    bool IsMember() const
    {
        return m_memberIndex.has_value();
    }

    bool WantsMedia() const
    {
        return m_wantsMedia;
    }

    void SetWantsMedia(bool wants)
    {
        m_wantsMedia = wants;
    }

    void SetPriority(Priority priority)
    {
        m_priority = priority;
    }

    MediaDescription Offer() const;
    /// Settles the terms, from the participant's offer or answer.
    void SetPeer(const MediaDescription& peer);
    /// SetPeer(), and the answer of clause 14.3 but for any implicit request.
    MediaDescription Answer(const MediaDescription& offer);
    bool MayTalk() const;
    bool HoldsFloor() const;
    /// The rank of this user's request or burst with this floor priority.
    FloorRank RankAt(uint8_t priority) const;
    /// A request with the highest floor priority that was negotiated.
    FloorRequest MakeImplicitRequest(uint32_t audioSsrc);

    /// Comes into the call, unless it is in it. `request` is an implicit one, or null.
    void Join(bool initiator, const FloorRequest* request);
    /// Starts the machine, then acts on `request` unless it is null.
    void Initiate(const FloorRequest* request);
    void RequestAtSetUp(FloorRequest request);
    void RequestOnUpgrade(const FloorRequest& request);
    /// Release step 1.
    void Release();
    /// Does both release steps, leaves the call and closes the ports.
    void Close();

    void Send(const FloorMessage& message);
    /// As Send(), for what a whole group is told: traced only if the state changes.
    void Announce(const FloorMessage& message, const DatagramPtr& encoded);
    /// Floor Idle, or Floor Taken for each talker whom this user hears.
    void SendStatus();
    /// Floor Queue Position Info, if queueing was negotiated.
    void SendPosition(const QueueInfo& info);
    void SendCancelResult(const FloorMessage& request, QueueResult result);

  private:
    friend class FloorSession;
    friend class FloorTrunk;

    enum State : uint8_t
    {
        START_STOP,
        IDLE,
        TAKEN,
        PERMITTED,
        PENDING_REVOKE,
        SENDS_MEDIA,
        RELEASING,
    };

    enum Event : uint8_t
    {
        SESSION_INITIATED,
        R_SET_UP_REQUEST,
        R_IMPLICIT_REQUEST,
        R_REQUEST,
        R_RELEASE,
        R_POSITION_REQUEST,
        R_CANCEL,
        R_MEDIA,
        S_GRANTED,
        S_TAKEN,
        S_IDLE,
        S_DENY,
        S_REVOKE,
        S_CANCEL,
        T8_EXPIRY,
        CALL_RELEASE_1,
        CALL_RELEASE_2,
    };

    using BasicMachine = Machine<FloorInterface, State, Event, FloorInput>;
    static const BasicMachine::Table TABLE;

    static Event EventOfSending(FloorMessageType type);
    FloorAddress GetAddress() const;
    bool IsActive() const;
    void ReceiveRtp(const DatagramPtr& packet, const Endpoint& from);
    void ReceiveControl(const DatagramPtr& datagram, const Endpoint& from);
    void Receive(const FloorMessage& message);
    void ReceiveRequest(const FloorMessage& message);
    void Transmit(const FloorMessage& message) const;
    void Transmit(const DatagramPtr& encoded) const;
    void TransmitPosition(const QueueInfo& info) const;

    bool IsTaken() const;
    bool IsReserved() const;
    bool IsDeferred() const;
    bool IsReceiveOnly() const;
    bool IsDispatcher() const;
    bool HasReleased() const;
    bool StillSends() const;
    bool IsQueuedAlike(const FloorInput& input) const;
    bool Preempts(const FloorInput& input) const;
    bool PreemptsOnJoining(const FloorInput& input) const;
    bool MayQueue() const;
    bool IsQueueFull() const;

    void Forward(const FloorInput& input);
    void ForwardGranted(const FloorInput& input);
    void ForwardRevoke(const FloorInput& input);
    void ForwardAndEndRevoke(const FloorInput& input);
    void PassRequest(const FloorInput& input);
    void PassPreemptive(const FloorInput& input);
    void PassImplicit(const FloorInput& input);
    void PassTalkerRequest(const FloorInput& input);
    void PassRelease(const FloorInput& input);
    void PassMedia(const FloorInput& input);
    void PassCancel(const FloorInput& input);
    void TakeAsRequest(const FloorInput& input);
    void Enqueue(const FloorInput& input);
    void RepeatPosition();
    void AnswerPositionRequest();
    void RefuseCancel(const FloorInput& input);
    void DenyReceiveOnly();
    void DenyTaken();
    void DenyQueueFull();
    void Withdraw();
    void RevokeUnpermitted();
    void RepeatRevoke();
    void NoteMedia();
    void EndRevoke();
    void StopT8();

    FloorArbiter& m_arbiter;
    FloorSession& m_session;
    FloorUser m_user;
    FloorTerms m_terms;
    std::optional<size_t> m_memberIndex; ///< In the session's members
    Priority m_priority = Priority::NORMAL;
    bool m_closed = false;
    bool m_initiator = false;
    bool m_wantsMedia = true;
    bool m_hasReleased = false; ///< The last permission ended with Floor Release
    bool m_sentMedia = false;   ///< Unpermitted media has come since the last Floor Revoke
    DatagramPtr m_revoke;       ///< What T8 repeats
    BasicMachine m_machine;
    ProtocolTimer m_t8;
    std::unique_ptr<Port> m_audioPort;
    std::unique_ptr<Port> m_floorPort;

    // In the call of a temporary group
    FloorTrunk* m_trunk = nullptr;    ///< If the participant is a non-controlling function
    FloorInterface* m_link = nullptr; ///< If the user is behind one: that function's interface
    TrackInfo m_track;
    bool m_muted = false; ///< The message in hand reaches the user in the link's own copy
};

} // namespace ns3::mcptt

#endif // MCPTT_FLOOR_INTERFACE_H
