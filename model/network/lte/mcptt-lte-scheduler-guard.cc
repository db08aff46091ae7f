// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-lte-scheduler-guard.h"

#include "ns3/mcptt-lte-bearer-ranking.h"
#include "ns3/mcptt-transport-block.h"

#include "ns3/log.h"
#include "ns3/lte-common.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <bitset>
#include <utility>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttLteSchedulerGuard");

namespace
{

/// The least uplink SINR for which ns-3's schedulers choose CQI 2 (dB). At CQI 1 their smallest
/// grant is too small for an RLC PDU, so 13 such users with data would block each other for ever.
constexpr double LOWEST_SCHEDULED_SINR = 0;
/// Half of the time after which the schedulers forget a report.
constexpr int64_t REPORT_VALID_MS = 500;

void
MakeSchedulable(CqiListElement_s& report)
{
    for (uint8_t& cqi : report.m_wbCqi)
    {
        cqi = std::max<uint8_t>(cqi, 1);
    }
    uint8_t sum = 0;
    uint8_t* highest = nullptr;
    for (HigherLayerSelected_s& subband : report.m_sbMeasResult.m_higherLayerSelected)
    {
        for (uint8_t& cqi : subband.m_sbCqi)
        {
            cqi = std::max<uint8_t>(cqi, 1);
            sum += cqi;
            highest = highest && *highest >= cqi ? highest : &cqi;
        }
    }
    if (highest && sum == 0)
    {
        --*highest;
    }
}

} // namespace

LteSchedulerGuard::LteSchedulerGuard(FfMacSchedSapProvider& scheduler,
                                     FfMacSchedSapUser& mac,
                                     uint16_t resourceBlocks)
    : m_scheduler(scheduler),
      m_mac(mac),
      m_resourceBlocks(resourceBlocks)
{
}

LteSchedulerGuard::Grants
LteSchedulerGuard::TakeGrants()
{
    return std::exchange(m_grants, {});
}

void
LteSchedulerGuard::SchedDlRlcBufferReq(const SchedDlRlcBufferReqParameters& params)
{
    // Just after a handover, data can be here before the user's first report.
    if (m_reportValidUntil[params.m_rnti] <= Simulator::Now())
    {
        NS_LOG_DEBUG("RNTI " << params.m_rnti << " has no channel report, and gets CQI 1");
        CqiListElement_s lowest{};
        lowest.m_rnti = params.m_rnti;
        lowest.m_cqiType = CqiListElement_s::A30;
        HigherLayerSelected_s subband{};
        subband.m_sbCqi = {1, 1};
        lowest.m_sbMeasResult.m_higherLayerSelected.assign(m_resourceBlocks /
                                                               GetBlockGroupSize(m_resourceBlocks),
                                                           subband);
        SchedDlCqiInfoReqParameters reports{};
        reports.m_cqiList.push_back(lowest);
        SchedDlCqiInfoReq(reports);
    }
    m_scheduler.SchedDlRlcBufferReq(LteBearerRanking::Rank(params));
}

void
LteSchedulerGuard::SchedDlCqiInfoReq(const SchedDlCqiInfoReqParameters& params)
{
    SchedDlCqiInfoReqParameters reports = params;
    for (CqiListElement_s& report : reports.m_cqiList)
    {
        MakeSchedulable(report);
        if (report.m_cqiType == CqiListElement_s::A30)
        {
            m_reportValidUntil[report.m_rnti] = Simulator::Now() + MilliSeconds(REPORT_VALID_MS);
        }
    }
    m_scheduler.SchedDlCqiInfoReq(reports);
}

void
LteSchedulerGuard::SchedUlCqiInfoReq(const SchedUlCqiInfoReqParameters& params)
{
    // Users of different cells sound in the same subframe, period after period. One who is drowned
    // out there would never be granted anything, however idle the network.
    SchedUlCqiInfoReqParameters report = params;
    for (uint16_t& sinr : report.m_ulCqi.m_sinr)
    {
        if (LteFfConverter::fpS11dot3toDouble(sinr) < LOWEST_SCHEDULED_SINR)
        {
            sinr = LteFfConverter::double2fpS11dot3(LOWEST_SCHEDULED_SINR);
        }
    }
    m_scheduler.SchedUlCqiInfoReq(report);
}

void
LteSchedulerGuard::SchedDlConfigInd(const SchedDlConfigIndParameters& params)
{
    for (const BuildDataListElement_s& grant : params.m_buildDataList)
    {
        const std::bitset<32> groups(grant.m_dci.m_rbBitmap);
        m_grants.downlink += groups.count() * GetBlockGroupSize(m_resourceBlocks);
    }
    m_mac.SchedDlConfigInd(params);
}

void
LteSchedulerGuard::SchedUlConfigInd(const SchedUlConfigIndParameters& params)
{
    for (const UlDciListElement_s& grant : params.m_dciList)
    {
        m_grants.uplink += grant.m_rbLen;
    }
    m_mac.SchedUlConfigInd(params);
}

} // namespace ns3::mcptt
