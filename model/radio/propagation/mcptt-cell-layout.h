// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CELL_LAYOUT_H
#define MCPTT_CELL_LAYOUT_H

#include "ns3/vector.h"

#include <cstdint>
#include <optional>
#include <vector>

namespace ns3
{
class UniformRandomVariable;
}

namespace ns3::mcptt
{

/// A mast with equally spaced sectors.
struct Site
{
    Vector position; ///< On the ground (m)
    uint32_t sectors = 3;
    double azimuth = 0; ///< Of the first sector, in degrees anticlockwise from the x axis
    /// The height of its antennas, in place of the network's SiteHeight (m).
    std::optional<double> height = {};
};

/// One sector of a site, with its own carrier and scheduler.
struct Cell
{
    uint32_t site;
    Vector position;  ///< Of its site, on the ground
    uint32_t sectors; ///< The cells at its site; a lone cell has an omnidirectional antenna
    double azimuth;   ///< Of its antenna, in degrees anticlockwise from the x axis
    std::optional<double> height = {};
};

/// Listed sites, or sites on a hexagonal grid, ring by ring around the first at the origin. Cells
/// fill the sites three at a time, so 57 cells make 19 sites. The last site may be left with two
/// cells or one.
class CellLayout
{
  public:
    /// `siteDistance` is in metres.
    CellLayout(uint32_t cells, double siteDistance);

    /// `siteDistance` is the width of the hexagon around each site.
    CellLayout(const std::vector<Site>& sites, double siteDistance);

    const std::vector<Cell>& GetCells() const
    {
        return m_cells;
    }

    double GetSiteDistance() const
    {
        return m_siteDistance;
    }

    /// A point on the ground, uniform over the hexagons around the sites.
    Vector DrawPosition(UniformRandomVariable& random) const;

  private:
    double m_siteDistance;
    std::vector<Vector> m_sites;
    std::vector<Cell> m_cells;
};

} // namespace ns3::mcptt

#endif // MCPTT_CELL_LAYOUT_H
