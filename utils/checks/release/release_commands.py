# SPDX-License-Identifier: GPL-2.0-only
"""Checks that the release's scenarios, keys, defaults, flags and JSON members still work."""

import json
import re
import sqlite3
import tomllib
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from release_support import FROZEN, Broken, copy_scenarios, read_list, run

# This keeps the scenario that is slow with ns-3's LTE short.
OVERRIDES = {"incident.toml": ["--set", "users.fire.count=3", "--set", "simulation.duration=15s"]}
KPI_ONLY = ["fixture.toml", "--set", "results.detail=kpi", "--runs", "2"]
JSON_COMMANDS = [
    ["run", "fixture.toml"],
    ["summary", "results.db"],
    ["sweep", *KPI_ONLY, "--vary", "systems.main.workers=1,2"],
    ["size", *KPI_ONLY, "--set", "faults=[]", "--vary", "systems.main.sip_time=1ms,100ms"],
]


def flatten(value: object, path: str = "") -> Iterator[tuple[str, object]]:
    """Each single value of a TOML or JSON document, with its path."""
    if isinstance(value, dict) and value:
        for key, member in value.items():
            yield from flatten(member, f"{path}.{key}" if path else key)
    elif isinstance(value, list) and value:
        for index, element in enumerate(value):
            yield from flatten(element, f"{path}[{index}]")
    else:
        yield path, value


def list_commands(sim: Path, folder: Path) -> set[str]:
    """Each flag of each command, and each member of its JSON."""
    found = set()
    for command in re.findall(r"^  ([a-z]+) [A-Z]", run(folder, sim, "--help"), re.M):
        flags = re.findall(r"^  (--[\w-]+)( [A-Z])?", run(folder, sim, command, "--help"), re.M)
        found |= {f"flag {command} {flag}" + (" VALUE" if value else "") for flag, value in flags}
    for words in JSON_COMMANDS:
        for path, _ in flatten(json.loads(run(folder, sim, *words, "--json"))):
            # A member that was empty in the release may now have members of its own.
            member = re.sub(r"\[\d+\]", "[]", path)
            ends = re.finditer(r"\.|\[|$", member)
            found |= {f"json {words[0]} {member[:end.start()]}" for end in ends}
    return found


def check_commands(sim: Path, folder: Path) -> Iterator[str]:
    copy_scenarios(folder)
    run(folder, sim, "--version")
    for line in sorted(read_list(FROZEN / "commands.txt") - list_commands(sim, folder)):
        yield f"Released, but now gone: {line}"


def compare_keys(sim: Path, folder: Path, complete: Path) -> Iterator[str]:
    """A scenario, and what the release's `check` made of it, must both keep every value."""
    released = dict(flatten(tomllib.loads(complete.read_text())))
    for scenario in (folder / complete.name, complete):
        today = dict(flatten(tomllib.loads(run(folder, sim, "check", scenario))))
        for key, value in released.items():
            if today.get(key) != value:
                yield f"check {scenario}: {key} was {value!r}, and is now {today.get(key)!r}"


def run_scenario(sim: Path, scenario: Path) -> Iterator[str]:
    database = scenario.with_suffix(".db")
    run(scenario.parent, sim, "run", scenario, "--db", database, *OVERRIDES.get(scenario.name, []))
    with closing(sqlite3.connect(database)) as results:
        if not results.execute("SELECT 1 FROM calls WHERE outcome = 'established'").fetchone():
            yield f"{scenario.name} no longer establishes a call"


def check_scenarios(sim: Path, folder: Path) -> Iterator[str]:
    copy_scenarios(folder)
    for scenario in sorted(folder.glob("*.toml")):
        complete = FROZEN / "complete" / scenario.name
        try:
            if complete.exists():
                yield from compare_keys(sim, folder, complete)
            yield from run_scenario(sim, scenario)
        except Broken as error:
            yield str(error)
