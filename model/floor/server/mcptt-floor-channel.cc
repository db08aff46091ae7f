// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-floor-channel.h"

#include "ns3/mcptt-rtp.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttFloorChannel");

FloorChannel::FloorChannel(FloorSession& session, Transport& transport, Receiver& receiver)
    : m_session(session),
      m_receiver(receiver),
      m_audioPort(transport.OpenMedia(
          TrafficKind::VOICE,
          [this](const DatagramPtr& packet, const Endpoint& from) { ReceiveRtp(packet, from); }))
{
    if (m_session.GetRules().floorControl)
    {
        m_floorPort = transport.OpenMedia(
            TrafficKind::FLOOR_CONTROL,
            [this](const DatagramPtr& data, const Endpoint& from) { ReceiveControl(data, from); });
    }
}

void
FloorChannel::Close()
{
    m_floorPort.reset();
    m_audioPort.reset();
}

void
FloorChannel::SetPriority(Priority priority) const
{
    for (Port* port : {m_audioPort.get(), m_floorPort.get()})
    {
        if (port)
        {
            port->SetPriority(priority);
        }
    }
}

FloorAddress
FloorChannel::GetAddress() const
{
    NS_ASSERT_MSG(m_audioPort, "a closed channel cannot negotiate");
    return {m_audioPort->GetLocal(),
            m_floorPort ? m_floorPort->GetLocal() : Endpoint(),
            m_session.GetSsrc()};
}

MediaDescription
FloorChannel::Offer(const FloorUser& user) const
{
    return MakeOffer(GetAddress(), user, m_session.GetRules());
}

void
FloorChannel::SetPeer(const MediaDescription& peer, const FloorUser& user)
{
    m_terms = Settle(peer, user, m_session.GetRules());
    m_session.RefreshListeners();
}

MediaDescription
FloorChannel::Answer(const MediaDescription& offer, const FloorUser& user)
{
    SetPeer(offer, user);
    return MakeAnswer(GetAddress(), offer, m_terms);
}

void
FloorChannel::Send(const DatagramPtr& encoded, const std::optional<TrackInfo>& track) const
{
    if (m_terms.floor.port == 0)
    {
        return;
    }
    DatagramPtr datagram = encoded;
    if (track)
    {
        FloorMessage tracked = DecodeFloorMessages(encoded->bytes)->front();
        tracked.trackInfo = track;
        datagram = MakeFloorDatagram(tracked, encoded->labels.call);
    }
    m_floorPort->Send(m_terms.floor, Addressed(datagram, m_terms));
}

void
FloorChannel::ReceiveRtp(const DatagramPtr& packet, const Endpoint& from)
{
    // A packet without payload only keeps a path open.
    if (from != m_terms.audio || !m_receiver.IsListening() ||
        packet->bytes.size() == RTP_HEADER_BYTES)
    {
        return;
    }
    if (const auto header = DecodeRtpHeader(packet->bytes))
    {
        m_receiver.ReceiveVoice(packet, header->ssrc);
        return;
    }
    NS_LOG_WARN("malformed RTP from " << FormatAddress(from.address));
    m_session.GetScope().CountMalformed();
}

void
FloorChannel::ReceiveControl(const DatagramPtr& datagram, const Endpoint& from)
{
    if (from != m_terms.floor || !m_receiver.IsListening())
    {
        NS_LOG_DEBUG("floor control from " << FormatAddress(from.address) << " is not expected");
        return;
    }
    const auto messages = DecodeFloorMessages(datagram->bytes);
    if (!messages)
    {
        NS_LOG_WARN("malformed floor control from " << FormatAddress(from.address));
        m_session.GetScope().CountMalformed();
        return;
    }
    for (const FloorMessage& message : *messages)
    {
        m_receiver.Receive(message);
    }
}

} // namespace ns3::mcptt
