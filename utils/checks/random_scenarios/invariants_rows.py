# SPDX-License-Identifier: GPL-2.0-only
"""What holds in every run, however bad its network: the rows are in order and agree."""

from collections.abc import Iterator

from .invariants import Run, invariant

END = "(SELECT simulated_s FROM runs)"
# Times are stored in nanoseconds, and this allows for the rounding of their sums.
TICK = 1e-8


@invariant
def run_is_complete(run: Run) -> Iterator[str]:
    return run.offenders("SELECT status, simulated_s FROM runs "
                         "WHERE status != 'complete' OR abs(simulated_s - ?) > 1e-6",
                         run.scenario.duration)


@invariant
def call_times_are_in_order(run: Run) -> Iterator[str]:
    return run.offenders(f"""
        SELECT * FROM calls WHERE requested_s > established_s OR established_s > ended_s
            OR requested_s > ended_s OR ended_s > {END}
            OR (outcome = 'established') != (established_s IS NOT NULL)""")


@invariant
def private_call_figures_agree(run: Run) -> Iterator[str]:
    return run.offenders("""
        SELECT * FROM private_calls WHERE ringing_ms < 0 OR ringing_ms > answer_ms
            OR rung > invited OR unselected > invited""")


@invariant
def stays_are_in_order(run: Run) -> Iterator[str]:
    yield from run.offenders(f"""
        SELECT p.*, requested_s FROM participants p LEFT JOIN calls USING (call_id)
        WHERE joined_s > left_s OR left_s > {END} OR requested_s IS NULL""")
    yield from run.offenders("""
        SELECT a.*, b.joined_s AS again_s FROM participants a JOIN participants b
        USING (call_id, user) WHERE a.joined_s < b.joined_s AND b.joined_s < ifnull(a.left_s, 1e9)
        """)


@invariant
def bursts_lie_within_a_stay(run: Run) -> Iterator[str]:
    return run.offenders(f"""
        SELECT * FROM bursts b WHERE time_s > ended_s OR NOT EXISTS (
            SELECT 1 FROM participants WHERE call_id = b.call_id AND user = b.talker
            AND joined_s <= b.time_s AND ifnull(b.ended_s, {END}) <= ifnull(left_s, {END}))""")


@invariant
def bursts_have_a_frame_every_20_ms(run: Run) -> Iterator[str]:
    return run.offenders(
        f"SELECT * FROM bursts WHERE frames_sent > (ifnull(ended_s, {END}) - time_s) / 0.02 + 1.01")


@invariant
def frame_counts_are_in_order(run: Run) -> Iterator[str]:
    return run.offenders("""
        SELECT * FROM receptions WHERE frames_played < 0 OR frames_played > frames_due
            OR frames_due > frames_sent OR frames_played + frames_late > frames_sent
            OR listener = talker OR (frames_played > 0) != (mouth_to_ear_ms IS NOT NULL)
            OR transit_ms < 0 OR mouth_to_ear_ms < 0""")


@invariant
def presses_are_in_order(run: Run) -> Iterator[str]:
    return run.offenders(f"""
        SELECT * FROM floor_requests WHERE waited_ms < 0
            OR time_s + waited_ms / 1000 > {END} + {TICK}
            OR (outcome LIKE '%granted') != (access_ms IS NOT NULL)
            OR call_id NOT NULL AND call_id NOT IN (SELECT call_id FROM calls)""")


@invariant
def scripted_presses_have_rows(run: Run) -> Iterator[str]:
    held_until: dict[str, float] = {}
    for press in run.scenario.presses():
        # A press while the script already holds the button only prolongs that hold.
        prolongs = press.start < held_until.get(press.user, -1) - TICK
        held_until[press.user] = max(press.end, held_until.get(press.user, -1))
        if not prolongs and press.start < run.scenario.duration and not run.rows(
                "SELECT 1 FROM floor_requests WHERE user = ? AND abs(time_s - ?) < ?",
                press.user, press.start, TICK):
            yield str(press)


@invariant
def kpi_figures_agree(run: Run) -> Iterator[str]:
    yield from run.offenders("""
        SELECT * FROM kpi_summary WHERE misses_without_value > misses OR misses > samples
            OR p50_ms < 0 OR p50_ms > p95_ms OR p95_ms > p99_ms""")
    yield from run.offenders("SELECT * FROM kpi_samples WHERE value_ms < 0")
    yield from run.offenders("SELECT * FROM voice_loss WHERE lost_share NOT BETWEEN 0 AND 1")


@invariant
def loads_are_shares(run: Run) -> Iterator[str]:
    yield from run.offenders("""
        SELECT * FROM cell_load WHERE min(uplink_share, downlink_share) < 0
            OR max(uplink_share, downlink_share) > 1.000001""")
    yield from run.offenders("""
        SELECT * FROM server_load WHERE utilisation NOT BETWEEN 0 AND 1.000001 OR mean_wait_ms < 0
        """)


@invariant
def overlaps_have_a_length(run: Run) -> Iterator[str]:
    return run.offenders("SELECT * FROM floor_overlaps WHERE duration_ms <= 0")


@invariant
def events_follow_the_clock(run: Run) -> Iterator[str]:
    return run.offenders("""
        SELECT * FROM (SELECT seq, time_s, lag(time_s) OVER (ORDER BY seq) AS previous_s FROM (
            SELECT seq, time_s FROM messages UNION ALL SELECT seq, time_s FROM transitions
            UNION ALL SELECT seq, time_s FROM timer_events)) WHERE time_s < previous_s""")
