// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_LTE_SCHEDULER_GUARD_H
#define MCPTT_LTE_SCHEDULER_GUARD_H

#include "ns3/ff-mac-sched-sap.h"
#include "ns3/nstime.h"

#include <map>

namespace ns3::mcptt
{

/// Stands between a cell's MAC and its scheduler. It counts the resource blocks granted, and keeps
/// from the scheduler the channel reports that ns-3's schedulers mishandle: they never serve a user
/// whose CQI is 0, and CqaFfMacScheduler reads and writes past the end of a map if a user has no
/// report, or one whose CQIs add up to 0 in eight bits.
class LteSchedulerGuard : public FfMacSchedSapProvider, public FfMacSchedSapUser
{
  public:
    /// Resource blocks, summed over subframes.
    struct Grants
    {
        uint64_t uplink = 0;
        uint64_t downlink = 0;
    };

    LteSchedulerGuard(FfMacSchedSapProvider& scheduler,
                      FfMacSchedSapUser& mac,
                      uint16_t resourceBlocks);

    /// What was granted since the last call.
    Grants TakeGrants();

    void SchedDlRlcBufferReq(const SchedDlRlcBufferReqParameters& params) override;
    void SchedDlCqiInfoReq(const SchedDlCqiInfoReqParameters& params) override;
    void SchedUlCqiInfoReq(const SchedUlCqiInfoReqParameters& params) override;
    void SchedDlConfigInd(const SchedDlConfigIndParameters& params) override;
    void SchedUlConfigInd(const SchedUlConfigIndParameters& params) override;

    void SchedDlPagingBufferReq(const SchedDlPagingBufferReqParameters& params) override
    {
        m_scheduler.SchedDlPagingBufferReq(params);
    }

    void SchedDlMacBufferReq(const SchedDlMacBufferReqParameters& params) override
    {
        m_scheduler.SchedDlMacBufferReq(params);
    }

    void SchedDlTriggerReq(const SchedDlTriggerReqParameters& params) override
    {
        m_scheduler.SchedDlTriggerReq(params);
    }

    void SchedDlRachInfoReq(const SchedDlRachInfoReqParameters& params) override
    {
        m_scheduler.SchedDlRachInfoReq(params);
    }

    void SchedUlTriggerReq(const SchedUlTriggerReqParameters& params) override
    {
        m_scheduler.SchedUlTriggerReq(params);
    }

    void SchedUlNoiseInterferenceReq(const SchedUlNoiseInterferenceReqParameters& params) override
    {
        m_scheduler.SchedUlNoiseInterferenceReq(params);
    }

    void SchedUlSrInfoReq(const SchedUlSrInfoReqParameters& params) override
    {
        m_scheduler.SchedUlSrInfoReq(params);
    }

    void SchedUlMacCtrlInfoReq(const SchedUlMacCtrlInfoReqParameters& params) override
    {
        m_scheduler.SchedUlMacCtrlInfoReq(params);
    }

  private:
    FfMacSchedSapProvider& m_scheduler;
    FfMacSchedSapUser& m_mac;
    uint16_t m_resourceBlocks;
    std::map<uint16_t, Time> m_reportValidUntil; ///< By RNTI
    Grants m_grants;
};

} // namespace ns3::mcptt

#endif // MCPTT_LTE_SCHEDULER_GUARD_H
