// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIP_HOSTED_CALL_H
#define MCPTT_SIP_HOSTED_CALL_H

#include "ns3/mcptt-sip-invite-session.h"

namespace ns3::mcptt
{

/**
 * A call without a dialog of its own: a longer-lived session, its host, signals for it by other
 * means. To its owner it looks like any session, with the same messages and callbacks.
 */
class SipHostedCall : public SipSession
{
  public:
    /// What the owner does, for the host to put on the wire.
    class Host
    {
      public:
        virtual ~Host() = default;
        virtual SipInviteSession& GetDialog() = 0;
        virtual void OnProgress(SipMessage response) = 0;
        virtual void OnAccept(SipMessage response) = 0;
        virtual void OnSend(SipMessage request, SipResponseHandler onResponse, bool relayed) = 0;
        /// The host has lost the call by then. `answered` says whether it was established.
        virtual void OnEnd(SipMessage content, bool answered) = 0;
    };

    /// `invite` is the one to be answered; a caller has none.
    SipHostedCall(Host& host, SipMessage invite, SipSessionCallbacks callbacks);
    ~SipHostedCall() override;

    void Progress(SipMessage response) override;
    void Accept(SipMessage response, SipRefresher refresher) override;
    void SendRequest(SipMessage request, SipResponseHandler onResponse) override;
    void RelayRequest(SipMessage request, SipResponseHandler onResponse) override;
    void End(SipMessage content, SipResponseHandler onDone) override;
    void Close() override;

    bool IsEarly() const override
    {
        return m_host && !m_answered;
    }

    bool IsEstablished() const override
    {
        return m_host && m_answered;
    }

    const SipMessage& GetInvite() const override
    {
        return m_invite;
    }

    const SipDialogId& GetDialogId() const override
    {
        return m_dialogId;
    }

    const std::string& GetRemoteTarget() const override
    {
        return m_remoteTarget;
    }

    bool IsCaller() const
    {
        return !m_invite.IsRequest();
    }

    // What the host passes to the owner. The owner may close this call from any of them.

    /// A response to the caller. After a failure the host must forget the call.
    void PassResponse(const SipMessage& response);
    void PassRequest(const SipMessage& request, SipResponder responder);
    /// The other side has ended the call, in whatever state. The host must forget it.
    void PassEnd(SipEndReason reason, const SipMessage& cause);

  private:
    Host* m_host; ///< Null once the call has ended
    SipMessage m_invite;
    SipSessionCallbacks m_callbacks;
    SipDialogId m_dialogId;
    std::string m_remoteTarget;
    bool m_answered = false;
};

} // namespace ns3::mcptt

#endif // MCPTT_SIP_HOSTED_CALL_H
