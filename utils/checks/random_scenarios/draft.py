# SPDX-License-Identifier: GPL-2.0-only
"""A scenario in the making, and the list of the features that make it."""

import enum
import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from .scenario import Scenario, Table, time_text

Item = TypeVar("Item")


class Stage(enum.IntEnum):
    """Features run stage by stage, so that each can name what the earlier stages have made."""

    NETWORK = enum.auto()
    USERS = enum.auto()
    GROUPS = enum.auto()
    TRAFFIC = enum.auto()
    HANDICAPS = enum.auto()  # Loss, limits and odd timers, which last for the whole run.
    FAULTS = enum.auto()
    PROBES = enum.auto()


class Draft(Scenario):
    """Actions and faults fall between the warm-up and `busy_until`."""

    def __init__(self) -> None:
        super().__init__({})
        self.random = random.Random()
        self.busy_until = 0.0

    def edit(self, *path: str) -> Table:
        """The table at this path, which is made if it is missing."""
        table = self.tables
        for name in path:
            table = table.setdefault(name, {})
        return table

    def add(self, name: str, entry: Table) -> None:
        self.tables.setdefault(name, []).append(entry)

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def one(self, items: Sequence[Item]) -> Item:
        return self.random.choice(items)

    def some(self, items: Sequence[Item], least: int = 1, most: int = 99) -> list[Item]:
        most = min(most, len(items))
        return self.random.sample(items, self.random.randint(min(least, most), most))

    def vary(self, table: Table, probability: float, choices: dict[str, list[Any]]) -> Table:
        """Gives each key, with this probability, one of its values."""
        for key, values in choices.items():
            if self.chance(probability):
                table[key] = self.one(values)
        return table

    def moment(self) -> float:
        """A time in the busy part. It is often just after an action, since races hide there."""
        if self.entries("actions") and self.chance(0.45):
            gap = self.one([0, 0.001, 0.01, 0.03, 0.1, 0.5, 2, 2]) * self.random.uniform(0.5, 1.5)
            return round(min(self.time_of(self.one(self.entries("actions"))) + gap,
                             self.busy_until), 3)
        return round(self.random.uniform(self.warm_up, self.busy_until), 3)

    def period(self) -> Table:
        """The start and end of a fault, which may begin before anyone has registered."""
        start = 0.0 if self.chance(0.1) else self.moment()
        length = self.one([0.05, 0.3, 1, 3, 8, 20, 40, 70]) * self.random.uniform(0.7, 1.3)
        return {"start": time_text(start), "end": time_text(start + length)}

    def point(self, reach_m: int) -> list[str]:
        return [f"{self.random.randint(-reach_m, reach_m)}m" for _ in "xy"]

    def random_time(self, typical_s: float) -> str:
        return self.one([
            time_text(typical_s),
            f"ns3::ExponentialRandomVariable[Mean={typical_s}]",
            f"ns3::UniformRandomVariable[Min=0|Max={2 * typical_s}]",
        ])

    @property
    def model(self) -> str:
        return str(self.table("network")["model"])

    def systems(self) -> list[str]:
        return list(dict.fromkeys(["main", *self.table("systems")]))

    def functions(self) -> list[str]:
        return [f"{role}:{system}" for system in self.systems() for role in ("pf", "cf", "ncf")]

    def user_tables(self, off_network: bool = False) -> list[Table]:
        return [table for table in self.table("users").values()
                if (table.get("mode") == "off-network") == off_network]

    def user_names(self, off_network: bool = False) -> list[str]:
        return [user for user in self.users() if self.is_off_network(user) == off_network]

    def peers_of(self, user: str) -> list[str]:
        """The other users whom this one can reach."""
        return [peer for peer in self.user_names(self.is_off_network(user)) if peer != user]

    def groups_of(self, user: str) -> list[str]:
        return [name for name, (_, members) in self.groups().items() if user in members]

    def is_regrouped(self, group: str) -> bool:
        """Whether it is a temporary group or a constituent, for which some keys are refused."""
        return self.called_group(group) != group or "constituents" in self.table("groups")[group]

    def aliases(self) -> list[str]:
        return sorted({alias for table in self.user_tables() for alias in table.get("aliases", [])})


Step = Callable[[Draft], None]


@dataclass(frozen=True)
class Feature:
    stage: Stage
    share: float
    apply: Step


FEATURES: list[Feature] = []


def feature(stage: Stage, share: float = 1) -> Callable[[Step], Step]:
    """Registers a function that adds something to this share of the scenarios."""
    def register(step: Step) -> Step:
        FEATURES.append(Feature(stage, share, step))
        return step
    return register
