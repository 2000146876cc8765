#!/usr/bin/env python3
"""dosplug test."""
import shutil
import unittest
from xml.etree import ElementTree

from regression import COPY, FIXTURES, RegressionCase

HEAD = "[dosplug-suite]\nversion = 1\ndirectory = c\nleft = unicorn\nright = unicorn\n"


class Suite(RegressionCase):
    def run_suite(self, text, *options):
        return self.dosplug("test", *options, self.write("suite", text))

    def test_version_1(self):
        self.assemble(COPY)
        (self.dir / "IN.TXT").write_text("hello")
        shutil.copy(FIXTURES / "version-1.trace", self.top)
        text = (FIXTURES / "version-1.suite").read_text()
        for saved in (text, text.replace("\n", "\r\n").encode("utf-16"), text.replace("program =", "PROGRAM=")):
            result = self.run_suite(saved)
            self.assertEqual((result.returncode, result.text), (
                0, "TAP version 13\n1..3\nok 1 - two hosts\nok 2 - as recorded\nok 3 - replayed\n"))

    def test_update(self):
        self.assemble("copy 0, 1, 9\nmov si, 81h\nmov byte [si + 4], 0\ncall print_string")
        self.write("typed", "one")
        suite = HEAD + "[a]\nprogram = T.COM\narguments = x y\ninput = typed\ntrace = traces/a\n"
        missing = self.run_suite(suite)
        self.assertEqual(missing.returncode, 2)
        self.assertIn("--update", missing.text)
        self.assertEqual(self.run_suite(suite, "--update").returncode, 0)
        self.assertNotIn("dosplug-private", (self.top / "traces/a").read_text())
        self.assertEqual(self.run_suite(suite).returncode, 0)
        self.assertDiffers(self.run_suite(suite.replace("x y", "x z")), '"y" on the left, "z"')
        self.write("typed", "two")
        self.assertDiffers(self.run_suite(suite), "not ok 1 - a\n#", '"one" on the left', "1  output")
        self.run_suite(suite, "--update")
        self.assertEqual(self.run_suite(suite).returncode, 0)

    def test_reports(self):
        self.assemble("dos 3000h")
        suite = (HEAD + "program = T.COM\n[same]\n[<odd> # SKIP]\nright = :msdos-3.30\n"
                 "[broken]\nprogram = NONE\n")
        tap = self.run_suite(suite, "--jobs", "3", "--progress")
        self.assertEqual([line for line in tap.text.splitlines() if line[0] != "#"][2:],
                         ["ok 1 - same", "not ok 2 - <odd> \\# SKIP", "not ok 3 - broken"])
        self.assertIn(b"2 of 3 cases run", tap.stderr)
        self.assertEqual(tap.returncode, 2)
        xml = ElementTree.fromstring(self.run_suite(suite, "--format", "junit").stdout)[0]
        self.assertEqual([xml.get(key) for key in ("tests", "failures", "errors")], ["3", "1", "1"])
        self.assertEqual([(case.get("name"), case[0].tag) for case in xml][1:],
                         [("<odd> # SKIP", "failure"), ("broken", "error")])
        self.assertIn("out.major", xml[1][0].text)

    def test_comments_and_quotes(self):
        self.assemble("mov si, 81h\nmovzx bx, [80h]\nmov byte [si + bx], 0\ncall print_string")
        tails = {"JOB; # compile": "JOB;", "JOB ;": "JOB ;", "A #OUT": "A #OUT", "'a ; b'": "a ; b",
                 '"find me" ; quoted': "%22find me%22"}
        suite = HEAD + 'program = "T.COM" ; it\noptions = "--timeout 30" # long\n' + "".join(
            f"[{n}]\narguments = {tail}\ntrace = '{n}.trace'\n" for n, tail in enumerate(tails))
        self.assertEqual(self.run_suite(suite, "--update").returncode, 0)
        for n, tail in enumerate(tails.values()):
            self.assertIn(f'"output":" {tail}"', (self.top / f"{n}.trace").read_text())

    def test_results_alone_and_idle_entries(self):
        self.assemble("dos 3000h")
        self.write("list", "[dosplug-accept]\nversion = 1\n[major]\nfield = out.major\nreason = r\n"
                           "[idle]\nfield = error\nreason = r\n")
        suite = HEAD + "program = T.COM\naccept = list\n[a \\# SKIP]\n[b]\nright = :msdos-3.30\n"
        result = self.run_suite(suite)
        self.assertDiffers(result, "ok 1 - a \\\\\\# SKIP\n", "not ok 2")
        self.assertEqual(result.stderr, b"dosplug: warning: list:6: [idle] never matched\n")
        self.assertEqual(self.run_suite(suite, "--results").returncode, 0)
        self.assertEqual(self.run_suite(suite + "compare = results\n").returncode, 0)

    def test_bad_suites(self):
        for text, message in (("", "no cases"), ("[a]\n", ":6: .*a program or a trace"),
                              ("[a]\nprogramme = x\n", ":7: unknown key"),
                              ("[a]\nprogram = x\noptions = --frob\n", ":6: .*--frob"),
                              ("[a]\nprogram = x\n[A]\n", ":8: .*line 6")):
            self.assertRefused(self.run_suite(HEAD + text), 2, message)

    def test_one_quirk_is_pinned_to_its_call_three_ways(self):
        self.assemble('print "a"\nmov dl, 2\ndos 0E00h\ndos 2E01h\ndos 5400h\nprint "b"')
        dos = self.write("odd.dos", "[personality]\nbase = msdos-5.00\n[quirks]\ninert-verify = on\n")
        suite = HEAD + "[a]\nprogram = T.COM\ntrace = stored\n"
        self.run_suite(suite, "--update")
        for result in (self.dosplug("diff", "--left", "unicorn", "--right", f"unicorn:{dos}", "T.COM"),
                       self.run_suite(suite + f"right = unicorn:{dos}\n"),
                       self.dosplug("replay", "--dos", "../odd.dos", self.top / "stored")):
            self.assertDiffers(result, "at call 4:", "get_verify: out.on", "1 difference ")


if __name__ == "__main__":
    unittest.main()
