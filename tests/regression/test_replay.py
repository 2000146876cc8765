#!/usr/bin/env python3
"""dosplug replay."""
import shutil
import unittest

from regression import COPY, FIXTURES, SAME, RegressionCase, probe_names, records

# These write to DOS's own structures, which no call shows.
PATCHERS = {"memory": "memory blocks destroyed", "psp": "invalid handle"}


class Replay(RegressionCase):
    def keep(self, *words, given=b"", sides=SAME):
        """Records on a copy of the drive, and removes the program."""
        self.dosplug("diff", *sides, "--keep", self.top, *words, given=given)
        (self.dir / words[-1]).unlink()
        return self.top / "left.trace"

    def test_every_probe(self):
        for name in probe_names():
            with self.subTest(name):
                words, given = self.probe(name)
                self.dosplug("diff", *SAME, "--keep", self.top, *words, given=given)
                result = self.dosplug("replay", self.top / "left.trace")
                if name in PATCHERS:
                    self.assertDiffers(result, PATCHERS[name])
                else:
                    self.assertSame(result)

    def test_version_1(self):
        (self.dir / "IN.TXT").write_text("hello")
        self.assertSame(self.dosplug("replay", FIXTURES / "version-1.trace"))
        self.assertEqual([path.name for path in self.dir.iterdir()], ["IN.TXT"])

    def test_other_data_gives_other_answers(self):
        (self.top / "other").mkdir()
        (self.top / "other/IN.TXT").write_text("help!")
        self.assertDiffers(self.dosplug("replay", "--drive", "C=../other", FIXTURES / "version-1.trace"),
                           "at call 3:", 'out.data: "hell" on the left, "help" on the right')

    def test_a_recording_of_dosbox(self):
        self.assemble(COPY + 'dos 0800h\ncopy 0, 1, 2\ntext dx, "NO\\A"\nmov ah, 41h\nint 21h')
        (self.dir / "IN.TXT").write_text("hello")
        trace = self.keep("T.COM", given=b"typed", sides=())
        self.assertDiffers(self.dosplug("replay", trace), "delete_file: error", "\n1 difference ")

    def test_ctrl_c_handler(self):
        for ending, answer in (("iret", 0), ("stc\nretf", 1)):
            self.assemble(f"hook 23h, handler\ndos 0100h\nexit 0\nhandler: pusha\ndos 1900h\npopa\n{ending}")
            trace = self.keep("T.COM", given=b"\x03x")
            self.assertIn({"answer": answer}, [r.get("out") for r in records(trace) if r["type"] == "handler"])
            self.assertSame(self.dosplug("replay", trace))

    def test_critical_error_handler(self):
        self.assemble('hook 24h, handler\nopen 3C10h, "F"\ndos 3E00h\nopen 3D10h, "F"\n'
                      "mov ax, 3D00h\nint 21h\nmov ah, 59h\nint 21h\nexit 0\n"
                      "handler: mov al, [cs:answer]\nmov byte [cs:answer], 3\niret\nanswer: db 1")
        trace = self.keep("--share", "T.COM")
        self.assertEqual([r["out"]["answer"] for r in records(trace) if r["type"] == "handler"], [1, 3])
        self.assertSame(self.dosplug("replay", trace))

    def test_a_child_that_is_missing_is_one_difference(self):
        self.assemble('mov bx, 1000h\ndos 4A00h\ntext dx, "KID.COM"\nmov bx, BUFFER\ndos 4B00h\nprint "on"')
        self.assemble("", "KID.COM")
        trace = self.keep("T.COM")
        self.assertSame(self.dosplug("replay", trace))
        (self.dir / "KID.COM").unlink()
        result = self.dosplug("replay", trace)
        self.assertDiffers(result, "at call 2:", "file not found")
        self.assertNotIn("write_file", result.text)

    def test_a_recorded_command_writes_nowhere(self):
        text = (FIXTURES / "version-1.trace").read_text()
        options = " ".join(f"--{name}={self.top}/{name}" for name in ("trace", "printer", "aux"))
        shutil.copy(self.write("IN.TXT", "hello"), self.dir)
        trace = self.write("given", text.replace('"command":"', f'"command":"{options} '))
        self.assertSame(self.dosplug("replay", trace))
        self.assertEqual({p.name for p in self.top.iterdir()}, {"c", "tmp", "given", "IN.TXT"})


if __name__ == "__main__":
    unittest.main()
