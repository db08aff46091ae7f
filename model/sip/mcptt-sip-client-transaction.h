// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIP_CLIENT_TRANSACTION_H
#define MCPTT_SIP_CLIENT_TRANSACTION_H

#include "ns3/mcptt-machine.h"
#include "ns3/mcptt-protocol-timer.h"
#include "ns3/mcptt-sip-stack.h"

namespace ns3::mcptt
{

/// An INVITE or non-INVITE client transaction (RFC 3261 clause 17.1, RFC 6026 clause 7.2).
class SipClientTransaction : public std::enable_shared_from_this<SipClientTransaction>
{
  public:
    /// Sends a complete request. `onResponse` gets each provisional response to an INVITE, and the
    /// first final response, SipMessage::Timeout() or SipMessage::TransportError().
    static std::shared_ptr<SipClientTransaction> Start(const std::shared_ptr<SipStack>& stack,
                                                       CallId call,
                                                       const Endpoint& nextHop,
                                                       SipCarrier carrier,
                                                       const SipMessage& request,
                                                       SipResponseHandler onResponse);
    /// Use Start().
    SipClientTransaction(std::shared_ptr<SipStack> stack,
                         CallId call,
                         const Endpoint& nextHop,
                         SipCarrier carrier,
                         const SipMessage& request,
                         SipResponseHandler onResponse);

    /// RFC 3261 clause 17.1.3.
    static std::string KeyFor(std::string_view branch, std::string_view method);

    const std::string& GetKey() const
    {
        return m_key;
    }

    void Receive(const SipMessage& response);
    /// Sends the dialog's ACK of a 2xx, now and whenever the 2xx comes again.
    void Acknowledge(const SipMessage& ack);
    /// Sends a CANCEL with the header fields of `content` as soon as clause 9.1 allows.
    void Cancel(SipMessage content);
    /// Times out at once.
    void Abandon();
    void Abort();

  private:
    enum class State : uint8_t
    {
        UNANSWERED,
        PROCEEDING,
        COMPLETED,
        TERMINATED,
        ACCEPTED,
    };

    enum class Event : uint8_t
    {
        PROVISIONAL,
        SUCCESS,
        FAILURE,
        RETRANSMIT,
        TIMEOUT,
        LINGERED,
        TRANSPORT_ERROR,
    };

    using Engine = Machine<SipClientTransaction, State, Event, SipMessage>;
    static const Engine::Table INVITE_TABLE;
    static const Engine::Table NON_INVITE_TABLE;

    void Begin();
    void Retransmit();
    void Resume();
    void NudgeTcp();
    void Proceed(const SipMessage& response);
    void PassUp(const SipMessage& response);
    void Accept(const SipMessage& response);
    void AcknowledgeFailure(const SipMessage& response);
    void Complete(const SipMessage& response);
    void Repeat();
    void TimeOut();
    void ReportTransportError();
    void Terminate();

    void SendAck(const SipMessage& ack, SipCarrier carrier);
    void GiveUp(const SipMessage& cause);

    void Finish(const SipMessage& response, const char* timer, const Time& linger);
    void SendCancel();
    /// An ACK or CANCEL with the identity of the INVITE (clauses 9.1 and 17.1.1.3).
    SipMessage Derive(const char* method, std::string_view to) const;
    /// They take the INVITE's transport too.
    SipCarrier GetCarrierUsed() const;

    std::shared_ptr<SipStack> m_stack;
    Scope m_scope;
    SipPath m_path; ///< Of m_datagram
    SipCarrier m_carrier;
    bool m_isInvite;
    bool m_inDialog;
    bool m_cancelled = false;
    std::string m_key;
    SipResponseHandler m_onResponse;
    DatagramPtr m_datagram; ///< The request, and later the ACK
    std::unique_ptr<SipMessage> m_identity;
    std::unique_ptr<SipMessage> m_waitingCancel;
    std::unique_ptr<SipMessage> m_bye; ///< The request, if it is an unanswered BYE
    SipStalls::Place m_stall;
    Time m_interval;
    Engine m_machine;
    ProtocolTimer m_retransmission;
    ProtocolTimer m_timeout;
    std::optional<ProtocolTimer> m_linger;
    std::unique_ptr<ProtocolTimer> m_nudge; ///< Of a client over TCP
};

} // namespace ns3::mcptt

#endif // MCPTT_SIP_CLIENT_TRANSACTION_H
