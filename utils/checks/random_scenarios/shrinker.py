# SPDX-License-Identifier: GPL-2.0-only
"""Makes a failing scenario small, by taking out whatever the failure does not need."""

import copy
from collections.abc import Callable
from typing import Any

from .scenario import Scenario, Table, time_text

Place = tuple[str | int, ...]

# Without these keys, the defaults would make the run slower or longer.
KEPT: set[Place] = {("network",), ("network", "model"), ("simulation",), ("simulation", "duration")}
# Trying to take these out of a table, or these apart, would only waste a run.
REQUIRED_KEYS = {"do", "user", "members", "entity", "message", "callers"}
POINTS = {"position", "destination"}


def content_at(tables: Table, place: Place) -> Any:
    content: Any = tables
    for key in place:
        content = content[key]
    return content


def keys_of(content: Any) -> list[Any]:
    """The keys of a table, or the indices of a list."""
    if isinstance(content, list):
        return list(range(len(content)))
    return list(content) if isinstance(content, dict) else []


def without(tables: Table, place: Place, keys: list[Any]) -> Table:
    smaller = copy.deepcopy(tables)
    for key in reversed(keys):
        del content_at(smaller, place)[key]
    return smaller


class Shrinker:
    def __init__(self, scenario: Scenario, still_fails: Callable[[Scenario], bool]) -> None:
        self.scenario = scenario
        self.still_fails = still_fails

    def adopt(self, tables: Table) -> bool:
        fails = self.still_fails(Scenario(tables))
        if fails:
            self.scenario = Scenario(tables)
        return fails

    def shorten(self) -> None:
        for share in (0.15, 0.3, 0.6, 0.8):
            duration = round(self.scenario.duration * share)
            simulation = self.scenario.table("simulation") | {"duration": time_text(duration)}
            if (self.scenario.warm_up < duration < self.scenario.duration
                    and self.adopt(self.scenario.tables | {"simulation": simulation})):
                return

    def remove(self, place: Place, keys: list[Any]) -> None:
        """Tries all the keys at once, and then each half. The later half moves no index."""
        if keys and not self.adopt(without(self.scenario.tables, place, keys)) and len(keys) > 1:
            self.remove(place, keys[len(keys) // 2:])
            self.remove(place, keys[:len(keys) // 2])

    def thin(self, place: Place = ()) -> None:
        def keys() -> list[Any]:
            return keys_of(content_at(self.scenario.tables, place))

        required = REQUIRED_KEYS if len(place) == 2 else set()
        self.remove(place, [key for key in keys()
                            if (*place, key) not in KEPT and key not in required])
        # Later tables name earlier ones, so they must go first.
        for key in reversed(keys()):
            if key not in POINTS:
                self.thin((*place, key))


def shrink(scenario: Scenario, still_fails: Callable[[Scenario], bool]) -> Scenario:
    shrinker = Shrinker(scenario, still_fails)
    before = None
    while shrinker.scenario.tables != before:
        before = shrinker.scenario.tables
        shrinker.shorten()
        shrinker.thin()
    return shrinker.scenario
