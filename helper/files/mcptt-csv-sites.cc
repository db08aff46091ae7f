// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-csv-sites.h"

#include <algorithm>
#include <cmath>

namespace ns3::mcptt
{
namespace
{

constexpr size_t MOST_SECTORS = 6;
constexpr double SPACING_TOLERANCE_DEGREES = 1;

/// The rows that share a position, and so describe one site.
struct Mast
{
    std::vector<const CsvRow*> rows;
    Vector position;
};

std::optional<double>
ReadBearing(const CsvTable& table, const CsvRow& row)
{
    if (table.Cell(row, "azimuth").empty())
    {
        return std::nullopt;
    }
    return std::fmod(ReadDegrees(table, row, "azimuth", "", 360) + 360, 360);
}

/// A Site has equally spaced sectors at one height, so the rows must fit that pattern.
void
CheckSectors(const CsvTable& table, const Mast& mast, const Site& site)
{
    const std::string lead =
        "this has the position of line " + std::to_string(mast.rows[0]->line) + ", and ";
    const double first = ReadBearing(table, *mast.rows[0]).value_or(0);
    const double spacing = 360.0 / site.sectors;
    std::vector<bool> taken(site.sectors);
    for (const CsvRow* row : mast.rows)
    {
        const std::optional<double> bearing = ReadBearing(table, *row);
        if (!bearing || table.Has("sectors") || site.sectors > MOST_SECTORS)
        {
            table.Fail(*mast.rows[1],
                       lead + "is no further sector of that site: those have an azimuth each, "
                              "no column \"sectors\", and are at most six");
        }
        const double steps = std::fmod(*bearing - first + 360, 360) / spacing;
        const size_t sector = std::lround(steps) % site.sectors;
        if (std::abs(steps - std::round(steps)) * spacing > SPACING_TOLERANCE_DEGREES ||
            taken[sector] || table.Number(*row, "height", 1, 1000) != site.height)
        {
            table.Fail(*row,
                       lead + "the model needs the sectors of a site equally spaced and at one "
                              "height; give the site one row, with \"sectors\"");
        }
        taken[sector] = true;
    }
}

Site
ReadSite(const CsvTable& table, const Mast& mast)
{
    const CsvRow& row = *mast.rows[0];
    Site site;
    site.position = mast.position;
    site.height = table.Number(row, "height", 1, 1000);
    if (const auto bearing = ReadBearing(table, row))
    {
        site.azimuth = std::fmod(450 - *bearing, 360);
    }
    if (mast.rows.size() > 1)
    {
        site.sectors = mast.rows.size();
        CheckSectors(table, mast, site);
    }
    else if (const auto sectors = table.Number(row, "sectors", 1, MOST_SECTORS))
    {
        site.sectors = static_cast<uint32_t>(*sectors);
    }
    return site;
}

} // namespace

std::vector<Site>
ReadSites(const CsvFile& file, CsvMap& map, std::vector<std::string>& warnings)
{
    std::vector<CsvColumn> columns = CsvMap::GetColumns();
    columns.push_back({"sectors", CsvType::COUNT, {"cells", "sectorcount"}});
    columns.push_back({"azimuth", CsvType::DEGREES, {"bearing"}});
    columns.push_back({"height", CsvType::METRES, {"antennaheight"}});
    columns.push_back({"name", CsvType::TEXT, {"site", "sitename"}});
    const CsvTable table(file, columns, warnings);

    std::vector<Mast> masts;
    std::map<std::pair<double, double>, size_t> indexAt;
    for (const CsvRow& row : table.GetRows())
    {
        const std::optional<Vector> position = map.ReadPosition(table, row);
        if (!position)
        {
            table.Fail(row, R"(a site needs "x" and "y", or "latitude" and "longitude")");
        }
        const auto [at, isNew] = indexAt.try_emplace({position->x, position->y}, masts.size());
        if (isNew)
        {
            masts.push_back({{}, *position});
        }
        masts[at->second].rows.push_back(&row);
    }
    const bool bySector = masts.size() < table.GetRows().size();
    std::vector<Site> sites;
    for (const Mast& mast : masts)
    {
        sites.push_back(ReadSite(table, mast));
        if (bySector && mast.rows.size() == 1)
        {
            sites.back().sectors = 1;
        }
    }
    return sites;
}

} // namespace ns3::mcptt
