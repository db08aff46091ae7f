// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SITE_LINK_H
#define MCPTT_SITE_LINK_H

#include "ns3/mcptt-cell-layout.h"
#include "ns3/mcptt-cellular-settings.h"

#include "ns3/antenna-model.h"

// This folder says how much of a signal arrives, whatever radio sends it.
//
// - CellLayout places the sites and their sectors.
// - This file gives a cell's antenna, the loss between a site and a user, and a receiver's noise.
//   Both the fast radio and ns-3's LTE use it, so that they can be compared.
// - mcptt-path-loss.h lets any of ns-3's path-loss models work with our nodes.
// - SquareGrid finds the points near a position without looking at all of them.

namespace ns3::mcptt
{

Ptr<AntennaModel> CreateAntenna(const Cell& cell);
/// The position of the cell's antenna, with its height above the ground.
Vector AntennaPosition(const Cell& cell, const CellularSettings& settings);
/// The path loss, less the antennas' peak gain.
Ptr<PropagationLossModel> CreateSiteLoss(const CellularSettings& settings, double hertz);
/// The noise of a receiver in this bandwidth (dBm).
double NoisePower(double hertz, double noiseFigure);
double FromDecibels(double decibels);

} // namespace ns3::mcptt

#endif // MCPTT_SITE_LINK_H
