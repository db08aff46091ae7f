// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CELLULAR_SETTINGS_H
#define MCPTT_CELLULAR_SETTINGS_H

#include "ns3/nstime.h"
#include "ns3/propagation-loss-model.h"

#include <string>

namespace ns3::mcptt
{

/// The attributes that every cellular network has, in their units, as Install() found them.
struct CellularSettings
{
    uint16_t resourceBlocks;
    double siteHeight;
    double userHeight;
    double siteAntennaGain;
    double cellTxPower;
    double userTxPower;
    double cellNoiseFigure;
    double userNoiseFigure;
    Ptr<PropagationLossModel> pathLoss;
    std::string scheduler;
    Time backhaulDelay;
    bool handover;
    Time loadInterval;
};

} // namespace ns3::mcptt

#endif // MCPTT_CELLULAR_SETTINGS_H
