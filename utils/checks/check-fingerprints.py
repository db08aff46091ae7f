#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Compare results with their recorded fingerprints, so that no change in behaviour goes unseen.

Usage: check-fingerprints.py DATABASE...

Each database holds one run of the example scenario of its name. With MCPTT_UPDATE_FINGERPRINTS set,
the fingerprints are recorded instead.
"""

import hashlib
import os
import sqlite3
import sys
from contextlib import closing
from pathlib import Path

RECORD = Path(__file__).resolve().parents[2] / "test/fingerprints.txt"
VIEWS = ["calls", "participants", "messages", "transitions", "timer_events", "floor_requests",
         "receptions", "losses", "cell_load", "server_load", "kpi_summary", "service_gaps",
         "availability", "verdicts", "unspoken"]


def fingerprint(results: sqlite3.Connection, view: str) -> str:
    rows = sorted(repr([round(value, 6) if isinstance(value, float) else value for value in row])
                  for row in results.execute(f"SELECT * FROM {view}"))
    return f"{len(rows)} {hashlib.sha256(''.join(rows).encode()).hexdigest()[:12]}"


def main(databases: list[Path]) -> int:
    lines = []
    for database in sorted(databases):
        with closing(sqlite3.connect(database)) as results:
            lines += [f"{database.stem} {view} {fingerprint(results, view)}" for view in VIEWS]
    if os.environ.get("MCPTT_UPDATE_FINGERPRINTS"):
        RECORD.write_text("".join(line + "\n" for line in lines))
    recorded = RECORD.read_text().splitlines()
    for line in sorted(set(lines) ^ set(recorded)):
        print("now:     " if line in lines else "recorded:", line)
    if lines != recorded:
        print("If the change is meant: MCPTT_UPDATE_FINGERPRINTS=1 .ci/run scenarios")
    return 0 if lines == recorded else 1


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    sys.exit(main([Path(argument) for argument in sys.argv[1:]]))
