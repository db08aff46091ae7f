// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SERVED_SESSION_H
#define MCPTT_SERVED_SESSION_H

#include "ns3/mcptt-machine.h"
#include "ns3/mcptt-protocol-timer.h"
#include "ns3/mcptt-session-channel.h"
#include "ns3/mcptt-sip-conventions.h"
#include "ns3/mcptt-sip-hosted-call.h"

namespace ns3::mcptt
{

class ParticipatingCore;
struct UserProfile;

/// One user's pre-established session at the participating function (TS 24.379 clause 8, TS 24.380
/// clause 9.3). It shows each of its calls to the CallBridge as an on-demand session.
class ServedSession : private SipHostedCall::Host
{
  public:
    /// Accepts an INVITE whose offer has a control channel. `onReleased` must destroy the session.
    ServedSession(ParticipatingCore& core,
                  const UserProfile& user,
                  SipResponder invite,
                  std::function<void()> onReleased);

    /// Ends its call and itself (clause 8.4.2).
    void Release();
    /// Clause 8.3.2.2.
    void Modify();

    /// Whether the REFER's Target-Dialog is this session's.
    bool IsTargetOf(const SipMessage& refer) const;
    /// Whether a call can be offered to the client over it.
    bool IsFree() const;
    /// Whether the client can start one. A REFER shows that a Disconnect has arrived.
    bool TakesReferral() const;

    SessionChannel& GetChannel()
    {
        return m_channel;
    }

    const SdpWriter& GetWriter() const
    {
        return m_sdp;
    }

    /// For an INVITE that replaces the session.
    std::string GetReplacesValue() const;

    /// Takes a REFER that has been substituted by its INVITE, and has passed its checks.
    std::unique_ptr<SipSession> Take(SipResponder refer, SipSessionCallbacks callbacks);
    /// Invites the client: by Connect if it answers by itself, otherwise by re-INVITE.
    std::unique_ptr<SipSession> Call(CallId label,
                                     SipMessage invite,
                                     bool byConnect,
                                     SipSessionCallbacks callbacks);
    /// A REFER with method=BYE for the session identity with this token (clause 6.3.2.1.7).
    void OnLeaving(SipResponder& refer, std::string_view token);

  private:
    enum State : uint8_t
    {
        START_STOP,
        NOT_IN_USE,
        IN_USE,
        RELEASING,
    };

    enum Event : uint8_t
    {
        STARTED,
        STOPPED,
        R_REFER,
        R_INVITE,
        R_200_REINVITE,
        R_200,
        CLIENT_RELEASES,
        SERVER_RELEASES,
        R_ACK,
        R_FAILURE_ACK,
        EXPIRY,
    };

    using Engine = Machine<ServedSession, State, Event, SessionControl>;
    static const Engine::Table TABLE;

    SipInviteSession& GetDialog() override
    {
        return *m_dialog;
    }

    void OnProgress(SipMessage response) override;
    void OnAccept(SipMessage response) override;
    void OnSend(SipMessage request, SipResponseHandler onResponse, bool relayed) override;
    void OnEnd(SipMessage content, bool answered) override;

    bool MayRepeat() const;
    void Transmit(const SessionControl& message);
    void Repeat();
    void StopRepeating();
    void TakeRefusal(const SessionControl& acknowledge);

    void OnRequest(const SipMessage& request, SipResponder responder);
    void OnControl(const SessionControl& message);
    void OnAlertingResponse(const SessionControl& connect, const SipMessage& response);
    void AnswerForClient();
    void AcceptReferral();
    /// A re-INVITE that completes the set-up of the client's own call.
    void Confirm(const McpttInfo* info, SipResponseHandler onResponse);
    SipHostedCall* ForgetCall();

    ParticipatingCore& m_core;
    const UserProfile& m_user;
    Scope m_scope;
    std::function<void()> m_onReleased;
    std::string m_identity;
    Engine m_machine;
    SessionChannel m_channel;
    SdpWriter m_sdp;
    ProtocolTimer m_t55;
    ProtocolTimer m_t56;
    ProtocolTimer m_answerDue; ///< No callback may run inside Call()
    SessionControl m_repeated;
    uint32_t m_transmissions = 0;
    bool m_connectOutstanding = false; ///< It was unanswered when the Disconnect first went
    std::unique_ptr<SipInviteSession> m_dialog;
    SipMessage m_privacy; ///< The session's Privacy field, for answers in the client's name

    SipHostedCall* m_call = nullptr;
    std::string m_callIdentity; ///< Empty until the client has been told
    SipResponder m_referral;    ///< Unanswered while an alias is being resolved
    SipMessage m_answer;        ///< To the client's own call, for Confirm()
    bool m_alerting = false;    ///< A re-INVITE with a call has no final response yet
    bool m_awaitsInfo = false;
    bool m_confirmed = false; ///< The client has shown that it has the session
};

} // namespace ns3::mcptt

#endif // MCPTT_SERVED_SESSION_H
