// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIP_INVITE_USAGE_H
#define MCPTT_SIP_INVITE_USAGE_H

#include "ns3/mcptt-machine.h"
#include "ns3/mcptt-sip-invite-requests.h"

namespace ns3::mcptt
{

/// The set-up and release of the dialog behind a SipInviteSession (RFC 3261 clauses 13 and 15). It
/// outlives the session until the last exchange is over.
class SipInviteUsage : public SipDialog
{
  public:
    SipInviteUsage(SipInviteSession& session,
                   const SipAgent& agent,
                   const Scope& scope,
                   SipSessionCallbacks callbacks);

    // These do what SipInviteSession's constructors and methods promise.
    void Call(const Endpoint& nextHop, SipMessage invite, SipRefresher refresher);
    void Take(SipResponder invite);
    void Progress(SipMessage response);
    void Accept(SipMessage response, SipRefresher refresher);
    void End(SipMessage content, SipResponseHandler onDone);
    /// The session has been closed.
    void Detach();

    bool IsEarly() const
    {
        return m_machine.In(State::CALLING) || m_machine.In(State::CALLED);
    }

    bool IsEstablished() const
    {
        return m_machine.In(State::ACCEPTED) || IsConfirmed();
    }

    /// Whether the first 2xx has been acknowledged, and the session has not ended.
    bool IsConfirmed() const
    {
        return m_machine.In(State::CONFIRMED);
    }

    bool HasEnded() const
    {
        return !IsEarly() && !IsEstablished();
    }

    bool IsCaller() const
    {
        return m_isCaller;
    }

    const SipMessage& GetInvite() const
    {
        return m_incoming.GetRequest();
    }

    SipInviteRequests& GetRequests()
    {
        return m_requests;
    }

    const SipSessionCallbacks& GetCallbacks() const
    {
        return m_callbacks;
    }

    /// A request in the dialog has had a response that ends the dialog (clause 12.2.1.2).
    void OnRequestFailed(const SipMessage& response);
    void OnAck(const SipMessage& ack) override;
    void Abort() override;

    SipInviteSession* GetSession() const override
    {
        return HasEnded() ? nullptr : m_session;
    }

  private:
    enum class State : uint8_t
    {
        NEW,
        CALLING,
        CALLED,
        ACCEPTED, ///< Our 2xx has no ACK yet
        CONFIRMED,
        CANCELLING, ///< The owner has ended the call, and our INVITE has no final response yet
        ABANDONED,  ///< Our CANCEL brought no 487, and our BYE is on its way
        BYE_WAITS,  ///< The owner has ended the call, and our 2xx has no ACK yet
        ENDED,
    };

    enum class Event : uint8_t
    {
        SEND_INVITE,
        INVITE,
        ACCEPT,
        END,
        PROVISIONAL,
        SUCCESS,
        INTERVAL_TOO_SMALL,
        FAILURE,
        CANCEL,
        ACK,
        NO_ACK,
        BYE,
        EXPIRY,
        REQUEST_FAILED,
        ABORT,
    };

    using Engine = Machine<SipInviteUsage, State, Event, SipMessage>;
    static const Engine::Table TABLE;

    bool PeerMayStillRing(const SipMessage& response) const;

    void SendInvite();
    void Refuse();
    void Cancel();
    void HangUp();
    void PassProvisional(const SipMessage& response);
    void PassAnswer(const SipMessage& response);
    void EndLateAnswer(const SipMessage& response);
    void PassFailure(const SipMessage& response);
    void Conclude(const SipMessage& response);
    void PassCancel(const SipMessage& cancel);
    void Confirm(const SipMessage& ack);
    void ResumeRequests();
    void SendBye();
    void GiveUpWithoutAck();
    void GiveUpExpired();
    void GiveUpFailed(const SipMessage& response);
    /// Stops all that belongs to a living session.
    void StopSession();

    void OnInviteResponse(const SipMessage& response);
    void OnRequest(const SipMessage& request, SipResponder responder) override;
    void OnRequestBeforeAnswer(const SipMessage& request, SipResponder responder);
    void OnBye(const SipMessage& bye, SipResponder responder);
    void TakeAnswer(const SipMessage& response);
    /// Sends BYE, and tells the owner why.
    void GiveUp(SipEndReason reason, const SipMessage& cause);
    /// Adds what the INVITE and its 2xx have in common.
    void Introduce(SipMessage& message);

    SipInviteSession* m_session;
    SipSessionCallbacks m_callbacks;
    SipResponseHandler m_onDone;
    bool m_isCaller = false;
    SipRefresher m_refresher = SipRefresher::UNSPECIFIED;
    std::unique_ptr<SipMessage> m_invite;                ///< Ours, while it is unanswered
    std::shared_ptr<SipClientTransaction> m_transaction; ///< Of that INVITE
    SipResponder m_incoming;                             ///< The peer's first INVITE
    std::unique_ptr<SipMessage> m_farewell; ///< What the refusal, CANCEL or BYE is to carry
    Engine m_machine;
    SipAckWait m_ackWait;
    SipSessionTimer m_sessionTimer;
    SipInviteRequests m_requests{*this, m_sessionTimer, m_ackWait};
};

} // namespace ns3::mcptt

#endif // MCPTT_SIP_INVITE_USAGE_H
