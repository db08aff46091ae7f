// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-lte-coverage.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-site-link.h"
#include "ns3/mcptt-wording.h"

#include "ns3/constant-position-mobility-model.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::mcptt
{
namespace
{

constexpr double SUBCARRIERS_PER_BLOCK = 12;
/// Near the least at which the lowest rate in use, MCS 2, is decoded (dB). It must hold over the
/// whole carrier, because ns-3 spreads the power of a lone sender over all of it.
constexpr double MIN_UPLINK_SNR = -5;

void
RefuseFullCells(const std::vector<size_t>& servingCells, size_t cells)
{
    std::vector<uint32_t> users(cells);
    for (const size_t cell : servingCells)
    {
        ++users[cell];
    }
    const auto fullest = std::max_element(users.begin(), users.end());
    if (*fullest > LTE_MAX_USERS_PER_CELL)
    {
        throw InputError("cell " + std::to_string(fullest - users.begin() + 1) + " would have " +
                         std::to_string(*fullest) + " users, but ns-3's LTE admits at most " +
                         std::to_string(LTE_MAX_USERS_PER_CELL) +
                         " to a cell; spread them over more cells or use another network model");
    }
}

} // namespace

LteCoverage::LteCoverage(const CellLayout& layout, const LteSettings& settings)
    : m_settings(settings)
{
    for (const Cell& cell : layout.GetCells())
    {
        auto position = CreateObject<ConstantPositionMobilityModel>();
        position->SetPosition(AntennaPosition(cell, settings));
        m_masts.push_back({position, CreateAntenna(cell)});
    }
}

LteCoverage::~LteCoverage() = default;

Ptr<PropagationLossModel>
LteCoverage::CreateLoss(double hertz) const
{
    return CreateSiteLoss(m_settings, hertz);
}

std::vector<size_t>
LteCoverage::SelectCells(const std::vector<AccessNetwork::User>& users) const
{
    const Ptr<PropagationLossModel> loss = CreateLoss(LTE_DOWNLINK_HZ);
    const double noise =
        FromDecibels(GetNoise(m_settings.userNoiseFigure) - m_settings.cellTxPower);
    std::vector<size_t> servingCells;
    std::vector<std::string> uncovered;
    for (const AccessNetwork::User& user : users)
    {
        const Ptr<MobilityModel> mobility = user.node->GetObject<MobilityModel>();
        if (!mobility)
        {
            throw InputError("the node of the user " + Quote(user.name) + " has no MobilityModel");
        }
        std::vector<double> gains;
        for (const Mast& mast : m_masts)
        {
            const Angles direction(mobility->GetPosition(), mast.position->GetPosition());
            gains.push_back(FromDecibels(
                loss->CalcRxPower(mast.antenna->GetGainDb(direction), mast.position, mobility)));
        }
        const auto best = std::max_element(gains.begin(), gains.end());
        const double sinr =
            *best / (std::accumulate(gains.begin(), gains.end(), 0.0) - *best + noise);
        const bool covered = *best >= FromDecibels(-GetMaxCouplingLoss()) &&
                             sinr >= FromDecibels(LTE_MIN_DOWNLINK_SINR);
        if (!covered)
        {
            uncovered.push_back(user.name);
        }
        servingCells.push_back(best - gains.begin());
    }
    if (!uncovered.empty())
    {
        throw InputError("no LTE cell covers " + ListSome(uncovered) +
                         ": a link may lose at most " +
                         FormatNumber(std::floor(GetMaxCouplingLoss())) +
                         " dB and needs a downlink SINR of " + FormatNumber(LTE_MIN_DOWNLINK_SINR) +
                         " dB; move the users, add cells or shorten the site distance");
    }
    RefuseFullCells(servingCells, m_masts.size());
    return servingCells;
}

double
LteCoverage::GetMinReceivedPower() const
{
    return m_settings.cellTxPower - GetMaxCouplingLoss() -
           10 * std::log10(m_settings.resourceBlocks * SUBCARRIERS_PER_BLOCK);
}

double
LteCoverage::GetMaxCouplingLoss() const
{
    return m_settings.userTxPower - GetNoise(m_settings.cellNoiseFigure) - MIN_UPLINK_SNR;
}

double
LteCoverage::GetNoise(double noiseFigure) const
{
    return NoisePower(m_settings.resourceBlocks * LTE_BLOCK_HZ, noiseFigure);
}

} // namespace ns3::mcptt
