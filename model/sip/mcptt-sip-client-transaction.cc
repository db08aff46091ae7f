// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sip-client-transaction.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttSipClientTransaction");

using ClientTx = SipClientTransaction;

// clang-format off
const ClientTx::Engine::Table ClientTx::INVITE_TABLE{
    "SIP INVITE client transaction",
    {"Calling", "Proceeding", "Completed", "Terminated", "Accepted"},
    {"R: 1xx", "R: 2xx", "R: 300-699", "Timer A fires", "Timer B fires", "Timer D or M fires", "Transport error"},
    {
    // from                                  event                   guard   action                           to                 clause
    {State::UNANSWERED,                      Event::RETRANSMIT,      ALWAYS, &ClientTx::Retransmit,           STAY,              "RFC 3261 17.1.1.2"},
    {State::UNANSWERED,                      Event::TIMEOUT,         ALWAYS, &ClientTx::TimeOut,              State::TERMINATED, "RFC 3261 17.1.1.2"},
    {State::UNANSWERED,                      Event::PROVISIONAL,     ALWAYS, &ClientTx::Proceed,              State::PROCEEDING, "RFC 3261 17.1.1.2"},
    {State::PROCEEDING,                      Event::PROVISIONAL,     ALWAYS, &ClientTx::PassUp,               STAY,              "RFC 3261 17.1.1.2"},
    {State::PROCEEDING,                      Event::TIMEOUT,         ALWAYS, &ClientTx::TimeOut,              State::TERMINATED, "RFC 3261 9.1"},
    {{State::UNANSWERED, State::PROCEEDING}, Event::FAILURE,         ALWAYS, &ClientTx::AcknowledgeFailure,   State::COMPLETED,  "RFC 3261 17.1.1.2"},
    {{State::UNANSWERED, State::PROCEEDING}, Event::SUCCESS,         ALWAYS, &ClientTx::Accept,               State::ACCEPTED,   "RFC 6026 7.2"},
    {State::COMPLETED,                       Event::FAILURE,         ALWAYS, &ClientTx::Repeat,               STAY,              "RFC 3261 17.1.1.2"},
    {State::COMPLETED,                       Event::LINGERED,        ALWAYS, &ClientTx::Terminate,            State::TERMINATED, "RFC 3261 17.1.1.2"},
    {State::ACCEPTED,                        Event::SUCCESS,         ALWAYS, &ClientTx::Repeat,               STAY,              "RFC 6026 7.2"},
    {State::ACCEPTED,                        Event::LINGERED,        ALWAYS, &ClientTx::Terminate,            State::TERMINATED, "RFC 6026 7.2"},
    {State::UNANSWERED,                      Event::TRANSPORT_ERROR, ALWAYS, &ClientTx::ReportTransportError, State::TERMINATED, "RFC 3261 17.1.4"},
    }};

const ClientTx::Engine::Table ClientTx::NON_INVITE_TABLE{
    "SIP non-INVITE client transaction",
    {"Trying", "Proceeding", "Completed", "Terminated"},
    {"R: 1xx", "R: 2xx", "R: 300-699", "Timer E fires", "Timer F fires", "Timer K fires", "Transport error"},
    {
    // from                                  event                   guard   action                           to                 clause
    {{State::UNANSWERED, State::PROCEEDING}, Event::RETRANSMIT,      ALWAYS, &ClientTx::Retransmit,           STAY,              "RFC 3261 17.1.2.2"},
    {{State::UNANSWERED, State::PROCEEDING}, Event::TIMEOUT,         ALWAYS, &ClientTx::TimeOut,              State::TERMINATED, "RFC 3261 17.1.2.2"},
    {{State::UNANSWERED, State::PROCEEDING}, Event::PROVISIONAL,     ALWAYS, NO_ACTION,                       State::PROCEEDING, "RFC 3261 17.1.2.2"},
    {{State::UNANSWERED, State::PROCEEDING}, Event::SUCCESS,         ALWAYS, &ClientTx::Complete,             State::COMPLETED,  "RFC 3261 17.1.2.2"},
    {{State::UNANSWERED, State::PROCEEDING}, Event::FAILURE,         ALWAYS, &ClientTx::Complete,             State::COMPLETED,  "RFC 3261 17.1.2.2"},
    {State::COMPLETED,                       Event::LINGERED,        ALWAYS, &ClientTx::Terminate,            State::TERMINATED, "RFC 3261 17.1.2.2"},
    {State::UNANSWERED,                      Event::TRANSPORT_ERROR, ALWAYS, &ClientTx::ReportTransportError, State::TERMINATED, "RFC 3261 17.1.4"},
    }};

// clang-format on

std::shared_ptr<SipClientTransaction>
SipClientTransaction::Start(const std::shared_ptr<SipStack>& stack,
                            CallId call,
                            const Endpoint& nextHop,
                            SipCarrier carrier,
                            const SipMessage& request,
                            SipResponseHandler onResponse)
{
    if (!stack->IsRunning())
    {
        return nullptr;
    }
    auto transaction =
        std::make_shared<ClientTx>(stack, call, nextHop, carrier, request, std::move(onResponse));
    transaction->Begin();
    stack->Add(transaction);
    stack->NoteSending(request);
    return transaction;
}

SipClientTransaction::SipClientTransaction(std::shared_ptr<SipStack> stack,
                                           CallId call,
                                           const Endpoint& nextHop,
                                           SipCarrier carrier,
                                           const SipMessage& request,
                                           SipResponseHandler onResponse)
    : m_stack(std::move(stack)),
      m_scope(m_stack->scope.GetEntity(), call),
      m_path{nextHop},
      m_carrier(carrier),
      m_isInvite(request.GetMethod() == "INVITE"),
      m_inDialog(request.GetParameter("To", "tag").has_value()),
      m_key(KeyFor(request.GetParameter("Via", "branch").value_or(""), request.GetMethod())),
      m_onResponse(std::move(onResponse)),
      m_datagram(MakeDatagram(
          m_stack->Route(request, carrier, m_path),
          {Protocol::SIP, m_isInvite && m_inDialog ? "re-INVITE" : request.GetMethod(), call})),
      m_interval(m_scope.Get(TimerId::SipT1)),
      m_machine(*this, m_scope, m_isInvite ? INVITE_TABLE : NON_INVITE_TABLE, State::UNANSWERED),
      m_retransmission(m_scope,
                       m_isInvite ? "SipA" : "SipE",
                       [this] { m_machine.Fire(Event::RETRANSMIT); }),
      m_timeout(m_scope, m_isInvite ? "SipB" : "SipF", [this] { m_machine.Fire(Event::TIMEOUT); })
{
    if (m_isInvite)
    {
        m_identity = std::make_unique<SipMessage>(SipMessage::Request("INVITE", request.GetUri()));
        for (const char* name : {"Via", "From", "To", "Call-ID", "CSeq"})
        {
            m_identity->CopyFrom(request, name);
        }
    }
    else if (request.GetMethod() == "BYE")
    {
        m_bye = std::make_unique<SipMessage>(request);
        m_bye->SetCall(call);
    }
}

void
SipClientTransaction::Begin()
{
    if (m_path.tcp)
    {
        m_stack->Send(m_path, m_datagram, [weak = weak_from_this()] {
            if (const auto transaction = weak.lock())
            {
                transaction->m_machine.Fire(Event::TRANSPORT_ERROR);
            }
        });
        if (m_stack->resumesWhenHeard)
        {
            m_nudge =
                std::make_unique<ProtocolTimer>(m_scope, "SipTcpNudge", [this] { NudgeTcp(); });
            m_nudge->Start(m_scope.Get(TimerId::SipT2));
        }
    }
    else
    {
        Repeat();
        m_retransmission.Start(m_interval);
    }
    m_timeout.Start(SipTimeout(m_scope));
}

std::string
SipClientTransaction::KeyFor(std::string_view branch, std::string_view method)
{
    return std::string(branch).append(" ").append(method);
}

void
SipClientTransaction::Receive(const SipMessage& response)
{
    const Event final = response.IsSuccess() ? Event::SUCCESS : Event::FAILURE;
    m_machine.Fire(response.GetStatus() < 200 ? Event::PROVISIONAL : final, response);
}

void
SipClientTransaction::Acknowledge(const SipMessage& ack)
{
    SendAck(ack, m_carrier);
}

void
SipClientTransaction::Cancel(SipMessage content)
{
    content.GetBodies().clear();
    m_waitingCancel = std::make_unique<SipMessage>(std::move(content));
    if (m_machine.In(State::PROCEEDING))
    {
        SendCancel();
    }
    // An abandoned INVITE that arrived at last could displace its sender's next call.
    if (!m_inDialog)
    {
        m_retransmission.Stop();
    }
    m_cancelled = true;
}

void
SipClientTransaction::Abandon()
{
    m_machine.Fire(Event::TIMEOUT);
}

void
SipClientTransaction::Abort()
{
    m_retransmission.Stop();
    m_timeout.Stop();
    m_linger.reset();
    m_nudge.reset();
    m_onResponse = nullptr;
}

void
SipClientTransaction::Retransmit()
{
    Repeat();
    m_interval += m_interval;
    const Time& longest = m_scope.Get(TimerId::SipT2);
    if (!m_isInvite && (m_interval > longest || m_machine.In(State::PROCEEDING)))
    {
        m_interval = longest;
    }
    m_retransmission.Start(m_interval);
    m_stall.Take(m_stack->stalls, m_path.peer.address, [this] { Resume(); });
}

void
SipClientTransaction::Resume()
{
    if (m_retransmission.IsRunning())
    {
        Repeat();
        m_interval = m_scope.Get(TimerId::SipT1);
        m_retransmission.Start(m_interval);
    }
}

/// TCP's own back-off grows to a minute, for which a client would not see that its server is back.
void
SipClientTransaction::NudgeTcp()
{
    m_stack->ResumeTcp(m_path.peer.address);
    m_nudge->Start();
}

void
SipClientTransaction::Proceed(const SipMessage& response)
{
    m_nudge.reset();
    m_retransmission.Stop();
    if (!m_inDialog) // Unless a user is alerted, the wait is limited.
    {
        m_timeout.Stop();
    }
    if (m_waitingCancel)
    {
        SendCancel();
    }
    PassUp(response);
}

void
SipClientTransaction::PassUp(const SipMessage& response)
{
    if (response.GetStatus() > 100 && response.GetStatus() < 200 && !m_cancelled)
    {
        m_timeout.Stop();
    }
    if (const SipResponseHandler handler = m_onResponse)
    {
        handler(response);
    }
}

void
SipClientTransaction::Accept(const SipMessage& response)
{
    m_datagram = nullptr;
    Finish(response, "SipM", SipTimeout(m_scope));
}

void
SipClientTransaction::AcknowledgeFailure(const SipMessage& response)
{
    SendAck(Derive("ACK", response.Get("To")), GetCarrierUsed());
    Finish(response, "SipD", m_path.tcp ? Time() : std::max(Seconds(32), SipTimeout(m_scope)));
}

void
SipClientTransaction::Complete(const SipMessage& response)
{
    m_datagram = nullptr;
    // A client that gave a call up in an outage has an INVITE waiting, whose back-off is longer.
    if (m_bye && m_stack->resumesWhenHeard && m_interval > m_scope.Get(TimerId::SipT1))
    {
        m_retransmission.Stop();
        m_stack->stalls.Resume(m_path.peer.address);
    }
    Finish(response, "SipK", m_path.tcp ? Time() : m_scope.Get(TimerId::SipT4));
}

void
SipClientTransaction::Repeat()
{
    if (m_datagram)
    {
        m_stack->Send(m_path, m_datagram);
    }
}

void
SipClientTransaction::TimeOut()
{
    GiveUp(SipMessage::Timeout());
}

void
SipClientTransaction::ReportTransportError()
{
    m_timeout.Stop();
    GiveUp(SipMessage::TransportError());
}

void
SipClientTransaction::Terminate()
{
    m_stack->Remove(*this);
}

void
SipClientTransaction::SendAck(const SipMessage& ack, SipCarrier carrier)
{
    m_datagram = MakeDatagram(m_stack->Route(ack, carrier, m_path),
                              {Protocol::SIP, "ACK", m_scope.GetCall()});
    Repeat();
}

void
SipClientTransaction::GiveUp(const SipMessage& cause)
{
    NS_LOG_INFO(m_scope.GetEntity().GetName() << " has no final response to " << m_key << " from "
                                              << FormatAddress(m_path.peer.address));
    m_retransmission.Stop();
    m_nudge.reset();
    Terminate();
    if (m_bye)
    {
        m_stack->lostByes.Keep(std::move(*m_bye), m_path.peer, m_carrier);
    }
    PassUp(cause);
    m_onResponse = nullptr;
}

void
SipClientTransaction::Finish(const SipMessage& response, const char* timer, const Time& linger)
{
    m_retransmission.Stop();
    m_timeout.Stop();
    m_identity.reset();
    m_bye.reset();
    m_nudge.reset();
    m_waitingCancel.reset();
    m_linger.emplace(m_scope, timer, [this] { m_machine.Fire(Event::LINGERED); }).Start(linger);
    if (const SipResponseHandler handler = std::exchange(m_onResponse, nullptr))
    {
        handler(response);
    }
}

void
SipClientTransaction::SendCancel()
{
    SipMessage cancel = Derive("CANCEL", m_identity->Get("To"));
    cancel.Include(std::move(*m_waitingCancel));
    m_waitingCancel.reset();
    Start(m_stack, m_scope.GetCall(), m_path.peer, GetCarrierUsed(), cancel, {});
    m_timeout.Start(SipTimeout(m_scope));
}

SipMessage
SipClientTransaction::Derive(const char* method, std::string_view to) const
{
    std::string_view sequence = m_identity->Get("CSeq");
    return SipStack::Compose(SipMessage::Request(method),
                             m_identity->GetUri(),
                             m_identity->Get("Via"),
                             m_identity->Get("From"),
                             to,
                             m_identity->Get("Call-ID"),
                             SipNumber(SipTakeItem(sequence, ' ')).value_or(0));
}

SipCarrier
SipClientTransaction::GetCarrierUsed() const
{
    return m_path.tcp ? SipCarrier::TCP : SipCarrier::UDP;
}

} // namespace ns3::mcptt
