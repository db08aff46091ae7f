// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-off-network-sender.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttOffNetworkSender");

void
OffNetworkSender::Send(FloorMessageType type) const
{
    m_outlet.SendFloorMessage(Compose(type));
}

void
OffNetworkSender::SendRequest(Priority callType) const
{
    FloorMessage request = ComposeWithCallType(FloorMessageType::REQUEST, callType);
    if (m_options.floorPriority > 0)
    {
        request.priority = m_options.floorPriority;
    }
    if (m_options.queueing)
    {
        request.indicator =
            request.indicator.value_or(FloorIndicator::NORMAL) | FloorIndicator::QUEUEING;
    }
    m_outlet.SendFloorMessage(request);
}

void
OffNetworkSender::SendTaken(Priority callType) const
{
    FloorMessage taken = ComposeWithCallType(FloorMessageType::TAKEN, callType);
    taken.audioSsrc = m_ssrc;
    m_outlet.SendFloorMessage(taken);
}

void
OffNetworkSender::SendRelease() const
{
    FloorMessage release = Compose(FloorMessageType::RELEASE);
    if (!m_options.broadcast)
    {
        release.indicator = FloorIndicator::NORMAL;
    }
    m_outlet.SendFloorMessage(release);
}

void
OffNetworkSender::SendGranted(const FloorClaim& claim, const OffNetworkQueue& queue) const
{
    NS_LOG_INFO(m_options.mcpttId << " grants the floor to " << claim.userId);
    FloorMessage granted = ComposeWithCallType(FloorMessageType::GRANTED, claim.callType);
    granted.userId = claim.userId;
    granted.audioSsrc = claim.ssrc;
    granted.priority = claim.priority;
    if (m_options.privateCall)
    {
        const Time limit = m_scope.Get(TimerId::T206) + m_scope.Get(TimerId::T207);
        granted.duration = std::min<int64_t>(limit.GetMilliSeconds() / 1000, UINT16_MAX);
    }
    if (queue.Size() > 0)
    {
        granted.queue = queue.Export();
    }
    m_outlet.SendFloorMessage(granted);
}

void
OffNetworkSender::SendDeny(const FloorMessage& request, uint16_t cause) const
{
    NS_LOG_INFO(m_options.mcpttId << " denies " << request.userId << " with cause " << cause);
    FloorMessage deny(FloorMessageType::DENY, m_ssrc);
    deny.userId = request.userId;
    deny.rejectCause = cause;
    m_outlet.SendFloorMessage(deny);
}

void
OffNetworkSender::SendPosition(const FloorMessage& request, const QueueInfo& position) const
{
    FloorMessage info = Compose(FloorMessageType::QUEUE_POSITION_INFO);
    info.audioSsrc = request.ssrc;
    info.queuedUserId = request.userId;
    info.queueInfo = position;
    m_outlet.SendFloorMessage(info);
}

FloorMessage
OffNetworkSender::Compose(FloorMessageType type) const
{
    FloorMessage message(type, m_ssrc);
    message.userId = m_options.mcpttId;
    return message;
}

/// The message has a Floor Indicator, unless the call is a normal one.
FloorMessage
OffNetworkSender::ComposeWithCallType(FloorMessageType type, Priority callType) const
{
    FloorMessage message = Compose(type);
    const uint16_t bits = FloorIndicator::OfCall(callType, m_options.broadcast);
    if (bits != FloorIndicator::NORMAL)
    {
        message.indicator = bits;
    }
    return message;
}

} // namespace ns3::mcptt
