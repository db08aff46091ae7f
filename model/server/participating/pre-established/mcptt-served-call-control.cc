// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-served-call-control.h"

#include "ns3/mcptt-session-translation.h"
#include "ns3/mcptt-sip-conventions.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttServedCallControl");

using Served = ServedCallControl;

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
    {IN_USE,                EXPIRY,          ALWAYS,             &Served::GiveUp,        NOT_IN_USE, "9.3.2.4.9"},
    {IN_USE,                R_200,           ALWAYS,             &Served::Transmit,      STAY,       "9.3.2.4.10"},
    {RELEASING,             R_ACK,           ALWAYS,             &Served::StopRepeating, NOT_IN_USE, "9.3.2.5.2"},
    {RELEASING,             EXPIRY,          &Served::MayRepeat, &Served::Repeat,        STAY,       "9.3.2.5.3"},
    {RELEASING,             EXPIRY,          ALWAYS,             &Served::GiveUp,        NOT_IN_USE, "9.3.2.5.4"},
    }};

// clang-format on

ServedCallControl::ServedCallControl(const Scope& scope, Transport& transport, Callbacks callbacks)
    : m_scope(scope),
      m_callbacks(std::move(callbacks)),
      m_machine(*this, scope, TABLE, START_STOP),
      m_channel(scope,
                transport,
                [this](const SessionControl& message, CallId) { Receive(message); }),
      m_t55(scope, TimerId::T55, [this] { m_machine.Fire(EXPIRY); }),
      m_t56(scope, TimerId::T56, [this] { m_machine.Fire(EXPIRY); })
{
}

void
ServedCallControl::Close()
{
    StopRepeating();
    m_channel.Close();
}

void
ServedCallControl::Receive(const SessionControl& message)
{
    // An Acknowledge does not say which message it answers. One that was meant for a Connect must
    // not stop the repetitions of the Disconnect that has followed.
    if (message.type == SessionControl::ACKNOWLEDGE && (m_t55.IsRunning() || m_t56.IsRunning()) &&
        !std::exchange(m_connectOutstanding, false))
    {
        const bool accepted =
            m_t56.IsRunning() || message.reason.value_or(0) == SessionControl::ACCEPTED;
        m_machine.Fire(accepted ? R_ACK : R_FAILURE_ACK, message);
    }
}

bool
ServedCallControl::MayRepeat() const
{
    return m_transmissions < m_scope.Get(m_machine.In(IN_USE) ? CounterId::C55 : CounterId::C56);
}

void
ServedCallControl::Transmit(const SessionControl& message)
{
    m_connectOutstanding = m_t55.IsRunning();
    StopRepeating();
    m_lastSent = message;
    m_transmissions = 0;
    Repeat();
}

void
ServedCallControl::Repeat()
{
    m_connectOutstanding &= m_transmissions++ == 0;
    m_channel.Send(m_lastSent);
    (m_lastSent.type == SessionControl::CONNECT ? m_t55 : m_t56).Start();
}

void
ServedCallControl::StopRepeating()
{
    m_t55.Stop();
    m_t56.Stop();
}

void
ServedCallControl::TakeRefusal(const SessionControl& acknowledge)
{
    StopRepeating();
    const bool badKey = acknowledge.reason == SessionControl::BAD_SIGNATURE;
    SipMessage cause = badKey ? ReleaseFor(SIGNATURE_FAILED) : SipMessage();
    SessionControl disconnect = DisconnectFor(cause, m_lastSent.sessionIdentity);
    if (acknowledge.reason == SessionControl::BUSY)
    {
        disconnect.cause = SessionControl::WAS_BUSY;
        // The call was accepted in the user's name, so the BYE must say that the user was busy.
        cause.Add("Reason", "SIP;cause=486");
    }
    Transmit(disconnect);
    m_callbacks.onRefused(cause);
}

void
ServedCallControl::GiveUp()
{
    NS_LOG_INFO(NameOf(m_lastSent.type) << " was sent " << m_transmissions << " times in vain");
    m_callbacks.onUnacknowledged();
}

} // namespace ns3::mcptt
