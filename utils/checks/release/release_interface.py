# SPDX-License-Identifier: GPL-2.0-only
"""Compares the public headers, attributes and trace sources with their lists."""

import re
from collections.abc import Iterator
from pathlib import Path

from release_programs import Installation
from release_support import FROZEN, ROOT, Broken, read_list

RELEASED = FROZEN / "interface.txt"
ADDED = ROOT / "test" / "added-interface.txt"
MANUAL = ROOT / "doc" / "source" / "scripting.rst"
SECTION = re.compile(r"^Public headers\n-+\n(.*?)^-{4,}$", re.M | re.S)
INCLUDE = re.compile(r'^\s*#\s*include\s*["<](?:.*/)?(mcptt-[^/]*\.h)[">]', re.M)


def list_headers(manual: Path, folder: Path) -> set[str]:
    """The headers that the manual calls public, and all that a script gets by including them."""
    section = SECTION.search(manual.read_text())
    if not section:
        raise Broken(f'{manual} has no section "Public headers"')
    named = set(re.findall(r"``(mcptt-[\w-]+\.h)``", section[1]))
    reached, waiting = set(named), sorted(named)
    while waiting:
        header = folder / waiting.pop()
        if not header.is_file():
            raise Broken(f"the public header {header.name} is not installed")
        new = set(INCLUDE.findall(header.read_text())) - reached
        reached |= new
        waiting += new
    return {f"header {name}" for name in named} | {f"reachable {name}" for name in reached}


def check_interface(installation: Installation) -> Iterator[str]:
    today = list_headers(MANUAL, installation.prefix / "include" / "ns3")
    today |= installation.list_types()
    released, added = read_list(RELEASED), read_list(ADDED)
    where = ADDED.relative_to(ROOT)
    for line in sorted(released - today):
        yield f"Released, but now gone or changed: {line}"
    for line in sorted(added - today):
        yield f"In {where}, but now gone or changed: {line}"
    if new := today - released - added:
        yield f"If these are to be public, add them to {where}:\n" + "\n".join(sorted(new))
