// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CELLULAR_NETWORK_H
#define MCPTT_CELLULAR_NETWORK_H

#include "ns3/mcptt-access-network.h"
#include "ns3/mcptt-lte-settings.h"

// This folder has the networks that consist of cells. CellularNetwork holds the attributes that
// they share. FastLteNetwork adds those of the fast radio, and builds a CellularRadio with LTE's
// air interface from them. The network on ns-3's own LTE module is in ../lte.

namespace ns3::mcptt
{

/// The attributes that both LTE models have, such as Bandwidth (Hz) and PathLoss. Install() reads
/// them.
class CellularNetwork : public AccessNetwork
{
  public:
    static TypeId GetTypeId();

  protected:
    /// Throws InputError if the bandwidth is not one of LTE's.
    LteSettings GetSettings() const;
    /// Fixes the random streams of PathLoss, and returns how many it reserves.
    int64_t AssignPathLossStreams(int64_t stream) const;

  private:
    double m_bandwidth = 0;
    double m_siteHeight = 0;
    double m_siteAntennaGain = 0;
    double m_cellTxPower = 0;
    double m_userTxPower = 0;
    double m_cellNoiseFigure = 0;
    double m_userNoiseFigure = 0;
    Ptr<PropagationLossModel> m_pathLoss;
    Time m_backhaulDelay;
    bool m_handover = false;
    Time m_loadInterval;
};

} // namespace ns3::mcptt

#endif // MCPTT_CELLULAR_NETWORK_H
