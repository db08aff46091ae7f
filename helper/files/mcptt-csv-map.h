// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_CSV_MAP_H
#define MCPTT_CSV_MAP_H

#include "ns3/mcptt-csv-table.h"

#include "ns3/vector.h"

namespace ns3::mcptt
{

/// In degrees on WGS 84.
struct GeoPoint
{
    double latitude = 0;
    double longitude = 0;
};

/// Metres east (x) and north (y) of `origin`, in the plane that touches the ellipsoid there.
Vector Project(const GeoPoint& point, const GeoPoint& origin);

/// Puts the positions of several files on one map.
class CsvMap
{
  public:
    /// Without an origin, the first latitude and longitude that is read becomes it.
    explicit CsvMap(const std::optional<GeoPoint>& origin = {});

    /// The columns of a position: `x` and `y`, or `latitude` and `longitude`.
    static std::vector<CsvColumn> GetColumns();

    /// A row's position, rounded to the millimetre; none if the row gives no position.
    std::optional<Vector> ReadPosition(const CsvTable& table, const CsvRow& row);

  private:
    Vector Locate(const CsvTable& table, const CsvRow& row);

    std::optional<GeoPoint> m_origin;
    bool m_originGiven;
    bool m_sawMetres = false;
};

/// An angle from -`most` to `most`, in a cell that is not empty. For `sides`, see ParseDegrees().
double ReadDegrees(const CsvTable& table,
                   const CsvRow& row,
                   const std::string& column,
                   const std::string& sides,
                   double most);

} // namespace ns3::mcptt

#endif // MCPTT_CSV_MAP_H
