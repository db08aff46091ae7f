// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-media-ports.h"

#include "ns3/log.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttMediaPorts");

void
MediaPorts::Close()
{
    floor.reset();
    voice.reset();
}

void
MediaPorts::SetPriority(Priority priority) const
{
    for (Port* port : {voice.get(), floor.get()})
    {
        if (port)
        {
            port->SetPriority(priority);
        }
    }
}

MediaDescription
MediaPorts::Describe(uint8_t payloadType) const
{
    NS_ASSERT_MSG(voice, "closed media cannot negotiate");
    MediaDescription description;
    description.audio = voice->GetLocal();
    description.payloadType = payloadType;
    if (floor)
    {
        description.floor.emplace().endpoint = floor->GetLocal();
    }
    return description;
}

void
MediaPorts::SendFloor(const FloorMessage& message) const
{
    NS_ASSERT_MSG(floor, "floor control is sent without a port");
    floor->Send(peerFloor, MakeFloorDatagram(message, m_scope.GetCall()));
}

std::vector<FloorMessage>
MediaPorts::ReadFloor(const Datagram& datagram) const
{
    auto messages = DecodeFloorMessages(datagram.bytes);
    if (!messages)
    {
        CountMalformed();
        return {};
    }
    return std::move(*messages);
}

void
MediaPorts::CountMalformed() const
{
    NS_LOG_WARN(m_scope.GetEntity().GetName() << " discards a malformed media packet");
    m_scope.CountMalformed();
}

} // namespace ns3::mcptt
