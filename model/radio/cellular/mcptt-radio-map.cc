// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-radio-map.h"

#include "ns3/constant-position-mobility-model.h"

#include <algorithm>
#include <cmath>

namespace ns3::mcptt
{

namespace
{

/// Only the nearest sites count: on a hexagonal grid, one site and two rings around it.
constexpr size_t NEAR_SITES = 19;
constexpr double SIGNIFICANT_METRES = 2;
constexpr double DECORRELATION_METRES = 50;

} // namespace

RadioMap::RadioMap(const CellLayout& layout,
                   double frequency,
                   const CellularSettings& settings,
                   const CellularFeatures& features)
    : m_loss(CreateSiteLoss(settings, frequency)),
      m_shadowing(features.shadowing),
      m_indoorShare(features.indoorShare),
      m_indoorLoss(features.indoorLoss)
{
    uint32_t index = 0;
    for (const Cell& cell : layout.GetCells())
    {
        if (cell.site == m_masts.size())
        {
            m_masts.push_back(
                {CreateObject<ConstantPositionMobilityModel>(), AntennaPosition(cell, settings)});
            m_masts.back().mobility->SetPosition(m_masts.back().position);
        }
        m_masts.back().sectors.emplace_back(index++, CreateAntenna(cell));
    }
}

void
RadioMap::AddUser(const Ptr<MobilityModel>& mobility)
{
    m_users.push_back({mobility});
}

std::optional<Couplings>
RadioMap::Measure(uint32_t index)
{
    User& user = m_users[index];
    const Vector position = user.mobility->GetPosition();
    const double moved = user.measuredAt ? CalculateDistance(position, *user.measuredAt) : HUGE_VAL;
    if (moved < SIGNIFICANT_METRES)
    {
        return std::nullopt;
    }
    if (!user.measuredAt)
    {
        user.indoors = m_uniform->GetValue() < m_indoorShare;
    }
    user.measuredAt = position;
    const double kept = std::exp(-moved / DECORRELATION_METRES);
    Shadows shadows;
    shadows.common = Wander(user.shadows.common, kept);

    std::vector<Coupling> all;
    for (size_t rank = 0, near = SortSites(position); rank < near; ++rank)
    {
        const uint32_t site = m_order[rank].second;
        const Mast& mast = m_masts[site];
        double gain =
            m_loss->CalcRxPower(user.indoors ? -m_indoorLoss : 0, mast.mobility, user.mobility);
        if (m_shadowing > 0)
        {
            const auto& before = user.shadows.bySite;
            const auto old = std::find_if(before.begin(), before.end(), [site](const auto& entry) {
                return entry.first == site;
            });
            shadows.bySite.emplace_back(site,
                                        old == before.end() ? Wander(0, 0)
                                                            : Wander(old->second, kept));
            // Two sites are correlated by one half.
            gain -= m_shadowing * M_SQRT1_2 * (shadows.common + shadows.bySite.back().second);
        }
        const Angles direction(position, mast.position);
        for (const auto& [cell, antenna] : mast.sectors)
        {
            all.push_back({cell,
                           static_cast<float>(
                               FromDecibels(std::min(0.0, gain + antenna->GetGainDb(direction))))});
        }
    }
    user.shadows = std::move(shadows);
    Couplings strongest;
    std::partial_sort_copy(all.begin(),
                           all.end(),
                           strongest.begin(),
                           strongest.end(),
                           [](const Coupling& a, const Coupling& b) {
                               return a.gain != b.gain ? a.gain > b.gain : a.cell < b.cell;
                           });
    return strongest;
}

int64_t
RadioMap::AssignStreams(int64_t stream)
{
    m_normal->SetStream(stream);
    m_uniform->SetStream(stream + 1);
    return 2;
}

size_t
RadioMap::SortSites(const Vector& position)
{
    m_order.clear();
    for (const Mast& mast : m_masts)
    {
        const double east = mast.position.x - position.x;
        const double north = mast.position.y - position.y;
        m_order.emplace_back(east * east + north * north, m_order.size());
    }
    const auto near = static_cast<std::ptrdiff_t>(std::min(NEAR_SITES, m_order.size()));
    std::partial_sort(m_order.begin(), m_order.begin() + near, m_order.end());
    return near;
}

float
RadioMap::Wander(float old, double kept) const
{
    return m_shadowing > 0
               ? static_cast<float>(kept * old + std::sqrt(1 - kept * kept) * m_normal->GetValue())
               : 0;
}

} // namespace ns3::mcptt
