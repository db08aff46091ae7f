// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CLIENT_PRE_ESTABLISHED_H
#define MCPTT_CLIENT_PRE_ESTABLISHED_H

#include "ns3/mcptt-machine.h"
#include "ns3/mcptt-publication.h"
#include "ns3/mcptt-session-channel.h"
#include "ns3/mcptt-sip-conventions.h"
#include "ns3/mcptt-sip-hosted-call.h"

namespace ns3::mcptt
{

class OnNetworkService;

/// A client's pre-established session (TS 24.379 clause 8, TS 24.380 clause 9.2). It carries one
/// call at a time, and any other is on demand. Whenever it is lost, it is established anew.
class ClientPreEstablished : private SipHostedCall::Host
{
  public:
    explicit ClientPreEstablished(OnNetworkService& service);

    /// Establishes the session as soon as the user is authorised, or releases it.
    void SetWanted(bool wanted);
    /// Offers the session's media again (clause 8.3.1.1), unless a call uses it.
    void Modify();

    /// Establishes a lost session at once if it is waiting to.
    void Hurry()
    {
        m_retry.Hurry();
    }

    bool IsSettled() const
    {
        return !m_wanted || !m_machine.In(START_STOP);
    }

    /// The channel, if a call can be made over it now; otherwise null.
    SessionChannel* GetFreeChannel() const;

    /// The writer of the session's dialog, for the calls in it.
    const SdpWriter& GetWriter() const
    {
        return m_sdp;
    }

    /// Asks by REFER for the call that `invite` would make. Null if that is too large for UDP.
    std::unique_ptr<SipSession> Call(const Scope& scope,
                                     const SipMessage& invite,
                                     SipSessionCallbacks callbacks);
    /// Takes an invitation that came by Connect or re-INVITE: one that IsSubstituted().
    std::unique_ptr<SipSession> Take(SipResponder invite, SipSessionCallbacks callbacks);
    /// The channel of such an invitation, or of one that replaces the session; otherwise null.
    SessionChannel* GetChannelFor(const SipResponder& invite) const;

    /// Whether this INVITE is to replace the session (clause 6.3.2.2.5.3).
    bool IsReplacedBy(const SipMessage& invite) const;
    /// Releases the session, whose ports a call has taken over.
    void GiveWay();

  private:
    enum State : uint8_t
    {
        START_STOP,
        NOT_IN_USE,
        IN_USE,
    };

    enum Event : uint8_t
    {
        STARTED,
        STOPPED,
        R_CONNECT,
        R_DISCONNECT,
        R_REFER_2XX,
        S_200_REINVITE,
        R_RELEASE_2XX,
    };

    using Engine = Machine<ClientPreEstablished, State, Event>;
    static const Engine::Table TABLE;

    // The session
    void Establish();
    void OnAnswered(const SipMessage& response);
    void Stop(const SipMessage& failure = {});
    void OnModify(const SipMessage& request, SipResponder responder);
    void AnswerItself(SipResponder& responder, bool floorControl);

    // Its calls
    SipInviteSession& GetDialog() override
    {
        return *m_dialog;
    }

    void OnProgress(SipMessage response) override;
    void OnAccept(SipMessage response) override;
    void OnSend(SipMessage request, SipResponseHandler onResponse, bool relayed) override;
    void OnEnd(SipMessage content, bool answered) override;

    SipMessage NewReferral() const;
    void OnReferResponse(const SipMessage& response);
    void Release(const std::string& identity, SipMessage content);
    void OnControl(const SessionControl& message, CallId call);
    void OnInvitingConnect(const SessionControl& connect, CallId call);
    void OnDisconnect(const SessionControl& disconnect);
    void Acknowledge(SessionControl::Reason reason) const;
    /// Passes the first sign that our own call is connected to its owner, as a 200 (OK).
    void PassAnswer(SipMessage response, MediaDescription media, CallId call);
    bool Queues(const std::string& groupId) const;
    void PassChange(const SipMessage& request, SipResponder responder);
    /// The session is taken for another call, so one that we believe to have is over.
    void MakeWay(CallId call, const std::string& identity);
    SipHostedCall* ForgetCall();

    OnNetworkService& m_service;
    Scope m_scope;
    Engine m_machine;
    RetryTimer m_retry;
    bool m_wanted = false;
    SdpWriter m_sdp{0};
    std::string m_identity;
    std::unique_ptr<SessionChannel> m_channel;
    std::unique_ptr<SipInviteSession> m_dialog;

    SipHostedCall* m_call = nullptr;
    std::string m_callIdentity;  ///< Of the present or last call; empty until it is known
    SipResponder m_invitation;   ///< Unanswered
    SipRequestHandle m_referral; ///< For the present call
    std::string m_groupId;       ///< Of our own call
    bool m_asksForFloor = false;
    bool m_refused = false; ///< The last invitation by Connect
    uint32_t m_openReleases = 0;
};

} // namespace ns3::mcptt

#endif // MCPTT_CLIENT_PRE_ESTABLISHED_H
