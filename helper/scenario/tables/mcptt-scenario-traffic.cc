// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-scenario-traffic.h"

namespace ns3::mcptt
{

// clang-format off
Key
CallsKey(std::vector<CallsDescription>& list, Diagnostics& diagnostics)
{
    const auto keys = [&diagnostics](CallsDescription& c) {
        const auto warnIfIdle = [&c, &diagnostics](Setting& s) {
            if (c.firstToAnswer && c.call.options.commencement != Commencement::AUTO)
            {
                diagnostics.Warn(s, "a first-to-answer call always rings");
            }
        };
        return Keys{
            Choice("type", c.firstToAnswer, {"private", "first-to-answer"}, "The type of the calls"),
            Required(c.NamesKey("callers", c.callers, NameKind::USERS, "The users and sets who make the calls")),
        } + c.call.TargetListKeys(c, "The users and sets from whom the targets are drawn") + Keys{
            Whole("ring", c.ring, 1, McpttHelper::MAX_USERS, "How many of ``to`` a first-to-answer call rings; by default all"),
            After(c.call.CommencementKey(), warnIfIdle),
            c.call.FloorControlKey(),
        } + c.call.UrgencyKeys() + AttributeKeys({CallTraffic::GetTypeId()}, c.traffic);
    };
    return Entries("calls", ValueType::NAMED_TABLES, list, "Each table generates private or first-to-answer calls, as :doc:`traffic` describes", keys);
}

Key
EmergenciesKey(std::vector<EmergenciesDescription>& list)
{
    const auto keys = [](EmergenciesDescription& e) {
        return Keys{
            Required(e.NamesKey("users", e.users, NameKind::USERS, "The users and sets to whom they happen")),
            e.NamesKey("groups", e.groups, NameKind::GROUPS, "Those of a user's groups in which the user may raise one; by default all"),
        } + AttributeKeys({EmergencyTraffic::GetTypeId()}, e.traffic);
    };
    return Entries("emergencies", ValueType::NAMED_TABLES, list, "Each table generates emergencies and imminent perils in groups, as :doc:`traffic` describes", keys);
}

// clang-format on

void
BuildCalls(McpttHelper& mcptt, const CallsDescription& calls)
{
    calls.Build(mcptt, [&] {
        const CallPattern pattern{calls.firstToAnswer ? CallType::FIRST_TO_ANSWER
                                                      : CallType::PRIVATE,
                                  calls.callers,
                                  calls.call.targets,
                                  calls.call.options,
                                  calls.ring};
        SetAttributes(calls.traffic, {mcptt.AddCallTraffic(calls.table->key, pattern, 0)});
    });
}

void
BuildEmergencies(McpttHelper& mcptt, const EmergenciesDescription& emergencies)
{
    emergencies.Build(mcptt, [&] {
        const std::string& name = emergencies.table->key;
        SetAttributes(emergencies.traffic,
                      {mcptt.AddEmergencyTraffic(name, emergencies.users, 0, emergencies.groups)});
    });
}

} // namespace ns3::mcptt
