// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIP_INVITE_SESSION_H
#define MCPTT_SIP_INVITE_SESSION_H

#include "ns3/mcptt-sip-agent.h"

namespace ns3::mcptt
{

class SipInviteUsage;

/// Who refreshes a session, by role in the first INVITE (RFC 4028).
enum class SipRefresher : uint8_t
{
    UNSPECIFIED,
    UAC,
    UAS,
};

/// The content of a BYE that a failure has caused, not a user (RFC 3326).
SipMessage SipFailureRelease();
/// Whether a session has ended through a failure, here or at its peer.
bool SipEndedByFailure(SipEndReason reason, const SipMessage& cause);

/**
 * What a session tells its owner. Any may be left empty.
 *
 * A session that its owner does not end finishes with exactly one of onFailed, onCancelled and
 * onEnded. After End(), only onLateAnswer and End()'s own handler can run.
 */
struct SipSessionCallbacks
{
    using Handler = std::function<void(const SipMessage& message)>;
    using Amender = std::function<void(const SipMessage& received, SipMessage& toSend)>;

    Handler onProvisional; ///< Caller: 101 to 199
    Handler onAnswered;    ///< Caller: the 2xx, already acknowledged
    Handler onFailed;      ///< Caller: 300 to 699, or SipMessage::Timeout()
    Amender onLateAnswer;  ///< Caller: a 2xx came after End(); may amend the BYE that follows
    Handler onConfirmed;   ///< Callee: the ACK
    Handler onCancelled;   ///< Callee: the CANCEL; 487 has been sent

    /// A re-INVITE, or an UPDATE with a body. A 2xx gets its Contact and session timer fields, and
    /// is repeated until ACK. If this is empty the answer is 488.
    SipRequestHandler onModify;
    /// An UPDATE without a body, already answered with 200.
    Handler onRefreshed;
    /// Any other request in the dialog, such as INFO or REFER. If this is empty the answer is 405.
    SipRequestHandler onRequest;
    /// May amend the 200 to a BYE, just before onEnded.
    Amender onBye;
    /// Any BYE that is due has been sent. `cause` is empty for NO_ACK and EXPIRED.
    std::function<void(SipEndReason reason, const SipMessage& cause)> onEnded;
};

/// The signalling of one call with one peer. SipInviteSession says what each method does.
class SipSession
{
  public:
    virtual ~SipSession() = default;
    virtual void Progress(SipMessage response) = 0;
    virtual void Accept(SipMessage response, SipRefresher refresher = SipRefresher::UAS) = 0;
    virtual void SendRequest(SipMessage request, SipResponseHandler onResponse = {}) = 0;
    virtual void RelayRequest(SipMessage request, SipResponseHandler onResponse) = 0;
    virtual void End(SipMessage content = {}, SipResponseHandler onDone = {}) = 0;
    virtual void Close() = 0;
    virtual bool IsEarly() const = 0;
    virtual bool IsEstablished() const = 0;
    virtual const SipMessage& GetInvite() const = 0;
    virtual const SipDialogId& GetDialogId() const = 0;
    virtual const std::string& GetRemoteTarget() const = 0;
};

/**
 * One INVITE dialog, in either role. It sees to ACK, CANCEL, BYE, glare and session timers.
 *
 * It writes Via, Max-Forwards, Call-ID, CSeq, the tags, Session-Expires and the "timer" option tag
 * in Supported and Require. The Contact of the INVITE, or of the responses to it, is used again in
 * later messages that need one and have none.
 *
 * Its Scope must outlive it; messages carry the label that the Scope has when they are made.
 */
class SipInviteSession : public SipSession
{
  public:
    /// Calls: sends `invite`, a SipMessage::Request("INVITE", uri). From and To default as in
    /// SipAgent::SendRequest(). Once a provisional response has come, it waits without limit.
    SipInviteSession(SipAgent& agent,
                     const Scope& scope,
                     const Endpoint& nextHop,
                     SipMessage invite,
                     SipSessionCallbacks callbacks,
                     SipRefresher refresher = SipRefresher::UNSPECIFIED);
    /// Is called: takes over a pending INVITE. Follow with Progress(), Accept() or End().
    SipInviteSession(SipAgent& agent,
                     const Scope& scope,
                     SipResponder invite,
                     SipSessionCallbacks callbacks);
    ~SipInviteSession() override;
    SipInviteSession(const SipInviteSession&) = delete;
    SipInviteSession& operator=(const SipInviteSession&) = delete;

    /// Callee: sends a provisional response. Does nothing unless IsEarly().
    void Progress(SipMessage response) override;
    /// Callee: sends a 2xx. Does nothing unless IsEarly(). `refresher` counts only where the INVITE
    /// leaves the choice (RFC 4028 table 2).
    void Accept(SipMessage response, SipRefresher refresher = SipRefresher::UAS) override;

    /**
     * Sends a SipMessage::Request(method) in the dialog; not ACK, CANCEL or BYE.
     *
     * Requests go one at a time, once the dialog allows them, and again after 491 or 422. After
     * 408, 481 or a timeout, onEnded follows `onResponse`. If the session ends first, `onResponse`
     * is not called.
     */
    void SendRequest(SipMessage request, SipResponseHandler onResponse = {}) override;
    /// The same for another's request: a 491 goes to `onResponse`, so that its sender does the
    /// waiting.
    void RelayRequest(SipMessage request, SipResponseHandler onResponse) override;
    /// The same for a re-INVITE that alerts a user: `onResponse` gets provisional responses too.
    void SendAlertingInvite(SipMessage invite, SipResponseHandler onResponse);
    /// Cancels that re-INVITE, which still gets its final response. False if it was not yet sent,
    /// and so is only forgotten.
    bool CancelAlertingInvite(SipMessage content);
    /// Forgets all other requests of the owner. None that is unsent is sent, and no handler runs.
    void WithdrawRequests();
    /// From now on a Contact names one of the dialog's hosted calls, and is no new target.
    void FixTargets();

    /**
     * Ends the session as its state requires. Does nothing if it has ended.
     *
     * - Unanswered callee: sends `content` if it is a response of 300 or more, else a 480 with it.
     * - Unanswered caller: CANCEL with the header fields of `content`; if a 2xx comes all the same,
     *   ACK and BYE with the whole of `content`.
     * - Otherwise: BYE with `content`.
     *
     * `onDone` gets the final response to that BYE or cancelled INVITE, or a timeout, unless
     * Close() has been called. If the peer's BYE comes first, it gets a 200.
     */
    void End(SipMessage content = {}, SipResponseHandler onDone = {}) override;
    /// Calls End(), and silences all callbacks. The agent finishes the exchange.
    void Close() override;

    /// The INVITE has no final response yet, and the session has not ended.
    bool IsEarly() const override;
    /// A 2xx was sent or received, and the session has not ended.
    bool IsEstablished() const override;

    /// Callee: the INVITE. Only while IsEarly(); it is freed afterwards.
    const SipMessage& GetInvite() const override;
    /// A caller's remote tag is empty until a response has brought one.
    const SipDialogId& GetDialogId() const override;
    /// The URI of the peer's Contact.
    const std::string& GetRemoteTarget() const override;
    const Endpoint& GetNextHop() const;

  private:
    std::shared_ptr<SipInviteUsage> m_usage;
};

} // namespace ns3::mcptt

#endif // MCPTT_SIP_INVITE_SESSION_H
