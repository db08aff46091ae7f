// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SCENARIO_FAULTS_H
#define MCPTT_SCENARIO_FAULTS_H

#include "ns3/mcptt-scenario-table.h"

namespace ns3::mcptt
{

/// One of [[faults]]. Each kind of fault uses some of the members.
struct FaultDescription : TableDescription
{
    size_t kind = 0;
    std::string message;
    std::string from;
    std::string to;
    std::optional<uint32_t> count;
    std::string entity;
    Time start;
    std::optional<Time> end;
};

Key FaultsKey(std::vector<FaultDescription>& list);
void BuildFault(McpttHelper& mcptt, const FaultDescription& fault);

} // namespace ns3::mcptt

#endif // MCPTT_SCENARIO_FAULTS_H
