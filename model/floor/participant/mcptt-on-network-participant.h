// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_ON_NETWORK_PARTICIPANT_H
#define MCPTT_ON_NETWORK_PARTICIPANT_H

#include "ns3/mcptt-floor-sender.h"
#include "ns3/mcptt-machine.h"
#include "ns3/mcptt-talker-watch.h"

namespace ns3::mcptt
{

/// The on-network floor participant of TS 24.380 clause 6.2.4. An input for which its state has
/// no procedure is discarded.
class FloorParticipant
{
  public:
    /// The rest of the client. It may give the participant further inputs from these calls.
    class Client : public FloorSender::Outlet
    {
      public:
        /// The user may talk, with this SSRC if the server has given one.
        virtual void OnFloorGranted(std::optional<uint32_t> audioSsrc) = 0;
        virtual void OnRequestQueued() = 0;
        /// The queued request is granted, and waits for AcceptGrant() or Release().
        virtual void OnGrantOffered() = 0;
        /// `cause` is static text, here and below.
        virtual void OnRequestDenied(const char* cause, bool byAnotherTalker) = 0;
        virtual void OnRequestFailed(const char* cause) = 0;

        /// The server has not answered C101 requests (clause 6.2.4.4.6).
        virtual void OnRequestUnanswered()
        {
            OnRequestFailed("no answer to Floor Request");
        }

        /// `byUsers`: another user has pre-empted this one, or all the others have left.
        virtual void OnFloorRevoked(bool byUsers) = 0;
        /// A pending release is over, so the floor can be requested again.
        virtual void OnFloorReleased() = 0;
        virtual void OnBroadcastCompleted() = 0;
        /// T103 has expired.
        virtual void OnEndOfMedia() = 0;
    };

    using Terms = FloorSender::Terms;

    FloorParticipant(const Scope& scope, Client& client);

    Terms& GetTerms()
    {
        return m_terms;
    }

    /// The call is established without an implicit floor request.
    void Establish();
    /// The server has taken an INVITE or re-INVITE as a floor request. False if that changes
    /// nothing, because the floor is already requested or held.
    bool RequestImplicitly();

    void Request()
    {
        m_machine.Fire(PTT_PRESSED);
    }

    void Release()
    {
        m_machine.Fire(PTT_RELEASED);
    }

    void AcceptGrant()
    {
        m_machine.Fire(GRANT_ACCEPTED);
    }

    /// The client's link is back. A talker whose grant may have lapsed meanwhile asks again.
    void OnServiceBack()
    {
        m_machine.Fire(SERVICE_BACK);
    }

    void RequestQueuePosition()
    {
        m_machine.Fire(S_POSITION_REQUEST);
    }

    /// Cancels the queued requests of these users, or of all if none is named.
    void CancelQueuedRequests(const std::string& ownId, std::vector<std::string> userIds);
    void SetUnicastMedia(bool wanted);

    /// The two steps of clause 6.2.2.
    void BeginCallRelease()
    {
        m_machine.Fire(CALL_RELEASE_1);
    }

    void CompleteCallRelease()
    {
        m_machine.Fire(CALL_RELEASE_2);
    }

    void Receive(const FloorMessage& message);

    /// An RTP packet has arrived. Returns whether it is to be rendered.
    bool ReceiveMedia()
    {
        return m_machine.FireQuietly(R_MEDIA);
    }

    /// Whether it neither has the floor, nor asks for it, nor is giving it back.
    bool IsBystander() const
    {
        return m_machine.In(NO_PERMISSION);
    }

    /// Whether a request is pending or queued.
    bool IsRequesting() const
    {
        return m_machine.In(PENDING_REQUEST) || m_machine.In(QUEUED);
    }

    /// For how long the floor has been neither idle nor in use, as far as this participant knows.
    Time GetTalkerSilence() const
    {
        return m_talker.GetSilence();
    }

    /// Whether the last Floor Release had to be sent more than once.
    bool HasRepeatedRelease() const
    {
        return m_c100 > 1;
    }

    const char* GetStateName() const
    {
        return m_machine.GetStateName();
    }

  private:
    enum State : uint8_t
    {
        START_STOP,
        NO_PERMISSION,
        PENDING_REQUEST,
        HAS_PERMISSION,
        PENDING_RELEASE,
        QUEUED,
        RELEASING,
    };

    enum Event : uint8_t
    {
        ESTABLISHED,
        IMPLICIT_REQUEST,
        PTT_PRESSED,
        PTT_RELEASED,
        GRANT_ACCEPTED,
        SERVICE_BACK,
        S_POSITION_REQUEST,
        S_QUEUED_REQUESTS,
        S_FLOW_CONTROL,
        R_GRANTED,
        R_TAKEN,
        R_DENY,
        R_IDLE,
        R_REVOKE,
        R_POSITION_INFO,
        R_QUEUED_REQUESTS,
        R_MEDIA,
        T100_EXPIRY,
        T101_EXPIRY,
        T103_EXPIRY,
        T104_EXPIRY,
        T132_EXPIRY,
        T134_EXPIRY,
        CALL_RELEASE_1,
        CALL_RELEASE_2,
    };

    /// The input is a pointer, so that RTP and other events without a message need not make one.
    using Message = const FloorMessage*;
    using Fsm = Machine<FloorParticipant, State, Event, Message>;

    static const Fsm::Table TABLE;

    bool MayRepeatRequest() const;
    bool MayRepeatRelease() const;
    bool MayRepeatPositionRequest() const;
    bool AwaitsOwnAnswer() const;
    bool IsGrantOffered() const;
    bool IsWaitingInQueue() const;
    bool HasQueue() const;
    bool HearsOtherTalker() const;
    bool MayHaveLapsed() const;
    bool ShowsLapse(const Message& message) const;
    bool IsDualFloor(const Message& message) const;
    bool EndsDualFloor(const Message& message) const;
    bool EndsBroadcast(const Message& message) const;
    bool IsCancelResult(const Message& message) const;
    bool IsCancelNotice(const Message& message) const;

    void AwaitFirstNews();
    void AwaitAnswer();
    void BeginRequest();
    void RepeatRequest();
    void GiveUpRequest();
    void TakeGrant(const Message& message);
    void TakeDeny(const Message& message);
    void YieldToTalker(const Message& message);

    void EnterQueue(const Message& message);
    void OfferGrant(const Message& message);
    void BeginTalking();
    void AskAgain(const Message& message);
    void DeclineGrant();
    void BeginPositionRequest();
    void RepeatPositionRequest();
    void NotePosition(const Message& message);
    void GiveUpQueue();
    void DropRequest(const Message& message);
    void TakeCancelNotice(const Message& message);
    void BeginCancel(const Message& message);
    void TakeCancelResult(const Message& message);

    void BeginRelease();
    void RepeatRelease();
    void ObeyRevoke(const Message& message);
    void EndRelease();
    void EndReleaseByIdle(const Message& message);
    void EndReleaseByTaken(const Message& message);
    void EndBroadcast(const Message& message);

    void NoteIdle(const Message& message);
    void NoteTaken(const Message& message);
    void NoteMedia();
    void NoteOverride(const Message& message);
    void EndDualFloor(const Message& message);

    void Acknowledge(const Message& message);
    void Send(const Message& message);
    void SendRequest();
    void StoreGrant(const Message& message);
    void StopRequestTimers();
    void StopAllTimers();

    // Every RTP packet touches the first two members.
    Fsm m_machine;
    TalkerWatch m_talker;
    ProtocolTimer m_t100;
    ProtocolTimer m_t101;
    ProtocolTimer m_t104;
    ProtocolTimer m_t132;
    ProtocolTimer m_t134;
    const Scope& m_scope;
    Client& m_client;
    Terms m_terms;
    FloorSender m_sender{m_client, m_terms};
    Time m_permittedSince;
    uint32_t m_c100 = 0;
    uint32_t m_c101 = 0;
    uint32_t m_c104 = 0;
    std::optional<uint32_t> m_audioSsrc;
    bool m_overriding = false;
    bool m_overridden = false;
};

} // namespace ns3::mcptt

#endif // MCPTT_ON_NETWORK_PARTICIPANT_H
