// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_PLACEMENT_H
#define MCPTT_PLACEMENT_H

#include "ns3/ptr.h"
#include "ns3/vector.h"

#include <optional>

namespace ns3
{
class MobilityModel;
class UniformRandomVariable;
} // namespace ns3

namespace ns3::mcptt
{

class AccessNetwork;

/// Where users are and how they move, in metres and metres per second. A z coordinate is the height
/// of the floor on which they stand; the network's UserHeight is added to it.
struct Placement
{
    /// The centre of the disc in which users start. Without it, they are spread over the cells.
    std::optional<Vector> position = {};
    /// The radius of the discs around `position` and `destination`.
    double radius = 0;
    /// Above 0, users go to `destination` or, without one, from point to point of their area.
    double speed = 0;
    /// The centre of the disc in which users stop.
    std::optional<Vector> destination = {};
};

/// Throws InputError if the members of a placement contradict each other.
void CheckPlacement(const Placement& placement);

/// Draws the start and the movement of one user.
Ptr<MobilityModel> CreateMobility(const Placement& placement,
                                  const Ptr<AccessNetwork>& network,
                                  const Ptr<UniformRandomVariable>& random);

} // namespace ns3::mcptt

#endif // MCPTT_PLACEMENT_H
