#!/usr/bin/env -S python3 -B
"""Which emulator is started, and that one which does not answer is never waited for."""
import os
import shutil
import subprocess
import unittest
from pathlib import Path

from emulators import BUILD, DOSPLUG, EACH_DOSBOX, PATIENCE, GuestCase, for_each, wait_until
from test_processes import living_in_session

DOSBOX = shutil.which("dosbox")


class Starting(GuestCase):
    host = "dosbox"

    def setUp(self):
        super().setUp()
        self.assemble("exit 7")
        (self.top / "bin").mkdir()

    def command(self, *words):
        return [DOSPLUG, "run", *(["--host", self.host] if self.host else []), *map(str, words)]

    def script(self, name, text):
        path = self.top / "bin" / name
        path.write_text(f"#!/bin/sh\nPATH='{os.environ['PATH']}'\n{text}\n")
        path.chmod(0o755)
        return path

    def only_ours(self):
        return {**os.environ, "PATH": str(self.top / "bin")}

    def assertNothingIsLeft(self, process):
        wait_until(lambda: not living_in_session(process.pid), "the emulator to go")

    def test_silence_ends_the_run(self):
        answers = f'[ "$1" = --version ] && exec {DOSBOX} "$@"\n'
        cases = [("dosbox", "sleep 1000", "did not answer --version"),
                 ("dosbox", answers + "echo chatter; sleep 1000", "did not answer within .* LD_PRELOAD"),
                 ("dosbox", f'unset LD_PRELOAD; {DOSBOX} "$@"', "without answering.* LD_PRELOAD"),
                 ("dosbox", answers + "echo no libSDL >&2; exit 127", "status 127: no libSDL"),
                 ("qemu", 'echo QEMU emulator version 1.0; [ "$1" = --version ] || sleep 1000', "QEMU .* did not answer")]
        running = []
        for number, (self.host, text, _) in enumerate(cases):
            running.append(self.start("--emulator", self.script(f"emulator{number}", text), "T"))
        for number, (process, (_, _, cause)) in enumerate(zip(running, cases)):
            with self.subTest(cause):
                result = self.finish(process)
                self.assertRefused(result, 125, cause)
                self.assertIn(f"emulator{number}".encode(), result.stderr)
                self.assertEqual(result.stdout, b"")
                self.assertNothingIsLeft(process)
        self.assertEqual([name for name in os.listdir(BUILD / "hosts/dosbox/dosbox-drive") if "$" in name], [])

    def test_a_script_that_stays_between(self):
        script = self.script("between", f'echo chatter; {DOSBOX} "$@"; exit 0')
        self.assertPrints(self.launch("--emulator", script, "T"), b"", 7)
        self.assemble('print "ready"\n jmp $')
        for stop, status in [(subprocess.Popen.terminate, 143), (subprocess.Popen.kill, -9)]:
            process = self.start("--emulator", script, "T", bufsize=0)
            self.assertEqual(process.stdout.read(5), b"ready")
            stop(process)
            self.assertEqual(process.wait(PATIENCE), status)
            self.assertNothingIsLeft(process)

    def test_a_fork_is_known_by_its_answer(self):
        for self.host, answer, title, flag in [
                ("dosbox-staging", "dosbox-staging, version 0.82.2 (abcde)", "DOSBox Staging 0.82.2", "--nolocalconf"),
                ("dosbox-x", "\nDOSBox-X version 2026.08.02 SDL2, copyright", "DOSBox-X 2026.08.02", "-fastlaunch")]:
            self.script("dosbox", f'[ "$1" = --version ] && echo "{answer}" || echo "$@"; exit 1')
            self.assertRefused(self.launch("T", env=self.only_ours()), 125, f"{title.rpartition(' ')[0]} .* {flag}")
            self.assertRefused(self.launch("--emulator", DOSBOX, "T"), 125, "is DOSBox 0.74-3, not DOSBox")
        listing = subprocess.run([DOSPLUG, "hosts"], env=self.only_ours(), capture_output=True, text=True).stdout
        self.assertRegex(listing, rf"(?m)^dosbox +fails +{title} ")
        self.assertRegex(listing, r"(?m)^dosbox-staging +lacks the program dosbox-staging")

    def test_the_emulator_chooses_the_host(self):
        self.host = None
        for program in (DOSBOX, "qemu-system-i386"):
            self.assertEqual(self.launch("--emulator", program, "T").returncode, 7)
        self.assertRefused(self.launch("--emulator", "./none", "T"), 125, "none: no such program")
        self.assertRefused(self.launch("--host", "unicorn", "--emulator", DOSBOX, "T"), 125, "--emulator is for")
        self.assertRefused(self.launch("--host", "qemu", "--emulator", DOSBOX, "T"), 125, "not QEMU")

    def test_a_dosbox_without_large_files(self):
        program = Path(DOSBOX).read_bytes()
        for name in (b"fopen", b"stat", b"ftruncate"):
            program = program.replace(name + b"64\0", name + b"\0\0\0")
        plain = self.script("plain", "")
        plain.write_bytes(program)
        self.assertPrints(self.guest('print "ran"', "--emulator", plain, "--dos", "host"), b"ran")

    def test_the_listing_has_versions(self):
        listing = subprocess.run([DOSPLUG, "hosts"], capture_output=True, text=True).stdout
        self.assertRegex(listing, r"(?m)^dosbox +usable +DOSBox \d")
        self.assertRegex(listing, r"(?m)^qemu +usable +QEMU \d")

    def test_the_default_is_the_first_that_was_built(self):
        (self.top / "config.status").touch()
        for path in ("plugin", "dos", "hosts/dosbox"):
            (self.top / path).parent.mkdir(exist_ok=True)
            (self.top / path).symlink_to(BUILD / path)
        command = shutil.copy(DOSPLUG, self.top / "bin")
        self.command = lambda *words: [command, "run", *words]
        result = self.launch("--verbose", "T")
        self.assertEqual(result.returncode, 7)
        self.assertIn(b"the transport is", result.stderr)


class NoDisplay:
    def test_a_window_needs_one(self):
        bare = {name: value for name, value in os.environ.items()
                if name not in ("DISPLAY", "WAYLAND_DISPLAY", "SDL_VIDEODRIVER")}
        bare.update(SDL_AUDIODRIVER="dummy", HOME=str(self.top))
        self.assertRefused(self.guest("", "--window", env=bare), 125, "needs a display")
        self.assertRefused(self.launch("--window", "T", env={**bare, "DISPLAY": "nonsense"}), 125, "check the display")


globals().update(for_each(EACH_DOSBOX, NoDisplay))

if __name__ == "__main__":
    unittest.main()
