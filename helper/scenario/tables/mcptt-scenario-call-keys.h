// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SCENARIO_CALL_KEYS_H
#define MCPTT_SCENARIO_CALL_KEYS_H

#include "ns3/mcptt-scenario-table.h"

namespace ns3::mcptt
{

/// Whom a private or first-to-answer call is for, and how it is made. Actions, generated calls and
/// forwarding share these keys.
struct CallDescription
{
    /// `to`, which is one user, or `to_alias`.
    Keys TargetKeys(TableDescription& entry);
    /// `to`, which lists users and sets, or `to_alias`.
    Keys TargetListKeys(TableDescription& entry, Meaning meaning);
    Key CommencementKey();
    Key FloorControlKey();
    /// `priority` and `alert`.
    Keys UrgencyKeys();

    std::string target = {};               ///< The one user, or the alias
    std::vector<std::string> targets = {}; ///< The same, or the list
    CallOptions options = {};
};

Key PriorityKey(Priority& priority, Meaning meaning);
/// The key `alert`, which needs the priority to be an emergency. It follows PriorityKey().
Key AlertKey(bool& alert, const Priority& priority);

} // namespace ns3::mcptt

#endif // MCPTT_SCENARIO_CALL_KEYS_H
