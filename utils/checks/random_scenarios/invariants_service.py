# SPDX-License-Identifier: GPL-2.0-only
"""What users may expect of a network that is clean, or that has been sound for a minute."""

import sqlite3
from collections.abc import Iterator

from . import conditions
from .invariants import Run, invariant
from .scenario import Press, Scenario

# A press is a probe if it is held for long enough to be granted and heard.
PROBE_HOLD_S = 1.9
# From a client through three functions and back.
ROUND_TRIP_S = 8 * conditions.LONGEST_HOP_S
T203_S = 4.0


def ever_does(scenario: Scenario, user: str, *names: str) -> bool:
    return any(action["do"] in names for action in scenario.actions_of(user))


def wants_group(scenario: Scenario, user: str) -> bool:
    """Whether the user takes every call, and never chooses to leave a call or a group."""
    return (scenario.users()[user].get("answer", "auto") == "auto"
            and not ever_does(scenario, user, "hang-up", "deaffiliate"))


def probes(scenario: Scenario) -> Iterator[Press]:
    """The presses in a group that nothing should hinder but another talker."""
    if not conditions.works_without_faults(scenario):
        return
    last_action = max((scenario.time_of(action) for action in scenario.entries("actions")
                       if action["do"] != "ptt"), default=0)
    # In a broadcast call, which may last, only its caller may talk.
    broadcast = {scenario.called_group(action["group"]) for action in scenario.entries("actions")
                 if action.get("broadcast")}
    start = max(conditions.last_fault_end(scenario) + conditions.RECOVERY_S, last_action + 5,
                scenario.warm_up + 5)
    presses = scenario.presses()
    for press in presses:
        alone = not any(other is not press and other.start <= press.end and press.start <= other.end
                        for other in presses)
        is_member = press.group and press.user in scenario.groups()[press.group][1]
        if (is_member and alone and press.start >= start and press.end + 1 < scenario.duration
                and press.end - press.start > PROBE_HOLD_S
                and scenario.called_group(press.group) not in broadcast
                and not ever_does(scenario, press.user, "deaffiliate")
                and conditions.is_reliable(scenario, scenario.is_off_network(press.user))):
            yield press


def audience(scenario: Scenario, press: Press) -> list[str]:
    table, members = scenario.groups()[scenario.called_group(press.group)]
    if table.get("type") == "chat" and not table.get("activity"):
        return []  # Only generated talk makes the members of a chat group join.
    return [user for user in members if user != press.user and wants_group(scenario, user)]


@invariant
def probes_are_granted(run: Run) -> Iterator[str]:
    for press in probes(run.scenario):
        if not audience(run.scenario, press):
            continue
        # A press may lose to another press or talker. The presser's own generated emergency or
        # private call may also take the button. A press that answers or joins a ringing call meets
        # the caller's implicit request, which cannot be withdrawn before the call is established.
        yield from run.offenders("""
            SELECT * FROM floor_requests r WHERE user = ?1 AND abs(time_s - ?2) < 1e-8
            AND access_ms IS NULL
            AND NOT (contended AND EXISTS (SELECT 1 FROM participants WHERE call_id = r.call_id
                                           AND user = r.user
                                           AND joined_s - r.time_s BETWEEN 0 AND ?4))
            AND NOT EXISTS (SELECT 1 FROM bursts WHERE call_id = r.call_id AND talker != r.user
                            AND time_s < ?3 AND ifnull(ended_s, 1e9) > ?2 - 0.5)
            AND NOT EXISTS (SELECT 1 FROM floor_requests WHERE time_s != r.time_s AND time_s < ?3
                            AND time_s + waited_ms / 1000 > ?2 - 0.5
                            AND (user = r.user OR call_id = r.call_id AND outcome != 'failed'))""",
                                 press.user, press.start, press.end, ROUND_TRIP_S)


@invariant
def probes_are_heard(run: Run) -> Iterator[str]:
    for press in probes(run.scenario):
        for burst in run.rows("""
                SELECT b.* FROM bursts b JOIN floor_requests r USING (call_id)
                WHERE r.user = ?1 AND abs(r.time_s - ?2) < 1e-8 AND b.talker = ?1
                AND abs(b.time_s - r.time_s - r.access_ms / 1000) < 1e-6 AND frames_sent >= 75""",
                              press.user, press.start):
            served = {row[0] for row in run.rows("""
                SELECT listener FROM receptions WHERE burst_id = ?1 AND frames_played > 0
                UNION SELECT talker FROM bursts WHERE call_id = ?2 AND time_s < ?4
                AND ifnull(ended_s, 1e9) > ?3""", burst["burst_id"], burst["call_id"],
                                                 burst["time_s"], burst["ended_s"])}
            for user in audience(run.scenario, press):
                if user not in served:
                    yield f"{user} did not hear {press}"


def clean_users(run: Run) -> set[str]:
    scenario = run.scenario
    return {user for user in scenario.users()
            if conditions.is_clean(scenario, scenario.is_off_network(user))}


@invariant
def clean_network_loses_no_datagram(run: Run) -> Iterator[str]:
    if clean_users(run) == set(run.scenario.users()):
        yield from run.offenders("SELECT * FROM losses WHERE cause != 'port closed'")


@invariant
def clean_network_times_nothing_out(run: Run) -> Iterator[str]:
    users = clean_users(run)
    # A call is rightly rejected if nobody else takes it, and may end while a press is open.
    for press in run.rows("SELECT * FROM floor_requests WHERE outcome = 'failed' "
                          "AND cause NOT IN ('call rejected', 'call ended', 'call released')"):
        if press["user"] in users:
            yield str(dict(press))


def lost_tail_of_leaver(run: Run, reception: sqlite3.Row) -> bool:
    """A talker who deaffiliates just after letting go is put out before the last frames arrive."""
    return ever_does(run.scenario, reception["talker"], "deaffiliate") and bool(run.rows("""
        SELECT 1 FROM bursts b JOIN participants p ON p.call_id = b.call_id AND user = talker
        WHERE burst_id = ?1 AND left_s - ended_s BETWEEN 0 AND ?2 AND ?3 <= ?2 / 0.02
        """, reception["burst_id"], ROUND_TRIP_S,
        reception["frames_due"] - reception["frames_played"]))


def awaits_lost_talker(run: Run, reception: sqlite3.Row) -> bool:
    """An off-network talker who leaves, or yields to a request that is then withdrawn, sends no
    Floor Release. The listeners then play nobody else until T203 expires (TS 24.380 clauses
    7.2.3.9.2 and 7.2.3.4.6)."""
    return run.scenario.is_off_network(reception["listener"]) and bool(run.rows("""
        SELECT 1 FROM bursts b WHERE call_id = ?1 AND ?2 - ended_s BETWEEN 0 AND ?3 AND (
            EXISTS (SELECT 1 FROM participants WHERE call_id = ?1 AND user = talker
                    AND left_s = ended_s)
            OR EXISTS (SELECT 1 FROM floor_requests WHERE call_id = ?1 AND outcome = 'abandoned'
                       AND b.ended_s - time_s BETWEEN 0 AND ?4))
        UNION ALL SELECT 1 FROM floor_requests r JOIN participants USING (call_id, user)
        WHERE call_id = ?1 AND ?2 - left_s BETWEEN 0 AND ?3  -- It left before its first frame
        AND left_s - r.time_s - access_ms / 1000 BETWEEN 0 AND ?4
        """, reception["call_id"], reception["time_s"], T203_S, ROUND_TRIP_S))


@invariant
def clean_network_loses_no_voice(run: Run) -> Iterator[str]:
    users = clean_users(run)
    # The protocols themselves lose voice in three ways. A listener who is still joining misses
    # the start. A client plays one of two talkers. And a talker who is revoked or put out has
    # sent frames, for one round trip, that the server no longer takes. On a slow network, a
    # listener can also hang up after the first frame was due and before it has come.
    for row in run.rows("""
            SELECT r.* FROM receptions r JOIN bursts b USING (burst_id)
            WHERE frames_due - frames_played > iif(
                EXISTS (SELECT 1 FROM floor_requests WHERE call_id = b.call_id AND user != b.talker
                        AND b.ended_s - time_s BETWEEN 0 AND ?1)
                OR EXISTS (SELECT 1 FROM participants WHERE call_id = b.call_id
                           AND user = b.talker AND left_s = b.ended_s), ?1 / 0.02, 0)
            AND EXISTS (SELECT 1 FROM participants WHERE call_id = r.call_id AND user = r.listener
                        AND joined_s < r.time_s - ?1
                        AND ifnull(left_s, 1e9) > r.time_s + iif(frames_played = 0, ?1, 0))
            AND NOT EXISTS (SELECT 1 FROM participants WHERE call_id = r.call_id
                            AND user = r.listener AND joined_s BETWEEN r.time_s AND b.ended_s)
            AND NOT EXISTS (SELECT 1 FROM bursts WHERE call_id = b.call_id
                            AND burst_id != b.burst_id AND time_s < ifnull(b.ended_s, 1e9)
                            AND ifnull(ended_s, 1e9) > b.time_s)""", ROUND_TRIP_S):
        if (row["listener"] in users and not awaits_lost_talker(run, row)
                and not lost_tail_of_leaver(run, row)):
            yield str(dict(row))
