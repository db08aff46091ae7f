// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sip-server-transaction.h"

namespace ns3::mcptt
{

using ServerTx = SipServerTransaction;

// clang-format off
const ServerTx::Engine::Table ServerTx::INVITE_TABLE{
    "SIP INVITE server transaction",
    {"Proceeding", "Completed", "Terminated", "Confirmed", "Accepted"},
    {"R: INVITE", "S: 1xx", "S: 2xx", "S: 300-699", "Timer H, I or L fires", "R: ACK", "Timer G fires"},
    {
    // from             event               guard   action                 to                 clause
    {State::PROCEEDING, Event::REQUEST,     ALWAYS, &ServerTx::Send,       STAY,              "RFC 3261 17.2.1"},
    {State::PROCEEDING, Event::PROVISIONAL, ALWAYS, &ServerTx::Send,       STAY,              "RFC 3261 17.2.1"},
    {State::PROCEEDING, Event::FAILURE,     ALWAYS, &ServerTx::AwaitAck,   State::COMPLETED,  "RFC 3261 17.2.1"},
    {State::PROCEEDING, Event::SUCCESS,     ALWAYS, &ServerTx::Accept,     State::ACCEPTED,   "RFC 6026 7.1"},
    {State::COMPLETED,  Event::REQUEST,     ALWAYS, &ServerTx::Send,       STAY,              "RFC 3261 17.2.1"},
    {State::COMPLETED,  Event::RETRANSMIT,  ALWAYS, &ServerTx::Retransmit, STAY,              "RFC 3261 17.2.1"},
    {State::COMPLETED,  Event::ACK,         ALWAYS, &ServerTx::Confirm,    CONFIRMED,         "RFC 3261 17.2.1"},
    {State::COMPLETED,  Event::LINGERED,    ALWAYS, &ServerTx::Terminate,  State::TERMINATED, "RFC 3261 17.2.1"},
    {CONFIRMED,         Event::LINGERED,    ALWAYS, &ServerTx::Terminate,  State::TERMINATED, "RFC 3261 17.2.1"},
    {State::ACCEPTED,   Event::SUCCESS,     ALWAYS, &ServerTx::Send,       STAY,              "RFC 6026 7.1"},
    {State::ACCEPTED,   Event::LINGERED,    ALWAYS, &ServerTx::Terminate,  State::TERMINATED, "RFC 6026 7.1"},
    }};

const ServerTx::Engine::Table ServerTx::NON_INVITE_TABLE{
    "SIP non-INVITE server transaction",
    {"Proceeding", "Completed", "Terminated", "Trying"},
    {"R: request", "S: 1xx", "S: 2xx", "S: 300-699", "Timer J fires"},
    {
    // from                                 event               guard   action                to                 clause
    {{TRYING, State::PROCEEDING},           Event::PROVISIONAL, ALWAYS, &ServerTx::Send,      State::PROCEEDING, "RFC 3261 17.2.2"},
    {{TRYING, State::PROCEEDING},           Event::SUCCESS,     ALWAYS, &ServerTx::Complete,  State::COMPLETED,  "RFC 3261 17.2.2"},
    {{TRYING, State::PROCEEDING},           Event::FAILURE,     ALWAYS, &ServerTx::Complete,  State::COMPLETED,  "RFC 3261 17.2.2"},
    {{State::PROCEEDING, State::COMPLETED}, Event::REQUEST,     ALWAYS, &ServerTx::Send,      STAY,              "RFC 3261 17.2.2"},
    {State::COMPLETED,                      Event::LINGERED,    ALWAYS, &ServerTx::Terminate, State::TERMINATED, "RFC 3261 17.2.2"},
    }};

// clang-format on

SipServerTransaction::SipServerTransaction(std::shared_ptr<SipStack> stack,
                                           std::string key,
                                           std::shared_ptr<const SipMessage> request,
                                           SipPath from)
    : m_stack(std::move(stack)),
      m_scope(m_stack->scope.GetEntity(), request->GetCall()),
      m_key(std::move(key)),
      m_request(std::move(request)),
      m_path(std::move(from)),
      m_isInvite(m_request->GetMethod() == "INVITE"),
      m_toTag(m_request->GetKeys().toTag),
      m_machine(*this,
                m_scope,
                m_isInvite ? INVITE_TABLE : NON_INVITE_TABLE,
                m_isInvite ? State::PROCEEDING : TRYING),
      m_retransmission(m_scope, "SipG", [this] { m_machine.Fire(Event::RETRANSMIT); })
{
}

DatagramPtr
SipServerTransaction::Write(SipMessage content,
                            const SipMessage& request,
                            std::string_view toTag,
                            CallId call)
{
    const bool inDialog = !request.GetKeys().toTag.empty();
    SipMessage response = SipMessage::Response(content.GetStatus(), content.GetReason());
    response.CopyFrom(request, "Via").CopyFrom(request, "From");
    if (inDialog || toTag.empty() || !request.Has("To"))
    {
        response.CopyFrom(request, "To");
    }
    else
    {
        response.Add("To", std::string(request.Get("To")).append(";tag=").append(toTag));
    }
    response.CopyFrom(request, "Call-ID").CopyFrom(request, "CSeq").Include(std::move(content));
    const bool again = inDialog && request.GetMethod() == "INVITE";
    std::string name = std::to_string(response.GetStatus()) + (again ? " re-" : " ");
    return MakeDatagram(response.Encode(), {Protocol::SIP, name + request.GetMethod(), call});
}

const std::string&
SipServerTransaction::GetToTag()
{
    if (m_toTag.empty())
    {
        m_toTag = m_stack->NewToken();
    }
    return m_toTag;
}

void
SipServerTransaction::Respond(SipMessage response)
{
    if (!IsPending())
    {
        return;
    }
    const auto request = m_request;
    Event event = Event::PROVISIONAL;
    if (response.GetStatus() >= 200)
    {
        event = response.IsSuccess() ? Event::SUCCESS : Event::FAILURE;
        m_request.reset();
        onCancelled = nullptr;
        if (const auto amend = std::exchange(beforeFinal, nullptr))
        {
            amend(*request, response);
        }
    }
    m_stack->NoteSending(*request, response.GetStatus());
    const std::string_view tag = response.GetStatus() == 100 ? std::string_view() : GetToTag();
    m_response = Write(std::move(response), *request, tag, m_scope.GetCall());
    m_machine.Fire(event);
}

void
SipServerTransaction::RepeatSuccess()
{
    m_machine.Fire(Event::SUCCESS);
}

void
SipServerTransaction::SendTryingIfSilent()
{
    if (m_isInvite && !m_response)
    {
        Respond(SipMessage::Response(100));
    }
}

void
SipServerTransaction::ReceiveAgain()
{
    m_machine.Fire(Event::REQUEST);
}

bool
SipServerTransaction::AbsorbAck()
{
    m_machine.Fire(Event::ACK);
    return !m_machine.In(State::ACCEPTED);
}

void
SipServerTransaction::Cancel(const SipMessage& cancel)
{
    const auto handler = onCancelled;
    Respond(SipMessage::Response(487));
    if (handler)
    {
        handler(cancel);
    }
}

void
SipServerTransaction::Abort()
{
    m_request.reset();
    m_retransmission.Stop();
    m_linger.reset();
    beforeFinal = nullptr;
    onCancelled = nullptr;
}

void
SipServerTransaction::Send()
{
    m_stack->Send(m_path, m_response);
}

void
SipServerTransaction::Accept()
{
    Send();
    Linger("SipL", SipTimeout(m_scope));
}

void
SipServerTransaction::AwaitAck()
{
    Send();
    if (!m_path.tcp)
    {
        m_interval = m_scope.Get(TimerId::SipT1);
        m_retransmission.Start(m_interval);
    }
    Linger("SipH", SipTimeout(m_scope));
}

void
SipServerTransaction::Retransmit()
{
    Send();
    m_interval = std::min(m_interval + m_interval, m_scope.Get(TimerId::SipT2));
    m_retransmission.Start(m_interval);
    m_stall.Take(m_stack->stalls, m_path.peer.address, [this] { Resume(); });
}

void
SipServerTransaction::Resume()
{
    if (m_retransmission.IsRunning())
    {
        Send();
        m_interval = m_scope.Get(TimerId::SipT1);
        m_retransmission.Start(m_interval);
    }
}

void
SipServerTransaction::Confirm()
{
    m_retransmission.Stop();
    Linger("SipI", m_path.tcp ? Time() : m_scope.Get(TimerId::SipT4));
}

void
SipServerTransaction::Complete()
{
    Send();
    Linger("SipJ", m_path.tcp ? Time() : SipTimeout(m_scope));
}

void
SipServerTransaction::Terminate()
{
    m_retransmission.Stop();
    m_stack->Remove(*this);
}

void
SipServerTransaction::Linger(const char* timer, const Time& length)
{
    m_linger.emplace(m_scope, timer, [this] { m_machine.Fire(Event::LINGERED); });
    m_linger->Start(length);
}

} // namespace ns3::mcptt
