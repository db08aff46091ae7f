// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIP_INVITE_USAGE_H
#define MCPTT_SIP_INVITE_USAGE_H

#include "ns3/mcptt-sip-dialog.h"
#include "ns3/mcptt-sip-session-timer.h"

#include <list>

namespace ns3::mcptt
{

/// What lies behind a SipInviteSession (RFC 3261 clauses 13 to 15). It outlives the session until
/// the last exchange is over.
class SipInviteUsage : public SipDialog
{
  public:
    /// Whose a request in the dialog is.
    enum Kind : uint8_t
    {
        OWN,
        RELAYED, ///< Not sent again after 491
        ALERTING,
        REFRESH,
    };

    SipInviteUsage(SipInviteSession& session,
                   const SipAgent& agent,
                   const Scope& scope,
                   SipSessionCallbacks callbacks);

    // These do what SipInviteSession's constructors and methods promise.
    void Call(const Endpoint& nextHop, SipMessage invite, SipRefresher refresher);
    void Take(SipResponder invite);
    void Progress(SipMessage response);
    void Accept(SipMessage response, SipRefresher refresher);
    void Enqueue(SipMessage request, SipResponseHandler onResponse, Kind kind);
    bool CancelAlerting(SipMessage content);
    void Withdraw();
    void End(SipMessage content, SipResponseHandler onDone);
    /// The session is being destroyed.
    void Detach();

    bool IsEarly() const
    {
        return !m_ended && !m_answered;
    }

    bool IsEstablished() const
    {
        return !m_ended && m_answered;
    }

    const SipMessage& GetInvite() const
    {
        return m_incoming.GetRequest();
    }

    void OnAck(const SipMessage& ack) override;
    void Abort() override;

    SipInviteSession* GetSession() const override
    {
        return m_ended ? nullptr : m_session;
    }

  private:
    struct Outgoing
    {
        SipMessage request;
        SipResponseHandler onResponse;
        Kind kind;
    };

    // Set-up and release
    void SendInvite();
    void OnInviteResponse(const SipMessage& response);
    void OnAnswer(const SipMessage& response);
    void Acknowledge(const SipMessage& response);
    void AwaitAck(std::shared_ptr<SipServerTransaction> transaction);
    void RepeatSuccess();
    void OnRequest(const SipMessage& request, SipResponder responder) override;
    void OnBye(const SipMessage& bye, SipResponder responder);
    void SendBye(SipMessage content);
    /// Sends BYE, and tells the owner why.
    void GiveUp(SipEndReason reason, const SipMessage& cause);
    /// Stops all that belongs to a living session.
    void MarkEnded();
    void Conclude(const SipMessage& response);
    /// Adds what the INVITE and its 2xx have in common.
    void Introduce(SipMessage& message);
    /// Runs a callback, which may destroy the session.
    static void Tell(const SipSessionCallbacks::Handler& handler, const SipMessage& message);

    // Requests within the dialog
    void SendNext();
    void OnResponse(const SipMessage& response);
    void WaitAfterGlare();
    void OnModification(const SipMessage& request, SipResponder responder);
    void CompleteModification(const SipMessage& request, SipMessage& response);
    void Refresh();
    void RememberDescription(const SipMessage& message);

    SipInviteSession* m_session;
    SipSessionCallbacks m_callbacks;
    SipResponseHandler m_onDone;
    bool m_isCaller = false;
    bool m_answered = false;  ///< The first 2xx was sent or received
    bool m_confirmed = false; ///< So was its ACK
    bool m_ended = false;
    bool m_peerAllowsUpdate = false;
    SipRefresher m_refresher = SipRefresher::UNSPECIFIED;
    std::unique_ptr<SipMessage> m_invite; ///< Ours, while it is unanswered
    std::unique_ptr<SipMessage> m_bye;    ///< Waits for a 2xx or its ACK
    std::string m_description;            ///< Our last SDP, for a refresh by re-INVITE

    /// One request at a time, so that none can overtake another and be refused for its CSeq.
    std::list<Outgoing> m_outgoing;
    std::shared_ptr<SipClientTransaction> m_transaction; ///< Of the INVITE, or the first of those
    SipResponder m_incoming;                             ///< The first INVITE
    std::shared_ptr<SipServerTransaction> m_modification;

    std::shared_ptr<SipServerTransaction> m_unacknowledged;
    uint32_t m_unacknowledgedSequence = 0;
    Time m_ackInterval;
    Time m_ackPatience; ///< What is left of 64 times T1

    SipStalls::Place m_ackStall;
    ProtocolTimer m_ackTimer;
    ProtocolTimer m_glareTimer;
    SipSessionTimer m_sessionTimer;
};

} // namespace ns3::mcptt

#endif // MCPTT_SIP_INVITE_USAGE_H
