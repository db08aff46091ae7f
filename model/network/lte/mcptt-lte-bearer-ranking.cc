// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-lte-bearer-ranking.h"

#include <algorithm>

namespace ns3::mcptt
{
namespace
{

/// ns-3 numbers a user's bearers from 3, in the order in which LteUser activates them.
constexpr uint8_t SIP_CHANNEL = 4;
constexpr uint8_t PRIORITY_MEDIA_CHANNEL = 6;

/// The last two whole seconds that a report can hold (ms).
constexpr int SIP_WAIT = 63'000;
constexpr int PRIORITY_MEDIA_WAIT = 64'000;
constexpr int LONGEST_WAIT_IN_RANK = 999;

} // namespace

LteBearerRanking::BufferReport
LteBearerRanking::Rank(BufferReport report)
{
    const uint8_t channel = report.m_logicalChannelIdentity;
    int wait = report.m_rlcTransmissionQueueHolDelay;
    if (channel == SIP_CHANNEL || channel == PRIORITY_MEDIA_CHANNEL)
    {
        wait = (channel == SIP_CHANNEL ? SIP_WAIT : PRIORITY_MEDIA_WAIT) +
               std::min(wait, LONGEST_WAIT_IN_RANK);
    }
    else
    {
        wait = std::min(wait, SIP_WAIT - 1);
    }
    report.m_rlcTransmissionQueueHolDelay = static_cast<uint16_t>(wait);
    return report;
}

void
LteBearerRanking::CschedLcConfigReq(const CschedLcConfigReqParameters& params)
{
    // Without this, no emergency call could be set up in a cell that normal voice has filled.
    CschedLcConfigReqParameters ranked = params;
    for (LogicalChannelConfigListElement_s& channel : ranked.m_logicalChannelConfigList)
    {
        if (channel.m_logicalChannelIdentity == SIP_CHANNEL)
        {
            channel.m_qosBearerType = LogicalChannelConfigListElement_s::QBT_GBR;
        }
    }
    m_scheduler.CschedLcConfigReq(ranked);
}

} // namespace ns3::mcptt
