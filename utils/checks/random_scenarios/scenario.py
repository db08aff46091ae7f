# SPDX-License-Identifier: GPL-2.0-only
"""A scenario as nested tables: its TOML text, and the users, groups and times that it names."""

import json
import re
from dataclasses import dataclass
from typing import Any

Table = dict[str, Any]

SECONDS_PER_UNIT = {"ns": 1e-9, "us": 1e-6, "ms": 1e-3, "s": 1.0, "min": 60.0, "h": 3600.0}


def seconds(time: str) -> float:
    number = time.rstrip("nusmih")
    return float(number) * SECONDS_PER_UNIT[time[len(number):]]


def time_text(time_s: float) -> str:
    return f"{round(time_s * 1000)}ms"


def key_text(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else json.dumps(key, ensure_ascii=False)


def value_text(value: Any) -> str:
    if isinstance(value, dict):
        pairs = (f"{key_text(key)} = {value_text(item)}" for key, item in value.items())
        return "{ " + ", ".join(pairs) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(value_text, value)) + "]"
    return json.dumps(value, ensure_ascii=False)


@dataclass(frozen=True)
class Press:
    """A scripted press by one user. An empty group stands for the user's current call."""

    user: str
    group: str
    start: float
    end: float


class Scenario:
    def __init__(self, tables: Table) -> None:
        self.tables = tables

    def to_toml(self) -> str:
        sections: list[tuple[str, Table]] = []
        for name, content in self.tables.items():
            if isinstance(content, list):
                sections += [(f"[[{name}]]", table) for table in content]
            elif all(isinstance(table, dict) for table in content.values()):
                sections += [(f"[{name}.{key_text(key)}]", content[key]) for key in content]
            else:
                sections.append((f"[{name}]", content))
        lines = []
        for heading, table in sections:
            lines += [heading, *(f"{key_text(key)} = {value_text(table[key])}" for key in table)]
        return "\n".join(lines) + "\n"

    def table(self, name: str) -> Table:
        found: Table = self.tables.get(name, {})
        return found

    def entries(self, name: str) -> list[Table]:
        """The tables of [[actions]] or [[faults]]."""
        found: list[Table] = self.tables.get(name, [])
        return found

    @property
    def duration(self) -> float:
        return seconds(self.table("simulation").get("duration", "60s"))

    @property
    def warm_up(self) -> float:
        return seconds(self.table("simulation").get("warm_up", "2s"))

    def expand(self, names: list[str]) -> list[str]:
        """The users for whom these names of users and sets stand."""
        users = []
        for name in names:
            table = self.table("users").get(name, {})
            if "count" in table:
                users += [f"{name}-{number + 1}" for number in range(table["count"])]
            else:
                users += list(table.get("people", [name]))
        return list(dict.fromkeys(users))

    def users(self) -> dict[str, Table]:
        """Each user, with the table that made the user."""
        tables = self.table("users")
        return {user: tables[name] for name in tables for user in self.expand([name])}

    def is_off_network(self, user: str) -> bool:
        return self.users()[user].get("mode") == "off-network"

    def groups(self) -> dict[str, tuple[Table, list[str]]]:
        """Each group, with the table that made it and its members."""
        groups: dict[str, tuple[Table, list[str]]] = {}
        for name, table in self.table("groups").items():
            members = self.expand(table.get("members", []))
            for constituent in table.get("constituents", []):
                members += [user for user in groups[constituent][1] if user not in members]
            if size := table.get("split"):
                for start in range(0, len(members), size):
                    groups[f"{name}-{start // size + 1}"] = table, members[start:start + size]
            else:
                groups[name] = table, members
        return groups

    def called_group(self, group: str) -> str:
        """The group in which the members of this one talk: a temporary group, or itself."""
        for name, table in self.table("groups").items():
            if group in table.get("constituents", []):
                return name
        return group

    def time_of(self, action: Table) -> float:
        return seconds(action["at"]) if "at" in action else self.warm_up

    def actions_of(self, user: str) -> list[Table]:
        return [action for action in self.entries("actions")
                if user in self.expand([action["user"]])]

    def presses(self) -> list[Press]:
        """The scripted presses, in the order in which they happen."""
        presses = [Press(user, action.get("group", ""), self.time_of(action),
                         self.time_of(action) + seconds(action.get("hold", "3s")))
                   for action in self.entries("actions") if action["do"] == "ptt"
                   for user in self.expand([action["user"]])]
        return sorted(presses, key=lambda press: press.start)
