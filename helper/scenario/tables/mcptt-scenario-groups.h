// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SCENARIO_GROUPS_H
#define MCPTT_SCENARIO_GROUPS_H

#include "ns3/mcptt-scenario-documents.h"

namespace ns3::mcptt
{

/// One table under [groups]: a group, or the parts of a split one.
struct GroupsDescription : TableDescription
{
    std::vector<std::string> members;
    std::vector<std::string> constituents;
    bool chat = false;
    std::string home = GroupDocument().home;
    std::optional<uint32_t> split;
    AttributeSettings traffic;
    DocumentDescription<GroupDocument> document;
};

Key GroupsKey(std::vector<GroupsDescription>& list);
void BuildGroups(McpttHelper& mcptt, const GroupsDescription& groups);

} // namespace ns3::mcptt

#endif // MCPTT_SCENARIO_GROUPS_H
