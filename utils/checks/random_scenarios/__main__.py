# SPDX-License-Identifier: GPL-2.0-only
"""The command line."""

import argparse
import collections
import concurrent.futures
import functools
import os
import sys
import tomllib
from pathlib import Path

from .generator import generate
from .runner import Failure, Runner
from .scenario import Scenario
from .shrinker import shrink

PROGRESS_STEP = 500


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="python3 -m utils.checks.random_scenarios",
        description="Runs random scenarios, and checks the invariants of their databases.")
    parser.add_argument("program", type=Path, help="mcptt-sim")
    parser.add_argument("--first", type=int, default=1, help="the first seed (1)")
    parser.add_argument("--count", type=int, default=300, help="how many seeds to run (300)")
    parser.add_argument("--jobs", type=int, default=len(os.sched_getaffinity(0)),
                        help="how many to run at once (one for each core)")
    parser.add_argument("--shrink", type=int, default=1, metavar="N",
                        help="shrink the first N failures of each kind (1)")
    parser.add_argument("--cpu-limit", type=int, default=30, metavar="SECONDS",
                        help="a run that needs more counts as a hang (30)")
    parser.add_argument("--show", action="store_true", help="only print the first seed's scenario")
    parser.add_argument("--file", type=Path, help="check this scenario, and no seeds")
    arguments = parser.parse_args()
    if min(arguments.first, arguments.count, arguments.jobs, arguments.cpu_limit) < 1:
        parser.error("--first, --count, --jobs and --cpu-limit must be at least 1")
    if not os.access(arguments.program, os.X_OK):
        parser.error(f"{arguments.program} is not a program")
    return arguments


def check_seed(runner: Runner, seed: int) -> list[Failure]:
    return runner.check(generate(seed))


def print_small_form(runner: Runner, seed: int, failure: Failure) -> None:
    def still_fails(scenario: Scenario) -> bool:
        nonlocal failure
        same = [found for found in runner.check(scenario) if found.kind == failure.kind]
        failure = same[0] if same else failure
        return bool(same)

    small = shrink(generate(seed), still_fails)
    comment = f"Seed {seed}, shrunk: {failure.kind}\n{failure.detail}".replace("\n", "\n# ")
    print(f"\n# {comment}\n{small.to_toml()}", flush=True)


def check_seeds(runner: Runner, seeds: range, jobs: int, to_shrink: int) -> bool:
    failed = collections.defaultdict(list)
    with concurrent.futures.ProcessPoolExecutor(jobs) as pool:
        for seed, failures in zip(seeds, pool.map(functools.partial(check_seed, runner), seeds)):
            for failure in failures:
                print(f"seed {seed}: {failure.kind}: {failure.detail}", flush=True)
                failed[failure.kind].append((seed, failure))
            if seed % PROGRESS_STEP == 0:
                print(f"up to seed {seed}", file=sys.stderr, flush=True)
    for cases in failed.values():
        for seed, failure in cases[:to_shrink]:
            print_small_form(runner, seed, failure)
    for kind, cases in failed.items():
        print(f"{len(cases):6} {kind}, first at seed {cases[0][0]}")
    bad_seeds = {seed for cases in failed.values() for seed, _ in cases}
    print(f"{len(seeds) - len(bad_seeds)} of {len(seeds)} random scenarios ran clean")
    return not failed


def main() -> int:
    arguments = parse_arguments()
    runner = Runner(arguments.program.resolve(), arguments.cpu_limit)
    if arguments.show:
        print(generate(arguments.first).to_toml(), end="")
        return 0
    if arguments.file:
        failures = runner.check(Scenario(tomllib.loads(arguments.file.read_text("utf-8"))))
        for failure in failures:
            print(f"{failure.kind}: {failure.detail}")
        return 1 if failures else 0
    seeds = range(arguments.first, arguments.first + arguments.count)
    return 0 if check_seeds(runner, seeds, arguments.jobs, arguments.shrink) else 1


if __name__ == "__main__":
    sys.exit(main())
