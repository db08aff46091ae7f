// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_USER_LOCATION_H
#define MCPTT_USER_LOCATION_H

#include "ns3/mcptt-entity.h"

namespace ns3::mcptt
{

/// A location-info body with the position of the client's node; empty without a mobility model.
std::string ReportLocation(const Entity& client, bool emergency);

} // namespace ns3::mcptt

#endif // MCPTT_USER_LOCATION_H
