// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-csv-map.h"

#include "ns3/mcptt-csv-number.h"
#include "ns3/mcptt-wording.h"

#include "ns3/log.h"

#include <cmath>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttCsvMap");

namespace
{

constexpr double EQUATOR_RADIUS = 6378137;
constexpr double FLATTENING = 1 / 298.257223563;
constexpr double RADIANS = M_PI / 180;
constexpr double MOST_COORDINATE = 1e7;
/// This far from the origin, the plane shortens distances by 0.1 %. A point that is further away
/// is probably a mistake.
constexpr double MOST_FROM_ORIGIN = 300e3;

/// A point's place in metres from the Earth's centre, with x through the meridian `reference`.
Vector
FromCentre(const GeoPoint& point, double reference)
{
    const double squaredEccentricity = FLATTENING * (2 - FLATTENING);
    const double sine = std::sin(point.latitude * RADIANS);
    const double normal = EQUATOR_RADIUS / std::sqrt(1 - squaredEccentricity * sine * sine);
    const double fromAxis = normal * std::cos(point.latitude * RADIANS);
    const double turn = (point.longitude - reference) * RADIANS;
    return {fromAxis * std::cos(turn),
            fromAxis * std::sin(turn),
            normal * (1 - squaredEccentricity) * sine};
}

Vector
Chord(const GeoPoint& point, const GeoPoint& origin)
{
    return FromCentre(point, origin.longitude) - FromCentre(origin, origin.longitude);
}

double
ToMillimetre(double metres)
{
    return std::round(metres * 1000) / 1000 + 0.0; // Never -0
}

} // namespace

Vector
Project(const GeoPoint& point, const GeoPoint& origin)
{
    const Vector chord = Chord(point, origin);
    const double latitude = origin.latitude * RADIANS;
    return {chord.y, chord.z * std::cos(latitude) - chord.x * std::sin(latitude), 0};
}

double
ReadDegrees(const CsvTable& table,
            const CsvRow& row,
            const std::string& column,
            const std::string& sides,
            double most)
{
    const std::optional<double> degrees = ParseDegrees(table.Cell(row, column), sides);
    if (!degrees || !(std::abs(*degrees) <= most))
    {
        table.Fail(row,
                   column,
                   "is not an angle from -" + FormatNumber(most) + " to " + FormatNumber(most) +
                       " degrees");
    }
    return *degrees;
}

CsvMap::CsvMap(const std::optional<GeoPoint>& origin)
    : m_origin(origin),
      m_originGiven(origin.has_value())
{
}

std::vector<CsvColumn>
CsvMap::GetColumns()
{
    return {
        {"x", CsvType::METRES, {"east", "easting"}},
        {"y", CsvType::METRES, {"north", "northing"}},
        {"latitude", CsvType::DEGREES, {"lat"}},
        {"longitude", CsvType::DEGREES, {"lon", "long", "lng"}},
    };
}

std::optional<Vector>
CsvMap::ReadPosition(const CsvTable& table, const CsvRow& row)
{
    const auto hasPair = [&](const std::string& one, const std::string& other) {
        if (table.Cell(row, one).empty() != table.Cell(row, other).empty())
        {
            table.Require(one);
            table.Require(other);
            table.Fail(row, "a position needs both " + Quote(one) + " and " + Quote(other));
        }
        return !table.Cell(row, one).empty();
    };
    const bool metres = hasPair("x", "y");
    if (metres == hasPair("latitude", "longitude"))
    {
        if (metres)
        {
            table.Fail(row,
                       "this has a position both in metres and in degrees; leave one out, as with "
                       "the key columns = {x = \"\", y = \"\"}");
        }
        return std::nullopt;
    }
    const auto read = [&](const char* column) {
        return table.Number(row, column, -MOST_COORDINATE, MOST_COORDINATE).value_or(0);
    };
    const Vector position = metres ? Vector{read("x"), read("y"), 0} : Locate(table, row);
    m_sawMetres |= metres;
    if (m_sawMetres && m_origin && !m_originGiven)
    {
        table.Fail(row,
                   "some positions are in metres and others in degrees; give the latitude and "
                   "longitude of x = 0, y = 0 with the key \"csv.origin\"");
    }
    return Vector(ToMillimetre(position.x), ToMillimetre(position.y), 0);
}

Vector
CsvMap::Locate(const CsvTable& table, const CsvRow& row)
{
    const GeoPoint point{ReadDegrees(table, row, "latitude", "NS", 90),
                         ReadDegrees(table, row, "longitude", "EW", 180)};
    const GeoPoint origin = m_origin.value_or(point);
    if (!m_origin)
    {
        NS_LOG_INFO("The origin is the first position: " << point.latitude << ", "
                                                         << point.longitude);
    }
    m_origin = origin;
    if (Chord(point, origin).GetLength() > MOST_FROM_ORIGIN)
    {
        table.Fail(row,
                   "this is more than " + FormatNumber(MOST_FROM_ORIGIN / 1000) +
                       " km from the origin at " + FormatNumber(origin.latitude) + ", " +
                       FormatNumber(origin.longitude) +
                       "; are latitude and longitude swapped, or is a sign missing?");
    }
    return Project(point, origin);
}

} // namespace ns3::mcptt
