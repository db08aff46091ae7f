// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-user-location.h"

#include "ns3/mcptt-location-info.h"

#include "ns3/mobility-model.h"
#include "ns3/node.h"

namespace ns3::mcptt
{

std::string
ReportLocation(const Entity& client, bool emergency)
{
    // The origin of the simulation lies where the equator meets the prime meridian.
    constexpr double METRES_PER_DEGREE = 111'320;
    const Ptr<Node> node = client.GetNode();
    const auto mobility = node ? node->GetObject<MobilityModel>() : nullptr;
    if (!mobility)
    {
        return {};
    }
    const Vector position = mobility->GetPosition();
    return EncodeLocationReport({position.y / METRES_PER_DEGREE, position.x / METRES_PER_DEGREE},
                                emergency);
}

} // namespace ns3::mcptt
