// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-media-relay.h"

#include "ns3/log.h"

#include <utility>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttMediaRelay");

MediaRelay::MediaRelay(Transport& access, Transport& core)
{
    m_access.audio.Open(access, TrafficKind::VOICE, m_core.audio);
    m_access.floor.Open(access, TrafficKind::FLOOR_CONTROL, m_core.floor);
    m_core.audio.Open(core, TrafficKind::VOICE, m_access.audio);
    m_core.floor.Open(core, TrafficKind::FLOOR_CONTROL, m_access.floor);
    m_core.floor.stream = Tap::FLOOR_TO_CLIENT;
    m_access.floor.stream = Tap::FLOOR_FROM_CLIENT;
}

void
MediaRelay::Close()
{
    for (Leg* leg : {&m_core.floor, &m_core.audio, &m_access.floor, &m_access.audio})
    {
        leg->port.reset();
    }
}

MediaDescription
MediaRelay::FromClient(const MediaDescription& media)
{
    return PassOn(media, m_access, m_core);
}

MediaDescription
MediaRelay::FromCore(const MediaDescription& media)
{
    m_coreFloorSsrc = media.floor ? media.floor->floorSsrc.value_or(0) : 0;
    return PassOn(media, m_core, m_access);
}

void
MediaRelay::UsePorts(SessionChannel& channel)
{
    m_access.audio.port = channel.GetVoicePort().Lend(m_access.audio.ReceiverFor(m_core.audio));
    m_access.floor.port = channel.GetControlPort().Lend(m_access.floor.ReceiverFor(m_core.floor));
}

void
MediaRelay::SetPriority(Priority priority)
{
    for (const Leg* leg : {&m_access.audio, &m_access.floor, &m_core.audio, &m_core.floor})
    {
        leg->port->SetPriority(priority);
    }
}

void
MediaRelay::SetTap(Tap* tap)
{
    m_core.audio.tap = tap;
    m_core.floor.tap = tap;
    m_access.floor.tap = tap;
}

void
MediaRelay::SendFloorToClient(const DatagramPtr& datagram) const
{
    m_access.floor.port->Send(m_access.floor.peer, datagram);
}

void
MediaRelay::Acknowledge(const FloorMessage& message, CallId call) const
{
    const FloorMessage ack =
        MakeFloorAck(message, FloorSource::PARTICIPATING_FUNCTION, m_coreFloorSsrc);
    m_core.floor.port->Send(m_core.floor.peer, MakeFloorDatagram(ack, call));
}

MediaDescription
MediaRelay::PassOn(MediaDescription media, Side& from, Side& to)
{
    NS_ASSERT_MSG(to.audio.port, "the relay is closed");
    from.audio.peer = std::exchange(media.audio, to.audio.port->GetLocal());
    from.floor.peer =
        media.floor ? std::exchange(media.floor->endpoint, to.floor.port->GetLocal()) : Endpoint{};
    // Floor control is flushed first, so that Floor Taken precedes the voice.
    from.floor.Flush(to.floor);
    to.floor.Flush(from.floor);
    from.audio.Flush(to.audio);
    to.audio.Flush(from.audio);
    return media;
}

void
MediaRelay::Leg::Open(Transport& transport, TrafficKind kind, const Leg& onward)
{
    port = transport.OpenMedia(kind, ReceiverFor(onward), std::min<const Leg*>(this, &onward));
}

Port::Receiver
MediaRelay::Leg::ReceiverFor(const Leg& onward)
{
    return [this, &onward](const DatagramPtr& datagram, const Endpoint& from) {
        Receive(datagram, from, onward);
    };
}

void
MediaRelay::Leg::Receive(const DatagramPtr& datagram, const Endpoint& from, const Leg& onward)
{
    if (from == peer && onward.peer.port != 0)
    {
        if (!tap || !tap->Takes(stream, datagram))
        {
            onward.port->Send(onward.peer, datagram);
        }
    }
    else if ((from == peer || peer.port == 0) && held.size() < HOLD_LIMIT)
    {
        held.push_back({datagram, from});
    }
    else
    {
        NS_LOG_LOGIC("Drops " << datagram->labels.name
                              << ": its sender is unknown, or too many datagrams wait");
    }
}

void
MediaRelay::Leg::Flush(const Leg& onward)
{
    for (const Held& item : std::exchange(held, {}))
    {
        Receive(item.datagram, item.from, onward);
    }
}

} // namespace ns3::mcptt
