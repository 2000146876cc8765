#!/usr/bin/env python3
"""dosplug run --trace and --summary."""
import unittest
from urllib.parse import unquote_to_bytes

from regression import COPY, RegressionCase, records

EXEC = """
        mov bx, 1000h
        dos 4A00h
        text dx, "KID.COM"
        mov bx, block
        mov [bx + 4], cs
        dos 4B00h
        exit 0
block:  dw 0, tail, 0, 0, 0, 0, 0
tail:   db 3, " ab", 13
"""


class Trace(RegressionCase):
    def test_a_call_is_a_line(self):
        self.assemble(COPY)
        (self.dir / "IN.TXT").write_text("hello")
        lines = records(self.record("T.COM"))
        self.assertEqual((lines[0]["format"], lines[0]["version"]), ("dosplug-trace", 1))
        self.assertEqual([(line["name"], line["in"], line.get("out")) for line in lines[1:4]], [
            ("open_file", {"path": "IN.TXT", "mode": 0}, {"handle": 5}),
            ("create_file", {"path": "OUT.TXT", "attributes": 0}, {"handle": 6}),
            ("read_file", {"handle": 5, "count": 4}, {"count": 4, "data": "hell"})])
        self.assertEqual(lines[1]["process"], "T.COM")
        segment, offset = (int(word, 16) for word in lines[1]["at"].split(":"))
        self.assertEqual(segment, lines[1]["psp"])
        self.assertEqual((self.dir / "T.COM").read_bytes()[offset - 0x102:offset - 0x100], b"\xcd!")
        self.assertEqual(lines[-1], {"type": "end", "context": {"calls": len(lines) - 2}})

    def test_a_process_has_its_name_before_dos_3(self):
        self.assemble("exit 0")
        self.assertEqual(records(self.record("--dos", "msdos-2.11", "T.COM"))[1]["process"], "T.COM")

    def test_results_that_hold_on_error(self):
        self.assemble("mov ah, 48h\nmov bx, 0FFFFh\nint 21h")
        call = records(self.record("T.COM"))[1]
        self.assertEqual((call["error"], list(call["out"])), (8, ["largest"]))

    def test_every_byte_stays_text(self):
        data = bytes(range(256))
        self.assemble("copy 0, 1, 256")
        calls = records(self.record("T.COM", given=data))
        self.assertEqual(unquote_to_bytes(calls[1]["context"]["stdin"]), data)
        self.assertEqual(unquote_to_bytes(calls[2]["in"]["data"]), data)
        shown = self.dosplug("run", "--trace", "-", "T.COM", given=b"\x1b[2J\x9b\x07").stderr
        self.assertIn(b'write_file(handle=1, count=6, data="%1B[2J%9B%07") = ok, count=6\n', shown)

    def test_children_on_both_doses(self):
        self.assemble(EXEC)
        self.assemble("exit 7", "KID.COM")
        for options in ((), ("--host", "dosbox", "--dos", "host")):
            with self.subTest(options):
                lines = records(self.record(*options, "T.COM"))[2:-1]
                self.assertEqual(
                    [(x["type"], x["process"], x.get("depth", 0), x["name"]) for x in lines],
                    [("unfinished", "T.COM", 0, "run_program"), ("unfinished", "KID.COM", 1, "exit"),
                     ("resumed", "T.COM", 0, "run_program"), ("unfinished", "T.COM", 0, "exit")])
                self.assertEqual(lines[0]["in"]["tail"], " ab")

    def test_summary(self):
        self.assemble(COPY)
        self.assertEqual(self.dosplug("run", "--summary", "T.COM").stderr.decode().split(),
                         "calls errors name 1 0 exit 1 1 open_file 2 1 total".split())

    def test_a_trace_that_cannot_be_written(self):
        self.assemble("")
        self.assertRefused(self.dosplug("run", "--trace", "no/x", "T.COM"), 125, "no/x")
        self.assertRefused(self.dosplug("run", "--trace", "/dev/full", "T.COM"), 125, "No space")


if __name__ == "__main__":
    unittest.main()
