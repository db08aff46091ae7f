// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_LTE_COVERAGE_H
#define MCPTT_LTE_COVERAGE_H

#include "ns3/mcptt-access-network.h"
#include "ns3/mcptt-lte-settings.h"

namespace ns3
{
class AntennaModel;
class MobilityModel;
} // namespace ns3

namespace ns3::mcptt
{

/// Holds the masts, antennas and path loss of an LteNetwork, and works out which cell serves whom.
class LteCoverage
{
  public:
    struct Mast
    {
        Ptr<MobilityModel> position;
        Ptr<AntennaModel> antenna;
    };

    LteCoverage(const CellLayout& layout, const LteSettings& settings);
    ~LteCoverage();
    LteCoverage(const LteCoverage&) = delete;
    LteCoverage& operator=(const LteCoverage&) = delete;

    /// One for each cell.
    const std::vector<Mast>& GetMasts() const
    {
        return m_masts;
    }

    /// The path loss at a carrier frequency, less the peak gain of the site's antenna.
    Ptr<PropagationLossModel> CreateLoss(double hertz) const;

    /// The index of each user's strongest cell. Throws InputError if that cell cannot serve it.
    std::vector<size_t> SelectCells(const std::vector<AccessNetwork::User>& users) const;

    /// The weakest reference signal (RSRP, dBm) at which the cell can still hear the user.
    double GetMinReceivedPower() const;

  private:
    /// The most that may be lost between the two antenna connectors (dB).
    double GetMaxCouplingLoss() const;
    /// Thermal noise over the carrier (dBm).
    double GetNoise(double noiseFigure) const;

    LteSettings m_settings;
    std::vector<Mast> m_masts;
};

} // namespace ns3::mcptt

#endif // MCPTT_LTE_COVERAGE_H
