#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Play outside clients against `mcptt-sim serve` with SIPp and plain sockets, all on loopback.

Usage: check-peer.py MCPTT_SIM [TEST]...
"""

import os
import re
import signal
import socket
import sqlite3
import struct
import subprocess
import sys
import tempfile
import unittest
from contextlib import closing
from pathlib import Path
from typing import Any

PEER = Path(__file__).resolve().parents[2] / "test" / "peer"
LOOPBACK = "127.0.0.1"
PATIENCE = 30  # Seconds. Only a failure waits so long

# TS 24.380 tables 8.2.2.1-1 and 8.2.3.1-2
FLOOR_REQUEST, FLOOR_GRANTED, FLOOR_TAKEN, FLOOR_RELEASE, FLOOR_IDLE = 0, 1, 2, 4, 5
GRANTED_PARTY, AUDIO_SSRC = 4, 14

# TS 24.379 clauses 10.1.1.3.1.1, 10.1.1.4.2 and 6.3.5.2
REFUSALS = [
    ("spare", "ops", "AMR-WB/16000", 404, "141 user unknown to the participating function"),
    ("radio", "ops", "G729/8000", 488, None),
    ("radio", "nobody", "AMR-WB/16000", 404, "142 unable to determine the controlling function"),
    ("radio", "medical", "AMR-WB/16000", 403, "116 user is not part of the MCPTT group"),
    ("radio", "reserve", "AMR-WB/16000", 403, "120 user is not affiliated to this group"),
    ("radio", "lounge", "AMR-WB/16000", 404,
     "118 the group identity indicated in the request is a chat group"),
]


def find(pattern: str, text: str) -> str:
    match = re.search(pattern, text, re.MULTILINE)
    if not match:
        raise AssertionError(f"no {pattern} in:\n{text}")
    return match[1]


def field(message: str, name: str) -> str:
    return find(rf"^{name}: *(.*?)\r?$", message)


def bound_socket(kind: int = socket.SOCK_DGRAM) -> socket.socket:
    bound = socket.socket(socket.AF_INET, kind)
    bound.bind((LOOPBACK, 0))
    bound.settimeout(PATIENCE)
    return bound


class Media:
    """A client's voice and floor control ports."""

    def __init__(self, case: unittest.TestCase) -> None:
        self.voice = case.enterContext(bound_socket())
        self.floor = case.enterContext(bound_socket())
        self.ssrc = 0
        self.keys = {"codec": "AMR-WB/16000", "voice_port": self.voice.getsockname()[1],
                     "floor_port": self.floor.getsockname()[1]}

    def connect(self, sdp: str) -> None:
        """From now on, only the ports in the function's SDP are heard."""
        assert set(re.findall(r"IN IP4 (\S+)", sdp)) == {LOOPBACK}, sdp
        self.voice.connect((LOOPBACK, int(find(r"^m=audio (\d*[02468]) ", sdp))))
        self.floor.connect((LOOPBACK, int(find(r"^m=application (\d+)", sdp))))
        self.ssrc = int(find(r"mc_floor_ssrc=(\d+)", sdp))

    def send(self, subtype: int) -> None:
        self.floor.send(struct.pack("!BBHI4s", 0x80 | subtype, 204, 2, self.ssrc, b"MCPT"))

    def expect(self, subtype: int) -> dict[int, bytes]:
        """The fields of the next floor control message of this type."""
        packet = self.floor.recv(2048)
        while (packet[0] & 0x0F, packet[1], packet[8:12]) != (subtype, 204, b"MCPT"):
            packet = self.floor.recv(2048)
        fields, rest = {}, packet[12:]
        while rest:
            fields[rest[0]] = rest[2:2 + rest[1]]
            rest = rest[(2 + rest[1] + 3) // 4 * 4:]
        return fields


class Served(unittest.TestCase):
    """Each test has a server of its own."""

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.server = self.serve("--port", "0", "--pcap", "peer.pcap")
        assert self.server.stdout
        self.banner = ""
        for line in self.server.stdout:
            self.banner += line
            if line == "The warm-up is over\n":
                break
        self.port = int(find(r"^Listening on 127\.0\.0\.1:(\d+)", self.banner))

    def serve(self, *options: str) -> "subprocess.Popen[str]":
        server = self.enterContext(subprocess.Popen(
            [SIM, "serve", PEER / "peer.toml", *options], cwd=self.folder, text=True,
            stdout=subprocess.PIPE, stderr=subprocess.PIPE))
        self.addCleanup(server.kill)
        return server

    def stop(self, how: int = signal.SIGTERM) -> str:
        """Ends the run, and returns its warnings."""
        self.server.send_signal(how)
        warnings = self.server.communicate(timeout=PATIENCE)[1]
        self.assertEqual(self.server.returncode, 130, warnings)
        self.assertEqual(self.query("SELECT status FROM runs"), [("interrupted",)])
        return warnings

    def query(self, sql: str) -> list[Any]:
        with closing(sqlite3.connect(self.folder / "results.db")) as database:
            return database.execute(sql).fetchall()


class SippOverUdp(Served):
    TRANSPORT = "u1"
    VIA = "SIP/2.0/UDP"

    def sipp(self, scenario: str, *options: str, to: int = 0, **keys: object) -> list[str]:
        """Runs a scenario once, and returns the messages that SIPp has received."""
        trace = self.folder / "messages.log"
        with bound_socket(socket.SOCK_STREAM) as probe:
            port = probe.getsockname()[1]
        run = subprocess.run(
            ["sipp", f"{LOOPBACK}:{to or self.port}", "-sf", str(PEER / scenario), "-m", "1",
             "-t", self.TRANSPORT, "-i", LOOPBACK, "-mi", LOOPBACK, "-ci", LOOPBACK, "-bind_local",
             "-p", str(port), "-r", "100", "-nr", "-nostdin", "-max_socket", "16",
             "-timeout", str(PATIENCE), "-timeout_error",
             "-trace_msg", "-message_file", str(trace), *options,
             *(word for key, value in keys.items() for word in ("-key", key, str(value)))],
            cwd=self.folder, capture_output=True, text=True, timeout=2 * PATIENCE)
        log = trace.read_text() if trace.exists() else ""
        self.assertEqual(run.returncode, 0, run.stderr + log)
        return [entry.split("\n\n", 1)[1] for entry in re.split(r"^-{40,} .*\n", log, flags=re.M)
                if "message received" in entry]

    def hang_up(self, message: str, local: str, remote: str) -> None:
        """Sends BYE to where the Contact of the function's message says."""
        target = find(r"<(.*?)>", field(message, "Contact"))
        self.assertEqual("transport=tcp" in target, self.TRANSPORT == "t1")
        self.sipp("hang-up.xml", "-cid_str", field(message, "Call-ID"), target=target,
                  to=int(find(r"@127\.0\.0\.1:(\d+)", target)), local=local, remote=remote)

    def test_starts_a_group_call_talks_and_ends_it(self) -> None:
        media = Media(self)
        self.sipp("log-on.xml", user="radio", group="ops")
        answer = self.sipp("call-group.xml", user="radio", group="ops", **media.keys)[-1]
        self.assertRegex(answer, "^SIP/2.0 200 ")
        self.assertRegex(field(answer, "Via"), rf"^{self.VIA} .*received=127.0.0.1;rport=\d+")
        self.assertIn("isfocus", field(answer, "Contact"))
        media.connect(answer)
        media.voice.send(b"garbage")
        media.floor.send(b"\x80\xcc\xff\xff")
        media.send(FLOOR_REQUEST)
        ssrc = media.expect(FLOOR_GRANTED)[AUDIO_SSRC][:4]
        for frame in range(10):  # AMR-WB 12.65 (RFC 4867 clause 4.3)
            header = struct.pack("!BBHI", 0x80, 104 | (frame == 0) << 7, frame, 320 * frame)
            media.voice.send(header + ssrc + b"\xf1\x40" + bytes(31))
        media.send(FLOOR_REQUEST)  # A round trip, so that the release cannot overtake the voice
        media.expect(FLOOR_GRANTED)
        media.send(FLOOR_RELEASE)
        media.expect(FLOOR_IDLE)
        self.hang_up(answer, field(answer, "From"), field(answer, "To"))
        self.sipp("log-on.xml", user="radio", group="ops")  # By its end the members have left
        self.assertIn("malformed media (2)", self.stop())

        [(call, *row)] = self.query("SELECT call_id, type, target, outcome, ended_s IS NOT NULL "
                                    "FROM calls WHERE caller = 'radio'")
        self.assertEqual(row, ["prearranged", "ops", "established", 1])
        crew = ["crew-1", "crew-2", "crew-3"]
        self.assertEqual(self.query(f"SELECT user FROM participants WHERE call_id = {call} "
                                    "AND left_s > joined_s ORDER BY 1"),
                         [(user,) for user in crew + ["radio"]])
        self.assertEqual(self.query("SELECT entity FROM messages WHERE protocol = 'rtp' AND "
                                    f"event = 'rx' AND call_id = {call} AND peer = 'pf:main' "
                                    "AND entity LIKE 'crew%' GROUP BY 1"),
                         [(user,) for user in crew])
        self.check_kpis()
        self.check_capture()

    def test_wins_a_first_to_answer_call_and_listens(self) -> None:
        media = Media(self)
        received = self.sipp("log-on.xml", "-oocsf", str(PEER / "answer.xml"),
                             "-set", "expectsCall", "yes", user="medic", group="medical",
                             **media.keys)
        invite = next(message for message in received if message.startswith("INVITE"))
        self.assertRegex(invite, r"^INVITE sip:medic@127\.0\.0\.1:")
        self.assertRegex(field(invite, "Via"), f"^{self.VIA} 127.0.0.1:{self.port};")
        media.connect(invite)
        self.assertEqual(media.expect(FLOOR_TAKEN)[GRANTED_PARTY], b"sip:chief@mcptt.example")
        voice = media.voice.recv(2048)
        self.assertEqual((voice[0] >> 6, voice[1] & 0x7F, len(voice)),
                         (2, int(find(r"^a=rtpmap:(\d+) AMR-WB", invite)), 12 + 33))
        ack = next(message for message in received if message.startswith("ACK"))
        self.hang_up(invite, field(ack, "To"), field(ack, "From"))
        self.stop()

        [(call, *row)] = self.query("SELECT call_id, type, caller, answered_by FROM calls "
                                    "WHERE outcome = 'established'")
        self.assertEqual(row, ["first-to-answer", "chief", "medic"])
        self.assertEqual(self.query(f"SELECT user FROM participants WHERE call_id = {call} "
                                    "ORDER BY 1"), [("chief",), ("medic",)])
        self.assertEqual(self.query("SELECT DISTINCT talker FROM bursts"), [("chief",)])
        self.check_kpis()
        self.check_capture()

    def test_is_refused_as_the_standard_says(self) -> None:
        keys = Media(self).keys
        self.sipp("log-on.xml", user="radio", group="ops")
        for user, group, codec, status, warning in REFUSALS:
            with self.subTest(user=user, group=group, codec=codec):
                keys["codec"] = codec
                refusal = self.sipp("call-group.xml", user=user, group=group, **keys)[-1]
                self.assertRegex(refusal, f"^SIP/2.0 {status} ")
                self.assertEqual(re.findall(r'^Warning: 399 \S+ "(.*)"', refusal, re.M),
                                 [warning] if warning else [])
        self.stop()
        self.assertEqual(
            self.query("SELECT caller, target, outcome, sip_status, warning FROM calls "
                       "WHERE caller != 'chief' ORDER BY call_id"),
            [(user, group, "rejected", status, warning and int(warning[:3]))
             for user, group, _, status, warning in REFUSALS])
        self.check_kpis()

    def check_kpis(self) -> None:
        """Every request here involves an outside user, and only outside users could listen."""
        self.assertEqual(self.query("SELECT sum(samples) FROM kpi_summary"), [(0,)])
        # The run may stop in the middle of one of the chief's attempts.
        self.assertEqual(
            self.query("SELECT DISTINCT reason FROM kpi_apart WHERE reason != 'pending'"),
            [("outside",)])

    def check_capture(self) -> None:
        """It has what SIPp sent, and floor control."""
        capture = (self.folder / "peer.pcap").read_bytes()
        self.assertTrue(b'"Unit, ' in capture and re.search(b"(?s)\xcc.{6}MCPT", capture))


class SippOverTcp(SippOverUdp):
    TRANSPORT = "t1"
    VIA = "SIP/2.0/TCP"


class PlainSockets(Served):
    def request(self, method: str, user: str = "someone", more: str = "", body: str = "") -> bytes:
        self.sent = getattr(self, "sent", 0) + 1
        return (f"{method} sip:{LOOPBACK}:{self.port} SIP/2.0\r\n"
                f"v: SIP/2.0/UDP client.invalid;branch=z9hG4bK{self.sent}\r\n"
                f"f: sip:{user}@ims.example;tag=1\r\nt: sip:{user}@ims.example\r\n"
                f"i: {self.sent}\r\nCSeq: 1 {method}\r\n{more}l: {len(body)}\r\n\r\n{body}"
                ).encode()

    def connect(self, kind: int = socket.SOCK_DGRAM) -> socket.socket:
        client = self.enterContext(bound_socket(kind))
        client.connect((LOOPBACK, self.port))
        return client

    def status(self, client: socket.socket, request: bytes) -> int:
        client.sendall(request)
        return int(client.recv(65536).split()[1])

    def test_prints_what_a_client_needs(self) -> None:
        for identity in ["sip:radio@ims.example", "mcptt_id=sip:radio@mcptt.example",
                         "sip:pf%3Amain@servers.mcptt.example", "sip:ops@groups.mcptt.example"]:
            self.assertIn(identity, self.banner)
        self.stop(signal.SIGINT)

    def test_answers_strangers_and_survives_garbage(self) -> None:
        client = self.connect()
        for garbage in [b"", b"\x00\xff" * 700, b"INVITE", b"\r\n\r\n"]:
            client.send(garbage)
        self.assertEqual(self.status(client, self.request("OPTIONS")), 200)
        self.assertEqual(self.status(client, self.request("DANCE")), 501)
        self.assertEqual(self.status(client, self.request("BYE")), 481)
        self.assertEqual(self.status(client, self.request("REGISTER")), 404)
        self.assertEqual(self.status(client, self.request("OPTIONS").replace(b"CSeq", b"X")), 400)

        stream = self.connect(socket.SOCK_STREAM)
        stream.sendall(b"\r\n\r\n")
        self.assertEqual(stream.recv(2), b"\r\n")  # RFC 5626 clause 4.4.1
        large = self.request("OPTIONS", more="c: text/plain\r\n", body="x" * 100_000)
        self.assertEqual(self.status(stream, large), 200)
        endless = self.request("OPTIONS").replace(b"l: 0", b"l: 999999999")
        self.assertEqual(self.status(stream, endless), 513)
        self.assertEqual(stream.recv(1), b"")
        self.assertIn("malformed SIP (5)", self.stop())

    def test_keeps_simulated_users_their_own(self) -> None:
        client = self.connect()
        contact = "m: <sip:client.invalid>;+g.3gpp.mcptt\r\n"
        self.assertEqual(self.status(client, self.request("REGISTER", "crew-1", contact)), 403)
        token = ('<mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params><mcptt-access-token>'
                 "<mcpttString>mcptt_id=sip:chief@mcptt.example</mcpttString>"
                 "</mcptt-access-token></mcptt-Params></mcpttinfo>")
        more = contact + "c: application/vnd.3gpp.mcptt-info+xml\r\n"
        self.assertEqual(self.status(client, self.request("REGISTER", "radio", more, token)), 403)
        self.assertIn('refused as "crew-1"', self.stop())

    def test_refuses_a_busy_port_and_bad_options(self) -> None:
        for option, value, cause in [("--port", str(self.port), "Address already in use"),
                                     ("--port", "65536", "0 to 65535"),
                                     ("--address", "nowhere", "IPv4 address")]:
            second = self.serve(option, value, "--db", "second.db")
            self.assertIn(cause, second.communicate(timeout=PATIENCE)[1])
            self.assertEqual(second.returncode, 2)
        self.assertFalse((self.folder / "second.db").exists())

    def test_says_when_it_falls_behind(self) -> None:
        self.server.send_signal(signal.SIGSTOP)
        with self.assertRaises(subprocess.TimeoutExpired):
            self.server.wait(0.3)
        self.server.send_signal(signal.SIGCONT)
        self.assertEqual(self.status(self.connect(), self.request("OPTIONS")), 200)
        self.assertIn("cannot keep up with real time", self.stop())

    def test_ends_at_the_duration_and_no_sooner(self) -> None:
        self.stop()
        second = self.serve("--port", "0", "--set", "simulation.duration=1s")
        second.communicate(timeout=PATIENCE)
        self.assertEqual(second.returncode, 0)
        self.assertEqual(self.query("SELECT status, simulated_s, wall_s > 0.99 FROM runs "
                                    "WHERE run_id = 2"), [("complete", 1, 1)])


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    SIM = os.path.abspath(sys.argv.pop(1))
    unittest.main()
