#!/usr/bin/env -S python3 -B
"""Every recorded check matches on DOSBox and QEMU, whatever the core and the transport."""
import subprocess
import unittest
from pathlib import Path

from emulators import DOSBOXES, PATIENCE, QEMUS, for_each

SCORE = Path(__file__).resolve().parent.parent / "conformance" / "score"


class Conformance:
    def test_probes(self):
        # The sh_ probes were recorded with SHARE loaded.
        for probes, options in [("[!s]*", []), ("s[!h]*", []), ("sh*", ["--share"])]:
            result = subprocess.run([SCORE, "-v", "--timeout", str(PATIENCE), "--only", probes, "--",
                                     *self.command("--dos", "msdos-4.00", *options)], capture_output=True, text=True)
            with self.subTest(probes):
                self.assertEqual(result.returncode, 0, result.stdout + result.stderr)


globals().update(for_each(DOSBOXES + QEMUS, Conformance))

if __name__ == "__main__":
    unittest.main()
