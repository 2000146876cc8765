#!/usr/bin/env python3
"""dosplug diff, running programs."""
import os
import re
import signal
import subprocess
import unittest

from regression import (BUILD, COPY, DOSPLUG, PATIENCE, PROBES, SAME, RegressionCase, probe_names,
                        wait_until)

VERSIONS = ("--left", "unicorn:msdos-3.30", "--right", "unicorn:msdos-5.00")
ALIKE = ("--free-memory", "512", "--dos-version", "5.00")  # which saves diff from finding out


def snapshot(top):
    return {p: (p.lstat().st_mtime_ns, p.is_file() and p.read_bytes()) for p in top.rglob("*")
            if "tmp" not in p.relative_to(top).parts}


class Diff(RegressionCase):
    def test_hosts_agree_on_every_probe(self):
        for name in probe_names():
            with self.subTest(name):
                words, given = self.probe(name)
                self.assertSame(self.dosplug("diff", "--left", "unicorn", "--right", "dosbox",
                                             "--free-memory", "512", "--memory", "639", *words,
                                             given=given))

    def test_dosbox_copies_a_file_as_dos_does(self):
        self.assemble(COPY)
        (self.dir / "in.txt").write_text("some text")
        self.assertSame(self.dosplug("diff", "T.COM"))

    def test_dosbox_deviation_is_at_its_call(self):
        self.assemble('print "x"\ntext dx, "NONE\\A"\nmov ah, 41h\nint 21h')
        self.assertDiffers(self.dosplug("diff", "T.COM"), "at call 2:", 'delete_file(path="NONE\\A")',
                           "error: 02h on the left, 03h on the right", "1 difference ")
        self.assertSame(self.dosplug("diff", "--accept", "dosbox-0.74", "T.COM"))

    def test_each_shipped_entry_is_backed_by_its_checks(self):
        self.check_list("dosbox-0.74", "dosbox:host")
        for fork in filter(None, os.environ.get("DOSPLUG_TEST_EMULATORS", "").split(":")):
            if (name := os.path.basename(fork)) in ("dosbox-staging", "dosbox-x"):
                self.environment["PATH"] = f"{os.path.dirname(fork)}:{os.environ['PATH']}"
                self.check_list(name, f"{name}:host")

    def test_the_forks_entries_name_recorded_checks(self):
        recorded = "\n" + "".join(path.read_text("latin-1") for path in PROBES.glob("*.expected"))
        for name in ("dosbox-staging", "dosbox-x"):
            for entry in (BUILD / f"cli/regression/{name}.accept").read_text().split("\n[")[2:]:
                checks = re.findall(r"^check = (.*)", entry, re.M)
                self.assertTrue(checks and all(f"\n{check}=" in recorded for check in checks), entry)

    def check_list(self, list_name, side):
        """DOSBox fails each check, and the entry accepts a difference in that probe."""
        text = (BUILD / f"cli/regression/{list_name}.accept").read_text()
        runs = {}
        self.environment["COLUMNS"] = "999"
        for entry in text.split("\n[")[2:]:
            name, checks = entry.split("]")[0], re.findall(r"^check = (.*)", entry, re.M)
            self.assertTrue(checks, name)
            for check in checks:
                with self.subTest(entry=name, check=check):
                    probe = check.split(".")[0]
                    self.assertIn(f"\n{check}=", "\n" + (PROBES / f"{probe}.expected").read_text())
                    if (side, probe) == ("dosbox:host", "conin"):
                        continue  # it hangs before the check; the next test stands in
                    if probe not in runs:
                        words, given = self.probe(probe)
                        runs[probe] = self.dosplug("diff", "--left", side, "--right", "unicorn",
                                                   "--accept", list_name, "--all", "--timeout", "20",
                                                   "--context", "0", "--guess", *ALIKE, *words,
                                                   given=given).text
                    self.assertRegex(runs[probe], rf'(?m)^<.*data="{re.escape(check)}=')
                    self.assertIn(f"  {name} (", runs[probe].partition("Accepted:")[2])

    def test_input_status_at_the_end_of_input(self):
        self.assemble("dos 0B00h")
        result = self.dosplug("diff", "--accept", "dosbox-0.74", *ALIKE, "T.COM")
        self.assertSame(result)
        self.assertIn("1  input ready at its end", result.text)

    def test_results_are_compared(self):
        self.assemble('dos 3000h\nmov [BUFFER], al\nopen 3C00h, "V"\nmov dx, BUFFER\nmov cx, 1\n'
                      "dos 4000h\nmov bx, 1\ndos 4000h\nexit [BUFFER]")
        self.assertDiffers(self.dosplug("diff", *VERSIONS, "T.COM"), "out.major: 3 on the left",
                           "1  exit status", "1  file C:\\V", "1  output")

    def test_the_users_files_are_never_touched(self):
        for name in ("d", "outside", "changes"):
            (self.top / name).mkdir()
            (self.top / name / "F").write_text(name)
        (self.dir / "LINK").symlink_to(self.top / "outside")
        source = "".join(f'text dx, "{path}"\nmov ah, 3Ch\nxor cx, cx\nint 21h\n'
                         for path in ("NEW", "LINK\\F", "D:F", "E:F", "Y:F"))
        self.assemble(source + 'write 4, "page"', "../bin/T.COM")
        before = snapshot(self.top)
        self.assertSame(self.dosplug(
            "diff", *SAME, "--keep", self.top / "tmp/../kept", "--drive", "C=.,follow-links",
            "--drive", "D=../d", "--drive", f"E=../d,overlay={self.top}/changes",
            "--printer", self.top / "paper", "../bin/T.COM"))
        results = (self.top / "kept/left.trace").read_text()
        self.assertNotIn('"error":', results)
        self.assertIn('"file PRN":"4 bytes', results)
        self.dosplug("diff", "../bin/T.COM")
        after = snapshot(self.top)
        self.assertEqual({p: v for p, v in after.items() if "kept" not in p.parts}, before)

    def test_both_sides_get_the_input_and_one_clock(self):
        self.assemble("copy 0, 1, 3\ndos 2C00h\nshow dx\nshow cx")
        self.assertSame(self.dosplug("diff", *SAME, "--keep", self.top, "T.COM", given=b"typed"))
        self.assertIn('"data":"typ"', (self.top / "right.trace").read_text())

    def test_time_outs(self):
        self.assemble("dos 3000h\ncmp al, 3\nje $\ndos 1900h")
        self.assertDiffers(self.dosplug("diff", *VERSIONS, "--all", "--timeout", "1", "T.COM"),
                           "get_drive()", 'failure: "timed out')
        self.assemble("dos 1900h\njmp $")
        self.assertRefused(self.dosplug("diff", *SAME, "--timeout", "0.5", "T.COM"), 2, "neither side")

    def test_trouble(self):
        self.assemble("")
        for words, message in (((), "expected a program"), ((*SAME, "NONE"), "NONE"),
                               (("--left", "vax", "T.COM"), "unknown host vax"),
                               ((*SAME, "--right", ":dos-9", "T.COM"), "dos-9"),
                               (("--dos", "msdos-4.00", "T.COM"), "left and right"),
                               (("--drive", "D=none", "T.COM"), "drive D"),
                               (("--frob",), "--help"), (("--traces", "a"), "two traces")):
            self.assertRefused(self.dosplug("diff", *words), 2, message)

    def test_a_signal_leaves_nothing(self):
        self.assemble("dos 1900h\njmp $")
        with subprocess.Popen([DOSPLUG, "diff", *SAME, "T.COM"], cwd=self.dir, env=self.environment,
                              stdin=subprocess.DEVNULL) as process:
            wait_until(lambda: len(list(self.temporary.glob("*/*/trace"))) == 2, "both sides")
            process.terminate()
            self.assertEqual(process.wait(PATIENCE), -signal.SIGTERM)
        self.assertEqual(list(self.temporary.iterdir()), [])


if __name__ == "__main__":
    unittest.main()
