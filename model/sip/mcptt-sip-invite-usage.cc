// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sip-invite-usage.h"

#include "ns3/mcptt-sip-client-transaction.h"
#include "ns3/mcptt-sip-server-transaction.h"

// Set-up and release. Requests within the dialog are in mcptt-sip-invite-requests.cc.

namespace ns3::mcptt
{

SipInviteUsage::SipInviteUsage(SipInviteSession& session,
                               const SipAgent& agent,
                               const Scope& scope,
                               SipSessionCallbacks callbacks)
    : SipDialog(agent, scope),
      m_session(&session),
      m_callbacks(std::move(callbacks)),
      m_ackTimer(GetScope(), "Sip2xx", [this] { RepeatSuccess(); }),
      m_glareTimer(GetScope(), "SipGlare", [this] { SendNext(); }),
      m_sessionTimer(
          GetScope(),
          [this] { Refresh(); },
          [this] { GiveUp(SipEndReason::EXPIRED, {}); })
{
}

void
SipInviteUsage::Call(const Endpoint& nextHop, SipMessage invite, SipRefresher refresher)
{
    m_isCaller = true;
    m_refresher = refresher;
    OpenAsClient(invite, nextHop);
    m_ended = !IsOpen();
    Introduce(invite);
    AddOptionTag(invite, "Supported", "timer");
    m_invite = std::make_unique<SipMessage>(std::move(invite));
    SendInvite();
}

void
SipInviteUsage::Take(SipResponder invite)
{
    m_incoming = std::move(invite);
    if (!m_incoming.IsPending())
    {
        m_ended = true;
        return;
    }
    OpenAsServer(m_incoming);
    m_peerAllowsUpdate = GetInvite().HasToken("Allow", "UPDATE");
    SipStack::TransactionOf(m_incoming)->onCancelled = [this](const SipMessage& cancel) {
        const auto alive = shared_from_this();
        MarkEnded();
        Close();
        Tell(m_callbacks.onCancelled, cancel);
    };
}

void
SipInviteUsage::Progress(SipMessage response)
{
    if (IsEarly() && !m_isCaller)
    {
        AddContact(response);
        m_incoming.SetCall(GetScope().GetCall());
        m_incoming.Respond(std::move(response));
    }
}

void
SipInviteUsage::Accept(SipMessage response, SipRefresher refresher)
{
    if (!IsEarly() || m_isCaller)
    {
        return;
    }
    m_answered = true;
    SipResponder invite = std::move(m_incoming);
    invite.SetCall(GetScope().GetCall());
    Introduce(response);
    m_sessionTimer.Answer(invite.GetRequest(), response, refresher);
    invite.Respond(std::move(response));
    m_unacknowledgedSequence = invite.GetRequest().GetKeys().sequence;
    AwaitAck(SipStack::TransactionOf(invite));
}

void
SipInviteUsage::End(SipMessage content, SipResponseHandler onDone)
{
    if (m_ended)
    {
        return;
    }
    m_onDone = std::move(onDone);
    if (!m_answered && !m_isCaller)
    {
        m_incoming.SetCall(GetScope().GetCall());
        m_incoming.Respond(content.GetStatus() >= 300
                               ? std::move(content)
                               : std::move(SipMessage::Response(480).Include(std::move(content))));
        MarkEnded();
        Close();
        return;
    }
    MarkEnded();
    if (m_confirmed)
    {
        SendBye(std::move(content));
        return;
    }
    // Clause 15: a callee's BYE waits for the ACK.
    if (!m_answered)
    {
        SipMessage cancel = content;
        AddOptionTag(cancel, "Supported", "timer");
        m_transaction->Cancel(std::move(cancel));
    }
    m_bye = std::make_unique<SipMessage>(std::move(content));
}

void
SipInviteUsage::Detach()
{
    End({}, {});
    FollowScope(nullptr);
    m_session = nullptr;
    m_callbacks = {};
    m_onDone = nullptr;
}

void
SipInviteUsage::OnAck(const SipMessage& ack)
{
    if (!m_unacknowledged || ack.GetKeys().sequence < m_unacknowledgedSequence)
    {
        return;
    }
    m_unacknowledged.reset();
    m_ackTimer.Stop();
    const bool first = !std::exchange(m_confirmed, true);
    if (m_bye)
    {
        SendBye(std::move(*m_bye));
        return;
    }
    SendNext();
    if (first)
    {
        Tell(m_callbacks.onConfirmed, ack);
    }
}

void
SipInviteUsage::Abort()
{
    MarkEnded();
    m_ackTimer.Stop();
    m_transaction.reset();
    m_unacknowledged.reset();
    SipDialog::Abort();
}

void
SipInviteUsage::SendInvite()
{
    m_sessionTimer.AddToFirstRequest(*m_invite, m_refresher);
    m_transaction = Send(*m_invite, [this](const SipMessage& m) { OnInviteResponse(m); });
}

void
SipInviteUsage::OnInviteResponse(const SipMessage& response)
{
    const uint16_t status = response.GetStatus();
    if (response.IsSuccess())
    {
        OnAnswer(response);
    }
    else if (status < 200)
    {
        if (status > 100 && !m_ended)
        {
            LearnPeer(response);
            Tell(m_callbacks.onProvisional, response);
        }
    }
    else if (status == 422 && !m_ended && m_sessionTimer.TakeRefusal(response))
    {
        SendInvite();
    }
    else if (response.IsTimeout() && m_bye && !GetId().remoteTag.empty())
    {
        m_transaction.reset();
        SendBye(std::move(*m_bye)); // The CANCEL brought no 487, and the peer may still ring.
    }
    else
    {
        const bool expected = m_ended;
        m_transaction.reset();
        MarkEnded();
        Conclude(response);
        if (!expected)
        {
            Tell(m_callbacks.onFailed, response);
        }
    }
}

void
SipInviteUsage::OnAnswer(const SipMessage& response)
{
    m_answered = true;
    m_confirmed = true;
    m_invite.reset();
    m_peerAllowsUpdate = response.HasToken("Allow", "UPDATE");
    Acknowledge(response);
    m_transaction.reset();
    if (m_bye)
    {
        SipMessage bye = std::move(*m_bye);
        if (const auto amend = m_callbacks.onLateAnswer)
        {
            amend(response, bye);
        }
        SendBye(std::move(bye));
        return;
    }
    m_sessionTimer.TakeAnswer(response);
    SendNext();
    Tell(m_callbacks.onAnswered, response);
}

/// Clause 13.2.2.4.
void
SipInviteUsage::Acknowledge(const SipMessage& response)
{
    LearnPeer(response);
    m_transaction->Acknowledge(NewRequest(SipMessage::Request("ACK"), response.GetKeys().sequence));
}

/// Clause 13.3.1.4.
void
SipInviteUsage::AwaitAck(std::shared_ptr<SipServerTransaction> transaction)
{
    m_unacknowledged = std::move(transaction);
    m_ackInterval = GetScope().Get(TimerId::SipT1);
    m_ackPatience = SipTimeout(GetScope()) - m_ackInterval;
    m_ackTimer.Start(m_ackInterval);
}

void
SipInviteUsage::RepeatSuccess()
{
    if (m_ackPatience.IsStrictlyPositive())
    {
        // Over TCP the repetition would wait behind the first, for a back-off of up to a minute.
        if (GetStack().resumesWhenHeard && m_ackInterval >= GetScope().Get(TimerId::SipT2))
        {
            GetStack().ResumeTcp(GetNextHop().address);
        }
        m_unacknowledged->RepeatSuccess();
        m_ackInterval = std::min(
            {m_ackInterval + m_ackInterval, GetScope().Get(TimerId::SipT2), m_ackPatience});
        m_ackPatience -= m_ackInterval;
        m_ackTimer.Start(m_ackInterval);
        m_ackStall.Take(GetStack().stalls, GetNextHop().address, [this] {
            if (m_ackTimer.IsRunning())
            {
                m_unacknowledged->RepeatSuccess();
            }
        });
    }
    else if (m_bye)
    {
        SendBye(std::move(*m_bye));
    }
    else
    {
        GiveUp(SipEndReason::NO_ACK, {});
    }
}

void
SipInviteUsage::OnRequest(const SipMessage& request, SipResponder responder)
{
    const std::string& method = request.GetMethod();
    if (m_isCaller && !m_answered && method == "BYE")
    {
        // The peer has stopped repeating a 2xx that never reached us (clause 13.3.1.4).
        responder.Respond(200);
        if (m_transaction) // Otherwise the INVITE has timed out, and this BYE has crossed ours.
        {
            m_transaction->Abandon();
        }
        return;
    }
    if (m_isCaller && !m_answered)
    {
        // The peer's 2xx is still to come again.
        responder.Respond(SipMessage::Response(500).Add("Retry-After", "1"));
        return;
    }
    if (method == "BYE")
    {
        OnBye(request, std::move(responder));
        return;
    }
    OnAck(request); // A later request shows that our 2xx arrived, even if its ACK was lost.
    if (m_ended)
    {
        responder.Respond(481);
    }
    else if (method == "INVITE" || method == "UPDATE")
    {
        OnModification(request, std::move(responder));
    }
    else if (const auto handler = m_callbacks.onRequest; handler && method != "OPTIONS")
    {
        handler(request, std::move(responder));
    }
    else
    {
        responder.Respond(SipMessage::Response(method == "OPTIONS" ? 200 : 405)
                              .Add("Allow", GetStack().GetAllow()));
    }
}

/// Clause 15.1.2.
void
SipInviteUsage::OnBye(const SipMessage& bye, SipResponder responder)
{
    const bool expected = m_ended;
    MarkEnded();
    m_ackTimer.Stop();
    m_unacknowledged.reset();
    SipMessage response = SipMessage::Response(200);
    if (const auto amend = m_callbacks.onBye; amend && !expected)
    {
        amend(bye, response);
    }
    responder.Respond(response);
    m_incoming.Respond(487);
    Conclude(response);
    if (const auto handler = m_callbacks.onEnded; handler && !expected)
    {
        handler(SipEndReason::BYE, bye);
    }
}

void
SipInviteUsage::SendBye(SipMessage content)
{
    SipMessage bye = SipMessage::Request("BYE");
    bye.Include(std::move(content));
    AddOptionTag(bye, "Supported", "timer");
    m_bye.reset();
    m_ackTimer.Stop();
    m_unacknowledged.reset();
    Send(std::move(bye), [this](const SipMessage& response) { Conclude(response); });
}

void
SipInviteUsage::GiveUp(SipEndReason reason, const SipMessage& cause)
{
    const auto alive = shared_from_this();
    MarkEnded();
    if (cause.GetStatus() == 481) // The peer has no dialog to end.
    {
        m_ackTimer.Stop();
        Close();
    }
    else
    {
        SendBye(SipFailureRelease());
    }
    if (const auto handler = m_callbacks.onEnded)
    {
        handler(reason, cause);
    }
}

void
SipInviteUsage::MarkEnded()
{
    m_ended = true;
    m_sessionTimer.Stop();
    m_glareTimer.Stop();
    m_invite.reset();
    if (const auto modification = std::exchange(m_modification, nullptr))
    {
        modification->beforeFinal = nullptr;
        modification->Respond(SipMessage::Response(487));
    }
    std::exchange(m_outgoing, {});
}

void
SipInviteUsage::Conclude(const SipMessage& response)
{
    Close();
    Tell(std::exchange(m_onDone, nullptr), response);
}

void
SipInviteUsage::Introduce(SipMessage& message)
{
    AddContact(message);
    message.Add("Allow", GetStack().GetAllow());
    RememberDescription(message);
}

void
SipInviteUsage::Tell(const SipSessionCallbacks::Handler& handler, const SipMessage& message)
{
    if (const auto copy = handler)
    {
        copy(message);
    }
}

} // namespace ns3::mcptt
