// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-cell-layout.h"

#include "ns3/mcptt-error.h"

#include "ns3/random-variable-stream.h"

#include <algorithm>
#include <cmath>

namespace ns3::mcptt
{
namespace
{

constexpr uint32_t SECTORS_PER_SITE = 3;
constexpr uint32_t MOST_SECTORS = 6;
/// The direction of a corner of a site's hexagon, in degrees.
constexpr double FIRST_CORNER = 30;

Vector
Polar(double radius, double degrees)
{
    const double radians = degrees * M_PI / 180;
    return {radius * std::cos(radians), radius * std::sin(radians), 0};
}

/// Ring r has six sides of r sites each, and starts on the x axis.
Vector
SitePosition(uint32_t site, double siteDistance)
{
    if (site == 0)
    {
        return {};
    }
    uint32_t ring = 1;
    uint32_t place = site - 1;
    while (place >= 6 * ring)
    {
        place -= 6 * ring++;
    }
    const uint32_t side = place / ring;
    return Polar(ring * siteDistance, 60.0 * side) +
           Polar(place % ring * siteDistance, 60.0 * (side + 2));
}

/// A sector faces the gap between two sectors of the next site. Facing the corners instead would
/// leave places where six cells are equally strong.
std::vector<Site>
HexagonalSites(uint32_t cells, double siteDistance)
{
    std::vector<Site> sites;
    for (uint32_t site = 0; site * SECTORS_PER_SITE < cells; ++site)
    {
        sites.push_back({SitePosition(site, siteDistance),
                         std::min(SECTORS_PER_SITE, cells - site * SECTORS_PER_SITE)});
    }
    return sites;
}

} // namespace

CellLayout::CellLayout(uint32_t cells, double siteDistance)
    : CellLayout(HexagonalSites(cells, siteDistance), siteDistance)
{
}

CellLayout::CellLayout(const std::vector<Site>& sites, double siteDistance)
    : m_siteDistance(siteDistance)
{
    if (sites.empty() || !std::isfinite(siteDistance) || siteDistance <= 0)
    {
        throw InputError("a layout needs at least one cell and a site distance above 0 m");
    }
    for (const Site& site : sites)
    {
        if (site.sectors < 1 || site.sectors > MOST_SECTORS || !(site.height.value_or(1) > 0) ||
            !std::isfinite(site.position.GetLength() + site.azimuth))
        {
            throw InputError("site " + std::to_string(m_sites.size() + 1) +
                             " needs a position, 1 to 6 sectors and a height above 0 m");
        }
        for (uint32_t sector = 0; sector < site.sectors; ++sector)
        {
            const double azimuth =
                std::remainder(site.azimuth - 180 + 360.0 * sector / site.sectors, 360) + 180;
            m_cells.push_back({static_cast<uint32_t>(m_sites.size()),
                               site.position,
                               site.sectors,
                               azimuth < 360 ? azimuth : 0,
                               site.height});
        }
        m_sites.push_back(site.position);
    }
}

Vector
CellLayout::DrawPosition(UniformRandomVariable& random) const
{
    const uint32_t site = random.GetInteger(0, m_cells.back().site);
    // A hexagon is three rhombi, each spanned by two corners that lie 120 degrees apart.
    const double corner = FIRST_CORNER + 120.0 * random.GetInteger(0, 2);
    const double radius = m_siteDistance / std::sqrt(3.0);
    const double along = random.GetValue(0, radius);
    const double across = random.GetValue(0, radius);
    return m_sites[site] + Polar(along, corner) + Polar(across, corner + 120);
}

} // namespace ns3::mcptt
