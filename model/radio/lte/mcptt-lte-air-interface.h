// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_LTE_AIR_INTERFACE_H
#define MCPTT_LTE_AIR_INTERFACE_H

#include "ns3/mcptt-air-interface.h"
#include "ns3/mcptt-fast-lte-features.h"

// This folder holds what is particular to LTE.
//
// - LteAirInterface makes the fast radio of ../cellular an LTE network.
// - mcptt-transport-block.h has the tables of TS 36.213, which the sidelink reads too.
// - mcptt-lte-settings.h and mcptt-fast-lte-features.h have the band, and the networks' attributes.

namespace ns3::mcptt
{

/// LTE with FDD and one layer. A slot of the fast radio is a subframe of 1 ms.
class LteAirInterface : public AirInterface
{
  public:
    LteAirInterface(uint32_t blocks, const FastLteFeatures& features);

    /// The sizes of TS 36.213 table 7.1.7.2.1-1, for a channel that has `elements` resource
    /// elements for data in each resource block.
    static BlockSizes ListSizes(uint32_t blocks, uint32_t elements);

    /// HARQ uses Chase combining.
    double GetErrorRate(double headroom, uint32_t transmissions) const override;
    /// The aggregation level, 1 to 8.
    uint32_t GetControlCost(double sinr) const override;

  private:
    /// The least SINR for the aggregation levels 1, 2 and 4.
    std::array<double, 3> m_controlThresholds{};
};

} // namespace ns3::mcptt

#endif // MCPTT_LTE_AIR_INTERFACE_H
