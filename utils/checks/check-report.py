#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Load reports in headless Chromium, and check what they show.

Usage: check-report.py MCPTT_SIM [FOLDER]. The reports, and their pictures and PDFs, stay in FOLDER.
"""

import base64
import json
import os
import shutil
import sqlite3
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any

MARKUP = '</script><img src=x.png>&amp; {{data}} "Zoë"'

CELLS = f"""
simulation.duration = "20s"
network = {{model = "lte-fast", cells = 3}}
systems.main.sip_time = "2ms"
kpi.access.limit = "1ms"
faults = [{{do = "drop", message = "INVITE", from = '{MARKUP}', count = 1}}]
actions = [{{at = "3s", user = '{MARKUP}', do = "ptt", group = "ops", hold = "3s"}}]
users.'{MARKUP}'.position = ["300m", "150m"]
users.crew = {{count = 8, speed = "10m/s"}}
groups.ops.members = ['{MARKUP}', "crew"]
groups.talk = {{members = ["crew"], activity = 0.5}}
"""

IDEAL = """
simulation.duration = "10s"
network = {model = "ideal", delay = "40ms", core_delay = "5ms"}
actions = [{at = "3s", user = "crew-1", do = "ptt", group = "ops", hold = "1s"}]
users.crew.count = 2
groups.ops.members = ["crew"]
"""

TALK = """
simulation = {duration = "120s", warm_up = "8s"}
network = {model = "ideal", loss = 0.002}
results.detail = "kpi"
users.crew.count = 4
groups.ops = {members = ["crew"], activity = 0.6}
"""

# Each chart that has data and has put colour on its canvas.
DRAWN_CHARTS = """[...document.querySelectorAll("canvas")].filter((canvas) => {
    const {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return Chart.getChart(canvas).data.datasets.some((set) => set.data.length) &&
        data.some((red, i) => i % 4 === 0 && Math.abs(red - data[i + 2]) > 100);
}).map((canvas) => canvas.ariaLabel)"""


class Browser:
    """One tab, driven by the DevTools protocol over a pipe."""

    def __init__(self, profile: str) -> None:
        program = shutil.which("chromium") or shutil.which("chromium-browser")
        if not program:
            sys.exit("check-report.py needs chromium")
        flags = (
            "--headless --disable-gpu --disable-quic --no-first-run --disable-sync "
            "--disable-background-networking --disable-component-update --hide-scrollbars "
            "--no-proxy-server --remote-debugging-pipe --window-size=1080,900"
        ).split() + [f"--user-data-dir={profile}", "--host-resolver-rules=MAP * ~NOTFOUND"]
        if os.geteuid() == 0:
            flags.append("--no-sandbox")
        # Chromium reads commands from descriptor 3, and answers on 4.
        self.process = subprocess.Popen(
            ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh", program, *flags],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        self.unread = b""
        self.events: list[Any] = []
        self.session: dict[str, str] = {}
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in ("Page", "Runtime", "Network", "Log"):
            self.call(f"{domain}.enable")

    def receive(self) -> Any:
        assert self.process.stdout
        while b"\0" not in self.unread:
            if not (more := os.read(self.process.stdout.fileno(), 1 << 20)):
                raise RuntimeError("Chromium has ended")
            self.unread += more
        text, self.unread = self.unread.split(b"\0", 1)
        self.events.append(json.loads(text))
        return self.events[-1]

    def call(self, method: str, **params: Any) -> Any:
        assert self.process.stdin
        command = {"id": 1, "method": method, "params": params, **self.session}
        self.process.stdin.write(json.dumps(command).encode() + b"\0")
        self.process.stdin.flush()
        while "id" not in (reply := self.receive()):
            pass
        if "error" in reply:
            raise RuntimeError(f"{method}: {reply['error']}")
        return reply["result"]

    def seen(self, *methods: str) -> list[Any]:
        return [event["params"] for event in self.events if event.get("method") in methods]

    def load(self, page: Path) -> None:
        self.events.clear()
        self.call("Page.navigate", url=page.as_uri())
        while not self.seen("Page.loadEventFired"):
            self.receive()

    def evaluate(self, expression: str) -> Any:
        reply = self.call("Runtime.evaluate", expression=expression, returnByValue=True)
        if "exceptionDetails" in reply:
            raise RuntimeError(reply["result"]["description"])
        return reply["result"].get("value")

    def close(self) -> None:
        self.session = {}
        self.call("Browser.close")
        self.process.communicate()


class Reports(unittest.TestCase):
    simulator: Path
    folder: Path
    browser: Browser
    keep = False

    def simulate(self, command: str, scenario: str, *options: str) -> None:
        self.name = self.id().rpartition(".test_")[2]
        self.database = self.folder / f"{self.name}.db"
        self.database.unlink(missing_ok=True)
        file = self.database.with_suffix(".toml")
        file.write_text(scenario, encoding="utf-8")
        subprocess.run(
            [self.simulator, command, file, "--db", self.database, "--quiet", *options],
            check=True,
            stdout=subprocess.DEVNULL,
        )

    def show(self, *options: str) -> None:
        """Load the report. It may cause no error, and ask for nothing but itself."""
        page = self.database.with_suffix(".html")
        subprocess.run([self.simulator, "report", self.database, "-o", page, *options], check=True)
        browser = self.browser
        browser.load(page)
        self.assertEqual(browser.seen("Runtime.exceptionThrown"), [])
        self.charts = browser.evaluate(DRAWN_CHARTS)
        self.assertEqual(len(self.charts), browser.evaluate("Object.keys(Chart.instances).length"))
        self.text = browser.evaluate("document.querySelector('main').innerText")
        self.assertNotRegex(self.text, r"\b(undefined|NaN|null|false)\b|\[object")
        self.assertEqual(browser.seen("Runtime.consoleAPICalled", "Log.entryAdded"), [])
        requests = browser.seen("Network.requestWillBeSent")
        self.assertEqual([each["request"]["url"] for each in requests], [page.as_uri()])
        if self.keep:
            for suffix, picture in (
                (".png", browser.call("Page.captureScreenshot", captureBeyondViewport=True)),
                (".pdf", browser.call("Page.printToPDF")),
            ):
                page.with_suffix(suffix).write_bytes(base64.b64decode(picture["data"]))

    def datasets(self, title: str) -> dict[str, Any]:
        chart = f"Chart.getChart(document.querySelector('canvas[aria-label=\"{title}\"]'))"
        return dict(self.browser.evaluate(f"{chart}.data.datasets.map((d) => [d.label, d.data])"))

    def select(self, query: str) -> list[Any]:
        with sqlite3.connect(self.database) as database:
            return database.execute(query).fetchall()

    def test_run_in_cells_has_every_part(self) -> None:
        self.simulate("run", CELLS)
        [(call,)] = self.select("SELECT call_id FROM calls WHERE target = 'ops'")
        self.show("--call", str(call))
        self.assertLessEqual(
            {"access", "mouth-to-ear", "Uplink", "Downlink", "Servers' queues", "Access"}
            | {"Mouth to ear", "Lost datagrams by cause", "Users by their own KPI samples"},
            set(self.charts),
        )
        self.assertRegex(self.text, r"Run 1 fails\s+The run fails in ")
        for part in (MARKUP, "INVITE (lost: ", "U: has permission"):
            self.assertIn(part, self.text)
        self.assertEqual(self.browser.evaluate("document.images.length"), 0)

        marks = self.datasets("Users by their own KPI samples")
        failing = next(data for label, data in marks.items() if label.startswith("Fails"))
        talkers = self.select("SELECT DISTINCT user FROM kpi_samples WHERE kpi = 'access'")
        self.assertLessEqual({name for name, in talkers}, {mark["name"] for mark in failing})
        across, down = self.browser.evaluate(
            "Object.values(Chart.getChart(document.querySelector('.map canvas')).scales)"
            ".map((s) => Math.abs(s.getPixelForValue(1000) - s.getPixelForValue(0)))"
        )
        self.assertAlmostEqual(across / down, 1, delta=0.01)

    def test_stages_are_the_delays_of_an_ideal_network(self) -> None:
        self.simulate("run", IDEAL)
        self.show("--call", "1")
        stages = {name: round(data[0], 3) for name, data in self.datasets("Access").items()}
        self.assertEqual(
            stages, {"Uplink": 40, "Servers and core": 20, "Called user": 80, "Downlink": 40}
        )
        self.assertIn("This run has no cell load", self.text)

    def test_run_without_detail_says_so(self) -> None:
        self.simulate("run", TALK)
        self.show()
        self.assertIn("This run recorded no messages or states", self.text)
        self.assertNotIn("Access", self.charts)
        curve = self.datasets("access")["access"]
        values = [ms for ms, in self.select("SELECT value_ms FROM kpi_samples WHERE kpi='access'")]
        for point in curve[1:]:
            within = sum(ms is not None and ms <= point["x"] + 1e-9 for ms in values)
            self.assertAlmostEqual(point["y"], 100 * within / len(values))

    def test_run_without_calls_has_no_verdict(self) -> None:
        self.simulate("run", IDEAL, "--set", "actions=[]")
        self.show()
        self.assertIn("No verdict on run 1", self.text)
        self.assertIn("This run has no calls", self.text)

    def test_failed_run_has_no_verdict(self) -> None:
        self.simulate("run", IDEAL)
        self.select("UPDATE runs SET status = 'failed'")
        self.show()
        self.assertIn("No verdict on run 1", self.text)

    def test_bad_input_is_named_and_costs_no_file(self) -> None:
        self.simulate("run", IDEAL)
        page, before = self.folder / "refused.html", self.database.read_bytes()
        cases: list[tuple[list[str], str]] = [
            ([], "needs -o FILE"),
            (["-o", str(self.database)], "is not a report"),
            (["-o", str(page / "below")], "No such file"),
            (["-o", str(page), "--run", "2"], "has no run 2"),
            (["-o", str(page), "--call", "2"], "has no call 2"),
            (["-o", str(page), "--chart-js", str(self.database)], "is not Chart.js 3"),
        ]
        for options, message in cases:
            command = [str(self.simulator), "report", str(self.database), *options]
            result = subprocess.run(command, capture_output=True, text=True)
            self.assertEqual(result.returncode, 2)
            self.assertIn(message, result.stderr)
        self.assertFalse(page.exists())
        self.assertEqual(self.database.read_bytes(), before)

    def test_crowd_shares_marks_and_none_is_left_out(self) -> None:
        self.simulate("run", IDEAL + 'users.crowd = {count = 2100}\nresults.detail = "kpi"')
        self.show()
        grades = self.datasets("Users by their own KPI samples").values()
        marks = [mark for grade in grades for mark in grade]
        self.assertLess(len(marks), 2000)
        self.assertEqual(sum(mark["users"] for mark in marks), 2102)

    def test_off_network_run(self) -> None:
        self.simulate("run", IDEAL, "--set", "users.crew.mode=off-network")
        self.show()
        self.assertIn("Off-network waiting", self.datasets("Access"))
        self.assertIn("GROUP CALL ANNOUNCEMENT", self.text)

    def test_sweep_has_curves_with_intervals(self) -> None:
        delays, losses = "network.delay=20ms,80ms,160ms", "network.loss=0.0,0.02"
        self.simulate("sweep", TALK, "--vary", delays, "--vary", losses, "--runs", "3")
        self.show()
        self.assertIn("Of 6 points", self.text)
        curves = self.datasets("access: 95th percentile")
        # Without loss, a floor request takes two trips over the access network and two in the core.
        lossless = curves["network.loss = 0.0"]
        self.assertEqual([round(point["y"]) for point in lossless], [42, 162, 322])
        shares = self.datasets("voice-loss: frames played")["network.loss = 0.02"]
        self.assertEqual([p["low"] < p["y"] < p["high"] for p in shares], [True] * 3)

    def test_metrics_have_a_table_and_curves(self) -> None:
        self.simulate("sweep", IDEAL, "--vary", "users.crew.count=2,3", "--runs", "2")
        with sqlite3.connect(self.database) as database:  # As if a script had added them
            database.execute("INSERT INTO stored_names SELECT run_id, -1, ? FROM runs", [MARKUP])
            database.execute("INSERT INTO stored_names SELECT run_id, -2, 'kg' FROM runs")
            database.execute("INSERT INTO stored_metrics SELECT run_id, 1, -1, "
                             "nullif(-run_id, -1), -2 FROM runs")
            database.execute("DELETE FROM pooled_points")
        self.show()
        self.assertIn(MARKUP, self.charts)
        self.assertIn("At 1 point, some or all runs have no value", self.text)
        self.assertIn(f"{MARKUP}\t-4\tkg", self.text)
        # The first point has the runs 1 and 3, and the second 2 and 4. t(0.975, 1) is 12.706.
        points = self.browser.evaluate(
            "Object.values(Chart.instances).find((chart) => chart.canvas.ariaLabel.includes('Zo'))"
            ".data.datasets[0].data.map(({y, high}) => [y, high && Math.round(1000 * high)])")
        self.assertEqual(points, [[-3, None], [-3, 9706]])

    def test_sweep_over_names(self) -> None:
        self.simulate("sweep", IDEAL, "--vary", "network.model=ideal,lte-fast", "--runs", "1")
        self.show()
        self.assertIn("mouth-to-ear: samples in time", self.charts)
        self.assertIn('does not use "delay"', self.text)

    def test_size_comes_first(self) -> None:
        self.simulate("size", TALK, "--vary", "network.delay=10ms:150ms:10ms", "--runs", "3")
        self.show()
        [(value, text)] = self.select("SELECT value, text FROM sizings")
        first = self.browser.evaluate("document.querySelector('.verdict').innerText")
        self.assertIn(f"network.delay: at most {value}", first)
        self.assertIn(text.splitlines()[0], first)


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        Reports.simulator = Path(sys.argv[1]).resolve()
        Reports.keep = len(sys.argv) > 2
        Reports.folder = Path(sys.argv[2] if Reports.keep else scratch).resolve()
        Reports.folder.mkdir(exist_ok=True)
        Reports.browser = Browser(f"{scratch}/profile")
        try:
            unittest.main(argv=sys.argv[:1] + sys.argv[3:])
        finally:
            Reports.browser.close()


if __name__ == "__main__":
    main()
