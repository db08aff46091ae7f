// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_PRE_ESTABLISHED_SESSION_H
#define MCPTT_PRE_ESTABLISHED_SESSION_H

#include "ns3/mcptt-machine.h"
#include "ns3/mcptt-publication.h"
#include "ns3/mcptt-session-channel.h"
#include "ns3/mcptt-sip-conventions.h"
#include "ns3/mcptt-sip-hosted-call.h"

namespace ns3::mcptt
{

class OnNetworkService;

/// A client's pre-established session (TS 24.379 clause 8, TS 24.380 clause 9.2): its dialog, its
/// ports and its state. Whenever the session is lost, it is established anew.
class PreEstablishedSession
{
  public:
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

    /// Whoever carries calls over the session.
    class Carrier
    {
      public:
        virtual ~Carrier() = default;
        virtual void OnControl(const SessionControl& message, CallId call) = 0;
        /// A re-INVITE or UPDATE has come in the session's dialog.
        virtual void OnModify(const SipMessage& request, SipResponder responder) = 0;
        /// Any other request has come in that dialog.
        virtual void OnRequest(const SipMessage& request, SipResponder responder) = 0;
        /// The dialog is about to end. Returns the call that ends with it, or null.
        virtual SipHostedCall* OnStopping() = 0;
    };

    /// The arguments must outlive it.
    PreEstablishedSession(OnNetworkService& service, Scope& scope, Carrier& carrier);

    /// Establishes the session as soon as the user is authorised, or releases it.
    void SetWanted(bool wanted);
    /// Offers the session's media again (clause 8.3.1.1). No call may be using it.
    void Modify();
    /// Answers an offer that changes nothing for any call (clause 8.3.1.2).
    void AnswerItself(SipResponder& responder, bool floorControl);
    /// Releases the session, and establishes another after a wait if one is wanted.
    void Stop(const SipMessage& failure = {});
    /// Releases the session, whose ports a call has taken over, and establishes another at once.
    void GiveWay();
    /// Gives up the dialog and the ports, and tells no call.
    void Close();

    /// Establishes a lost session at once if it is waiting to.
    void Hurry()
    {
        m_retry.Hurry();
    }

    void Fire(Event event)
    {
        m_machine.Fire(event);
    }

    bool IsStarted() const
    {
        return !m_machine.In(START_STOP);
    }

    /// Whether the session is there, or is not wanted.
    bool IsSettled() const
    {
        return !m_wanted || IsStarted();
    }

    /// Whether the session is there, and no call uses it.
    bool IsFree() const
    {
        return m_machine.In(NOT_IN_USE);
    }

    /// The identity of the present or the last session.
    const std::string& GetIdentity() const
    {
        return m_identity;
    }

    /// Null unless the session is there or is being established, as is the channel.
    SipInviteSession* GetDialog() const
    {
        return m_dialog.get();
    }

    SessionChannel* GetChannel() const
    {
        return m_channel.get();
    }

    /// The writer of the dialog's SDP, for the calls in it.
    const SdpWriter& GetWriter() const
    {
        return m_sdp;
    }

  private:
    enum State : uint8_t
    {
        START_STOP,
        NOT_IN_USE,
        IN_USE,
    };

    using Engine = Machine<PreEstablishedSession, State, Event>;
    static const Engine::Table TABLE;

    void Establish();
    void OnAnswered(const SipMessage& response);

    OnNetworkService& m_service;
    Scope& m_scope;
    Carrier& m_carrier;
    Engine m_machine;
    RetryTimer m_retry;
    bool m_wanted = false;
    SdpWriter m_sdp{0};
    std::string m_identity;
    std::unique_ptr<SessionChannel> m_channel;
    std::unique_ptr<SipInviteSession> m_dialog;
};

} // namespace ns3::mcptt

#endif // MCPTT_PRE_ESTABLISHED_SESSION_H
