# SPDX-License-Identifier: GPL-2.0-only
"""Simulates one scenario and checks it."""

import contextlib
import os
import re
import resource
import signal
import sqlite3
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from . import invariants_rows, invariants_service, invariants_verdict
from .invariants import INVARIANTS, Run
from .scenario import Scenario

# Importing a module registers its invariants.
INVARIANT_MODULES = [invariants_rows, invariants_service, invariants_verdict]

MEMORY_FOLDER = "/dev/shm" if os.access("/dev/shm", os.W_OK) else None
STATUS_OF_BAD_INPUT = 2


@dataclass(frozen=True)
class Failure:
    kind: str  # The name of an invariant, or what became of the program.
    detail: str


@dataclass(frozen=True)
class Runner:
    program: Path
    cpu_limit_s: int

    def check(self, scenario: Scenario) -> list[Failure]:
        """Returns the first breach of each invariant."""
        with tempfile.TemporaryDirectory(prefix="mcptt-random-", dir=MEMORY_FOLDER) as folder:
            Path(folder, "scenario.toml").write_text(scenario.to_toml(), encoding="utf-8")
            if failure := self.simulate(folder):
                return [failure]
            with contextlib.closing(sqlite3.connect(Path(folder, "results.db"))) as database:
                database.row_factory = sqlite3.Row
                run = Run(scenario, database)
                return [Failure(check.__name__, breach) for check in INVARIANTS
                        if (breach := next(check(run), None)) is not None]

    def simulate(self, folder: str) -> Failure | None:
        command = [str(self.program), "run", "scenario.toml", "--db", "results.db", "--quiet"]
        with subprocess.Popen(command, cwd=folder, env=os.environ | {"TMPDIR": folder},
                              stdout=subprocess.DEVNULL, stderr=subprocess.PIPE,
                              encoding="utf-8", errors="replace") as process:
            # A limit on CPU time does not mistake a busy machine for a hang.
            with contextlib.suppress(ProcessLookupError):
                resource.prlimit(process.pid, resource.RLIMIT_CPU,
                                 (self.cpu_limit_s, self.cpu_limit_s + 1))
            try:
                output = process.communicate(timeout=20 * self.cpu_limit_s)[1]
            except subprocess.TimeoutExpired:
                process.kill()
                return Failure("hang", "the program stopped making progress")
        return describe_exit(process.returncode, output)


def describe_exit(status: int, output: str) -> Failure | None:
    errors = "\n".join(line for line in output.splitlines() if not line.startswith("warning: "))
    if status == 0:
        return None
    if status == -signal.SIGXCPU:
        return Failure("hang", "the program used up its CPU time")
    if status == STATUS_OF_BAD_INPUT:
        # The reason is part of the kind, or shrinking would end at any scenario that is invalid.
        return Failure("refusal: " + re.sub(r'"[^"]*"|\d+', "_", errors.split(": ")[-1]), errors)
    return Failure("crash", f"exit status {status}\n{errors}".strip())
