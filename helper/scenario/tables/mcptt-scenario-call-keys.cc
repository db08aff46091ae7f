// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-scenario-call-keys.h"

namespace ns3::mcptt
{
namespace
{

Keys
OrAlias(CallDescription& call, TableDescription& entry, Key to)
{
    const auto takeAlias = [&call](Setting&) {
        if (!call.targets.empty())
        {
            throw InputError(R"(give either "to" or "to_alias", not both)");
        }
        call.targets = {call.target};
        call.options.toAlias = true;
    };
    const auto requireOne = [&call] {
        if (call.targets.empty())
        {
            throw InputError(R"(the key "to" or "to_alias" is missing)");
        }
    };
    // clang-format off
    return {std::move(to),
            After(entry.NameKey("to_alias", call.target, NameKind::ALIAS, "A functional alias, in place of ``to``. One of the two is required"), takeAlias),
            Then(requireOne)};
    // clang-format on
}

} // namespace

Keys
CallDescription::TargetKeys(TableDescription& entry)
{
    const Key to = entry.NameKey("to", target, NameKind::USER, "The user whom the call is for");
    return OrAlias(*this, entry, After(to, [this](Setting&) { targets = {target}; }));
}

Keys
CallDescription::TargetListKeys(TableDescription& entry, Meaning meaning)
{
    return OrAlias(*this, entry, entry.NamesKey("to", targets, NameKind::USERS, meaning));
}

Key
CallDescription::CommencementKey()
{
    return Choice("commencement",
                  options.commencement,
                  {"auto", "manual", "force-auto"},
                  "The commencement mode of a private call");
}

Key
CallDescription::FloorControlKey()
{
    return Flag("floor_control", options.floorControl, "If false, a user talks without asking");
}

Keys
CallDescription::UrgencyKeys()
{
    Key priority = After(PriorityKey(options.priority, "The call's priority"), [this](Setting&) {
        if (options.priority == Priority::IMMINENT_PERIL)
        {
            throw InputError("only a group call can be an imminent peril call");
        }
    });
    priority.type.choices = {"normal", "emergency"};
    return {priority, AlertKey(options.alert, options.priority)};
}

Key
PriorityKey(Priority& priority, Meaning meaning)
{
    return Choice("priority", priority, {"normal", "imminent-peril", "emergency"}, meaning);
}

Key
AlertKey(bool& alert, const Priority& priority)
{
    const Key key = Flag("alert", alert, "Whether an alert comes with it. This needs an emergency");
    return After(key, [&](Setting&) {
        if (alert && priority != Priority::EMERGENCY)
        {
            throw InputError(R"(an alert needs priority = "emergency")");
        }
    });
}

} // namespace ns3::mcptt
