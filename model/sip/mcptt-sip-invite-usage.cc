// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sip-invite-usage.h"

#include "ns3/mcptt-sip-client-transaction.h"
#include "ns3/mcptt-sip-server-transaction.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttSipInviteUsage");

using Usage = SipInviteUsage;

// clang-format off
const Usage::Engine::Table Usage::TABLE{
    "SIP INVITE session",
    {"New", "Calling", "Called", "Accepted", "Confirmed", "Cancelling", "Abandoned", "BYE waits for ACK", "Ended"},
    {"S: INVITE", "R: INVITE", "S: 2xx", "Owner ends", "R: 101-199", "R: 2xx", "R: 422", "R: 300-699 or timeout", "R: CANCEL",
     "R: ACK", "No ACK", "R: BYE", "Session expires", "R: 408, 481 or timeout", "Agent stops"},
    {
    // from                               event                      guard                     action                    to                 clause
    {State::NEW,                          Event::SEND_INVITE,        ALWAYS,                   &Usage::SendInvite,       State::CALLING,    "RFC 3261 13.2.1"},
    {State::NEW,                          Event::INVITE,             ALWAYS,                   NO_ACTION,                State::CALLED,     "RFC 3261 13.3.1"},
    {State::CALLING,                      Event::PROVISIONAL,        ALWAYS,                   &Usage::PassProvisional,  STAY,              "RFC 3261 13.2.2.1"},
    {State::CALLING,                      Event::SUCCESS,            ALWAYS,                   &Usage::PassAnswer,       State::CONFIRMED,  "RFC 3261 13.2.2.4"},
    {State::CALLING,                      Event::INTERVAL_TOO_SMALL, ALWAYS,                   &Usage::SendInvite,       STAY,              "RFC 4028 7.3"},
    {State::CALLING,                      Event::FAILURE,            ALWAYS,                   &Usage::PassFailure,      State::ENDED,      "RFC 3261 13.2.2.3"},
    {State::CALLING,                      Event::END,                ALWAYS,                   &Usage::Cancel,           State::CANCELLING, "RFC 3261 9.1"},
    {State::CANCELLING,                   Event::SUCCESS,            ALWAYS,                   &Usage::EndLateAnswer,    State::ENDED,      "RFC 3261 15"},
    {State::CANCELLING,                   Event::FAILURE,            &Usage::PeerMayStillRing, &Usage::SendBye,          State::ABANDONED,  "RFC 3261 15"},
    {State::CANCELLING,                   Event::FAILURE,            ALWAYS,                   &Usage::Conclude,         State::ENDED,      "RFC 3261 9.1"},
    {State::CALLED,                       Event::ACCEPT,             ALWAYS,                   NO_ACTION,                State::ACCEPTED,   "RFC 3261 13.3.1.4"},
    {State::CALLED,                       Event::END,                ALWAYS,                   &Usage::Refuse,           State::ENDED,      "RFC 3261 13.3.1.3"},
    {State::CALLED,                       Event::CANCEL,             ALWAYS,                   &Usage::PassCancel,       State::ENDED,      "RFC 3261 9.2"},
    {State::ACCEPTED,                     Event::ACK,                ALWAYS,                   &Usage::Confirm,          State::CONFIRMED,  "RFC 3261 13.3.1.4"},
    {State::ACCEPTED,                     Event::END,                ALWAYS,                   &Usage::StopSession,      State::BYE_WAITS,  "RFC 3261 15"},
    {State::BYE_WAITS,                    Event::ACK,                ALWAYS,                   &Usage::SendBye,          State::ENDED,      "RFC 3261 15"},
    {State::BYE_WAITS,                    Event::NO_ACK,             ALWAYS,                   &Usage::SendBye,          State::ENDED,      "RFC 3261 15"},
    {State::CONFIRMED,                    Event::ACK,                ALWAYS,                   &Usage::ResumeRequests,   STAY,              "RFC 3261 14.2"},
    {State::CONFIRMED,                    Event::END,                ALWAYS,                   &Usage::HangUp,           State::ENDED,      "RFC 3261 15.1.1"},
    {State::CONFIRMED,                    Event::REQUEST_FAILED,     ALWAYS,                   &Usage::GiveUpFailed,     State::ENDED,      "RFC 3261 12.2.1.2"},
    {{State::ACCEPTED, State::CONFIRMED}, Event::NO_ACK,             ALWAYS,                   &Usage::GiveUpWithoutAck, State::ENDED,      "RFC 3261 13.3.1.4"},
    {{State::ACCEPTED, State::CONFIRMED}, Event::EXPIRY,             ALWAYS,                   &Usage::GiveUpExpired,    State::ENDED,      "RFC 4028 10"},
    {ANY_STATE,                           Event::BYE,                ALWAYS,                   &Usage::StopSession,      State::ENDED,      "RFC 3261 15.1.2"},
    {ANY_STATE,                           Event::ABORT,              ALWAYS,                   &Usage::StopSession,      State::ENDED,      "RFC 3261 12.3"},
    }};

// clang-format on

SipInviteUsage::SipInviteUsage(SipInviteSession& session,
                               const SipAgent& agent,
                               const Scope& scope,
                               SipSessionCallbacks callbacks)
    : SipDialog(agent, scope),
      m_session(&session),
      m_callbacks(std::move(callbacks)),
      m_machine(*this, GetScope(), TABLE, State::NEW, Steps::UNTRACED),
      m_ackWait(*this, [this] { m_machine.Fire(Event::NO_ACK); }),
      m_sessionTimer(
          GetScope(),
          [this] { m_requests.Refresh(); },
          [this] { m_machine.Fire(Event::EXPIRY); })
{
}

void
SipInviteUsage::Call(const Endpoint& nextHop, SipMessage invite, SipRefresher refresher)
{
    m_isCaller = true;
    m_refresher = refresher;
    OpenAsClient(invite, nextHop);
    Introduce(invite);
    AddOptionTag(invite, "Supported", "timer");
    m_invite = std::make_unique<SipMessage>(std::move(invite));
    m_machine.Fire(IsOpen() ? Event::SEND_INVITE : Event::ABORT);
}

void
SipInviteUsage::Take(SipResponder invite)
{
    m_incoming = std::move(invite);
    if (!m_incoming.IsPending())
    {
        m_machine.Fire(Event::ABORT);
        return;
    }
    OpenAsServer(m_incoming);
    m_requests.LearnMethods(GetInvite());
    SipStack::TransactionOf(m_incoming)->onCancelled = [this](const SipMessage& cancel) {
        m_machine.Fire(Event::CANCEL, cancel);
    };
    m_machine.Fire(Event::INVITE);
}

void
SipInviteUsage::Progress(SipMessage response)
{
    if (m_machine.In(State::CALLED))
    {
        AddContact(response);
        m_incoming.SetCall(GetScope().GetCall());
        m_incoming.Respond(std::move(response));
    }
}

void
SipInviteUsage::Accept(SipMessage response, SipRefresher refresher)
{
    if (!m_machine.Fire(Event::ACCEPT))
    {
        return;
    }
    SipResponder invite = std::move(m_incoming);
    invite.SetCall(GetScope().GetCall());
    Introduce(response);
    m_sessionTimer.Answer(invite.GetRequest(), response, refresher);
    invite.Respond(std::move(response));
    m_ackWait.Start(SipStack::TransactionOf(invite), invite.GetRequest().GetKeys().sequence);
}

void
SipInviteUsage::End(SipMessage content, SipResponseHandler onDone)
{
    if (!HasEnded())
    {
        m_onDone = std::move(onDone);
        m_farewell = std::make_unique<SipMessage>(std::move(content));
        m_machine.Fire(Event::END);
    }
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
SipInviteUsage::OnRequestFailed(const SipMessage& response)
{
    m_machine.Fire(Event::REQUEST_FAILED, response);
}

void
SipInviteUsage::OnAck(const SipMessage& ack)
{
    if (m_ackWait.IsEndedBy(ack))
    {
        m_ackWait.Stop();
        m_machine.Fire(Event::ACK, ack);
    }
}

void
SipInviteUsage::Abort()
{
    m_machine.Fire(Event::ABORT);
    m_ackWait.Stop();
    m_transaction.reset();
    SipDialog::Abort();
}

/// The CANCEL has brought no 487, but a provisional response has made an early dialog.
bool
SipInviteUsage::PeerMayStillRing(const SipMessage& response) const
{
    return response.IsTimeout() && !GetId().remoteTag.empty();
}

void
SipInviteUsage::SendInvite()
{
    m_sessionTimer.AddToFirstRequest(*m_invite, m_refresher);
    m_transaction = Send(*m_invite, [this](const SipMessage& m) { OnInviteResponse(m); });
}

void
SipInviteUsage::Refuse()
{
    SipMessage content = std::move(*std::exchange(m_farewell, nullptr));
    m_incoming.SetCall(GetScope().GetCall());
    m_incoming.Respond(content.GetStatus() >= 300
                           ? std::move(content)
                           : std::move(SipMessage::Response(480).Include(std::move(content))));
    StopSession();
    Close();
}

void
SipInviteUsage::Cancel()
{
    StopSession();
    SipMessage cancel = *m_farewell;
    AddOptionTag(cancel, "Supported", "timer");
    m_transaction->Cancel(std::move(cancel));
}

void
SipInviteUsage::HangUp()
{
    StopSession();
    SendBye();
}

void
SipInviteUsage::PassProvisional(const SipMessage& response)
{
    LearnPeer(response);
    SipTell(m_callbacks.onProvisional, response);
}

void
SipInviteUsage::PassAnswer(const SipMessage& response)
{
    TakeAnswer(response);
    m_sessionTimer.TakeAnswer(response);
    m_requests.SendNext();
    SipTell(m_callbacks.onAnswered, response);
}

void
SipInviteUsage::EndLateAnswer(const SipMessage& response)
{
    TakeAnswer(response);
    SipTell(m_callbacks.onLateAnswer, response, *m_farewell);
    SendBye();
}

void
SipInviteUsage::PassFailure(const SipMessage& response)
{
    StopSession();
    Conclude(response);
    SipTell(m_callbacks.onFailed, response);
}

void
SipInviteUsage::Conclude(const SipMessage& response)
{
    Close();
    SipTell(std::exchange(m_onDone, nullptr), response);
}

void
SipInviteUsage::PassCancel(const SipMessage& cancel)
{
    StopSession();
    Close();
    SipTell(m_callbacks.onCancelled, cancel);
}

void
SipInviteUsage::Confirm(const SipMessage& ack)
{
    m_requests.SendNext();
    SipTell(m_callbacks.onConfirmed, ack);
}

void
SipInviteUsage::ResumeRequests()
{
    m_requests.SendNext();
}

void
SipInviteUsage::SendBye()
{
    NS_ASSERT(m_farewell);
    SipMessage bye = SipMessage::Request("BYE");
    bye.Include(std::move(*std::exchange(m_farewell, nullptr)));
    AddOptionTag(bye, "Supported", "timer");
    m_ackWait.Stop();
    Send(std::move(bye), [this](const SipMessage& response) { Conclude(response); });
}

void
SipInviteUsage::GiveUpWithoutAck()
{
    NS_LOG_INFO("The 2xx of dialog " << GetId().callId << " was never acknowledged");
    GiveUp(SipEndReason::NO_ACK, {});
}

void
SipInviteUsage::GiveUpExpired()
{
    NS_LOG_INFO("The session of dialog " << GetId().callId << " was not refreshed in time");
    GiveUp(SipEndReason::EXPIRED, {});
}

void
SipInviteUsage::GiveUpFailed(const SipMessage& response)
{
    NS_LOG_INFO("A " << response.GetStatus() << " ends dialog " << GetId().callId);
    GiveUp(SipEndReason::FAILED, response);
}

void
SipInviteUsage::StopSession()
{
    m_sessionTimer.Stop();
    m_invite.reset();
    m_requests.Close();
}

void
SipInviteUsage::OnInviteResponse(const SipMessage& response)
{
    const uint16_t status = response.GetStatus();
    if (status >= 300)
    {
        m_transaction.reset();
        const bool again =
            status == 422 && m_machine.In(State::CALLING) && m_sessionTimer.TakeRefusal(response);
        m_machine.Fire(again ? Event::INTERVAL_TOO_SMALL : Event::FAILURE, response);
    }
    else if (status > 100)
    {
        m_machine.Fire(status < 200 ? Event::PROVISIONAL : Event::SUCCESS, response);
    }
}

void
SipInviteUsage::OnRequest(const SipMessage& request, SipResponder responder)
{
    const std::string& method = request.GetMethod();
    if (m_machine.In(State::CALLING) || m_machine.In(State::CANCELLING) ||
        m_machine.In(State::ABANDONED))
    {
        OnRequestBeforeAnswer(request, std::move(responder));
        return;
    }
    if (method == "BYE")
    {
        OnBye(request, std::move(responder));
        return;
    }
    OnAck(request); // A later request shows that our 2xx arrived, even if its ACK was lost.
    if (HasEnded())
    {
        responder.Respond(481);
    }
    else if (method == "INVITE" || method == "UPDATE")
    {
        m_requests.OnModification(request, std::move(responder));
    }
    else if (m_callbacks.onRequest && method != "OPTIONS")
    {
        SipTell(m_callbacks.onRequest, request, std::move(responder));
    }
    else
    {
        responder.Respond(SipMessage::Response(method == "OPTIONS" ? 200 : 405)
                              .Add("Allow", GetStack().GetAllow()));
    }
}

/// The callee has sent a 2xx that has not reached this caller.
void
SipInviteUsage::OnRequestBeforeAnswer(const SipMessage& request, SipResponder responder)
{
    if (request.GetMethod() != "BYE") // The 2xx is still to come again.
    {
        responder.Respond(SipMessage::Response(500).Add("Retry-After", "1"));
        return;
    }
    // The callee has stopped repeating the 2xx (clause 13.3.1.4).
    responder.Respond(200);
    if (m_transaction) // Otherwise the INVITE has timed out, and this BYE has crossed ours.
    {
        m_transaction->Abandon();
    }
}

/// Clause 15.1.2.
void
SipInviteUsage::OnBye(const SipMessage& bye, SipResponder responder)
{
    const bool isNews = !HasEnded();
    m_machine.Fire(Event::BYE);
    m_ackWait.Stop();
    SipMessage response = SipMessage::Response(200);
    if (isNews)
    {
        SipTell(m_callbacks.onBye, bye, response);
    }
    responder.Respond(response);
    m_incoming.Respond(487);
    Conclude(response);
    if (isNews)
    {
        SipTell(m_callbacks.onEnded, SipEndReason::BYE, bye);
    }
}

void
SipInviteUsage::TakeAnswer(const SipMessage& response)
{
    m_invite.reset();
    m_requests.LearnMethods(response);
    Acknowledge(*std::exchange(m_transaction, nullptr), response);
}

void
SipInviteUsage::GiveUp(SipEndReason reason, const SipMessage& cause)
{
    StopSession();
    if (cause.GetStatus() == 481) // The peer has no dialog to end.
    {
        m_ackWait.Stop();
        Close();
    }
    else
    {
        m_farewell = std::make_unique<SipMessage>(SipFailureRelease());
        SendBye();
    }
    SipTell(m_callbacks.onEnded, reason, cause);
}

void
SipInviteUsage::Introduce(SipMessage& message)
{
    AddContact(message);
    message.Add("Allow", GetStack().GetAllow());
    m_requests.RememberDescription(message);
}

} // namespace ns3::mcptt
