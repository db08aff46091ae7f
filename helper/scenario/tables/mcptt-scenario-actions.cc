// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-scenario-actions.h"

#include "ns3/mcptt-timed-call.h"

namespace ns3::mcptt
{
namespace
{

using Action = ActionDescription;

/// Schedules a method of Client for each of the action's users.
template <typename Method, typename... Arguments>
void
Schedule(McpttHelper& mcptt, const Action& action, Method method, const Arguments&... arguments)
{
    mcptt.Schedule(action.at, action.users, [method, arguments...](Client& client) {
        (client.*method)(arguments...);
    });
}

void
CallPrivately(McpttHelper& mcptt, const Action& a)
{
    if (a.holding)
    {
        const TimedCall call{CallType::PRIVATE, a.call.targets, a.call.options, *a.holding};
        ScheduleTimedCall(mcptt, a.at, a.users, call);
        return;
    }
    Schedule(mcptt, a, &Client::CallPrivately, a.call.target, a.call.options);
}

void
CallFirstToAnswer(McpttHelper& mcptt, const Action& a)
{
    std::vector<std::string> targets = a.call.targets;
    if (!a.call.options.toAlias)
    {
        a.At("to").Read([&](Setting&) { targets = mcptt.GetCallList(targets); });
    }
    if (a.holding)
    {
        const TimedCall call{CallType::FIRST_TO_ANSWER, targets, a.call.options, *a.holding};
        ScheduleTimedCall(mcptt, a.at, a.users, call);
        return;
    }
    Schedule(mcptt, a, &Client::CallFirstToAnswer, targets, a.call.options);
}

// clang-format off
Keys
GroupKeys(Action& a)
{
    return {Required(a.NameKey("group", a.group, NameKind::GROUP, "The group"))};
}

Keys
OptionalGroupKeys(Action& a)
{
    return {a.NameKey("group", a.group, NameKind::GROUP, "The group. Without it, the action is in the current call")};
}

Keys
GroupCallKeys(Action& a)
{
    return {PriorityKey(a.options.priority, "The call's priority. In a call that the user is already in, it is an upgrade"),
            AlertKey(a.options.alert, a.options.priority),
            Flag("broadcast", a.options.broadcast, "Makes the call a broadcast. This needs a prearranged ``group``, and counts only if the action starts the call")};
}

Keys
UpgradeKeys(Action& a)
{
    const auto check = [&a] {
        if (a.options.priority == Priority::NORMAL)
        {
            throw InputError(R"(an upgrade cannot be to "normal"; use "downgrade")");
        }
    };
    return {WithDefault(Setting::Text("emergency"), PriorityKey(a.options.priority, "The new priority, which cannot be ``normal``")),
            AlertKey(a.options.alert, a.options.priority),
            Then(check)};
}

Keys
CallKeys(Action& a)
{
    return {a.call.FloorControlKey(),
            Duration("holding_time", a.holding, Time(), "With it, the caller waits up to 30 s for an answer, and hangs up this long after it. Meanwhile the two talk in turn, for 4 s after each pause of 1 s")};
}

Keys
TargetKeys(Action& a)
{
    return a.call.TargetKeys(a);
}

Keys
AliasKeys(Action& a)
{
    return {Required(a.NameKey("alias", a.alias, NameKind::ALIAS, "The functional alias"))};
}

struct ActionKind
{
    const char* name;
    Meaning meaning;
    Keys (*keys)(Action&); ///< Beside `at`, `user` and `do`
    void (*schedule)(McpttHelper&, const Action&);
    bool needsServer = false;
};

constexpr ActionKind ACTIONS[] = {
    {"ptt", "Press for ``hold``, and start or join the group's call if need be. It cuts the user's generated talk short",
     [](Action& a) { return OptionalGroupKeys(a) + GroupCallKeys(a) + Keys{Duration("hold", a.hold, TimeStep(1), "How long the button stays down")}; },
     [](McpttHelper& m, const Action& a) { m.Press(a.at, a.users, a.group, a.hold, a.options); }},
    {"group-call", "Start or join the group's call, without asking for the floor",
     [](Action& a) { return GroupKeys(a) + GroupCallKeys(a); },
     [](McpttHelper& m, const Action& a) { Schedule(m, a, &Client::CallGroup, a.group, a.options); }},
    {"private-call", "Call one user",
     [](Action& a) { return TargetKeys(a) + a.call.UrgencyKeys() + Keys{a.call.CommencementKey()} + CallKeys(a); },
     CallPrivately},
    {"first-to-answer", "Ring several users. From about 1,500 users with short names, the INVITE goes over TCP",
     [](Action& a) { return a.call.TargetListKeys(a, "The users and sets to ring") + a.call.UrgencyKeys() + CallKeys(a); },
     CallFirstToAnswer, true},
    {"upgrade", "Raise the priority of the current call", UpgradeKeys,
     [](McpttHelper& m, const Action& a) { Schedule(m, a, &Client::Upgrade, a.options.priority, a.options.alert); }},
    {"downgrade", "Cancel the emergency or imminent peril that is in progress. If there is no ``group`` and the current call has none, cancel the user's group emergencies and clear the user's own state",
     [](Action& a) { return OptionalGroupKeys(a) + Keys{
         PriorityKey(a.options.priority, "Whichever it names, the priority that is in progress is cancelled"),
         Flag("alert", a.options.alert, "Whether an alert is cancelled too")}; },
     [](McpttHelper& m, const Action& a) { Schedule(m, a, &Client::Downgrade, a.options.alert, a.group); }},
    {"alert", "Send an emergency alert", GroupKeys,
     [](McpttHelper& m, const Action& a) { Schedule(m, a, &Client::SendAlert, a.group); }},
    {"cancel-alert", "Cancel the user's own alert, or else the last that another member sent", GroupKeys,
     [](McpttHelper& m, const Action& a) { Schedule(m, a, &Client::CancelAlert, a.group); }},
    {"watch-participants", "Subscribe to the conference events of the group's call, which the user is in or is entering", GroupKeys,
     [](McpttHelper& m, const Action& a) { Schedule(m, a, &Client::WatchParticipants, a.group); }, true},
    {"transfer", "Ask the other party of the current private call to call this user instead", TargetKeys,
     [](McpttHelper& m, const Action& a) { Schedule(m, a, &Client::Transfer, a.call.target, a.call.options.toAlias); }, true},
    {"forward", "Forward the private call that is ringing", TargetKeys,
     [](McpttHelper& m, const Action& a) { Schedule(m, a, &Client::Forward, a.call.target, a.call.options.toAlias); }, true},
    {"hang-up", "Leave, release, cancel or decline the current call", [](Action&) { return Keys{}; },
     [](McpttHelper& m, const Action& a) { Schedule(m, a, &Client::HangUp); }},
    {"affiliate", "Affiliate to a group. Users affiliate to all their groups when they start", GroupKeys,
     [](McpttHelper& m, const Action& a) { Schedule(m, a, &Client::Affiliate, a.group); }},
    {"deaffiliate", "End the affiliation to a group", GroupKeys,
     [](McpttHelper& m, const Action& a) { Schedule(m, a, &Client::Deaffiliate, a.group); }},
    {"activate-alias", "Activate an alias. Users activate their ``aliases`` when they start, and are refused any other", AliasKeys,
     [](McpttHelper& m, const Action& a) { Schedule(m, a, &Client::ActivateAlias, a.alias); }, true},
    {"deactivate-alias", "Deactivate an alias", AliasKeys,
     [](McpttHelper& m, const Action& a) { Schedule(m, a, &Client::DeactivateAlias, a.alias); }, true},
};

// clang-format on

/// Refuses what an action's users or group cannot do.
void
CheckAction(McpttHelper& mcptt, const Action& action, Diagnostics& diagnostics)
{
    if (action.options.broadcast && (action.group.empty() || mcptt.GetGroup(action.group).chat))
    {
        throw SettingError("a broadcast needs a prearranged group", action.At("broadcast"));
    }
    const bool needsServer = ACTIONS[action.kind].needsServer || action.call.options.toAlias;
    bool warned = action.alias.empty();
    for (const std::string& user : mcptt.GetUserNames(action.users))
    {
        if (needsServer && mcptt.GetProfile(user).offNetwork)
        {
            throw InputError("this action needs a server, and " + Quote(user) + " is off-network");
        }
        // The server refuses an alias to a user who does not have it.
        if (!warned && mcptt.GetAlias(action.alias).users.count(user) == 0)
        {
            diagnostics.Warn(action.At("alias"), "this is not among the aliases of " + Quote(user));
            warned = true;
        }
    }
}

} // namespace

Key
ActionsKey(std::vector<Action>& list, const RunDescription& run)
{
    const auto keys = [&run](Action& a) {
        Keys kinds;
        for (const ActionKind& kind : ACTIONS)
        {
            kinds.push_back(Section(kind.name, kind.meaning, kind.keys(a)));
        }
        a.at = run.warmUp;
        return Keys{
            Duration("at", a.at, Time(), "When it happens; by default, at the end of the warm-up"),
            Required(a.NameKey("user", a.users, NameKind::USERS, "The user or set who does it")),
            Required(Selector("do", a.kind, "action", "What the user does", kinds)),
        };
    };
    return Entries("actions",
                   ValueType::TABLE_LIST,
                   list,
                   "Each table is one thing that users do",
                   keys);
}

void
BuildAction(McpttHelper& mcptt,
            const Action& action,
            const RunDescription& run,
            Diagnostics& diagnostics)
{
    action.Build(mcptt, [&] {
        CheckAction(mcptt, action, diagnostics);
        ACTIONS[action.kind].schedule(mcptt, action);
    });
    if (action.at < run.warmUp)
    {
        diagnostics.Warn(action.At("at"),
                         "this is during the warm-up, when the user may not be registered");
    }
    else if (action.at >= run.duration)
    {
        diagnostics.Warn(action.At("at"), "the run has ended by then");
    }
}

} // namespace ns3::mcptt
