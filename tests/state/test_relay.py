#!/usr/bin/env python3
"""A run that is stopped, saved and restored in a new process ends as an unbroken one does.

STATE_SEED picks other calls to stop at. STATE_STOPS is how many for each probe.
"""
import os
import random
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
PROBES = HERE.parent / "conformance"
RELAY = str(Path.cwd() / "tests" / "state" / "relay")
SEED = os.environ.get("STATE_SEED", "1")
STOPS = int(os.environ.get("STATE_STOPS", "4"))
LOST = 99
LONG_AGO = 700000000
TOOLS = {**os.environ, "PATH": os.environ["PATH"] + ":/usr/sbin:/sbin"}

# With the previous line "old" as a template: F1, an insertion, a rubbed-out key and F3. Then a line
# for the cooked read, with a tab in it.
KEYS = b"\0\x3B\0\x52new!\b\0\x3D\r" + b"half\ttyped\r"
TEXTS = ["b.txt", "c.txt", "d.txt", "A long name 1.txt", "A long name 2.txt", "A long name 3.txt", "e.txt"]


def contents(top):
    """What a tree holds, with the attributes and dates of its files."""
    def describe(path):
        if path.is_dir():
            return None
        stored = {key: os.getxattr(path, key) for key in os.listxattr(path)}
        dated = None if path.name.startswith(".wh.") else path.stat().st_mtime
        return path.read_bytes(), path.stat().st_mode, stored, dated
    return {str(path.relative_to(top)): describe(path) for path in top.rglob("*")}


class Relay(unittest.TestCase):
    def setUp(self):
        self.top = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="dosplug-test-")))

    def furnish(self, source, names=(), defines=()):
        """Makes the drive that each run gets a copy of."""
        drive = self.top / "original" / "c"
        shutil.rmtree(drive.parent, ignore_errors=True)
        drive.mkdir(parents=True)
        self.program = source.stem.upper() + ".COM"
        subprocess.run(["nasm", *defines, "-I", f"{source.parent}/", "-o", drive / self.program, source],
                       check=True)
        for name in names:
            (drive / name).write_text(name)
        for path in drive.iterdir():
            os.utime(path, (LONG_AGO, LONG_AGO))
        return drive

    def run_once(self, drive, keys, stops, settings):
        run, disks = self.top / "run", self.top / "run" / "disks"
        shutil.rmtree(run, ignore_errors=True)
        shutil.copytree(self.top / "original", disks)
        (run / "in").write_bytes(keys)
        with open(run / "in", "rb") as given, open(run / "out", "wb") as output:
            done = subprocess.run([RELAY, run / "checkpoint", drive, self.program, stops, *settings],
                                  cwd=disks, stdin=given, stdout=output, stderr=subprocess.PIPE, text=True,
                                  timeout=600, check=False)
        self.assertIn(done.returncode, (0, LOST), done.stderr)
        return {"end": done.stderr, "output": (run / "out").read_bytes(), "files": contents(disks)}

    def compare(self, drive, keys, settings, count=None):
        """Stops at `count` calls, or at all. Returns the unbroken run."""
        whole = self.run_once(drive, keys, ",", settings)
        calls = range(1, int(whole["end"].split()[0]))
        stops = random.Random(SEED + self.program).sample(calls, min(count or len(calls), len(calls)))
        while " lost: " in (broken := self.run_once(drive, keys, f",{','.join(map(str, stops))},", settings))["end"]:
            # A file that was deleted while open cannot be found again, and the load says so.
            self.assertIn("had been deleted", broken["end"])
            stops.remove(int(broken["end"].split()[0]))
        where = f"stopped at {sorted(stops)}"
        self.assertEqual(broken["output"].splitlines(True), whole["output"].splitlines(True), where)
        self.assertEqual(broken["end"], whole["end"], where)
        if ".img" not in drive:  # a write dates a slot by the real clock, until the file is closed
            self.assertEqual(broken["files"], whole["files"], where)
        return whole

    def tell_story(self, drive, count=None, *more):
        whole = self.compare(drive, KEYS, ["console", "dos-for=STORY=msdos-3.30", "files=20", *more], count)
        self.assertRegex(whole["output"], rb"(?s)onew!\x08 \x08ld.*half +typed.*(\[INT 24h\]){2}5.*AAA.TXT.*d3.*d2.*d$")
        self.assertRegex(whole["end"], "ended 1")
        return whole

    def test_nested_programs_a_line_searches_and_a_handler_at_every_call(self):
        self.furnish(HERE / "story.asm", TEXTS)
        self.assertIn(b"onewldhalf\ttyped\r\n", self.tell_story("c")["files"]["c/log2"][0])

    def test_the_same_under_an_overlay(self):
        self.furnish(HERE / "story.asm", TEXTS)
        self.tell_story("c,overlay=top", 8 * STOPS)

    def test_the_same_on_an_image(self):
        drive = self.furnish(HERE / "story.asm", TEXTS)
        image = drive.with_suffix(".img")
        subprocess.run(["mkfs.fat", "-C", image, "360"], env=TOOLS, check=True, capture_output=True)
        subprocess.run(["mcopy", "-i", image, *sorted(drive.iterdir()), "::"], check=True)
        self.tell_story("c.img", 8 * STOPS)
        after = self.top / "run" / "disks" / "c.img"
        subprocess.run(["fsck.fat", "-n", after], env=TOOLS, check=True, capture_output=True)
        self.assertIn(b"onewldhalf\ttyped\r\n", subprocess.check_output(["mtype", "-i", after, "::LOG2"]))
        self.tell_story("c.img,overlay=top", 8 * STOPS)

    def test_on_a_ram_disk_while_its_driver_has_control(self):
        drivers = HERE.parent / "drivers"
        driver = self.furnish(HERE / "story.asm", defines=["-DON_DRIVE_D"]) / "D.SYS"
        subprocess.run(["nasm", "-I", f"{drivers}/", "-o", driver, drivers / "ramdisk.asm"], check=True)
        whole = self.tell_story("c", 12 * STOPS, "device=D.SYS")
        self.assertEqual(sorted(whole["files"]), ["c", "c/D.SYS", "c/STORY.COM"])

    def test_the_probes(self):
        for source in sorted([*PROBES.glob("*.asm"), *PROBES.glob("more/*.asm")]):
            with self.subTest(source.stem):
                self.furnish(source)
                given = source.with_suffix(".in")
                settings = ["dos=msdos-4.00", "share=on" if source.stem.startswith("sh_") else "share=off"]
                whole = self.compare("c", given.read_bytes() if given.exists() else b"", settings, STOPS)
                last_check = source.with_suffix(".expected").read_bytes().splitlines()[-1]
                self.assertIn(last_check.split(b"=")[0], whole["output"])


if __name__ == "__main__":
    unittest.main()
