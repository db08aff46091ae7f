// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CALL_SIGNALLING_H
#define MCPTT_CALL_SIGNALLING_H

#include "ns3/mcptt-client-media.h"
#include "ns3/mcptt-sip-conventions.h"
#include "ns3/mcptt-sip-invite-session.h"

namespace ns3::mcptt
{

class OnNetworkService;

/// The SIP session of one call, and the SDP that goes with it. The session is a dialog of its own
/// (on demand), or it runs over the pre-established session, whose ports the call then borrows.
class CallSignalling
{
  public:
    /// The arguments must outlive it.
    CallSignalling(OnNetworkService& service, const Scope& scope, ClientMedia& media);

    /// Null until an INVITE has been sent or taken.
    SipSession* GetSession() const
    {
        return m_session.get();
    }

    /// Takes an invitation, whichever way it came.
    void Receive(SipResponder invite, SipSessionCallbacks callbacks);
    /// Sends the 200 (OK) to that invitation.
    void Accept(SipMessage response);

    /// Chooses the way and the ports for the next INVITE. Call it before the offer is made.
    void ChooseWay();
    /// Sends the INVITE that way. Returns false if it is too large for the pre-established session;
    /// the next choice is then on demand.
    bool Invite(SipMessage invite, const MediaDescription& offer, SipSessionCallbacks callbacks);
    /// Returns true if the failure says that the pre-established session is taken. The next choice
    /// is then on demand.
    bool FallsBack(const SipMessage& failure);

    /// Sends a re-INVITE with `content`. `onResponse` runs unless the call ends first.
    void Reinvite(SipMessage content, bool implicitRequest, SipResponseHandler onResponse);
    void AddSdp(SipMessage& message, const MediaDescription& media);
    /// Ends the session, if that has not been done.
    void Close();

  private:
    /// Gives the media the ports of the pre-established session, or with null its own.
    void UsePorts(SessionChannel* channel);

    OnNetworkService& m_service;
    const Scope& m_scope;
    ClientMedia& m_media;
    SdpWriter m_sdp;
    bool m_onDemandOnly = false; ///< The pre-established session cannot carry this call
    bool m_borrowsPorts = false;
    bool m_replacesSession =
        false; ///< The invitation takes the place of the pre-established session
    std::unique_ptr<SipSession> m_session;
};

} // namespace ns3::mcptt

#endif // MCPTT_CALL_SIGNALLING_H
