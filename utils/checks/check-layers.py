#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Check that each folder of the two libraries includes only what sources.txt allows it, and that no
class is defined in several source files."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SOURCES = ["model/**/*", "helper/**/*", "utils/sim/*/**/*"]
INCLUDE = re.compile(r'\s*#\s*include\s*["<](?:.*/)?(mcptt-[^/]*\.h)[">]')
# In ns-3's style, the definition of a method starts in the first column.
METHOD = re.compile(r"^([\w:]+)::~?\w+\(", re.M)


def read_layers() -> dict[str, set[str]]:
    """Each folder, with the folders that it may use."""
    allowed: dict[str, set[str]] = {}
    for line in (ROOT / "sources.txt").read_text().splitlines():
        if line.startswith("layer "):
            folder, _, only = line.removeprefix("layer ").partition(" uses ")
            allowed[folder] = {name for name in allowed if not only or name in only.split()}
            allowed[folder].add(folder)
    return allowed


def find_errors() -> Iterator[str]:
    allowed = read_layers()
    homes: dict[Path, str] = {}
    for path in sorted(path for pattern in SOURCES for path in ROOT.glob(pattern)):
        if path.suffix in (".cc", ".h"):
            file = path.relative_to(ROOT)
            homes[file] = str(file.parent)
    headers = {file.name: home for file, home in homes.items()}

    for file, home in homes.items():
        if home not in allowed:
            yield f"{file}: sources.txt has no layer for this folder"
            continue
        if not file.name.startswith("mcptt-"):
            yield f"{file}: the name must start with mcptt-"
        for number, line in enumerate((ROOT / file).read_text().splitlines(), 1):
            if (match := INCLUDE.match(line)) and headers.get(match[1]) not in allowed[home]:
                origin = headers.get(match[1], "outside the library")
                yield f"{file}:{number}: {home} may not include {match[1]}, from {origin}"

    owners: dict[str, Path] = {}
    for file in homes:
        text = (ROOT / file).read_text() if file.suffix == ".cc" else ""
        for name in sorted(set(METHOD.findall(text))):
            if owners.setdefault(name, file) != file:
                yield f"{file}: the class {name} is also defined in {owners[name]}; split the class"


if __name__ == "__main__":
    sys.exit("\n".join(find_errors()) or 0)
