// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CELLULAR_FEATURES_H
#define MCPTT_CELLULAR_FEATURES_H

#include "ns3/nstime.h"

namespace ns3::mcptt
{

/// The attributes of the fast radio that do not depend on its air interface, in their units. The
/// TypeId of FastLteNetwork explains them.
struct CellularFeatures
{
    /// Whether the cell belongs to the broadcast area.
    bool Broadcasts(uint32_t cell) const
    {
        return mbms && (mbmsCells == 0 || cell < mbmsCells);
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
    Time mbmsPeriod;
    uint32_t mbmsCells;
};

} // namespace ns3::mcptt

#endif // MCPTT_CELLULAR_FEATURES_H
