// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-placement.h"

#include "ns3/mcptt-access-network.h"
#include "ns3/mcptt-error.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/object-factory.h"
#include "ns3/pointer.h"
#include "ns3/position-allocator.h"
#include "ns3/random-waypoint-mobility-model.h"
#include "ns3/simulator.h"
#include "ns3/waypoint-mobility-model.h"

#include <cmath>

namespace ns3::mcptt
{
namespace
{

constexpr double LEAST_SPEED = 0.01;

/// A disc, or all the cells if it has no centre.
class Area : public PositionAllocator
{
  public:
    Area(const std::optional<Vector>& centre,
         double radius,
         const Ptr<AccessNetwork>& network,
         const Ptr<UniformRandomVariable>& random)
        : m_centre(centre),
          m_radius(radius),
          m_network(PeekPointer(network)),
          m_random(random)
    {
    }

    Vector GetNext() const override
    {
        if (!m_centre)
        {
            return m_network->DrawPosition();
        }
        DoubleValue height;
        m_network->GetAttribute("UserHeight", height);
        const double distance = m_radius * std::sqrt(m_random->GetValue(0, 1));
        const double angle = m_random->GetValue(0, 2 * M_PI);
        return *m_centre +
               Vector(distance * std::cos(angle), distance * std::sin(angle), height.Get());
    }

    int64_t AssignStreams(int64_t /* stream */) override
    {
        return 0;
    }

  private:
    std::optional<Vector> m_centre;
    double m_radius;
    AccessNetwork* m_network; ///< Not owned, since the network holds this object's node
    Ptr<UniformRandomVariable> m_random;
};

Ptr<MobilityModel>
Travel(const Vector& from, const Vector& to, double speed)
{
    auto mobility = CreateObject<WaypointMobilityModel>();
    mobility->AddWaypoint({Seconds(0), from});
    mobility->AddWaypoint({Max(Seconds(CalculateDistance(from, to) / speed), TimeStep(1)), to});
    return mobility;
}

PointerValue
Constant(double value)
{
    return {CreateObjectWithAttributes<ConstantRandomVariable>("Constant", DoubleValue(value))};
}

} // namespace

void
CheckPlacement(const Placement& placement)
{
    if (!(placement.radius >= 0) || !(placement.speed == 0 || placement.speed >= LEAST_SPEED))
    {
        throw InputError("a radius cannot be negative, and a speed is 0 or at least 0.01m/s");
    }
    for (const auto& point : {placement.position, placement.destination})
    {
        if (point && !(point->z >= 0 && std::isfinite(point->GetLength())))
        {
            throw InputError("a position must be finite and not below the ground");
        }
    }
    if (placement.radius > 0 && !placement.position && !placement.destination)
    {
        throw InputError("a radius needs a position or a destination as its centre");
    }
    if (placement.destination && placement.speed == 0)
    {
        throw InputError("a destination needs a speed");
    }
    if (placement.speed > 0 && placement.position && !placement.destination && placement.radius < 1)
    {
        throw InputError("a speed needs a destination, or a radius of at least 1m to move in");
    }
}

Ptr<MobilityModel>
CreateMobility(const Placement& placement,
               const Ptr<AccessNetwork>& network,
               const Ptr<UniformRandomVariable>& random)
{
    auto area = CreateObject<Area>(placement.position, placement.radius, network, random);
    const Vector start = area->GetNext();
    if (placement.destination)
    {
        auto scene = CreateObject<Area>(placement.destination, placement.radius, network, random);
        return Travel(start, scene->GetNext(), placement.speed);
    }
    Ptr<MobilityModel> mobility;
    if (placement.speed > 0)
    {
        // The user draws points for the whole run, even if the network is then not the one in use.
        Simulator::ScheduleDestroy([network] {});
        mobility = CreateObject<RandomWaypointMobilityModel>();
        mobility->SetAttribute("PositionAllocator", PointerValue(area));
        mobility->SetAttribute("Speed", Constant(placement.speed));
        mobility->SetAttribute("Pause", Constant(0));
    }
    else
    {
        mobility = CreateObject<ConstantPositionMobilityModel>();
    }
    mobility->SetPosition(start);
    return mobility;
}

} // namespace ns3::mcptt
