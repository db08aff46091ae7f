// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SCENARIO_SERVICE_H
#define MCPTT_SCENARIO_SERVICE_H

#include "ns3/mcptt-scenario-documents.h"

namespace ns3::mcptt
{

/// One table under [systems].
struct SystemDescription : TableDescription
{
    AttributeSettings functions;
    std::vector<std::pair<Setting*, Time>> delays; ///< The setting's key names the other system
};

/// The tables [systems], [service], [security], [media], [marking], [sip] and [timers].
struct ServiceDescription
{
    std::vector<SystemDescription> systems;
    DocumentDescription<ServiceConfiguration> configuration;
    AttributeSettings keyServer;
    Setting* security = nullptr;
    AttributeSettings media;
    AttributeSettings marking;
    AttributeSettings timers;
};

Keys ServiceKeys(ServiceDescription& service);
void BuildService(McpttHelper& mcptt, const ServiceDescription& service);

} // namespace ns3::mcptt

#endif // MCPTT_SCENARIO_SERVICE_H
