#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Run clang-tidy on all C++ code, or on the files named.

Usage: check-tidy.py BUILD_FOLDER [FILE]...

clang-tidy spends most of its time in the headers of ns-3 and GoogleTest, so many files are checked
as one translation unit. A file is skipped if it has passed before with the same text, project
headers, flags and checks.
"""

import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CONFIG = ROOT / ".clang-tidy"
PASSED = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "mcptt" / "clang-tidy"
CODE = sorted(
    path
    for folder in ("model", "helper", "utils", "examples", "scratch", "test")
    for path in (ROOT / folder).rglob("*")
    if path.suffix in (".cc", ".h") and not path.is_relative_to(ROOT / "test" / "release")
)
HEADERS = {path.name: path for path in CODE if path.suffix == ".h"}
FILES_PER_UNIT = 24

INCLUDE = re.compile(r'^#include "(?:.*/)?(.*)"', re.M)
# In ns-3's style, whatever is defined at namespace scope starts in the first column.
DEFINITION = re.compile(
    r"^(?:(?:struct|class|enum class|enum|using) (\w+)(?![\w:]| ns3| std)"
    r"|using [\w:]*::(\w+);"
    r"|(?!TEST|NS_|INSTANTIATE_|BENCHMARK)(\w+)\("
    r"|\w[^=(\n]* (\w+)(?:\[\w*\])?(?: =|\{|\(|;))",
    re.M,
)
ERROR = re.compile(r"^(/.*?):\d+:\d+: (?:fatal )?error: .*\[([\w.,-]+)\]$", re.M)


@cache
def read(path: Path) -> str:
    return path.read_text()


@cache
def with_headers(path: Path) -> frozenset[Path]:
    """The file and the project's headers that it includes, directly or not."""
    found, waiting = {path}, [path]
    while waiting:
        included = {HEADERS.get(name) for name in INCLUDE.findall(read(waiting.pop()))}
        new = {header for header in included if header} - found
        found |= new
        waiting += new
    return frozenset(found)


def read_flags(build: Path) -> list[str]:
    """Every definition and include folder that the build uses."""
    flags = set()
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"].replace(" -isystem ", " -isystem"))
        flags |= {word for word in words if word.startswith(("-D", "-I", "-isystem", "-std="))}
    return sorted(flags)


def pack(files: list[Path]) -> list[list[Path]]:
    """Groups the files so that those of a group are unlikely to define the same name."""
    units: list[tuple[list[Path], set[str]]] = []
    for file in files:
        names = {"".join(groups) for groups in DEFINITION.findall(read(file))}
        for members, taken in units:
            if len(members) < FILES_PER_UNIT and not names & taken:
                members.append(file)
                taken |= names
                break
        else:
            units.append(([file], names))
    return [members for members, _ in units]


class Linter:
    def __init__(self, build: Path) -> None:
        self.flags = read_flags(build)
        version = subprocess.check_output(["clang-tidy", "--version"], text=True).split("\n")[0]
        # Without the folders' names, so that clones share their results.
        flags = [flag.replace(str(build), "").replace(str(ROOT), "") for flag in self.flags]
        self.settings = [version, read(CONFIG), read(Path(__file__)), *sorted(flags)]

    def stamp(self, file: Path) -> Path:
        """Exists if the file has passed as it is now."""
        texts = [*self.settings, *map(read, sorted(with_headers(file)))]
        return PASSED / hashlib.sha256("\0".join(texts).encode()).hexdigest()

    def run(self, files: list[Path]) -> subprocess.CompletedProcess[str]:
        with tempfile.NamedTemporaryFile("w", suffix=".cc") as unit:
            # Each file's log component is a variable of the same name.
            unit.writelines(f'#undef g_log\n#define g_log g_log{number}\n#include "{file}"\n'
                            for number, file in enumerate(files))
            unit.flush()
            command = ["clang-tidy", "--quiet", f"--config-file={CONFIG}", "--header-filter=.*",
                       unit.name, "--", "-w", "-ferror-limit=0", *self.flags]
            return subprocess.run(command, capture_output=True, text=True)

    def check(self, files: list[Path]) -> bool:
        result = self.run(files)
        errors = [(Path(path).resolve(), check) for path, check in ERROR.findall(result.stdout)]
        broken = {path for path, check in errors if check == "clang-diagnostic-error"}
        unexplained = result.returncode != 0 and not errors
        if (broken or unexplained) and len(files) > 1:
            # The files may only be in each other's way.
            apart = [file for file in files if file in broken]
            if not 0 < len(apart) < len(files):
                apart = files[::2]
            return self.check(apart) & self.check([file for file in files if file not in apart])
        if result.returncode != 0:
            print(result.stdout or result.stderr, flush=True)
        faulty = {path for path, _ in errors}
        if not broken and not unexplained and faulty <= set(CODE):
            for file in files:
                if not faulty & with_headers(file):
                    self.stamp(file).touch()
        return result.returncode == 0


def main(build: Path, named: list[Path]) -> int:
    sources = [path for path in CODE if path.suffix == ".cc"]
    unused_headers = set(CODE).difference(*map(with_headers, sources))
    files = named or sources + sorted(unused_headers)
    linter = Linter(build)
    PASSED.mkdir(parents=True, exist_ok=True)
    changed = [file for file in files if not linter.stamp(file).exists()]
    units = pack(changed)
    print(f"clang-tidy: {len(changed)} of {len(files)} files, in {len(units)} units", flush=True)
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        return 0 if all(list(pool.map(linter.check, units))) else 1


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    sys.exit(main(Path(sys.argv[1]).resolve(), [Path(name).resolve() for name in sys.argv[2:]]))
