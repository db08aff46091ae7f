// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_FAST_LTE_FEATURES_H
#define MCPTT_FAST_LTE_FEATURES_H

#include "ns3/mcptt-cellular-features.h"

namespace ns3::mcptt
{

/// Counts 1 ms subframes from the start of the simulation.
using Subframe = int64_t;

/// The attributes that only a FastLteNetwork has, in their units. Its TypeId explains them.
struct FastLteFeatures : CellularFeatures
{
    /// The share of a cell's downlink subframes that is kept for the broadcast.
    double GetMbsfnShare(uint32_t cell) const
    {
        return Broadcasts(cell) ? mbsfnSubframes / 10.0 : 0;
    }

    uint32_t mbsfnSubframes;
    uint32_t mbmsMcs;
};

} // namespace ns3::mcptt

#endif // MCPTT_FAST_LTE_FEATURES_H
