#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Measure how often a sweep's 95 % intervals hold the truth, and how often it is sure and wrong.

Each case is swept many times, with five runs and another seed each time. The truth comes from a
formula, or from one very long sweep with a seed of its own. The exit status is 1 unless every
figure is held by at least 90 % of the intervals, and at most 5 % of its verdicts are wrong.
"""

import argparse
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path

SCENARIOS = Path(__file__).resolve().parent / "intervals"
LEAST_HELD = 0.9
MOST_WRONG = 0.05
# The columns of sweep_kpis for each figure: itself, and the ends of its interval.
COLUMNS = {"met": "met_share, met_low, met_high", "p95": "p95_ms, p95_low_ms, p95_high_ms"}


@dataclass
class Case:
    """A scenario file, and the truth for each KPI and figure; None takes it from the long sweep."""

    name: str
    truths: dict[tuple[str, str], float | None]
    long_sweep: list[str] = field(default_factory=list)


LONG_RUNS = ["--runs", "10", "--set", "simulation.duration=2h"]
CASES = [
    # A request and its grant must both arrive. A frame takes the uplink and the downlink.
    Case("lossy-floor", {("access", "met"): 0.97**2, ("voice-loss", "met"): 0.97**2}),
    # Of all the pairs of talker and listener, those on one side are in range.
    Case("split-team", {("mouth-to-ear", "met"): (97 * 96 + 3 * 2) / (100 * 99)}),
    # Clipping needs the first and the last frame.
    Case("large-group", {("clipping", "met"): 0.985**4, ("voice-loss", "met"): 0.985**2}),
    Case("bursty-cell", dict.fromkeys(
        [("voice-loss", "met"), ("clipping", "met"), ("mouth-to-ear", "p95")]), LONG_RUNS),
    Case("busy-server", dict.fromkeys([("access", "met"), ("access", "p95")]), LONG_RUNS),
    # Users keep their places, so the truth takes many runs and not long ones.
    Case("patchy-coverage", dict.fromkeys([("availability", "met"), ("mouth-to-ear", "met")]),
         ["--runs", "1000"]),
]


def sweep(simulator: str, case: Case, database: Path, seeds: range, more: list[str]) -> None:
    values = ",".join(map(str, seeds))
    command = [simulator, "sweep", str(SCENARIOS / f"{case.name}.toml"), "--db", str(database),
               "--vary", f"simulation.seed={values}", "--quiet", *more]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(done.stderr)


def read(database: Path, kpi: str, figure: str) -> list[tuple[float, float, float, float, str]]:
    with closing(sqlite3.connect(database)) as results:
        return results.execute(
            f"SELECT {COLUMNS[figure]}, required_share, verdict FROM sweep_kpis WHERE kpi = ?",
            (kpi,)).fetchall()


def measure(simulator: str, case: Case, sweeps: int, folder: Path) -> bool:
    short, long = folder / f"{case.name}.db", folder / f"{case.name}-long.db"
    sweep(simulator, case, short, range(1, sweeps + 1), ["--runs", "5"])
    if case.long_sweep:
        sweep(simulator, case, long, range(sweeps + 1, sweeps + 2), case.long_sweep)
    sound = True
    for (kpi, figure), formula in case.truths.items():
        truth = read(long, kpi, figure)[0][0] if formula is None else formula
        rows = read(short, kpi, figure)
        # An interval without an upper end has NULL there. One without any end holds nothing.
        held = sum(low is not None and low <= truth and (high is None or truth <= high)
                   for _, low, high, _, _ in rows)
        sure = [(verdict == "pass") == (truth >= required)
                for *_, required, verdict in rows if verdict != "unsure" and figure == "met"]
        print(f"{case.name:16}{kpi + ' ' + figure:18}{truth:9.4f}{held:6}{len(sure):6}"
              f"{sure.count(False):7}", flush=True)
        sound = sound and held >= LEAST_HELD * sweeps and sure.count(False) <= MOST_WRONG * sweeps
    return sound


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("simulator", help="the path of mcptt-sim")
    parser.add_argument("cases", nargs="*", metavar="CASE", help="by default all")
    parser.add_argument("--sweeps", type=int, default=100, help="of each case; by default 100")
    arguments = parser.parse_intermixed_args()
    names = [case.name for case in CASES]
    if arguments.sweeps < 1 or not set(arguments.cases) <= set(names):
        parser.error(f"give at least one sweep, and cases from {', '.join(names)}")
    print(f"{'Case':16}{'Figure':18}{'Truth':>9}{'Held':>6}{'Sure':>6}{'Wrong':>7}"
          f"   of {arguments.sweeps} sweeps")
    with tempfile.TemporaryDirectory() as folder:
        sound = [measure(arguments.simulator, case, arguments.sweeps, Path(folder))
                 for case in CASES if case.name in (arguments.cases or names)]
    return 0 if all(sound) else 1


if __name__ == "__main__":
    sys.exit(main())
