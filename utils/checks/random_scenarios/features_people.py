# SPDX-License-Identifier: GPL-2.0-only
"""Users, groups and generated traffic."""

from .draft import Draft, Stage, feature
from .scenario import Table


@feature(Stage.USERS, 0.93)
def on_network_users(draft: Draft) -> None:
    for number in range(2 if draft.model == "lte" else draft.one([1, 2, 3, 3, 4, 5])):
        draft.edit("users", f"u{number + 1}")
    if draft.model != "lte" and draft.chance(0.3):
        draft.edit("users", "crew")["count"] = draft.one([1, 2, 4])
    if draft.model != "lte" and draft.chance(0.1):
        draft.edit("users", "roster")["people"] = {"Zoë M": {"floor_priority": 3}, "O'Neil": {}}
    for table in draft.user_tables():
        draft.vary(table, 0.6, {"home": draft.systems()})


@feature(Stage.USERS)
def off_network_users(draft: Draft) -> None:
    if draft.user_tables() and draft.chance(0.8):
        return
    for number in range(draft.one([1, 2, 3, 4])):
        draft.edit("users", f"o{number + 1}").update(mode="off-network", position=draft.point(60))
    sidelink = draft.edit("sidelink")
    sidelink["model"] = draft.one(["ideal", "ideal", "lte"])
    if sidelink["model"] == "ideal":
        draft.vary(sidelink, 0.3, {"delay": ["0ms", "10ms"]})
    else:
        draft.vary(sidelink, 0.15, {
            "period": ["80ms", "320ms"], "tx_power": ["31dBm"], "noise_figure": ["7dB"],
            "bandwidth": ["20MHz"], "frequency": ["2GHz"], "control_subframes": [16],
            "control_blocks": [10], "data_blocks": [12], "grant_blocks": [3, 10], "mcs": [5, 16],
            "widest_grant_blocks": [12], "ktrp": [1, 4], "queue_bytes": [2000],
            "propagation": ["free-space"], "horizon": ["1km"]})
        if sidelink.get("ktrp") == 1:
            sidelink["period"] = "80ms"  # A shorter one has no room for a block's transmissions.


@feature(Stage.USERS, 0.25)
def moving_users(draft: Draft) -> None:
    for table in draft.some(list(draft.table("users").values())):
        table["speed"] = draft.one(["1.5m/s", "30m/s", "200km/h"])
        if "position" in table or draft.chance(0.5):
            table.update(position=draft.point(100), radius=draft.one(["20m", "400m"]))
        if draft.chance(0.4):
            table["destination"] = draft.point(500)


@feature(Stage.USERS, 0.4)
def pre_established_sessions(draft: Draft) -> None:
    for table in draft.some(draft.user_tables()):
        table["session"] = "pre-established"


@feature(Stage.USERS, 0.4)
def floor_priorities(draft: Draft) -> None:
    for table in draft.table("users").values():
        draft.vary(table, 0.5, {"floor_priority": [0, 2, 3, 255]})


@feature(Stage.USERS, 0.35)
def answering_habits(draft: Draft) -> None:
    for table in draft.some(list(draft.table("users").values()), 1, 3):
        draft.vary(table, 0.6, {
            "answer": ["manual", "manual", "decline", "never"],
            "answer_delay": ["0s", draft.random_time(0.2), draft.random_time(4)],
            "answer_probability": [0.5, 1]})


@feature(Stage.USERS, 0.1)
def security(draft: Draft) -> None:
    for table in draft.some(list(draft.table("users").values()), 1, 2):
        table["security"] = True


@feature(Stage.USERS, 0.15)
def privacy(draft: Draft) -> None:
    for table in draft.some(draft.user_tables()):
        table["privacy"] = True


@feature(Stage.USERS, 0.3)
def functional_aliases(draft: Draft) -> None:
    for table in draft.some(draft.user_tables()):
        table["aliases"] = draft.some(["medic", "chief"])
    for alias in draft.aliases():
        draft.vary(draft.edit("aliases", alias), 0.3, {
            "home": draft.systems(), "max-simultaneous-activations": [1, 2],
            "allow-takeover": [False]})


@feature(Stage.USERS, 0.25)
def forwarding(draft: Draft) -> None:
    for table in draft.some(draft.user_tables(), 1, 3):
        table["forward"] = {"when": draft.one(["immediate", "no-answer"])}
        if draft.aliases() and draft.chance(0.3):
            table["forward"]["to_alias"] = draft.one(draft.aliases())
        else:
            table["forward"]["to"] = draft.one(draft.user_names())
        draft.vary(table.setdefault("profile", {}), 0.7,
                   {"call-forwarding-no-answer-timeout": ["500ms", "2s"]})


@feature(Stage.USERS, 0.2)
def several_private_calls(draft: Draft) -> None:
    for table in draft.some(list(draft.table("users").values())):
        table.setdefault("profile", {})["MaxCall"] = draft.one([2, 3])


@feature(Stage.GROUPS, 0.93)
def groups(draft: Draft) -> None:
    if users := draft.user_names():
        for number in range(draft.one([1, 1, 2, 2, 3])):
            table = draft.edit("groups", f"g{number + 1}")
            table["members"] = draft.some(users, draft.one([1, 2, 2, 3]))
            draft.vary(table, 0.5, {"home": draft.systems()})
            draft.vary(table, 0.2, {"type": ["chat"]})
    if users := draft.user_names(off_network=True):
        for number in range(draft.one([1, 1, 2])):
            table = draft.edit("groups", f"t{number + 1}")
            table["members"] = draft.some(users, 2)
            draft.vary(table, 0.2, {"document": [{"off-network-confirm-mode": True}]})


@feature(Stage.GROUPS, 0.3)
def temporary_group(draft: Draft) -> None:
    joinable = [name for name, (table, members) in draft.groups().items()
                if "type" not in table and not draft.is_off_network(members[0])]
    if len(joinable) >= 2:
        draft.edit("groups", "joint").update(constituents=draft.some(joinable, 2),
                                             home=draft.one(draft.systems()))


@feature(Stage.GROUPS, 0.1)
def split_group(draft: Draft) -> None:
    sets = [name for name, table in draft.table("users").items() if "mode" not in table]
    if sets:
        draft.edit("groups", "part").update(members=sets, split=draft.one([2, 3]))


@feature(Stage.GROUPS, 0.7)
def group_policies(draft: Draft) -> None:
    for name, table in draft.table("groups").items():
        draft.vary(table, 0.3, {"queueing": [True], "dual_floor": [True]})
        draft.vary(table, 0 if draft.is_regrouped(name) else 0.3, {"confirmed_setup": [False]})
        draft.vary(table, 0.1, {"ends_when_initiator_leaves": [True]})
        if draft.chance(0.1):
            table.setdefault("document", {})["mcptt-on-network-audio-cut-in"] = True


@feature(Stage.GROUPS, 0.1)
def implicit_affiliation(draft: Draft) -> None:
    for user in draft.user_names():
        if user in draft.table("users") and draft.groups_of(user) and draft.chance(0.5):
            own = [name for name in draft.groups_of(user) if name != "joint"]
            draft.edit("users", user, "profile")["ImplicitAffiliations"] = draft.some(own)


@feature(Stage.TRAFFIC, 0.55)
def generated_talk(draft: Draft) -> None:
    for table in draft.some(list(draft.table("groups").values()), 1, 2):
        draft.vary(table, 0.35, {
            "contention": [0.3, 1], "spurt_length": [draft.random_time(0.5), draft.random_time(3)],
            "conversation_length": [draft.random_time(5)], "pause_length": [draft.random_time(0.3)],
            "patience": ["300ms", "20s"], "turnaround": ["10ms", "1s"], "start_spread": ["0s"]})
        table["activity"] = draft.one([0.1, 0.2, 0.4, 0.8])


def urgency(draft: Draft, priorities: list[str]) -> Table:
    """The keys priority and alert."""
    if draft.chance(0.7):
        return {}
    priority = draft.one(priorities)
    return {"priority": priority, "alert": priority == "emergency" and draft.chance(0.4)}


@feature(Stage.TRAFFIC, 0.35)
def generated_calls(draft: Draft) -> None:
    for number in range(draft.one([1, 1, 2])):
        caller = draft.one(list(draft.users()))
        peers = draft.peers_of(caller)
        if not peers:
            continue
        table = draft.edit("calls", f"c{number + 1}")
        on_network = not draft.is_off_network(caller)
        targets = draft.some(peers)
        table.update(callers=[caller, *(draft.some(peers, 0, 2) if len(targets) > 1 else [])],
                     rate=draft.one(["4/min", "12/min", "30/min"]),
                     holding_time=draft.random_time(draft.one([0.3, 3, 6])),
                     **urgency(draft, ["emergency"]))
        if on_network and draft.aliases() and draft.chance(0.4):
            table["to_alias"] = draft.one(draft.aliases())
        else:
            table["to"] = targets
        if on_network and draft.chance(0.5):
            table["type"] = "first-to-answer"
            draft.vary(table, 0.3 if len(table.get("to", [])) > 2 else 0, {"ring": [1, 2]})
        else:
            draft.vary(table, 0.5, {"commencement": ["manual", "force-auto"]})
        draft.vary(table, 0.25, {
            "floor_control": [False], "patience": ["100ms", "2s"], "talk": [False],
            "spurt_length": [draft.random_time(1)], "pause_length": [draft.random_time(0.2)]})


@feature(Stage.TRAFFIC, 0.25)
def generated_emergencies(draft: Draft) -> None:
    if not draft.groups():
        return
    group = draft.one(list(draft.groups()))
    draft.vary(draft.edit("emergencies", "e"), 0.4, {
        "groups": [[group]], "imminent_peril_share": [0.5, 1], "alert": [True], "talk": [False],
        "duration": [draft.random_time(0.3), draft.random_time(5)],
        "spurt_length": [draft.random_time(1)], "pause_length": [draft.random_time(2)],
    }).update(users=draft.some(draft.groups()[group][1]), rate=draft.one(["3/min", "12/min"]))
