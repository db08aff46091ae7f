// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SCENARIO_RADIO_H
#define MCPTT_SCENARIO_RADIO_H

#include "ns3/mcptt-scenario-table.h"

namespace ns3::mcptt
{

/// What [network] and [sidelink] have in common: a model, and its attributes.
struct RadioDescription : TableDescription
{
    size_t model = 0;
    TypeId type;
    AttributeSettings attributes;
    AttributeSettings idle;        ///< The given attributes that only other models have
    std::vector<Setting*> changed; ///< The model's own settings that are not defaults
};

struct SiteDescription : TableDescription
{
    std::optional<Vector> position;
    Site site;
};

struct NetworkDescription : RadioDescription
{
    Time coreDelay = MilliSeconds(1);
    std::vector<SiteDescription> sites;
};

struct SidelinkDescription : RadioDescription
{
    bool freeSpace = false;
};

Key NetworkKey(NetworkDescription& network, Diagnostics& diagnostics);
Key SidelinkKey(SidelinkDescription& sidelink, Diagnostics& diagnostics);

void BuildNetwork(McpttHelper& mcptt, const NetworkDescription& network);
void BuildSidelink(McpttHelper& mcptt, const SidelinkDescription& sidelink);

} // namespace ns3::mcptt

#endif // MCPTT_SCENARIO_RADIO_H
