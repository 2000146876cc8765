#!/usr/bin/env python3
"""What dosplug diff says when the results differ: the verdict, the diff and the cause."""
import re
import unittest

from regression import SAME, RegressionCase

VERSIONS = ("--left", "unicorn:msdos-3.30", "--right", "unicorn:msdos-5.00")
PRINT_MEMORY = "mov ax, [2]\nmov bx, cs\nsub ax, bx\nshow ax\ndos 3000h\nshow ax"


def flowing(result):
    return " ".join(result.text.split())


class Cause(RegressionCase):
    def against(self, changes, *options, left="unicorn"):
        """Compares with a DOS that has those lines in its personality file."""
        dos = self.write("odd.dos", f"[personality]\nbase = msdos-5.00\n{changes}\n")
        return self.dosplug("diff", "--left", left, "--right", f"unicorn:{dos}", *options, "T.COM")

    def test_the_verdict_comes_first_with_a_diff(self):
        self.assemble('print `one\\r\\n`\ndos 3000h\nmov [BUFFER], al\nshow ax\nprint `\\r\\nlast\\r\\n`\n'
                      'open 3C00h, "V"\nmov dx, BUFFER\nmov cx, 1\ndos 4000h\nexit [BUFFER]')
        self.assertEqual(self.dosplug("diff", *VERSIONS, "T.COM").text.splitlines()[:14], [
            "The results differ.", "< unicorn:msdos-3.30: exit status 3",
            "> unicorn:msdos-5.00: exit status 5", "Output differs. Files differ: 1.", "",
            "In output, from line 2:", "< 1E03 ", "> 0005 ", "",
            "In file C:\\V, from byte 0:", "< 03 (size 1)", "> 05 (size 1)", "",
            "Likely cause: get_version at call 2:"])

    def test_failing_alike(self):
        self.assemble("exit 3")
        result = self.dosplug("diff", *SAME, "T.COM")
        self.assertSame(result)
        self.assertTrue(result.text.startswith("The results agree: both sides fail alike.\n"))

    def test_a_trial_overrules_the_guess(self):
        """The later difference is the likelier, and the program ignores it."""
        self.assemble("dos 3000h\npush ax\ndos 2E01h\ndos 5400h\npop ax\nshow ax")
        changes = "version = 6.20\n[quirks]\ninert-verify = on"
        self.assertDiffers(self.against(changes, "--guess"), "Likely cause: get_verify",
                           "A guess, not tested")
        result = self.against(changes)
        self.assertDiffers(result, "Likely cause: get_version at call 1:", "Tested in",
                           "Harmless differences:\n       1  get_verify: out.on", "--accept")
        self.assertIn("the results agree", flowing(result))

    def test_a_missing_call_that_gives_no_answer(self):
        self.assemble('mov dx, BUFFER\ndos 1A00h\ntext dx, "T.*"\nxor cx, cx\ndos 4E00h\n'
                      "mov si, BUFFER + 1Eh\ncall print_string")
        for left in ("unicorn", "dosbox:host"):
            with self.subTest(left):
                result = self.against("[calls]\nset_dta = off", left=left)
                self.assertDiffers(result, "Likely cause: set_dta", "does not have this call")
                self.assertIn("forced on the left, the results agree", flowing(result))

    def test_a_forced_refusal_does_no_work(self):
        (self.dir / "GONE").write_text("")
        self.assemble('text dx, "GONE"\nmov ah, 41h\nint 21h')
        result = self.against("[calls]\n41h = off")
        self.assertDiffers(result, "< removed", "Likely cause: delete_file", "Tested in 1 more run:")

    def test_the_one_that_matters_among_many(self):
        self.assemble("dos 2E01h\nmov si, 300\nagain: dos 5400h\ncmp si, 123\njne next\nmov di, ax\n"
                      "next: dec si\njnz again\nshow di")
        result = self.against("[quirks]\ninert-verify = on")
        self.assertDiffers(result, "Likely cause: get_verify at call 179:")
        self.assertLessEqual(int(re.search(r"Tested in (\d+)", result.text)[1]), 18)

    def test_no_answer_is_to_blame(self):
        self.assemble("mov es, [2Ch]\nxor si, si\nskip: inc si\ncmp word [es:si], 0\njne skip\n"
                      "show [es:si + 2]")
        result = self.against("[quirks]\nno-program-name = on")
        self.assertDiffers(result, "No call explains it", "The programs part at call 4:")

    def test_the_same_call_with_another_effect(self):
        """The traces are made to agree in all but what came of them."""
        self.assemble('print "ab"\nmov dl, "x"\ndos 0200h\nprint "c"')
        self.dosplug("diff", *SAME, "--keep", self.top, "T.COM")
        text = (self.top / "left.trace").read_text()
        other = self.write("other", re.sub('"4 bytes[^"]*', '"3 bytes', text.replace('"abxc"', '"abc"')))
        self.assertDiffers(self.dosplug("diff", "--traces", self.top / "left.trace", other),
                           "< abxc\n> abc\n", "Likely cause: write_character at call 2:")

    def test_tabs_that_dosbox_does_not_expand(self):
        self.assemble('print "ab"\nmov dl, 9\ndos 0200h\nprint "c"')
        self.assertDiffers(self.dosplug("diff", "T.COM"), "only one side expands tabs")
        self.assertEqual(self.dosplug("diff", "--results", "T.COM").returncode, 0)
        self.assemble('dos 3000h\ncmp al, 3\nje old\nprint " "\nold: print "x"')
        self.assertDiffers(self.dosplug("diff", "--results", "--guess", *VERSIONS, "T.COM"))

    def test_linux_paths_lead_to_the_copies(self):
        self.assemble('open 3C00h, "MADE"', "sub/T.COM")
        result = self.dosplug("diff", *SAME, "--cwd", self.dir / "sub", "T.COM")
        self.assertIn("Files agree: 1 changed", result.text)
        self.assertEqual([path.name for path in (self.dir / "sub").iterdir()], ["T.COM"])

    def test_results_alone(self):
        self.assemble("dos 3000h")
        self.assertDiffers(self.dosplug("diff", *VERSIONS, "T.COM"), "The results agree.",
                           "Harmless differences:")
        self.assertEqual(self.dosplug("diff", "--results", *VERSIONS, "T.COM").returncode, 0)
        self.assemble("dos 3000h\nshow ax")
        self.assertDiffers(self.dosplug("diff", "--results", "--guess", *VERSIONS, "T.COM"))
        trace = self.record("T.COM")
        self.assertRefused(self.dosplug("diff", "--results", "--traces", trace, trace), 2, "has none")

    def test_kept_traces_have_the_texts(self):
        self.assemble("dos 3000h\nshow ax")
        self.dosplug("diff", "--guess", "--keep", self.top, *VERSIONS, "T.COM")
        self.assertDiffers(self.dosplug("diff", "--traces", self.top / "left.trace", "/dev/stdin",
                                        given=(self.top / "right.trace").read_bytes()),
                           "< 1E03 \n> 0005 \n", "Likely cause: get_version", "not tested")

    def test_sides_start_alike(self):
        self.assemble(PRINT_MEMORY)
        result = self.dosplug("diff", "--results", "--right", "unicorn:msdos-3.30", "T.COM")
        self.assertEqual(result.returncode, 0, result.text)
        self.assertEqual(self.dosplug("run", "--free-memory", "100.5", "T.COM").text, "1920 0005 ")
        self.assertRefused(self.dosplug("run", "--free-memory", "640", "T.COM"), 125, "less memory")
        self.assertRefused(self.dosplug("run", "--dos-version", "3.3", "T.COM"), 125, "--dos host")

    def test_a_stored_trace_gives_its_memory(self):
        self.assemble(PRINT_MEMORY)
        self.dosplug("diff", *SAME, "--free-memory", "300", "--keep", self.top, "T.COM")
        suite = "[dosplug-suite]\nversion = 1\n[a]\ndirectory = c\nprogram = T.COM\ntrace = left.trace"
        self.assertEqual(self.dosplug("test", self.write("suite", suite)).returncode, 0)

    def test_lines_fit_and_values_are_whole(self):
        name = "\\".join(["LONGNAME"] * 12)
        self.assemble(f'dos 3000h\nadd al, "0"\nmov [path + {len(name)}], al\nmov dx, path\n'
                      f'mov ah, 41h\nint 21h\nexit 0\npath: db "{name}?", 0')
        result = self.dosplug("diff", "--all", *VERSIONS, "T.COM")
        self.assertLessEqual(max(map(len, result.text.splitlines())), 80)
        self.assertIn(f'<"{name}3">"{name}5"', "".join(result.text.split()))


if __name__ == "__main__":
    unittest.main()
