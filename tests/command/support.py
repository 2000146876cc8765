"""What the command's tests share. They run from the build directory."""
import os
import pty
import select
import signal
import subprocess
import tempfile
import termios
import time
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
BUILD = Path.cwd()
DOSPLUG = str(BUILD / "cli" / "dosplug")
TUNED = (BUILD / "hosts/unicorn/x86.a").exists()  # else Unicorn is used through its plain interface
PATIENCE = 30  # seconds; no test measures time

# A shell starts background jobs with these ignored, and the command would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)
signal.signal(signal.SIGQUIT, signal.SIG_DFL)


def wait_until(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            raise AssertionError(f"gave up waiting for {what}")
        time.sleep(0.01)


class GuestCase(unittest.TestCase):
    """Each test has a scratch directory, `self.dir`, which is the guest's C:."""

    host = "unicorn"

    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="dosplug-test-")
        self.addCleanup(scratch.cleanup)
        self.top = Path(scratch.name).resolve()
        self.dir = self.top / "c"
        self.dir.mkdir()

    def assemble(self, source, name="T.COM"):
        """Makes a COM program of guest.inc, the source and an exit with code 0."""
        path = self.dir / name
        path.parent.mkdir(parents=True, exist_ok=True)
        text = self.top / "guest.asm"
        text.write_text(f'%include "guest.inc"\n{source}\nexit 0\n')
        subprocess.run(["nasm", "-I", f"{HERE}/", "-o", path, text], check=True)
        return path

    def command(self, *words):
        return [DOSPLUG, "run", "--host", self.host, *map(str, words)]

    def start(self, *words, **how):
        """Starts `dosplug run` with no controlling terminal."""
        how = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE,
               "cwd": self.dir, "start_new_session": True, **how}
        process = self.enterContext(subprocess.Popen(self.command(*words), **how))
        self.addCleanup(process.kill)
        return process

    def finish(self, process, given=None):
        out, err = process.communicate(given, PATIENCE)
        return subprocess.CompletedProcess(process.args, process.returncode, out, err)

    def launch(self, *words, given=None, **how):
        """Short input is in its pipe before the start, so that a guest's first poll finds it."""
        if given is None:
            return self.finish(self.start(*words, **how))
        if len(given) > select.PIPE_BUF:
            return self.finish(self.start(*words, stdin=subprocess.PIPE, **how), given)
        reader, writer = os.pipe()
        self.addCleanup(os.close, reader)
        with open(writer, "wb") as pipe:
            pipe.write(given)
        return self.finish(self.start(*words, stdin=reader, **how))

    def guest(self, source, *options, **how):
        self.assemble(source)
        return self.launch(*options, "T.COM", **how)

    def find(self, name):
        return next((p for p in self.dir.iterdir() if p.name.upper() == name), None)

    def assertPrints(self, result, output, status=0):
        self.assertEqual((result.stdout, result.stderr, result.returncode), (output, b"", status))

    def assertRefused(self, result, status, pattern):
        """One line, which names the cause."""
        self.assertRegex(result.stderr.decode(), rf"\Adosplug: [^\n]*({pattern})[^\n]*\n\Z")
        self.assertEqual(result.returncode, status)


class Terminal:
    """A pseudo-terminal, with a command as its foreground job."""

    def __init__(self, case, command, **how):
        self.master, self.slave = pty.openpty()
        case.addCleanup(os.close, self.master)
        case.addCleanup(os.close, self.slave)
        self.first_modes = self.modes()
        self.screen = b""
        name = os.ttyname(self.slave)
        how = {"stdin": self.slave, "stdout": self.slave, "stderr": self.slave, **how}
        # A session's leader gets the first terminal that it opens as its controlling one.
        self.process = case.enterContext(subprocess.Popen(
            command, cwd=case.dir, start_new_session=True,
            preexec_fn=lambda: os.close(os.open(name, os.O_RDWR)), **how))
        case.addCleanup(self.process.kill)

    def modes(self):
        return termios.tcgetattr(self.slave)

    def is_taken(self):
        return not self.modes()[3] & termios.ICANON

    def look(self):
        while select.select([self.master], [], [], 0)[0]:
            self.screen += os.read(self.master, 65536)
        return self.screen

    def expect(self, text):
        wait_until(lambda: text.encode() in self.look(), f"{text!r} on the screen")

    def type(self, text):
        wait_until(self.is_taken, "the terminal to be taken over")
        os.write(self.master, text.encode())

    def finish(self):
        wait_until(lambda: (self.look(), self.process.poll())[1] is not None, "the end")
        self.look()
        return self.process.returncode
