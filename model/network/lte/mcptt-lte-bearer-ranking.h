// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_LTE_BEARER_RANKING_H
#define MCPTT_LTE_BEARER_RANKING_H

#include "ns3/ff-mac-csched-sap.h"
#include "ns3/ff-mac-sched-sap.h"

namespace ns3::mcptt
{

/// Makes CqaFfMacScheduler serve the downlink in this order: the media of priority calls, SIP,
/// other media, the rest. That scheduler reads neither QCI nor ARP. It serves bearers with a
/// guaranteed rate first, and among them those whose first packet has waited for more whole
/// seconds. So this class reports false rates and waiting times to it.
class LteBearerRanking : public FfMacCschedSapProvider
{
  public:
    using BufferReport = FfMacSchedSapProvider::SchedDlRlcBufferReqParameters;

    /// The ranking stands between a cell's MAC and `scheduler`.
    explicit LteBearerRanking(FfMacCschedSapProvider& scheduler)
        : m_scheduler(scheduler)
    {
    }

    /// Returns the report with a waiting time that gives its bearer its rank.
    static BufferReport Rank(BufferReport report);

    void CschedLcConfigReq(const CschedLcConfigReqParameters& params) override;

    void CschedCellConfigReq(const CschedCellConfigReqParameters& params) override
    {
        m_scheduler.CschedCellConfigReq(params);
    }

    void CschedUeConfigReq(const CschedUeConfigReqParameters& params) override
    {
        m_scheduler.CschedUeConfigReq(params);
    }

    void CschedLcReleaseReq(const CschedLcReleaseReqParameters& params) override
    {
        m_scheduler.CschedLcReleaseReq(params);
    }

    void CschedUeReleaseReq(const CschedUeReleaseReqParameters& params) override
    {
        m_scheduler.CschedUeReleaseReq(params);
    }

  private:
    FfMacCschedSapProvider& m_scheduler;
};

} // namespace ns3::mcptt

#endif // MCPTT_LTE_BEARER_RANKING_H
