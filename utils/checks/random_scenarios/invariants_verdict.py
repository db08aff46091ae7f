# SPDX-License-Identifier: GPL-2.0-only
"""The verdict, the service gaps and the availability agree with what they are made of."""

from collections.abc import Iterator

from . import conditions
from .invariants import Run, invariant
from .invariants_service import clean_users, ever_does

# On a clean network, a change of affiliation is over within this time.
AFFILIATION_S = 3.0


@invariant
def verdict_agrees_with_the_kpis(run: Run) -> Iterator[str]:
    # Availability alone can fail a run, but cannot pass one that had no call or voice.
    judged = [row[0] for row in run.rows("""
        SELECT pass FROM kpi_summary WHERE required_share > 0
        UNION ALL SELECT pass FROM voice_loss WHERE limit_share < 1
        UNION ALL SELECT pass FROM availability WHERE required_share > 0
            AND (NOT pass OR EXISTS (SELECT 1 FROM kpi_samples))
        """) if row[0] is not None]
    verdicts = [dict(row) for row in run.rows("SELECT pass, text FROM verdicts")]
    if [verdict["pass"] for verdict in verdicts if verdict["text"]] != [min(judged, default=None)]:
        yield f"{verdicts} from {judged}"


@invariant
def kpis_count_their_samples(run: Run) -> Iterator[str]:
    yield from run.offenders("""
        SELECT kpi, samples, misses, counted, missed FROM kpi_summary LEFT JOIN (
            SELECT kpi, count(*) AS counted, sum(ifnull(value_ms >= limit_ms, 1)) AS missed
            FROM kpi_samples JOIN kpi_summary USING (kpi) GROUP BY kpi) USING (kpi)
        WHERE samples != ifnull(counted, 0) OR misses != ifnull(missed, 0)""")
    yield from run.offenders(
        "SELECT * FROM kpi_samples WHERE time_s < (SELECT measure_from_s FROM runs)")


@invariant
def lost_voice_is_what_was_not_played_or_not_said(run: Run) -> Iterator[str]:
    return run.offenders("""
        SELECT * FROM (SELECT total(frames_lost) AS counted FROM voice_loss), (
            SELECT total(lost) AS lost FROM runs, (
                SELECT time_s, frames_due - frames_played AS lost FROM receptions
                UNION ALL SELECT time_s, frames_lost FROM unspoken)
            WHERE time_s >= measure_from_s)
        WHERE counted != lost""")


@invariant
def unspoken_speech_has_a_press(run: Run) -> Iterator[str]:
    return run.offenders("""
        SELECT * FROM unspoken u WHERE min(frames, listeners) < 1 OR NOT EXISTS (
            SELECT 1 FROM floor_requests WHERE user = u.user AND time_s <= u.time_s)""")


@invariant
def gaps_are_in_order(run: Run) -> Iterator[str]:
    return run.offenders("""
        SELECT * FROM (SELECT *, lag(end_s) OVER (PARTITION BY user ORDER BY start_s) AS previous_s
                       FROM service_gaps)
        WHERE NOT start_s < end_s OR start_s < previous_s OR end_s > ? + 1e-8 OR cause IS NULL
            OR user NOT IN (SELECT name FROM users WHERE mode = 'on-network')""",
                         run.scenario.duration)


@invariant
def gaps_add_up_to_the_availability(run: Run) -> Iterator[str]:
    return run.offenders("""
        SELECT * FROM availability,
            (SELECT total(max(end_s - max(start_s, measure_from_s), 0)) AS gaps_s
             FROM service_gaps, runs),
            (SELECT total(simulated_s - max(measure_from_s, ?)) AS measured_s
             FROM users, runs WHERE mode = 'on-network')
        WHERE abs(user_s - served_s - gaps_s) > 1e-5 OR abs(user_s - measured_s) > 1e-5""",
                         run.scenario.warm_up)


@invariant
def clean_network_has_no_gap(run: Run) -> Iterator[str]:
    users = clean_users(run)
    for gap in run.rows("SELECT * FROM service_gaps"):
        own_change = (ever_does(run.scenario, gap["user"], "affiliate", "deaffiliate")
                      and gap["end_s"] - gap["start_s"] < AFFILIATION_S)
        if gap["user"] in users and not own_change:
            yield str(dict(gap))


@invariant
def gaps_close_after_the_last_fault(run: Run) -> Iterator[str]:
    scenario = run.scenario
    if (scenario.entries("faults") and conditions.works_without_faults(scenario)
            and conditions.is_reliable(scenario, off_network=False)):
        # A handover takes a user out of reach for a moment, which is no lasting gap.
        yield from run.offenders(
            "SELECT * FROM service_gaps WHERE end_s > ? AND end_s - start_s > ?",
            conditions.last_fault_end(scenario) + conditions.RECOVERY_S, AFFILIATION_S)
