#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Check that each folder of the two libraries includes only what sources.txt allows it."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SOURCES = ["model/**/*", "helper/**/*", "utils/sim/*/**/*"]
INCLUDE = re.compile(r'\s*#\s*include\s*["<](?:.*/)?(mcptt-[^/]*\.h)[">]')


def read_layers() -> dict[str, set[str]]:
    """Each folder, with the folders that it may use."""
    allowed: dict[str, set[str]] = {}
    for line in (ROOT / "sources.txt").read_text().splitlines():
        if line.startswith("layer "):
            names, _, only = line.removeprefix("layer ").partition(" uses ")
            usable = set(names.split()) | set(only.split() or allowed)
            allowed |= {folder: usable for folder in names.split()}
    return allowed


def find_errors() -> Iterator[str]:
    allowed = read_layers()
    homes: dict[Path, str] = {}
    for path in sorted(path for pattern in SOURCES for path in ROOT.glob(pattern)):
        if path.suffix in (".cc", ".h"):
            file = path.relative_to(ROOT)
            homes[file] = max(filter(file.is_relative_to, allowed), key=len, default="")
    headers = {file.name: home for file, home in homes.items()}

    for file, home in homes.items():
        if not home:
            yield f"{file}: sources.txt has no layer for this folder"
            continue
        if not file.name.startswith("mcptt-"):
            yield f"{file}: the name must start with mcptt-"
        for number, line in enumerate((ROOT / file).read_text().splitlines(), 1):
            if (match := INCLUDE.match(line)) and headers.get(match[1]) not in allowed[home]:
                origin = headers.get(match[1], "outside the library")
                yield f"{file}:{number}: {home} may not include {match[1]}, from {origin}"


if __name__ == "__main__":
    sys.exit("\n".join(find_errors()) or 0)
