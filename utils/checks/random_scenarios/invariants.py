# SPDX-License-Identifier: GPL-2.0-only
"""The list of what must hold in the database of a run."""

import sqlite3
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from .scenario import Scenario


@dataclass(frozen=True)
class Run:
    scenario: Scenario
    database: sqlite3.Connection

    def rows(self, query: str, *values: Any) -> list[sqlite3.Row]:
        return self.database.execute(query, values).fetchall()

    def offenders(self, query: str, *values: Any) -> Iterator[str]:
        """Describes the rows of a query that should have none."""
        return (str(dict(row)) for row in self.rows(query, *values))


# Describes each breach that it finds.
Invariant = Callable[[Run], Iterator[str]]

INVARIANTS: list[Invariant] = []


def invariant(check: Invariant) -> Invariant:
    INVARIANTS.append(check)
    return check
