// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SERVED_CALL_CONTROL_H
#define MCPTT_SERVED_CALL_CONTROL_H

#include "ns3/mcptt-machine.h"
#include "ns3/mcptt-protocol-timer.h"
#include "ns3/mcptt-session-channel.h"
#include "ns3/mcptt-sip-message.h"

namespace ns3::mcptt
{

/// The participating function's call control in the media plane of one pre-established session
/// (TS 24.380 clause 9.3). It repeats Connect and Disconnect until the client acknowledges them.
class ServedCallControl
{
  public:
    enum Event : uint8_t
    {
        STARTED,
        STOPPED,
        R_REFER,
        R_INVITE,
        R_200_REINVITE,
        R_200,
        CLIENT_RELEASES,
        SERVER_RELEASES,
        R_ACK,
        R_FAILURE_ACK,
        EXPIRY,
    };

    struct Callbacks
    {
        /// The client has refused a Connect. `cause` is the content of the BYE that ends the call.
        std::function<void(const SipMessage& cause)> onRefused;
        /// The client has acknowledged none of the repetitions of a message.
        std::function<void()> onUnacknowledged;
    };

    /// `scope` must outlive this object.
    ServedCallControl(const Scope& scope, Transport& transport, Callbacks callbacks);

    /// Stops the timers and gives up the ports.
    void Close();

    /// `message` is the Connect or Disconnect to send, for an event that sends one. Returns false
    /// if the event has no effect in the present state.
    bool Fire(Event event, const SessionControl& message = {})
    {
        return m_machine.Fire(event, message);
    }

    /// Whether the session has no call, not even one that is being released.
    bool IsIdle() const
    {
        return m_machine.In(NOT_IN_USE);
    }

    bool IsInUse() const
    {
        return m_machine.In(IN_USE);
    }

    const SessionControl& GetLastSent() const
    {
        return m_lastSent;
    }

    SessionChannel& GetChannel()
    {
        return m_channel;
    }

    /// Whether a call still uses the session's ports.
    bool IsLent() const
    {
        return m_channel.IsLent();
    }

  private:
    enum State : uint8_t
    {
        START_STOP,
        NOT_IN_USE,
        IN_USE,
        RELEASING,
    };

    using Engine = Machine<ServedCallControl, State, Event, SessionControl>;
    static const Engine::Table TABLE;

    void Receive(const SessionControl& message);

    bool MayRepeat() const;
    void Transmit(const SessionControl& message);
    void Repeat();
    void StopRepeating();
    void TakeRefusal(const SessionControl& acknowledge);
    void GiveUp();

    const Scope& m_scope;
    Callbacks m_callbacks;
    Engine m_machine;
    SessionChannel m_channel;
    ProtocolTimer m_t55;
    ProtocolTimer m_t56;
    SessionControl m_lastSent;
    uint32_t m_transmissions = 0;
    /// A Connect was unacknowledged when the Disconnect was sent, and that has not been repeated.
    bool m_connectOutstanding = false;
};

} // namespace ns3::mcptt

#endif // MCPTT_SERVED_CALL_CONTROL_H
