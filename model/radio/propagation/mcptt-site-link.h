// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SITE_LINK_H
#define MCPTT_SITE_LINK_H

#include "ns3/mcptt-cell-layout.h"
#include "ns3/mcptt-lte-settings.h"

#include "ns3/antenna-model.h"

// What lies between a site and a user, in both LTE models.

namespace ns3::mcptt
{

Ptr<AntennaModel> CreateAntenna(const Cell& cell);
/// Where the antenna is.
Vector AntennaPosition(const Cell& cell, const LteSettings& settings);
/// The path loss, less the antennas' peak gain.
Ptr<PropagationLossModel> CreateSiteLoss(const LteSettings& settings, double hertz);
/// In this many resource blocks (dBm).
double NoisePower(double blocks, double noiseFigure);
double FromDecibels(double decibels);

} // namespace ns3::mcptt

#endif // MCPTT_SITE_LINK_H
