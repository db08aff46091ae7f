// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-sidelink-paths.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-path-loss.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/itu-r-1411-los-propagation-loss-model.h"
#include "ns3/node.h"

namespace ns3::mcptt
{
namespace
{

/// The antenna height of a handset whose node is at height 0 (m).
constexpr double HANDSET_HEIGHT = 1.5;

Vector
Lift(const Vector& position)
{
    return {position.x, position.y, position.z > 0 ? position.z : HANDSET_HEIGHT};
}

} // namespace

SidelinkPaths::SidelinkPaths(const Settings& settings)
    : m_settings(settings),
      m_liftsAntennas(!settings.loss)
{
    if (!m_settings.loss)
    {
        const auto street = CreateObject<ItuR1411LosPropagationLossModel>();
        street->SetFrequency(settings.frequency);
        m_settings.loss = street;
    }
    else if (NeedsSurroundings(m_settings.loss))
    {
        m_settings.loss = AdaptPathLoss(m_settings.loss, HANDSET_HEIGHT);
    }
}

SidelinkPaths::~SidelinkPaths() = default;

void
SidelinkPaths::Add(const Ptr<Node>& node)
{
    const auto mobility = node->GetObject<MobilityModel>();
    if (!mobility)
    {
        throw RunError("node " + std::to_string(node->GetId()) +
                       " has a sidelink device but no MobilityModel");
    }
    Station& station = m_stations.emplace_back(Station{mobility, mobility});
    if (m_liftsAntennas)
    {
        station.antenna = CreateObject<ConstantPositionMobilityModel>();
        station.antenna->SetPosition(Lift(station.position));
    }
}

/// Not every mobility model announces each move, so the position itself tells.
const Vector&
SidelinkPaths::GetPosition(uint32_t station)
{
    Station& known = m_stations[station];
    if (known.subframe != m_subframe)
    {
        known.subframe = m_subframe;
        const Vector now = known.mobility->GetPosition();
        if (now.x != known.position.x || now.y != known.position.y || now.z != known.position.z)
        {
            known.position = now;
            ++known.moves;
            if (m_liftsAntennas)
            {
                known.antenna->SetPosition(Lift(now));
            }
        }
    }
    return known.position;
}

double
SidelinkPaths::GetGain(uint32_t sender, uint32_t receiver, double txPowerDbm)
{
    if (!AreWithinHorizon(sender, receiver))
    {
        return 0;
    }
    Station& from = m_stations[sender];
    const Station& to = m_stations[receiver];
    Path& path = from.paths[receiver];
    if (!m_settings.cache || path.moves != from.moves + to.moves)
    {
        const double db =
            m_settings.loss->CalcRxPower(txPowerDbm, from.antenna, to.antenna) - txPowerDbm;
        // Formulas for the far field give a gain, even an infinite one, at the shortest distances.
        path = {db < 0 ? std::pow(10, db / 10) : 1, from.moves + to.moves};
    }
    return path.gain;
}

void
SidelinkPaths::ListNeighbours(uint32_t station, std::vector<uint32_t>& neighbours)
{
    if (m_gridSubframe != m_subframe)
    {
        m_gridSubframe = m_subframe;
        m_grid.Build(GetCount(), m_settings.horizon, [this](uint32_t i) { return GetPosition(i); });
    }
    m_grid.ForEachNear(GetPosition(station), [&](uint32_t other) {
        if (other != station && AreWithinHorizon(station, other))
        {
            neighbours.push_back(other);
        }
    });
}

bool
SidelinkPaths::AreWithinHorizon(uint32_t station, uint32_t other)
{
    const Vector& here = GetPosition(station);
    const Vector& there = GetPosition(other);
    const double x = here.x - there.x;
    const double y = here.y - there.y;
    return x * x + y * y <= m_settings.horizon * m_settings.horizon;
}

} // namespace ns3::mcptt
