#!/usr/bin/env -S python3 -B
"""Streams, the terminal and every way of ending are as on the default host, and nothing is left."""
import os
import signal
import unittest
from pathlib import Path

from emulators import EACH_DOSBOX, QEMUS, EmulatorCase, for_each, wait_until

import test_streams
import test_terminal

READY = test_streams.WRITE_FILE + 'dos 0D00h\n print "ready"\n'


def state_and_session(stat):
    try:
        fields = stat.read_text().rpartition(")")[2].split()
    except OSError:
        return "X", 0
    return fields[0], int(fields[3])


def living_in_session(leader):
    found = ((int(stat.parent.name), *state_and_session(stat)) for stat in Path("/proc").glob("[0-9]*/stat"))
    return [pid for pid, state, session in found if session == leader and state not in "ZX"]


class NothingIsLeft:
    def begin(self, source, *options):
        self.elsewhere = self.top / "elsewhere"
        self.elsewhere.mkdir(exist_ok=True)
        self.assemble(READY + source)
        homes = dict.fromkeys(["HOME", "TMPDIR", "XDG_RUNTIME_DIR"], str(self.elsewhere))
        self.process = self.start(*options, "T", bufsize=0, env={**os.environ, **homes})
        self.assertEqual(self.process.stdout.read(5), b"ready")

    def end(self):
        result = self.finish(self.process)
        wait_until(lambda: not living_in_session(self.process.pid), "the emulator to go")
        self.assertEqual(list(self.elsewhere.iterdir()), [])
        self.assertEqual(sorted(path.name.upper() for path in self.dir.iterdir()), ["OUT.TXT", "T.COM"])
        self.assertEqual(self.find("OUT.TXT").read_text(), "kept")
        return result

    def emulator_pid(self):
        (pid,) = set(living_in_session(self.process.pid)) - {self.process.pid}
        return pid

    def test_exit(self):
        self.begin("exit 7")
        self.assertPrints(self.end(), b"", 7)

    def test_time_out(self):
        self.begin("cli\n hlt", "--timeout", "0.5")
        self.assertRefused(self.end(), 124, "timed out")

    def test_signals(self):
        for number, status in [(signal.SIGTERM, 128 + signal.SIGTERM), (signal.SIGKILL, -signal.SIGKILL)]:
            self.begin("jmp $")
            self.assertNotEqual(self.emulator_pid(), 0)
            self.process.send_signal(number)
            self.assertPrints(self.end(), b"", status)

    def test_the_emulator_dies(self):
        self.begin("jmp $")
        os.kill(self.emulator_pid(), signal.SIGKILL)
        self.assertRefused(self.end(), 125, "died")

    def test_the_emulator_hangs(self):
        self.begin("jmp $")
        os.kill(self.emulator_pid(), signal.SIGSTOP)
        self.process.terminate()
        self.assertPrints(self.end(), b"", 128 + signal.SIGTERM)

    def test_the_guest_reboots(self):
        for reboot in ("int 19h", "jmp 0FFFFh:0"):
            self.begin(reboot)
            self.assertRefused(self.end(), 125, "(?i:reboot|reset)")


class Dosbox(EmulatorCase):
    def test_what_was_written_survives_its_giving_up(self):
        self.assertRefused(self.guest(test_streams.WRITE_FILE + "db 0FEh, 38h, 100, 0"), 125, "DOSBox gave up: Illegal")
        self.assertEqual(self.find("OUT.TXT").read_text(), "kept")

    def test_missing_settings(self):
        self.assertRefused(self.guest("", "--dosbox-conf", "none.conf"), 125, "none.conf: No such file")

    def test_a_run_skips_the_users_autoexec(self):
        self.assertPrints(self.guest("exit 3", "--dosbox-conf", self.settings("[autoexec]\nexit\n")), b"", 3)

    def test_a_missing_emulator_names_its_package(self):
        for self.host, package in [("dosbox", "dosbox"), ("qemu", "qemu-system-x86")]:
            self.command = lambda *words: super(EmulatorCase, self).command(*words)
            self.assertRefused(self.launch("T", env={"PATH": str(self.dir)}), 125, f"the package {package}")


USUAL = [*EACH_DOSBOX, QEMUS[0]]
for suite in (NothingIsLeft, test_streams.Streams, test_streams.Endings, test_terminal.OnATerminal):
    globals().update(for_each(USUAL, suite))
del suite  # or unittest would run it too

if __name__ == "__main__":
    unittest.main()
