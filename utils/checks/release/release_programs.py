# SPDX-License-Identifier: GPL-2.0-only
"""Builds the programs of the release against today's installed files, and runs them."""

import os
import shutil
from collections.abc import Iterator
from pathlib import Path

from release_support import FROZEN, Broken, copy_scenarios, run

TYPE_LISTER = Path(__file__).with_name("mcptt-list-types.cc")
# These keep the programs that use ns-3's LTE short.
ARGUMENTS = {
    "mcptt-incident": ["--firefighters=3", "--duration=10s"],
    "mcptt-session-kinds": ["--members=3", "--calls=1"],
}


class Installation:
    """Today's headers and library in a folder of their own, with a project that uses them."""

    def __init__(self, build: Path, folder: Path) -> None:
        self.prefix = folder / "installed"
        self.programs = folder / "programs"
        run(folder, "cmake", "--install", build, "--prefix", self.prefix)
        linker = "-fuse-ld=mold" if shutil.which("mold") else ""
        run(folder, "cmake", "-G", "Ninja", "-S", FROZEN / "programs", "-B", self.programs,
            f"-DCMAKE_PREFIX_PATH={self.prefix}", "-DCMAKE_CXX_FLAGS=-O0",
            f"-DCMAKE_EXE_LINKER_FLAGS={linker}", f"-DMORE_SOURCES={TYPE_LISTER}")

    def build(self, *names: str) -> None:
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(len(os.sched_getaffinity(0)))
        run(self.programs, "cmake", "--build", ".", "-j", jobs, "--target", *names)

    def list_types(self) -> set[str]:
        self.build(TYPE_LISTER.stem)
        lines = run(self.programs, self.programs / TYPE_LISTER.stem).splitlines()
        return {line.strip() for line in lines}


def check_programs(installation: Installation, folder: Path) -> Iterator[str]:
    names = sorted(source.stem for source in (FROZEN / "programs").glob("*.cc"))
    installation.build(*names)
    for name in names:
        try:
            run(copy_scenarios(folder / name), installation.programs / name,
                *ARGUMENTS.get(name, []))
        except Broken as error:
            yield str(error)
