// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-session-channel.h"

namespace ns3::mcptt
{

SessionChannel::SessionChannel(const Scope& scope, Transport& transport, Handler onMessage)
    : m_scope(scope),
      m_onMessage(std::move(onMessage)),
      m_ssrc(scope.RandomBits()),
      m_voice(transport.OpenMedia(TrafficKind::VOICE,
                                  [this](const DatagramPtr& datagram, const Endpoint& from) {
                                      m_voice->PassOn(datagram, from);
                                  })),
      m_control(transport.OpenMedia(
          TrafficKind::FLOOR_CONTROL,
          [this](const DatagramPtr& datagram, const Endpoint& from) { Receive(datagram, from); }))
{
}

void
SessionChannel::Close()
{
    m_control.reset();
    m_voice.reset();
}

MediaDescription
SessionChannel::Describe() const
{
    MediaDescription own;
    own.audio = m_voice->GetLocal();
    own.floor.emplace().endpoint = m_control->GetLocal();
    own.floor->queueing = true;
    return own;
}

MediaDescription
SessionChannel::DescribePeer(bool floorControl) const
{
    MediaDescription peer = m_peer;
    if (!floorControl)
    {
        peer.floor.reset();
    }
    return peer;
}

bool
SessionChannel::SetPeer(const std::optional<MediaDescription>& peer)
{
    if (peer && peer->floor)
    {
        m_peer = *peer;
    }
    return peer && peer->floor;
}

void
SessionChannel::Send(SessionControl message) const
{
    message.ssrc = m_ssrc;
    m_control->Send(m_peer.floor->endpoint,
                    MakeDatagram(EncodeSessionControl(message),
                                 {Protocol::MCPC, NameOf(message.type), m_scope.GetCall()}));
}

void
SessionChannel::Receive(const DatagramPtr& datagram, const Endpoint& from) const
{
    if (!IsSessionControl(datagram->bytes))
    {
        m_control->PassOn(datagram, from);
    }
    else if (const auto message = DecodeSessionControl(datagram->bytes); !message)
    {
        m_scope.CountMalformed();
    }
    else if (m_peer.floor && from == m_peer.floor->endpoint)
    {
        m_onMessage(*message, datagram->labels.call);
    }
}

} // namespace ns3::mcptt
