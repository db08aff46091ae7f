// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-site-link.h"

#include "ns3/mcptt-path-loss.h"

#include "ns3/double.h"
#include "ns3/isotropic-antenna-model.h"
#include "ns3/okumura-hata-propagation-loss-model.h"
#include "ns3/parabolic-antenna-model.h"

#include <cmath>

namespace ns3::mcptt
{

namespace
{

constexpr double THERMAL_NOISE_DBM_PER_HZ = -174;
/// A site's sectors share these degrees, so that each of three has a beam of 70.
constexpr double BEAMWIDTH_PER_SITE = 210;

/// A path-loss model, with the antenna gain that ns-3's sector antenna lacks.
class SiteLoss : public PropagationLossModel
{
  public:
    SiteLoss(const Ptr<PropagationLossModel>& path, const CellularSettings& settings)
        : m_path(AdaptPathLoss(path, settings.userHeight)),
          m_gain(settings.siteAntennaGain)
    {
    }

  private:
    double DoCalcRxPower(double txPower, Ptr<MobilityModel> a, Ptr<MobilityModel> b) const override
    {
        return m_path->CalcRxPower(txPower + m_gain, a, b);
    }

    int64_t DoAssignStreams(int64_t /* stream */) override
    {
        return 0;
    }

    Ptr<PropagationLossModel> m_path;
    double m_gain;
};

} // namespace

Ptr<AntennaModel>
CreateAntenna(const Cell& cell)
{
    if (cell.sectors == 1)
    {
        return CreateObject<IsotropicAntennaModel>();
    }
    auto antenna = CreateObject<ParabolicAntennaModel>();
    antenna->SetOrientation(cell.azimuth);
    antenna->SetBeamwidth(BEAMWIDTH_PER_SITE / cell.sectors);
    return antenna;
}

Vector
AntennaPosition(const Cell& cell, const CellularSettings& settings)
{
    return cell.position + Vector(0, 0, cell.height.value_or(settings.siteHeight));
}

Ptr<PropagationLossModel>
CreateSiteLoss(const CellularSettings& settings, double hertz)
{
    Ptr<PropagationLossModel> path = settings.pathLoss;
    if (!path)
    {
        path = CreateObject<OkumuraHataPropagationLossModel>();
        path->SetAttribute("Frequency", DoubleValue(hertz));
    }
    return CreateObject<SiteLoss>(path, settings);
}

double
NoisePower(double hertz, double noiseFigure)
{
    return THERMAL_NOISE_DBM_PER_HZ + 10 * std::log10(hertz) + noiseFigure;
}

double
FromDecibels(double decibels)
{
    return std::pow(10, decibels / 10);
}

} // namespace ns3::mcptt
