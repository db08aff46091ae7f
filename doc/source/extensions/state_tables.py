# SPDX-License-Identifier: GPL-2.0-only
"""Read the tables that model/core/machine/mcptt-machine.h runs."""

import re
from dataclasses import dataclass
from pathlib import Path

from cpp_source import ROOT, SourceError, read_code, split_braces, unquote

# A static member, with its list directly or as the result of a lambda.
DEFINITION = re.compile(r"::Table\s+[\w:]+\s*(?:=\s*\[\]\s*\{.*?return\s+\w+::Table\s*)?(?=\{)",
                        re.S)
DECLARATION = re.compile(r"static\s+const\s[^;{}()]*::Table\s+([\w\s,]+);")


@dataclass
class Row:
    sources: list[str]
    event: str
    guard: str  # Empty: always
    action: str  # Empty: none
    target: str  # Empty: the state stays
    clause: str


@dataclass
class Table:
    name: str
    path: Path
    states: list[str]
    rows: list[Row]


def last_name(qualified: str) -> str:
    # A template that only passes the step on to a part of the owner stands for that part's method.
    qualified = re.sub(r"^&[\w:]+<(&[\w:]+)>$", r"\1", qualified)
    if not re.fullmatch(r"&?[\w:]+(<\w+>)?", qualified):
        raise SourceError(f"expected a name, not {qualified}")
    return qualified.split("::")[-1]


def read_enumerations(code: str) -> list[dict[str, int]]:
    enumerations = []
    for body in re.findall(r"\benum\s[^{;]*(\{[^}]*\})", code):
        values, value = {}, -1
        for item in split_braces(body):
            match = re.fullmatch(r"(\w+)(?:\s*=\s*(\d+))?", item)
            if not match:
                break  # A table that needs this enumeration is then refused
            value = int(match[2]) if match[2] else value + 1
            values[match[1]] = value
        else:
            enumerations.append(values)
    return enumerations


def name_enumerators(used: set[str], names: list[str], codes: list[str]) -> dict[str, str]:
    """The name of each used enumerator, by the nearest enumeration that has them all."""
    aliases = dict(re.findall(r"\bconstexpr\s+\w+\s+(\w+)\s*=\s*\w+::(\w+);", "".join(codes[:2])))
    meant = {item: aliases.get(item, item) for item in used}
    for code in codes:
        found = [values for values in read_enumerations(code) if {*meant.values()} <= values.keys()]
        if found:
            break
    if len(found) != 1:
        raise SourceError(f"cannot tell which enumeration has {', '.join(sorted(used))}")
    if max(found[0][item] for item in meant.values()) >= len(names):
        raise SourceError(f"too few names for {', '.join(sorted(used))}")
    return {item: names[found[0][meant[item]]] for item in used}


def read_list(item: str, code: str) -> list[str]:
    """The items of a braced list or of the list that `item` names; otherwise `item` alone."""
    if item.startswith("{"):
        return split_braces(item)
    named = re.search(rf"(?:::From|initializer_list<[^>]*>)\s+(?:\w+::)*{last_name(item)}(?=\{{)",
                      code)
    return split_braces(code[named.end():]) if named else [item]


def read_table(path: Path, start: int, codes: list[str]) -> Table:
    code = codes[0]
    parts = split_braces(code[start:])
    if len(parts) != 4:
        raise SourceError("a table has a name, states, events and rows")
    states, events = ([unquote(name) for name in read_list(part, code)] for part in parts[1:3])
    rows = []
    for text in split_braces(parts[3]):
        cells = split_braces(text)
        if len(cells) != 6:
            raise SourceError(f"a row has six columns, unlike {text}")
        event, guard, action, target = map(last_name, cells[1:5])
        rows.append(Row([last_name(state) for state in read_list(cells[0], code)], event,
                        "" if guard == "ALWAYS" else guard, "" if action == "NO_ACTION" else action,
                        target, unquote(cells[5])))
    special = {"ANY_STATE": "any state", "STAY": ""}
    used = {state for row in rows for state in [*row.sources, row.target]} - special.keys()
    state_names = name_enumerators(used, states, codes) | special
    event_names = name_enumerators({row.event for row in rows}, events, codes)
    for row in rows:
        row.sources = [state_names[state] for state in row.sources]
        row.event, row.target = event_names[row.event], state_names[row.target]
    return Table(unquote(parts[0]), path.relative_to(ROOT), states, rows)


def read_tables() -> list[Table]:
    paths = sorted(path for folder in ("model", "helper") for path in (ROOT / folder).rglob("*")
                   if path.suffix in (".cc", ".h"))
    codes = {path.name: read_code(path) for path in paths}

    def with_includes(name: str) -> list[str]:
        """The code of a file, of its own header, and then of ever more distant headers."""
        names = [name]
        for including in names:
            headers = re.findall(r'#include "ns3/(mcptt-[^"]+)"', codes[including])
            names += [header for header in headers if header not in names]
        return [codes[name] for name in names]

    tables = []
    for path in paths:
        for definition in DEFINITION.finditer(codes[path.name]):
            try:
                tables.append(read_table(path, definition.end(), with_includes(path.name)))
            except SourceError as error:
                raise SourceError(f"{path.relative_to(ROOT)}: {error}") from None
    declared = sum(names.count(",") + 1 for code in codes.values()
                   for names in DECLARATION.findall(code))
    if declared != len(tables):
        raise SourceError(f"{declared} tables are declared as static members, but {len(tables)} "
                          "are defined in the form that extending.rst shows")
    return tables
