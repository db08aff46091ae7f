#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Run the tests on every core, and check that they take every row of every state table.

Usage: check-tests.py TEST_PROGRAM [FILTER | --gtest_OPTION]...

The rows are checked only if no filter is given.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass, field
from pathlib import Path

# More shards than cores, so that one slow test does not leave the other cores idle.
SHARDS_PER_CORE = 8
# What GoogleTest prints from the start of a test until it fails or takes the program down.
FAILURE = re.compile(r"^\[ RUN .*\n(?:(?!\[ +(?:RUN|OK|SKIPPED|FAILED) ).*\n)*(?:\[  FAILED .*|\Z)",
                     re.M)


@dataclass
class Outcome:
    """What one shard did, or all of them."""

    counts: Counter[str] = field(default_factory=Counter)
    rows: Counter[str] = field(default_factory=Counter)  # Row to number of shards that took it
    failed: list[str] = field(default_factory=list)
    output: str = ""
    complete: bool = True  # No test took the program down


def read_report(folder: Path) -> Outcome:
    outcome = Outcome()
    for suite in json.loads((folder / "report.json").read_text(errors="replace"))["testsuites"]:
        for test in suite["testsuite"]:
            if "failures" in test:
                outcome.failed.append(f"{suite['name']}.{test['name']}")
            else:
                outcome.counts["passed" if test["result"] == "COMPLETED" else "skipped"] += 1
    for line in (folder / "rows.txt").read_text().splitlines():
        outcome.rows[line[2:]] += int(line[0])
    return outcome


def run_shard(command: list[str], index: int, total: int) -> Outcome:
    """Runs one shard in a folder of its own."""
    with tempfile.TemporaryDirectory(prefix="mcptt-test-") as name:
        folder = Path(name)
        environment = os.environ | {
            "GTEST_SHARD_INDEX": str(index),
            "GTEST_TOTAL_SHARDS": str(total),
            "GTEST_OUTPUT": f"json:{folder / 'report.json'}",
            "MCPTT_COVERAGE_FILE": str(folder / "rows.txt"),
            "TEST_TMPDIR": f"{folder}/",
        }
        result = subprocess.run(command, cwd=folder, env=environment, stdin=subprocess.DEVNULL,
                                stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        output = result.stdout.decode(errors="replace").rstrip("\n") + "\n"
        if (folder / "report.json").exists() and (folder / "rows.txt").exists():
            outcome = read_report(folder)
            if result.returncode != (1 if outcome.failed else 0):
                outcome.failed.append(f"shard {index + 1} (exit status {result.returncode})")
        else:
            outcome = Outcome(Counter(passed=len(re.findall(r"^\[ +OK \]", output, re.M))))
            last = ["start-up", *re.findall(r"^\[ RUN +\] (.*)", output, re.M)][-1]
            outcome.failed.append(
                f"{last} (exit status {result.returncode}; the rest of its shard did not run)")
            outcome.complete = False
    if outcome.failed:
        outcome.output = "\n".join(FAILURE.findall(output)) or output
    return outcome


def run_all(command: list[str]) -> Outcome:
    cores = len(os.sched_getaffinity(0))
    total = cores * SHARDS_PER_CORE
    merged = Outcome()
    pool = ThreadPoolExecutor(cores)
    try:
        shards = [pool.submit(run_shard, command, index, total) for index in range(total)]
        for done, shard in enumerate(as_completed(shards), 1):
            outcome = shard.result()
            merged.counts.update(outcome.counts)
            merged.rows.update(outcome.rows)
            merged.failed += outcome.failed
            merged.complete &= outcome.complete
            if outcome.output:
                print(outcome.output, flush=True)
            if sys.stderr.isatty():
                print(f"[{done}/{total}] testing\r", end="", file=sys.stderr, flush=True)
    finally:
        pool.shutdown(cancel_futures=True)
    return merged


def main(program: str, arguments: list[str]) -> int:
    options = [argument for argument in arguments if argument.startswith("--")]
    filters = [argument for argument in arguments if not argument.startswith("--")]
    if filters:
        options.append("--gtest_filter=" + ":".join(filters))
    command = [os.path.abspath(program), *options]
    if {"--gtest_list_tests", "--help"} & set(options):
        return subprocess.run(command).returncode
    if reference := os.environ.pop("MCPTT_REFERENCE_DIR", ""):
        os.environ["MCPTT_REFERENCE_DIR"] = os.path.abspath(reference)
    filtered = "GTEST_FILTER" in os.environ or any(o.startswith("--gtest_filter") for o in options)

    outcome = run_all([*command, "--gtest_brief=0", "--gtest_color=no"])

    if outcome.complete and not filtered:
        untaken = [row for row, shards in outcome.rows.items() if shards == 0]
        for row in untaken:
            print("No test takes", row)
        print(f"Tests take {len(outcome.rows) - len(untaken)} of {len(outcome.rows)} table rows")
        if untaken:
            outcome.failed.append("state-table coverage")
    for name in sorted(outcome.failed):
        print("FAILED", name)
    if not outcome.counts.total() and not outcome.failed:
        print("No test matches; --gtest_list_tests lists them")
    passed, skipped = outcome.counts["passed"], outcome.counts["skipped"]
    print(f"{passed} passed, {len(outcome.failed)} failed, {skipped} skipped")
    return 1 if outcome.failed or passed + skipped == 0 else 0


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    try:
        sys.exit(main(sys.argv[1], sys.argv[2:]))
    except KeyboardInterrupt:
        sys.exit(130)
