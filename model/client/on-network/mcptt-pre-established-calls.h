// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_PRE_ESTABLISHED_CALLS_H
#define MCPTT_PRE_ESTABLISHED_CALLS_H

#include "ns3/mcptt-pre-established-session.h"

namespace ns3::mcptt
{

/// Carries one call at a time over the pre-established session; any other call is on demand. It
/// turns REFER, Connect, Disconnect and re-INVITE into the messages that an on-demand call would
/// get, so that the procedures of calls need not know the difference.
class PreEstablishedCalls : private SipHostedCall::Host, private PreEstablishedSession::Carrier
{
  public:
    explicit PreEstablishedCalls(OnNetworkService& service);

    PreEstablishedSession& GetSession()
    {
        return m_session;
    }

    const PreEstablishedSession& GetSession() const
    {
        return m_session;
    }

    /// The session's channel if a call can be made over it now; otherwise null.
    SessionChannel* GetFreeChannel() const;
    /// Asks by REFER for the call that `invite` would make. Null if that is too large for UDP.
    std::unique_ptr<SipSession> Place(const Scope& scope,
                                      const SipMessage& invite,
                                      SipSessionCallbacks callbacks);
    /// Takes an invitation that came by Connect or re-INVITE: one that IsSubstituted().
    std::unique_ptr<SipSession> Take(SipResponder invite, SipSessionCallbacks callbacks);
    /// The channel of such an invitation, or of one that replaces the session; otherwise null.
    SessionChannel* GetChannelFor(const SipResponder& invite) const;
    /// Whether this INVITE is to replace the session (clause 6.3.2.2.5.3).
    bool IsReplacedBy(const SipMessage& invite) const;

  private:
    // What the call does.

    SipInviteSession& GetDialog() override
    {
        return *m_session.GetDialog();
    }

    void OnProgress(SipMessage response) override;
    void OnAccept(SipMessage response) override;
    void OnSend(SipMessage request, SipResponseHandler onResponse, bool relayed) override;
    void OnEnd(SipMessage content, bool answered) override;

    // What comes over the session.

    void OnControl(const SessionControl& message, CallId call) override;
    void OnModify(const SipMessage& request, SipResponder responder) override;
    void OnRequest(const SipMessage& request, SipResponder responder) override;
    SipHostedCall* OnStopping() override;

    SipMessage NewReferral() const;
    void OnReferResponse(const SipMessage& response);
    void Release(const std::string& identity, SipMessage content);
    void OnInvitingConnect(const SessionControl& connect, CallId call);
    void OnDisconnect(const SessionControl& disconnect);
    void Acknowledge(SessionControl::Reason reason) const;
    /// Passes the first sign that the user's own call is connected to that call, as a 200 (OK).
    void PassAnswer(SipMessage response, MediaDescription media, CallId call);
    bool Queues(const std::string& groupId) const;
    /// The server uses the session for a new call, so any call that the client still has in it is
    /// over.
    void MakeWay(CallId call, const std::string& identity);
    SipHostedCall* ForgetCall();

    OnNetworkService& m_service;
    Scope m_scope; ///< It has the label of the present or the last call
    PreEstablishedSession m_session;
    SipHostedCall* m_call = nullptr;
    std::string m_callIdentity;  ///< Of the present or the last call; empty until it is known
    SipResponder m_invitation;   ///< The invitation to the present call, until it is answered
    SipRequestHandle m_referral; ///< The REFER that asks for the present call
    std::string m_groupId;       ///< The group that this REFER names
    bool m_asksForFloor = false; ///< This REFER has an implicit floor request
    bool m_refused = false;      ///< The client refused the last invitation by Connect
    uint32_t m_openReleases = 0; ///< How many releasing REFERs have no response yet
};

} // namespace ns3::mcptt

#endif // MCPTT_PRE_ESTABLISHED_CALLS_H
