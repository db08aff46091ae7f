// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-floor-sender.h"

namespace ns3::mcptt
{

void
FloorSender::SendRequest() const
{
    FloorMessage request(FloorMessageType::REQUEST);
    request.priority = m_terms.floorPriority;
    if (m_terms.broadcast || m_terms.callPriority != Priority::NORMAL)
    {
        request.indicator = FloorIndicator::OfCall(m_terms.callPriority, m_terms.broadcast);
    }
    request.location = FloorLocation{}; // "Not provided"
    m_outlet.SendFloorMessage(std::move(request));
}

void
FloorSender::SendRelease() const
{
    FloorMessage release(FloorMessageType::RELEASE);
    if (m_releasesDualFloor)
    {
        release.indicator = FloorIndicator::OfCall(m_terms.callPriority, m_terms.broadcast) |
                            (*m_releasesDualFloor ? FloorIndicator::DUAL_FLOOR : 0);
    }
    m_outlet.SendFloorMessage(std::move(release));
}

void
FloorSender::Acknowledge(const FloorMessage& message) const
{
    if (message.ackRequired)
    {
        m_outlet.SendFloorMessage(MakeFloorAck(message, FloorSource::PARTICIPANT, 0));
    }
}

FloorMessage
FloorSender::MakeCancel(const std::string& ownId, std::vector<std::string> userIds)
{
    FloorMessage message(FloorMessageType::QUEUED_FLOOR_REQUESTS);
    message.userId = ownId;
    message.queuePurpose = QueuePurpose::CANCEL_REQUEST;
    message.queuedUsers = std::move(userIds);
    return message;
}

FloorMessage
FloorSender::MakeFlowControl(bool resume)
{
    FloorMessage message(FloorMessageType::UNICAST_MEDIA_FLOW_CONTROL);
    message.resumeMedia = resume;
    return message;
}

} // namespace ns3::mcptt
