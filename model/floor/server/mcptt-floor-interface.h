// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_FLOOR_INTERFACE_H
#define MCPTT_FLOOR_INTERFACE_H

#include "ns3/mcptt-floor-channel.h"
#include "ns3/mcptt-machine.h"
#include "ns3/mcptt-protocol-timer.h"

namespace ns3::mcptt
{

class FloorArbiter;

/// A floor control server's interface towards one participant: the basic floor control
/// operation of TS 24.380 clause 6.3.5. Its owner hands it what arrives on the channel.
class FloorInterface
{
  public:
    FloorInterface(FloorArbiter& arbiter, FloorChannel& channel, FloorUser user);
    /// Makes a user behind a non-controlling function, who shares the channel of that function's
    /// interface `link` and is in the call at once.
    FloorInterface(const FloorInterface& link, TrackInfo track);

    const FloorUser& GetUser() const
    {
        return m_user;
    }

    FloorUser& GetUser()
    {
        return m_user;
    }

    const FloorChannel& GetChannel() const
    {
        return m_channel;
    }

    /// How long the user has held the floor in the bursts that have ended.
    const Time& GetTimeTalked() const
    {
        return m_talked;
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

    bool MayTalk() const
    {
        return !IsReceiveOnly();
    }

    bool HoldsFloor() const
    {
        return m_session.Holds(*this, FloorSlot::GENERAL) ||
               m_session.Holds(*this, FloorSlot::DUAL);
    }

    /// The rank of this user's request or burst with this floor priority.
    FloorRank RankAt(uint8_t priority) const;
    /// A request with at most the floor priority that was negotiated (clause 6.3.5.4.4, step 1).
    FloorRequest MakeRequest(uint8_t wantedPriority);

    /// Comes into the call, unless it is in it. `request` is an implicit one, or null.
    void Join(bool initiator, const FloorRequest* request);
    /// Starts the machine, then acts on `request` unless it is null.
    void Initiate(const FloorRequest* request);
    void RequestAtSetUp(FloorRequest request);

    void RequestOnUpgrade(const FloorRequest& request)
    {
        Ask(R_IMPLICIT_REQUEST, request);
    }

    /// Release step 1.
    void Release()
    {
        m_machine.Fire(CALL_RELEASE_1);
    }

    /// Does both release steps, and leaves the call.
    void Close();

    void Receive(const FloorMessage& message);

    void ReceiveVoice(const DatagramPtr& packet)
    {
        m_machine.FireQuietly(R_MEDIA, {this, nullptr, &packet});
    }

    void Send(const FloorMessage& message);
    /// Sends what a whole group is told. It is traced only if the state changes.
    void Announce(const FloorMessage& message, const DatagramPtr& encoded);
    /// Sends Floor Idle, or Floor Taken for each talker whom this user hears.
    void SendStatus();
    /// Sends Floor Queue Position Info, if queueing was negotiated.
    void SendPosition(const QueueInfo& info);
    void SendCancelResult(const FloorMessage& request, QueueResult result);

  private:
    friend class FloorSession;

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
    void Ask(Event event, FloorRequest request);
    void Deny(uint16_t cause) const;
    void Transmit(const FloorMessage& message) const;
    void TransmitPosition(const QueueInfo& info) const;

    bool IsTaken() const;
    bool IsReserved() const;
    bool IsDeferred() const;
    bool IsQueuedAlike(const FloorInput& input) const;
    bool MayQueue(const FloorInput& input) const;
    bool IsQueueFull() const;

    bool HasQueueing() const
    {
        return m_track ? m_track->queueing && m_session.GetRules().queueing
                       : m_channel.GetTerms().queueing;
    }

    bool IsReceiveOnly() const
    {
        return m_user.receiveOnly || (m_session.GetRules().broadcast && !m_initiator);
    }

    bool IsDispatcher() const
    {
        return m_user.dispatcher;
    }

    bool HasReleased() const
    {
        return m_hasReleased;
    }

    bool StillSends() const
    {
        return m_sentMedia;
    }

    bool Preempts(const FloorInput& input) const
    {
        return input.request->decision == FloorDecision::PREEMPT;
    }

    bool PreemptsOnJoining(const FloorInput& input) const
    {
        return m_priority != Priority::NORMAL && Preempts(input);
    }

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
    void EndRevoke();

    void NoteMedia()
    {
        m_sentMedia = true;
    }

    void StopT8()
    {
        m_t8.Stop();
    }

    FloorArbiter& m_arbiter;
    FloorSession& m_session;
    FloorChannel& m_channel;
    FloorUser m_user;
    Time m_talked;
    std::optional<size_t> m_memberIndex; ///< Its place among the session's members
    Priority m_priority = Priority::NORMAL;
    bool m_closed = false;
    bool m_initiator = false;
    bool m_wantsMedia = true;
    bool m_hasReleased = false; ///< The last permission ended with Floor Release
    bool m_sentMedia = false;   ///< Unpermitted media has come since the last Floor Revoke
    DatagramPtr m_revoke;       ///< What T8 repeats
    BasicMachine m_machine;
    ProtocolTimer m_t8;
    std::optional<TrackInfo> m_track; ///< Set for a user behind a non-controlling function
    bool m_muted = false; ///< The present announcement changes the state, but is not sent
};

} // namespace ns3::mcptt

#endif // MCPTT_FLOOR_INTERFACE_H
