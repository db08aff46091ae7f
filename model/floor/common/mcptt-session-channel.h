// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SESSION_CHANNEL_H
#define MCPTT_SESSION_CHANNEL_H

#include "ns3/mcptt-media-description.h"
#include "ns3/mcptt-scope.h"
#include "ns3/mcptt-session-control.h"
#include "ns3/mcptt-transport.h"

namespace ns3::mcptt
{

/// The media plane of one end of a pre-established session (TS 24.380 clause 9): two ports that its
/// calls borrow in turn, and the call control messages on one of them.
class SessionChannel
{
  public:
    /// `call` is the datagram's label for measurement. The handler may close the channel.
    using Handler = std::function<void(const SessionControl& message, CallId call)>;

    SessionChannel(const Scope& scope, Transport& transport, Handler onMessage);

    /// Gives up the two ports. A call that has borrowed them keeps them open until it ends.
    void Close();

    Port& GetVoicePort() const
    {
        return *m_voice;
    }

    Port& GetControlPort() const
    {
        return *m_control;
    }

    bool IsLent() const
    {
        return m_voice && m_voice->IsLent();
    }

    /// This end's offer or answer for the session itself.
    MediaDescription Describe() const;
    /// The other end's description, with or without its control channel.
    MediaDescription DescribePeer(bool floorControl) const;
    /// Takes the other end's offer or answer. False if it has no control channel.
    bool SetPeer(const std::optional<MediaDescription>& peer);

    void Send(SessionControl message) const;

  private:
    void Receive(const DatagramPtr& datagram, const Endpoint& from) const;

    const Scope& m_scope;
    Handler m_onMessage;
    uint32_t m_ssrc;
    MediaDescription m_peer;
    std::unique_ptr<Port> m_voice;
    std::unique_ptr<Port> m_control;
};

} // namespace ns3::mcptt

#endif // MCPTT_SESSION_CHANNEL_H
