// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_FAST_LTE_FEATURES_H
#define MCPTT_FAST_LTE_FEATURES_H

#include "ns3/nstime.h"

namespace ns3::mcptt
{

/// Counts 1 ms subframes from the start of the simulation.
using Subframe = int64_t;

/// The attributes that only a FastLteNetwork has, in their units. Its TypeId explains them.
struct FastLteFeatures
{
    /// Of a cell's downlink subframes, those kept for the broadcast.
    double GetMbsfnShare(uint32_t cell) const
    {
        return mbms && (mbmsCells == 0 || cell < mbmsCells) ? mbsfnSubframes / 10.0 : 0;
    }

    double shadowing;
    double indoorShare;
    double indoorLoss;
    double linkMargin;
    Time delayBudget;
    Time handoverInterruption;

    bool schedulingRequests;
    Time schedulingRequestPeriod;
    bool controlChannelLimit;
    bool semiPersistentScheduling;
    bool headerCompression;
    bool idleMode;
    Time inactivityTime;
    Time pagingCycle;
    Time connectionTime;
    bool drx;
    Time drxCycle;
    Time drxInactivityTime;
    double backgroundLoad;
    bool priorityOverBackground;
    bool admissionControl;
    double admissionShare;

    bool mbms;
    uint32_t mbsfnSubframes;
    uint32_t mbmsMcs;
    Time mbmsPeriod;
    uint32_t mbmsCells;
};

} // namespace ns3::mcptt

#endif // MCPTT_FAST_LTE_FEATURES_H
