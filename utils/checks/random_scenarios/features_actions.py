# SPDX-License-Identifier: GPL-2.0-only
"""Scripted actions, and the presses that probe the service after the last fault."""

from collections.abc import Callable

from .conditions import RECOVERY_S, last_fault_end, works_without_faults
from .draft import Draft, Stage, feature
from .features_people import urgency
from .scenario import Table, seconds, time_text

# Gives the keys of an action by this user, or None if the user cannot take it.
ActionKeys = Callable[[Draft, str], Table | None]


def no_keys(draft: Draft, user: str) -> Table | None:
    return {}


def own_group(draft: Draft, user: str) -> Table | None:
    groups = draft.groups_of(user)
    return {"group": draft.one(groups)} if groups else None


def own_alias(draft: Draft, user: str) -> Table | None:
    aliases = draft.users()[user].get("aliases")
    return {"alias": draft.one(aliases)} if aliases else None


def group_call(draft: Draft, user: str) -> Table | None:
    keys = own_group(draft, user)
    if keys is None:
        return None
    if "type" not in draft.groups()[keys["group"]][0] and draft.chance(0.12):
        keys["broadcast"] = True
    return keys | urgency(draft, ["emergency", "imminent-peril"])


def press(draft: Draft, user: str) -> Table | None:
    keys = group_call(draft, user) if draft.chance(0.75) else None
    return (keys or urgency(draft, ["emergency"])) | {
        "hold": draft.one(["1ms", "15ms", "100ms", "700ms", "2s", "2s", "5s"])}


def one_target(draft: Draft, user: str) -> Table | None:
    if draft.aliases() and not draft.is_off_network(user) and draft.chance(0.3):
        return {"to_alias": draft.one(draft.aliases())}
    return {"to": draft.one(draft.peers_of(user))} if draft.peers_of(user) else None


def call_keys(draft: Draft, user: str) -> Table | None:
    keys = one_target(draft, user)
    return keys and draft.vary(keys | urgency(draft, ["emergency"]), 0.3,
                               {"floor_control": [False], "holding_time": ["100ms", "6s"]})


def private_call(draft: Draft, user: str) -> Table | None:
    keys = call_keys(draft, user)
    return keys and draft.vary(keys, 0.5, {"commencement": ["manual", "force-auto"]})


def first_to_answer(draft: Draft, user: str) -> Table | None:
    keys = call_keys(draft, user)
    return keys | {"to": draft.some(draft.peers_of(user))} if keys and "to" in keys else keys


def upgrade(draft: Draft, user: str) -> Table | None:
    return urgency(draft, ["emergency", "imminent-peril"])


def downgrade(draft: Draft, user: str) -> Table | None:
    keys = own_group(draft, user) if draft.chance(0.5) else None
    return draft.vary(keys or {}, 0.4, {"alert": [True]})


def with_server(keys: ActionKeys) -> ActionKeys:
    return lambda draft, user: None if draft.is_off_network(user) else keys(draft, user)


# Each action has a weight, and the function that gives its keys.
ACTIONS: dict[str, tuple[int, ActionKeys]] = {
    "ptt": (14, press),
    "group-call": (3, group_call),
    "private-call": (4, private_call),
    "first-to-answer": (3, with_server(first_to_answer)),
    "upgrade": (2, upgrade),
    "downgrade": (2, downgrade),
    "alert": (1, own_group),
    "cancel-alert": (1, own_group),
    "watch-participants": (1, with_server(own_group)),
    "transfer": (2, with_server(one_target)),
    "forward": (2, with_server(one_target)),
    "hang-up": (4, no_keys),
    "affiliate": (1, own_group),
    "deaffiliate": (1, own_group),
    "activate-alias": (1, own_alias),
    "deactivate-alias": (1, own_alias),
}


def needs_second_button(draft: Draft, action: Table) -> bool:
    """A scenario may not make a user hold the button for two groups at once."""
    start = draft.time_of(action)
    end = start + seconds(action["hold"])
    return any(held.user == action["user"] and held.group not in ("", action.get("group"))
               and held.start <= end and start <= held.end for held in draft.presses())


def add_action(draft: Draft, time: float, user: str, keys: Table) -> None:
    action = {"at": time_text(time), "user": user} | keys
    if action["do"] != "ptt" or not needs_second_button(draft, action):
        draft.add("actions", action)


@feature(Stage.TRAFFIC, 0.92)
def scripted_actions(draft: Draft) -> None:
    weights = [weight for weight, _ in ACTIONS.values()]
    for name in draft.random.choices(list(ACTIONS), weights, k=draft.one([3, 8, 15, 30])):
        user = draft.one(list(draft.users()))
        keys = ACTIONS[name][1](draft, user)
        if keys is not None:
            add_action(draft, draft.moment(), user, {"do": name} | keys)


@feature(Stage.FAULTS, 0.3)
def outage_across_a_call(draft: Draft) -> None:
    """A member or a function misses the start or the end of a call, for longer than SIP repeats."""
    groups = [(name, members) for name, (_, members) in draft.groups().items() if len(members) > 1]
    if not groups or draft.model == "lte":
        return
    group, members = draft.one(groups)
    talker, other = draft.some(members, 2, 2)
    pressed = draft.moment()
    start = max(pressed + draft.one([-0.5, 0.02, 0.3, 3]), 0)
    end = start + draft.one([35, 70, 110])
    draft.add("faults", {"do": "outage", "start": time_text(start), "end": time_text(end),
                         "entity": draft.one([other, other, draft.one(draft.functions())])})
    # Presses within the hang time keep the call going until the probes.
    for time in range(0, round(end + RECOVERY_S - pressed) if draft.chance(0.5) else 1, 20):
        add_action(draft, pressed + time, talker, {"do": "ptt", "group": group, "hold": "500ms"})


@feature(Stage.PROBES)
def probes(draft: Draft) -> None:
    """Prolongs the run, so that members can press in each group when all should be well again."""
    # Where nothing can be expected of the probes, a long run may still show a late crash.
    if draft.model == "lte" or not works_without_faults(draft) and draft.chance(0.75):
        return
    time = max(draft.busy_until + 6, last_fault_end(draft) + RECOVERY_S)
    for group, (_, members) in draft.groups().items():
        for user in draft.some(members, 1, 2):
            time += 3
            add_action(draft, time, user, {"do": "ptt", "group": group, "hold": "2s"})
    draft.edit("simulation")["duration"] = time_text(time + 4)
