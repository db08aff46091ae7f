# SPDX-License-Identifier: GPL-2.0-only
"""Opens copies of databases of the released formats with every command."""

import json
import shutil
import sqlite3
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from release_support import ROOT, Broken, copy_scenarios, run

FIXTURES = [ROOT / "test" / "data" / f"format-{number}.db" for number in (1, 2)]
# This view's figures are statistics that may be improved, so only its keys and totals are held.
HELD_COLUMNS = {"sweep_kpis": ["sweep", "point", "kpi", "runs", "samples", "misses"]}

COPY = "copy.db"
READERS = [
    ["summary", COPY],
    ["summary", COPY, "--run", "1", "--json"],
    ["ladder", COPY, "--run", "1", "--call", "1"],
    ["report", COPY, "-o", "newest.html"],
    ["report", COPY, "--run", "1", "--call", "1", "--output", "first.html"],
]
# The sweep and the sizing are those that format-2.db has, and must not take the release's runs.
SWEEP = ["fixture.toml", "--db", COPY, "--set", "results.detail=kpi", "--vary"]
WRITERS = [
    (["run", "fixture.toml", "--db", COPY], 1),
    (["sweep", *SWEEP, "systems.main.workers=1,2", "--runs", "2"], 4),
    (["size", *SWEEP, "systems.main.sip_time=1ms,200ms", "--runs", "1"], 1),
    (["merge", "today.db", "-o", COPY], 1),
]


def query(database: Path, sql: str) -> list[tuple[object, ...]]:
    try:
        with closing(sqlite3.connect(f"{database.as_uri()}?mode=ro", uri=True)) as connection:
            return connection.execute(sql).fetchall()
    except sqlite3.Error as error:
        raise Broken(f"{database.name}: {error}, in: {sql}") from error


def list_views(database: Path) -> dict[str, list[str]]:
    """The columns of each view, and of each table that users are meant to read."""
    views: dict[str, list[str]] = {}
    for view, column in query(database, """
            SELECT m.name, c.name FROM sqlite_master m, pragma_table_info(m.name) c
            WHERE m.type IN ('view', 'table') AND m.name NOT GLOB 'stored_*'"""):
        views.setdefault(str(view), []).append(str(column))
    return views


def read_rows(database: Path, view: str, columns: list[str]) -> Counter[tuple[object, ...]]:
    # In double quotes, SQLite would take the name of a missing column for a text.
    names = ", ".join(f"[{column}]" for column in columns)
    return Counter(query(database, f"SELECT {names} FROM [{view}]"))


def count_runs(database: Path) -> int:
    return len(query(database, "SELECT 1 FROM runs WHERE status = 'complete'"))


def find_lost_columns(fixture: Path, database: Path) -> Iterator[str]:
    today = list_views(database)
    for view, columns in list_views(fixture).items():
        if lost := [column for column in columns if column not in today.get(view, [])]:
            yield f"{view} lacks {', '.join(lost)}"


def find_losses(fixture: Path, database: Path) -> Iterator[str]:
    """What the views of the fixture show, and those of the database do not."""
    yield from find_lost_columns(fixture, database)
    for view, columns in list_views(fixture).items():
        held = HELD_COLUMNS.get(view, columns)
        if lost := read_rows(fixture, view, held) - read_rows(database, view, held):
            yield f"{view} has lost or changed {lost.total()} rows, such as {next(iter(lost))}"
    if query(database, "PRAGMA integrity_check") != [("ok",)]:
        yield "the file is damaged"


def read_with_every_command(sim: Path, folder: Path) -> Iterator[str]:
    before = (folder / COPY).read_bytes()
    for words in READERS:
        output = run(folder, sim, *words)
        if words[0] == "report":
            output = (folder / words[-1]).read_text()
        # Both fixtures begin with a group call by crew-1.
        if ("access" if words[0] == "summary" else "crew-1") not in output:
            yield f"{' '.join(words)} does not show the first run"
        if (folder / COPY).read_bytes() != before:
            yield f"{' '.join(words)} has changed the file"
    summary = json.loads(run(folder, sim, "summary", COPY, "--json"))
    if len(summary["runs"]) != count_runs(folder / COPY):
        yield "summary --json does not show every run"


def merge_as_source(sim: Path, folder: Path, fixture: Path) -> Iterator[str]:
    merged, joined = folder / "merged.db", folder / "joined.db"
    merged.unlink(missing_ok=True)
    run(folder, sim, "merge", COPY, "-o", merged)
    yield from find_losses(fixture, merged)
    shutil.copyfile(folder / "today.db", joined)
    run(folder, sim, "merge", COPY, COPY, "-o", joined)
    if count_runs(joined) != count_runs(fixture) + 1:
        yield "a database of today does not get each run once"
    if (folder / COPY).read_bytes() != fixture.read_bytes():
        yield "merge has changed its source"


def add_to(sim: Path, folder: Path, fixture: Path, words: list[str], runs: int) -> Iterator[str]:
    run(folder, sim, *words)
    if count_runs(folder / COPY) < count_runs(fixture) + runs:
        yield f"fewer than {runs} runs were added"
    yield from find_losses(fixture, folder / COPY)
    yield from read_with_every_command(sim, folder)


def check_databases(sim: Path, folder: Path) -> Iterator[str]:
    copy_scenarios(folder)
    run(folder, sim, "run", "fixture.toml", "--db", "today.db")
    for fixture in FIXTURES:
        # Each of these is a generator, which does its work only when it has a fresh copy.
        uses = {
            "compared with a new database": find_lost_columns(fixture, folder / "today.db"),
            "read": read_with_every_command(sim, folder),
            "as the source of merge": merge_as_source(sim, folder, fixture),
        }
        for words, runs in WRITERS:
            uses[f"after {words[0]} has added to it"] = add_to(sim, folder, fixture, words, runs)
        for use, faults in uses.items():
            shutil.copyfile(fixture, folder / COPY)
            try:
                yield from (f"{fixture.name}, {use}: {fault}" for fault in faults)
            except Broken as error:
                yield f"{fixture.name}, {use}: {error}"
