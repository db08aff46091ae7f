# SPDX-License-Identifier: GPL-2.0-only
"""What the checks of the release share."""

import shutil
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
FROZEN = ROOT / "test" / "release"
LONGEST_COMMAND_S = 900


class Broken(Exception):
    """Something that worked in the release does not work now."""


def run(folder: Path, *words: str | Path) -> str:
    """The standard output of a command that must succeed."""
    done = subprocess.run(words, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True,
                          text=True, timeout=LONGEST_COMMAND_S)
    if done.returncode != 0:
        command = " ".join(map(str, words))
        raise Broken(f"{command} ended with status {done.returncode}:\n{done.stdout}{done.stderr}")
    return done.stdout


def copy_scenarios(folder: Path) -> Path:
    """Makes a working folder that holds the frozen scenarios."""
    shutil.copytree(FROZEN / "scenarios", folder)
    return folder


def read_list(path: Path) -> set[str]:
    """The lines of a file, without comments."""
    return {line for line in path.read_text().splitlines() if line and not line.startswith("#")}
