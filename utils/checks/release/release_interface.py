# SPDX-License-Identifier: GPL-2.0-only
"""Compares the public headers, attributes and trace sources with their lists."""

import re
from collections.abc import Iterator

from release_programs import Installation
from release_support import FROZEN, ROOT, Broken, read_list

RELEASED = FROZEN / "interface.txt"
ADDED = ROOT / "test" / "added-interface.txt"
MANUAL = ROOT / "doc" / "source" / "scripting.rst"
FOLDERS = ["model", "helper", "utils/sim"]
HEADER_LINES = ("header ", "reachable ")
SECTION = re.compile(r"^Public headers\n-+\n(.*?)^-{4,}$", re.M | re.S)
INCLUDE = re.compile(r'^\s*#\s*include\s*["<](?:.*/)?(mcptt-[^/]*\.h)[">]', re.M)


def list_headers() -> set[str]:
    """The headers that the manual calls public, and all that a script gets by including them."""
    section = SECTION.search(MANUAL.read_text())
    if not section:
        raise Broken(f'{MANUAL} has no section "Public headers"')
    paths = {path.name: path for folder in FOLDERS for path in (ROOT / folder).rglob("*.h")}
    named = set(re.findall(r"``(mcptt-[\w-]+\.h)``", section[1]))
    reached, waiting = set(named), sorted(named)
    while waiting:
        if (name := waiting.pop()) not in paths:
            raise Broken(f"the public header {name} does not exist")
        new = set(INCLUDE.findall(paths[name].read_text())) - reached
        reached |= new
        waiting += new
    return {f"header {name}" for name in named} | {f"reachable {name}" for name in reached}


def compare(today: set[str], of_headers: bool) -> Iterator[str]:
    """Compares with the lists' lines about headers, or with their other lines."""
    released, added = (
        {line for line in read_list(path) if line.startswith(HEADER_LINES) == of_headers}
        for path in (RELEASED, ADDED))
    where = ADDED.relative_to(ROOT)
    for line in sorted(released - today):
        yield f"Released, but now gone or changed: {line}"
    for line in sorted(added - today):
        yield f"In {where}, but now gone or changed: {line}"
    if new := today - released - added:
        yield f"If these are to be public, add them to {where}:\n" + "\n".join(sorted(new))


def check_headers() -> Iterator[str]:
    """This part reads only the sources."""
    today = list_headers()
    yield from compare(today, of_headers=True)
    for source in sorted([*ROOT.glob("examples/**/*.cc"), *ROOT.glob("scratch/*.cc")]):
        for name in INCLUDE.findall(source.read_text()):
            if f"reachable {name}" not in today:
                yield f"{source.relative_to(ROOT)} includes {name}, which is not installed"


def check_interface(installation: Installation) -> Iterator[str]:
    wanted = {line.split()[1] for line in list_headers()}
    installed = {path.name for path in (installation.prefix / "include" / "ns3").iterdir()}
    yield from (f"{name} is not installed" for name in sorted(wanted - installed))
    yield from (f"{name} is installed, but not public" for name in sorted(installed - wanted))
    yield from compare(installation.list_types(), of_headers=False)
