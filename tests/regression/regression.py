"""What the tests of tracing, diff, test and replay share."""
import json
import os
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent / "command"))
from support import BUILD, DOSPLUG, PATIENCE, GuestCase, wait_until  # noqa: E402,F401

FIXTURES = HERE / "fixtures"
PROBES = HERE.parent / "conformance"
SAME = ("--left", "unicorn", "--right", "unicorn")

COPY = """
        open 3D00h, "IN.TXT"
        mov si, bx
        open 3C00h, "OUT.TXT"
        mov di, bx
        copy si, di, 4
        mov bx, si
        dos 3E00h
        mov bx, di
        dos 3E00h
"""


class RegressionCase(GuestCase):
    def setUp(self):
        super().setUp()
        self.temporary = self.top / "tmp"
        self.temporary.mkdir()
        self.environment = {**os.environ, "TMPDIR": str(self.temporary)}

    def dosplug(self, *words, given=b""):
        """Also checks that nothing is left behind, and that no control character is printed."""
        result = subprocess.run([DOSPLUG, *map(str, words)], input=given, capture_output=True,
                                cwd=self.dir, env=self.environment, timeout=4 * PATIENCE,
                                start_new_session=True, check=False)
        self.assertEqual(list(self.temporary.iterdir()), [])
        if words[0] != "run":
            self.assertNotRegex(result.stdout + result.stderr, rb"[\x00-\x09\x0b-\x1f\x7f]")
        result.text = result.stdout.decode(errors="replace")
        return result

    def record(self, *words, name="run.trace", given=b""):
        self.dosplug("run", "--trace", self.top / name, *words, given=given)
        return self.top / name

    def probe(self, name):
        """Assembles a conformance probe. Returns the words that run it, and its input."""
        program = f"{name.upper()}.COM"
        subprocess.run(["nasm", "-I", f"{PROBES}/", "-o", self.dir / program,
                        PROBES / f"{name}.asm"], check=True)
        given = PROBES / f"{name}.in"
        return (["--share"] * name.startswith("sh_") + [program],
                given.read_bytes() if given.exists() else b"")

    def write(self, name, text):
        path = self.top / name
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return path

    def assertSame(self, result):
        self.assertEqual(result.returncode, 0, result.text + result.stderr.decode())
        self.assertRegex(result.text, r"No differences.* in [1-9]\d* calls")

    def assertDiffers(self, result, *parts):
        self.assertEqual(result.returncode, 1, result.text + result.stderr.decode())
        for part in parts:
            self.assertIn(part, result.text)


def records(path):
    return [json.loads(line) for line in path.read_text("ascii").splitlines()]


def probe_names():
    return sorted(path.stem for path in PROBES.glob("*.asm"))
