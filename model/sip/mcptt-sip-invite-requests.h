// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIP_INVITE_REQUESTS_H
#define MCPTT_SIP_INVITE_REQUESTS_H

#include "ns3/mcptt-sip-ack-wait.h"
#include "ns3/mcptt-sip-session-timer.h"

#include <list>

namespace ns3::mcptt
{

class SipInviteUsage;

/// The requests that either side sends within an INVITE dialog: changes of the session, refreshes,
/// INFO and REFER (RFC 3261 clause 14, RFC 3311).
class SipInviteRequests
{
  public:
    /// For whom a request is sent.
    enum Kind : uint8_t
    {
        OWN,
        RELAYED,  ///< For another party, who does the waiting after a 491
        ALERTING, ///< A re-INVITE that rings, whose provisional responses are passed on
        REFRESH,  ///< For the session timer
    };

    SipInviteRequests(SipInviteUsage& usage, SipSessionTimer& sessionTimer, SipAckWait& ackWait);

    /// Notes from the peer's INVITE or 2xx whether UPDATE can refresh the session.
    void LearnMethods(const SipMessage& message);
    /// Keeps the SDP that this side has sent, for a refresh by re-INVITE.
    void RememberDescription(const SipMessage& message);

    // These do what the methods of SipInviteSession promise.
    void Enqueue(SipMessage request, SipResponseHandler onResponse, Kind kind);
    bool CancelAlerting(SipMessage content);
    void Withdraw();

    void Refresh();
    /// Sends the oldest waiting request, if the dialog allows one now.
    void SendNext();
    /// A re-INVITE or an UPDATE from the peer.
    void OnModification(const SipMessage& request, SipResponder responder);
    /// The session has ended: answers the peer's open request with 487, and forgets our own.
    void Close();

  private:
    struct Outgoing
    {
        SipMessage request;
        SipResponseHandler onResponse;
        Kind kind;
    };

    void OnResponse(const SipMessage& response);
    void WaitAfterGlare();
    void CompleteModification(const SipMessage& request, SipMessage& response);

    SipInviteUsage& m_usage;
    SipSessionTimer& m_sessionTimer;
    SipAckWait& m_ackWait;
    bool m_peerAllowsUpdate = false;
    std::string m_description;
    /// They go one at a time, so that none can overtake another and be refused for its CSeq.
    std::list<Outgoing> m_outgoing;
    std::shared_ptr<SipClientTransaction> m_transaction;  ///< Of the first in m_outgoing
    std::shared_ptr<SipServerTransaction> m_modification; ///< The peer's, while it is unanswered
    ProtocolTimer m_glareTimer;
};

} // namespace ns3::mcptt

#endif // MCPTT_SIP_INVITE_REQUESTS_H
