// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_KPI_H
#define MCPTT_KPI_H

#include "ns3/nstime.h"

#include <array>
#include <cstddef>
#include <cstdint>

namespace ns3::mcptt
{

/// The indicators of TS 22.179 clause 6.15.
enum class Kpi : uint8_t
{
    ACCESS,
    EMERGENCY_ACCESS,
    END_TO_END_ACCESS,
    MOUTH_TO_EAR,
    LATE_ENTRY,
    CLIPPING,
};

inline constexpr std::array<Kpi, 6> ALL_KPIS{Kpi::ACCESS,
                                             Kpi::EMERGENCY_ACCESS,
                                             Kpi::END_TO_END_ACCESS,
                                             Kpi::MOUTH_TO_EAR,
                                             Kpi::LATE_ENTRY,
                                             Kpi::CLIPPING};

/// As in the `kpi_summary` view.
constexpr const char*
KpiName(Kpi kpi)
{
    constexpr std::array<const char*, ALL_KPIS.size()> NAMES{"access",
                                                             "emergency-access",
                                                             "end-to-end-access",
                                                             "mouth-to-ear",
                                                             "late-entry",
                                                             "clipping"};
    return NAMES.at(static_cast<size_t>(kpi));
}

/// A KPI passes if at least `share` of its samples take less than `limit`. A share of 0
/// leaves it out of the verdict.
struct KpiTarget
{
    Time limit;
    double share;
};

/// A target for each KPI. They start as TS 22.179 sets them.
class KpiTargets
{
  public:
    KpiTarget& operator[](Kpi kpi)
    {
        return m_targets.at(static_cast<size_t>(kpi));
    }

    const KpiTarget& operator[](Kpi kpi) const
    {
        return m_targets.at(static_cast<size_t>(kpi));
    }

    /// The share of the voice frames due that may be lost. TS 22.179 gives no figure for it.
    double voiceLoss = 0.01;
    /// The share of their time in which on-network users must have service. This is our choice too.
    double availability = 0.95;

  private:
    std::array<KpiTarget, ALL_KPIS.size()> m_targets{{
        {MilliSeconds(300), 0.95}, // R-6.15.3.2-012
        {MilliSeconds(300), 0.99}, // R-6.15.3.2-013
        {MilliSeconds(1000), 1.0}, // R-6.15.3.2-014, which excepts no share
        {MilliSeconds(300), 0.95}, // R-6.15.3.2-015
        {MilliSeconds(150), 0.95}, // R-6.15.4.2-003
        {MilliSeconds(20), 0.95}, // R-6.15.3.2-016 and -017: not one frame. The share is our choice
    }};
};

} // namespace ns3::mcptt

#endif // MCPTT_KPI_H
