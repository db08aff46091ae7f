#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Check the programs that call ProgramMain(): the example with its own policy, and the probe.

Usage: check_own_program.py MCPTT_SIM EXAMPLE PROBE [TEST]...
"""

import json
import os
import re
import shutil
import sqlite3
import subprocess
import sys
import tempfile
import unittest
from contextlib import closing
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[3]
SIM = EXAMPLE = PROBE = Path()

SCENARIO = """
simulation.duration = "6s"
network.model = "ideal"
users.crew.count = 2
groups.ops.members = ["crew"]
actions = [{at = "3s", user = "crew-1", do = "ptt", group = "ops", hold = "1s"}]
"""
SWEEP = ["sweep", "s.toml", "--vary", "users.crew.count=2", "--runs", "3"]
# These stand in for Slurm. This sbatch does the array's one task before it answers.
SLURM = {
    "sbatch": 'for script; do :; done; SLURM_ARRAY_TASK_ID=0 sh "$script" >&2; echo 7',
    "squeue": "",
    "scontrol": "echo MaxArraySize = 1",
}


class Case(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (self.folder / "s.toml").write_text(SCENARIO)

    def call(self, program: Path, *words: str | Path, status: int = 0, **variables: str) -> str:
        done = subprocess.run([program, *words], cwd=self.folder, env=os.environ | variables,
                              capture_output=True, text=True)
        self.assertEqual(done.returncode, status, done.stderr)
        self.errors = done.stderr
        return done.stdout

    def select(self, query: str) -> list[Any]:
        with closing(sqlite3.connect(self.folder / "results.db")) as database:
            return database.execute(query).fetchall()


class Example(Case):
    def test_is_short(self) -> None:
        source = ROOT / "examples/own-policy/mcptt-time-slice.cc"
        self.assertLess(len(source.read_text().splitlines()), 100)

    def test_slice_bounds_the_wait(self) -> None:
        policies = "ns3::mcptt::PriorityFloor,TimeSlice[Slice=2s],TimeSlice[Slice=1s]"
        sweep = self.call(EXAMPLE, "sweep", ROOT / "examples/own-policy/time-slice.toml",
                          "--vary", f"systems.main.floor_policy={policies}", "--json")
        default, two, one = (point["metrics"][0] for point in json.loads(sweep)["points"])
        # With two users, a request waits for one talker at most: for the rest of the slice, and
        # then for the talker to stop. Without a slice it waits for the rest of the talk spurt.
        for metric, seconds in ((two, 2), (one, 1)):
            self.assertEqual((metric["name"], metric["runs"]), ("longest wait", 5))
            self.assertLess(metric["maximum"], seconds + 0.2)
            self.assertGreater(metric["maximum"], seconds / 2)
        self.assertGreater(default["mean"], 2.2)

        # Each frame crosses the LAN to the server, and again to the listener. The rest of the
        # packets are signalling.
        rows = self.select("""
            SELECT value, (SELECT sum(frames_sent + frames_played) FROM receptions r
                           WHERE r.run_id = m.run_id)
            FROM metrics m WHERE name = 'IP packets'""")
        self.assertEqual(len(rows), 15)
        for packets, voice in rows:
            self.assertTrue(voice < packets < 1.2 * voice, (packets, voice))

    def test_simulator_lacks_the_policy(self) -> None:
        self.call(SIM, "check", "s.toml", "--set", "systems.main.floor_policy=TimeSlice", status=2)
        self.assertRegex(self.errors, "TimeSlice.*PriorityFloor")


class Probe(Case):
    def count_new_runs(self, program: Path, **variables: str) -> int:
        existed = (self.folder / "results.db").exists()
        before = len(self.select("SELECT 1 FROM runs")) if existed else 0
        self.call(program, *SWEEP, status=0, **variables)
        return len(self.select("SELECT 1 FROM runs")) - before

    def test_run_calls_each_hook_once(self) -> None:
        self.assertIn("\n  calls: 3\n", self.call(PROBE, "run", "s.toml"))
        self.assertIn(("guest",), self.select("SELECT name FROM users"))
        self.assertIn(f"Usage: {PROBE.name} ", self.call(PROBE, "--help"))

    def test_sweep_gives_each_run_a_fresh_program(self) -> None:
        text = self.call(PROBE, *SWEEP, PROBE="print")
        self.assertIn("Metric calls: mean 3 (3 to 3)\n", text)
        # The runs are 1, 2 and 3, and t(0.975, 2) / sqrt(3) is 2.484138.
        self.assertIn("Metric run: mean 2 </script> (-0.484138 to 4.48414)\n", text)
        self.assertIn("Metric first run: mean 7, from only 1 of 3 runs\n", text)
        self.assertEqual(text.count("in beforeInstall\n"), 3)

    def test_size_uses_the_hooks_and_the_network(self) -> None:
        answer = json.loads(self.call(
            PROBE, "size", "s.toml", "--set", "network.model=ProbeNetwork",
            "--vary", "users.crew.count=2,3", "--runs", "1", "--max-runs", "1", "--json"))
        for point in answer["points"]:
            self.assertEqual([each["mean"] for each in point["metrics"]], [3, 1, 1, 7])
        self.assertEqual(len(answer["points"]), 2)

    def test_slurm_tasks_run_this_program(self) -> None:
        for name, script in SLURM.items():
            (self.folder / name).write_text(f"#!/bin/sh\n{script}\n")
            (self.folder / name).chmod(0o700)
        text = self.call(PROBE, *SWEEP, "--slurm", PATH=f"{self.folder}:{os.environ['PATH']}")
        self.assertIn("Submitted job 7", self.errors)
        self.assertEqual(text, self.call(PROBE, *SWEEP, "--db", "local.db"))

    def test_runs_of_other_programs_are_not_reused(self) -> None:
        self.assertEqual(self.count_new_runs(SIM), 3)
        self.assertEqual(self.count_new_runs(PROBE), 3)
        self.assertEqual(self.count_new_runs(PROBE), 0)
        self.assertEqual(self.count_new_runs(PROBE, PROBE="variant"), 3)
        self.assertEqual(self.count_new_runs(PROBE, PROBE="default"), 3)
        # A library that uses ns-3 counts, whatever its name is.
        [library] = re.findall(r"/\S*flow-monitor\S*", self.call(Path("ldd"), EXAMPLE))
        shutil.copyfile(library, self.folder / "libmine.so")
        self.assertEqual(self.count_new_runs(PROBE, LD_PRELOAD="./libmine.so"), 3)

    def test_errors_of_hooks_are_reported(self) -> None:
        for hook in ("beforeInstall", "afterInstall"):
            for words in (["check", "s.toml"], ["run", "s.toml"], SWEEP):
                self.call(PROBE, *words, status=2, PROBE=hook)
                self.assertIn(f"the probe refuses in {hook}", self.errors)
        self.assertIn("Metric run: mean 2.5 ", self.call(PROBE, *SWEEP, status=1, PROBE="afterRun"))
        self.assertEqual(self.select("SELECT replication, error FROM sweep_runs WHERE error != ''"),
                         [(1, "the probe refuses in afterRun")])


if __name__ == "__main__":
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    SIM, EXAMPLE, PROBE = (Path(word).resolve() for word in sys.argv[1:4])
    unittest.main(argv=[sys.argv[0], *sys.argv[4:]])
