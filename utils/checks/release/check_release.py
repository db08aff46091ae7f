#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Check that what was written for the first release, or by it, still works."""

import argparse
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path

from release_commands import check_commands, check_scenarios
from release_databases import check_databases
from release_interface import check_headers, check_interface
from release_programs import Installation, check_programs
from release_support import Broken

PARTS = ["headers", "interface", "programs", "scenarios", "commands", "databases"]


def find_faults(part: str, build: Path, folder: Path,
                install: Callable[[], Installation]) -> Iterator[str]:
    sim = build / "mcptt-sim"
    try:
        if part == "headers":
            yield from check_headers()
        elif part == "interface":
            yield from check_interface(install())
        elif part == "programs":
            yield from check_programs(install(), folder)
        elif part == "scenarios":
            yield from check_scenarios(sim, folder)
        elif part == "commands":
            yield from check_commands(sim, folder)
        else:
            yield from check_databases(sim, folder)
    except Broken as error:
        yield str(error)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the build folder")
    parser.add_argument("parts", nargs="*", help=f"of {', '.join(PARTS)}; by default all")
    arguments = parser.parse_args()
    build = arguments.build.resolve()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"there is no part {min(unknown)}; choose from {', '.join(PARTS)}")
    if arguments.parts != ["headers"] and not (build / "mcptt-sim").is_file():
        parser.error(f"{build} has no mcptt-sim; run ./mcptt build")

    failed = False
    with tempfile.TemporaryDirectory() as scratch:
        install = cache(lambda: Installation(build, Path(scratch)))
        for part in dict.fromkeys(arguments.parts or PARTS):
            start = time.monotonic()
            faults = list(find_faults(part, build, Path(scratch) / f"check-{part}", install))
            verdict = "FAILED" if faults else "passed"
            print(f"-- {part}: {verdict} in {time.monotonic() - start:.0f} s", *faults, sep="\n",
                  flush=True)
            failed = failed or bool(faults)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
