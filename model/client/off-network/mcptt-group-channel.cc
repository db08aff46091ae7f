// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-group-channel.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttGroupChannel");

namespace
{

bool
HasFittingFields(const MonpMessage& message)
{
    switch (message.type)
    {
    case MonpType::GROUP_CALL_ANNOUNCEMENT:
        return message.refreshInterval > 0 &&
               (message.callType == MonpCallType::BASIC_GROUP_CALL ||
                message.callType == MonpCallType::IMMINENT_PERIL_GROUP_CALL ||
                message.callType == MonpCallType::EMERGENCY_GROUP_CALL);
    case MonpType::GROUP_CALL_BROADCAST:
        return message.callType == MonpCallType::BROADCAST_GROUP_CALL;
    default:
        return true;
    }
}

std::optional<GroupMessage>
Decode(const Datagram& datagram)
{
    std::optional<MonpMessage> message = DecodeMonp(datagram.bytes);
    if (!message || !HasFittingFields(*message))
    {
        return std::nullopt;
    }
    const auto media = message->sdp.empty() ? MediaDescription() : DecodeSdp(message->sdp);
    if (!media)
    {
        return std::nullopt;
    }
    return GroupMessage{std::move(*message), *media, datagram.labels.call};
}

} // namespace

uint64_t
UtcNow()
{
    return UTC_AT_START + static_cast<uint64_t>(Simulator::Now().GetMilliSeconds() / 1000);
}

Time
TimeLeft(const Time& limit, uint64_t utcSince)
{
    // A time in the future counts as now, and one of 40 bits must not overflow a Time.
    const uint64_t elapsed = UtcNow() - std::min(utcSince, UtcNow());
    return std::max(Time(), limit - Time::FromInteger(elapsed, Time::S));
}

GroupChannel::GroupChannel(OffNetworkService& service,
                           const GroupDocument& group,
                           Receiver receiver)
    : m_service(service),
      m_group(group),
      m_receiver(std::move(receiver)),
      m_port(service.GetTransport().Join(
          {group.multicastAddress, MONP_PORT},
          [this](const DatagramPtr& datagram, const Endpoint&) { Receive(*datagram); }))
{
}

void
GroupChannel::Send(MonpType type, MonpMessage contents, CallId label, Priority priority) const
{
    contents.type = type;
    contents.groupId = m_group.id;
    contents.sendingUser = GetUser().id;
    m_port->SetPriority(priority);
    m_port->Send(m_port->GetLocal(), MakeMonpDatagram(contents, label));
}

void
GroupChannel::Receive(const Datagram& datagram) const
{
    const std::optional<GroupMessage> message = Decode(datagram);
    if (!message)
    {
        NS_LOG_WARN(GetUser().name << " drops a malformed message of " << m_group.name);
        Scope(m_service.GetEntity()).CountMalformed();
    }
    else if (message->groupId == m_group.id)
    {
        m_receiver(*message);
    }
}

} // namespace ns3::mcptt
