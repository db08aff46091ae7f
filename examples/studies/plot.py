#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Draw the plot of a worked study. Needs matplotlib.

Usage: plot.py broadcast|dispatchers|sidelink-teams DATABASE PICTURE
"""

import sqlite3
import sys
from contextlib import closing
from itertools import groupby
from operator import itemgetter

from matplotlib import pyplot  # type: ignore[import]

# Each query gives curve, x, y and the two ends of y's error bar.
VOICE_PLAYED = """
    SELECT ? || curve.value, x.number, 100 * met_share, 100 * met_low, 100 * met_high
    FROM sweep_kpis JOIN sweep_points x USING (sweep, point)
    JOIN sweep_points curve USING (sweep, point)
    WHERE kpi = 'voice-loss' AND x.key LIKE 'users.%' AND curve.key != x.key
    ORDER BY curve.number, 1, 2"""
ANSWERED = """
    SELECT ?, number, avg(share), min(share), max(share) FROM (
        SELECT number, 100.0 * count(answer_ms) / count(*) AS share FROM private_calls
        JOIN sweep_runs USING (run_id) JOIN sweep_points USING (sweep, point)
        WHERE outcome != 'pending' GROUP BY run_id) GROUP BY number"""
STUDIES = {
    "broadcast": (VOICE_PLAYED, "mbms = ", "Users in 21 cells", "Voice played (%)"),
    "dispatchers": (ANSWERED, "mean and range", "Dispatchers rung", "Calls answered (%)"),
    "sidelink-teams": (VOICE_PLAYED, "period = ", "Users in the team", "Voice played (%)"),
}


def main(study: str, database: str, picture: str) -> None:
    query, label, across, up = STUDIES[study]
    with closing(sqlite3.connect(database)) as results:
        rows = results.execute(query, (label,)).fetchall()
    figure, axes = pyplot.subplots(figsize=(6, 3.2), layout="tight")
    for curve, points in groupby(rows, itemgetter(0)):
        _, xs, ys, lows, highs = zip(*points)
        bars = [[y - low for y, low in zip(ys, lows)], [high - y for y, high in zip(ys, highs)]]
        axes.errorbar(xs, ys, bars, label=curve, marker="o", capsize=3)
    axes.set(xlabel=across, ylabel=up)
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(picture)


if __name__ == "__main__":
    if len(sys.argv) != 4 or sys.argv[1] not in STUDIES:
        sys.exit(__doc__)
    main(*sys.argv[1:])
