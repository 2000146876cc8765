#!/usr/bin/env python3
"""dosplug conform."""
import sys
import unittest
from xml.etree import ElementTree

from regression import DOSPLUG, PROBES, RegressionCase

OPEN = (PROBES / "open.expected").read_text()
WRONG = OPEN.replace("open.delete.missing_dir=err:0003", "open.delete.missing_dir=<&#\x1b")


class Conform(RegressionCase):
    def stranger(self, output, *options, then=""):
        """Scores a command that prints this for the probe `open`."""
        script = self.write("stranger", f"import os, sys, time\nassert os.listdir() == sys.argv[1:]\n"
                                        f"print({output!r}, flush=True)\n{then}")
        return self.dosplug("conform", "--only", "open", *options, "--", sys.executable, script)

    def test_the_library_matches(self):
        result = self.dosplug("conform", "--progress", "unicorn")
        self.assertEqual((result.returncode, result.text), (0, "985 of 985 checks match msdos-4.00.\n"))
        self.assertIn(b"30 of 31 probes run", result.stderr)
        self.assertRegex(self.dosplug("conform", "--only", "system", "unicorn:msdos-3.30").text,
                         r"\A48 of 48 checks match msdos-3.30")
        self.assertRegex(self.dosplug("conform", "--more", "--only", "keys", "unicorn").text,
                         r"\A(\d+) of \1 checks")

    def test_a_failure_shows_the_call_and_both_answers(self):
        result = self.dosplug("conform", "--only", "open", "dosbox:host")
        self.assertDiffers(result, 'open.delete.missing_dir\n  call        INT 21h AX=4100h delete_file('
                           'path="NONE\\A.TXT")\n  msdos-4.00  err:0003\n  this DOS    err:0002\n')

    def test_the_programs_name_takes_the_place_of_braces(self):
        result = self.dosplug("conform", "--only", "open|conin", "--", "sh", "-c",
                              f"exec '{DOSPLUG}' run --dos msdos-4.00 {{}}")
        self.assertEqual((result.returncode, result.text), (0, "69 of 69 checks match msdos-4.00.\n"))

    def test_formats(self):
        tap = self.stranger(WRONG, "--format", "tap")
        self.assertDiffers(tap, "1..39\n", "not ok 36 - open.delete.missing_dir\n#   call")
        self.assertEqual(tap.text.count("\nok "), 38)
        xml = ElementTree.fromstring(self.stranger(WRONG, "--format", "junit").stdout)[0]
        self.assertEqual((xml.get("tests"), xml.get("failures")), ("39", "1"))
        self.assertIn("<&#%1B", xml.find("testcase/failure").text)

    def test_baseline(self):
        path = self.top / "baseline"
        option = ("--baseline", path)
        self.assertRefused(self.stranger(WRONG, *option), 2, "--update makes it")
        path.write_text("[dosplug-baseline]\nversion = 1\n[msdos-4.00]\ncheck = rw.other # stays\n")
        self.assertEqual(self.stranger(WRONG, *option, "--update").returncode, 0)
        self.assertIn("check = open.delete.missing_dir\ncheck = rw.other\n", path.read_text())
        known = self.stranger(WRONG, *option, "--format", "tap")
        self.assertEqual(known.returncode, 0)
        self.assertIn("missing_dir # TODO", known.text)
        self.assertDiffers(self.stranger(WRONG.replace("close=ok", "close=no"), *option),
                           "open.close\n", "1 new failure,")
        self.assertIn("0 new failures, 1 mended", self.stranger(OPEN, *option).text)

    def test_a_hang_costs_only_the_checks_after_it(self):
        head = "".join(OPEN.splitlines(True)[:30])
        self.assertDiffers(self.stranger(head, "--timeout", "2", then="time.sleep(99)"),
                           "did not reach 9 checks: it timed out", "30 of 39")
        self.assertDiffers(self.stranger(head, then="while True: print('x' * 999)"), "without end")

    def test_record(self):
        values = self.top / "values"
        self.assertEqual(self.dosplug("conform", "--record", values, "--only", "open",
                                      "unicorn:msdos-4.00").returncode, 0)
        self.assertEqual((values / "open.expected").read_text(), OPEN)
        self.assertDiffers(self.stranger(WRONG, "--kernel", values), "38 of 39 checks match values")
        result = self.stranger("open.a=1", "--record", values, then="print(f'open.b={os.getpid()}')")
        self.assertIn("not steady: open.b", result.text)
        self.assertEqual((values / "open.expected").read_text(), "open.a=1\n")

    def test_trouble(self):
        for words, message in (((), "expected one"), (("unicorn", "--", "true"), "expected one"),
                               (("vax",), "unknown host vax"), (("--", "no-such"), "no such command"),
                               (("--kernel", "dos-9", "unicorn"), "one of .*msdos-6.22"),
                               (("--only", "none", "unicorn"), "--only none"),
                               (("--update", "unicorn"), "needs --baseline"),
                               (("--share", "--", "true"), "--share is for"),
                               (("--format", "xml", "unicorn"), "tap or junit")):
            with self.subTest(words):
                self.assertRefused(self.dosplug("conform", *words), 2, message)


if __name__ == "__main__":
    unittest.main()
