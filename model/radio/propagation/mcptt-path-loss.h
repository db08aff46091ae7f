// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_PATH_LOSS_H
#define MCPTT_PATH_LOSS_H

#include "ns3/mobility-model.h"
#include "ns3/propagation-loss-model.h"

// Some of ns-3's loss models ask more of a link's ends than their positions, and crash without it.
// Those of buildings want a MobilityBuildingInfo, and those of TR 38.901 a Node too.

namespace ns3::mcptt
{

/// Whether the model, or one that is chained to it, needs more than positions.
bool NeedsSurroundings(const Ptr<PropagationLossModel>& model);

/// Wraps a model for ends that may have nothing but a position. An end at height 0, where most
/// formulas have no value, counts as being at `antennaHeight` (m). Its CalcRxPower() throws
/// InputError for a path of which the model knows nothing. The streams remain those of `model`.
Ptr<PropagationLossModel> AdaptPathLoss(const Ptr<PropagationLossModel>& model,
                                        double antennaHeight);

} // namespace ns3::mcptt

#endif // MCPTT_PATH_LOSS_H
