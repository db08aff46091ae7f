// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-served-session.h"

#include "ns3/mcptt-participating-core.h"
#include "ns3/mcptt-referral.h"
#include "ns3/mcptt-session-translation.h"

// The life of the session, and its table. Its calls are in mcptt-served-session-calls.cc.

namespace ns3::mcptt
{

using Served = ServedSession;

// clang-format off
const Served::Engine::Table Served::TABLE{
    "pre-established session (participating function)",
    {"Start-stop", "G: Pre-established session not in use", "G: Pre-established session in use", "G: Call releasing"},
    {"session started", "session stopped", "R: SIP REFER", "R: SIP INVITE", "R: 200 OK to re-INVITE", "R: 200 OK",
     "R: call release from the client", "R: call release from the server", "R: successful Ack", "R: failure Ack",
     "T55 or T56 expired"},
    {
    // from                 event            guard               action                  to          clause
    {START_STOP,            STARTED,         ALWAYS,             NO_ACTION,              NOT_IN_USE, "9.3.2.2.2"},
    {{NOT_IN_USE, RELEASING}, R_REFER,       ALWAYS,             &Served::StopRepeating, IN_USE,     "9.3.2.3.2"},
    {NOT_IN_USE,            R_INVITE,        ALWAYS,             &Served::Transmit,      IN_USE,     "9.3.2.3.3"},
    {NOT_IN_USE,            STOPPED,         ALWAYS,             NO_ACTION,              START_STOP, "9.3.2.3.4"},
    {NOT_IN_USE,            R_200_REINVITE,  ALWAYS,             &Served::Transmit,      IN_USE,     "9.3.2.3.5"},
    {IN_USE,                CLIENT_RELEASES, ALWAYS,             &Served::StopRepeating, NOT_IN_USE, "9.3.2.4.4"},
    {IN_USE,                SERVER_RELEASES, ALWAYS,             &Served::Transmit,      RELEASING,  "9.3.2.4.5"},
    {{IN_USE, RELEASING},   STOPPED,         ALWAYS,             NO_ACTION,              START_STOP, "9.3.2.4.6"},
    {IN_USE,                R_ACK,           ALWAYS,             &Served::StopRepeating, STAY,       "9.3.2.4.7"},
    {IN_USE,                R_FAILURE_ACK,   ALWAYS,             &Served::TakeRefusal,   RELEASING,  "9.3.2.4.7"},
    {IN_USE,                EXPIRY,          &Served::MayRepeat, &Served::Repeat,        STAY,       "9.3.2.4.8"},
    {IN_USE,                EXPIRY,          ALWAYS,             &Served::Release,       NOT_IN_USE, "9.3.2.4.9"},
    {IN_USE,                R_200,           ALWAYS,             &Served::Transmit,      STAY,       "9.3.2.4.10"},
    {RELEASING,             R_ACK,           ALWAYS,             &Served::StopRepeating, NOT_IN_USE, "9.3.2.5.2"},
    {RELEASING,             EXPIRY,          &Served::MayRepeat, &Served::Repeat,        STAY,       "9.3.2.5.3"},
    {RELEASING,             EXPIRY,          ALWAYS,             &Served::Release,       NOT_IN_USE, "9.3.2.5.4"},
    }};

// clang-format on

/// Clause 8.2.2.
ServedSession::ServedSession(ParticipatingCore& core,
                             const UserProfile& user,
                             SipResponder invite,
                             std::function<void()> onReleased)
    : m_core(core),
      m_user(user),
      m_scope(core.GetEntity()),
      m_onReleased(std::move(onReleased)),
      m_identity(SessionIdentity(PreEstablishedServiceId(core.GetSystem().name),
                                 core.GetAccessAgent().NewToken())),
      m_machine(*this, m_scope, TABLE, START_STOP),
      m_channel(m_scope,
                core.GetAccessTransport(),
                [this](const SessionControl& message, CallId) { OnControl(message); }),
      m_sdp(m_scope.RandomBits()),
      m_t55(m_scope, TimerId::T55, [this] { m_machine.Fire(EXPIRY); }),
      m_t56(m_scope, TimerId::T56, [this] { m_machine.Fire(EXPIRY); }),
      m_answerDue(m_scope, "SessionAnswer", [this] { AnswerForClient(); })
{
    const auto offer = MediaOf(invite.GetRequest());
    m_channel.SetPeer(offer);
    m_privacy.CopyFrom(invite.GetRequest(), "Privacy");
    m_sdp.KeepControlChannel(m_channel.GetControlPort().GetLocal());
    SipSessionCallbacks on;
    on.onModify = [this](const SipMessage& request, SipResponder responder) {
        OnRequest(request, std::move(responder));
    };
    on.onRequest = on.onModify;
    on.onConfirmed = [this](const SipMessage&) { m_confirmed = true; };
    on.onEnded = [this](SipEndReason, const SipMessage&) { Release(); };
    m_dialog = std::make_unique<SipInviteSession>(core.GetAccessAgent(),
                                                  m_scope,
                                                  std::move(invite),
                                                  std::move(on));
    SipMessage response = SipMessage::Response(200);
    response.Add("Contact", FocusContact(m_identity)).Add("Supported", "tdialog, norefersub");
    AssertIdentity(response, core.GetSystem().participatingId);
    MediaDescription answer = m_channel.Describe();
    answer.payloadType = offer->payloadType;
    answer.floor->queueing = offer->floor->queueing;
    answer.floor->priority =
        std::min<std::optional<uint8_t>>(offer->floor->priority, user.floorPriority);
    m_sdp.AddTo(response, answer);
    m_dialog->Accept(std::move(response), SipRefresher::UAC);
    m_dialog->FixTargets();
    m_machine.Fire(STARTED);
}

/// Also when Connect or Disconnect is never acknowledged: the client may still believe that it is
/// in the call, and only the end of the session is sure to reach it.
void
ServedSession::Release()
{
    m_machine.Fire(STOPPED);
    SipHostedCall* call = ForgetCall();
    const auto destroy = std::move(m_onReleased);
    destroy();
    if (call)
    {
        call->PassEnd(SipEndReason::FAILED, SipFailureRelease());
    }
}

void
ServedSession::Modify()
{
    if (IsFree())
    {
        SipMessage update = SipMessage::Request("UPDATE");
        MediaDescription offer = m_channel.Describe();
        offer.floor->priority = m_channel.DescribePeer(true).floor->priority;
        m_sdp.AddTo(update, offer);
        m_dialog->SendRequest(std::move(update));
    }
}

bool
ServedSession::IsTargetOf(const SipMessage& refer) const
{
    // RFC 4538 names the tags as the sender sees them.
    return RefersToDialog(refer.Get("Target-Dialog"),
                          m_dialog->GetDialogId(),
                          "remote-tag",
                          "local-tag");
}

bool
ServedSession::IsFree() const
{
    return m_machine.In(NOT_IN_USE) && TakesReferral() && m_confirmed;
}

bool
ServedSession::TakesReferral() const
{
    return !m_machine.In(IN_USE) && !m_alerting && !m_channel.IsLent();
}

std::string
ServedSession::GetReplacesValue() const
{
    return DialogReference(m_dialog->GetDialogId(), "from-tag", "to-tag");
}

bool
ServedSession::MayRepeat() const
{
    return m_transmissions < m_scope.Get(m_machine.In(IN_USE) ? CounterId::C55 : CounterId::C56);
}

void
ServedSession::Transmit(const SessionControl& message)
{
    m_connectOutstanding = m_t55.IsRunning();
    StopRepeating();
    m_repeated = message;
    m_callIdentity = message.sessionIdentity;
    m_transmissions = 0;
    Repeat();
}

void
ServedSession::Repeat()
{
    m_connectOutstanding &= m_transmissions++ == 0;
    m_channel.Send(m_repeated);
    (m_repeated.type == SessionControl::CONNECT ? m_t55 : m_t56).Start();
}

void
ServedSession::StopRepeating()
{
    m_t55.Stop();
    m_t56.Stop();
}

void
ServedSession::TakeRefusal(const SessionControl& acknowledge)
{
    StopRepeating();
    const bool badKey = acknowledge.reason == SessionControl::BAD_SIGNATURE;
    SipMessage cause = badKey ? ReleaseFor(SIGNATURE_FAILED) : SipMessage();
    SessionControl disconnect = DisconnectFor(cause, m_callIdentity);
    if (acknowledge.reason == SessionControl::BUSY)
    {
        disconnect.cause = SessionControl::WAS_BUSY;
        cause.Add("Reason", "SIP;cause=486"); // We have answered for a user who did not leave.
    }
    Transmit(disconnect);
    m_scope.Report(ParticipantRecord{m_scope.GetCall(), m_user.name, ParticipantRecord::REFUSED});
    if (SipHostedCall* call = ForgetCall())
    {
        call->PassEnd(SipEndReason::BYE, cause);
    }
}

void
ServedSession::OnControl(const SessionControl& message)
{
    // Acknowledge does not say what it answers, and that of a Connect must not end a Disconnect.
    if (message.type == SessionControl::ACKNOWLEDGE && (m_t55.IsRunning() || m_t56.IsRunning()) &&
        !std::exchange(m_connectOutstanding, false))
    {
        const bool accepted =
            m_t56.IsRunning() || message.reason.value_or(0) == SessionControl::ACCEPTED;
        m_machine.Fire(accepted ? R_ACK : R_FAILURE_ACK, message);
    }
}

void
ServedSession::OnRequest(const SipMessage& request, SipResponder responder)
{
    const bool aboutCall = request.FindBody(MCPTT_INFO_TYPE) != nullptr;
    if (aboutCall && m_call && m_call->IsEstablished())
    {
        m_call->PassRequest(request, std::move(responder));
        return;
    }
    // Clause 8.3.2.1. A request about a call that has just ended must not seem to have succeeded.
    if (aboutCall || m_call || !m_channel.SetPeer(MediaOf(request)))
    {
        responder.Respond(488);
        return;
    }
    SipMessage response = SipMessage::Response(200);
    response.Add("Contact", FocusContact(m_identity));
    MediaDescription answer = m_channel.Describe();
    answer.floor->priority = m_channel.DescribePeer(true).floor->priority;
    m_sdp.AddTo(response, answer);
    responder.Respond(std::move(response));
}

} // namespace ns3::mcptt
