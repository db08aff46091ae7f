// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SERVED_SESSION_H
#define MCPTT_SERVED_SESSION_H

#include "ns3/mcptt-directory.h"
#include "ns3/mcptt-served-call-control.h"
#include "ns3/mcptt-sip-conventions.h"
#include "ns3/mcptt-sip-hosted-call.h"

namespace ns3::mcptt
{

/**
 * One user's pre-established session at the participating function (TS 24.379 clause 8).
 *
 * Each call over the session looks to its owner like an on-demand session. This class translates
 * what the owner sends and expects into REFER, re-INVITE, Connect and Disconnect.
 */
class ServedSession : private SipHostedCall::Host
{
  public:
    /// The parts of the function that a session uses. They must outlive it.
    struct Context
    {
        Entity& entity;
        SipAgent& agent;      ///< The agent towards the clients
        Transport& transport; ///< The transport of that agent
        const System& system;
    };

    /// Accepts an INVITE whose offer has a control channel. `onEnded` tells the owner to close the
    /// session, because the client has ended it or cannot be reached.
    ServedSession(const Context& context,
                  const UserProfile& user,
                  SipResponder invite,
                  const std::function<void()>& onEnded);

    /// Ends the session and its call (clause 8.4.2).
    void Close();
    /// Offers the session's media again, unless a call is using it (clause 8.3.2.2).
    void Modify();

    /// Whether the REFER's Target-Dialog is this session's.
    bool IsTargetOf(const SipMessage& refer) const;
    /// Whether a call can be offered to the client over this session.
    bool IsFree() const;
    /// Whether the client can start a call. It can while the last call is being released, since its
    /// REFER shows that the Disconnect has arrived.
    bool TakesReferral() const;

    SessionChannel& GetChannel()
    {
        return m_control.GetChannel();
    }

    const SdpWriter& GetWriter() const
    {
        return m_sdp;
    }

    /// The value of the Replaces field for an INVITE that replaces this session.
    std::string GetReplacesValue() const;

    /// Takes a REFER that has been substituted by its INVITE, and has passed its checks.
    std::unique_ptr<SipSession> Take(SipResponder refer, SipSessionCallbacks callbacks);
    /// Invites the client: by Connect if it answers by itself, otherwise by re-INVITE.
    std::unique_ptr<SipSession> Call(CallId label,
                                     SipMessage invite,
                                     bool byConnect,
                                     SipSessionCallbacks callbacks);
    /// Takes a REFER with method=BYE for the session identity with this token (clause 6.3.2.1.7).
    void OnLeaving(SipResponder& refer, std::string_view token);

  private:
    SipInviteSession& GetDialog() override
    {
        return *m_dialog;
    }

    void OnProgress(SipMessage response) override;
    void OnAccept(SipMessage response) override;
    void OnSend(SipMessage request, SipResponseHandler onResponse, bool relayed) override;
    void OnEnd(SipMessage content, bool answered) override;

    void OnRequest(const SipMessage& request, SipResponder responder);
    void OnRefused(const SipMessage& cause);
    void OnAlertingResponse(const SessionControl& connect, const SipMessage& response);
    void AnswerForClient();
    void AcceptReferral();
    /// Sends the re-INVITE that completes the set-up of the client's own call.
    void Confirm(const McpttInfo* info, SipResponseHandler onResponse);
    SipHostedCall* ForgetCall();

    SipAgent& m_agent;
    const UserProfile& m_user;
    Scope m_scope;
    std::string m_identity;
    ServedCallControl m_control;
    SdpWriter m_sdp;
    ProtocolTimer m_answerDue; ///< Defers the answer, since no callback may run inside Call()
    std::unique_ptr<SipInviteSession> m_dialog;
    SipMessage m_privacy;     ///< The session's Privacy field, for answers in the client's name
    bool m_confirmed = false; ///< The client has acknowledged the session's 200 (OK)

    // The present call
    SipHostedCall* m_call = nullptr;
    std::string m_callIdentity; ///< Its MCPTT session identity; empty until that is known
    SipResponder m_referral;    ///< The REFER, which stays unanswered while an alias is resolved
    SipMessage m_answer;        ///< The 200 (OK) to the client's own call, kept for Confirm()
    bool m_alerting = false;    ///< The re-INVITE that rings the user has no final response yet
    bool m_awaitsInfo = false;  ///< That 200 (OK) has announced an INFO about the call's priority
};

} // namespace ns3::mcptt

#endif // MCPTT_SERVED_SESSION_H
